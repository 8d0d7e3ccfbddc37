/** A blueprint's principal, agents and agent users, and their owners, groups and directory roles. */
import { observeBlueprint, prefetchBlueprint } from "../../directory/blueprints";
import { AGENT, AGENT_USER, type AnyKind, BLUEPRINT, PRINCIPAL } from "../../directory/kinds";
import { type Relation, relationQuery } from "../../directory/members";
import {
  leaveGroup,
  memberOfQuery,
  ROLE_ASSIGNMENTS,
  roleDefinitionQuery,
  unassignRole,
} from "../../directory/memberships";
import { readObject, readRelation } from "../../directory/objects";
import { PERMISSIONS } from "../../directory/permissions";
import type { DirectoryObject } from "../../directory/types";
import { unlessDeleted } from "../../errors";
import type { Query } from "../../graph/query";
import type { GraphReader } from "../../graph/reader";
import { quote } from "../../text";
import { type Item, naming, shown } from "./item";
import { memberItem, withoutCreator } from "./members";

/** One object of the family. */
export interface Subject extends DirectoryObject {
  kind: AnyKind;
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

function subject(graph: GraphReader, scope: Scope, kind: AnyKind, parentId: string, object: DirectoryObject): Subject {
  const displayName = scope.unnamed?.includes(object.id) ? undefined : object.displayName;
  const name = `${kind === AGENT ? "agent" : kind.noun} ${displayName ? quote(shown(graph, displayName)) : object.id}`;
  return { ...object, displayName, kind, parentId, label: kind === PRINCIPAL ? "the blueprint's principal" : name };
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
async function servicePrincipals(graph: GraphReader, scope: Scope): Promise<Subject[]> {
  const root = await observeRoot(graph, scope);
  const appId = root.appId ?? "";
  const [principals, agents] = await Promise.all([
    graph.list(PRINCIPAL.list({ appId })),
    graph.list(AGENT.list({ agentIdentityBlueprintId: appId })),
  ]);
  return [
    ...principals.map((object) => subject(graph, scope, PRINCIPAL, root.id, object)),
    ...agents.map((object) => subject(graph, scope, AGENT, root.id, object)),
  ];
}

export async function holdersIn(graph: GraphReader, scope: Scope): Promise<Subject[]> {
  return (await servicePrincipals(graph, scope)).filter(({ id }) => isIn(scope, id));
}

export function userQuery(agentId: string): Query<DirectoryObject[]> {
  return { ...AGENT_USER.list({ identityParentId: agentId }), permission: PERMISSIONS.readUsers };
}

async function usersOf(graph: GraphReader, scope: Scope, holders: Subject[]): Promise<Subject[]> {
  const agents = holders.filter(({ kind }) => kind === AGENT);
  const users = await listsOf(graph, agents, ({ id }) => userQuery(id));
  return users.map(([agent, user]) => subject(graph, scope, AGENT_USER, agent.id, user));
}

/** The entries of one list of each subject, read in batches. A subject that has been deleted has none. */
export async function listsOf<T>(
  graph: GraphReader,
  subjects: Subject[],
  queryOf: (subject: Subject) => Query<T[]>,
): Promise<[Subject, T][]> {
  const lists = await Promise.all(subjects.map((one) => graph.get(queryOf(one))));
  const entries: [Subject, T][] = [];
  for (const [index, one] of subjects.entries()) {
    const list = lists[index] ?? (await readRelation(graph, one.kind, one.id, queryOf(one)).catch(unlessDeleted));
    for (const entry of list ?? []) entries.push([one, entry]);
  }
  return entries;
}

export async function agentItems(graph: GraphReader, scope: Scope): Promise<Item[]> {
  const all = await servicePrincipals(graph, scope);
  const users = await usersOf(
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

export async function ownerItems(graph: GraphReader, scope: Scope): Promise<Item[]> {
  const principals = (await servicePrincipals(graph, scope)).filter(({ kind }) => kind === PRINCIPAL);
  const ownersOf = ({ kind, id }: Subject): Relation => ({ kind, id, name: "owners" });
  const items: Item[] = [];
  for (const [one, owner] of await listsOf(graph, await holdersIn(graph, scope), (it) => relationQuery(ownersOf(it)))) {
    if (principals.some(({ id }) => id === owner.id) || !(await withoutCreator(graph, one, [owner])).length) continue;
    const item = memberItem(graph, ownersOf(one), owner);
    items.push({ ...item, label: `${item.label} of ${one.label}` });
  }
  return items;
}

export async function membershipItems(graph: GraphReader, scope: Scope): Promise<Item[]> {
  const holders = await servicePrincipals(graph, scope);
  // `only` cannot say which agent a user belongs to, so the agents' users are read again only if one is in it.
  const needsUsers = !scope.only || [...scope.only].some((id) => !holders.some((one) => one.id === id));
  const subjects = [...holders, ...(needsUsers ? await usersOf(graph, scope, holders) : [])].filter(({ id }) =>
    isIn(scope, id),
  );
  const [containers, assignments] = await Promise.all([
    listsOf(graph, subjects, ({ kind, id }) => memberOfQuery(kind, id)),
    graph.list(ROLE_ASSIGNMENTS),
  ]);
  const named = (noun: string, object: DirectoryObject, of: Subject): Omit<Item, "kind" | "keys" | "remove"> => {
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
  const roleItems = roles.map(async ({ holder, assignment }): Promise<Item> => {
    const id = assignment.roleDefinitionId;
    // A role has a second id, as a directory object.
    const otherIds = containers.flatMap(([, role]) => (role.roleTemplateId === id ? role.id : []));
    return {
      ...named("directory role", { ...(await graph.get(roleDefinitionQuery(id))), id }, holder),
      kind: "directoryRole",
      keys: [],
      otherIds,
      remove: (context) => unassignRole(context.graph, assignment),
    };
  });
  return [...groups, ...(await Promise.all(roleItems))];
}
