import { findByUniqueName, hasUniqueName, cacheBlueprintWrite } from "../../directory/blueprints";
import { createObject, createWithoutUniqueName } from "../../directory/creation";
import { bindSponsors } from "../../directory/inline-members";
import { BLUEPRINT } from "../../directory/kinds";
import { madeBy, newMarker } from "../../directory/marker";
import { listDeleted } from "../../directory/objects";
import { PERMISSIONS } from "../../directory/permissions";
import type { Blueprint } from "../../directory/types";
import { AlreadyExistsError } from "../../errors";
import { literal } from "../../graph/odata";
import type { GraphWriter } from "../../graph/writer";
import type { ReadContext, WriteContext } from "../../model/context";
import type { NameConflict } from "../../model/definition";
import { quote } from "../../text";
import { compact, merged, pick } from "../../values";
import type { Inputs } from "./fields";
import { firstPass, stepsFor } from "./steps";
import { filledIn, type Properties, toGraph, writable } from "./wire";

const COMPLEX = ["api", "web", "info", "optionalClaims"] as const;

function permissionFor(step: Properties): string {
  const only = (...names: string[]): boolean => Object.keys(step).every((name) => names.includes(name));
  if (only("displayName", "description")) return PERMISSIONS.branding;
  return only("identifierUris", "api") ? PERMISSIONS.authentication : BLUEPRINT.permissions.update;
}

/** Sends one PATCH, and returns the blueprint's properties after it. */
async function sendStep<T extends Properties>(graph: GraphWriter, id: string, before: T, step: Properties): Promise<T> {
  const after = merged(before, step);
  // Graph does not promise to keep the members that a request leaves out of a complex value.
  const touched = COMPLEX.filter((name) => step[name] !== undefined);
  const body = toGraph({ ...step, ...pick(after, touched) }, graph.settings.apiVersion);
  await graph.write({
    method: "PATCH",
    path: BLUEPRINT.path(id),
    body,
    action: `update ${Object.keys(step).join(", ")} of blueprint ${id}`,
    permission: permissionFor(step),
  });
  cacheBlueprintWrite(graph, id, () => body);
  return after;
}

/** Writes `patch` in as many requests as Graph needs, and returns the blueprint's properties after them. */
export function patchBlueprint<T extends Properties>(
  graph: GraphWriter,
  id: string,
  live: T,
  patch: Properties,
): Promise<T> {
  return graph.withLock(id, async () => {
    let current = live;
    for (const { body, undo } of stepsFor(compact(live), patch)) {
      const send = (step: Properties) => () => sendStep(graph, id, current, step);
      current = await (undo ? graph.orUndo(send(body), "its roles and scopes", send(undo)) : send(body)());
    }
    return current;
  });
}

const taken = ({ id }: Blueprint): Error => new AlreadyExistsError(`The \`uniqueName\` is taken by ${id}.`);

/** Creates the blueprint with all that one request can hold. Returns what was sent too. */
export async function createBlueprint(
  context: WriteContext,
  inputs: Inputs,
): Promise<{ created: Blueprint; sent: Properties; sponsorIds: string[] }> {
  const { graph } = context;
  const { displayName, uniqueName } = inputs;
  let sponsorIds: string[] = [];
  const bodyWith = async (values: Properties): Promise<object> => {
    const sponsors = await bindSponsors(graph, inputs.sponsors);
    context.savePartial({ sponsorIds: (sponsorIds = sponsors.sponsorIds) });
    return { ...compact(toGraph(values, graph.settings.apiVersion)), ...sponsors.bind };
  };

  if (uniqueName === undefined) {
    const wanted = filledIn(writable(inputs), await graph.caller());
    const needsAppId = wanted.identifierUris?.some((uri) => uri.includes("{"));
    const sent = firstPass({}, needsAppId ? { ...wanted, identifierUris: undefined } : wanted);
    const created = await createWithoutUniqueName(context, BLUEPRINT, { displayName }, () => bodyWith(sent));
    return { created, sent, sponsorIds };
  }

  // An upsert overwrites a blueprint that has the name, so we look first, and send as little as possible.
  const sent = pick(inputs, ["displayName", "additionalProperties"]);
  const path = `/applications(uniqueName=${literal(uniqueName)})/microsoft.graph.agentIdentityBlueprint`;
  return graph.withLock(path.toLowerCase(), async () => {
    const marker = newMarker(BLUEPRINT.name, context.address);
    const body = await bodyWith({ ...sent, tags: [marker] });
    const existing = await graph.fresh(() => findByUniqueName(graph, uniqueName));
    if (existing) throw taken(existing);
    const created = await createObject(context, BLUEPRINT, {
      method: "PATCH",
      path,
      body,
      headers: { Prefer: "create-if-missing" },
      unique: true,
      permission: BLUEPRINT.permissions.update,
      // Sent again without this search, the upsert would overwrite a blueprint that another stack has made meanwhile.
      candidates: async () => [(await findByUniqueName(graph, uniqueName)) ?? []].flat(),
      recover: (holder) => (holder.tags?.includes(marker) ? Promise.resolve(holder) : Promise.reject(taken(holder))),
    });
    return { created, sent, sponsorIds };
  });
}

export async function findNameConflict(
  { graph, address }: ReadContext,
  { uniqueName }: Inputs,
): Promise<NameConflict | undefined> {
  if (uniqueName === undefined) return undefined;
  const live = await findByUniqueName(graph, uniqueName);
  const holder =
    live ?? (await listDeleted(graph, BLUEPRINT)).find((blueprint) => hasUniqueName(blueprint, uniqueName));
  return (
    holder && {
      ...pick(holder, ["id", "createdDateTime"]),
      description: `${live ? "A blueprint with the" : "The"} \`uniqueName\` ${quote(uniqueName)}`,
      deleted: !live,
      matches: madeBy(BLUEPRINT.name, address, holder.tags) === "this",
    }
  );
}
