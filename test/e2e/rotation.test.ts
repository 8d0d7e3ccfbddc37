/** Rotation on the real engine. lifecycle/rotation.test.ts has the cases that the model can show. */
import { DRIFT_CHECK } from "../support/nightly";
import { credentials, declare } from "../support/program";
import { password } from "../support/world";
import { realStack } from "./real-stack";
import { expectOldPasswordToOutliveExclusion, rotating } from "./rotating";
import { vaultStack } from "./vault-stack";

test("an old password stays while an `up` excludes a vault that failed, and that keeps no secret in its state", async () => {
  await expectOldPasswordToOutliveExclusion(await vaultStack(), { writeOnly: true });
});

test("a library with its own copy of the package has its old password removed", async () => {
  const s = await vaultStack();
  const program = (generation: number) => rotating(s, generation, { options: { fromLibrary: true } });
  for (const generation of [1, 2]) await s.must("up", program(generation));
  const { pw } = (await s.must("up", program(2))).outputs;
  expect(s.passwordIds()).toEqual([pw.keyId]);
});

test.each([false, true])(
  "an overlap ends although a transform protects everything (in the engine: %s)",
  async (inEngine) => {
    const s = await vaultStack();
    const all = declare("Transform", { inEngine, options: { protect: true, retainOnDelete: true } });
    for (const generation of [1, 2]) await s.must("up", { all, ...rotating(s, generation) });
    s.plantPassword();
    const { pw } = (await s.must("up", { all, ...rotating(s, 2) })).outputs;
    expect(s.passwordIds()).toEqual([pw.keyId]);
  },
);

test("a transform that deletes everything first takes no password from a vault that fails", async () => {
  const s = await vaultStack();
  const all = declare("Transform", { options: { deleteBeforeReplace: true } });
  await s.must("up", { all, ...rotating(s, 1) });
  for (let attempt = 0; attempt < 2; attempt++)
    expect((await s.run("up", { all, ...rotating(s, 2, { vault: { fails: true } }) })).ok).toBe(false);
  expect(s.signsIn("vault")).toBe(true);
});

test("a guard that lists another stack's password by `get` deploys after that password's first overlap", async () => {
  const s = await vaultStack();
  const owning = (generation: number) => ({ ...rotating(s, generation), guard: undefined });
  const { bp, pw } = (await s.must("up", owning(1))).outputs;
  const watcher = realStack(s.tenant);
  const watching = {
    pw: declare("BlueprintPassword", {}, { id: pw.id }),
    guard: declare("BlueprintGuard", { blueprintId: bp.id, credentials: credentials("pw"), onUnmanaged: "remove" }),
  };
  await watcher.must("up", watching);
  for (const generation of [2, 2]) await s.must("up", owning(generation));
  expect((await watcher.must("up", watching)).output).toContain("It may have been rotated");
  expect(s.signsIn("vault")).toBe(true);
});

test("at night, drift stops no rotation, and nobody's emergency change is undone", async () => {
  const s = await vaultStack();
  const program = {
    ...rotating(s, 1),
    bp: s.w.blueprint({ description: "Ours" }),
    pw: password({ overlap: "0.001s", rotateAfter: "0.001s" }),
  };
  const { bp, pw } = (await s.must("up", program)).outputs;
  const emergency = s.plantPassword();
  s.w.admin("PATCH", s.w.path("", bp.id), { description: "Under investigation" });
  for (let night = 0; night < 2; night++) {
    const secret = s.secretIn("vault");
    expect((await s.run("refresh", program, DRIFT_CHECK)).ok).toBe(false);
    expect((await s.rotateOnly(program)).ok).toBe(true);
    expect({ isNew: s.secretIn("vault") !== secret, signsIn: s.signsIn("vault") }).toEqual({
      isNew: true,
      signsIn: true,
    });
  }
  expect(s.passwordIds()).toContain(emergency.keyId);
  expect(s.passwordIds()).not.toContain(pw.keyId);
  expect(s.blueprintNamed().description).toBe("Under investigation");
});
