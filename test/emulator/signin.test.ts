import { createHash, X509Certificate } from "node:crypto";
import { createCertificate, createTenant, GRAPH_APP_ID } from "../../emulator";
import {
  AGENTS,
  BLUEPRINTS,
  caller,
  claimsOf,
  federated,
  inheritable,
  onBeta,
  outcome,
  PRINCIPALS,
  publicKey,
  setUp,
  setUpFamily,
  signToken,
} from "./support";

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const [pair, stranger] = [createCertificate(), createCertificate()];

describe("a blueprint's credentials", () => {
  test("a password works from its start to its end", () => {
    const { tenant, blueprint, post } = setUp();
    const at = (seconds: number) => new Date(Date.now() + seconds * 1000).toISOString();
    const { secretText } = post("addPassword", {
      passwordCredential: { startDateTime: at(10), endDateTime: at(20) },
    }).body;
    const signIn = (clientSecret = secretText) => tenant.signIn({ clientId: blueprint.appId, clientSecret });
    expect(signIn).toThrow(/AADSTS7000215/);
    jest.advanceTimersByTime(10_000);
    expect(signIn()).toMatchObject({ tid: tenant.tenantId, appid: blueprint.appId, idtyp: "app" });
    expect(() => signIn("guess")).toThrow(/AADSTS7000215/);
    jest.advanceTimersByTime(10_000);
    expect(signIn).toThrow(/AADSTS7000222/);
  });

  test("a certificate works under either thumbprint and padding, with its own key only", () => {
    const { tenant, blueprint } = setUp({}, { keyCredentials: [publicKey(pair)] });
    const { appId } = blueprint;
    const claims = { iss: appId, sub: appId, aud: `https://localhost/${tenant.tenantId}/oauth2/v2.0/token` };
    const signIn = (clientAssertion: string) => tenant.signIn({ clientId: appId, clientAssertion }).appid;
    const sha256 = createHash("sha256").update(new X509Certificate(pair.certificate).raw).digest("base64url");
    expect(signIn(signToken(pair, claims))).toBe(appId);
    expect(signIn(signToken(pair, claims, { alg: "PS256", x5t: undefined, "x5t#S256": sha256 }))).toBe(appId);
    expect(() => signIn(signToken(stranger, claims))).toThrow(/not registered/);
    expect(() => signIn(signToken({ ...pair, privateKey: stranger.privateKey }, claims))).toThrow(/does not match/);
    expect(() => signIn(signToken(pair, { ...claims, aud: "https://localhost" }))).toThrow(/AADSTS700023/);
  });

  test("a federated token must match in issuer, subject and audience, and be signed and current", () => {
    const { tenant, blueprint, path, post } = setUp();
    const claimsMatchingExpression = { value: "claims['sub'] matches 'pr.*'", languageVersion: 1 };
    post("federatedIdentityCredentials", federated("main"));
    tenant.graph(
      "POST",
      `${onBeta(path)}/federatedIdentityCredentials`,
      federated("pulls", { subject: null, claimsMatchingExpression }),
    );
    const issuer = "https://issuer.example";
    const token = (changes: object) => tenant.issueFederatedToken({ issuer, subject: "main", ...changes });
    const signIn = (clientAssertion: string) => () => tenant.signIn({ clientId: blueprint.appId, clientAssertion });
    expect(signIn(token({}))().appid).toBe(blueprint.appId);
    expect(signIn(token({ subject: "pr.12" }))().appid).toBe(blueprint.appId);
    expect(signIn(token({ subject: "prx12" }))).toThrow(/AADSTS700213/);
    expect(signIn(token({ issuer: "https://other.example" }))).toThrow(/AADSTS700211/);
    expect(signIn(token({ audience: "other" }))).toThrow(/AADSTS700212/);
    expect(signIn(token({ lifetimeMs: -1000 }))).toThrow(/AADSTS700024/);
    expect(signIn(signToken(stranger, { iss: issuer, sub: "main", aud: "api://AzureADTokenExchange" }))).toThrow(
      /AADSTS700027/,
    );
  });
});

describe("the agent exchange", () => {
  function setUpApi() {
    const family = setUpFamily();
    const api = family.tenant.addServicePrincipal({ roles: ["Own", "Shared"], scopes: ["read", "write"] });
    const signIn = (more = {}) =>
      family.tenant.signIn({ ...family.credentials, agentId: family.agent.id, resource: api.appId, ...more });
    return { ...family, api, signIn };
  }

  test("the token has the agent's roles, and its principal's while they are inheritable", () => {
    const { tenant, api, agent, principal, post, signIn } = setUpApi();
    const { appRoles } = tenant.graph<{ appRoles: { id: string }[] }>("GET", `/v1.0/servicePrincipals/${api.id}`).body;
    [agent, principal].forEach(({ id }, index) => {
      const assignment = { principalId: id, resourceId: api.id, appRoleId: appRoles[index]?.id };
      tenant.graph("POST", `/v1.0/servicePrincipals/${id}/appRoleAssignments`, assignment);
    });
    post("inheritablePermissions", inheritable(GRAPH_APP_ID));
    expect(signIn()).toMatchObject({ appid: agent.id, roles: ["Own"] });
    post("inheritablePermissions", inheritable(api.appId));
    expect(signIn().roles).toEqual(["Own", "Shared"]);
  });

  test("an agent user's token has the listed scopes only", () => {
    const { tenant, api, principal, user, post, signIn } = setUpApi();
    const grant = { clientId: principal.id, resourceId: api.id, consentType: "AllPrincipals", scope: "read write" };
    tenant.graph("POST", "/v1.0/oauth2PermissionGrants", grant);
    const inheritableScopes = { "@odata.type": "microsoft.graph.enumeratedScopes", scopes: ["read"] };
    post("inheritablePermissions", { resourceAppId: api.appId, inheritableScopes });
    expect(signIn({ agentUser: user.userPrincipalName })).toMatchObject({ oid: user.id, idtyp: "user", scp: "read" });
  });

  function setUpRequests() {
    const family = setUpApi();
    const { tenant, api, agent, credentials } = family;
    tenant.graph("POST", "/v1.0/oauth2PermissionGrants", {
      clientId: agent.id,
      resourceId: api.id,
      consentType: "AllPrincipals",
      scope: "read",
    });
    const request = async (fields: object) => {
      const exchange = { grant_type: "client_credentials", scope: "api://azureadtokenexchange/.default" };
      const { body } = await tenant.handle({
        method: "POST",
        url: `https://localhost/${tenant.tenantId}/oauth2/v2.0/token`,
        headers: { "content-type": "application/x-www-form-urlencoded" },
        body: new URLSearchParams({ ...exchange, ...fields }).toString(),
      });
      return JSON.parse(body);
    };
    const asAgent = async (fields: object) => {
      const blueprint = { client_id: credentials.clientId, client_secret: credentials.clientSecret };
      const { access_token } = await request({ ...blueprint, fmi_path: agent.id });
      const client_assertion_type = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
      return request({ client_id: agent.id, client_assertion: access_token, client_assertion_type, ...fields });
    };
    return { ...family, asAgent };
  }

  test("a user's token needs consent for each named scope, and the agent's own user while that is enabled", async () => {
    const { tenant, api, user, asAgent } = setUpRequests();
    const user_federated_identity_credential = (await asAgent({})).access_token;
    const scope = `${api.appId}/read offline_access`;
    const asUser = (more = {}) =>
      asAgent({ grant_type: "user_fic", user_federated_identity_credential, user_id: user.id, scope, ...more });
    const { access_token, refresh_token } = await asUser();
    expect(claimsOf(access_token)).toMatchObject({ oid: user.id, scp: "read" });
    expect((await asUser({ scope: `${api.appId}/write` })).error_codes).toEqual([65001]);
    expect((await asUser({ scope: `${scope} User.Read` })).error_codes).toEqual([28000]);
    expect((await asUser({ scope: `${scope} ${api.appId}/.default` })).error_codes).toEqual([70011]);
    expect((await asUser({ user_id: tenant.addUser().id })).error_codes).toEqual([50034]);
    expect((await asAgent({ scope })).error_codes).toEqual([1002012]);

    const renew = (token: string) => asAgent({ grant_type: "refresh_token", refresh_token: token, scope });
    expect((await renew(access_token)).error_codes).toEqual([70000]);
    tenant.graph("PATCH", `/v1.0/users/${user.id}`, { accountEnabled: false });
    expect((await renew(refresh_token)).error_codes).toEqual([50057]);
  });

  test("it acts on behalf of a person only with that person's token for its blueprint", async () => {
    const { tenant, api, credentials, asAgent } = setUpRequests();
    const grant = { grant_type: "urn:ietf:params:oauth:grant-type:jwt-bearer", requested_token_use: "on_behalf_of" };
    const onBehalf = (options: object) =>
      asAgent({ ...grant, scope: `${api.appId}/.default`, assertion: tenant.issueToken(options) });
    const [userId, resource] = [tenant.addUser().id, `api://${credentials.clientId}`];
    expect(claimsOf((await onBehalf({ userId, resource })).access_token)).toMatchObject({ oid: userId, scp: "read" });
    expect((await onBehalf({ userId })).error_codes).toEqual([500131]);
    expect((await onBehalf({ resource })).error_codes).toEqual([50013]);
  });

  test.each(["principal", "agent"] as const)("a disabled %s stops it", (which) => {
    const family = setUpApi();
    family.tenant.graph("PATCH", `/v1.0/servicePrincipals/${family[which].id}`, { accountEnabled: false });
    expect(() => family.signIn()).toThrow(/AADSTS7000112/);
  });

  test("a blueprint cannot speak for another's agent, nor for itself beyond Graph", () => {
    const { tenant, minimal, signIn } = setUpApi();
    const other = tenant.graph("POST", BLUEPRINTS, { ...minimal, passwordCredentials: [{}] }).body;
    const clientSecret = other.passwordCredentials[0]?.secretText;
    expect(() => signIn({ clientId: other.appId, clientSecret })).toThrow(/AADSTS700213/);
    expect(() => signIn({ agentId: undefined })).toThrow(/AADSTS82001/);
  });
});

test("a client's token lists its permissions in roles", () => {
  const tenant = createTenant();
  const permissions = ["AgentIdentity.Read.All", "Directory.ReadWrite.All"];
  const client = tenant.addClient({ permissions });
  expect(claimsOf(tenant.issueToken(client)).roles).toEqual(permissions);
  expect(tenant.signIn({ clientId: client.appId, clientSecret: client.secret }).roles).toEqual(permissions);
});

describe("Graph checks the token", () => {
  test("for its signature, tenant and lifetime", async () => {
    const tenant = createTenant({ tokenLifetimeMs: 60_000 });
    const token = tenant.issueToken({ scopes: ["Application.Read.All"] });
    const list = async (bearer: string) => outcome(await caller(tenant, bearer)("GET", BLUEPRINTS));
    const resigned = token.replace(/[^.]+$/, tenant.issueToken().split(".")[2] ?? "");
    expect(await list(token)).toBe("200");
    for (const bad of ["", resigned, createTenant().issueToken()]) expect(await list(bad)).toMatch(/^401 InvalidAuth/);
    jest.advanceTimersByTime(61_000);
    expect(await list(token)).toMatch(/^401.*expired/);
  });

  test.each<[string, string, string, object | undefined]>([
    ["AgentIdentityBlueprint.Read.All", "GET", "", undefined],
    ["Application.Read.All", "GET", "/sponsors", undefined],
    ["AgentIdentityBlueprint.UpdateBranding.All", "PATCH", "", { displayName: "New" }],
    ["AgentIdentityBlueprint.UpdateAuthProperties.All", "PATCH", "", { identifierUris: [] }],
    ["AgentIdentityBlueprint.AddRemoveCreds.All", "POST", "/addPassword", {}],
    ["AgentIdentityBlueprint.ReadWrite.All", "PATCH", "", { displayName: "New", keyCredentials: [] }],
    ["AgentIdentityBlueprint.DeleteRestore.All", "DELETE", "", undefined],
  ])("for %s on %s %s", async (permission, method, suffix, body) => {
    const { tenant, path } = setUp();
    const narrow = [
      "Create",
      "UpdateBranding.All",
      "UpdateAuthProperties.All",
      "AddRemoveCreds.All",
      "DeleteRestore.All",
    ];
    const others = narrow.map((name) => `AgentIdentityBlueprint.${name}`).filter((name) => name !== permission);
    const attempt = (permissions: string[]) =>
      caller(tenant, tenant.issueToken(tenant.addClient({ permissions })))(method, path + suffix, body);
    expect(outcome(await attempt(others))).toMatch(/^403 Authorization_RequestDenied/);
    expect((await attempt([permission])).status).toBeLessThan(300);
  });

  test("a member that the caller may not read has only its id and type", async () => {
    const { tenant, path, sponsor } = setUp();
    const { body } = await caller(tenant, tenant.issueToken({ scopes: ["Application.Read.All"] }))(
      "GET",
      `${path}/sponsors`,
    );
    expect(body.value).toMatchObject([
      { id: sponsor.id, "@odata.type": "#microsoft.graph.user", userPrincipalName: null },
    ]);
  });

  test("an annotation on the cast route asks for the generic permission", async () => {
    const { tenant, minimal } = setUp();
    const call = caller(tenant, tenant.issueToken({ scopes: ["AgentIdentityBlueprint.Create"] }));
    const annotated = { ...minimal, "@odata.type": "#microsoft.graph.agentIdentityBlueprint" };
    expect((await call("POST", BLUEPRINTS, annotated)).status).toBe(403);
    expect((await call("POST", BLUEPRINTS, minimal)).status).toBe(201);
  });

  test("a blueprint may create its own agents, and read nothing", async () => {
    const { tenant, blueprint, agentBody } = setUpFamily();
    const call = caller(tenant, tenant.issueToken({ appId: blueprint.appId }));
    expect((await call("POST", AGENTS, agentBody)).status).toBe(201);
    expect((await call("GET", PRINCIPALS)).status).toBe(403);
  });
});
