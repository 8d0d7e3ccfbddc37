/** What the audit needs of a client and of Graph. */
import { CHECKS } from "../../../provider/cli/audit/checks";
import { verdictOf } from "../../../provider/cli/audit/summary";
import { READ_PERMISSIONS } from "../../../provider/directory/operations";
import { makeUntidy } from "../../../scripts/untidy-tenant";
import { addFleet } from "../../bench/fleet";
import { useVirtualClock } from "../../support/clock";
import { itemsOf } from "../../support/fleet";
import { world, writes } from "../../support/world";
import { audited } from "../support";

useVirtualClock();

const NEEDED = [...READ_PERMISSIONS, "Directory.Read.All"];
const CANDIDATES = [...NEEDED, "User.Read.All", "User.ReadBasic.All"];
const subsets = (names: string[]): string[][] =>
  names.reduce((all, name) => [...all, ...all.map((some) => [...some, name])], [[]] as string[][]);

test("the documented permissions read everything, and nothing is written", async () => {
  const w = world({ unknowns: { broadReadPermissions: false, agentListNeedsAgentPermission: true } });
  makeUntidy(w.tenant);
  const { found, unchecked } = await audited(w, NEEDED);
  expect({ found, unchecked }).toEqual({ found: (await audited(w)).found, unchecked: [] });
  expect(writes(w.tenant)).toEqual([]);
});

test.each([
  { broadReadPermissions: true, unreadableExpansion: "refused" },
  { broadReadPermissions: false, unreadableExpansion: "empty" },
] as const)(
  "with any fewer, a check that misses something is unchecked, and none finds more (%j)",
  async (unknowns) => {
    const w = world({ unknowns });
    const planted: Record<string, string[]> = makeUntidy(w.tenant);
    for (const permissions of subsets(CANDIDATES)) {
      const { found, unchecked } = await audited(w, permissions);
      const isExcused = (check: string) => unchecked.some((one) => one.check === check);
      const wrong = Object.keys(CHECKS).filter((check) => {
        const [all = [], some = []] = [planted[check], found[check]];
        return some.some((id) => !all.includes(id)) || (some.length < all.length && !isExcused(check));
      });
      const misleading = unchecked.filter(({ permission }) =>
        permission.match(/\w+(\.\w+)+/g).every((name) => permissions.includes(name)),
      );
      expect({ permissions, wrong, misleading }).toEqual({ permissions, wrong: [], misleading: [] });
    }
  },
);

test("a client that may read nothing gets no clean result, even of an empty tenant", async () => {
  const audit = await audited(world(), []);
  expect(
    audit.unchecked
      .map(({ check }) => check)
      .concat("unmanaged")
      .sort(),
  ).toEqual(Object.keys(CHECKS).sort());
  expect(verdictOf(audit)).toBe("The audit is incomplete: 13 checks could not run in full.");
});

test("a read that fails for another reason fails the audit", async () => {
  const w = world();
  makeUntidy(w.tenant);
  w.failNext({
    path: /oauth2PermissionGrants/,
    times: Infinity,
    fault: { status: 500, code: "Broken", message: "No" },
  });
  await expect(audited(w)).rejects.toThrow("Could not read the scopes");
});

test("40 blueprints of 50 agents take at most 600 items, are never throttled, and show progress when Graph is slow", async () => {
  const w = world({ rateLimits: true, latencyMs: 500 });
  addFleet(w.tenant, 40, 50);
  const { found, unchecked, progress } = await audited(w);
  expect([found["risky-permission"].length, unchecked]).toEqual([4000, []]);
  expect(itemsOf(w.tenant).length).toBeLessThanOrEqual(600);
  expect(itemsOf(w.tenant).filter(({ status }) => status === 429)).toEqual([]);
  expect(progress).toContainEqual(expect.stringMatching(/^Still reading .*agent.*: \d+ of \d+ steps are done/));
});
