/** Each probe of `npm run test:live` finds the answer that a tenant gives. */
import { createTenant, UNKNOWN_ANSWERS } from "../../emulator";
import { readSettings } from "../../provider/settings/settings";
import { NOT_PROBED, PROBES } from "../../scripts/live/assumptions";
import { Scratch } from "../../scripts/live/probes/scratch";
import { LiveTenant } from "../../scripts/live/tenant";
import { drive, useVirtualClock } from "../support/clock";
import { AGENT_USERS, AGENTS, BLUEPRINTS, DELETED, ids, PRINCIPALS } from "./support";

useVirtualClock();

test("each switch has a probe, or a reason why not", () => {
  expect([...Object.keys(PROBES), ...Object.keys(NOT_PROBED)].sort()).toEqual(Object.keys(UNKNOWN_ANSWERS).sort());
});

test.each(Object.keys(PROBES))("%s is found despite replication delay, and leaves nothing", async (name) => {
  for (const answer of UNKNOWN_ANSWERS[name]) {
    const tenant = createTenant({ lagMs: 5000, flap: false, unknowns: { [name]: answer } });
    tenant.addAttribute({ set: "Agents", name: "Stack" });
    const [sponsor, colleagueId] = [tenant.addUser().id, tenant.addUser().id];
    const given = {
      sponsor,
      colleagueId,
      domain: tenant.domain,
      attribute: "Agents.Stack",
      externalAppId: tenant.addExternalBlueprint().appId,
    };
    const live = new LiveTenant(
      readSettings(() => undefined, tenant.env),
      (request) => tenant.handle(request),
    );
    expect(await drive(PROBES[name](new Scratch(live, "live", given)))).toBe(answer);
    expect(await drive(live.sweep("live"))).toEqual([]);
    const lists = [BLUEPRINTS, PRINCIPALS, AGENTS, AGENT_USERS, `${DELETED}/microsoft.graph.application`];
    expect(lists.flatMap((path) => ids(tenant.graph("GET", path)))).toEqual([]);
  }
});
