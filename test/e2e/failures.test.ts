import { consumer } from "../support/consumer";
import { declare, ref, secret } from "../support/program";
import { BLUEPRINTS, child, grant, GRAPH, key, NOBODY, password } from "../support/world";
import { realStack } from "./real-stack";
import { served, signIn } from "./support";

test.each([
  { args: { overlap: "0.001s" }, flags: {} },
  { args: {}, flags: { continueOnError: true } },
])("a secret outlives each up in which its user fails: %j", async ({ args, flags }) => {
  const { tenant, w } = await served();
  const stack = realStack(tenant);
  const program = (generation: string, fails = false) => ({
    bp: w.blueprint(),
    pw: password({ ...args, rotateWhenChanged: { generation } }),
    user: consumer(ref("pw", "secretText"), fails),
  });
  const { bp, pw: old } = (await stack.must("up", program("1"))).outputs;
  for (let attempt = 0; attempt < 2; attempt++) {
    expect((await stack.run("up", program("2", true), flags)).output).toContain("The consumer failed.");
    expect(signIn(tenant, bp.appId, old.secretText).appid).toBe(bp.appId);
  }
  const { user, pw } = (await stack.must("up", program("2"))).outputs;
  expect(signIn(tenant, bp.appId, user.value).appid).toBe(bp.appId);
  expect(w.admin("GET", w.path("", bp.id)).passwordCredentials).toMatchObject([{ keyId: pw.keyId }]);
  await stack.must("preview", program("2"), { expectNoChanges: true });
  const written = stack.sandbox.writtenText();
  const channelFolder = "pulumi-agent-id-run-";
  expect([channelFolder, old.secretText, pw.secretText].filter((text) => written.includes(text))).toEqual([]);
});

test("`protect` from a parent does not stop a rotation, and `ignoreChanges: ['*']` that is added later holds", async () => {
  const { tenant, w } = await served();
  const stack = realStack(tenant);
  const program = (options = {}) => ({
    bp: w.blueprint({ description: "ours" }, { protect: true, ...options }),
    pw: password({ lifetime: "90d", rotateAfter: "0.001s" }, { parent: "bp" }),
  });
  const first = (await stack.must("up", program())).outputs;
  w.admin("PATCH", w.path("", first.bp.id), { description: "theirs" });
  const { outputs, steps } = await stack.must("up", program({ ignoreChanges: ["*"] }));
  expect(steps).toEqual({ pw: "update" });
  expect(outputs.pw.secretText).not.toBe(first.pw.secretText);
  expect(w.list(BLUEPRINTS)).toMatchObject([{ description: "theirs" }]);
});

test("a role stays while a second grant that lists it waits for a failure, and a destroy with the program revokes it", async () => {
  const { tenant, w } = await served();
  const stack = realStack(tenant);
  const blueprintId = w.foreignBlueprint().id;
  const roles = ["User.Read.All"];
  const program = (first: string[], fails: boolean) => ({
    principal: child("BlueprintPrincipal", { blueprintId }),
    first: grant({ roles: first }),
    blocker: consumer("", fails, { dependsOn: ["first"] }),
    second: { ...grant({ roles }), options: { dependsOn: ["blocker"] } },
  });
  const { principal } = (await stack.must("up", program(roles, false))).outputs;
  expect((await stack.run("up", program([], true))).steps).toEqual({ first: "update", blocker: "update" });
  expect(w.rolesOf(principal.id, GRAPH)).toEqual(roles);
  tenant.requests.length = 0;
  await stack.must("destroy", program([], false), { runProgram: true });
  expect(
    tenant.requests.filter(({ method, path }) => method === "DELETE" && path.includes("appRoleAssignments")),
  ).toHaveLength(1);
});

test("a guard that reads another stack's password does not remove its successor", async () => {
  const { tenant, w } = await served();
  const [owner, watcher] = [realStack(tenant), realStack(tenant)];
  const rotating = (displayName: string) => ({ bp: w.blueprint(), pw: password({ displayName, overlap: "7d" }) });
  const { bp, pw } = (await owner.must("up", rotating("one"))).outputs;
  const guarded = {
    theirs: declare("BlueprintPassword", {}, { id: pw.id }),
    guard: child("BlueprintGuard", {
      blueprintId: bp.id,
      credentials: ref("theirs", "credentials"),
      onUnmanaged: "remove",
    }),
  };
  await watcher.must("up", guarded);
  const { secretText } = (await owner.must("up", rotating("two"))).outputs.pw;
  await watcher.must("up", guarded);
  expect(signIn(tenant, bp.appId, secretText).appid).toBe(bp.appId);
});

test("the tenant's earlier value of a secret argument is encrypted after a failed update, and put back", async () => {
  const { tenant, w } = await served();
  const stack = realStack(tenant);
  const { bp } = (await stack.must("up", { bp: w.blueprint() })).outputs;
  w.admin("PATCH", w.path("", bp.id), { description: "earlier-value" });
  const failed = await stack.run("up", { bp: w.blueprint({ description: secret("later-value"), owners: [NOBODY] }) });
  expect(failed).toMatchObject({ ok: false, output: expect.stringContaining(`Could not add ${NOBODY}`) });
  expect(stack.sandbox.writtenText().includes("earlier-value")).toBe(false);
  await stack.must("up", { bp: w.blueprint() });
  expect(w.list(BLUEPRINTS)).toMatchObject([{ description: "earlier-value" }]);
});

test("a certificate that is removed by `--target` alone does not take along one that was added just before", async () => {
  const { tenant, w } = await served({ lagMs: 4000, flap: false });
  const stack = realStack(tenant);
  const blueprintId = w.foreignBlueprint().id;
  const [old, recent] = [key(0, { blueprintId }), key(1, { blueprintId })];
  await stack.must("up", { old });
  const { keyId } = (await stack.must("up", { old, recent })).outputs.recent;
  await stack.must("up", { recent }, { target: ["old"] });
  expect(w.admin("GET", w.path("", blueprintId)).keyCredentials).toMatchObject([{ keyId }]);
});

test("a destroy with the program does not wait for the certificates that it removes", async () => {
  const { tenant, w } = await served();
  const stack = realStack(tenant);
  const blueprintId = w.foreignBlueprint().id;
  const program = { key: key(0, { blueprintId }) };
  await stack.must("up", program);
  // A wait would now run out of time.
  Object.assign(stack.sandbox.env, { AGENTID_SETTLE_TIME: "10m", AGENTID_TIMEOUT: "20s" });
  await stack.must("destroy", program, { runProgram: true });
  expect(w.admin("GET", w.path("", blueprintId)).keyCredentials).toEqual([]);
});
