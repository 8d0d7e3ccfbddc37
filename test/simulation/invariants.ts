import {
  AGENT_USERS,
  AGENTS,
  BLUEPRINTS,
  certificate,
  GRAPH,
  PRINCIPALS,
  withoutMarker,
  type World,
} from "../support/world";
import type { Others } from "./others";
import { type Fixtures, certificatesOf, type Choices, helpersOf, PASSWORDS } from "./programs";

const sorted = (items: readonly unknown[]) => [...new Set(items.filter((item) => item !== undefined))].sort();

/** Reads the tenant independently, and holds it to the program: nothing missing, and nothing twice. */
export function expectTenantToMatch(w: World, fixtures: Fixtures, c: Choices, others: Others) {
  const { stack } = w;
  const { planted, portal, departed } = others;
  const live = w.live();
  const userIds = (indexes: readonly (number | undefined)[]) =>
    sorted(indexes.map((index) => fixtures.users[index ?? -1]?.id)).filter((id) => !departed.has(id as string));
  const own = (name: string, declared: boolean) => (declared ? [stack.out(name).id] : []);
  const passwords = PASSWORDS.filter((name) => c[name] !== undefined).map((name) =>
    stack.out<{ keyId: string; secretText: string; previousKeyIds: string[] }>(name),
  );
  const principal = c.family > 0 ? stack.out("principal").id : undefined;
  const helperIds = helpersOf(c).map((name) => stack.out(name).id);
  const scopesOf = (id: string) =>
    sorted(
      w
        .list(`/v1.0/oauth2PermissionGrants?$filter=clientId eq '${id}'`)
        .flatMap(({ scope }) => String(scope).split(" ")),
    );
  const userPath = () => `users/${stack.out("user").id}`;
  const selected = (path: string, name: string) => w.admin("GET", `/v1.0/${path}?$select=${name}`)[name];

  expect({
    blueprints: w.ids(BLUEPRINTS),
    principals: w.ids(PRINCIPALS),
    agents: w.ids(AGENTS),
    users: w.ids(AGENT_USERS),
    description: live.description ?? undefined,
    tags: sorted(withoutMarker(live.tags)),
    roles: sorted(
      (live.appRoles as { value: string; isEnabled: boolean }[]).map(({ value, isEnabled }) => isEnabled && value),
    ),
    identifierUris: live.identifierUris,
    serviceManagementReference: live.serviceManagementReference ?? undefined,
    supportUrl: (live.info as { supportUrl: string }).supportUrl,
    sponsors: w.ids(w.path("/sponsors")),
    owners: w.ids(w.path("/owners")).filter((id) => id !== w.tenant.client.servicePrincipalId),
    passwords: w.keyIds("passwordCredentials").filter((id) => !planted.has(id)),
    secretsWork: passwords.map(({ secretText }) => w.signsIn(secretText)),
    held: PASSWORDS.filter((name) => c[name] !== undefined).map((name) => stack.out(`${name}User`).value),
    certificates: live.keyCredentials
      .filter(({ keyId }) => !planted.has(keyId))
      .map((key) => key.customKeyIdentifier)
      .sort(),
    federated: w.list(w.path("/federatedIdentityCredentials")).map(({ name, subject }) => [name, subject]),
    publisher: (live.verifiedPublisher as { verifiedPublisherId: string | null }).verifiedPublisherId ?? undefined,
    policies: w.ids(`/v1.0/applications/${live.id}/appManagementPolicies`),
    inheritable: sorted(w.list(w.path("/inheritablePermissions")).map(({ resourceAppId }) => resourceAppId)),
    grantedRoles: principal ? w.list(`/v1.0/servicePrincipals/${principal}/appRoleAssignments`).length : 0,
    scopes: principal ? scopesOf(principal) : [],
    helpers: helperIds.map((id) => ({
      enabled: selected(`servicePrincipals/${id}`, "accountEnabled"),
      roles: w.rolesOf(id),
      scopes: scopesOf(id),
    })),
    assignees: principal
      ? w.list(`/v1.0/servicePrincipals/${principal}/appRoleAssignedTo`).map(({ principalId }) => principalId)
      : [],
    attributes:
      c.family >= 2
        ? selected(`servicePrincipals/${stack.out("agent").id}`, "customSecurityAttributes")?.["Agents"].Risk
        : undefined,
    user: c.family >= 3 && {
      licenses: sorted((selected(userPath(), "assignedLicenses") as { skuId: string }[]).map(({ skuId }) => skuId)),
      manager: w.tenant.graph("GET", `/v1.0/${userPath()}/manager`).body.id,
      scopes: w
        .list(`/v1.0/oauth2PermissionGrants?$filter=principalId eq '${stack.out("user").id}'`)
        .map(({ scope }) => scope),
    },
  }).toEqual({
    blueprints: sorted([...own("bp", true), others.secondBlueprintId]),
    principals: own("principal", c.family >= 1),
    agents: sorted([...own("agent", c.family >= 2), ...helperIds]),
    users: own("user", c.family >= 3),
    description: c.description,
    tags: sorted(c.tags ?? []),
    roles: sorted(c.roles ?? []),
    identifierUris: c.identifierUris ? [`api://${live.appId}`] : (portal.identifierUris ?? []),
    serviceManagementReference: portal.serviceManagementReference,
    supportUrl: portal.supportUrl === undefined ? "https://ours.example" : portal.supportUrl,
    sponsors: userIds([...c.sponsors, c.extraSponsor]),
    owners: sorted([...userIds([...(c.owners ?? []), c.extraOwner]), portal.owner]),
    passwords: sorted(passwords.flatMap(({ keyId, previousKeyIds }) => [keyId, ...previousKeyIds])),
    secretsWork: passwords.map(() => !principal || c.enabled),
    held: passwords.map(({ secretText }) => secretText),
    certificates: sorted(certificatesOf(c).map(([, number]) => certificate(number).thumbprint)),
    federated: c.federatedName ? [[c.federatedName, c.subject]] : [],
    publisher: fixtures.publishers[c.publisher ?? -1],
    policies: sorted([fixtures.policies[c.policy ?? -1]]),
    inheritable: sorted([
      c.inheritGraph && GRAPH,
      c.inheritApi && fixtures.api,
      ...(c.inheritMore ? fixtures.moreApis : []),
    ]),
    grantedRoles: principal ? sorted([...(c.grantedRoles ?? []), c.roleB]).length : 0,
    scopes: principal ? sorted([c.scopeA, c.scopeB]) : [],
    helpers: helperIds.map(() => ({ enabled: c.enabled, roles: sorted(c.grantedRoles ?? []), scopes: c.helperScopes })),
    assignees: principal ? sorted([fixtures.staff[c.assignee]]) : [],
    attributes: c.family >= 2 ? c.risk : undefined,
    user: c.family >= 3 && {
      licenses: sorted((c.licenses ?? []).map((name) => fixtures.skuIds[name])),
      manager: fixtures.staff[c.manager],
      scopes: sorted([c.userScope]),
    },
  });
}
