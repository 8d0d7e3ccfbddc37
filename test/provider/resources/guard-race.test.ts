import { createTenant } from "../../../emulator";
import { HOUR, SECOND } from "../../../provider/duration";
import { drive, pass, useVirtualClock } from "../../support/clock";
import { isWrite, ModelStack } from "../../support/model-stack";
import { credentials } from "../../support/program";
import { child, key, password, proofBy, World, world } from "../../support/world";

useVirtualClock();

/** Graph carries out each write at once. It answers the create of a blueprint after 5 s, and of a credential after 20 s. */
function slowToAnswer() {
  const tenant = createTenant({ seed: 1 });
  const transport: typeof tenant.handle = async (request) => {
    const answer = await tenant.handle(request);
    const seconds = /Blueprint$/.test(request.url) && request.method === "POST" ? 5 : 20;
    if (isWrite(request) && !request.url.endsWith("/removePassword"))
      await new Promise((resolve) => setTimeout(resolve, seconds * SECOND));
    return answer;
  };
  return new World(tenant, new ModelStack(tenant, { transport, drive }));
}

describe.each([
  ["the same provider", undefined],
  ["another provider", "guard"],
])("a guard that removes, under %s,", (_, underSecondProvider) => {
  test.each([
    ["password", "passwordCredentials", () => password()],
    ["certificate", "keyCredentials", () => key(1)],
    ["certificate with a proof", "keyCredentials", () => key(1, proofBy(0))],
  ] as const)("spares an unlisted %s whose answer is still on its way", async (_, kind, declare) => {
    const w = slowToAnswer();
    w.stack.underSecondProvider = underSecondProvider;
    const base = { bp: w.blueprint(), anchor: key() };
    const guard = (dependsOn: string[]) =>
      child("BlueprintGuard", { credentials: credentials("anchor"), onUnmanaged: "remove" }, { dependsOn });
    await w.stack.up({ ...base, guard: guard([]) });
    pass(HOUR);
    const planted = w.plantPassword().keyId;
    await w.stack.up({ ...base, it: declare(), other: w.blueprint({ displayName: "Other" }), guard: guard(["other"]) });
    expect(w.keyIds(kind)).toContain(w.stack.out("it").keyId);
    expect(w.keyIds("passwordCredentials")).not.toContain(planted);
  });
});

test("passwords under two providers do not wait for each other's to replicate", async () => {
  const w = world({ lagMs: 15_000 });
  await w.stack.up({ bp: w.blueprint() });
  pass(HOUR);
  w.stack.underSecondProvider = "b";
  const { elapsedMs } = await w.stack.up({ bp: w.blueprint(), a: password(), b: password() });
  expect(elapsedMs).toBeLessThan(15 * SECOND);
});
