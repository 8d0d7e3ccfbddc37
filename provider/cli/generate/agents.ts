/** The principal, the agents and their users. */
import { AGENT, AGENT_USER, PRINCIPAL } from "../../directory/kinds";
import { PERMISSIONS } from "../../directory/permissions";
import type { DirectoryObject } from "../../directory/types";
import { userQuery } from "../../resources/guard/family";
import { quote } from "../../text";
import type { Bag } from "../../values";
import type { Adopter, Adoption } from "./adopter";
import type { Root } from "./find";
import { Commented } from "./print";
import type { Resource } from "./program";

/** How many agents are read side by side, between two lines of progress. */
const AT_ONCE = 50;

/** By object id: what the program declares, with the name that its other resources are called after. */
export type Declared = Map<string, { resource: Resource; label: string }>;

interface ReadAgent {
  agent: DirectoryObject;
  live?: Bag;
  /** Undefined if the caller may not list them. */
  users?: { user: DirectoryObject; live?: Bag }[];
}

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

async function readAgent(adopter: Adopter, agent: DirectoryObject): Promise<ReadAgent> {
  const [live, users] = await Promise.all([
    adopter.readWithMembers("AgentIdentity", AGENT, agent.id),
    adopter.source.ifAllowed((graph) => graph.list(userQuery(agent.id))),
  ]);
  const reads = users?.map(async (user) => ({
    user,
    live: await adopter.readWithMembers("AgentUser", AGENT_USER, user.id),
  }));
  return { agent, live, users: reads && (await Promise.all(reads)) };
}

function withoutDefaultNickname(live: Bag): Bag {
  const isDefault = live.mailNickname === String(live.userPrincipalName).replace(/@.*/, "");
  return isDefault ? { ...live, mailNickname: undefined } : live;
}

/** Returns each agent and user as the guard lists it, or undefined if the caller may not list them all. */
export async function adoptAgents(adopter: Adopter, root: Root, declared: Declared): Promise<unknown[] | undefined> {
  const { source } = adopter;
  const agents = await source.ifAllowed((graph) => graph.list(AGENT.list({ agentIdentityBlueprintId: root.appId })));
  if (!agents) return undefined;
  // Equal names are numbered, so the order must be the same each time.
  const sortKey = ({ displayName, id }: DirectoryObject): string => `${displayName} ${id}`;
  const sorted = agents.toSorted((a, b) => sortKey(a).localeCompare(sortKey(b), "en", { numeric: true }));
  const read: ReadAgent[] = [];
  while (read.length < sorted.length) {
    const next = sorted.slice(read.length, read.length + AT_ONCE);
    read.push(...(await Promise.all(next.map((agent) => readAgent(adopter, agent)))));
    source.progress(`Read ${read.length} of ${sorted.length} agents.`);
  }

  const listed: unknown[] = [];
  const add = (type: string, noun: string, { id, displayName }: DirectoryObject, live?: Bag): void => {
    const resource = live && declare(adopter, declared, { type, id, naming: [displayName ?? "", noun], live });
    listed.push(resource?.use() ?? new Commented(id, `The ${noun} ${quote(displayName)} is not managed here.`));
  };
  for (const { agent, live, users = [] } of read) {
    add("AgentIdentity", "agent", agent, live);
    for (const one of users) add("AgentUser", "user", one.user, one.live && withoutDefaultNickname(one.live));
  }
  return read.every(({ users }) => users) ? listed : undefined;
}
