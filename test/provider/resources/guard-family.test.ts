/** The guard's checks of the principal, the agents and their users. */
import { DAY, HOUR } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { consumer } from "../../support/consumer";
import { agents, permissions, type Program, ref, secret } from "../../support/program";
import {
  agent,
  AGENT_USERS,
  agentUser,
  child,
  grant,
  GRAPH,
  type World,
  stepsAndOutput,
  world,
  writes,
} from "../../support/world";

useVirtualClock();

const READERS = "88d8e3e3-8f55-4a1e-953a-9b9898b8876b";
const inheritable = (args: object) => child("BlueprintInheritablePermission", { resourceAppId: GRAPH, ...args });

/** `changes` adds or replaces resources, and takes out those that it gives as undefined. */
function family(w: World, guard: object = {}, changes: Partial<Program> = {}): Program {
  const resources = Object.entries({
    bp: w.blueprint(),
    principal: child("BlueprintPrincipal"),
    agent: agent(w, { displayName: "Triage" }),
    user: agentUser(),
    shared: grant({ roles: ["User.Read.All"], scopes: ["User.Read"] }),
    own: grant({ roles: ["Mail.Read"] }, "agent"),
    inherit: inheritable({ roles: "all" }),
    ...changes,
  }).filter(([, declaration]) => declaration);
  const named = (types: RegExp) => resources.flatMap(([name, { type }]) => (types.test(type) ? name : []));
  const lists = {
    permissions: permissions(...named(/Permission/)),
    agents: agents(...named(/^Agent(Identity|User)$/)),
  };
  const all = { credentials: [], ...lists, agentOwners: [], memberships: [], ...guard };
  return { ...Object.fromEntries(resources), guard: child("BlueprintGuard", all) };
}

const idOf = (w: World, name: string) => w.stack.out(name).id;
const findingsOf = (w: World) => w.stack.out<{ findings: object[] }>("guard").findings;

function join(w: World, memberId: string) {
  const { id } = w.tenant.addGroup({ kind: "security", displayName: "Admins" });
  w.admin("POST", `/v1.0/groups/${id}/members/$ref`, w.reference(memberId));
  return id;
}

function addOwner(w: World, name: string) {
  const { id } = w.tenant.addUser({ displayName: "Intruder" });
  w.admin("POST", `/v1.0/servicePrincipals/${idOf(w, name)}/owners/$ref`, w.reference(id));
  return id;
}

function assignRole(w: World, principalId: string, directoryScopeId = "/") {
  const assignment = { principalId, roleDefinitionId: READERS, directoryScopeId };
  return w.admin("POST", "/v1.0/roleManagement/directory/roleAssignments", assignment).roleDefinitionId as string;
}

const ALL_SCOPES = { inheritableScopes: { "@odata.type": "#microsoft.graph.allAllowedScopes", kind: "allAllowed" } };

const REMOVABLE = [
  {
    says: 'Mail.Send on Microsoft Graph, granted to agent "Triage"',
    finding: { kind: "appRole", of: "agent", name: "Mail.Send" },
    plant: (w: World) => w.grantRole(idOf(w, "agent"), "Mail.Send").id,
  },
  {
    says: "Mail.Read on Microsoft Graph, granted to the blueprint's principal",
    finding: { kind: "appRole", of: "principal", name: "Mail.Read" },
    plant: (w: World) => w.grantRole(idOf(w, "principal"), "Mail.Read").id,
  },
  {
    says: "scope Mail.Send on Microsoft Graph, granted to the blueprint's principal for all users",
    finding: { kind: "delegatedScope", of: "principal", name: "Mail.Send" },
    plant(w: World) {
      const [{ id }] = w.list("/v1.0/oauth2PermissionGrants");
      w.admin("PATCH", `/v1.0/oauth2PermissionGrants/${id}`, { scope: "Mail.Send User.Read" });
      return id;
    },
  },
  {
    says: "scope User.Read on Microsoft Graph, granted to the blueprint's principal for user",
    finding: { kind: "delegatedScope", of: "principal", name: "User.Read" },
    plant: (w: World) => w.consent(idOf(w, "principal"), "User.Read", w.sponsor.id).id,
  },
  {
    says: "inheritable permission on Tickets (roles: none, scopes: all)",
    finding: { kind: "inheritablePermission", of: "bp", name: "Tickets" },
    plant(w: World) {
      const { appId } = w.tenant.addServicePrincipal({ displayName: "Tickets" });
      w.admin("POST", w.path("/inheritablePermissions"), { resourceAppId: appId, ...ALL_SCOPES });
      return appId;
    },
  },
  {
    says: "inheritable permission on Microsoft Graph (scopes: all)",
    finding: { kind: "inheritablePermission", of: "bp", name: "Microsoft Graph" },
    plant: (w: World) => (w.admin("PATCH", w.path(`/inheritablePermissions/${GRAPH}`), ALL_SCOPES), GRAPH),
  },
  ...["principal", "agent"].map((of) => ({
    says: `"Intruder" of ${of === "agent" ? "agent" : "the blueprint's principal"}`,
    finding: { kind: "owner", of, name: "Intruder" },
    plant: (w: World) => addOwner(w, of),
  })),
  ...["principal", "agent", "user"].flatMap((of) => [
    {
      says: '"Admins" of ',
      finding: { kind: "group", of, name: "Admins" },
      plant: (w: World) => join(w, idOf(w, of)),
    },
    {
      says: `directory role ${READERS} "Directory Readers" of `,
      finding: { kind: "directoryRole", of, name: "Directory Readers" },
      plant: (w: World) => assignRole(w, idOf(w, of), of === "agent" ? `/${idOf(w, "bp")}` : "/"),
    },
  ]),
];

test.each(REMOVABLE)("$finding is reported, fails an up, and is removed", async ({ says, finding, plant }) => {
  const w = world({ lagMs: 15_000, pageSize: 2 });
  await w.stack.up(family(w));
  pass(DAY);
  const { of, ...rest } = finding;
  const expected = [{ ...rest, subjectId: idOf(w, of), id: plant(w) }];
  for (const report of [await w.stack.preview(family(w)), await w.stack.refresh()]) {
    expect(report.steps).toEqual({ guard: "update" });
    expect(report.output.split("\n").filter((line) => line.startsWith("drift"))).toEqual([
      expect.stringContaining(says),
    ]);
  }
  expect(findingsOf(w)).toEqual(expected);
  const failed = await w.stack.tryUp(family(w));
  expect({ error: failed.error, writes: writes(failed) }).toEqual({ error: expect.stringContaining(says), writes: [] });

  const removing = family(w, { onUnmanaged: "remove" });
  expect((await w.stack.up(removing, { refresh: true })).output).toContain("removed ");
  expect(findingsOf(w)).toEqual([]);
  expect((await w.stack.preview(removing)).steps).toEqual({});
  pass(DAY);
  expect(stepsAndOutput(await w.stack.refresh())).toEqual({ steps: {}, output: "" });
});

test("an undeclared agent, its user and a dynamic group stay and fail the up, which still removes the rest", async () => {
  const w = world();
  const program = family(w, { onUnmanaged: "remove" });
  await w.stack.up(program);
  const { id } = w.foreignAgent("Rogue");
  const names = { displayName: "Rogue", mailNickname: "rogue", userPrincipalName: "rogue@contoso.example" };
  const user = w.admin("POST", AGENT_USERS, { ...names, accountEnabled: true, identityParentId: id });
  const group = w.tenant.addGroup({ kind: "dynamic", displayName: "Everybody", members: [user.id] });
  w.grantRole(id, "Mail.Send");
  for (const { output } of [await w.stack.preview(program), await w.stack.refresh()])
    expect(output).toMatch(/agent [\w-]+ "Rogue" is not declared. A guard never deletes[^]*agent user [\w-]+ "Rogue"/);
  expect((await w.stack.tryUp(program)).error).toMatch(/"Rogue".*"Rogue".*"Everybody".*Remove or declare each\./);
  expect(w.rolesOf(id)).toEqual([]);
  expect(findingsOf(w)).toEqual([
    { kind: "agent", subjectId: idOf(w, "bp"), id, name: "Rogue" },
    { kind: "agentUser", subjectId: id, id: user.id, name: "Rogue" },
    { kind: "group", subjectId: user.id, id: group.id, name: "Everybody" },
  ]);
});

test("a guard without the lists finds none of it, and reads none of it", async () => {
  const w = world();
  const lists = { permissions: undefined, agents: undefined, agentOwners: undefined, memberships: undefined };
  await w.stack.up(family(w, lists));
  for (const { plant } of REMOVABLE) plant(w);
  w.foreignAgent("Rogue");
  for (const { steps, requests } of [await w.stack.preview(family(w, lists)), await w.stack.refresh()]) {
    expect(steps).toEqual({});
    expect(JSON.stringify(requests)).not.toMatch(/memberOf|roleManagement|agentIdentityBlueprintId/);
  }
});

test("what the lists allow is no finding: a group, a role by either id, an owner, the principal and an agent by id", async () => {
  const w = world();
  await w.stack.up(family(w));
  const { id } = w.foreignAgent("Elsewhere");
  w.admin("POST", `/v1.0/servicePrincipals/${id}/owners/$ref`, w.reference(idOf(w, "principal")));
  assignRole(w, id);
  const [role] = w.ids(`/v1.0/servicePrincipals/${id}/memberOf`);
  const agentIds = [idOf(w, "agent"), idOf(w, "user"), id.toUpperCase()];
  const [groupId, ownerId] = [join(w, id), addOwner(w, "agent")];
  for (const roleId of [role, READERS]) {
    const lists = { agents: agentIds, agentOwners: [ownerId], memberships: [groupId, roleId] };
    expect(await w.stack.up(family(w, lists))).toMatchObject({ output: "" });
  }
});

describe.each([
  ["fail", 0],
  ["remove", 0],
  ["fail", 15_000],
  ["remove", 15_000],
])("with onUnmanaged %s and a lag of %i", (onUnmanaged, lagMs) => {
  const EDITS = {
    "other roles and scopes": () => ({ shared: grant({ roles: ["Mail.Send"], scopes: ["Mail.Read"] }) }),
    "a renamed grant": () => ({ shared: undefined, renamed: grant({ roles: ["User.Read.All"] }) }),
    "deleted permissions": () => ({ shared: undefined, own: undefined, inherit: undefined }),
    "a part that is passed on no longer": () => ({ inherit: inheritable({ scopes: "all" }) }),
    "a deleted agent": () => ({ agent: undefined, user: undefined, own: undefined }),
    "a new agent with an owner": (w: World) => ({
      second: agent(w, { owners: [w.sponsor.id] }),
      its: grant({ scopes: ["Mail.Send"] }, "second"),
    }),
  };

  async function deployed() {
    const w = world({ lagMs });
    await w.stack.up(family(w, { onUnmanaged }));
    return w;
  }
  const ofGuard = (reports: { output: string }[]) =>
    reports.flatMap(({ output }) => output.split("\n")).filter((line) => /^drift: BlueprintGuard|removed/.test(line));

  test.each(Object.entries(EDITS))("%s: no finding, in one up or one resource at a time", async (_, edit) => {
    for (const oneByOne of [false, true]) {
      const w = await deployed();
      const program = family(w, { onUnmanaged }, edit(w));
      const reports = [await w.stack.preview(program)];
      const existing = [...w.stack.state].map(({ name }) => name).filter((name) => name in program);
      const added = Object.keys(program).filter((name) => !existing.includes(name));
      for (const name of oneByOne ? existing.reverse() : []) {
        const part = await w.stack.tryUp(program, { target: [name, ...added] });
        expect(part.error ?? "--target").toContain("--target");
        reports.push(part, await w.stack.refresh());
      }
      reports.push(await w.stack.up(program), await w.stack.preview(program), await w.stack.refresh());
      expect(ofGuard(reports)).toEqual([]);
      expect(reports.slice(-2).map(({ steps }) => steps)).toEqual([{}, {}]);
    }
  });

  test("a replaced agent is no finding", async () => {
    const w = await deployed();
    const program = family(w, { onUnmanaged }, { user: undefined });
    await w.stack.up(program);
    const reports = [await w.stack.up(program, { replace: ["agent"] }), await w.stack.preview(program)];
    expect(ofGuard(reports)).toEqual([]);
  });

  test("what awaits its delete outlives failed ups", async () => {
    const w = await deployed();
    const program = family(w, { onUnmanaged }, { ...EDITS["deleted permissions"](), user: undefined });
    for (let attempt = 0; attempt < 3; attempt++) {
      const failed = await w.stack.tryUp({ ...program, last: consumer("", true, { dependsOn: ["guard"] }) });
      expect({ error: failed.error, writes: writes(failed) }).toEqual({ error: "The consumer failed.", writes: [] });
    }
    expect((await w.stack.preview(program)).output).toContain(
      "It left the program before. If no delete of it is pending",
    );
    const up = await w.stack.up(program);
    expect({ steps: up.steps, findings: ofGuard([up]) }).toMatchObject({ steps: { shared: "delete" }, findings: [] });
    expect((await w.stack.preview(program)).steps).toEqual({});
  });

  test("a declared resource that the lists leave out is spared, also when only the guard is targeted", async () => {
    const w = world({ lagMs });
    const lists = { onUnmanaged, permissions: [], agents: [] };
    const program = family(w, lists, { agent: agent(w, { owners: [w.sponsor.id] }) });
    const reports = [await w.stack.up(program), await w.stack.preview(program), await w.stack.refresh()];
    reports.push(await w.stack.up(program, { target: ["guard"] }));
    expect(ofGuard(reports)).toEqual([]);
  });
});

test("a role that is granted again after it left the program is a finding", async () => {
  const w = world();
  await w.stack.up(family(w));
  const program = family(w, {}, { own: undefined });
  await w.stack.up(program);
  w.grantRole(idOf(w, "agent"), "Mail.Read");
  expect((await w.stack.tryUp(program)).error).toContain("Mail.Read on Microsoft Graph");
});

test("a new guard reports a permission while its list is unknown, and leaves it in findings", async () => {
  const w = world();
  const { bp, principal, ...rest } = family(w, { onUnmanaged: "remove" });
  await w.stack.up({ bp, principal });
  w.grantRole(idOf(w, "principal"), "Mail.Send");
  w.grantRole(idOf(w, "principal"), "User.Read.All");
  const { output } = await w.stack.preview({ bp, principal, ...rest });
  expect(output.match(/\S+ on Microsoft Graph/g)).toEqual(["Mail.Send on Microsoft Graph"]);
  await w.stack.up({ bp, principal, ...rest });
  expect(findingsOf(w)).toMatchObject([{ name: "Mail.Send" }]);
});

test("after a revert, the guard does not fail over what the failed up made", async () => {
  const w = world();
  await w.stack.up(family(w));
  const { guard, ...changed } = family(w, {}, { more: grant({ roles: ["Mail.Send"] }) });
  const failed = await w.stack.tryUp({ ...changed, last: consumer("", true, { dependsOn: ["more"] }) });
  expect(failed.error).toBe("The consumer failed.");
  expect((await w.stack.up(family(w))).steps).toMatchObject({ more: "delete" });
  expect(w.rolesOf(idOf(w, "principal"))).toEqual(["User.Read.All"]);
});

test.each([
  [{ permissions: [] }, /scopes of .*DelegatedPermissionGrant/],
  [{ memberships: [] }, /agent user.*User\.Read\.All/],
  [{ agents: [] }, /agent user.*User\.Read\.All/],
])("a list that it may not read is an error in a preview and in a refresh: %j", async (list, message) => {
  const w = world();
  const { bp, principal, agent } = family(w);
  const program = { bp, principal, agent, guard: child("BlueprintGuard", { credentials: [], ...list }) };
  await w.stack.up(program);
  w.stack.env = w.tenant.addClient({ permissions: ["Application.Read.All", "AgentIdentity.Read.All"] }).env;
  for (const { error } of [await w.stack.tryPreview(program), await w.stack.tryRefresh()])
    expect(error).toMatch(message);
});

test("250 agents, most of them made at run time, are read in batches", async () => {
  const w = world();
  const program = family(w, { agents: undefined });
  await w.stack.up(program);
  const ids = Array.from({ length: 249 }, (_, index) => w.foreignAgent(`Worker ${index}`).id);
  w.grantRole(ids[248], "Mail.Send");
  const { output, requests } = await w.stack.preview(program);
  expect(output).toContain('granted to agent "Worker 248"');
  // Five lists for each agent, and twenty reads in a batch.
  expect(requests.length).toBeLessThan((250 * 5) / 20 + 30);
});

test("an agent's secret name is in no message and no finding", async () => {
  const w = world();
  const program = family(w, {}, { agent: agent(w, { displayName: secret("Codename") }) });
  await w.stack.up(program);
  w.grantRole(idOf(w, "agent"), "Mail.Send");
  for (const { output } of [await w.stack.preview(program), await w.stack.refresh()])
    expect(output).toContain('granted to agent "[secret]"');
});

test("a preview warns of a disabled sponsor or owner, new or not, where the caller may read that", async () => {
  const w = world();
  const [first, second] = [w.tenant.addUser(), w.tenant.addUser()];
  const program = {
    bp: w.blueprint({ owners: [first.id] }),
    principal: child("BlueprintPrincipal"),
    agent: agent(w, { sponsors: [{ user: second.userPrincipalName }] }),
    sponsor: child("BlueprintSponsor", { user: first.id }),
    owner: child("BlueprintOwner", { ownerId: second.id }),
  };
  for (const { id } of [first, second]) w.admin("PATCH", `/v1.0/users/${id}`, { accountEnabled: false });
  const warned = async () =>
    [...(await w.stack.preview(program)).output.matchAll(/"(\w+)": .* the account is disabled/g)].map(
      ([, name]) => name,
    );
  expect((await warned()).sort()).toEqual(["agent", "bp", "owner", "sponsor"]);
  await w.stack.up(program);
  expect((await warned()).sort()).toEqual(["agent", "bp", "owner", "sponsor"]);
  w.stack.env = w.tenant.addClient({ permissions: ["Application.Read.All", "User.ReadBasic.All"] }).env;
  expect(stepsAndOutput(await w.stack.preview(program))).toEqual({ steps: {}, output: "" });
});

test.each(["fail", "remove"])("what a leaving agent has does not stop its delete (%s)", async (onUnmanaged) => {
  const w = world();
  await w.stack.up(
    family(w, { onUnmanaged }, { extra: agent(w, { displayName: secret("Codename"), owners: [w.sponsor.id] }) }),
  );
  w.grantRole(idOf(w, "extra"), "Mail.Send");
  const program = family(w, { onUnmanaged });
  const failed = await w.stack.tryUp({ ...program, last: consumer("", true, { dependsOn: ["guard"] }) });
  expect({ error: failed.error, writes: writes(failed) }).toEqual({ error: "The consumer failed.", writes: [] });
  const [preview, up] = [await w.stack.preview(program), await w.stack.up(program)];
  expect(up.steps).toMatchObject({ extra: "delete" });
  expect(preview.output).toMatch(/agent [\w-]+ \(no name\) is not declared. It left the program/);
  expect(preview.output + up.output).not.toContain("Codename");
  expect((await w.stack.preview(program)).steps).toEqual({});
});

test("a preview names what a list that is not known yet may not allow", async () => {
  const w = world();
  await w.stack.up(family(w));
  addOwner(w, "agent");
  const { output } = await w.stack.preview(family(w, { agentOwners: [ref("second")] }, { second: agent(w) }));
  expect(output).toContain('"Intruder" of agent "Triage" is not declared, unless a value that is not known yet');
});

test("a new guard does not report the agent that the `up` just before it deleted", async () => {
  const w = world({ lagMs: 15_000, flap: false });
  const { guard, ...withAgent } = family(w, {}, { user: undefined, own: undefined });
  await w.stack.up(withAgent);
  pass(HOUR);
  const { agent, ...withoutAgent } = withAgent;
  await w.stack.up(withoutAgent);
  const guarded = family(w, {}, { agent: undefined, user: undefined, own: undefined });
  expect((await w.stack.up(guarded)).output).not.toContain("drift:");
});
