import { useVirtualClock } from "../../support/clock";
import { declare, permissions, type Program, ref } from "../../support/program";
import { agent, child, grant, NOBODY, role, type World, stepsAndOutput, world, writes } from "../../support/world";

useVirtualClock();

const CALL = role("Call", { allowedMemberTypes: ["Application"] });
const base = (w: World, appRoles = [role("Use"), CALL]): Program => ({
  bp: w.blueprint({ appRoles }),
  principal: child("BlueprintPrincipal", { appRoleAssignmentRequired: true }),
});
const assignment = (assigneeId: unknown, name?: string) =>
  declare("BlueprintRoleAssignment", { blueprintPrincipalId: ref("principal"), assigneeId, role: name });
const pathOf = (w: World) => `/v1.0/servicePrincipals/${w.stack.out("principal").id}/appRoleAssignedTo`;

test("only a client that is assigned gets a token, with its role or with default access", async () => {
  const w = world({ lagMs: 15_000 });
  const { appId, secret, servicePrincipalId } = w.tenant.addClient();
  const signIn = () => w.tenant.signIn({ clientId: appId, clientSecret: secret, resource: w.stack.out("bp").appId });
  await w.stack.up(base(w, []));
  expect(signIn).toThrow("AADSTS501051");
  await w.stack.up({ ...base(w, []), it: assignment(servicePrincipalId) });
  expect(signIn().roles ?? []).toEqual([]);
  const withNewRole = { ...base(w), it: assignment(servicePrincipalId, "call") };
  await w.stack.preview(withNewRole);
  const roles: unknown[] = [];
  await w.stack.up(withNewRole, { afterWrite: () => roles.push(signIn().roles ?? []) });
  expect([roles[0], roles.at(-1)]).toEqual([[], ["Call"]]);
  expect(signIn().roles).toEqual(["Call"]);
  expect(w.list(pathOf(w))).toHaveLength(1);
});

test.each([
  ["Usee", 'Did you mean "Use"?'],
  ["Call", 'Add "User" to the role\'s `allowedMemberTypes`'],
])("a preview refuses to give a user the role %s", async (name, message) => {
  const w = world();
  await w.stack.up(base(w));
  expect((await w.stack.tryPreview({ ...base(w), it: assignment(w.sponsor.id, name) })).error).toContain(message);
});

test("an assignee who was deleted is no drift", async () => {
  const w = world();
  const { id } = w.tenant.addGroup();
  const program = { ...base(w), it: assignment(id, "Use") };
  await w.stack.up(program);
  w.admin("DELETE", `/v1.0/groups/${id}`);
  expect(stepsAndOutput(await w.stack.up(program))).toEqual({
    steps: {},
    output: expect.stringContaining("has been deleted"),
  });
  await w.stack.up(base(w));
});

test("an agent's role moves between a grant and an assignment without a gap or a finding", async () => {
  const w = world();
  const guard = (name: string) =>
    child("BlueprintGuard", { credentials: [], permissions: permissions(name), roleAssignments: [] });
  const family = { ...base(w), agent: agent(w) };
  const granted = grant({ resourceAppId: ref("bp", "appId"), roles: ["Call"] }, "agent");
  const byGrant = { ...family, granted, guard: guard("granted") };
  await w.stack.up(byGrant);
  for (const program of [{ ...family, it: assignment(ref("agent"), "Call"), guard: guard("it") }, byGrant]) {
    expect(writes(await w.stack.up(program)).filter(({ method }) => method === "DELETE")).toEqual([]);
    expect((await w.stack.preview(program)).steps).toEqual({});
  }
});

test("a guard finds other assignments, and one that exists already is announced", async () => {
  const w = world();
  const guard = child("BlueprintGuard", { credentials: [], roleAssignments: permissions("it"), onUnmanaged: "remove" });
  const program = { ...base(w), it: assignment(w.sponsor.id, "Use"), guard };
  await w.stack.up(program);
  const { id } = w.tenant.addUser({ displayName: "Intruder" });
  const { appRoleId } = w.stack.out("it");
  w.admin("POST", pathOf(w), { principalId: id, resourceId: w.stack.out("principal").id, appRoleId });
  for (const { output } of [await w.stack.preview(program), await w.stack.refresh()])
    expect(output).toContain(`role assignment of Use to ${id} "Intruder" is not declared`);
  expect((await w.stack.preview({ ...base(w), other: assignment(id, "Use") })).output).toContain(
    "has the role already",
  );
  await w.stack.up(program);
  expect(w.list(pathOf(w))).toMatchObject([{ principalId: w.sponsor.id }]);
});

test("a role that gets another id is assigned anew, and one that has gone gets a warning", async () => {
  const w = world();
  const it = assignment(w.sponsor.id, "Use");
  await w.stack.up({ ...base(w), it });
  const changed = base(w, [role("Use", { id: NOBODY })]);
  await w.stack.up({ ...changed, it }, { target: ["bp"] });
  expect((await w.stack.refresh()).steps).toEqual({ it: "update" });
  expect((await w.stack.up({ ...changed, it })).steps).toEqual({ it: "replace" });
  expect(w.list(pathOf(w))).toMatchObject([{ appRoleId: NOBODY }]);
  await w.stack.up({ ...base(w, []), it });
  expect((await w.stack.preview({ ...base(w, []), it })).output).toContain('no longer has the role "Use"');
});

test("a preview refuses an empty role, a disabled one, and the import of a role as default access", async () => {
  const w = world();
  const program = base(w, [role("Use"), role("Old", { isEnabled: false })]);
  await w.stack.up({ ...program, it: assignment(w.sponsor.id, "Use") });
  const errorOf = async (other: Program[string]) => (await w.stack.tryPreview({ ...program, other })).error;
  expect(await errorOf(assignment(w.sponsor.id, ""))).toContain("`role` must be");
  expect(await errorOf(assignment(w.sponsor.id, "Old"))).toContain("is disabled");
  const options = { import: w.stack.out("it").id };
  expect(await errorOf({ ...assignment(w.sponsor.id), options })).toContain("another `role`");
});
