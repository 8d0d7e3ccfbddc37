import { DAY, HOUR } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { child, password, world, writes } from "../../support/world";

useVirtualClock();

function setUp(args: object) {
  const w = world();
  const program = (more = {}, blueprint = {}) => ({ bp: w.blueprint(blueprint), pw: password({ ...args, ...more }) });
  const up = async (more = {}) => {
    await w.stack.up(program(more));
    expect((await w.stack.preview(program(more))).steps).toEqual({});
    return w.stack.out("pw").secretText;
  };
  return { w, program, up, work: (...secrets: string[]) => secrets.map((text) => w.signsIn(text)) };
}

test("the secret survives a rename, a refresh and changes to its schedule", async () => {
  const { w, program, up } = setUp({ lifetime: "90d" });
  const secret = await up();
  expect((await w.stack.up(program({}, { displayName: "Renamed" }))).steps).toEqual({ bp: "update" });
  await w.stack.refresh();
  expect(await up({ rotateAfter: "30d", overlap: "1d" })).toBe(secret);
  expect(w.live().passwordCredentials).toMatchObject([{ hint: secret.slice(0, 3) }]);
});

test.each([
  [{ lifetime: "90d" }, { lifetime: "2160h0m0s" }],
  [{ lifetime: "90d" }, { lifetime: " P90D ", rotateWhenChanged: {}, displayName: "" }],
  [{ endDateTime: "2090-01-01" }, { endDateTime: "2090-01-01T02:00:00.0000000+02:00" }],
  [{ rotateWhenChanged: { a: "1", b: "2" } }, { rotateWhenChanged: { b: "2", a: "1" } }],
])("%j and %j are the same password", async (first, second) => {
  const { w, up } = setUp({});
  await up(first);
  expect((await w.stack.preview({ bp: w.blueprint(), pw: password(second) })).steps).toEqual({});
});

test("without an overlap, a rotation is a replacement that adds before it removes", async () => {
  const { w, program, up, work } = setUp({ rotateWhenChanged: { generation: "1" } });
  const old = await up();
  const report = await w.stack.up(program({ rotateWhenChanged: { generation: "2" } }));
  expect(report.steps).toEqual({ pw: "replace" });
  expect(writes(report).map(({ path }) => path.split("/").at(-1))).toEqual(["addPassword", "removePassword"]);
  expect(work(old, w.stack.out("pw").secretText)).toEqual([false, true]);
});

test("rotateAfter with an overlap keeps one secret or both working at every stage", async () => {
  const { w, up, work } = setUp({ lifetime: "90d", rotateAfter: "60d", overlap: "7d" });
  const old = await up();
  const oldId = w.stack.out("pw").keyId;
  pass(60 * DAY - HOUR);
  expect(await up()).toBe(old);

  pass(2 * HOUR);
  const next = await up();
  expect(w.stack.out("pw").previousKeyIds).toEqual([oldId]);
  expect(work(old, next)).toEqual([true, true]);

  pass(7 * DAY - HOUR);
  expect(await up()).toBe(next);
  expect(work(old, next)).toEqual([true, true]);

  pass(2 * HOUR);
  expect(await up()).toBe(next);
  expect(work(old, next)).toEqual([false, true]);
  expect(w.stack.out("pw").previousKeyIds).toEqual([]);
});

test("a password that is due passes a nightly drift check, and the nightly `up` rotates it", async () => {
  const { w, up, work } = setUp({ lifetime: "90d", rotateAfter: "60d", overlap: "7d" });
  const night = async (days: number) => {
    pass(days * DAY);
    expect((await w.stack.refresh()).steps).toEqual({});
    return up();
  };
  const old = await up();
  const next = await night(61);
  expect(next).not.toBe(old);
  expect(await night(1)).toBe(next);
  expect(work(old, next)).toEqual([true, true]);
  expect(await night(7)).toBe(next);
  expect(work(old, next)).toEqual([false, true]);
});

test("each previous password has its own deadline, and a destroy inside an overlap leaves none", async () => {
  const { w, up, work } = setUp({ overlap: "7d" });
  const generation = (n: number) => up({ rotateWhenChanged: { n: `${n}` } });
  const [first, second] = [await generation(1), await generation(2)];
  pass(4 * DAY);
  const third = await generation(3);
  expect(work(first, second, third)).toEqual([true, true, true]);
  pass(4 * DAY);
  await generation(3);
  expect(work(first, second, third)).toEqual([false, true, true]);
  await w.stack.up({ bp: w.blueprint() });
  expect(w.live().passwordCredentials).toEqual([]);
});

test("revoking the new password inside an overlap leaves the old one working", async () => {
  const { w, up, work } = setUp({ overlap: "7d" });
  const old = await up({ displayName: "1" });
  await up({ displayName: "2" });
  w.admin("POST", w.path("/removePassword"), { keyId: w.stack.out("pw").keyId });
  await w.stack.refresh();
  expect(work(old, await up({ displayName: "2" }))).toEqual([true, true]);
  expect(w.live().passwordCredentials).toHaveLength(2);
});

test("a rotation that fails is tried again, and the secret is kept meanwhile", async () => {
  const { w, program, up } = setUp({ overlap: "1d" });
  await up({ displayName: "1" });
  const second = await up({ displayName: "2" });
  pass(2 * DAY);
  w.failNext({ path: /addPassword/, fault: { status: 400, code: "Request_BadRequest", message: "No." } });
  expect((await w.stack.tryUp(program({ displayName: "3" }))).error).toContain("No.");
  expect(w.stack.out("pw").secretText).toBe(second);
  expect(await up({ displayName: "3" })).not.toBe(second);
});

test("an expired password with a lifetime is renewed", async () => {
  const { up, work } = setUp({ lifetime: "40d" });
  const old = await up();
  pass(41 * DAY);
  expect(work(old, await up())).toEqual([false, true]);
});

test("a rotation to a start beyond the overlap fails at preview", async () => {
  const { w, program, up } = setUp({ overlap: "1d" });
  await up();
  const { error } = await w.stack.tryPreview(program({ startDateTime: new Date(Date.now() + 2 * DAY).toISOString() }));
  expect(error).toContain("nothing could sign in until then");
});

test.each([
  [{ lifetime: "90d" }, true],
  [{ endDateTime: new Date(Date.now() + 90 * DAY).toISOString() }, true],
  [{ lifetime: "90d", rotateAfter: "80d" }, false],
])("%j warns in its last 30 days: %s", async (args, warns) => {
  const { w, program, up } = setUp(args);
  await up();
  pass(59 * DAY);
  expect((await w.stack.preview(program())).output).toBe("");
  pass(2 * DAY);
  const { output, steps } = await w.stack.preview(program());
  expect(/^warning: .*expires at .* will not renew itself/.test(output)).toEqual(warns);
  expect(steps).toEqual({});
});

test("a password that expired on its date does not block the stack", async () => {
  const { w, program, up } = setUp({ endDateTime: new Date(Date.now() + DAY).toISOString() });
  await up();
  pass(2 * DAY);
  expect((await w.stack.up(program({}, { description: "still deploys" }))).output).toContain("the password expired at");
});

test("a policy's limit is reported with its remedy, and a shorter lifetime passes", async () => {
  const w = world();
  const base = {
    bp: w.blueprint(),
    policy: child("BlueprintPolicyAssignment", { policyId: w.tenant.addPolicy({ passwordLifetime: "P30D" }).id }),
  };
  const report = await w.stack.tryUp({ ...base, pw: password({ lifetime: "31d" }, { dependsOn: ["policy"] }) });
  expect(report.error).toMatch(
    /Set a shorter `lifetime`.* \(CredentialInvalidLifetimeAsPerAppPolicy, request [0-9a-f-]{36}\)$/,
  );
  await w.stack.up({ ...base, pw: password({ lifetime: "30d" }) });
  expect(w.live().passwordCredentials).toHaveLength(1);
});
