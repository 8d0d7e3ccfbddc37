/**
 * Reads families: blueprints' principals, agents and agent users, and what each of those has. A read is started for all
 * objects at once, so that lists can answer it.
 */
import { unlessDeleted } from "../errors";
import type { Query } from "../graph/query";
import type { GraphReader } from "../graph/reader";
import { unique } from "../values";
import { isCreateAsManager } from "./blocked-permissions";
import { type Assignment, assignmentQuery, type Grant, grantsQuery } from "./grants";
import { AGENT, AGENT_USER, type AnyKind, PRINCIPAL, SERVICE_PRINCIPAL, USER_PROPERTIES } from "./kinds";
import { AGENT_USERS, filteredBy } from "./lists";
import { relationQuery } from "./members";
import { type Container, memberOfQuery } from "./memberships";
import { readObject, readRelation } from "./objects";
import { roleName } from "./permission-names";
import { PERMISSIONS } from "./permissions";
import { type AssignedTo, assignedToQuery } from "./role-assignments";
import type { DirectoryObject, ServicePrincipal, User } from "./types";

/** A blueprint, a principal, an agent or an agent user. */
export interface Subject extends ServicePrincipal, User {
  kind: AnyKind;
}

export type Api = ServicePrincipal & { appId: string };

interface Entries {
  owners: DirectoryObject;
  sponsors: DirectoryObject;
  roles: Assignment;
  scopes: Grant;
  /** Who holds its roles. */
  assignees: AssignedTo;
  /** Its groups and directory roles. */
  containers: Container;
  users: User;
}

export type RelationName = keyof Entries;

const USERS_BY_AGENT = filteredBy<User>(AGENT_USERS, "identityParentId", {
  option: `$select=${USER_PROPERTIES}`,
  all: true,
});

const QUERIES: { [Name in RelationName]: (subject: Subject) => Query<Entries[Name][]> | false } = {
  owners: ({ kind, id }) => kind !== AGENT_USER && relationQuery({ kind, id, name: "owners" }),
  sponsors: ({ kind, id }) => kind !== PRINCIPAL && relationQuery({ kind, id, name: "sponsors" }),
  roles: ({ kind, id }) => kind !== AGENT_USER && assignmentQuery(id),
  scopes: ({ kind, id }) => kind !== AGENT_USER && grantsQuery(id),
  assignees: ({ kind, id }) => kind === PRINCIPAL && assignedToQuery(id),
  containers: ({ kind, id }) => memberOfQuery(kind, id),
  users: ({ kind, id }) =>
    kind === AGENT && {
      ...AGENT_USER.list({ identityParentId: id }),
      permission: PERMISSIONS.readUsers,
      bulk: USERS_BY_AGENT,
    },
};

/** The objects of a kind whose properties equal `filter`. */
export async function listSubjects(
  graph: GraphReader,
  kind: AnyKind,
  filter?: Record<string, string>,
): Promise<Subject[]> {
  return (await graph.list(kind.list(filter))).map((object) => ({ ...object, kind }));
}

/** A blueprint's principal and agents. */
export async function holdersOf(graph: GraphReader, appId: string): Promise<Subject[]> {
  const lists = [
    listSubjects(graph, PRINCIPAL, { appId }),
    listSubjects(graph, AGENT, { agentIdentityBlueprintId: appId }),
  ];
  return (await Promise.all(lists)).flat();
}

/** The entries of one relation of each subject that can have it. A subject that has been deleted has none. */
export async function related<S extends Subject, Name extends RelationName>(
  graph: GraphReader,
  subjects: S[],
  name: Name,
): Promise<[S, Entries[Name]][]> {
  const reads = subjects.flatMap((subject) => {
    const query = QUERIES[name](subject);
    return query ? { subject, query } : [];
  });
  const lists = await Promise.all(reads.map(({ query }) => graph.get(query)));
  const entries: [S, Entries[Name]][] = [];
  for (const [index, { subject, query }] of reads.entries()) {
    const list = lists[index] ?? (await readRelation(graph, subject.kind, subject.id, query).catch(unlessDeleted));
    for (const entry of list ?? []) entries.push([subject, entry]);
  }
  return entries;
}

export async function usersOf(graph: GraphReader, subjects: Subject[]): Promise<Subject[]> {
  const users = await related(graph, subjects, "users");
  return users.map(([agent, user]) => ({ ...user, identityParentId: agent.id, kind: AGENT_USER }));
}

/** Roles or scopes, with their APIs. What was granted on a deleted API allows nothing, and is left out. */
export async function granted<S extends Subject, Name extends "roles" | "scopes">(
  graph: GraphReader,
  subjects: S[],
  name: Name,
): Promise<[S, Entries[Name], Api][]> {
  const entries = await related(graph, subjects, name);
  const ids = unique(entries.map(([, { resourceId }]) => resourceId));
  await Promise.all(ids.map((id) => graph.get(SERVICE_PRINCIPAL.byId(id))));
  const apis = new Map<string, ServicePrincipal | undefined>();
  for (const id of ids) apis.set(id, await readObject(graph, SERVICE_PRINCIPAL, id).catch(unlessDeleted));
  return entries.flatMap(([holder, entry]) => {
    const api = apis.get(entry.resourceId);
    return api ? [[holder, entry, api as Api]] : [];
  });
}

/** Without the role that Entra may give to each principal by itself. */
export async function grantedRoles<S extends Subject>(
  graph: GraphReader,
  holders: S[],
): Promise<[S, Assignment, Api][]> {
  const roles = await granted(graph, holders, "roles");
  return roles.filter(
    ([{ kind }, { appRoleId }, api]) => kind !== PRINCIPAL || !isCreateAsManager(api.appId, roleName(api, appRoleId)),
  );
}

/**
 * Reads relations side by side, for callers that then take them one after another. `users` includes the same relations
 * of each user. A read that fails is reported by the caller that needs it.
 */
export async function prefetchRelations(graph: GraphReader, subjects: Subject[], names: RelationName[]): Promise<void> {
  const prefetch = async (name: RelationName): Promise<void> => {
    const queries = subjects.flatMap((subject) => QUERIES[name](subject) || []) as Query<Entries[RelationName][]>[];
    const entries = (await Promise.all(queries.map((query) => graph.get(query)))).flatMap((list) => list ?? []);
    if (name === "users") {
      const users = entries.map((user) => ({ ...user, kind: AGENT_USER }));
      return prefetchRelations(
        graph,
        users,
        names.filter((other) => other !== name),
      );
    }
    const apiIds = entries.flatMap((entry) => (name !== "assignees" && "resourceId" in entry ? entry.resourceId : []));
    graph.prefetch(...unique(apiIds).map((id) => SERVICE_PRINCIPAL.byId(id)));
  };
  await Promise.allSettled(unique(names).map(prefetch));
}
