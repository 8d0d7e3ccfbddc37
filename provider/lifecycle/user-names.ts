/**
 * An argument such as `assigneeId` is part of its resource's id, and may name a user. Definitions see only the user's
 * object id, and the outputs keep the program's spelling.
 */
import { idOfNewUser, isBeingCreated, peekUsers, resolveIds } from "../directory/people";
import type { ReadContext } from "../model/context";
import type { AnyDefinition } from "../model/definition";
import type { Properties } from "../model/record";
import { userNameIn } from "../schema/keys";
import { UNKNOWN } from "../schema/unknown";
import type { Bag } from "../values";
import { type Deployed, stateOf } from "./deployed";

function withValue<T extends Properties>(properties: T, argument: string, value: unknown): T {
  return { ...properties, values: { ...properties.values, [argument]: value } };
}

/** A name that was deployed keeps its user, who may have been renamed since, unless this stack gives it to another. */
function knownId({ graph }: ReadContext, argument: string, name: string, resource?: Deployed): unknown {
  if (isBeingCreated(graph, name)) return undefined;
  const wasDeployed = resource && userNameIn(resource.definition, resource.stored.values)?.name === name;
  return idOfNewUser(graph, name) ?? (wasDeployed ? stateOf(resource)[argument] : undefined);
}

/** For a plan. A user who cannot be found now is an unknown value. */
export async function withUserIfKnown(
  context: ReadContext,
  definition: AnyDefinition,
  program: Properties,
  resource?: Deployed,
): Promise<Properties> {
  const { graph } = context;
  const { argument = "", name } = userNameIn(definition, program.values) ?? {};
  if (name === undefined) return program;
  const id = knownId(context, argument, name, resource);
  const asks = id === undefined && graph.settings.detectDrift && !isBeingCreated(graph, name);
  const users = asks ? await peekUsers(graph, name) : undefined;
  return withValue(program, argument, id ?? (users?.length === 1 ? users[0]?.id : UNKNOWN));
}

/** For a write. */
export async function withUser(
  context: ReadContext,
  definition: AnyDefinition,
  program: Properties,
  resource?: Deployed,
): Promise<Properties> {
  const { argument = "", name } = userNameIn(definition, program.values) ?? {};
  if (name === undefined) return program;
  const id = resource ? stateOf(resource)[argument] : (await resolveIds(context.graph, [name]))[0];
  return withValue(program, argument, id);
}

/** Puts back the name that `given` has. */
export function withUserName<T extends Properties>(definition: AnyDefinition, state: T, given: Bag): T {
  const { argument } = userNameIn(definition, given) ?? {};
  return argument === undefined ? state : withValue(state, argument, given[argument]);
}
