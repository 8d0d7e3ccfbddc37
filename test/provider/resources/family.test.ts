import { useVirtualClock } from "../../support/clock";
import { ref } from "../../support/program";
import { withAgent } from "../../support/sample-programs";
import {
  agent,
  AGENTS,
  agentUser,
  child,
  grant,
  GRAPH,
  password,
  type World,
  world,
  writes,
} from "../../support/world";

useVirtualClock();

const family = (w: World, shared: object = {}) => ({
  bp: w.blueprint(shared),
  pw: password(),
  principal: child("BlueprintPrincipal", shared),
  inherit: child("BlueprintInheritablePermission", { resourceAppId: GRAPH, roles: "all" }),
  grant: grant({ roles: ["User.Read.All"] }),
  agent: agent(w, shared),
  user: agentUser(shared),
});
const agentRoles = (w: World) =>
  w.tenant.signIn({
    clientId: w.stack.out("bp").appId,
    clientSecret: w.stack.out("pw").secretText,
    agentId: w.stack.out("agent").appId,
  }).roles;
const ids = (w: World) => ["bp", "principal", "agent", "user"].map((name) => w.stack.out(name).id);

describe.each(["none", "identities", "identitiesAndUsers"] as const)(
  "when a delete cascades to %s",
  (cascadeOnDelete) => {
    test("a destroy removes the user, the agent, the principal and the blueprint, in that order", async () => {
      const w = world({ unknowns: { cascadeOnDelete } });
      await w.stack.up(family(w));
      const expected = ids(w).reverse();
      const report = await w.stack.destroy();
      const deleted = writes(report).flatMap(
        ({ path }) => /^\/v1\.0\/\w+\/([0-9a-f-]{36})(\/microsoft\.graph\.\w+)?$/.exec(path)?.[1] ?? [],
      );
      expect(deleted).toEqual(expected);
      expect(report.output).toBe("");
    });

    test.each([true, false])("one up restores the whole family with its ids (refresh: %s)", async (refresh) => {
      const w = world({ lagMs: 15_000, unknowns: { cascadeOnDelete } });
      const program = family(w, { restoreIfDeleted: true });
      await w.stack.up(program);
      const before = ids(w);
      w.admin("DELETE", w.path());
      expect(new Set(Object.values((await w.stack.preview(program)).steps))).toEqual(new Set(["update"]));
      await w.stack.up(program, { refresh });
      expect(ids(w)).toEqual(before);
      expect(w.everything().sort()).toEqual([...before].sort());
      expect(agentRoles(w)).toEqual(["User.Read.All"]);
    });

    test("a deleted blueprint is replaced with its whole family, as the preview says", async () => {
      const w = world({ unknowns: { cascadeOnDelete } });
      await w.stack.up(family(w));
      w.admin("DELETE", w.path());
      const { steps } = await w.stack.preview(family(w));
      expect((await w.stack.up(family(w))).steps).toEqual(steps);
      expect(agentRoles(w)).toEqual(["User.Read.All"]);
      expect(w.everything().sort()).toEqual(ids(w).sort());
    });
  },
);

test("a new principal of the same blueprint does not replace its agents", async () => {
  const w = world();
  await w.stack.up(family(w));
  const { id } = w.stack.out("agent");
  w.admin("DELETE", `/v1.0/servicePrincipals/${w.stack.out("principal").id}`);
  expect((await w.stack.preview(family(w))).steps).toEqual({ principal: "replace", grant: "replace", agent: "update" });
  await w.stack.up(family(w));
  expect(w.ids(AGENTS)).toEqual([id]);
  expect(agentRoles(w)).toEqual(["User.Read.All"]);
});

test("deleting a principal or a blueprint names the agents from elsewhere", async () => {
  const w = world();
  await w.stack.up(family(w));
  const sponsors = [`https://graph.microsoft.com/v1.0/users/${w.sponsor.id}`];
  const { id } = w.admin("POST", AGENTS, {
    displayName: "Theirs",
    agentIdentityBlueprintId: w.stack.out("bp").appId,
    "sponsors@odata.bind": sponsors,
  });
  const warning = `these agent identities stop working with it, and Graph may delete them: "Theirs" (${id})`;
  expect((await w.stack.destroy()).output.split("\n")).toEqual([
    `warning: BlueprintPrincipal "principal": ${warning}`,
    `warning: AgentIdentityBlueprint "bp": ${warning}`,
  ]);
});

test.each([0, 15_000])("inherited tags are no drift, and a planted one is (lag %i)", async (lagMs) => {
  const w = world({ lagMs });
  const program = (tags: string[]) => ({
    bp: w.blueprint({ tags }),
    principal: child("BlueprintPrincipal", { tags: ["own"] }),
    agent: agent(w, { tags: [] }),
  });
  await w.stack.up(program(["one"]));
  expect((await w.stack.up(program(["two"]))).steps).toEqual({ bp: "update" });
  await w.stack.refresh();
  expect((await w.stack.preview(program(["two"]))).steps).toEqual({});
  w.admin("PATCH", `/v1.0/servicePrincipals/${w.stack.out("agent").id}`, { tags: ["planted"] });
  expect((await w.stack.preview(program(["two"]))).output).toContain('tags: live ["planted"], declared []');
});

test("inheritable permissions are all kept on a Graph that loses back-to-back writes", async () => {
  const w = world({ lagMs: 15_000, flap: false, loseInheritableUpdates: true });
  const apis = [GRAPH, w.tenant.addServicePrincipal().appId, w.tenant.addServicePrincipal().appId];
  const entries = apis.map((resourceAppId) => [
    resourceAppId,
    child("BlueprintInheritablePermission", { resourceAppId, scopes: "all" }),
  ]);
  await w.stack.up({ bp: w.blueprint(), ...Object.fromEntries(entries.slice(0, 2)) });
  await w.stack.up({ bp: w.blueprint(), ...Object.fromEntries(entries) });
  expect(
    w
      .list(w.path("/inheritablePermissions"))
      .map(({ resourceAppId }) => resourceAppId)
      .sort(),
  ).toEqual(apis.sort());
});

describe("grants", () => {
  const base = (w: World) => ({ bp: w.blueprint(), principal: child("BlueprintPrincipal") });
  const scopes = (w: World) =>
    w
      .list("/v1.0/oauth2PermissionGrants")
      .flatMap(({ scope }) => String(scope).split(" "))
      .sort();

  test.each([
    [{ roles: ["User.Raed.All"] }, 'Did you mean "User.Read.All"'],
    [{ roles: ["User.Read"] }, "It is one of its `scopes`."],
    [{ scopes: ["e1fe6dd8-ba31-4d61-89e7-88639da4683d"] }, "Give the name, not the id."],
  ])("%j fails a first preview with a hint", async (args, hint) => {
    const w = world();
    expect((await w.stack.tryPreview({ ...base(w), it: grant(args) })).error).toContain(hint);
  });

  test("a blocked permission warns at preview, and Graph's refusal is explained", async () => {
    const w = world();
    const program = { ...base(w), it: grant({ roles: ["Application.ReadWrite.All"] }) };
    expect((await w.stack.preview(program)).output).toContain(
      "Application.ReadWrite.All in `roles` is blocked for agents",
    );
    expect((await w.stack.tryUp(program)).error).toContain("Microsoft blocks this permission for agents");
  });

  test("scopes that others put in the shared grant are kept", async () => {
    const w = world();
    await w.stack.up({
      ...base(w),
      a: grant({ scopes: ["user.read"] }),
      b: grant({ scopes: ["User.Read", "Mail.Read"] }),
    });
    const [{ id, scope }] = w.list("/v1.0/oauth2PermissionGrants");
    w.admin("PATCH", `/v1.0/oauth2PermissionGrants/${id}`, { scope: `${scope} Mail.Send` });
    expect((await w.stack.up({ ...base(w), a: grant({ scopes: ["User.Read"] }) })).steps).toEqual({ b: "delete" });
    expect(scopes(w)).toEqual(["Mail.Send", "User.Read"]);
    await w.stack.up(base(w));
    expect(scopes(w)).toEqual(["Mail.Send"]);
  });

  test.each([
    { version: "beta", dates: ["expiryTime", "startTime"] },
    { version: "v1.0", dates: [] },
  ])("a delegated grant on $version is sent with $dates", async ({ version, dates }) => {
    const w = world();
    w.stack.env.AGENTID_API_VERSION = version;
    const report = await w.stack.up({ ...withAgent(w), it: grant({ scopes: ["User.Read"] }) });
    const { body } = writes(report).find(({ path }) => path.endsWith("/oauth2PermissionGrants"));
    expect(
      Object.keys(body)
        .filter((name) => name.endsWith("Time"))
        .sort(),
    ).toEqual(dates);
  });

  test("a role that a blueprint gains can be granted in the same up", async () => {
    const w = world({ lagMs: 15_000 });
    const program = (...values: string[]) => ({
      ...base(w),
      api: w.blueprint({
        displayName: "API",
        appRoles: values.map((value) => ({
          value,
          displayName: value,
          description: value,
          allowedMemberTypes: ["Application"],
        })),
      }),
      apiPrincipal: child("BlueprintPrincipal", { blueprintId: ref("api") }),
      it: { ...grant({ resourceAppId: ref("api", "appId"), roles: values }), options: { dependsOn: ["apiPrincipal"] } },
    });
    await w.stack.up(program("One"));
    await w.stack.preview(program("One", "Two"));
    await w.stack.up(program("One", "Two"));
    expect(w.list(`/v1.0/servicePrincipals/${w.stack.out("principal").id}/appRoleAssignments`)).toHaveLength(2);
  });
});

test.each([
  [
    { enumeratedScopes: false },
    () => child("BlueprintInheritablePermission", { resourceAppId: GRAPH, scopes: ["User.Read"] }),
    /Could not let agents inherit/,
  ],
  [
    { appOnlyVerifiedPublisher: false },
    (w: World) =>
      child("BlueprintVerifiedPublisher", { verifiedPublisherId: w.tenant.addPublisher().verifiedPublisherId }),
    /signed-in users only/,
  ],
])("where Graph answers %j, the error says what failed", async (unknowns, it, message) => {
  const w = world({ unknowns });
  expect((await w.stack.tryUp({ bp: w.blueprint(), it: it(w) })).error).toMatch(message);
});

test("a family that restores itself passes its first preview", async () => {
  const w = world();
  expect((await w.stack.preview(family(w, { restoreIfDeleted: true }))).output).toBe("");
});

test("a permission that one grant drops stays while another grant, which changes too, declares it", async () => {
  const w = world({ latencyMs: 10 });
  const shared = { roles: ["User.Read.All"], scopes: ["User.Read"] };
  await w.stack.up({ ...family(w), grant: grant(shared), other: grant(shared) });
  const program = { ...family(w), grant: grant({}), other: grant({ ...shared, scopes: ["User.Read", "Mail.Read"] }) };
  await w.stack.up(program);
  expect(agentRoles(w)).toEqual(["User.Read.All"]);
  expect((await w.stack.preview(program)).steps).toEqual({});
});
