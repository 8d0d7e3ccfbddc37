import { type Fault, GRAPH_APP_ID } from "../../emulator";
import {
  AGENT_USERS,
  AGENTS,
  BLUEPRINTS,
  DELETED,
  inheritable,
  outcome,
  PRINCIPALS,
  role,
  setUp,
  setUpFamily,
  SOME_GUID,
} from "./support";

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const LAG = 10_000;
const stale = { lagMs: LAG, flap: false };

describe("lag", () => {
  test("a new blueprint is missing from reads and dependent writes until the lag has passed", async () => {
    const { call, minimal } = setUp(stale);
    const { id, appId } = (await call("POST", BLUEPRINTS, minimal)).body;
    const probe = async () => ({
      read: outcome(await call("GET", `${BLUEPRINTS}/${id}`)),
      listed: (await call("GET", `${BLUEPRINTS}?$filter=appId eq '${appId}'`)).body.value.length,
      addPassword: outcome(await call("POST", `${BLUEPRINTS}/${id}/addPassword`, {})),
      addPrincipal: outcome(await call("POST", PRINCIPALS, { appId })),
      addAgent: outcome(await call("POST", AGENTS, { ...minimal, agentIdentityBlueprintId: appId })),
    });
    const like = expect.stringMatching;
    jest.advanceTimersByTime(LAG - 1);
    expect(await probe()).toEqual({
      read: like(/^404/),
      listed: 0,
      addPassword: like(/^404/),
      addPrincipal: like(/valid application|backing application/),
      addAgent: like(/Object with id/),
    });
    jest.advanceTimersByTime(1);
    expect(await probe()).toEqual({
      read: "200",
      listed: 1,
      addPassword: "200",
      addPrincipal: "201",
      addAgent: like(/Principal .* does not exist/),
    });
  });

  test("a new agent cannot have a user until the lag has passed", async () => {
    const { tenant, call, agentBody, userBody } = setUpFamily(stale);
    const identityParentId = (await call("POST", AGENTS, agentBody)).body.id;
    const user = { ...userBody, userPrincipalName: `second@${tenant.domain}`, identityParentId };
    expect(outcome(await call("POST", AGENT_USERS, user))).toBe(
      "400 Request_BadRequest: Agent user IdentityParent does not exist.",
    );
    jest.advanceTimersByTime(LAG);
    expect(outcome(await call("POST", AGENT_USERS, user))).toBe("201");
  });

  test("a new blueprint for personal accounts answers writes with a 409 until the lag has passed", async () => {
    const { call, minimal } = setUp(stale);
    const signInAudience = "AzureADandPersonalMicrosoftAccount";
    const path = `${BLUEPRINTS}/${(await call("POST", BLUEPRINTS, { ...minimal, signInAudience })).body.id}`;
    const probe = async () => ({
      read: (await call("GET", path)).status,
      update: outcome(await call("PATCH", path, { description: "New" })),
      addPassword: outcome(await call("POST", `${path}/addPassword`, {})),
    });
    const conflict = "409 Error_MsaAppDoesNotExist: The corresponding MSA application does not exist.";
    expect(await probe()).toEqual({ read: 404, update: conflict, addPassword: conflict });
    jest.advanceTimersByTime(LAG);
    expect(await probe()).toEqual({ read: 200, update: "204", addPassword: "200" });
  });

  test("reads flap between old and new, the same way for a seed, and then settle", async () => {
    const run = async () => {
      const { call, path } = setUp({ lagMs: LAG, seed: 3 });
      const names = async () =>
        (await Promise.all(Array.from({ length: 30 }, () => call("GET", path))))
          .map(({ body }) => body.displayName)
          .join();
      await call("PATCH", path, { displayName: "New" });
      const during = await names();
      jest.advanceTimersByTime(LAG);
      return { during, after: await names() };
    };
    const { during, after } = await run();
    expect(during).toContain("New,Support");
    expect(after).not.toContain("Support");
    expect((await run()).during).toBe(during);
  });

  test("a deleted blueprint lingers, and reaches deleted items late", async () => {
    const { call, path, blueprint } = setUp(stale);
    const statuses = async () => ({
      live: (await call("GET", path)).status,
      deleted: (await call("GET", `${DELETED}/${blueprint.id}`)).status,
    });
    await call("DELETE", path);
    expect(await statuses()).toEqual({ live: 200, deleted: 404 });
    jest.advanceTimersByTime(LAG);
    expect(await statuses()).toEqual({ live: 404, deleted: 200 });
  });

  test("a role that was just disabled cannot be removed yet", async () => {
    const { call, path } = setUp(stale, { appRoles: [role()] });
    await call("PATCH", path, { appRoles: [role({ isEnabled: false })] });
    expect(outcome(await call("PATCH", path, { appRoles: [] }))).toMatch(/unless disabled first/);
    jest.advanceTimersByTime(LAG);
    expect(outcome(await call("PATCH", path, { appRoles: [] }))).toBe("204");
  });

  test("the administrator neither suffers nor causes it", async () => {
    const { call, path, read, patch } = setUp(stale);
    await call("PATCH", path, { displayName: "New" });
    expect(read().displayName).toBe("New");
    patch({ description: "Edited" });
    expect((await call("GET", path)).body.description).toBe("Edited");
  });

  test.each([
    [false, 0, 2],
    [true, 0, 1],
    [true, LAG, 2],
  ])("with loseInheritableUpdates %s, two writes %d ms apart leave %d", async (loseInheritableUpdates, gap, left) => {
    const { call, path, read } = setUp({ ...stale, loseInheritableUpdates });
    for (const resource of [GRAPH_APP_ID, SOME_GUID]) {
      expect((await call("POST", `${path}/inheritablePermissions`, inheritable(resource))).status).toBe(201);
      jest.advanceTimersByTime(gap);
    }
    expect(read("/inheritablePermissions").value).toHaveLength(left);
  });

  test("the settle time follows the lag", () => {
    const { tenant } = setUp();
    expect(tenant.env.AGENTID_SETTLE_TIME).toBe("0s");
    tenant.configure({ lagMs: 3000 });
    expect(tenant.env.AGENTID_SETTLE_TIME).toBe("3500ms");
  });
});

describe("faults", () => {
  test.each<[Fault, RegExp, number]>([
    ["throttle", /^429 TooManyRequests/, 0],
    ["concurrency", /^409 Directory_ConcurrencyViolation/, 0],
    ["serverErrorBefore", /^50[0234]/, 0],
    ["serverErrorAfter", /^50[0234]/, 1],
    ["dropBefore", /^ECONNRESET/, 0],
    ["dropAfter", /^ECONNRESET/, 1],
    ["hang", /^no answer/, 0],
    ["hangAfter", /^no answer/, 1],
    [{ status: 418, code: "Teapot", message: "Short and stout" }, /^418 Teapot/, 0],
  ])("%j", async (fault, expected, written) => {
    const { tenant, call, path, read } = setUp();
    tenant.failNext({ method: "POST", path: /addPassword/, fault });
    let result = "no answer";
    void call("POST", `${path}/addPassword`, {})
      .then(outcome, (error: { code: string }) => error.code)
      .then((text) => (result = text));
    await jest.runAllTimersAsync();
    expect(result).toMatch(expected);
    expect(read().passwordCredentials).toHaveLength(written);
  });

  test("a rule skips, strikes and is spent, and the log shows it", async () => {
    const { tenant, call, path } = setUp({ retryAfterSeconds: 2.5 });
    tenant.failNext({ skip: 1, fault: "throttle" });
    tenant.failNext({ skip: 1, fault: "throttleWithoutRetryAfter" });
    const retryAfter = async () => (await call("GET", path)).headers["retry-after"];
    const seen = {
      skipped: await retryAfter(),
      firstRule: await retryAfter(),
      secondRule: await retryAfter(),
      spent: await retryAfter(),
    };
    expect(seen).toEqual({ skipped: undefined, firstRule: "2.5", secondRule: undefined, spent: undefined });
    expect(tenant.requests).toEqual([200, 429, 429, 200].map((status) => ({ method: "GET", path, status })));
  });

  test("a rule counts the requests that it strikes, and keeps the count when it is cleared", async () => {
    const { tenant, call, path } = setUp();
    const reads = tenant.failNext({ method: "GET", skip: 1, times: 2, fault: "throttle" });
    const writes = tenant.failNext({ method: "POST", fault: "throttle" });
    await call("GET", path);
    expect(reads.fired).toBe(0);
    for (let count = 0; count < 3; count++) await call("GET", path);
    tenant.clearFaults();
    expect(reads.fired).toBe(2);
    expect(writes.fired).toBe(0);
  });

  test("random faults strike some requests, spare reads from concurrency errors, and can be cleared", async () => {
    const { tenant, call, path } = setUp({ seed: 1, faults: { throttle: 0.5, concurrency: 1 } });
    const statuses = async () =>
      new Set((await Promise.all(Array.from({ length: 20 }, () => call("GET", path)))).map(({ status }) => status));
    expect(await statuses()).toEqual(new Set([200, 429]));
    tenant.clearFaults();
    expect(await statuses()).toEqual(new Set([200]));
  });
});

describe("$batch", () => {
  const get = (id: string, more: object = {}) => ({ id, method: "GET", url: "/groups", ...more });

  test("items fail one by one, take their dependants with them, and pay the latency once", async () => {
    const { tenant, call } = setUp({ latencyMs: 100 });
    tenant.failNext({ path: /users/, fault: "throttle" });
    const requests = [get("a"), get("b", { url: "users" }), get("c", { dependsOn: ["b"] })];
    const answer = call("POST", "/v1.0/$batch", { requests });
    await jest.advanceTimersByTimeAsync(99);
    expect(tenant.requests).toEqual([]);
    await jest.advanceTimersByTimeAsync(1);
    expect((await answer).body.responses).toMatchObject([
      { id: "c", status: 424 },
      { id: "b", status: 429, headers: { "Retry-After": "1" } },
      { id: "a", status: 200, body: { value: [] } },
    ]);
    expect(tenant.requests).toMatchObject([{ status: 200, items: [{ path: "/v1.0/groups" }, { status: 429 }] }]);
  });

  test.each([
    ["21 items", Array.from({ length: 21 }, (_, index) => get(String(index)))],
    ["ids that differ only in case", [get("a"), get("A")]],
    ["a body without a content type", [get("a", { method: "POST", body: {} })]],
  ])("%s is malformed", async (_, requests) => {
    expect(outcome(await setUp().call("POST", "/v1.0/$batch", { requests }))).toMatch(/^400.*Invalid batch/);
  });
});

describe("rate limits", () => {
  async function allowedBeforeThrottling(send: () => Promise<{ status: number }>) {
    let count = 0;
    while (count < 10_000 && (await send()).status !== 429) count++;
    return count;
  }

  test.each([
    ["a list of grants costs two units", "/v1.0/oauth2PermissionGrants", 1750],
    ["$select takes one off", "/v1.0/oauth2PermissionGrants?$select=id", 3500],
  ])("%s, of 3,500 in ten seconds", async (_, path, expected) => {
    const { call } = setUp({ rateLimits: true, log: false });
    expect(await allowedBeforeThrottling(() => call("GET", path))).toBe(expected);
    jest.advanceTimersByTime(1000);
    expect((await call("GET", path)).status).toBe(200);
  });

  test("3,000 writes are allowed in 150 seconds, and reads go on after them", async () => {
    const { call, minimal } = setUp({ rateLimits: true, log: false });
    const path = `${BLUEPRINTS}/${(await call("POST", BLUEPRINTS, minimal)).body.id}`;
    expect(await allowedBeforeThrottling(() => call("PATCH", path, { description: "new" }))).toBe(2999);
    expect((await call("GET", path)).status).toBe(200);
  });
});
