/** A beginner's mistakes, which the first preview names without waiting and without a write. */
import { MINUTE, SECOND } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { declare, type Program, ref } from "../../support/program";
import {
  agent,
  agentUser,
  child,
  federated,
  grant,
  GRAPH,
  NOBODY,
  password,
  role,
  stepsAndOutput,
  withSettleTime,
  type World,
  writes,
} from "../../support/world";

useVirtualClock();

const family = (w: World) => ({
  bp: w.blueprint({ appRoles: [role("Operate")] }),
  principal: child("BlueprintPrincipal"),
  agent: agent(w),
});
const inheriting = (args: object) => child("BlueprintInheritablePermission", { resourceAppId: GRAPH, ...args });
const assignment = (args: object) =>
  declare("BlueprintRoleAssignment", { blueprintPrincipalId: ref("principal"), ...args });
const OUTPUT_AS_TEXT =
  "Calling [toString] on an [Output<T>] is not supported.\n\nTo get the value of an Output<T> as an Output<string> consider either:";

type Mistake = [name: string, verdict: "fails" | "warns", says: RegExp, make: (w: World) => Program[string]];

/** These show whether or not the rest of the program is deployed yet. */
const MISTAKES: Mistake[] = [
  [
    "a sponsor who does not exist",
    "warns",
    /`sponsors\[].user`: No user .* "nobody@contoso.example"/,
    (w) => w.blueprint({ sponsors: [{ user: "nobody@contoso.example" }] }),
  ],
  [
    "a sponsor's id that does not exist",
    "warns",
    /`sponsors\[].user`: the tenant has no user/,
    (w) => agent(w, { sponsors: [{ user: NOBODY }] }),
  ],
  [
    "a group as a user",
    "fails",
    /`sponsors\[].user` has .* a group's id.*`group`/,
    (w) => w.blueprint({ sponsors: [{ user: w.tenant.addGroup().id }] }),
  ],
  [
    "a user as a group",
    "fails",
    /`sponsors\[].group` has .* a user's id.*`user`/,
    (w) => w.blueprint({ sponsors: [{ group: w.sponsor.id }] }),
  ],
  [
    "a security group as a sponsor",
    "fails",
    /cannot be a sponsor.*Microsoft 365 group/,
    (w) => w.blueprint({ sponsors: [{ group: w.tenant.addGroup({ kind: "security" }).id }] }),
  ],
  [
    "a security group as one more sponsor",
    "warns",
    /`group` has .* cannot be a sponsor/,
    (w) => child("BlueprintSponsor", { group: w.tenant.addGroup({ kind: "security" }).id }),
  ],
  [
    "a client's appId as an owner",
    "fails",
    /`owners` has .* an appId.*service principal/,
    (w) => w.blueprint({ owners: [w.tenant.client.appId] }),
  ],
  [
    "an application as an owner",
    "fails",
    /`ownerId` has .* ordinary application/,
    (w) => child("BlueprintOwner", { ownerId: w.tenant.addApplication().id }),
  ],
  [
    "a group as an owner",
    "fails",
    /`owners` has .* a group's id/,
    (w) => agent(w, { owners: [w.tenant.addGroup().id] }),
  ],
  [
    "a blueprint as a principal",
    "fails",
    /`blueprintPrincipalId` has the `id` of AgentIdentityBlueprint "bp".*`BlueprintPrincipal`/,
    (w) => agent(w, { blueprintPrincipalId: ref("bp") }),
  ],
  [
    "a blueprint as a grantee",
    "fails",
    /`principalId` has the `id` of AgentIdentityBlueprint "bp"/,
    () => grant({ roles: ["Mail.Read"] }, "bp"),
  ],
  [
    "a principal as a blueprint",
    "fails",
    /`blueprintId` has the `id` of BlueprintPrincipal.*`blueprint.id`/,
    () => password({ blueprintId: ref("principal") }),
  ],
  [
    "a principal as an agent",
    "fails",
    /`agentIdentityId` has the `id` of BlueprintPrincipal/,
    () => agentUser({ agentIdentityId: ref("principal") }),
  ],
  [
    "an agent as the user of a grant",
    "fails",
    /`userId` has the `id` of AgentIdentity/,
    () => grant({ scopes: ["Mail.Send"], userId: ref("agent") }, "agent"),
  ],
  [
    "Graph's service principal as its appId",
    "fails",
    /`resourceAppId` has .* service principal. Pass an appId/,
    (w) =>
      grant(
        { resourceAppId: w.admin("GET", `/v1.0/servicePrincipals(appId='${GRAPH}')`).id, roles: ["Mail.Read"] },
        "agent",
      ),
  ],
  [
    "a blueprint that does not exist",
    "warns",
    /`blueprintId`: the tenant has no blueprint/,
    () => declare("BlueprintGuard", { blueprintId: NOBODY, credentials: [] }),
  ],
  [
    "an appId to import",
    "fails",
    /is an appId. Give a blueprint's object id/,
    (w) => w.blueprint({}, { import: w.foreignBlueprint().appId }),
  ],
  [
    "a domain that is not verified",
    "fails",
    /not on a verified domain. The tenant has "contoso.example"/,
    () => agentUser({ userPrincipalName: "bot@gmail.example" }),
  ],
  [
    "an accent in a principal name",
    "fails",
    /`userPrincipalName` must have .* no accent/,
    () => agentUser({ userPrincipalName: "zoë@contoso.example" }),
  ],
  [
    "a principal name that is taken",
    "warns",
    /`userPrincipalName` is taken by user/,
    (w) => agentUser({ userPrincipalName: w.sponsor.userPrincipalName }),
  ],
  ["a manager who does not exist", "warns", /`manager`: No user/, () => agentUser({ manager: "boss@contoso.example" })],
  [
    "a guard's owner who does not exist",
    "warns",
    /`owners`: No user/,
    () => child("BlueprintGuard", { credentials: [], owners: ["boss@contoso.example"] }),
  ],
  [
    "an attribute that is not defined",
    "warns",
    /`customSecurityAttributes.Agents.Risk` is not defined/,
    (w) => agent(w, { customSecurityAttributes: { Agents: { Risk: "low" } } }),
  ],
  ["minutes for months", "warns", /`lifetime` is in minutes, not months.*"180d"/, () => password({ lifetime: "6m" })],
  [
    "an output in a template literal",
    "fails",
    /`displayName` has an output .* pulumi.interpolate/,
    (w) => agent(w, { displayName: `${OUTPUT_AS_TEXT} bot` }),
  ],
  [
    "an output in a nested text",
    "fails",
    /`appRoles` has an output/,
    (w) => w.blueprint({ appRoles: [role("A", { description: OUTPUT_AS_TEXT })] }),
  ],
  [
    "a promise in a template literal",
    "warns",
    /`description` has an object or a promise/,
    (w) => w.blueprint({ description: "For [object Promise]" }),
  ],
  ["inheritance of nothing", "warns", /neither `roles` nor `scopes`/, () => inheriting({})],
  [
    "a grant that no agent inherits",
    "warns",
    /no agent inherits Mail.Read, User.Read from the principal/,
    () => grant({ roles: ["Mail.Read"], scopes: ["User.Read"] }),
  ],
  [
    "consent for one user on the principal",
    "warns",
    /agents do not inherit consent for one user/,
    (w) => grant({ scopes: ["User.Read"], userId: w.sponsor.id }),
  ],
  [
    "a blueprint's own role for an agent",
    "warns",
    /is for a blueprint's principal/,
    () => grant({ roles: ["AgentIdentity.CreateAsManager"] }, "agent"),
  ],
];

async function expectNamed(w: World, program: Program, verdict: string, says: RegExp) {
  const report = await w.stack.tryPreview(program);
  expect(verdict === "fails" ? report.error : (report.error ?? report.output)).toMatch(says);
  expect({ fails: report.error !== undefined, writes: writes(report) }).toEqual({
    fails: verdict === "fails",
    writes: [],
  });
  expect(report.elapsedMs).toBeLessThan(SECOND);
}

async function deployed(more: Program = {}) {
  const w = withSettleTime();
  await w.stack.up({ ...family(w), ...more });
  pass(10 * MINUTE);
  return w;
}

test.each(MISTAKES)("%s: the preview %s", async (_, verdict, says, make) => {
  for (const w of [withSettleTime(), await deployed()])
    await expectNamed(w, { ...family(w), it: make(w) }, verdict, says);
});

test("an appId as a blueprint's id warns, and once it is known it fails, unless Entra has made the two equal", async () => {
  const program = (w: World) => ({ ...family(w), pw: password({ blueprintId: ref("bp", "appId") }) });
  const w = withSettleTime();
  await expectNamed(w, program(w), "warns", /`blueprintId` has the `appId` of .* Pass `blueprint.id`/);
  const { error, elapsedMs } = await w.stack.tryUp(program(w));
  expect({ error, elapsedMs }).toEqual({
    error: expect.stringMatching(/an appId. Pass `blueprint.id`/),
    elapsedMs: expect.closeTo(0, -4),
  });

  const equal = withSettleTime();
  equal.tenant.configure({ unknowns: { idEqualsAppId: true } });
  await equal.stack.up(program(equal));
  expect(stepsAndOutput(await equal.stack.preview(program(equal)))).toEqual({ steps: {}, output: "" });
});

test("a federated credential that is renamed together with its resource is told of `aliases`", async () => {
  const w = await deployed({ fic: federated() });
  await expectNamed(
    w,
    { ...family(w), renamed: federated({ name: "renamed" }) },
    "warns",
    /github has the same .* `aliases/,
  );
  expect((await w.stack.preview({ ...family(w), fic: federated({ name: "renamed" }) })).output).toBe("");
});

test("a misspelt role fails at once, and one that may be seconds old only warns", async () => {
  const w = await deployed();
  const { appId } = w.tenant.addServicePrincipal({ roles: ["Operate"] });
  for (const [name, verdict] of [
    ["Operat", "fails"],
    ["Entirely.New", "warns"],
  ]) {
    await expectNamed(
      w,
      { ...family(w), it: assignment({ assigneeId: w.sponsor.id, role: name }) },
      verdict,
      /not among/,
    );
    await expectNamed(
      w,
      { ...family(w), it: grant({ resourceAppId: appId, roles: [name] }, "agent") },
      verdict,
      /does not offer/,
    );
  }
});

test("a correct program draws no warning, in any order, and none comes back once it is deployed", async () => {
  const w = withSettleTime();
  const program = {
    ...family(w),
    all: grant({ roles: ["Mail.Read"], scopes: ["User.Read"] }),
    inherited: inheriting({ roles: "all", scopes: ["user.read"] }),
    user: agentUser(),
    owner: child("BlueprintOwner", { ownerId: "agent@contoso.example" }, { dependsOn: ["user"] }),
  };
  expect((await w.stack.preview(program)).output).toBe("");
  const meant = {
    ...program,
    pw: password({ lifetime: "90d", overlap: "2m" }),
    other: w.blueprint({ displayName: "Other", description: "Uses {{name}}" }),
  };
  expect((await w.stack.up(meant)).output).toMatch(/minutes(.|\n)*exactly as written|exactly as written(.|\n)*minutes/);
  expect(stepsAndOutput(await w.stack.preview(meant))).toEqual({ steps: {}, output: "" });
});

test("a long wait says how many seconds are left at most, a few times", async () => {
  const w = withSettleTime();
  const { output } = await w.stack.tryUp({ bp: w.blueprint({ sponsors: [{ user: "nobody@contoso.example" }] }) });
  const left = [...output.matchAll(/at most (\d+) more seconds? \(`agentid:settleTime`\)/g)].map(([, seconds]) =>
    Number(seconds),
  );
  expect(left).toEqual([expect.closeTo(56, -1), expect.closeTo(32, -1.3), expect.closeTo(8, -1.4)]);
});
