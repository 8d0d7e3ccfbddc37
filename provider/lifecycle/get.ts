import { AgentIdError, isNotFound } from "../errors";
import { confirm } from "../graph/replication";
import type { ReadContext } from "../model/context";
import type { AnyDefinition, ObserveRequest } from "../model/definition";
import { normalizeMembers } from "../schema/fields";
import { parseId } from "../schema/ids";
import { quote } from "../text";
import type { Bag } from "../values";
import { type Observation, observe } from "./observe";
import { requireKind } from "./references";

/** The outputs of an object that the stack does not manage, by its id. */
export async function readById(
  context: ReadContext,
  definition: AnyDefinition,
  id: string,
  request: ObserveRequest<Bag>,
): Promise<Bag> {
  const named = parseId(definition.idFormat, id);
  if (typeof named.id === "string") await requireKind(context, definition, named.id);
  const state = { id, ...normalizeMembers(definition.fields, { ...request.inputs, ...named }) };
  const read = (): Promise<Observation> => observe(context, definition, state, { ...request, byId: true });
  const found = await confirm(context.graph, `whether ${id} exists`, read, ({ status }) => status === "present");
  if (found.status === "deleted" && found.notFound) throw found.notFound;
  if (found.status !== "present")
    throw new AgentIdError("ERR_NOT_FOUND", `The tenant has nothing with the id ${quote(id)}.`);
  if (!found.live) throw new AgentIdError("ERR_GRAPH", `Could not read ${quote(id)}: a permission is missing.`);
  return { ...named, ...found.live };
}

/**
 * The outputs for `X.get`. Undefined if an object that was read before (`old`) has gone, so that a refresh drops it.
 */
export function get(context: ReadContext, definition: AnyDefinition, id: string, old: Bag): Promise<Bag | undefined> {
  return readById(context, definition, id, { inputs: {}, showAll: true }).then(
    (values) => ({ ...values, id: undefined }),
    (error: Error) => (isNotFound(error) && Object.keys(old).length > 0 ? undefined : Promise.reject(error)),
  );
}
