/** Agents that are made at run time, by the hundred: what reading them costs. */
import type { EmulatorOptions } from "../../../emulator";
import { DAY } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { itemsOf, numbers } from "../../support/fleet";
import { type Program, ref } from "../../support/program";
import { child, type World, world } from "../../support/world";

useVirtualClock();

async function guarded(blueprints: number, options: EmulatorOptions = {}) {
  const w = world({ latencyMs: 100, rateLimits: true, ...options });
  const program: Program = {};
  for (const index of numbers(blueprints)) {
    const blueprintId = ref(`bp${index}`);
    program[`bp${index}`] = w.blueprint();
    program[`principal${index}`] = child("BlueprintPrincipal", { blueprintId });
    const checks = { credentials: [], permissions: [], agentOwners: [], memberships: [] };
    program[`guard${index}`] = child("BlueprintGuard", { blueprintId, ...checks });
  }
  await w.stack.up(program);
  pass(DAY);
  const addAgents = (count: number) =>
    numbers(blueprints).flatMap((index) =>
      numbers(count).map((at) => w.foreignAgent(`${at}`, w.stack.out(`bp${index}`).appId).id),
    );
  return { w, program, addAgents };
}

/** Agents of other blueprints, each with a user. */
function addOthers(w: World, count: number) {
  for (let made = 0; made < count; made += 200) {
    const { appId } = w.foreignBlueprint();
    w.foreignPrincipal(appId);
    for (const { id } of numbers(200).map((at) => w.foreignAgent(`${at}`, appId))) w.foreignUser(id);
  }
}

test.each([false, true])("10 guards over 2,000 agents take at most 400 items (with users: %s)", async (withUsers) => {
  const { w, program, addAgents } = await guarded(10);
  const ids = addAgents(200);
  const users = withUsers ? ids.map((id) => w.foreignUser(id).id) : [];
  w.grantRole(ids[1234], "Mail.Send");
  const { id: groupId } = w.tenant.addGroup({ kind: "security", members: [users.at(-1) ?? ids[1999]] });
  const preview = await w.stack.preview(program);
  expect(preview.steps).toEqual({ guard6: "update", guard9: "update" });
  expect(preview.output).toContain(groupId);
  expect(itemsOf(preview).length).toBeLessThanOrEqual(400);
  expect(itemsOf(preview).filter(({ status }) => status !== 200)).toEqual([]);
});

test("an `up` that removes one finding among 200 agents reads them by the page too", async () => {
  const { w, program, addAgents } = await guarded(1);
  const [id] = addAgents(200).slice(150);
  w.grantRole(id, "Mail.Send");
  program.guard0.args.onUnmanaged = "remove";
  expect(itemsOf(await w.stack.up(program)).length).toBeLessThan(60);
  expect(w.rolesOf(id)).toEqual([]);
});

test("a list of the tenant's agent users is given up once it costs as much as asking for ours", async () => {
  const { w, program, addAgents } = await guarded(1, { pageSize: 20 });
  addOthers(w, 600);
  const user = w.foreignUser(addAgents(45)[44]);
  const { id: groupId } = w.tenant.addGroup({ kind: "security", members: [user.id] });
  const preview = await w.stack.preview(program);
  expect(preview.output).toContain(groupId);
  const listed = itemsOf(preview).filter(({ path }) => /agentUser\?\$select/.test(path));
  expect(listed).toHaveLength(3);
});

test("an expansion that Graph refuses is tried once for a family, and once for each 15 agents", async () => {
  const { w, program, addAgents } = await guarded(2, { unknowns: { expansionInLists: "refused" } });
  addAgents(30);
  const refused = itemsOf(await w.stack.preview(program)).filter(({ status }) => status === 400);
  // Three relations, and the second guard has learnt that the filter fails.
  expect(refused).toHaveLength(3 * (2 + 2));
});
