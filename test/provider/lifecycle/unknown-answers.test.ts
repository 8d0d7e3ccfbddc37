/** Answers that Microsoft's documents and other people's reports describe, and ones that nobody has seen. */
import { MINUTE, SECOND } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { declare, ref } from "../../support/program";
import {
  agent,
  agentUser,
  child,
  federated,
  grant,
  GRAPH,
  intercepted,
  password,
  READER,
  stepsAndOutput,
  withSettleTime,
  type World,
  world,
  writes,
} from "../../support/world";

useVirtualClock();

const NO_CHANGE = { steps: {}, output: "" };
const family = (w: World, args = {}) => ({
  bp: w.blueprint(),
  principal: child("BlueprintPrincipal"),
  agent: agent(w, args),
});

describe.each(["hidden", "shown", "mustBeGranted"] as const)(
  "AgentIdentity.CreateAsManager is %s",
  (createAsManager) => {
    const ROLE = "AgentIdentity.CreateAsManager";

    test("a guard does not report it", async () => {
      const w = world({ unknowns: { createAsManager } });
      const program = { ...family(w), guard: child("BlueprintGuard", { credentials: [], permissions: [] }) };
      await w.stack.up(program);
      if (createAsManager === "mustBeGranted") w.grantRole(w.stack.out("principal").id, ROLE);
      expect(stepsAndOutput(await w.stack.preview(program))).toEqual(NO_CHANGE);
    });

    test("a program can grant it to the principal, and be destroyed", async () => {
      const w = world({ unknowns: { createAsManager } });
      const program = { ...family(w), pw: password(), grant: grant({ roles: [ROLE] }) };
      expect((await w.stack.preview(program)).output).toBe("");
      expect((await w.stack.up(program)).output).not.toMatch(/blocked|refuse/);
      const credentials = { clientId: w.stack.out("bp").appId, clientSecret: w.stack.out("pw").secretText };
      expect(w.tenant.signIn(credentials).roles).toContain(ROLE);
      await w.stack.destroy();
      expect(w.everything()).toEqual([]);
    });
  },
);

describe("a refusal that no table knows", () => {
  const strange = (status: number) => ({ status, code: "Request_Unheard", message: "Something is amiss." });

  test.each([400, 403, 404, 409])("is retried while the object that it names is new (%i)", async (status) => {
    const w = withSettleTime();
    for (const path of [/addPassword/, /federatedIdentityCredentials$/, /agentIdentityBlueprintPrincipal$/, /Grants$/])
      w.failNext({ method: "POST", path, times: 3, fault: strange(status) });
    await w.stack.up({ ...family(w), pw: password(), fic: federated(), grant: grant({ scopes: ["User.Read"] }) });
    expect(w.keyIds("passwordCredentials")).toEqual([w.stack.out("pw").keyId]);
  });

  test("is retried for a read, and for an object of the run before", async () => {
    const w = withSettleTime();
    await w.stack.up({ bp: w.blueprint() });
    w.failNext({ method: "GET", path: /federatedIdentityCredentials/, times: 2, fault: strange(400) });
    w.failNext({ method: "POST", path: /addPassword/, times: 2, fault: strange(400) });
    expect((await w.stack.up({ bp: w.blueprint(), fic: federated(), pw: password() })).steps).toEqual({
      fic: "create",
      pw: "create",
    });
  });

  test.each([
    ["the object is old", 10 * MINUTE, strange(400), 0],
    ["it is about the input", 0, { ...strange(400), message: "Invalid value specified for property 'name'." }, 0],
    ["the object is no longer new", 0, strange(400), MINUTE],
  ])("is final if %s", async (_, age, fault, waitsFor) => {
    const w = withSettleTime();
    await w.stack.up({ bp: w.blueprint() });
    pass(age);
    w.failNext({ method: "POST", path: /addPassword/, times: 1000, fault });
    const { error, elapsedMs } = await w.stack.tryUp({ bp: w.blueprint(), pw: password() });
    expect(error).toContain(fault.message);
    expect(Math.abs(elapsedMs - waitsFor)).toBeLessThan(3 * SECOND);
  });

  test("a missing permission is final at once", async () => {
    const w = withSettleTime();
    Object.assign(w.stack.env, w.tenant.addClient({ permissions: [...READER, "AgentIdentityBlueprint.Create"] }).env, {
      AGENTID_SETTLE_TIME: "60s",
    });
    const { error, elapsedMs } = await w.stack.tryUp({ bp: w.blueprint(), pw: password() });
    expect({ error, elapsedMs }).toEqual({
      error: expect.stringContaining("AddRemoveCreds"),
      elapsedMs: expect.closeTo(0, -4),
    });
  });
});

test("consent for a new user is retried while Graph says that the principal was not found", async () => {
  const w = world({ lagMs: 20_000, flap: false, unknowns: { missingGrantUser: "principalNotFound" } });
  await w.stack.up(family(w));
  pass(10 * MINUTE);
  const own = grant({ scopes: ["Mail.Send"], userId: ref("user") }, "agent");
  const { requests } = await w.stack.up({ ...family(w), user: agentUser(), own });
  const statuses = requests.filter(({ path }) => path.endsWith("Grants")).map(({ status }) => status);
  expect([statuses[0], statuses.at(-1)]).toEqual([400, 201]);
});

describe.each(["answered", "answeredWithoutType"] as const)(
  "a cast route that has %s for an ordinary object",
  (castOfBaseType) => {
    test("is not trusted by an import, a `get` or a guard", async () => {
      const w = world({ unknowns: { castOfBaseType } });
      const [{ id, appId }, application] = [w.tenant.addServicePrincipal(), w.tenant.addApplication()];
      for (const it of [
        declare("BlueprintPrincipal", { appId }, { import: id }),
        declare("BlueprintGuard", { blueprintPrincipalId: id, permissions: [] }),
        w.blueprint({}, { import: application.id }),
        declare("BlueprintGuard", { blueprintId: application.id, credentials: [] }),
      ])
        expect((await w.stack.tryUp({ it })).error).toMatch(/an ordinary (service principal|application)/);
      await expect(w.stack.get("AgentIdentity", id)).rejects.toThrow("an ordinary service principal");
      await expect(w.stack.get("AgentUser", w.sponsor.id)).rejects.toThrow("a user's id");
      expect(w.stack.state.size).toBe(0);
    });
  },
);

describe("a licensed user moves to another agent", () => {
  async function moved(renamedUserHolds: "nothing" | "nickname" | "nicknameAndAddress") {
    const w = world({ unknowns: { renamedUserHolds } });
    w.tenant.addLicense({ skuPartNumber: "SPE_E5" });
    const program = (of: string, more = {}) => ({
      ...family(w),
      other: agent(w, { displayName: "Other" }),
      user: agentUser({ agentIdentityId: ref(of), usageLocation: "GB", licenses: ["SPE_E5"], ...more }),
    });
    await w.stack.up(program("agent"));
    const users = () =>
      w.list("/v1.0/users/microsoft.graph.agentUser?$select=userPrincipalName,mailNickname,identityParentId");
    return { w, program, users };
  }

  test.each(["nothing", "nickname"] as const)("if the old one holds %s", async (holds) => {
    const { w, program, users } = await moved(holds);
    await w.stack.up(program("other"));
    expect(users()).toMatchObject([{ mailNickname: "agent", identityParentId: w.stack.out("other").id }]);
  });

  test("if the old one holds its address, the preview says what to rename, and a failure changes nothing", async () => {
    const { w, program, users } = await moved("nicknameAndAddress");
    const before = users();
    expect((await w.stack.preview(program("other"))).output).toContain("Give the new user another `userPrincipalName`");
    expect((await w.stack.tryUp(program("other"))).error).toContain("Choose another `userPrincipalName`");
    expect(users()).toEqual(before);
    await w.stack.up(program("other", { userPrincipalName: "second@contoso.example" }));
    expect(users()).toMatchObject([{ userPrincipalName: "second@contoso.example" }]);
  });
});

test.each([true, false])(
  "attributes are written in the tenant's spelling (definitions are readable: %s)",
  async (mayRead) => {
    const w = world({ unknowns: { attributeNamesIgnoreCase: false } });
    w.tenant.addAttribute({ set: "Agents", name: "Risk" });
    const permissions = ["AgentIdentity.ReadWrite.All", "CustomSecAttributeAssignment.ReadWrite.All", ...READER];
    const live = () =>
      w.admin("GET", `/v1.0/servicePrincipals/${w.stack.out("agent").id}?$select=customSecurityAttributes`);
    await w.stack.up(
      family(w, { customSecurityAttributes: mayRead ? { agents: { risk: "low" } } : { Agents: { Risk: "low" } } }),
    );
    if (!mayRead) w.stack.env = w.tenant.addClient({ permissions }).env;
    const program = family(w, { customSecurityAttributes: { AGENTS: { RISK: "high" } } });
    await w.stack.up(program);
    expect(live().customSecurityAttributes).toMatchObject({ Agents: { Risk: "high" } });
    expect(stepsAndOutput(await w.stack.preview(program))).toEqual(NO_CHANGE);
    await w.stack.up(family(w));
    expect(live().customSecurityAttributes).toBeNull();
  },
);

test("of two subscriptions with one part number, a user keeps the one that it has, and a new user needs the id", async () => {
  const w = world();
  const [full, free] = [0, 25].map((units, index) =>
    w.tenant.addLicense({ skuPartNumber: "AGENT_365", units, skuId: `${index}1111111-2222-4333-8444-555555555555` }),
  );
  const program = (name: string) => ({ ...family(w), user: agentUser({ usageLocation: "GB", licenses: [name] }) });
  expect((await w.stack.tryPreview(program("AGENT_365"))).error).toContain(
    `Give the id: ${full.skuId} (0 free) or ${free.skuId} (25 free)`,
  );
  await w.stack.up(program(free.skuId));
  expect(stepsAndOutput(await w.stack.preview(program("AGENT_365")))).toEqual(NO_CHANGE);
  expect((await w.stack.get("AgentUser", w.stack.out("user").id)).licenses).toEqual([free.skuId]);
});

test("of two roles whose names differ in case alone, the exact one is granted", async () => {
  const w = world();
  const { appId } = w.tenant.addApplication({ roles: ["read", "Read"] });
  w.tenant.addServicePrincipal({ appId });
  await w.stack.up({ ...family(w), grant: grant({ resourceAppId: appId, roles: ["Read"] }, "agent") });
  expect(w.rolesOf(w.stack.out("agent").id, appId)).toEqual(["Read"]);
});

test("a grant whose user was deleted for good warns, and the rest of the stack deploys", async () => {
  const w = world();
  const { id: userId } = w.tenant.addUser();
  const program = (scopes: string[]) => ({ ...family(w), own: grant({ scopes, userId }, "agent") });
  await w.stack.up(program(["Mail.Send"]));
  for (const path of [`users/${userId}`, `directory/deletedItems/${userId}`]) w.admin("DELETE", `/v1.0/${path}`);
  expect(stepsAndOutput(await w.stack.up(program(["Mail.Send"])))).toEqual({
    steps: {},
    output: expect.stringContaining(`its user ${userId} has been deleted`),
  });
  expect(writes(await w.stack.up(program(["Mail.Send", "Mail.Read"])))).toEqual([]);
});

test("a deleted user whose name has been taken is restored under a new one", async () => {
  const w = world();
  const program = (name: string) => ({
    ...family(w),
    user: agentUser({ userPrincipalName: `${name}@contoso.example`, restoreIfDeleted: true }),
  });
  await w.stack.up(program("agent"));
  const { id } = w.stack.out("user");
  w.admin("DELETE", `/v1.0/users/${id}`);
  const other = w.tenant.addUser({ userPrincipalName: "agent@contoso.example" });
  expect((await w.stack.preview(program("agent"))).output).toContain(`is taken by user ${other.id}`);
  expect((await w.stack.tryUp(program("agent"))).error).toContain("give it another `userPrincipalName`");
  await w.stack.up(program("back"));
  expect(w.admin("GET", `/v1.0/users/${id}`).userPrincipalName).toBe("back@contoso.example");
});

test.each(["2026-03-02T00:00:00.000Z", "2026-03-02T01:00:00+01:00"])(
  "%s is no drift in another spelling",
  async (employeeHireDate) => {
    const w = world();
    const program = { ...family(w), user: agentUser({ additionalProperties: { employeeHireDate } }) };
    await w.stack.up(program);
    const path = `/v1.0/users/${w.stack.out("user").id}`;
    expect(w.admin("GET", `${path}?$select=employeeHireDate`).employeeHireDate).toBe("2026-03-02T00:00:00Z");
    expect(stepsAndOutput(await w.stack.preview(program))).toEqual(NO_CHANGE);
    w.admin("PATCH", path, { employeeHireDate: "2026-03-03T00:00:00Z" });
    expect((await w.stack.preview(program)).steps).toEqual({ user: "update" });
  },
);

test("a client that may only read can declare what the tenant has already", async () => {
  const w = world();
  await w.stack.up(family(w));
  const [{ id }, owner] = [w.stack.out("agent"), w.tenant.addUser()];
  w.consent(id, "User.Read Mail.Read");
  w.grantRole(id, "Mail.Send");
  w.addMember("owners", owner.id);
  w.stack.env = w.tenant.addClient({ permissions: READER }).env;
  const program = {
    ...family(w),
    grant: grant({ scopes: ["User.Read"], roles: ["Mail.Send"] }, "agent"),
    owner: child("BlueprintOwner", { ownerId: owner.id }),
  };
  const report = await w.stack.up(program);
  expect(writes(report).filter(({ path }) => path.includes("Grants"))).toEqual([]);
  expect(w.rolesOf(id, GRAPH)).toEqual(["Mail.Send"]);
});

test("another tenant's principal is made without the cast, if Graph refuses it there", async () => {
  const w = world({ unknowns: { externalPrincipalOnCast: false } });
  const program = { principal: declare("BlueprintPrincipal", { appId: w.tenant.addExternalBlueprint().appId }) };
  const { env } = w.stack;
  w.stack.env = w.tenant.addClient({ permissions: [...READER, "AgentIdentityBlueprintPrincipal.Create"] }).env;
  expect((await w.stack.tryUp(program)).error).toContain("Application.ReadWrite.All");
  w.stack.env = env;
  await w.stack.up(program);
  expect(w.everything()).toEqual([w.stack.out("principal").id]);
});

test.each([3, 8, 11])("a new appId that is also an object id is no mistake on any replica (seed %i)", async (seed) => {
  const w = world({ seed, lagMs: 20_000, unknowns: { idEqualsAppId: true } });
  await pass(60_000);
  await w.stack.up({ bp: w.blueprint() });
  const { stack } = intercepted(w, () => undefined);
  const { steps } = await stack.up({ principal: declare("BlueprintPrincipal", { appId: w.stack.out("bp").appId }) });
  expect(steps).toEqual({ principal: "create" });
});

test("a blueprint that Graph shows without its type is not taken for an ordinary application", async () => {
  const w = world();
  const { id } = w.foreignBlueprint();
  const type = /"@odata.type":"#microsoft.graph.agentIdentityBlueprint",/g;
  const { stack } = intercepted(w, (request) =>
    w.tenant.handle(request).then((answer) => ({ ...answer, body: answer.body.replace(type, "") })),
  );
  expect((await stack.up({ pw: password({ blueprintId: id }) })).steps).toEqual({ pw: "create" });
});
