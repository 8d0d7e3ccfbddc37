/** Rotation on the real engine. lifecycle/rotation.test.ts has the cases that the model can show. */
import { RELEASES } from "../../scripts/engine/releases";
import { DRIFT_CHECK } from "../support/nightly";
import { credentials, type Declaration, declare, ref } from "../support/program";
import { child, password } from "../support/world";
import { realStack } from "./real-stack";
import { type VaultStack, vaultStack } from "./vault-stack";

interface Choices {
  overlap?: string;
  vault?: object;
  options?: Declaration["options"];
}

/** By default, the overlap has ended by the next command. */
const rotating = (s: VaultStack, generation: number, { overlap = "0.001s", vault, options }: Choices = {}) => ({
  bp: s.w.blueprint(),
  pw: password({ overlap, rotateWhenChanged: { generation: `${generation}` } }, options),
  vault: s.vault("vault", ref("pw", "secretText"), vault),
  guard: child("BlueprintGuard", { credentials: credentials("pw"), onUnmanaged: "remove" }),
});

test.each([
  ["keeps the secret out of its state", undefined, { writeOnly: true }],
  ["was last written by an earlier release", RELEASES.at(-1), undefined],
])("an old password stays while an `up` excludes a vault that failed, and that %s", async (_, release, vault) => {
  const s = await vaultStack(release);
  const { keyId } = (await s.must("up", rotating(s, 1, { vault }))).outputs.pw;
  s.upgrade();
  expect((await s.run("up", rotating(s, 2, { vault: { ...vault, fails: true } }))).ok).toBe(false);
  for (let attempt = 0; attempt < 2; attempt++) {
    const { output } = await s.must("up", rotating(s, 2, { vault }), { exclude: ["vault"] });
    expect(output).toContain(`password ${keyId} still works`);
    expect(s.signsIn("vault")).toBe(true);
  }
  const { pw } = (await s.must("up", rotating(s, 2, { vault }))).outputs;
  expect({ passwords: s.passwordIds(), signsIn: s.signsIn("vault") }).toEqual({ passwords: [pw.keyId], signsIn: true });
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

describe.each(RELEASES)("a stack of %s", (release) => {
  test.each([1, 2])("upgrades during overlap number %i, and the nightly pipeline goes on", async (rotations) => {
    const s = await vaultStack(release);
    for (let generation = 0; generation <= rotations; generation++) await s.must("up", rotating(s, generation));
    s.upgrade();
    const [program, secret] = [rotating(s, rotations), s.secretIn("vault")];
    for (let night = 0; night < 2; night++) {
      await s.must("refresh", program, DRIFT_CHECK);
      const { steps } = await s.must("up", program);
      expect(Object.keys(steps).filter((name) => steps[name] !== "update" && name !== "pw-previous")).toEqual([]);
    }
    await s.must("refresh", program, DRIFT_CHECK);
    expect({ count: s.passwordIds().length, secret: s.secretIn("vault") }).toEqual({ count: 1, secret });
    expect(s.signsIn("vault")).toBe(true);
  });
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
