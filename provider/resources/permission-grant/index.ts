import { blockedWarnings, CREATE_AS_MANAGER, isCreateAsManager } from "../../directory/blocked-permissions";
import {
  assignmentQuery,
  grantedKeys,
  granteeQuery,
  grantId,
  grantsQuery,
  includesName,
  readAssignments,
  readScopes,
  requireGrantee,
} from "../../directory/grants";
import { seenKind } from "../../directory/identify";
import { wasDeleted } from "../../directory/people";
import { apiQuery, checkNames, newNames, lookUp, offeredBy } from "../../directory/permission-names";
import type { GraphReader } from "../../graph/reader";
import { find } from "../../graph/replication";
import type { ReadContext } from "../../model/context";
import type { Definition, Live } from "../../model/definition";
import * as f from "../../schema/fields";
import { type IdKind, kindOfOutput } from "../../schema/id-kinds";
import { resourceClass } from "../../sdk/resource";
import { quote } from "../../text";
import { unique } from "../../values";
import { memberId, neverEmpty, parentId, permissionName } from "../common";
import { applyGrant, findAlreadyGranted, type Granted, type Inputs, keyOf, revokeUnwanted } from "./apply";
import type { AgentPermissionGrantArgs } from "./args";
import { noteIfNotInherited } from "./inheritance";

/** In a `check`, which has read the grantee if its id is known. */
function granteeKind({ graph, origins }: ReadContext, { principalId }: Partial<Inputs>): IdKind | undefined {
  const [origin] = origins?.principalId ?? [];
  return principalId ? seenKind(graph, principalId) : origin && kindOfOutput(origin.type, origin.output);
}

/** Consent for a user who has been deleted is no drift: nobody could give it again. */
async function hasLostUser(graph: GraphReader, { userId }: Inputs, consented: string[]): Promise<boolean> {
  return userId !== undefined && consented.length === 0 && wasDeleted(graph, { user: userId }, userId);
}

export const permissionGrant: Definition<Inputs, Granted> = {
  type: "AgentPermissionGrant",
  idFormat: "{principalId}/grants/{resourceAppId} or {principalId}/grants/{resourceAppId}/users/{userId}",
  fields: {
    principalId: parentId,
    resourceAppId: parentId,
    roles: f.setOf(permissionName),
    scopes: f.setOf(permissionName),
    userId: neverEmpty({ ...memberId, required: false }),
  },
  outputs: [],
  whenGone: "replace",
  goneMessage: () => "the principal or agent that it was granted to is gone.",
  encrypted: ["scopeNames"],
  keys: (values) => [
    ...grantedKeys(grantId(values.principalId ?? "", values.resourceAppId ?? "", values.userId), values),
    ...[...(values.roleIds ?? []), ...(values.scopeNames ?? [])].map((name) => keyOf(values, name)),
  ],
  findAlreadyGranted,

  async previewCreate(context, inputs, unknown) {
    const isForOneUser = inputs.userId !== undefined || unknown.has("userId");
    if (isForOneUser && granteeKind(context, inputs) === "principal")
      context.log.warn("agents do not inherit consent for one user. Give it to the agent in place of the principal.");
    if (
      granteeKind(context, inputs) === "agent" &&
      inputs.roles?.some((name) => isCreateAsManager(inputs.resourceAppId, name))
    )
      context.log.warn(`${CREATE_AS_MANAGER} is for a blueprint's principal, so Graph will probably refuse it.`);
    if (!isForOneUser && context.options.import === undefined) await noteIfNotInherited(context, inputs);
    // An import may bring a scope that the API no longer offers. Its plan checks the names that are new.
    if (context.options.import === undefined) await checkNames(context, inputs);
  },

  rules({ resourceAppId, roles, scopes }, { has, previous, fail, warn }) {
    if (has("userId") && roles?.length) fail("`userId` is for `scopes` only. Give `roles` in a grant without it");
    // Graph has accepted those that were deployed.
    const added = newNames({ resourceAppId: resourceAppId ?? "", roles, scopes }, previous);
    for (const kind of ["roles", "scopes"] as const) blockedWarnings(resourceAppId, kind, added[kind]).forEach(warn);
  },

  async observe({ graph, log }, state, { showAll, byId }): Promise<Live<Inputs, Granted>> {
    const { principalId, resourceAppId, userId, roles = [], scopes = [], roleIds = [], scopeNames = [] } = state;
    const readsRoles = (showAll && !userId) || roles.length + roleIds.length > 0;
    const readsScopes = showAll || scopes.length + scopeNames.length > 0;
    graph.prefetch(granteeQuery(graph, principalId), apiQuery(resourceAppId));
    if (readsRoles) graph.prefetch(assignmentQuery(principalId));
    if (readsScopes) graph.prefetch(grantsQuery(principalId));
    await requireGrantee(graph, principalId);
    const resource = await find(graph, `the API ${resourceAppId}`, () => graph.get(apiQuery(resourceAppId)));
    if (!resource) return { roles: [], scopes: [], roleIds: [], scopeNames: [] };

    const grantee = { principalId, resourceId: resource.id, userId };
    const assigned = readsRoles ? await readAssignments(graph, grantee) : [];
    const consented = readsScopes ? await readScopes(graph, grantee) : [];
    const assignedIds = new Set(assigned.map(({ appRoleId }) => appRoleId));
    const held = offeredBy(resource).roles.filter(({ id }) => assignedIds.has(id));
    const heldNames = held.map(({ name }) => name);
    if (showAll) return { roles: heldNames, scopes: consented };
    if (!byId && (await hasLostUser(graph, state, consented))) {
      log.warn(`its user ${userId} has been deleted from the tenant. Take this resource out of the program.`);
      return { resourceId: resource.id, scopes, scopeNames: [] };
    }
    // A role that the API no longer offers is no drift, unless this same `up` puts it back: nobody could grant it.
    const canReturn = byId || graph.session.run.changingApis.has(resourceAppId);
    const missing = canReturn ? [] : roles.filter((name) => !includesName(heldNames, name));
    const withdrawn = missing.filter((name) => !lookUp(offeredBy(resource).roles, name));
    for (const name of withdrawn)
      log.warn(
        `${quote(resource.displayName)} no longer offers the role ${quote(name)}. Rename it in \`roles\`, or take it out.`,
      );
    const listedIds = held.filter(({ name }) => includesName(roles, name)).map(({ id }) => id);
    return {
      resourceId: resource.id,
      roles: roles.filter((name) => includesName([...heldNames, ...withdrawn], name)),
      scopes: scopes.filter((name) => includesName(consented, name)),
      roleIds: unique([...listedIds, ...roleIds.filter((id) => assignedIds.has(id))]),
      scopeNames: consented.filter((name) => includesName([...scopes, ...scopeNames], name)),
    };
  },

  async plan(context, { state, inputs, changed, online, replaces }) {
    const grantsAnew = replaces.length > 0 && context.options.import === undefined;
    if (online && changed.size > 0) await checkNames(context, inputs, grantsAnew ? undefined : state);
    return {};
  },

  create: (context, inputs) => applyGrant(context, inputs, {}),

  // Read again under the lock: another grant may have revoked a shared permission since the diff.
  update: (context, { state, inputs, ignored }) =>
    context.graph.withLock(state.principalId, async () => {
      const live = await context.graph.ifAllowed(() => permissionGrant.observe(context, state, {}));
      // The API has lost its service principal, which `plan` has warned of. Failing would stop the rest of the `up`.
      if (live && live.resourceId === undefined && state.resourceId !== undefined) return {};
      const held = (live ?? state) as Inputs & Granted;
      if (await hasLostUser(context.graph, state, held.scopeNames ?? [])) return {};
      const wanted = {
        ...inputs,
        ...(ignored.has("roles") && { roles: held.roles }),
        ...(ignored.has("scopes") && { scopes: held.scopes }),
      };
      return applyGrant(context, wanted, held, state);
    }),

  async delete(context, state) {
    const { principalId, resourceId, roleIds = [], scopeNames = [] } = state;
    if (resourceId === undefined) return;
    await requireGrantee(context.graph, principalId);
    await revokeUnwanted(context, state, { resourceId, roleIds, scopeNames });
  },
};

/**
 * Grants app roles and delegated scopes of one API to a blueprint's principal or to one agent.
 *
 * @example
 * ```ts
 * new agentid.AgentPermissionGrant("triage", {
 *   principalId: agent.id,
 *   resourceAppId: agentid.MICROSOFT_GRAPH_APP_ID,
 *   roles: ["User.Read.All"],
 *   scopes: ["Mail.Read"],
 * });
 * ```
 *
 * @see https://learn.microsoft.com/graph/permissions-grant-via-msgraph
 */
export class AgentPermissionGrant extends resourceClass<AgentPermissionGrantArgs, object>(permissionGrant) {}
