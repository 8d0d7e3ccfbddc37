/** When a password rotates, and how long the old one works. */
import { DAY, HOUR } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { consumer } from "../../support/consumer";
import { passwordStack } from "../../support/password-stack";
import { credentials, ref } from "../../support/program";
import { child, password, world, writes } from "../../support/world";

useVirtualClock();

test("without an overlap, a rotation is a replacement that adds before it removes", async () => {
  const { w, program, up, work } = passwordStack({ rotateWhenChanged: { generation: "1" } });
  const old = await up();
  const report = await w.stack.up(program({ rotateWhenChanged: { generation: "2" } }));
  expect(report.steps).toEqual({ pw: "replace" });
  expect(writes(report).map(({ path }) => path.split("/").at(-1))).toEqual(["addPassword", "removePassword"]);
  expect(work(old, w.stack.out("pw").secretText)).toEqual([false, true]);
});

test("rotateAfter with an overlap keeps one secret or both working at every stage", async () => {
  const { w, up, work } = passwordStack({ lifetime: "90d", rotateAfter: "60d", overlap: "7d" });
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
  const { w, up, work } = passwordStack({ lifetime: "90d", rotateAfter: "60d", overlap: "7d" });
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
  const { w, up, work } = passwordStack({ overlap: "7d" });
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
  const { w, up, work } = passwordStack({ overlap: "7d" });
  const old = await up({ displayName: "1" });
  await up({ displayName: "2" });
  w.admin("POST", w.path("/removePassword"), { keyId: w.stack.out("pw").keyId });
  await w.stack.refresh();
  expect(work(old, await up({ displayName: "2" }))).toEqual([true, true]);
  expect(w.live().passwordCredentials).toHaveLength(2);
});

test("a rotation that fails is tried again, and the secret is kept meanwhile", async () => {
  const { w, program, up } = passwordStack({ overlap: "1d" });
  await up({ displayName: "1" });
  const second = await up({ displayName: "2" });
  pass(2 * DAY);
  w.failNext({ path: /addPassword/, fault: { status: 400, code: "Request_BadRequest", message: "No." } });
  expect((await w.stack.tryUp(program({ displayName: "3" }))).error).toContain("No.");
  expect(w.stack.out("pw").secretText).toBe(second);
  expect(await up({ displayName: "3" })).not.toBe(second);
});

test("an expired password with a lifetime is renewed", async () => {
  const { up, work } = passwordStack({ lifetime: "40d" });
  const old = await up();
  pass(41 * DAY);
  expect(work(old, await up())).toEqual([false, true]);
});

test("a rotation to a start beyond the overlap fails at preview", async () => {
  const { w, program, up } = passwordStack({ overlap: "1d" });
  await up();
  const { error } = await w.stack.tryPreview(program({ startDateTime: new Date(Date.now() + 2 * DAY).toISOString() }));
  expect(error).toContain("nothing could sign in until then");
});

describe("an old password", () => {
  function rotating(args: object, options = {}) {
    const w = world();
    const program = (generation: number, fails = false) => ({
      bp: w.blueprint(),
      pw: password({ ...args, rotateWhenChanged: { generation: `${generation}` } }, options),
      guard: child("BlueprintGuard", { credentials: credentials("pw"), onUnmanaged: "remove" }),
      user: consumer(ref("pw", "secretText"), fails),
    });
    return { w, program, held: () => w.stack.out("user").value };
  }

  test.each([
    { args: { overlap: "2s" }, continueOnError: false },
    { args: { overlap: "2s" }, continueOnError: true },
    { args: {}, continueOnError: false },
    { args: {}, continueOnError: true },
  ])(
    "outlives every `up` in which its user fails, and goes with the first that passes: %j",
    async ({ args, continueOnError }) => {
      const { w, program, held } = rotating(args);
      await w.stack.up(program(1));
      const old = held();
      for (let attempt = 0; attempt < 3; attempt++) {
        expect((await w.stack.tryUp(program(2, true), { continueOnError })).error).toContain("The consumer failed.");
        expect({ held: held(), works: w.signsIn(old) }).toEqual({ held: old, works: true });
        pass(HOUR);
      }
      await w.stack.up(program(2));
      expect({ old: w.signsIn(old), new: w.signsIn(held()) }).toEqual({ old: false, new: true });
      expect((await w.stack.preview(program(2))).steps).toEqual({});
    },
  );

  test("is not removed by an `up` that targets only its resource", async () => {
    const { w, program, held } = rotating({ overlap: "2s" });
    await w.stack.up(program(1));
    for (let attempt = 0; attempt < 2; attempt++) {
      await w.stack.up(program(2), { target: ["pw"] });
      pass(HOUR);
    }
    expect(w.stack.out("pw").secretText).not.toBe(held());
    expect(w.signsIn(held())).toBe(true);
    for (let attempt = 0; attempt < 2; attempt++) await w.stack.up(program(2));
    expect(w.keyIds("passwordCredentials")).toEqual([w.stack.out("pw").keyId]);
  });

  test("goes with a destroy, even while its removal is pending", async () => {
    const { w, program } = rotating({ overlap: "2s" });
    for (const generation of [1, 2]) await w.stack.up(program(generation));
    pass(HOUR);
    expect((await w.stack.tryUp(program(2, true))).error).toContain("The consumer failed.");
    await w.stack.up({ bp: w.blueprint() });
    expect(w.live().passwordCredentials).toEqual([]);
  });

  test.each([{}, { overlap: "1d" }])(
    "of a protected resource is rotated on schedule, and removed later: %j",
    async (args) => {
      const { w, program, held } = rotating({ ...args, lifetime: "90d", rotateAfter: "60d" }, { protect: true });
      await w.stack.up(program(1));
      const old = held();
      pass(61 * DAY);
      expect((await w.stack.up(program(1))).steps).toMatchObject({ pw: "update", user: "update" });
      expect({ old: w.signsIn(old), new: w.signsIn(held()) }).toEqual({ old: true, new: true });
      pass(2 * DAY);
      await w.stack.up(program(1));
      expect({ old: w.signsIn(old), new: w.signsIn(held()) }).toEqual({ old: false, new: true });
    },
  );

  test("of a protected resource is not rotated by an edit of its name", async () => {
    const w = world();
    const program = (displayName: string) => ({ bp: w.blueprint(), pw: password({ displayName }, { protect: true }) });
    await w.stack.up(program("one"));
    expect((await w.stack.tryPreview(program("two"))).error).toContain("it is protected");
  });

  test("that holds the last free place goes first, and the next `up` rotates", async () => {
    const w = world();
    const program = (displayName: string) => ({
      bp: w.blueprint({ signInAudience: "AzureADandPersonalMicrosoftAccount" }),
      pw: password({ displayName, overlap: "1d" }),
    });
    for (const name of ["one", "two"]) await w.stack.up(program(name));
    pass(2 * DAY);
    expect((await w.stack.up(program("three"))).output).toContain("The next `up` rotates.");
    await w.stack.up(program("three"));
    expect(
      w
        .live()
        .passwordCredentials.map(({ displayName }) => displayName)
        .sort(),
    ).toEqual(["three", "two"]);
  });
});
