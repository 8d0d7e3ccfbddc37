/** An agent user's profile, manager and licences, and consent for that one user. */
import { DAY } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { credentials, permissions, type Program, ref } from "../../support/program";
import { withAgent } from "../../support/sample-programs";
import {
  agent,
  AGENT_USERS,
  agentUser,
  child,
  grant,
  password,
  stepsAndOutput,
  type World,
  world,
  writes,
} from "../../support/world";

useVirtualClock();

const family = (w: World, args: object = {}): Program => ({
  bp: w.blueprint(),
  principal: child("BlueprintPrincipal"),
  agent: agent(w),
  user: agentUser(args),
});
const licensed = (w: World, ...licenses: string[]) => family(w, { usageLocation: "gb", licenses });
const pathOf = (w: World) => `/v1.0/users/${w.stack.out("user").id}`;
const read = (w: World, name: string) => w.admin("GET", `${pathOf(w)}?$select=${name}`)[name];
const skusOf = (w: World) => (read(w, "assignedLicenses") as { skuId: string }[]).map(({ skuId }) => skuId).sort();
const assign = (w: World, path: string, add: string[], removeLicenses: string[] = []) =>
  w.admin("POST", `${path}/assignLicense`, { addLicenses: add.map((skuId) => ({ skuId })), removeLicenses });

function withSkus(options = {}, units = 5) {
  const w = world(options);
  const [e5, e3] = ["SPE_E5", "SPE_E3"].map((skuPartNumber) => w.tenant.addLicense({ skuPartNumber, units }).skuId);
  return { w, e5, e3 };
}

test("the profile is written, repaired and reset, but for the location, which Graph cannot clear", async () => {
  const w = world();
  const profile = { givenName: "Ada", surname: "Bot", jobTitle: "Helper", department: "IT", companyName: "Contoso" };
  const program = family(w, { ...profile, usageLocation: " gb", additionalProperties: { officeLocation: "Remote" } });
  await w.stack.up(program);
  w.admin("PATCH", pathOf(w), { jobTitle: "Boss", officeLocation: "Paris", city: "Theirs" });
  const { output } = await w.stack.up(program);
  expect(output).toContain('jobTitle: live "Boss", declared "Helper"');
  expect(output).toContain('additionalProperties.officeLocation: live "Paris"');
  const everything = () => w.admin("GET", pathOf(w).replace("v1.0", "beta"));
  expect(everything()).toMatchObject({ ...profile, usageLocation: "GB", officeLocation: "Remote" });
  expect((await w.stack.up(family(w))).output).not.toContain("usageLocation");
  expect(everything()).toMatchObject({ jobTitle: null, officeLocation: null, usageLocation: "GB", city: "Theirs" });
  expect((await w.stack.preview(family(w))).steps).toEqual({});
});

test("a caller with the basic permission sees no drift in what it may not read", async () => {
  const { w } = withSkus();
  await w.stack.up(licensed(w, "SPE_E5"));
  w.stack.env = w.tenant.addClient({ permissions: ["Application.Read.All", "User.ReadBasic.All"] }).env;
  expect(stepsAndOutput(await w.stack.preview(licensed(w, "SPE_E5")))).toEqual({
    steps: {},
    output: expect.stringContaining("User.Read.All"),
  });
});

describe("the manager", () => {
  const managerOf = (w: World) => w.tenant.graph("GET", `${pathOf(w)}/manager`).body.id;

  test("is the same by name and by id, is put back after a refresh, and goes when it leaves the program", async () => {
    const w = world({ lagMs: 15_000 });
    const byName = family(w, { manager: w.sponsor.userPrincipalName.toUpperCase() });
    await w.stack.up(byName);
    expect((await w.stack.preview(family(w, { manager: w.sponsor.id }))).steps).toEqual({});
    w.admin("PUT", `${pathOf(w)}/manager/$ref`, w.reference(w.tenant.addUser().id));
    expect((await w.stack.refresh()).steps).toEqual({ user: "update" });
    await w.stack.up(byName);
    expect(managerOf(w)).toBe(w.sponsor.id);
    await w.stack.up(family(w));
    expect(managerOf(w)).toBeUndefined();
  });

  test("is found again under its name when that is a new user's, and a misspelt one makes no user", async () => {
    const w = world();
    const { id, userPrincipalName } = w.tenant.addUser();
    const misspelt = family(w, { manager: `x${userPrincipalName}` });
    expect((await w.stack.preview(misspelt)).output).toContain("`manager`: No user of the tenant");
    expect((await w.stack.tryUp(misspelt)).error).toContain("No user of the tenant has the principal name");
    expect(w.list(AGENT_USERS)).toEqual([]);
    await w.stack.up(family(w, { manager: userPrincipalName }));
    w.admin("DELETE", `/v1.0/users/${id}`);
    const successor = w.tenant.addUser({ userPrincipalName });
    await w.stack.up(family(w, { manager: userPrincipalName }));
    expect(managerOf(w)).toBe(successor.id);
  });

  test.each([true, false])("goes back with the other new arguments after a revert (had one: %s)", async (hadOne) => {
    const { w } = withSkus({}, 0);
    w.tenant.addAttribute({ set: "Agents", name: "Risk" });
    await w.stack.up(family(w));
    if (hadOne) w.admin("PUT", `${pathOf(w)}/manager/$ref`, w.reference(w.sponsor.id));
    const more = { customSecurityAttributes: { Agents: { Risk: "low" } }, additionalProperties: { city: "Leeds" } };
    const change = { ...more, manager: w.tenant.addUser().id, usageLocation: "GB", licenses: ["SPE_E5"] };
    expect((await w.stack.tryUp(family(w, change))).error).toContain("Buy another seat");
    expect(w.stack.out("user").__record).not.toContain(w.sponsor.id);
    await w.stack.up(family(w));
    expect(managerOf(w)).toBe(hadOne ? w.sponsor.id : undefined);
    expect({ city: read(w, "city"), attributes: read(w, "customSecurityAttributes") }).toEqual({
      city: null,
      attributes: null,
    });
  });

  test("is no drift when renamed or deleted", async () => {
    const w = world();
    const { id, userPrincipalName } = w.tenant.addUser();
    const program = family(w, { manager: userPrincipalName });
    await w.stack.up(program);
    w.admin("PATCH", `/v1.0/users/${id}`, { userPrincipalName: "renamed@contoso.example" });
    expect(stepsAndOutput(await w.stack.preview(program))).toEqual({ steps: {}, output: "" });
    w.admin("DELETE", `/v1.0/users/${id}`);
    expect(stepsAndOutput(await w.stack.up(program))).toEqual({
      steps: {},
      output: expect.stringContaining("has been deleted"),
    });
  });
});

describe("licences", () => {
  test.each([true, false])("one up sets the location and then the licence, under lag (flap %s)", async (flap) => {
    const { w, e5 } = withSkus({ lagMs: 15_000, flap });
    await w.stack.up(family(w));
    pass(DAY);
    await w.stack.up(licensed(w, "spe_e5"));
    expect(skusOf(w)).toEqual([e5]);
    expect((await w.stack.preview(licensed(w, e5.toUpperCase()))).steps).toEqual({});
  });

  test.each([undefined, "dropAfter", "dropBefore"] as const)(
    "a swap is one request, and warns (fault %s)",
    async (fault) => {
      const { w, e3 } = withSkus({ lagMs: 3000 });
      await w.stack.up(licensed(w, "SPE_E5"));
      expect((await w.stack.preview(licensed(w, "SPE_E3"))).output).toMatch(/"SPE_E5" is removed.*mailbox/);
      if (fault) w.failNext({ path: /assignLicense/, fault });
      await w.stack.up(licensed(w, "SPE_E3"), { afterWrite: () => expect(skusOf(w)).toHaveLength(1) });
      expect(skusOf(w)).toEqual([e3]);
    },
  );

  test("those of a group, and those that are not listed, are not ours", async () => {
    const { w, e5, e3 } = withSkus();
    await w.stack.up(licensed(w, "SPE_E5"));
    const group = w.tenant.addGroup({ members: [w.stack.out("user").id] });
    assign(w, `/v1.0/groups/${group.id}`, [e5]);
    assign(w, pathOf(w), [e3], [e5]);
    expect((await w.stack.up(licensed(w, "SPE_E5"))).output).toContain('licenses: live [], declared ["SPE_E5"]');
    await w.stack.up(family(w));
    expect(read(w, "licenseAssignmentStates")).toMatchObject([
      { skuId: e3, assignedByGroup: null },
      { skuId: e5, assignedByGroup: group.id },
    ]);
    expect((await w.stack.preview(licensed(w, "SPE_E3"))).output).toContain("has the licence SPE_E3 already");
  });

  test("a preview fails without a location, unless the tenant has one", async () => {
    const { w } = withSkus();
    const program = family(w, { licenses: ["SPE_E5"] });
    expect((await w.stack.tryPreview(program)).error).toContain("needs a `usageLocation`");
    await w.stack.up(family(w));
    expect((await w.stack.tryPreview(program)).error).toContain("needs a `usageLocation`");
    w.admin("PATCH", pathOf(w), { usageLocation: "FR" });
    await w.stack.up(program);
    expect(skusOf(w)).toHaveLength(1);
  });

  test("a preview fails on an unknown SKU, with the near matches", async () => {
    const { w } = withSkus();
    expect((await w.stack.tryPreview(licensed(w, "SPE-E5"))).error).toContain('Did you mean "SPE_E5", "SPE_E3"?');
  });

  test("an import does not excuse an unknown SKU", async () => {
    const { w } = withSkus();
    await w.stack.up(family(w));
    const { user, ...rest } = licensed(w, "SPE-E5");
    const renamed = { ...user, options: { import: w.stack.out("user").id } };
    expect((await w.stack.tryPreview({ ...rest, renamed })).error).toContain("Did you mean");
  });

  test("one that was refused, and then assigned by hand, is not ours to remove", async () => {
    const { w, e5 } = withSkus({}, 0);
    await w.stack.up(family(w));
    expect((await w.stack.tryUp(licensed(w, "SPE_E5"))).error).toContain("Buy another seat");
    w.tenant.addLicense({ skuPartNumber: "SPE_E5", units: 1 });
    assign(w, pathOf(w), [e5]);
    await w.stack.up(family(w));
    expect(skusOf(w)).toEqual([e5]);
  });

  test("the mailbox is warned of offline too, and when the user is replaced", async () => {
    const { w } = withSkus();
    await w.stack.up(licensed(w, "SPE_E5"));
    const { user, ...rest } = licensed(w, "SPE_E5");
    const moved = { ...user, args: { ...user.args, agentIdentityId: ref("other") } };
    expect((await w.stack.preview({ ...rest, other: agent(w), user: moved })).output).toContain("mailbox");
    w.stack.env.AGENTID_DETECT_DRIFT = "false";
    expect((await w.stack.preview(licensed(w, "SPE_E5"))).output).toBe("");
    expect((await w.stack.preview(family(w))).output).toContain("mailbox");
  });

  test("a preview counts the seats that the whole program wants", async () => {
    const { w } = withSkus({}, 1);
    const args = { agentIdentityId: ref("other"), userPrincipalName: "other@contoso.example", usageLocation: "GB" };
    const second = {
      other: agent(w, { displayName: "Other" }),
      otherUser: agentUser({ ...args, licenses: ["SPE_E5"] }),
    };
    const both = { ...licensed(w, "SPE_E5"), ...second };
    expect((await w.stack.tryPreview(both)).error).toContain("no free seat for this user: 1 free, and 2 wanted");
    await w.stack.up(licensed(w, "SPE_E5"));
    expect((await w.stack.preview(licensed(w, "SPE_E5", "SPE_E3"))).steps).toEqual({ user: "update" });
    expect((await w.stack.tryPreview(both)).error).toContain("0 free");
  });

  test("a refused swap keeps the old licence, and a user whose licence was refused gets it in the next up", async () => {
    const { w, e5 } = withSkus({}, 0);
    expect((await w.stack.tryUp(licensed(w, "SPE_E5"))).error).toContain("Buy another seat");
    w.tenant.addLicense({ skuPartNumber: "SPE_E5", units: 1 });
    await w.stack.up(licensed(w, "SPE_E5"));
    expect((await w.stack.tryUp(licensed(w, "SPE_E3"))).error).toContain("Buy another seat");
    expect(writes(await w.stack.up(licensed(w, "SPE_E5")))).toEqual([]);
    expect(skusOf(w)).toEqual([e5]);
  });
});

describe("consent for one user", () => {
  const consented = (w: World, own: string[], all: string[]): Program => ({
    ...family(w),
    pw: password(),
    own: grant({ scopes: own, userId: ref("user") }, "agent"),
    all: grant({ scopes: all }, "agent"),
    guard: child("BlueprintGuard", { credentials: credentials("pw"), permissions: permissions("own", "all") }),
  });
  const grants = (w: World) =>
    Object.fromEntries(w.list("/v1.0/oauth2PermissionGrants").map(({ consentType, scope }) => [consentType, scope]));

  test("is never mixed with the tenant-wide grant, and reaches the user's token", async () => {
    const w = world({ lagMs: 3000 });
    await w.stack.up(consented(w, ["Mail.Send", "User.Read"], ["User.Read"]));
    const program = consented(w, ["Mail.Send"], ["User.Read"]);
    await w.stack.up(program);
    expect(grants(w)).toEqual({ Principal: "Mail.Send", AllPrincipals: "User.Read" });
    expect(w.stack.out("own").id).toBe(`${w.stack.out("all").id}/users/${w.stack.out("user").id}`);
    pass(DAY);
    expect(await w.stack.get("AgentPermissionGrant", w.stack.out("own").id)).toMatchObject({ scopes: ["Mail.Send"] });
    const client = { clientId: w.stack.out("bp").appId, clientSecret: w.stack.out("pw").secretText };
    const { scp } = w.tenant.signIn({
      ...client,
      agentId: w.stack.out("agent").appId,
      agentUser: "agent@contoso.example",
    });
    expect(String(scp).split(" ").sort()).toEqual(["Mail.Send", "User.Read"]);
    expect((await w.stack.preview(program)).steps).toEqual({});

    const all = { ...program.all, options: { import: w.stack.out("own").id } };
    expect((await w.stack.tryPreview({ ...family(w), imported: all })).error).toContain("another `userId`");

    w.consent(w.stack.out("agent").id, "Mail.Send", w.sponsor.id);
    expect((await w.stack.tryUp(program)).error).toContain(`for user ${w.sponsor.id}`);
  });

  test.each([
    [{ userId: "", scopes: ["User.Read"] }, "`userId` must be an object id"],
    [{ userId: ref("user"), roles: ["Mail.Read"] }, "`userId` is for `scopes` only"],
  ])("a preview refuses %j", async (args, message) => {
    const w = world();
    expect((await w.stack.tryPreview({ ...family(w), it: grant(args) })).error).toContain(message);
  });
});

test("a mail nickname that leaves the program goes back to the start of the user's name", async () => {
  const w = world();
  await w.stack.up(family(w, { mailNickname: "own" }));
  expect((await w.stack.preview(family(w))).output).toContain('is reset from "own" to its default.');
  await w.stack.up(family(w));
  expect(`${read(w, "mailNickname")}@${w.tenant.domain}`).toBe(read(w, "userPrincipalName"));
});

test("an agent user's update names its type", async () => {
  const w = world({ unknowns: { agentUserPatchNeedsType: true } });
  await w.stack.up({ ...withAgent(w), it: agentUser() });
  const [{ body }] = writes(await w.stack.up({ ...withAgent(w), it: agentUser({ displayName: "New" }) }));
  expect(body).toEqual({ "@odata.type": "#microsoft.graph.agentUser", displayName: "New" });
});
