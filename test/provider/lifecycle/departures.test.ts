/** A stack goes on when the people, policies and APIs that it names leave or change. */
import { DAY } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { consumer } from "../../support/consumer";
import { credentials, type Program } from "../../support/program";
import { child, grant, GRAPH, password, stepsAndOutput, type World, world, writes } from "../../support/world";

useVirtualClock();

describe("when somebody leaves", () => {
  const READER = ["AgentIdentityBlueprint.ReadWrite.All", "Application.Read.All"];
  const ways: Record<string, (w: World, user: { id: string; userPrincipalName: string }) => Program> = {
    "an inline sponsor": (w, { id }) => ({ bp: w.blueprint({ sponsors: [{ user: id }, { user: w.sponsor.id }] }) }),
    "an inline owner": (w, { id }) => ({ bp: w.blueprint({ owners: [id] }) }),
    "a BlueprintSponsor": (w, { id }) => ({ bp: w.blueprint(), it: child("BlueprintSponsor", { user: id }) }),
    "a BlueprintOwner": (w, { id }) => ({ bp: w.blueprint(), it: child("BlueprintOwner", { ownerId: id }) }),
  };

  describe.each(Object.keys(ways))("who was %s", (way) => {
    test.each([true, false])("a warning names them, and a rotation goes on (may read users: %s)", async (mayRead) => {
      const w = world({ lagMs: 15_000 });
      const user = w.tenant.addUser();
      const program = { ...ways[way](w, user), pw: password({ lifetime: "90d", rotateAfter: "60d" }) };
      await w.stack.up(program);
      w.admin("DELETE", `/v1.0/users/${user.id}`);
      if (!mayRead) w.stack.env = w.tenant.addClient({ permissions: READER }).env;
      pass(61 * DAY);
      expect((await w.stack.preview(program)).output).toContain(user.id);
      const { steps, output, elapsedMs } = await w.stack.up(program);
      expect(steps.pw).toBe("replace");
      expect(output).toMatch(new RegExp(`^warning: .*${user.id} .* has been deleted from the tenant`, "m"));
      expect(elapsedMs).toBeLessThan(10_000);
    });
  });

  test("an inline sponsor by id who left is still passed over after a refresh that could not tell", async () => {
    const w = world();
    const user = w.tenant.addUser();
    const program = ways["an inline sponsor"](w, user);
    await w.stack.up(program);
    w.admin("DELETE", `/v1.0/users/${user.id}`);
    w.stack.env = w.tenant.addClient({ permissions: READER }).env;
    for (const refresh of [true, true, false])
      expect((await w.stack.up(program, { refresh })).output).toContain("has been deleted");
  });

  test.each(["DELETE", "PATCH"])("a sponsor by name stops neither the blueprint nor its guard (%s)", async (method) => {
    const w = world();
    const user = w.tenant.addUser();
    const sponsors = [{ user: user.userPrincipalName }, { user: w.sponsor.id }];
    const program = (description: string) => ({
      bp: w.blueprint({ sponsors, description }),
      guard: child("BlueprintGuard", { credentials: credentials(), sponsors, onUnmanaged: "remove" }),
    });
    await w.stack.up(program("one"));
    w.admin(
      method,
      `/v1.0/users/${user.id}`,
      method === "PATCH" ? { userPrincipalName: "new@contoso.example" } : undefined,
    );
    expect(writes(await w.stack.up(program("two"))).map(({ body }) => body)).toEqual([{ description: "two" }]);
    expect((await w.stack.preview(program("two"))).steps).toEqual({});
  });
});

test("a policy that was deleted gets a warning, and stops nothing", async () => {
  const w = world();
  const { id } = w.tenant.addPolicy();
  const program = { bp: w.blueprint(), it: child("BlueprintPolicyAssignment", { policyId: id }) };
  await w.stack.up(program);
  w.admin("DELETE", `/v1.0/applications/${w.stack.out("bp").id}/appManagementPolicies/${id}/$ref`);
  const message = `Resource '${id}' does not exist or one of its queried reference-property objects are not present.`;
  w.failNext({ method: "POST", path: /\$ref/, fault: { status: 404, code: "Request_ResourceNotFound", message } });
  expect((await w.stack.up(program)).output).toContain(`policy ${id} has been deleted`);
});

describe("an API that changes", () => {
  const base = (w: World) => ({ bp: w.blueprint(), principal: child("BlueprintPrincipal") });

  test("a role that another provider adds can be granted in the same change, with `dependsOn`", async () => {
    const w = world();
    const { appId } = w.tenant.addServicePrincipal({ roles: ["Old"] });
    const it = grant({ resourceAppId: appId, roles: ["New"] });
    expect((await w.stack.tryPreview({ ...base(w), it })).error).toContain("list that resource in `dependsOn`");
    const program = { ...base(w), api: consumer(""), it: { ...it, options: { dependsOn: ["api"] } } };
    expect((await w.stack.preview(program)).output).toContain("fails unless a resource in `dependsOn` adds it");
    w.tenant.addApiPermissions(appId, { roles: ["New"] });
    await w.stack.up(program);
    expect(w.rolesOf(w.stack.out("principal").id, appId)).toEqual(["New"]);
  });

  test("one without a service principal gets a warning that says how to make one", async () => {
    const w = world();
    const { appId } = w.tenant.addApplication({ roles: ["Use"] });
    const { output } = await w.stack.preview({ ...base(w), it: grant({ resourceAppId: appId, roles: ["Use"] }) });
    expect(output).toMatch(new RegExp(`^warning: .*No service principal .*az ad sp create --id ${appId}`));
  });

  async function grantedOnAnotherBlueprint() {
    const w = world();
    const appRoles = ["Kept", "Old"].map((value, index) => ({
      id: GRAPH.replace(/.$/, `${index}`),
      value,
      displayName: value,
      description: value,
      allowedMemberTypes: ["Application"],
    }));
    const api = w.foreignBlueprint({ appRoles });
    const apiPrincipal = w.admin("POST", "/v1.0/servicePrincipals/microsoft.graph.agentIdentityBlueprintPrincipal", {
      appId: api.appId,
    });
    const program = (...roles: string[]) => ({ ...base(w), it: grant({ resourceAppId: api.appId, roles }) });
    await w.stack.up(program("Kept", "Old"));
    return { w, api, apiPrincipal, appRoles, program };
  }

  test("a role that it renames gets a warning, and stays granted through other changes", async () => {
    const {
      w,
      api,
      appRoles: [kept, old],
      program,
    } = await grantedOnAnotherBlueprint();
    for (const change of [{ isEnabled: false }, { value: "New" }])
      w.admin("PATCH", w.path("", api.id), { appRoles: [kept, { ...old, ...change }] });
    expect(stepsAndOutput(await w.stack.preview(program("Kept", "Old")))).toEqual({
      steps: {},
      output: expect.stringContaining('no longer offers the role "Old"'),
    });
    await w.stack.up(program("Old"));
    expect(w.rolesOf(w.stack.out("principal").id, api.appId)).toEqual(["New"]);
    expect(writes(await w.stack.up(program("New")))).toEqual([]);
  });

  test("one that loses its service principal gets a warning, and stops nothing", async () => {
    const { w, apiPrincipal, program } = await grantedOnAnotherBlueprint();
    w.admin("DELETE", `/v1.0/servicePrincipals/${apiPrincipal.id}`);
    expect((await w.stack.up(program("Kept", "Old"))).output).toContain("No service principal has");
  });
});
