/** A write whose answer never arrives, so that it may or may not have happened. */
import { CASES } from "../../support/cases";
import { useVirtualClock } from "../../support/clock";
import { isWrite } from "../../support/model-stack";
import { BLUEPRINTS, child, intercepted, key, password, proofBy, world } from "../../support/world";

useVirtualClock();

describe.each(CASES)("$type", (resource) => {
  test.each(["dropAfter", "serverErrorAfter", "serverErrorBefore", "hangAfter"] as const)(
    "ends as declared after %s on any one write",
    async (fault) => {
      for (let failing = 0, count = 1; failing < count; failing++) {
        count = 0;
        const plain = world({ lagMs: failing % 2 === 0 ? 3000 : 0 });
        const w = intercepted(plain, (request) => {
          if (isWrite(request) && count++ === failing)
            plain.failNext({ method: request.method, path: /^(?!.*\$batch)/, fault });
          return undefined;
        });
        const { first, second, read, expected } = resource.make(w);
        const base = { bp: w.blueprint(), ...resource.needs?.(w) };
        const programs = { first: { ...base, it: first }, second: { ...base, it: second }, none: base };
        for (const [stage, program] of Object.entries(programs)) {
          await w.stack.up(program);
          expect(read()).toEqual(expected[stage]);
        }
        await w.stack.destroy();
        expect(w.everything()).toEqual([]);
        expect(w.stack.journal.size).toBe(0);
      }
    },
  );
});

describe("after a lost answer", () => {
  test("a password that somebody else added meanwhile is not taken for ours", async () => {
    const plain = world();
    const theirs: string[] = [];
    const w = intercepted(
      plain,
      ({ url }) => void (url.endsWith("addPassword") && theirs.push(w.plantPassword("runtime").keyId)),
    );
    await w.stack.up({ bp: w.blueprint() });
    w.failNext({ path: /addPassword/, fault: "dropAfter" });
    await w.stack.up({ bp: w.blueprint(), pw: password({ displayName: "runtime", lifetime: "90d" }) });
    expect(theirs).not.toEqual([]);
    expect(w.keyIds("passwordCredentials")).toEqual([...theirs, w.stack.out("pw").keyId].sort());
  });

  test("several candidates stop the run, and are listed", async () => {
    const plain = world();
    const w = intercepted(plain, (request) => {
      if (!isWrite(request)) return undefined;
      return Promise.all([plain.tenant.handle(request), plain.tenant.handle(request)]).then(() =>
        Promise.reject(new Error("socket hang up")),
      );
    });
    const { error } = await w.stack.tryUp({ bp: w.blueprint() });
    expect(w.ids(BLUEPRINTS)).toHaveLength(2);
    for (const id of w.ids(BLUEPRINTS)) expect(error).toContain(id);
  });

  test("two blueprints of one name each get their own object", async () => {
    const w = world({ lagMs: 5000 });
    w.failNext({ method: "POST", path: /Blueprint$/, times: 2, fault: "dropAfter" });
    await w.stack.up({ a: w.blueprint(), b: w.blueprint() });
    expect(w.ids(BLUEPRINTS)).toEqual([w.stack.out("a").id, w.stack.out("b").id].sort());
  });

  test.each(["ignored", "refused"] as const)(
    "an upsert finds its own blueprint (binds on update: %s)",
    async (upsertBindsOnUpdate) => {
      const w = world({ unknowns: { upsertBindsOnUpdate } });
      w.failNext({ method: "PATCH", fault: "dropAfter" });
      await w.stack.up({ bp: w.blueprint({ uniqueName: "mine", description: "whole" }) });
      expect(w.list(BLUEPRINTS)).toMatchObject([{ id: w.stack.out("bp").id, description: "whole" }]);
    },
  );

  test("addKey leaves one key, although Graph chose its id", async () => {
    const w = world({ lagMs: 5000, unknowns: { addKeyHonoursMetadata: false } });
    w.failNext({ path: /addKey/, times: 3, fault: "serverErrorAfter" });
    await w.stack.up({ bp: w.blueprint(), a: key(0), b: key(1, proofBy(0), { dependsOn: ["a"] }) });
    expect(w.keyIds("keyCredentials")).toEqual([w.stack.out("a").keyId, w.stack.out("b").keyId].sort());
  });
});

test("with a token that cannot be read, a lost answer still gives one blueprint and one principal", async () => {
  const w = world({ lagMs: 3000, unknowns: { opaqueTokens: true } });
  for (const path of [/Blueprint$/, /BlueprintPrincipal$/]) w.failNext({ method: "POST", path, fault: "dropAfter" });
  await w.stack.up({ bp: w.blueprint(), principal: child("BlueprintPrincipal") });
  expect(w.ids(BLUEPRINTS)).toEqual([w.stack.out("bp").id]);
  expect(w.everything()).toHaveLength(2);
});
