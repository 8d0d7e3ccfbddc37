/** App role assignments and delegated grants of one grantee on one API. */
import { isDeepStrictEqual } from "node:util";
import { AgentIdError, AlreadyExistsError } from "../errors";
import { relatedList } from "../graph/call";
import { createOnce } from "../graph/create-once";
import { segment, where } from "../graph/odata";
import type { Query } from "../graph/query";
import type { GraphReader } from "../graph/reader";
import { createdInThisRun, readAfterConflict, readBack, readToRewrite } from "../graph/replication";
import type { GraphWriter } from "../graph/writer";
import { stringsIn } from "../values";
import { AGENT, PRINCIPAL, SERVICE_PRINCIPAL } from "./kinds";
import { expanded, filteredBy } from "./lists";
import { readObject, readRelation } from "./objects";
import { PERMISSIONS } from "./permissions";
import type { ServicePrincipal } from "./types";

export interface Grantee {
  principalId: string;
  /** The object id of the API's service principal. */
  resourceId: string;
  /** For scopes: the one user that they are consented for. */
  userId?: string;
}

export type Assignment = Record<"id" | "resourceId" | "appRoleId", string>;
export type Grant = { id: string; resourceId: string; principalId?: string | null; scope?: string | null };

export const ROLES_PERMISSION = `${PERMISSIONS.roles} with ${PERMISSIONS.readApplications}`;
/** Beta requires these two, and ignores them. */
const BETA_VALIDITY = { startTime: "2000-01-01T00:00:00Z", expiryTime: "2999-01-01T00:00:00Z" };

export function grantId(principalId: string, resourceAppId: string, userId?: string): string {
  return `${principalId}/grants/${resourceAppId}${userId ? `/users/${userId}` : ""}`;
}

/** The keys of a grant's roles and scopes, by their names. `roleKeys` has a role's other keys. */
export function grantedKeys(id: string, { roles, scopes }: { roles?: unknown; scopes?: unknown }): string[] {
  const names = [...stringsIn(roles).map((name) => `role/${name.trim()}`), ...stringsIn(scopes)];
  return names.map((name) => `${id}/${name.trim()}`.toLowerCase());
}

/** The read that shows whether a grantee exists. Its own resource has usually made one already. */
export function granteeQuery({ session }: GraphReader, id: string): Query<ServicePrincipal> {
  const made = [AGENT, PRINCIPAL].map((kind) => kind.byId(id)).find(({ path }) => session.cache.has(path));
  const { onRead, siblings } = AGENT.byId(id);
  return made ?? { ...SERVICE_PRINCIPAL.byId(id), onRead, siblings };
}

/** Throws `NotFoundError` if the grantee is gone. */
export async function requireGrantee(graph: GraphReader, id: string): Promise<void> {
  await readObject(graph, SERVICE_PRINCIPAL, id, granteeQuery(graph, id));
}

const ASSIGNMENTS = expanded<Assignment>(SERVICE_PRINCIPAL.collection, "appRoleAssignments");

export function assignmentQuery(id: string): Query<Assignment[]> {
  const path = `/servicePrincipals/${id}/appRoleAssignments`;
  return { ...relatedList(path, `roles of ${id}`, PERMISSIONS.readApplications), bulk: ASSIGNMENTS };
}

export async function readAssignments(graph: GraphReader, { principalId, resourceId }: Grantee): Promise<Assignment[]> {
  const assignments = await readRelation(graph, SERVICE_PRINCIPAL, principalId, assignmentQuery(principalId));
  return assignments.filter((assignment) => assignment.resourceId === resourceId);
}

export function assignRole(
  graph: GraphWriter,
  grantee: Grantee,
  appRoleId: string,
  name: string,
): Promise<"written" | "already"> {
  return graph.write({
    method: "POST",
    path: assignmentQuery(grantee.principalId).path,
    body: { principalId: grantee.principalId, resourceId: grantee.resourceId, appRoleId },
    isDone: async () => (await peekGranted(graph, grantee, { roles: true, scopes: false })).roleIds.includes(appRoleId),
    action: `grant the role ${name} to ${grantee.principalId}`,
    permission: ROLES_PERMISSION,
  });
}

export async function revokeRoles(graph: GraphWriter, grantee: Grantee, appRoleIds: string[]): Promise<void> {
  if (appRoleIds.length === 0) return;
  const query = assignmentQuery(grantee.principalId);
  const showsAll = (found: Assignment[]): boolean =>
    appRoleIds.every((id) => found.some(({ appRoleId }) => appRoleId === id));
  const assignments = await readBack(graph, "the roles to revoke", () => readAssignments(graph, grantee), showsAll);
  for (const { id, appRoleId } of assignments.filter(({ appRoleId }) => appRoleIds.includes(appRoleId))) {
    const action = `revoke the role ${appRoleId} from ${grantee.principalId}`;
    await graph.remove({
      method: "DELETE",
      path: `${query.path}/${segment(id)}`,
      action,
      permission: ROLES_PERMISSION,
    });
    graph.cacheListWrite(query, (assignment) => assignment.id === id);
  }
}

/** Never the whole list: Microsoft says that it is further behind than one with a filter on `clientId`. */
const GRANTS = filteredBy<Grant>("/oauth2PermissionGrants", "clientId");

/** A client's grants: for all users and for single ones. */
export function grantsQuery(clientId: string): Query<Grant[]> {
  const path = `/oauth2PermissionGrants${where({ clientId })}`;
  const permission = `${PERMISSIONS.scopes} or ${PERMISSIONS.readDirectory}`;
  return { ...relatedList(path, `scopes of ${clientId}`, permission), bulk: GRANTS };
}

function grantOf(grants: Grant[] | null | undefined, { resourceId, userId }: Grantee): Grant | undefined {
  return grants?.find((grant) => grant.resourceId === resourceId && (grant.principalId ?? undefined) === userId);
}

async function readGrant(graph: GraphReader, grantee: Grantee): Promise<Grant | undefined> {
  return grantOf(await graph.list(grantsQuery(grantee.principalId)), grantee);
}

export const scopesOf = (grant: Grant | undefined): string[] => grant?.scope?.split(" ").filter(Boolean) ?? [];

export async function readScopes(graph: GraphReader, grantee: Grantee): Promise<string[]> {
  return scopesOf(await readGrant(graph, grantee));
}

/** What is granted, as far as the caller may read it. */
export async function peekGranted(
  graph: GraphReader,
  grantee: Grantee,
  kinds: Record<"roles" | "scopes", boolean>,
): Promise<Record<"roleIds" | "scopes", string[]>> {
  const [assignments, grants] = await Promise.all([
    kinds.roles ? graph.peek(assignmentQuery(grantee.principalId)) : [],
    kinds.scopes ? graph.peek(grantsQuery(grantee.principalId)) : [],
  ]);
  const roleIds = (assignments ?? []).flatMap((one) => (one.resourceId === grantee.resourceId ? one.appRoleId : []));
  return { roleIds, scopes: scopesOf(grantOf(grants, grantee)) };
}

export function includesName(names: string[], name: string): boolean {
  return names.some((other) => other.toLowerCase() === name.toLowerCase());
}

export interface ScopeChange {
  add?: string[];
  drop?: string[];
  /** Whether these are exactly the scopes that the stack has granted. */
  isExpected?: (scopes: string[]) => boolean;
}

/**
 * Changes the one grant that the grantee has on the API, keeping the scopes that others put there. Returns those of
 * `add` that it had.
 */
export async function changeScopes(
  graph: GraphWriter,
  grantee: Grantee,
  { add = [], drop = [], isExpected }: ScopeChange,
): Promise<string[]> {
  if (add.length + drop.length === 0) return [];
  const { principalId, resourceId, userId } = grantee;
  const query = grantsQuery(grantee.principalId);
  const purpose = { action: `change the scopes of ${principalId}`, permission: PERMISSIONS.scopes };
  const edited = (grant?: Grant): string =>
    [...scopesOf(grant).filter((scope) => !includesName([...add, ...drop], scope)), ...add].join(" ");
  const what = "the scopes that are granted now";
  const read = (): Promise<Grant | undefined> => readGrant(graph, grantee);

  const had: string[] = [];
  await graph.withListLock(principalId, async () => {
    // If there is a grant after all, Graph refuses a second one.
    const isFirst = createdInThisRun(graph, principalId) && !graph.session.cache.wasWritten(query.path);
    const mayExist = add.length === 0 || (!isFirst && (await graph.fresh(read)) !== undefined);
    // The list is rewritten whole, so a stale read would drop a scope or bring a revoked one back.
    const expected = (grant?: Grant): boolean => !!grant && !!isExpected?.(scopesOf(grant));
    let grant = mayExist ? await readToRewrite(graph, what, read, principalId, expected) : undefined;
    let mayBeOurs = false;
    if (!grant && add.length > 0) {
      try {
        const validity = graph.settings.apiVersion === "beta" && BETA_VALIDITY;
        const consent = userId ? { consentType: "Principal", principalId: userId } : { consentType: "AllPrincipals" };
        const body = { clientId: principalId, resourceId, ...consent, scope: edited(), ...validity };
        const request = { path: "/oauth2PermissionGrants", body, unique: true, ...purpose };
        const created = await createOnce<Grant>(graph, { method: "POST", ...request });
        return graph.cacheWrite(query, (all = []) =>
          all.some(({ id }) => id === created.id) ? all : [...all, created],
        );
      } catch (error) {
        if (!(error instanceof AlreadyExistsError)) throw error;
        grant = await readAfterConflict(graph, what, read);
        mayBeOurs = error.attemptedAt !== undefined;
        if (!grant) throw new AgentIdError("ERR_CONFLICT", error.message);
      }
    }
    if (!grant) return;
    const { id } = grant;
    if (!mayBeOurs) had.push(...add.filter((name) => includesName(scopesOf(grant), name)));
    const path = `/oauth2PermissionGrants/${segment(id)}`;
    const scope = edited(grant);
    if (isDeepStrictEqual(new Set(scopesOf(grant)), new Set(scope.split(" ")))) return;
    if (scope === "") await graph.remove({ method: "DELETE", path, ...purpose });
    else await graph.write({ method: "PATCH", path, body: { scope }, ...purpose });
    graph.cacheWrite(query, (all) =>
      all?.flatMap((other) => (other.id !== id ? other : scope === "" ? [] : { ...other, scope: edited(other) })),
    );
  });
  return had;
}
