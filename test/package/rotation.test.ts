/** Stacks that an earlier release left in the middle of a rotation. */
import { RELEASES } from "../../scripts/engine/releases";
import { expectOldPasswordToOutliveExclusion, rotating } from "../e2e/rotating";
import { vaultStack } from "../e2e/vault-stack";
import { DRIFT_CHECK } from "../support/nightly";

jest.setTimeout(900_000);

test("an old password stays while an `up` excludes a vault that failed, and that an earlier release wrote last", async () => {
  await expectOldPasswordToOutliveExclusion(await vaultStack(RELEASES.at(-1)));
});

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
