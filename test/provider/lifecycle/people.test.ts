/** Every argument that takes a user takes an object id, a principal name or a mail address. */
import { useVirtualClock } from "../../support/clock";
import { declare, ref } from "../../support/program";
import { agent, agentUser, child, grant, stepsAndOutput, type World, world, writes } from "../../support/world";

useVirtualClock();

const ADA = {
  userPrincipalName: "ada@contoso.example",
  mail: "ada.lovelace@contoso.example",
  aliases: ["o'ada+1@contoso.example"],
};
const NAMES = ["Ada@Contoso.example", " ada.lovelace@contoso.example", "o'ada+1@contoso.example"];

const everywhere = (w: World, user: string) => ({
  bp: w.blueprint({ sponsors: [{ user }], owners: [user] }),
  other: w.blueprint({ displayName: "Other" }),
  owner: declare("BlueprintOwner", { blueprintId: ref("other"), ownerId: user }),
  sponsor: declare("BlueprintSponsor", { blueprintId: ref("other"), user }),
  principal: child("BlueprintPrincipal", { owners: [user] }),
  agent: agent(w, { owners: [user] }),
  user: agentUser({ manager: user }),
  role: declare("BlueprintRoleAssignment", { blueprintPrincipalId: ref("principal"), assigneeId: user }),
  consent: grant({ scopes: ["Mail.Send"], userId: user }, "agent"),
  guard: child("BlueprintGuard", { credentials: [], owners: [user], agentOwners: [user], sponsors: [{ user }] }),
});

function placesOf(w: World, id: string) {
  const [other, principal, agentId] = ["other", "principal", "agent"].map((name) => w.stack.out(name).id);
  const lists = [
    w.path("/owners"),
    w.path("/sponsors"),
    w.path("/owners", other),
    w.path("/sponsors", other),
    `/v1.0/servicePrincipals/${agentId}/owners`,
  ];
  const holders = [`/v1.0/servicePrincipals/${principal}/appRoleAssignedTo`, "/v1.0/oauth2PermissionGrants"];
  return [
    ...lists.map((path) => w.ids(path).includes(id)),
    ...holders.map((path) => w.list(path).some((one) => one.principalId === id)),
  ];
}

test.each(NAMES)("%j names the user everywhere, stays the output, and outlives a rename", async (name) => {
  const w = world();
  const { id } = w.tenant.addUser(ADA);
  const program = everywhere(w, name);
  expect((await w.stack.preview(program)).output).toBe("");
  await w.stack.up(program);
  expect(placesOf(w, id)).not.toContain(false);
  expect(w.stack.out("role")).toMatchObject({ assigneeId: name, id: expect.stringContaining(id) });

  w.admin("PATCH", `/v1.0/users/${id}`, { userPrincipalName: "countess@contoso.example" });
  expect(stepsAndOutput(await w.stack.up(program, { refresh: true }))).toEqual({ steps: {}, output: "" });
  expect(w.stack.out("owner").ownerId).toBe(name);
  await w.stack.destroy();
  expect(w.everything()).toEqual([]);
});

test("another spelling of the same user writes nothing, and another user takes the first one's place", async () => {
  const w = world();
  const [ada, bob] = [w.tenant.addUser(ADA), w.tenant.addUser()];
  await w.stack.up(everywhere(w, ada.id));
  for (const name of [...NAMES, ada.id]) {
    const report = await w.stack.up(everywhere(w, name));
    const steps = name === ada.id ? {} : { owner: "update", role: "update", consent: "update" };
    expect({ writes: writes(report), steps: { ...report.steps, guard: undefined } }).toEqual({ writes: [], steps });
  }
  await w.stack.up(everywhere(w, bob.userPrincipalName));
  expect([...new Set(placesOf(w, ada.id)), ...new Set(placesOf(w, bob.id))]).toEqual([false, true]);
});

describe("a resource whose id has its user", () => {
  const program = (w: World, user: string) => ({
    bp: w.blueprint(),
    principal: child("BlueprintPrincipal"),
    agent: agent(w),
    owner: child("BlueprintOwner", { ownerId: user }),
    role: declare("BlueprintRoleAssignment", { blueprintPrincipalId: ref("principal"), assigneeId: user }),
    consent: grant({ scopes: ["Mail.Send"], userId: user }, "agent"),
  });
  const all = (step: string) => ({ owner: step, role: step, consent: step });

  test("goes to a new user with that name once the first is deleted, but not while that one is only renamed", async () => {
    const w = world();
    const named = program(w, ADA.userPrincipalName);
    const { id } = w.tenant.addUser(ADA);
    await w.stack.up(named);
    w.admin("PATCH", `/v1.0/users/${id}`, { userPrincipalName: "countess@contoso.example" });
    const successor = w.tenant.addUser({ userPrincipalName: ADA.userPrincipalName });
    expect((await w.stack.preview(named)).steps).toEqual({});
    w.admin("DELETE", `/v1.0/users/${id}`);
    expect((await w.stack.preview(named)).steps).toEqual(all("replace"));
    await w.stack.up(named, { refresh: true });
    expect(w.ids(w.path("/owners"))).toContain(successor.id);
    expect(w.list("/v1.0/oauth2PermissionGrants")).toContainEqual(
      expect.objectContaining({ principalId: successor.id }),
    );
    expect(stepsAndOutput(await w.stack.preview(named))).toEqual({ steps: {}, output: "" });
  });

  test("is not replaced for a new spelling, also without `detectDrift`, and then outlives a rename", async () => {
    const w = world();
    const { id } = w.tenant.addUser(ADA);
    await w.stack.up(program(w, id));
    w.stack.env.AGENTID_DETECT_DRIFT = "false";
    const named = program(w, ADA.userPrincipalName);
    expect((await w.stack.up(named)).steps).toEqual(all("update"));
    delete w.stack.env.AGENTID_DETECT_DRIFT;
    w.admin("PATCH", `/v1.0/users/${id}`, { userPrincipalName: "countess@contoso.example" });
    expect((await w.stack.preview(named)).steps).toEqual({});
  });
});

test("an owner who moves from a list to a resource under another name is never removed", async () => {
  const w = world();
  const { id } = w.tenant.addUser(ADA);
  await w.stack.up({ bp: w.blueprint({ owners: [id] }) });
  const report = await w.stack.up({ bp: w.blueprint(), owner: child("BlueprintOwner", { ownerId: ADA.aliases[0] }) });
  expect(writes(report).filter(({ method }) => method === "DELETE")).toEqual([]);
});

test("a principal name wins over another user's address, and an address of two users is refused", async () => {
  const w = world();
  const { id } = w.tenant.addUser({ userPrincipalName: "team@contoso.example" });
  w.tenant.addUser({ mail: "team@contoso.example" });
  const guests = [0, 1].map((n) =>
    w.tenant.addUser({ userPrincipalName: `guest${n}#EXT#@contoso.example`, mail: "guest@partner.example" }),
  );
  await w.stack.up({ bp: w.blueprint({ sponsors: [{ user: "team@contoso.example" }] }) });
  expect(w.ids(w.path("/sponsors"))).toEqual([id]);
  for (const command of [w.stack.tryPreview, w.stack.tryUp])
    expect((await command({ bp: w.blueprint({ owners: ["guest@partner.example"] }) })).error).toContain(
      `2 users have the mail address "guest@partner.example": ${guests[0].id}, ${guests[1].id}`,
    );
});

test("consent by name follows an agent user that is replaced, in the same `up`", async () => {
  const w = world();
  const program = (of: string) => ({
    bp: w.blueprint(),
    principal: child("BlueprintPrincipal"),
    agent: agent(w),
    other: agent(w, { displayName: "Other" }),
    user: agentUser({ agentIdentityId: ref(of) }),
    consent: {
      ...grant({ scopes: ["Mail.Send"], userId: "agent@contoso.example" }, "agent"),
      options: { dependsOn: ["user"] },
    },
  });
  await w.stack.up(program("agent"));
  const { steps } = await w.stack.preview(program("other"));
  expect((await w.stack.up(program("other"))).steps).toEqual(steps);
  expect(w.list("/v1.0/oauth2PermissionGrants")).toMatchObject([{ principalId: w.stack.out("user").id }]);
});

test.each([ADA.userPrincipalName, ADA.mail])("100 agents with the sponsor %s take one look-up", async (user) => {
  const w = world();
  w.tenant.addUser(ADA);
  const sponsors = [{ user }];
  const agents = Array.from({ length: 100 }, (_, n) => [
    `agent${n}`,
    agent(w, { displayName: `Agent ${n}`, sponsors }),
  ]);
  const program = {
    bp: w.blueprint({ sponsors }),
    principal: child("BlueprintPrincipal"),
    ...Object.fromEntries(agents),
  };
  for (const command of [w.stack.preview, w.stack.up]) {
    const paths = (await command(program)).requests.flatMap(
      ({ path, items }) => items?.map((item) => item.path) ?? path,
    );
    expect(paths.filter((path) => path.includes("/users"))).toHaveLength(1);
  }
});
