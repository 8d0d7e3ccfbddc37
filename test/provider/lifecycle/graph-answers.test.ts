/** Graph's rules, its error answers and its permissions. */
import { type Answer, ANSWERS, recognise } from "../../../provider/graph/answers";
import { useVirtualClock } from "../../support/clock";
import { type Declaration, secret } from "../../support/program";
import {
  agent,
  AGENT_USERS,
  AGENTS,
  agentUser,
  BLUEPRINTS,
  child,
  federated,
  grant,
  key,
  NOBODY,
  password,
  role,
  scope,
  type World,
  world,
  writes,
} from "../../support/world";

useVirtualClock();

const family = (w: World) => ({ bp: w.blueprint(), principal: child("BlueprintPrincipal"), agent: agent(w) });

describe("a role and a scope with one value", () => {
  const both = { appRoles: [role("Tasks.Write")], api: { oauth2PermissionScopes: [scope("Tasks.Write")] } };
  const live = (w: World) => ({
    roles: w.live().appRoles,
    scopes: (w.live().api as typeof both.api).oauth2PermissionScopes,
  });
  const enabled = [{ value: "Tasks.Write", isEnabled: true }];

  test.each([
    { kept: { api: both.api }, expected: { roles: [], scopes: enabled } },
    { kept: { appRoles: both.appRoles }, expected: { roles: enabled, scopes: [] } },
  ])("can lose one half and get it back: $expected", async ({ kept, expected }) => {
    const w = world({ lagMs: 5000 });
    await w.stack.up({ bp: w.blueprint(both) });
    await w.stack.up({ bp: w.blueprint(kept) });
    expect(live(w)).toMatchObject(expected);
    await w.stack.up({ bp: w.blueprint(both) });
    expect(live(w)).toMatchObject({ roles: enabled, scopes: enabled });
  });

  test("share the id that one of them has", async () => {
    const w = world();
    await w.stack.up({ bp: w.blueprint({ ...both, appRoles: [role("Tasks.Write", { id: NOBODY })] }) });
    expect(live(w)).toMatchObject({ roles: [{ id: NOBODY }], scopes: [{ id: NOBODY }] });
  });

  test("fail the preview unless they are alike", async () => {
    const w = world();
    const bp = w.blueprint({ ...both, appRoles: [role("Tasks.Write", { description: "Other" })] });
    expect((await w.stack.tryPreview({ bp })).error).toContain("Give them the same description");
  });
});

test("`groupMembershipClaims` takes every kind that Graph stores, and compares as a set", async () => {
  const w = world();
  const program = (groupMembershipClaims: string) => ({ bp: w.blueprint({ groupMembershipClaims }) });
  await w.stack.up(program("ApplicationGroup"));
  await w.stack.up(program("SecurityGroup, DirectoryRole"));
  expect(w.live().groupMembershipClaims).toBe("SecurityGroup, DirectoryRole");
  expect((await w.stack.preview(program("directoryrole,SecurityGroup"))).steps).toEqual({});
  expect((await w.stack.tryPreview(program("SecurityGroup, Teams"))).error).toContain("must be one of");
});

test.each<[string, (w: World) => object]>([
  [
    'has "{appId}", which is stored exactly as written',
    (w) => ({ bp: w.blueprint({ appRoles: [role("{appId}.Read")] }) }),
  ],
  ['has "${env}"', (w) => ({ bp: w.blueprint({ web: { redirectUris: ["https://a.example/${env}"] } }) })],
  ["has text that looks like a placeholder", (w) => ({ bp: w.blueprint({ description: secret("{{classified}}") }) })],
  ['a "*" in its `value`', (w) => ({ bp: w.blueprint({ appRoles: [role("Tasks.*")] }) })],
  ["is no wildcard. For a pattern", (w) => ({ bp: w.blueprint(), it: federated({ subject: "repo:contoso/*" }) })],
  ["`replaceOnChanges` has no effect", (w) => ({ bp: w.blueprint({}, { replaceOnChanges: ["description"] }) })],
])("a preview warns: %s", async (text, program) => {
  const w = world();
  const { output } = await w.stack.preview(program(w) as never);
  expect(output).toMatch(/^warning: /);
  expect(output).toContain(text);
});

test.each(["🔑", "👩‍💻", "e\u0301"])("a key's name is cut before a %s that crosses character 90", async (character) => {
  const w = world();
  const program = { bp: w.blueprint(), key: key(0, { displayName: `${"n".repeat(89)}${character} and more` }) };
  await w.stack.up(program);
  expect(w.live().keyCredentials).toMatchObject([{ displayName: "n".repeat(89) }]);
  expect((await w.stack.preview(program, { refresh: true })).steps).toEqual({});
});

test("Graph's message is cut between whole characters", async () => {
  const w = world();
  const fault = { status: 400, code: "Refused", message: `${"n".repeat(599)}🔑 and more` };
  w.failNext({ method: "POST", path: /Blueprint$/, fault });
  expect((await w.stack.tryUp({ bp: w.blueprint() })).error).toMatch(/n{599}\. /);
});

test("half a character in the tenant does not fail a refresh", async () => {
  const w = world();
  await w.stack.up({ bp: w.blueprint() });
  w.admin("PATCH", w.path(), { description: "cut \ud83d" });
  await w.stack.refresh();
  expect(w.stack.out("bp").description).toBe("cut \ufffd");
});

test.each([
  { version: "beta", dates: ["expiryTime", "startTime"] },
  { version: "v1.0", dates: [] },
])("a delegated grant on $version is sent with $dates", async ({ version, dates }) => {
  const w = world();
  w.stack.env.AGENTID_API_VERSION = version;
  const report = await w.stack.up({ ...family(w), it: grant({ scopes: ["User.Read"] }) });
  const { body } = writes(report).find(({ path }) => path.endsWith("/oauth2PermissionGrants"));
  expect(
    Object.keys(body)
      .filter((name) => name.endsWith("Time"))
      .sort(),
  ).toEqual(dates);
});

test("an agent user's update names its type", async () => {
  const w = world({ unknowns: { agentUserPatchNeedsType: true } });
  await w.stack.up({ ...family(w), it: agentUser() });
  const [{ body }] = writes(await w.stack.up({ ...family(w), it: agentUser({ displayName: "New" }) }));
  expect(body).toEqual({ "@odata.type": "#microsoft.graph.agentUser", displayName: "New" });
});

describe("an answer that is not an absence", () => {
  const fault = {
    status: 404,
    code: "Directory_ObjectNotFound",
    message: "Unable to read the company information from the directory.",
  };

  test("does not leave a removed password working", async () => {
    const w = world();
    await w.stack.up({ bp: w.blueprint(), pw: password() });
    const { secretText } = w.stack.out("pw");
    w.failNext({ path: /removePassword/, fault });
    await w.stack.up({ bp: w.blueprint() });
    expect(w.signsIn(secretText)).toBe(false);
  });

  test("does not make a blueprint look deleted", async () => {
    const w = world();
    await w.stack.up({ bp: w.blueprint() });
    w.failNext({ method: "GET", times: 12, fault });
    expect((await w.stack.preview({ bp: w.blueprint() })).steps).toEqual({});
  });

  test("is an error if nobody knows what it means", async () => {
    const w = world();
    await w.stack.up({ bp: w.blueprint(), pw: password() });
    w.failNext({ path: /removePassword/, fault: { ...fault, code: "Gateway_RouteNotFound", message: "No route." } });
    expect((await w.stack.tryUp({ bp: w.blueprint() })).error).toContain("Gateway_RouteNotFound");
  });
});

test.each([
  {
    what: "an agent user for a new agent",
    program: (w: World) => ({ ...family(w), it: agentUser() }),
    request: /^POST .*agentUser$/,
    statuses: [400, 201],
    read: (w: World) => w.ids(AGENT_USERS),
    expected: (w: World) => [w.stack.out("it").id],
  },
  {
    what: "a write to a new blueprint for personal accounts",
    program: (w: World) => ({ bp: w.blueprint({ signInAudience: "PersonalMicrosoftAccount" }), pw: password() }),
    request: /^POST .*\/addPassword$/,
    statuses: [409, 200],
    read: (w: World) => w.keyIds("passwordCredentials"),
    expected: (w: World) => [w.stack.out("pw").keyId],
  },
  {
    what: "an update of a new blueprint for personal accounts",
    program: (w: World) => ({
      bp: w.blueprint({ signInAudience: "PersonalMicrosoftAccount", identifierUris: ["api://{appId}"] }),
    }),
    request: /^PATCH .*agentIdentityBlueprint$/,
    statuses: [409, 204],
    read: (w: World) => w.live().identifierUris,
    expected: (w: World) => [`api://${w.stack.out("bp").appId}`],
  },
])("$what is retried while Graph is behind", async ({ program, request, statuses, read, expected }) => {
  const w = world({ lagMs: 15_000, flap: false });
  const attempts = writes(await w.stack.up(program(w))).filter(({ method, path }) => request.test(`${method} ${path}`));
  expect([...new Set(attempts.map(({ status }) => status))]).toEqual(statuses);
  expect(read(w)).toEqual(expected(w));
});

test("a third password for personal accounts is explained", async () => {
  const w = world();
  const bp = w.blueprint({ signInAudience: "AzureADandPersonalMicrosoftAccount" });
  const { error } = await w.stack.tryUp({ bp, a: password(), b: password(), c: password() });
  expect(error).toMatch(/`signInAudience`.*sets this limit.*needs a free place/);
});

test("a sign-in that continuous access evaluation withdraws is to be repeated", async () => {
  const w = world();
  const message =
    "Continuous access evaluation resulted in challenge with result: InteractionRequired and code: TokenCreatedWithOutdatedPolicies";
  w.failNext({ times: 99, fault: { status: 401, code: "InvalidAuthenticationToken", message } });
  const { error } = await w.stack.tryUp({ bp: w.blueprint() });
  expect(error).toContain("Sign in again");
  expect(error).not.toContain("partner id");
});

test("an answer's advice is given only for the calls that it fits", () => {
  const text = "InteractionRequired: The user must use multifactor authentication.";
  expect(recognise("POST /applications/1/setVerifiedPublisher", 400, text)).toBe("publisherRefused");
  expect(recognise("POST /applications/1/addPassword", 400, text)).toBeUndefined();
  expect(Object.values(ANSWERS).filter(({ source }: Answer) => !source)).toEqual([]);
});

describe("permissions", () => {
  const as = (w: World, ...permissions: string[]) => void (w.stack.env = w.tenant.addClient({ permissions }).env);

  test("an agent is still created by a client that may not list agents, after a warning", async () => {
    const w = world();
    const { agent: it, ...base } = family(w);
    await w.stack.up(base);
    as(w, "Application.Read.All", "AgentIdentity.Create.All");
    expect((await w.stack.up({ ...base, it })).output).toContain("the application permission AgentIdentity.Read.All");
    expect(w.ids(AGENTS)).toEqual([w.stack.out("it").id]);
  });

  test.each(["Application.Read.All", "AgentIdentity.ReadWrite.All"])(
    "a reader with %s sees an agent's swapped sponsor",
    async (permission) => {
      const w = world();
      await w.stack.up(family(w));
      const sponsors = `/v1.0/servicePrincipals/${w.stack.out("agent").id}/microsoft.graph.agentIdentity/sponsors`;
      w.admin("POST", `${sponsors}/$ref`, {
        "@odata.id": `https://graph.microsoft.com/v1.0/users/${w.tenant.addUser().id}`,
      });
      w.admin("DELETE", `${sponsors}/${w.sponsor.id}/$ref`);
      as(w, permission, "AgentIdentityBlueprint.Read.All", "AgentIdentityBlueprintPrincipal.Read.All");
      expect((await w.stack.preview(family(w))).steps).toEqual({ agent: "update" });
    },
  );

  test.each([
    { held: [], named: "AgentIdentityBlueprint.DeleteRestore.All or AgentIdentityBlueprint.AddRemoveCreds.All," },
    { held: ["AgentIdentityBlueprint.AddRemoveCreds.All"], named: "AgentIdentityBlueprint.DeleteRestore.All," },
  ])("removing a federated credential with $held asks for $named", async ({ held, named }) => {
    const w = world();
    await w.stack.up({ bp: w.blueprint(), it: federated() });
    as(w, "Application.Read.All", ...held);
    expect((await w.stack.tryUp({ bp: w.blueprint() })).error).toContain(`the application permission ${named}`);
  });

  test("AgentIdentityBlueprint.ReadWrite.All alone removes a federated credential", async () => {
    const w = world();
    await w.stack.up({ bp: w.blueprint(), it: federated() });
    as(w, "AgentIdentityBlueprint.ReadWrite.All");
    await w.stack.up({ bp: w.blueprint() });
    expect(w.ids(w.path("/federatedIdentityCredentials"))).toEqual([]);
  });

  test.each<[string, (w: World) => Declaration]>([
    ["a blueprint", (w) => w.blueprint({ displayName: "Other" })],
    ["a password", () => password()],
    ["a key", () => key()],
    ["a federated credential", () => federated()],
    ["an owner", (w) => child("BlueprintOwner", { ownerId: w.sponsor.id })],
    ["an agent", (w) => agent(w, { displayName: "Other" })],
    ["an agent user", () => agentUser()],
  ])("a 403 for %s beside Directory.ReadWrite.All names that, and asks for nothing", async (_, declaration) => {
    const w = world({ unknowns: { directoryWriteHidesAgentPermissions: true } });
    await w.stack.up(family(w));
    const kinds = ["AgentIdentityBlueprint", "AgentIdentityBlueprintPrincipal", "AgentIdentity", "AgentIdUser"];
    as(w, ...[...kinds, "Directory"].map((kind) => `${kind}.ReadWrite.All`));
    const { error } = await w.stack.tryUp({ ...family(w), it: declaration(w) });
    expect(error).toContain("also has Directory.ReadWrite.All: take that one away");
    expect(error).not.toContain("This needs");
  });

  test.each([
    [false, "The token has the permission that should allow this"],
    [true, "cannot be read. Check that it has AgentIdentityBlueprint.Create"],
  ])("a 403 does not ask for a permission that the client has (opaque token: %s)", async (opaqueTokens, advice) => {
    const w = world({ unknowns: { opaqueTokens } });
    const fault = { status: 403, code: "Authorization_RequestDenied", message: "Insufficient privileges." };
    w.failNext({ method: "POST", path: /Blueprint$/, times: Infinity, fault });
    const { error } = await w.stack.tryUp({ bp: w.blueprint() });
    expect(error).toContain(advice);
    expect(error).not.toContain("This needs");
  });
});

describe("signing in", () => {
  test("with a token that cannot be read, a lost answer still gives one blueprint and one principal", async () => {
    const w = world({ lagMs: 3000, unknowns: { opaqueTokens: true } });
    for (const path of [/Blueprint$/, /BlueprintPrincipal$/]) w.failNext({ method: "POST", path, fault: "dropAfter" });
    await w.stack.up({ bp: w.blueprint(), principal: child("BlueprintPrincipal") });
    expect(w.ids(BLUEPRINTS)).toEqual([w.stack.out("bp").id]);
    expect(w.everything()).toHaveLength(2);
  });

  test("to another tenant than azuread's gets one warning in a run", async () => {
    const w = world();
    w.stack.config = { "azuread:tenantId": NOBODY };
    const { output } = await w.stack.preview(family(w));
    expect(output.split("\n")).toEqual([
      expect.stringMatching(`^warning: .*azuread:tenantId.* names tenant ${NOBODY}`),
    ]);
  });
});
