/** A password's arguments and its expiry. Rotation is in lifecycle/rotation.test.ts. */
import { DAY, MINUTE } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { passwordStack } from "../../support/password-stack";
import { child, password, world } from "../../support/world";

useVirtualClock();

test("the secret survives a rename, a refresh and changes to its schedule", async () => {
  const { w, program, up } = passwordStack({ lifetime: "90d" });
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
  const { w, up } = passwordStack({});
  await up(first);
  expect((await w.stack.preview({ bp: w.blueprint(), pw: password(second) })).steps).toEqual({});
});

test.each([
  [{ lifetime: "90d" }, true],
  [{ endDateTime: new Date(Date.now() + 90 * DAY).toISOString() }, true],
  [{ lifetime: "90d", rotateAfter: "80d" }, false],
])("%j warns in its last 30 days: %s", async (args, warns) => {
  const { w, program, up } = passwordStack(args);
  await up();
  pass(59 * DAY);
  expect((await w.stack.preview(program())).output).toBe("");
  pass(2 * DAY);
  const { output, steps } = await w.stack.preview(program());
  expect(/^warning: .*expires at .* will not renew itself/.test(output)).toEqual(warns);
  expect(steps).toEqual({});
});

test("a password that expired on its date does not block the stack", async () => {
  const { w, program, up } = passwordStack({ endDateTime: new Date(Date.now() + DAY).toISOString() });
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

test.each([-300_000, -2000, -400, 0, 300_000])(
  "a lifetime at a policy's limit passes, and works at once (Graph is ahead by %i ms)",
  async (clockSkewMs) => {
    const w = world({ clockSkewMs });
    const policy = child("BlueprintPolicyAssignment", {
      policyId: w.tenant.addPolicy({ passwordLifetime: "P90D" }).id,
    });
    await w.stack.up({ bp: w.blueprint(), policy, pw: password({ lifetime: "90d" }, { dependsOn: ["policy"] }) });
    pass(1000);
    expect(w.signsIn(w.stack.out("pw").secretText)).toBe(true);
    expect(Date.parse(w.stack.out("pw").endDateTime) - Date.now() - clockSkewMs).toBeGreaterThan(90 * DAY - MINUTE);
  },
);

test("a third password for personal accounts is explained", async () => {
  const w = world();
  const bp = w.blueprint({ signInAudience: "AzureADandPersonalMicrosoftAccount" });
  const { error } = await w.stack.tryUp({ bp, a: password(), b: password(), c: password() });
  expect(error).toMatch(/`signInAudience`.*sets this limit.*needs a free place/);
});
