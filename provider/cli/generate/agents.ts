/** The principal, the agents and their users. */
import { listSubjects, usersOf } from "../../directory/family";
import { AGENT, PRINCIPAL } from "../../directory/kinds";
import { PERMISSIONS } from "../../directory/permissions";
import type { DirectoryObject } from "../../directory/types";
import { quote } from "../../text";
import { type Bag, groupBy } from "../../values";
import type { Adopter, Adoption } from "./adopter";
import type { Root } from "./find";
import { Commented } from "./print";
import type { Resource } from "./program";

/** By object id: what the program declares, with the name that its other resources are called after. */
export type Declared = Map<string, { resource: Resource; label: string }>;

function declare(adopter: Adopter, declared: Declared, adoption: Adoption): Resource | undefined {
  if (adoption.live.customSecurityAttributes === undefined)
    adopter.source.note(`Custom security attributes are left out. Reading them needs ${PERMISSIONS.readAttributes}.`);
  const resource = adopter.adopt(adoption);
  if (!resource) return undefined;
  declared.set(adoption.id, { resource, label: adoption.naming[0] || adoption.naming[1] });
  adopter.program.defineReference(adoption.id, () => resource.use("id"));
  return resource;
}

/** `id`: it was declared. `isAbsent`: the blueprint has none. Neither: it could not be read or declared. */
type AdoptedPrincipal = { id?: string; isAbsent?: true };

export async function adoptPrincipal(adopter: Adopter, root: Root, declared: Declared): Promise<AdoptedPrincipal> {
  const found = await adopter.source.ifAllowed((graph) => graph.list(PRINCIPAL.list({ appId: root.appId })));
  if (found?.length === 0) return { isAbsent: true };
  const principal = found?.[0];
  const type = "BlueprintPrincipal";
  const read = principal && (await adopter.readWithMembers(type, PRINCIPAL, principal.id));
  if (!read) return {};
  const live = { ...read, blueprintId: root.blueprintId, appId: root.blueprintId ? undefined : root.appId };
  const resource = declare(adopter, declared, { type, id: principal.id, naming: ["", "principal"], live });
  if (resource && !root.blueprintId) adopter.program.defineReference(root.appId, () => resource.use("appId"));
  return { id: resource && principal.id };
}

function withoutDefaultNickname(live?: Bag): Bag | undefined {
  const isDefault = live?.mailNickname === String(live?.userPrincipalName).replace(/@.*/, "");
  return isDefault ? { ...live, mailNickname: undefined } : live;
}

/** Returns each agent and user as the guard lists it, or undefined if the caller may not list them all. */
export async function adoptAgents(adopter: Adopter, root: Root, declared: Declared): Promise<unknown[] | undefined> {
  const { source } = adopter;
  const agents = await source.ifAllowed((graph) =>
    listSubjects(graph, AGENT, { agentIdentityBlueprintId: root.appId }),
  );
  if (!agents) return undefined;
  // Equal names are numbered, so the order must be the same each time.
  const sortKey = ({ displayName, id }: DirectoryObject): string => `${displayName} ${id}`;
  const sorted = agents.toSorted((a, b) => sortKey(a).localeCompare(sortKey(b), "en", { numeric: true }));
  source.progress(`Reading ${sorted.length} ${sorted.length === 1 ? "agent" : "agents"}.`);
  const users = await source.ifAllowed((graph) => usersOf(graph, sorted));
  const reads = [...sorted, ...(users ?? [])].map(async ({ kind, id }) => {
    return [id, await adopter.readWithMembers(kind === AGENT ? "AgentIdentity" : "AgentUser", kind, id)] as const;
  });
  const live = new Map(await Promise.all(reads));

  const listed: unknown[] = [];
  const add = (type: string, noun: string, { id, displayName }: DirectoryObject, live?: Bag): void => {
    const resource = live && declare(adopter, declared, { type, id, naming: [displayName ?? "", noun], live });
    listed.push(resource?.use() ?? new Commented(id, `The ${noun} ${quote(displayName)} is not managed here.`));
  };
  const usersByAgent = groupBy(users ?? [], ({ identityParentId }) => identityParentId);
  for (const agent of sorted) {
    add("AgentIdentity", "agent", agent, live.get(agent.id));
    for (const user of usersByAgent.get(agent.id) ?? [])
      add("AgentUser", "user", user, withoutDefaultNickname(live.get(user.id)));
  }
  return users && listed;
}
