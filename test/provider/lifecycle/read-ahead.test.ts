/** Large stacks: how many requests they take, and that what is read ahead is as good as any other read. */
import type { EmulatorOptions } from "../../../emulator";
import { DAY, SECOND } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { itemsOf, numbers } from "../../support/fleet";
import type { Report } from "../../support/model-stack";
import { credentials, type Program, ref } from "../../support/program";
import { withCredentials } from "../../support/sample-programs";
import { agent, AGENTS, agentUser, child, federated, grant, password, type World, world } from "../../support/world";

useVirtualClock();

const pathOf = (w: World, name: string) => `/v1.0/servicePrincipals/${w.stack.out(name).id}`;

function family(w: World, count: number, prefix = ""): Program {
  const program: Program = {
    [`${prefix}bp`]: w.blueprint(),
    [`${prefix}principal`]: child("BlueprintPrincipal", { blueprintId: ref(`${prefix}bp`) }),
  };
  for (const name of numbers(count).map((index) => `${prefix}agent${index}`)) {
    program[name] = agent(w, { displayName: name, blueprintPrincipalId: ref(`${prefix}principal`) });
    program[`${name}Grant`] = grant({ roles: ["User.Read.All"], scopes: ["User.Read"] }, name);
  }
  return program;
}

async function deployed(programOf: (w: World) => Program, options: EmulatorOptions = {}) {
  const w = world({ latencyMs: 100, rateLimits: true, ...options });
  const program = programOf(w);
  const up = await w.stack.up(program);
  pass(DAY);
  return { w, program, up };
}

test("100 agents with a grant each take 320 items to create, and 30 to preview or refresh", async () => {
  const { w, program, up } = await deployed((w) => family(w, 100));
  expect(itemsOf(up).length).toBeLessThanOrEqual(320);
  for (const report of [await w.stack.preview(program), await w.stack.refresh()]) {
    expect(report.steps).toEqual({});
    expect(itemsOf(report).length).toBeLessThanOrEqual(30);
  }
});

test("the next page is read before a resource waits for it", async () => {
  const { w, program } = await deployed((w) => family(w, 250), { pageSize: 25 });
  for (const report of [await w.stack.preview(program), await w.stack.refresh()]) {
    expect(report.steps).toEqual({});
    // Ten pages of agents, beside which come their sponsors, and then ten of roles.
    expect(report.elapsedMs / 100).toBeLessThanOrEqual(26);
    expect(itemsOf(report).length).toBeLessThanOrEqual(60);
  }
});

test("agents that lack our tag, as adopted ones do, are read ahead too", async () => {
  const { w, program } = await deployed((w) => family(w, 100));
  for (const { id } of w.list(AGENTS)) w.admin("PATCH", `/v1.0/servicePrincipals/${id}`, { tags: [] });
  expect((await w.stack.preview(program)).requests.length).toBeLessThanOrEqual(30);
});

const SHAPES: Record<string, (w: World) => Program> = {
  "10 blueprints of 10 agents": (w) => Object.assign({}, ...numbers(10).map((index) => family(w, 10, `f${index}`))),
  "40 blueprints of 1 agent": (w) => Object.assign({}, ...numbers(40).map((index) => family(w, 1, `f${index}`))),
  "50 blueprints with a password": (w) =>
    Object.assign(
      {},
      ...numbers(50).map((index) => ({
        [`bp${index}`]: w.blueprint(),
        [`password${index}`]: password({ blueprintId: ref(`bp${index}`) }),
      })),
    ),
  "50 agents with a user": (w) => ({
    ...family(w, 50),
    ...Object.fromEntries(
      numbers(50).map((index) => [
        `user${index}`,
        agentUser({
          agentIdentityId: ref(`agent${index}`),
          userPrincipalName: `agent${index}@contoso.example`,
          manager: w.sponsor.id,
        }),
      ]),
    ),
  }),
};

test.each(Object.entries(SHAPES))("%s preview in a few round trips", async (_, programOf) => {
  const { w, program } = await deployed(programOf);
  const { steps, elapsedMs } = await w.stack.preview(program);
  expect(steps).toEqual({});
  expect(elapsedMs / 100).toBeLessThanOrEqual(15);
});

test("grants to agents that the stack does not manage are read ahead", async () => {
  const { w, program } = await deployed((w) => family(w, 0));
  for (const index of numbers(60))
    program[`grant${index}`] = grant({ roles: ["User.Read.All"], principalId: w.foreignAgent(`${index}`).id });
  await w.stack.up(program);
  expect((await w.stack.preview(program)).elapsedMs / 100).toBeLessThanOrEqual(15);
});

test.each([3, 10])("%i agents of a blueprint that has 250 read nothing of the others", async (count) => {
  const { w, program } = await deployed((w) => family(w, count));
  const others = numbers(250 - count).map((index) => w.foreignAgent(`other ${index}`).id);
  const paths = itemsOf(await w.stack.preview(program)).map(({ path }) => path);
  expect(paths).toContainEqual(expect.stringContaining(w.stack.out("agent0").id));
  expect(others.filter((id) => paths.some((path) => path.includes(id)))).toEqual([]);
  expect(paths.length).toBeLessThanOrEqual(4 * count + 7);
});

test("drift is found in what was read ahead, and repaired", async () => {
  const { w, program } = await deployed((w) => family(w, 20));
  const [assignment] = w.list(`${pathOf(w, "agent17")}/appRoleAssignments`);
  w.admin("DELETE", `${pathOf(w, "agent17")}/appRoleAssignments/${assignment.id}`);
  w.admin("PATCH", pathOf(w, "agent18"), { displayName: "Edited" });
  w.admin("DELETE", pathOf(w, "agent19"));
  const steps = { agent17Grant: "update", agent18: "update", agent19: "replace", agent19Grant: "replace" };
  expect((await w.stack.preview(program)).steps).toEqual(steps);
  expect((await w.stack.up(program)).steps).toEqual(steps);
  expect((await w.stack.preview(program)).steps).toEqual({});
});

test.each([true, false])("a stale read that was sent ahead is no drift (flap: %s)", async (flap) => {
  const { w, program } = await deployed((w) => family(w, 20), { lagMs: 20 * SECOND, flap });
  for (const index of numbers(20).slice(10)) program[`agent${index}`].args.displayName = "Renamed";
  await w.stack.up(program);
  const { steps, output } = await w.stack.preview(program);
  expect({ steps, hasDrift: output.includes("drift:") }).toEqual({ steps: {}, hasDrift: false });
});

const REFUSED = { status: 403, code: "Authorization_RequestDenied", message: "Insufficient privileges." };

test.each([
  ["the list is refused", { path: /agentIdentityBlueprintId%20eq%20[^&]*$/, fault: REFUSED }],
  ["an expansion is refused", { path: /expand=appRoleAssignments/, times: 100, fault: REFUSED }],
  ["a read is refused", { path: /\/appRoleAssignments/, fault: REFUSED }],
  ["reads are throttled", { path: /sponsors/, skip: 1, times: 3, fault: "throttle" }],
  ["a list keeps failing", { path: /clientId%20in/, times: 1000, fault: "serverErrorBefore" }],
  ["a batch is lost", { path: /\$batch/, skip: 2, fault: "dropAfter" }],
] as const)("the preview is the same if %s while reading ahead", async (_, rule) => {
  const { w, program } = await deployed((w) => family(w, 20));
  w.failNext(rule);
  const { steps, output } = await w.stack.preview(program);
  expect({ steps, output }).toEqual({ steps: {}, output: "" });
});

test("a run stays within Graph's limits, and one that starts with none left still finishes", async () => {
  const { w, program, up } = await deployed((w) =>
    Object.assign({}, ...numbers(3).map((index) => family(w, 250, `f${index}`))),
  );
  const throttled = (report: Report) => itemsOf(report).filter(({ status }) => status === 429).length;
  const paged = await w.stack.preview(program);
  expect(itemsOf(paged).length).toBeLessThan(750 / 2);
  // Without lists, each agent costs its own reads.
  w.tenant.configure({ unknowns: { expansionInLists: "refused", filterWithIn: "refused" } });
  pass(DAY);
  const first = await w.stack.preview(program);
  expect({ up: throttled(up), preview: throttled(first) }).toEqual({ up: 0, preview: 0 });
  const second = await w.stack.preview(program);
  expect(throttled(second)).toBeGreaterThan(0);
  expect(second.steps).toEqual({});
  // Only what was on its way at the first refusal is throttled. The rest waits, and so is sent once.
  expect(throttled(second)).toBeLessThan(itemsOf(first).length / 2);
  expect(second.elapsedMs).toBeLessThan(20 * SECOND);
});

test("a blueprint with its children costs at most 9 requests to create, 1 to preview, 1 to refresh and 7 to destroy", async () => {
  const w = world();
  const sponsors = [{ user: w.sponsor.userPrincipalName }];
  const program = {
    ...withCredentials(w, { sponsors }),
    federated: federated(),
    sponsor: child("BlueprintSponsor", { user: w.tenant.addUser().userPrincipalName }),
  };
  expect((await w.stack.up(program)).requests.length).toBeLessThanOrEqual(9);
  expect((await w.stack.refresh()).requests).toHaveLength(1);
  const guarded = {
    ...program,
    owner: child("BlueprintOwner", { ownerId: w.sponsor.id }),
    guard: child("BlueprintGuard", { credentials: credentials("pw", "key", "federated"), owners: [w.sponsor.id] }),
  };
  await w.stack.up(guarded);
  expect((await w.stack.preview(guarded)).requests).toHaveLength(1);
  await w.stack.up(program);
  expect((await w.stack.destroy()).requests.length).toBeLessThanOrEqual(7);
});
