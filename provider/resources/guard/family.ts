/** A blueprint's principal, agents and agent users, and their owners, sponsors, groups and directory roles. */
import { observeBlueprint, prefetchBlueprint } from "../../directory/blueprints";
import { holdersOf, related, type Subject, usersOf } from "../../directory/family";
import { AGENT, BLUEPRINT, PRINCIPAL } from "../../directory/kinds";
import type { RelationName } from "../../directory/members";
import { leaveGroup, ROLE_ASSIGNMENTS, roleDefinitionQuery, unassignRole } from "../../directory/memberships";
import { readObject } from "../../directory/objects";
import type { DirectoryObject } from "../../directory/types";
import type { GraphReader } from "../../graph/reader";
import type { ReadContext } from "../../model/context";
import { quote } from "../../text";
import { groupBy } from "../../values";
import { type Item, naming, shown } from "./item";
import { memberItem, withoutCreator } from "./members";

/** One object of the family. */
export interface Labelled extends Subject {
  label: string;
  /** The agent of an agent user, and otherwise the blueprint. */
  parentId: string;
}

/** What to read. A read that only confirms earlier findings has `only`: the ids of their subjects. */
export interface Scope {
  blueprintId?: string;
  blueprintPrincipalId?: string;
  only?: Set<string>;
  /** The ids of objects to show without a name. Only a resource in the program can say whether its name is a secret. */
  unnamed?: string[];
}

const isIn = ({ only }: Scope, id: string): boolean => only?.has(id) ?? true;

function labelled(graph: GraphReader, scope: Scope, subject: Subject, parentId: string): Labelled {
  const { kind, id } = subject;
  const displayName = scope.unnamed?.includes(id) ? undefined : subject.displayName;
  const name = `${kind === AGENT ? "agent" : kind.noun} ${displayName ? quote(shown(graph, displayName)) : id}`;
  return { ...subject, displayName, parentId, label: kind === PRINCIPAL ? "the blueprint's principal" : name };
}

/** The blueprint, or the principal of another tenant's. */
export function observeRoot(
  graph: GraphReader,
  { blueprintId, blueprintPrincipalId = "" }: Scope,
): Promise<DirectoryObject> {
  return blueprintId ? observeBlueprint(graph, blueprintId) : readObject(graph, PRINCIPAL, blueprintPrincipalId);
}

/** The same, without waiting for replicas. */
export function peekRoot(graph: GraphReader, scope: Scope): Promise<DirectoryObject | undefined> {
  if (scope.blueprintId) prefetchBlueprint(graph, scope.blueprintId);
  return scope.blueprintId
    ? graph.get(BLUEPRINT.byId(scope.blueprintId))
    : graph.get(PRINCIPAL.byId(scope.blueprintPrincipalId ?? ""));
}

/** The principal and every agent. */
async function servicePrincipals(graph: GraphReader, scope: Scope): Promise<Labelled[]> {
  const root = await observeRoot(graph, scope);
  return (await holdersOf(graph, root.appId ?? "")).map((one) => labelled(graph, scope, one, root.id));
}

export async function holdersIn(graph: GraphReader, scope: Scope): Promise<Labelled[]> {
  return (await servicePrincipals(graph, scope)).filter(({ id }) => isIn(scope, id));
}

async function labelledUsers(graph: GraphReader, scope: Scope, holders: Subject[]): Promise<Labelled[]> {
  return (await usersOf(graph, holders)).map((user) => labelled(graph, scope, user, user.identityParentId ?? ""));
}

/** The principal, the agents and their users. */
export async function everybodyIn(graph: GraphReader, scope: Scope): Promise<Labelled[]> {
  const holders = await servicePrincipals(graph, scope);
  const holderIds = new Set(holders.map(({ id }) => id));
  // `only` cannot say which agent a user belongs to, so the agents' users are read again only if one is in it.
  const needsUsers = !scope.only || [...scope.only].some((id) => !holderIds.has(id));
  const users = needsUsers ? await labelledUsers(graph, scope, holders) : [];
  return [...holders, ...users].filter(({ id }) => isIn(scope, id));
}

export async function agentItems(graph: GraphReader, scope: Scope): Promise<Item[]> {
  const all = await servicePrincipals(graph, scope);
  const users = await labelledUsers(
    graph,
    scope,
    all.filter(({ id }) => isIn(scope, id)),
  );
  return [...all.filter(({ kind }) => kind === AGENT), ...users].map((one) => ({
    ...naming(graph, one.kind === AGENT ? "agent" : "agent user", one),
    kind: one.kind === AGENT ? "agent" : "agentUser",
    subjectId: one.parentId,
    keys: [one.id],
    remove: "A guard never deletes an agent or a user.",
  }));
}

function memberOf(
  graph: GraphReader,
  { kind, id, label }: Labelled,
  name: RelationName,
  member: DirectoryObject,
): Item {
  const item = memberItem(graph, { kind, id, name }, member);
  return { ...item, label: `${item.label} of ${label}` };
}

export async function ownerItems(graph: GraphReader, scope: Scope): Promise<Item[]> {
  const principals = (await servicePrincipals(graph, scope)).filter(({ kind }) => kind === PRINCIPAL);
  const items: Item[] = [];
  for (const [one, owner] of await related(graph, await holdersIn(graph, scope), "owners")) {
    if (principals.some(({ id }) => id === owner.id) || !(await withoutCreator(graph, one, [owner])).length) continue;
    items.push(memberOf(graph, one, "owners", owner));
  }
  return items;
}

export async function sponsorItems(graph: GraphReader, scope: Scope): Promise<Item[]> {
  const sponsors = await related(graph, await everybodyIn(graph, scope), "sponsors");
  return sponsors.map(([one, sponsor]) => memberOf(graph, one, "sponsors", sponsor));
}

/** Graph refuses to remove an agent's last sponsor. The resource of a declared agent adds its own first. */
export async function keepingLastSponsors(context: ReadContext, scope: Scope, found: Item[]): Promise<Item[]> {
  const { graph, ownership } = context;
  const byAgent = groupBy(found, ({ subjectId }) => subjectId);
  const holders = await holdersIn(graph, { ...scope, only: new Set(byAgent.keys()) });
  const undeclared = holders.filter(({ id }) => !ownership.isManaged(id));
  const sponsors = groupBy(await related(graph, undeclared, "sponsors"), ([{ id }]) => id);
  const isLast = (item: Item): boolean => {
    const strangers = byAgent.get(item.subjectId) ?? [];
    return item === strangers.at(-1) && strangers.length === sponsors.get(item.subjectId)?.length;
  };
  const remove = "An agent must keep a sponsor, so first give it one who is allowed.";
  return found.map((item) => (isLast(item) ? { ...item, remove } : item));
}

export async function membershipItems(graph: GraphReader, scope: Scope): Promise<Item[]> {
  const subjects = await everybodyIn(graph, scope);
  const [containers, assignments] = await Promise.all([
    related(graph, subjects, "containers"),
    graph.list(ROLE_ASSIGNMENTS),
  ]);
  const named = (noun: string, object: DirectoryObject, of: Labelled): Omit<Item, "kind" | "keys" | "remove"> => {
    const { label, ...rest } = naming(graph, noun, object);
    return { ...rest, subjectId: of.id, label: `${label} of ${of.label}` };
  };

  const groups = containers
    .filter(([, container]) => container["@odata.type"] === "#microsoft.graph.group")
    .map(([member, group]): Item => ({
      ...named("group", group, member),
      kind: "group",
      keys: [],
      remove: group.groupTypes?.includes("DynamicMembership")
        ? "Only the rule of a dynamic group decides its members."
        : (context) => leaveGroup(context.graph, group.id, member.id),
    }));

  const subjectsById = new Map(subjects.map((one) => [one.id, one]));
  const roles = assignments.flatMap((assignment) => {
    const holder = subjectsById.get(assignment.principalId);
    return holder ? { holder, assignment } : [];
  });
  // A role has a second id, as a directory object.
  const roleObjectIds = new Map(containers.map(([, role]) => [role.roleTemplateId, role.id]));
  const roleItems = roles.map(async ({ holder, assignment }): Promise<Item> => {
    const id = assignment.roleDefinitionId;
    return {
      ...named("directory role", { ...(await graph.get(roleDefinitionQuery(id))), id }, holder),
      kind: "directoryRole",
      keys: [],
      otherIds: [roleObjectIds.get(id) ?? []].flat(),
      remove: (context) => unassignRole(context.graph, assignment),
    };
  });
  return [...groups, ...(await Promise.all(roleItems))];
}
