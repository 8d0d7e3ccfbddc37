/** Lists every blueprint, principal, agent and agent user. */
import { listSubjects, type Subject } from "../../directory/family";
import { AGENT, AGENT_USER, type AnyKind, BLUEPRINT, PRINCIPAL } from "../../directory/kinds";
import { deletedItem, listDeleted } from "../../directory/objects";
import { PERMISSIONS } from "../../directory/permissions";
import { isGraphError } from "../../graph/graph-error";
import type { GraphReader } from "../../graph/reader";
import { unique } from "../../values";
import type { Part } from "./inventory";
import type { TenantReader } from "./tenant-reader";

/** A list is null if the client may not read it. */
export type Objects = Record<"blueprints" | "principals" | "agents" | "users", Subject[] | null>;

/** The names of deleted blueprints by appId, and the appIds of deleted agents' blueprints by agent. */
export type Deleted = Record<"names" | "appIds", Map<string, string | null | undefined>>;

/** Those of `wanted` that no entry of `list` has. */
function missingFrom(list: Subject[], key: "id" | "appId", wanted: (string | null | undefined)[]): string[] {
  const present = new Set(list.map((one) => one[key]));
  return unique(wanted).flatMap((value) => (value && !present.has(value) ? value : []));
}

/** The appIds of the families that something in the tenant belongs to. */
export function appIdsOf({ blueprints, principals, agents }: Objects): string[] {
  const roots = [...(blueprints ?? []), ...(principals ?? [])].map(({ appId }) => appId);
  return unique([...roots, ...(agents ?? []).map((one) => one.agentIdentityBlueprintId)]).flatMap((id) => id ?? []);
}

const parentsOf = (users: Subject[] | null): string[] => (users ?? []).flatMap((user) => user.identityParentId ?? []);

/** A list can lack an object that is seconds old. So a parent counts as gone only after a read of its own. */
async function addMissingParents(graph: GraphReader, objects: Objects): Promise<void> {
  const { blueprints, principals, agents, users } = objects;
  const ids = agents ? missingFrom(agents, "id", parentsOf(users)) : [];
  for (const agent of await Promise.all(ids.map((id) => graph.get(AGENT.byId(id)))))
    if (agent) agents?.push({ ...agent, kind: AGENT });

  const add = async (kind: AnyKind, list: Subject[] | null, wanted: (string | undefined)[]): Promise<void> => {
    const appIds = list ? missingFrom(list, "appId", wanted) : [];
    list?.push(...(await Promise.all(appIds.map((appId) => listSubjects(graph, kind, { appId })))).flat());
  };
  const ofAgents = (agents ?? []).map((agent) => agent.agentIdentityBlueprintId);
  await Promise.all([add(PRINCIPAL, principals, ofAgents), add(BLUEPRINT, blueprints, appIdsOf(objects))]);
}

export async function readObjects(reader: TenantReader): Promise<Objects> {
  const list = (part: Part, kind: AnyKind, permission = kind.permissions.read): Promise<Subject[] | null> =>
    reader.ifAllowed(part, permission, (graph) => listSubjects(graph, kind));
  const [blueprints, principals, agents, users] = await Promise.all([
    list("blueprints", BLUEPRINT),
    list("principals", PRINCIPAL),
    list("agents", AGENT),
    list("agent users", AGENT_USER, PERMISSIONS.readUsers),
  ]);
  // The permission for basic profiles may list users without saying whose they are.
  const withParent = users && users.filter(({ identityParentId }) => identityParentId);
  if (withParent?.length !== users?.length) reader.noteGap("agent users", PERMISSIONS.readUsers);
  const objects = { blueprints, principals, agents, users: withParent };
  await addMissingParents(reader.graph(), objects);
  return objects;
}

/** It only names things, so a client that may not read deleted items does without. */
export async function readDeleted(reader: TenantReader, objects: Objects): Promise<Deleted> {
  const graph = reader.graph();
  const { blueprints, agents, users } = objects;
  const lacksBlueprint = blueprints && missingFrom(blueprints, "appId", appIdsOf(objects)).length > 0;
  const agentIds = agents ? missingFrom(agents, "id", parentsOf(users)) : [];
  const [deletedBlueprints, deletedAgents] = await Promise.all([
    lacksBlueprint ? listDeleted(graph, BLUEPRINT).catch(unlessForbidden) : undefined,
    Promise.all(agentIds.map((id) => graph.peek(deletedItem(AGENT, id)))),
  ]);
  return {
    names: new Map(deletedBlueprints?.map(({ appId, displayName }) => [appId, displayName])),
    appIds: new Map(agentIds.map((id, index) => [id, deletedAgents[index]?.agentIdentityBlueprintId])),
  };
}

function unlessForbidden(error: unknown): undefined {
  if (!isGraphError(error, 403)) throw error;
}
