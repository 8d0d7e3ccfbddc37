/** Reads what a family's principal and agents are granted, in the shape of `AgentPermissionGrant`. */
import { granted, grantedRoles, usersOf } from "../../directory/family";
import { grantId, scopesOf } from "../../directory/grants";
import { offeredBy } from "../../directory/permission-names";
import type { ServicePrincipal } from "../../directory/types";
import { holdersIn, type Labelled, type Scope } from "../../resources/guard/family";
import { ANY_USER } from "../../resources/guard/plain-values";
import { type Bag, unique } from "../../values";
import type { Program } from "./program";
import type { Source } from "./source";

export interface Grant {
  id: string;
  holder: Labelled;
  api: ServicePrincipal;
  /** `ANY_USER` stands for all the people whose own consent is left out. */
  userId?: string;
  roles: string[];
  /** The ids of roles that the API does not offer. */
  unofferedRoles: string[];
  scopes: string[];
}

/** `complete` is false if the caller may not read them all. */
export async function readGrants(
  source: Source,
  scope: Scope,
  withUserConsent: boolean,
): Promise<{ grants: Grant[]; complete: boolean }> {
  const holders = await source.ifAllowed((graph) => holdersIn(graph, scope));
  const readable = holders ?? [];
  const [roles, scopes, users] = await Promise.all([
    source.ifAllowed((graph) => grantedRoles(graph, readable)),
    source.ifAllowed((graph) => granted(graph, readable, "scopes")),
    withUserConsent ? [] : source.ifAllowed((graph) => usersOf(graph, readable)),
  ]);
  // Consent for an agent's own user is an administrator's work, and not that user's.
  const agentUsers = new Set(users?.map(({ id }) => id));

  const grants = new Map<string, Grant>();
  const grantOf = (holder: Labelled, api: ServicePrincipal, userId?: string): Grant => {
    const id = grantId(holder.id, api.appId ?? "", userId);
    const grant = grants.get(id) ?? { id, holder, api, userId, roles: [], unofferedRoles: [], scopes: [] };
    grants.set(id, grant);
    return grant;
  };
  for (const [holder, { appRoleId }, api] of roles ?? []) {
    const name = offeredBy(api).roles.find(({ id }) => id === appRoleId)?.name;
    grantOf(holder, api)[name ? "roles" : "unofferedRoles"].push(name ?? appRoleId);
  }
  for (const [holder, grant, api] of scopes ?? []) {
    const userId = grant.principalId ?? undefined;
    const isLeftOut = !withUserConsent && userId !== undefined && !agentUsers.has(userId);
    if (scopesOf(grant).length > 0) grantOf(holder, api, isLeftOut ? ANY_USER : userId).scopes.push(...scopesOf(grant));
  }
  const sorted = [...grants.values()].map((one) => ({
    ...one,
    roles: one.roles.sort(),
    scopes: unique(one.scopes).sort(),
  }));
  return { grants: sorted, complete: Boolean(holders && roles && scopes) };
}

/** As a guard's `permissions` take one that the stack does not manage. */
export function asPlainValue(program: Program, { holder, api, userId, scopes, ...grant }: Grant): Bag {
  const roles = [...grant.roles, ...grant.unofferedRoles];
  program.defineConstant(api.appId ?? "", api.displayName, "api");
  return {
    principalId: program.reference(holder.id),
    resourceAppId: program.reference(api.appId ?? ""),
    roles: roles.length > 0 ? roles : undefined,
    scopes: scopes.length > 0 ? scopes : undefined,
    ...(userId === ANY_USER ? { anyUser: true } : { userId: userId && program.reference(userId) }),
  };
}
