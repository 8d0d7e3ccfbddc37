/** Random families, made in the tenant as a script or the portal would make them. */
import fc from "fast-check";
import { AGENT_USERS, AGENTS, certificate, GRAPH, PRINCIPALS, type World } from "../support/world";

const AWKWARD = [
  '"',
  "'",
  "`",
  "${process.exit(1)}",
  "\\",
  "*/",
  "/*",
  "//",
  "\n",
  "\r\n",
  "\u2028",
  "\u202e",
  "\u{e0041}",
  "@ts-expect-error",
  "class",
  "agentid",
  "2",
  " ",
  "é",
  "日本語",
  "👩‍💻",
];

const text = fc.oneof(
  fc.constantFrom("Triage", "triage", "Triage 2", "Triage agent", "default", "7"),
  fc.array(fc.constantFrom(...AWKWARD), { minLength: 1, maxLength: 3 }).map((parts) => `${parts.join("")}.`),
);
const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 2 });
const some = <T>(...values: T[]) => fc.subarray(values);
const people = some(0, 1, 2);
const tags = some("one", "two", "a`b${c}");

const granted = fc.record({
  roles: some("Mail.Read", "User.Read.All"),
  scopes: some("User.Read", "Mail.Send", "No.Longer.Offered"),
  apiRole: fc.boolean(),
  inGroup: fc.boolean(),
  owners: people,
  tags,
  enabled: fc.boolean(),
  risk: maybe(text.map((value) => value.slice(0, 30).toWellFormed())),
});

const user = fc.record({
  displayName: text,
  jobTitle: maybe(text),
  licensed: fc.boolean(),
  managed: fc.boolean(),
  ownScope: fc.boolean(),
  ownNickname: fc.boolean(),
});

export const family = fc.record({
  peopleNames: fc.tuple(text, text, text),
  apiName: text,
  displayName: text,
  description: maybe(text),
  uniqueName: maybe(fc.constant("unique")),
  multiTenant: fc.boolean(),
  tags,
  hasUri: fc.boolean(),
  appRoles: some("Read", "Write"),
  scopes: some("Ask", "Tell"),
  wording: text,
  supportUrl: maybe(fc.constant("https://contoso.example/?a=`b`&c='d'")),
  sponsors: people,
  groupSponsor: fc.boolean(),
  owners: people,
  passwords: fc.array(text, { maxLength: 2 }),
  keys: fc.array(fc.record({ displayName: maybe(text), encrypts: fc.boolean() }), { maxLength: 2 }),
  federated: some("github", "by-pattern"),
  policy: fc.boolean(),
  publisher: fc.boolean(),
  inheritGraph: maybe(fc.constantFrom("allAllowedScopes", "noScopes", "enumeratedScopes")),
  inheritApi: fc.boolean(),
  principal: fc.option(
    fc.record({
      granted,
      assignees: people,
      agents: fc.array(fc.record({ displayName: text, granted, ownRole: fc.boolean(), user: maybe(user) }), {
        maxLength: 5,
      }),
    }),
    { nil: undefined, freq: 8 },
  ),
});

export type Family = typeof family extends fc.Arbitrary<infer T> ? T : never;
type Granted = Family["principal"]["granted"];

const link = (collection: string, id: string) => `https://graph.microsoft.com/v1.0/${collection}/${id}`;
const typed = (name: string) => ({ "@odata.type": `#microsoft.graph.${name}` });

function addBlueprint(w: World, f: Family, userIds: string[], apiAppId: string) {
  const { tenant } = w;
  const scopes = f.scopes.map((value) => ({
    id: crypto.randomUUID(),
    value,
    type: value === "Ask" ? "User" : "Admin",
    isEnabled: true,
    adminConsentDisplayName: f.wording,
    adminConsentDescription: f.wording,
  }));
  const { id, appId } = w.foreignBlueprint({
    displayName: f.displayName,
    description: f.description,
    uniqueName: f.uniqueName,
    signInAudience: f.multiTenant ? "AzureADMultipleOrgs" : undefined,
    tags: f.tags,
    info: { supportUrl: f.supportUrl },
    api: { oauth2PermissionScopes: scopes },
    appRoles: f.appRoles.map((value) => ({
      id: crypto.randomUUID(),
      value,
      displayName: f.wording,
      description: f.wording,
      allowedMemberTypes: ["User", "Application"],
      isEnabled: true,
    })),
  });
  const post = (suffix: string, body: object) => w.admin("POST", w.path(suffix, id), body);
  const patch = (body: object) => w.admin("PATCH", w.path("", id), body);
  if (f.hasUri) patch({ identifierUris: [`api://${appId}`] });
  const client = scopes.length > 0 && { appId: apiAppId, delegatedPermissionIds: [scopes[0].id] };
  if (client) patch({ api: { preAuthorizedApplications: [client] } });
  for (const index of f.sponsors) post("/sponsors/$ref", w.reference(userIds[index]));
  if (f.groupSponsor) post("/sponsors/$ref", w.reference(tenant.addGroup({ displayName: f.wording }).id));
  for (const index of f.owners) post("/owners/$ref", w.reference(userIds[index]));
  for (const displayName of f.passwords) post("/addPassword", { passwordCredential: { displayName } });
  const keyCredentials = f.keys.map(({ displayName, encrypts }, index) => ({
    keyId: crypto.randomUUID(),
    type: "AsymmetricX509Cert",
    usage: encrypts ? "Encrypt" : "Verify",
    key: certificate(index).certificate.replace(/-----[^-]+-----|\s/g, ""),
    displayName,
  }));
  patch({ keyCredentials });
  if (f.keys[0]?.encrypts) patch({ tokenEncryptionKeyId: keyCredentials[0].keyId });
  const trust = { issuer: "https://issuer.example", audiences: ["api://AzureADTokenExchange"] };
  if (f.federated.includes("github"))
    post("/federatedIdentityCredentials", { name: "github", ...trust, subject: "`main`", description: f.wording });
  if (f.federated.includes("by-pattern")) {
    const claimsMatchingExpression = { value: "claims['sub'] matches 'repo:*'", languageVersion: 1 };
    const path = w.path("/federatedIdentityCredentials", id).replace("v1.0", "beta");
    w.admin("POST", path, { name: "by-pattern", ...trust, claimsMatchingExpression });
  }
  if (f.policy) {
    const policy = link("policies/appManagementPolicies", tenant.addPolicy().id);
    w.admin("POST", `/v1.0/applications/${id}/appManagementPolicies/$ref`, { "@odata.id": policy });
  }
  if (f.publisher) post("/setVerifiedPublisher", { verifiedPublisherId: tenant.addPublisher().verifiedPublisherId });
  const listed = f.inheritGraph === "enumeratedScopes" && { scopes: ["User.Read"] };
  if (f.inheritGraph)
    post("/inheritablePermissions", {
      resourceAppId: GRAPH,
      inheritableScopes: { ...typed(f.inheritGraph), ...listed },
    });
  if (f.inheritApi) {
    const parts = { inheritableScopes: typed("noScopes"), inheritableRoles: typed("allAllowedRoles") };
    post("/inheritablePermissions", { resourceAppId: apiAppId, ...parts });
  }
  return { id, appId };
}

/** Returns the blueprint's ids. */
export function addFamily(w: World, f: Family) {
  const { tenant } = w;
  const userIds = f.peopleNames.map((displayName) => tenant.addUser({ displayName }).id);
  const api = tenant.addServicePrincipal({ displayName: f.apiName, roles: ["Use"] });
  const group = tenant.addGroup({ kind: "security", displayName: f.apiName });
  const { skuId } = tenant.addLicense({ skuPartNumber: "SPE_E5" });
  tenant.addAttribute({ set: "Agents", name: "Risk" });
  const blueprint = addBlueprint(w, f, userIds, api.appId);
  if (!f.principal) return blueprint;

  const assign = (principalId: string, resourceId: string, appRoleId: string) =>
    w.admin("POST", `/v1.0/servicePrincipals/${resourceId}/appRoleAssignedTo`, { principalId, resourceId, appRoleId });
  const firstRoleOf = (id: string) => w.admin("GET", `/v1.0/servicePrincipals/${id}`).appRoles[0]?.id;
  const setUp = (id: string, { roles, scopes, apiRole, inGroup, owners, tags, enabled, risk }: Granted) => {
    const attributes = { "@odata.type": "#Microsoft.DirectoryServices.CustomSecurityAttributeValue", Risk: risk };
    const customSecurityAttributes = risk && { Agents: attributes };
    w.admin("PATCH", `/v1.0/servicePrincipals/${id}`, { tags, accountEnabled: enabled, customSecurityAttributes });
    for (const name of roles) w.grantRole(id, name);
    if (scopes.length > 0) w.consent(id, scopes.join(" "));
    if (apiRole) assign(id, api.id, firstRoleOf(api.id));
    if (inGroup) w.admin("POST", `/v1.0/groups/${group.id}/members/$ref`, w.reference(id));
    for (const index of owners)
      w.admin("POST", `/v1.0/servicePrincipals/${id}/owners/$ref`, w.reference(userIds[index]));
  };
  const principalId = w.admin("POST", PRINCIPALS, { appId: blueprint.appId }).id;
  const ownRoleId = firstRoleOf(principalId) ?? "00000000-0000-0000-0000-000000000000";
  setUp(principalId, f.principal.granted);
  for (const index of f.principal.assignees) assign(userIds[index], principalId, ownRoleId);

  for (const [index, { displayName, granted, ownRole, user }] of f.principal.agents.entries()) {
    const sponsors = { "sponsors@odata.bind": [link("users", userIds[index % 3])] };
    const { id } = w.admin("POST", AGENTS, { displayName, agentIdentityBlueprintId: blueprint.appId, ...sponsors });
    setUp(id, granted);
    if (ownRole) assign(id, principalId, ownRoleId);
    if (!user) continue;
    const { id: userId } = w.admin("POST", AGENT_USERS, {
      identityParentId: id,
      accountEnabled: true,
      displayName: user.displayName,
      jobTitle: user.jobTitle,
      userPrincipalName: `agent${index}@${tenant.domain}`,
      mailNickname: user.ownNickname ? "other" : `agent${index}`,
      usageLocation: user.licensed ? "GB" : undefined,
    });
    const path = `/v1.0/users/${userId}`;
    if (user.licensed) w.admin("POST", `${path}/assignLicense`, { addLicenses: [{ skuId }], removeLicenses: [] });
    if (user.managed) w.admin("PUT", `${path}/manager/$ref`, { "@odata.id": link("users", userIds[0]) });
    if (user.ownScope) w.consent(id, "Mail.Read", userId);
  }
  return blueprint;
}
