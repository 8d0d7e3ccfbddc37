/** How long a run waits for Graph's replicas, on the virtual clock. */
import type { EmulatorOptions } from "../../../emulator";
import { DAY, MINUTE, SECOND } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import type { Report } from "../../support/model-stack";
import type { Program } from "../../support/program";
import { agent, child, grant, GRAPH, password, type World, world } from "../../support/world";

useVirtualClock();

const AGENTS = ["one", "two", "three"];
const pathOf = (w: World, name: string) => `/v1.0/servicePrincipals/${w.stack.out(name).id}`;

async function deployed() {
  const w = world({ latencyMs: 100 });
  delete w.stack.env.AGENTID_SETTLE_TIME;
  const program = {
    bp: w.blueprint(),
    principal: child("BlueprintPrincipal"),
    ...Object.fromEntries(AGENTS.map((name) => [name, agent(w, { displayName: name, tags: ["ours"] })])),
    guard: child("BlueprintGuard", { credentials: [], owners: [], onUnmanaged: "remove" }),
  };
  await w.stack.up(program);
  return { w, program };
}

const DRIFT = {
  "a tag on an agent": (w: World) => w.admin("PATCH", pathOf(w, "one"), { tags: ["ours", "theirs"] }),
  "a planted owner": (w: World) => w.addMember("owners", w.sponsor.id),
  "agents in deleted items": (w: World) => AGENTS.forEach((name) => w.admin("DELETE", pathOf(w, name))),
};

test.each(Object.entries(DRIFT))(
  "%s: a preview reports it at once, and the up waits before it acts",
  async (_, cause) => {
    const { w, program } = await deployed();
    pass(DAY);
    cause(w);
    const preview = await w.stack.preview(program);
    expect(preview.output).toContain("drift:");
    expect(preview.elapsedMs).toBeLessThan(5 * SECOND);
    const up = await w.stack.up(program);
    expect(up.steps).toEqual(preview.steps);
    expect(up.elapsedMs).toBeGreaterThanOrEqual(MINUTE);
  },
);

test.each(Object.entries(DRIFT))("%s: soon after an up, a preview waits too", async (_, cause) => {
  const { w, program } = await deployed();
  pass(2 * MINUTE);
  cause(w);
  expect((await w.stack.preview(program)).elapsedMs).toBeGreaterThanOrEqual(MINUTE);
});

test("a preview waits once for three purged agents", async () => {
  const { w, program } = await deployed();
  pass(DAY);
  DRIFT["agents in deleted items"](w);
  for (const name of AGENTS) w.admin("DELETE", `/v1.0/directory/deletedItems/${w.stack.out(name).id}`);
  const { steps, elapsedMs } = await w.stack.preview(program);
  expect(steps).toEqual({ one: "replace", two: "replace", three: "replace" });
  expect(elapsedMs).toBeLessThan(MINUTE + 5 * SECOND);
});

describe("five inheritable permissions", () => {
  async function addFive(options: EmulatorOptions, toExisting: boolean) {
    const w = world({ latencyMs: 100, lagMs: 10 * SECOND, flap: false, ...options });
    delete w.stack.env.AGENTID_SETTLE_TIME;
    const inherit = (resourceAppId: string) => child("BlueprintInheritablePermission", { resourceAppId, roles: "all" });
    const appIds = [1, 2, 3, 4, 5].map(() => w.tenant.addServicePrincipal().appId);
    const before = { bp: w.blueprint(), ...(toExisting && { graph: inherit(GRAPH) }) };
    if (toExisting) await w.stack.up(before);
    pass(DAY);
    const program = { ...before, ...Object.fromEntries(appIds.map((appId) => [appId, inherit(appId)])) };
    const up = await w.stack.up(program);
    const inherited = w.list(w.path("/inheritablePermissions")).map(({ resourceAppId }) => resourceAppId);
    expect(inherited.sort()).toEqual([...appIds, ...(toExisting ? [GRAPH] : [])].sort());
    expect((await w.stack.preview(program)).steps).toEqual({});
    return up;
  }

  test("wait once on an existing blueprint", async () => {
    expect((await addFive({}, true)).elapsedMs).toBeLessThan(MINUTE + 20 * SECOND);
  });

  test("wait only as long as Graph lags on a new one", async () => {
    expect((await addFive({}, false)).elapsedMs).toBeLessThan(30 * SECOND);
  });

  test.each([true, false])("are all there although Graph loses some (existing blueprint: %s)", async (toExisting) => {
    const { requests } = await addFive({ loseInheritableUpdates: true }, toExisting);
    const added = requests.filter(({ path, status }) => path.endsWith("inheritablePermissions") && status === 201);
    expect(added.length).toBeGreaterThan(5);
  });
});

test("an inheritable permission that a later one erased is put back, and is no drift in a preview just after", async () => {
  const w = world({ lagMs: 10 * SECOND, flap: false, loseInheritableUpdates: true });
  const inherit = (resourceAppId: string, options?: object) =>
    child("BlueprintInheritablePermission", { resourceAppId, roles: "all" }, options);
  const second = inherit(w.tenant.addServicePrincipal().appId, { dependsOn: ["first"] });
  const program = { bp: w.blueprint(), first: inherit(GRAPH), second };
  const { requests } = await w.stack.up(program);
  expect(requests.filter(({ path, status }) => path.endsWith("inheritablePermissions") && status === 201)).toHaveLength(
    3,
  );
  expect((await w.stack.preview(program)).steps).toEqual({});
});

describe("changing a grant's delegated scopes", () => {
  async function granted(options: EmulatorOptions = {}) {
    const w = world({ latencyMs: 100, lagMs: 10 * SECOND, flap: false, ...options });
    delete w.stack.env.AGENTID_SETTLE_TIME;
    const program = (...scopes: string[]) => ({
      bp: w.blueprint(),
      principal: child("BlueprintPrincipal"),
      grant: grant({ scopes }),
      sibling: grant({ scopes: ["Mail.Send"] }),
    });
    await w.stack.up(program("User.Read"));
    const live = () => w.list("/v1.0/oauth2PermissionGrants")[0];
    return {
      add: () => w.stack.up(program("User.Read", "Mail.Read")),
      up: (change: Program) => w.stack.up({ ...program("User.Read"), ...change }),
      without: (...names: string[]) =>
        w.stack.up(Object.fromEntries(Object.entries(program("User.Read")).filter(([name]) => !names.includes(name)))),
      grants: () => w.list("/v1.0/oauth2PermissionGrants"),
      scopes: () => String(live().scope).split(" ").sort(),
      setByHand: (scope: string) => w.admin("PATCH", `/v1.0/oauth2PermissionGrants/${live().id}`, { scope }),
    };
  }

  test("does not wait if the grant is as the stack left it", async () => {
    const { add, scopes } = await granted();
    pass(DAY);
    expect((await add()).elapsedMs).toBeLessThan(5 * SECOND);
    expect(scopes()).toEqual(["Mail.Read", "Mail.Send", "User.Read"]);
  });

  type Stack = Awaited<ReturnType<typeof granted>>;
  const DROPS: [string, (stack: Stack) => Promise<Report>, string[]][] = [
    ["a scope", ({ up }) => up({ grant: grant({ scopes: ["Mail.Read"] }) }), ["Mail.Read", "Mail.Send"]],
    ["a resource", ({ without }) => without("grant"), ["Mail.Send"]],
    ["both resources", ({ without }) => without("grant", "sibling"), []],
    ["the stack", ({ without }) => without("grant", "sibling", "principal", "bp"), []],
  ];

  test.each(DROPS)("does not wait to drop %s", async (_, drop, left) => {
    const stack = await granted();
    pass(DAY);
    expect((await drop(stack)).elapsedMs).toBeLessThan(5 * SECOND);
    expect(stack.grants().flatMap(({ scope }) => String(scope).split(" ").sort())).toEqual(left);
  });

  test.each(DROPS)("waits to drop %s soon after an up", async (_, drop) => {
    expect((await drop(await granted())).elapsedMs).toBeGreaterThanOrEqual(MINUTE);
  });

  test.each(DROPS.slice(0, 3))("keeps somebody's new scope when it drops %s", async (_, drop, left) => {
    const stack = await granted({ flap: true });
    pass(DAY);
    stack.setByHand("User.Read Mail.Send Calendars.Read");
    await drop(stack);
    expect(stack.scopes()).toEqual(["Calendars.Read", ...left]);
  });

  test("waits soon after an up", async () => {
    const { add } = await granted();
    expect((await add()).elapsedMs).toBeGreaterThanOrEqual(MINUTE);
  });

  test("does not bring back somebody's scope that was revoked a moment ago", async () => {
    const { add, scopes, setByHand } = await granted();
    setByHand("User.Read Mail.Send Calendars.Read");
    pass(DAY);
    setByHand("User.Read Mail.Send");
    await add();
    expect(scopes()).toEqual(["Mail.Read", "Mail.Send", "User.Read"]);
  });

  test("keeps a new scope of somebody else's that one of its reads shows", async () => {
    const { add, scopes, setByHand } = await granted({ flap: true });
    pass(DAY);
    setByHand("User.Read Mail.Send Calendars.Read");
    await add();
    expect(scopes()).toEqual(["Calendars.Read", "Mail.Read", "Mail.Send", "User.Read"]);
  });
});

test("a runner that is ahead of the last one does not take a new password for revoked", async () => {
  const w = world({ clockSkewMs: 5 * MINUTE });
  await w.stack.up({ bp: w.blueprint() });
  w.tenant.configure({ lagMs: 15_000, flap: false });
  Object.assign(w.stack.env, { AGENTID_SETTLE_TIME: "20s" });
  const program = { bp: w.blueprint(), pw: password() };
  await w.stack.up(program);
  const { writtenAt } = JSON.parse(w.stack.out("pw").__record);
  expect(Math.round((writtenAt - Date.now()) / MINUTE)).toBe(5);
  expect((await w.stack.preview(program)).steps).toEqual({});
});
