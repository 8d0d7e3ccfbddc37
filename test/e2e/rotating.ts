/** A password with an overlap, its vault and a guard, for tests of rotation on the real engine. */
import { credentials, type Declaration, ref } from "../support/program";
import { child, password } from "../support/world";
import type { VaultStack } from "./vault-stack";

interface Choices {
  overlap?: string;
  vault?: object;
  options?: Declaration["options"];
}

/** By default, the overlap has ended by the next command. */
export const rotating = (s: VaultStack, generation: number, { overlap = "0.001s", vault, options }: Choices = {}) => ({
  bp: s.w.blueprint(),
  pw: password({ overlap, rotateWhenChanged: { generation: `${generation}` } }, options),
  vault: s.vault("vault", ref("pw", "secretText"), vault),
  guard: child("BlueprintGuard", { credentials: credentials("pw"), onUnmanaged: "remove" }),
});

/** `s` may begin on an earlier release. */
export async function expectOldPasswordToOutliveExclusion(s: VaultStack, vault?: object) {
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
}
