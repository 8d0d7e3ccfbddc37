/** Each resource under the other answers to the open questions about Graph. */
import { UNKNOWN_ANSWERS } from "../../../emulator";
import * as options from "../../../emulator/options";
import { type Case, CASES, runLifecycle } from "../../support/cases";
import { useVirtualClock } from "../../support/clock";
import { world } from "../../support/world";

useVirtualClock();

/** These take a feature away or add a role, and tests of their own check the result. */
const TESTED_APART = {
  createAsManager: "AgentPermissionGrant",
  appOnlyVerifiedPublisher: "BlueprintVerifiedPublisher",
  enumeratedScopes: "BlueprintInheritablePermission",
};

/** The switches that the emulator reads during a resource's lifecycle. No other can make a difference to it. */
async function switchesReadBy(resource: Case) {
  const names = new Set<string>();
  const { applyOptions } = options;
  const spy = jest.spyOn(options, "applyOptions").mockImplementation((...args) => {
    const settings = applyOptions(...args);
    const get = (answers: object, name: string) => (names.add(name), answers[name]);
    return { ...settings, unknowns: new Proxy(settings.unknowns, { get }) };
  });
  await runLifecycle(world(), resource);
  spy.mockRestore();
  return [...names];
}

test.each(CASES)("$type goes through its lifecycle under each answer that it meets", async (resource) => {
  const names = await switchesReadBy(resource);
  expect(names).toContain("idEqualsAppId");
  for (const name of names.filter((one) => TESTED_APART[one] !== resource.type)) {
    for (const answer of UNKNOWN_ANSWERS[name].slice(1)) {
      await runLifecycle(world({ unknowns: { [name]: answer } }), resource).catch((error: Error) => {
        throw new Error(`With ${name}: ${answer}`, { cause: error });
      });
    }
  }
});
