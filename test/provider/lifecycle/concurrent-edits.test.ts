/** An `up` that takes a minute, while an administrator changes what the program does not declare. */
import { DAY, MINUTE, SECOND } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { permissions, type Program } from "../../support/program";
import { child, grant, GRAPH, key, role, type World, world } from "../../support/world";

useVirtualClock();

const LATE = { dependsOn: ["grant"] };
const inherit = (args: object, options?: object) =>
  child("BlueprintInheritablePermission", { resourceAppId: GRAPH, ...args }, options);

function slowWorld() {
  const w = world({ latencyMs: 100 });
  Object.assign(w.stack.env, { AGENTID_SETTLE_TIME: "60s", AGENTID_TIMEOUT: "5m" });
  return w;
}

/** Deploys `before`. Then it deploys `after` while a grant that somebody has edited loses a scope, which takes a minute. */
async function change(w: World, before: Program, after: Program) {
  const base = { bp: w.blueprint(), principal: child("BlueprintPrincipal") };
  await w.stack.up({ ...base, grant: grant({ scopes: ["User.Read", "Mail.Read"] }), ...before });
  const [{ id }] = w.list("/v1.0/oauth2PermissionGrants");
  w.admin("PATCH", `/v1.0/oauth2PermissionGrants/${id}`, { scope: "User.Read Mail.Read Calendars.Read" });
  return async (meanwhile: () => unknown, refresh = false) => {
    pass(DAY);
    const alongside = () => new Promise((resolve) => setTimeout(resolve, 5 * SECOND)).then(meanwhile);
    const program = { ...base, grant: grant({ scopes: ["User.Read"] }), ...after };
    expect((await w.stack.up(program, { refresh, alongside })).elapsedMs).toBeGreaterThanOrEqual(MINUTE);
  };
}

function setInheritedRoles(w: World, type: string, kind: string) {
  const inheritableRoles = { "@odata.type": `#microsoft.graph.${type}`, kind };
  w.admin("PATCH", w.path(`/inheritablePermissions/${GRAPH}`), { inheritableRoles });
}

const inheritedRoles = (w: World) =>
  w.list(w.path("/inheritablePermissions")).find(({ resourceAppId }) => resourceAppId === GRAPH).inheritableRoles;

test.each([
  { read: "ahead", others: 5 },
  { read: "in a refresh", refresh: true },
  { read: "in a refresh with drift detection off", refresh: true, detectDrift: "false" },
])("a member of `info` that was read $read is not put back", async ({ others = 0, refresh, detectDrift = "true" }) => {
  const w = slowWorld();
  w.stack.env.AGENTID_DETECT_DRIFT = detectDrift;
  const programWith = (supportUrl: string) => ({
    ...Object.fromEntries(Array.from({ length: others }, (_, index) => [`other${index}`, w.blueprint()])),
    last: w.blueprint({ info: { supportUrl } }, LATE),
  });
  const up = await change(w, programWith("https://old.example"), programWith("https://new.example"));
  const path = w.path("", w.stack.out("last").id);
  const theirs = { marketingUrl: "https://theirs.example" };
  await up(() => w.admin("PATCH", path, { info: theirs }), refresh);
  expect(w.admin("GET", path).info).toMatchObject({ ...theirs, supportUrl: "https://new.example" });
});

test("an ignored part of a role is not put back", async () => {
  const w = slowWorld();
  const programWith = (...names: string[]) => ({
    last: w.blueprint(
      { appRoles: names.map((name) => role(name)) },
      { ...LATE, ignoreChanges: ["appRoles[*].description"] },
    ),
  });
  const up = await change(w, programWith("Ask"), programWith("Ask", "Operate"));
  const path = w.path("", w.stack.out("last").id);
  const [{ origin, ...ask }] = w.admin("GET", path).appRoles as Record<string, unknown>[];
  await up(() => w.admin("PATCH", path, { appRoles: [{ ...ask, description: "theirs" }] }), true);
  expect(w.admin("GET", path).appRoles).toContainEqual(
    expect.objectContaining({ value: "Ask", description: "theirs" }),
  );
});

test("roles that agents no longer inherit are not passed on again with a new scope", async () => {
  const w = slowWorld();
  const up = await change(
    w,
    { it: inherit({ scopes: ["User.Read"] }, LATE) },
    { it: inherit({ scopes: "all" }, LATE) },
  );
  setInheritedRoles(w, "allAllowedRoles", "allAllowed");
  await up(() => setInheritedRoles(w, "noRoles", "none"), true);
  expect(inheritedRoles(w)).toMatchObject({ kind: "none" });
});

test("a guard removes an inheritable permission while another one waits to be added", async () => {
  const w = slowWorld();
  const program = {
    bp: w.blueprint(),
    it: inherit({ scopes: ["User.Read"] }),
    guard: child("BlueprintGuard", { credentials: [], permissions: permissions("it"), onUnmanaged: "remove" }),
  };
  await w.stack.up(program);
  setInheritedRoles(w, "allAllowedRoles", "allAllowed");
  pass(DAY);
  await w.stack.up({
    ...program,
    more: inherit({ resourceAppId: w.tenant.addServicePrincipal().appId, roles: "all" }),
  });
  expect(inheritedRoles(w)).toMatchObject({ kind: "none" });
  expect(w.list(w.path("/inheritablePermissions"))).toHaveLength(2);
});

test.each(["PATCH", "GET"])("a certificate that is added while another %s is throttled stays", async (method) => {
  const w = world({ latencyMs: 100 });
  const program: Program = { other: w.blueprint(), bp: w.blueprint(), first: key(0) };
  await w.stack.up(program);
  pass(DAY);
  const fault = { status: 429, code: "TooManyRequests", message: "Slow down.", headers: { "retry-after": "10" } };
  w.failNext({ method, path: new RegExp(w.stack.out("other").id), skip: method === "GET" ? 1 : 0, fault });
  let theirs = "";
  const alongside = () =>
    new Promise((resolve) => setTimeout(resolve, 6 * SECOND)).then(() => (theirs = w.plantKey(2)));
  await w.stack.up({ ...program, other: w.blueprint({ description: "New" }), second: key(1) }, { alongside });
  expect(w.keyIds("keyCredentials")).toEqual([w.stack.out("first").keyId, w.stack.out("second").keyId, theirs].sort());
});
