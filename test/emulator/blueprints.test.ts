import { createTenant, GRAPH_APP_ID } from "../../emulator";
import { BLUEPRINTS, caller, CAST, ids, link, onBeta, outcome, role, scope, setUp, SOME_GUID } from "./support";

describe("creating", () => {
  test("a blueprint gets Graph's defaults, and its creator as owner", async () => {
    const { tenant, call, minimal } = setUp();
    const { status, body } = await call("POST", BLUEPRINTS, minimal);
    expect(status).toBe(201);
    expect(body).toMatchObject({
      "@odata.type": "#microsoft.graph.agentIdentityBlueprint",
      createdByAppId: tenant.client.appId,
      signInAudience: "AzureADMyOrg",
      description: null,
      api: { requestedAccessTokenVersion: 2 },
    });
    expect(body.appId).not.toBe(body.id);
    expect(ids(await call("GET", `${BLUEPRINTS}/${body.id}/owners`))).toEqual([tenant.client.servicePrincipalId]);
  });

  test("it needs a name and a sponsor named by id", () => {
    const { tenant, minimal, sponsor } = setUp();
    const create = (changes: object) => outcome(tenant.graph("POST", BLUEPRINTS, { ...minimal, ...changes }));
    expect(create({ displayName: undefined })).toMatch(/^400.*displayName/);
    expect(create({ "sponsors@odata.bind": [] })).toMatch(/^400.*No sponsor specified/);
    expect(create({ "sponsors@odata.bind": [link("users", sponsor.userPrincipalName)] })).toMatch(/Invalid object id/);
    expect(create({ "sponsors@odata.bind": [link("groups", sponsor.id)] })).toMatch(/^404/);
    expect(tenant.graph("GET", BLUEPRINTS).body.value).toHaveLength(1);
  });

  test("the generic route makes an ordinary application unless OData-Version is sent", () => {
    const { tenant, minimal } = setUp();
    const body = { ...minimal, "@odata.type": "Microsoft.Graph.AgentIdentityBlueprint" };
    const plain = tenant.graph("POST", "/v1.0/applications", body).body;
    const typed = tenant.graph("POST", "/v1.0/applications", body, { "OData-Version": "4.0" }).body;
    expect(tenant.graph("GET", `${BLUEPRINTS}/${plain.id}`).status).toBe(404);
    expect(tenant.graph("GET", `${BLUEPRINTS}/${typed.id}`).status).toBe(200);
  });

  test("an upsert creates, then updates, and needs Prefer to create", () => {
    const { tenant, minimal } = setUp();
    const path = `/v1.0/applications(uniqueName='${encodeURIComponent("it''s a/b#")}')/${CAST}`;
    const prefer = { Prefer: "create-if-missing" };
    expect(tenant.graph("PATCH", path, minimal).status).toBe(404);
    expect(tenant.graph("PATCH", path, minimal, prefer).status).toBe(201);
    expect(tenant.graph("PATCH", path, { displayName: "Second" }, prefer).status).toBe(204);
    expect(tenant.graph("GET", path).body).toMatchObject({ uniqueName: "it's a/b#", displayName: "Second" });
    const again = tenant.graph("POST", BLUEPRINTS, { ...minimal, uniqueName: "it's a/b#" });
    expect(outcome(again)).toMatch(/^400.*same value for property uniqueName/);
  });

  test("a seed repeats ids but not secrets", () => {
    const [one, other] = [setUp({ seed: 7 }), setUp({ seed: 7 })];
    expect(one.blueprint.id).toBe(other.blueprint.id);
    expect(one.blueprint.id).not.toBe(setUp({ seed: 8 }).blueprint.id);
    expect(one.tenant.client.secret).not.toBe(other.tenant.client.secret);
  });

  test("a misspelt option is refused", () => {
    expect(() => createTenant({ unknowns: { idEqualsAppID: true } as object })).toThrow(/idEqualsAppID/);
    expect(() => createTenant({ faults: { throttle: 30 } })).toThrow(/faults.throttle/);
  });
});

describe("updating", () => {
  const blocked = {
    resourceAppId: GRAPH_APP_ID,
    resourceAccess: [{ id: "1bfefb4e-e0b5-418b-a88f-73c46d2cc8e9", type: "Role" }],
  };

  test.each<[object, RegExp]>([
    [{ displayName: "x".repeat(257) }, /displayName/],
    [{ description: "x".repeat(1025) }, /description/],
    [{ description: "" }, /description/],
    [{ tags: null }, /tags/],
    [{ tags: ["two words"] }, /tags/],
    [{ tags: ["a", "a"] }, /tags/],
    [{ signInAudience: "Everyone" }, /signInAudience/],
    [{ signInAudience: "PersonalMicrosoftAccount", api: { requestedAccessTokenVersion: 1 } }, /version 2/],
    [{ groupMembershipClaims: "SecurityGroup, Everyone" }, /groupMembershipClaims/],
    [{ id: SOME_GUID }, /read-only/],
    [{ appId: SOME_GUID }, /read-only/],
    [{ passwordCredentials: [] }, /read-only/],
    [{ uniqueName: "late" }, /immutable/],
    [{ isSingleInstance: true }, /isSingleInstance/],
    [{ spa: { redirectUris: [] } }, /incompatible with Agent Blueprints/],
    [{ web: { redirectUris: ["http://contoso.example"] } }, /web.redirectUris/],
    [
      {
        signInAudience: "AzureADandPersonalMicrosoftAccount",
        api: { requestedAccessTokenVersion: 2 },
        web: { redirectUris: ["https://*.contoso.example"] },
      },
      /web.redirectUris/,
    ],
    [{ appRoles: [role({ origin: "Application" })] }, /appRoles.origin/],
    [{ appRoles: [role({ value: "has space" })] }, /appRoles.value/],
    [{ appRoles: [role(), role({ value: "Other" })] }, /DuplicateValue/],
    [{ identifierUris: ["https://elsewhere.example/api"] }, /HostNameNotOnVerifiedDomain/],
    [{ identifierUris: [`api://${SOME_GUID}`] }, /identifierUris/],
    [{ identifierUris: ["api://name/"] }, /identifierUris/],
    [{ identifierUris: ["api://name"], api: { requestedAccessTokenVersion: 1 } }, /tenant verified domain/],
    [{ managerApplications: [SOME_GUID] }, /not a Microsoft first-party/],
    [{ requiredResourceAccess: [blocked] }, /cannot be granted to agent identities/],
    [{ tokenEncryptionKeyId: SOME_GUID }, /tokenEncryptionKeyId/],
  ])("refusal %# changes nothing", (body, reason) => {
    const { patch, read } = setUp();
    const before = read();
    const result = patch({ serviceManagementReference: "would be set", ...body });
    expect(result).toMatch(/^400/);
    expect(result).toMatch(reason);
    expect(read()).toEqual(before);
  });

  test("a PATCH may repeat the object's own id, which takes no further permission", async () => {
    const { tenant, blueprint, read } = setUp();
    const call = caller(tenant, tenant.issueToken({ scopes: ["AgentIdentityBlueprint.UpdateBranding.All"] }));
    const body = { id: blueprint.id.toUpperCase(), displayName: "New" };
    expect(outcome(await call("PATCH", `/v1.0/applications/${blueprint.id}`, body))).toBe("204");
    expect(read()).toMatchObject({ id: blueprint.id, displayName: "New" });
  });

  test("complex values merge, lists are replaced and read back reversed, null clears", () => {
    const { patch, read } = setUp({}, { description: "Old", tags: ["old"], web: { logoutUrl: "https://a.example" } });
    patch({ description: null, tags: ["a", "b"], web: { homePageUrl: "https://b.example" }, costCentre: 7 });
    expect(read()).toMatchObject({
      description: null,
      tags: ["b", "a"],
      web: { logoutUrl: "https://a.example", homePageUrl: "https://b.example" },
      costCentre: 7,
    });
  });

  test("an enabled role must be disabled before it goes or changes value", () => {
    const { patch } = setUp({}, { appRoles: [role()] });
    expect(patch({ appRoles: [] })).toMatch(/CannotDeleteOrUpdateEnabledEntitlement/);
    expect(patch({ appRoles: [role({ value: "Other" })] })).toMatch(/unless disabled first/);
    expect(patch({ appRoles: [role({ isEnabled: false })] })).toBe("204");
    expect(patch({ appRoles: [] })).toBe("204");
  });

  test("a scope must be stored before it is pre-authorized, under each version's own name", () => {
    const { tenant, path, patch } = setUp();
    const preAuthorizedApplications = [{ appId: GRAPH_APP_ID, delegatedPermissionIds: [SOME_GUID.toUpperCase()] }];
    expect(patch({ api: { oauth2PermissionScopes: [scope()], preAuthorizedApplications } })).toMatch(
      /AppPermissions sets/,
    );
    expect(patch({ api: { oauth2PermissionScopes: [scope()] } })).toBe("204");
    expect(tenant.graph("PATCH", onBeta(path), { api: { preAuthorizedApplications } }).status).toBe(400);
    expect(patch({ api: { preAuthorizedApplications } })).toBe("204");
    expect(tenant.graph("GET", onBeta(path)).body.api).toMatchObject({
      preAuthorizedApplications: [{ permissionIds: [SOME_GUID] }],
    });
  });

  test.each(["ApplicationGroup", "DirectoryRole", "SecurityGroup, DirectoryRole", "SecurityGroup,ApplicationGroup"])(
    "groupMembershipClaims stores %s",
    (groupMembershipClaims) => {
      const { patch, read } = setUp();
      patch({ groupMembershipClaims });
      expect(read().groupMembershipClaims).toBe(groupMembershipClaims);
    },
  );

  test("an identifier URI belongs to one blueprint", () => {
    const { tenant, minimal } = setUp({}, { identifierUris: ["api://support"] });
    const second = tenant.graph("POST", BLUEPRINTS, { ...minimal, identifierUris: ["api://support"] });
    expect(outcome(second)).toMatch(/same value for property identifierUris/);
  });
});

describe("a role and a scope", () => {
  const MUST_MATCH = /^400.*values must match for the 'oauth2Permissions' and 'appRoles' properties/;
  const twinRole = (changes: object = {}) =>
    role({ value: "access", displayName: "Access", description: "Access the agent", ...changes });
  const withScope = (changes: object = {}) => ({ api: { oauth2PermissionScopes: [scope(changes)] } });

  test("cannot share a value under two ids", () => {
    const { patch } = setUp({}, withScope());
    expect(patch({ appRoles: [twinRole({ id: GRAPH_APP_ID })] })).toMatch(/^400 DuplicateValue/);
  });

  test.each([{ value: "other" }, { displayName: "Other" }, { description: "Other" }, { isEnabled: false }])(
    "with one id cannot differ in %j",
    (difference) => expect(setUp({}, withScope()).patch({ appRoles: [twinRole(difference)] })).toMatch(MUST_MATCH),
  );

  test("with one id are disabled together, after which one can go", () => {
    const { patch } = setUp({}, { appRoles: [twinRole()], ...withScope() });
    const disabled = { isEnabled: false };
    expect(patch({ appRoles: [twinRole(disabled)] })).toMatch(MUST_MATCH);
    expect(patch(withScope(disabled))).toMatch(MUST_MATCH);
    expect(patch({ appRoles: [twinRole(disabled)], ...withScope(disabled) })).toBe("204");
    expect(patch({ appRoles: [], ...withScope() })).toBe("204");
  });
});

describe("reading", () => {
  test("every spelling of the route reaches the blueprint", () => {
    const { tenant, blueprint } = setUp();
    const { id, appId } = blueprint;
    for (const path of [
      `/v1.0/applications/${id.toUpperCase()}`,
      `/beta/Applications/${id}/graph.AgentIdentityBlueprint/`,
      `${BLUEPRINTS}/${id}`,
      `/v1.0/applications(appId='${appId}')/${CAST}`,
      `/v1.0/directoryObjects/${id}`,
    ]) {
      expect(tenant.graph("GET", path).body.id).toBe(id);
    }
    expect(outcome(tenant.graph("GET", `/v1.0/applications/${appId}`))).toMatch(/^404 Request_ResourceNotFound/);
    expect(outcome(tenant.graph("GET", `/v1.0/applications/${id}/nothing`))).toMatch(/^400.*segment 'nothing'/);
    expect(tenant.graph("PUT", `/v1.0/applications/${id}`).status).toBe(405);
  });

  test("$select gives what it names and nothing else", () => {
    const { read } = setUp({}, { managerApplications: [GRAPH_APP_ID] });
    expect(read()).not.toHaveProperty("managerApplications");
    expect(read("?$select=managerApplications").managerApplications).toEqual([GRAPH_APP_ID]);
    expect(read("?$select=managerApplications")).not.toHaveProperty("id");
  });

  test("$expand takes one relation", () => {
    const { read, sponsor } = setUp();
    expect(read("?$expand=sponsors($select=id)").sponsors).toEqual([
      { "@odata.type": "#microsoft.graph.user", id: sponsor.id },
    ]);
    expect(read("?$expand=sponsors,owners").error.message).toMatch(/Only one property/);
  });

  test.each<[string, number | RegExp]>([
    ["displayName eq 'O''NEIL & #1 100%'", 1],
    ["displayName eq 'other'", 0],
    ["startswith(displayName,'o''n') and tags/any(t:t eq 'team')", 1],
    ["displayName in ('x','y') or tags/any(t:t eq 'none')", 0],
    ["displayName eq 'O'Neil'", /Invalid filter clause/],
    ["description eq 'x'", /Request_UnsupportedQuery/],
    ["displayName ne 'x'", /ConsistencyLevel/],
  ])("$filter=%s", (filter, expected) => {
    const { tenant } = setUp({}, { displayName: "O'Neil & #1 100%", tags: ["team"] });
    const answer = tenant.graph("GET", `${BLUEPRINTS}?$filter=${encodeURIComponent(filter)}`);
    if (typeof expected === "number") expect(answer.body.value).toHaveLength(expected);
    else expect(outcome(answer)).toMatch(expected);
  });

  test("a page holds at most 100 blueprints, and a delete between pages skips none", () => {
    const { tenant, minimal, path } = setUp();
    for (let count = 1; count < 105; count++) tenant.graph("POST", BLUEPRINTS, minimal);
    const first = tenant.graph("GET", `${BLUEPRINTS}?$top=999`).body;
    tenant.graph("DELETE", path);
    const second = tenant.graph("GET", String(first["@odata.nextLink"])).body;
    expect(first.value).toHaveLength(100);
    expect(second.value).toHaveLength(5);
    expect(second["@odata.nextLink"]).toBeUndefined();
  });

  test("short and empty pages still add up to the list", async () => {
    const { tenant, call, minimal } = setUp({ pageSize: 2, emptyPages: true });
    for (let count = 1; count < 3; count++) tenant.graph("POST", BLUEPRINTS, minimal);
    const pageSizes: number[] = [];
    for (let next: unknown = `${BLUEPRINTS}?$select=id`; typeof next === "string";) {
      const { body } = await call("GET", next);
      pageSizes.push(body.value.length);
      next = body["@odata.nextLink"];
    }
    expect(pageSizes).toEqual([0, 2, 0, 1]);
  });

  test("a guest is found by an encoded principal name", () => {
    const tenant = createTenant();
    const guest = tenant.addUser({ userPrincipalName: `o'neil_x.example#EXT#@${tenant.domain}` });
    const encoded = encodeURIComponent(guest.userPrincipalName);
    expect(tenant.graph("GET", `/v1.0/users/${encoded}`).body.id).toBe(guest.id);
    expect(tenant.graph("GET", `/v1.0/users('${encoded.replace("'", "''")}')`).body.id).toBe(guest.id);
    expect(tenant.graph("GET", `/v1.0/users/${guest.userPrincipalName}`).status).toBe(404);
  });
});
