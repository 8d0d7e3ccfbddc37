import { type Emulator, startEmulator } from "../../../emulator";
import * as agentid from "../../../provider";
import { ModelStack } from "../../support/model-stack";
import { ref } from "../../support/program";
import { agent, agentUser, child, federated, key, MARKER, password, World } from "../../support/world";

const AWKWARD = "o'neil & co #1 100% ' or 1 eq 1";
const environment = process.env;
let tenant: Emulator;
let w: World;
let policyId: string;
let deleted: string[];

beforeAll(async () => {
  tenant = await startEmulator({ pageSize: 1, emptyPages: true });
  process.env = { ...tenant.env };
  w = new World(tenant, new ModelStack(tenant));
  policyId = tenant.addPolicy().id;
  await w.stack.up({
    bp: w.blueprint({ displayName: AWKWARD, uniqueName: AWKWARD }),
    pw: password({ displayName: "runtime" }),
    key: key(),
    federated: federated(),
    policy: child("BlueprintPolicyAssignment", { policyId }),
    principal: child("BlueprintPrincipal"),
    one: agent(w, { displayName: "One" }),
    two: agent(w, { displayName: "Two" }),
    user: agentUser({ agentIdentityId: ref("two"), jobTitle: "Helper" }),
  });
  for (const displayName of ["Twin", "twin"]) w.foreignBlueprint({ displayName });
  deleted = ["Gone", "Gone too"].map((displayName) => w.foreignBlueprint({ displayName }).id);
  for (const id of deleted) w.admin("DELETE", w.path("", id));
});

afterAll(async () => {
  process.env = environment;
  await tenant.stop();
});

test.each(["objectId", "appId", "uniqueName", "displayName"])(
  "getBlueprint finds one by %s, with its relations",
  async (name) => {
    const found = await agentid.getBlueprint({ [name]: w.stack.out("bp")[name].toUpperCase() });
    expect(found).toMatchObject({
      id: w.stack.out("bp").id,
      sponsors: [{ user: w.sponsor.id }],
      owners: [tenant.client.servicePrincipalId],
      federatedIdentityCredentials: [{ name: "github" }],
      appManagementPolicies: [{ id: policyId }],
      passwordCredentials: [{ displayName: "runtime" }],
      keyCredentials: [{ keyId: w.stack.out("key").keyId }],
      managerApplications: [],
    });
  },
);

test("an ambiguous name is an error that lists the matches", async () => {
  const { blueprints } = await agentid.getBlueprints({ displayName: "TWIN" });
  const error = await agentid.getBlueprint({ displayName: "Twin" }).catch((thrown) => thrown);
  expect(error.code).toBe("ERR_AMBIGUOUS");
  expect(blueprints).toHaveLength(2);
  for (const { id } of blueprints) expect(error.message).toContain(id);
});

test.each([
  [{}, "give exactly one of"],
  [{ displayName: "a", uniqueName: "a" }, "give exactly one of"],
  [{ appId: "nope" }, "`appId` must be a GUID"],
  [{ name: "a" }, "`name` is not a known property"],
  [{ displayName: "Nothing" }, 'no blueprint has the displayName "Nothing"'],
])("getBlueprint(%j) fails with: %s", (args, message) => expect(agentid.getBlueprint(args)).rejects.toThrow(message));

test("lists are read to their last page", async () => {
  expect((await agentid.getBlueprints()).blueprints).toHaveLength(3);
  expect((await agentid.getDeletedBlueprints()).blueprints.map(({ id }) => id).sort()).toEqual([...deleted].sort());
  const { agentIdentities } = await agentid.getAgentIdentities({ blueprintId: w.stack.out("bp").id });
  expect(agentIdentities.map(({ displayName }) => displayName).sort()).toEqual(["One", "Two"]);
});

test("getDeletedBlueprint finds one by id or name", async () => {
  for (const args of [{ objectId: deleted[0] }, { displayName: "gone" }]) {
    expect(await agentid.getDeletedBlueprint(args)).toMatchObject({
      id: deleted[0],
      deletedDateTime: expect.any(String),
    });
  }
});

test("each look-up has a twin that gives an output", async () => {
  const outputs = [
    agentid.getClientConfigOutput().objectId,
    agentid.getBlueprintOutput({ uniqueName: Promise.resolve(AWKWARD) }).id,
    agentid.getBlueprintsOutput().blueprints.length,
    agentid.getDeletedBlueprintOutput({ displayName: "Gone" }).id,
    agentid.getDeletedBlueprintsOutput({ displayName: "Gone too" }).blueprints[0].id,
    agentid.getAgentIdentitiesOutput({ displayName: "Two" }).agentIdentities[0].id,
  ];
  const values = await Promise.all(outputs.map((output) => new Promise((resolve) => output.apply(resolve))));
  expect(values).toEqual([
    tenant.client.servicePrincipalId,
    w.stack.out("bp").id,
    3,
    ...deleted,
    w.stack.out("two").id,
  ]);
});

describe("the family's look-ups", () => {
  const idOf = (name: string) => w.stack.out(name).id;

  test("find a principal, an agent and a user by id or by parent", async () => {
    const { appId } = w.stack.out("bp");
    for (const args of [{ objectId: idOf("principal") }, { blueprintId: idOf("bp") }, { appId }])
      expect(await agentid.getBlueprintPrincipal(args)).toMatchObject({
        id: idOf("principal"),
        appId,
        accountEnabled: true,
      });
    const parents = [
      { blueprintId: idOf("bp") },
      { blueprintPrincipalId: idOf("principal") },
      { blueprintAppId: appId },
    ];
    for (const args of [{ objectId: idOf("two") }, ...parents.map((parent) => ({ ...parent, displayName: "two" }))])
      expect(await agentid.getAgentIdentity(args)).toMatchObject({ id: idOf("two"), displayName: "Two" });
    for (const args of [
      { objectId: idOf("user") },
      { agentIdentityId: idOf("two") },
      { userPrincipalName: "Agent@contoso.example" },
    ])
      expect(await agentid.getAgentUser(args)).toMatchObject({
        id: idOf("user"),
        agentIdentityId: idOf("two"),
        jobTitle: "Helper",
      });
  });

  test("say when nothing or several match, or the arguments do not name one", async () => {
    await expect(agentid.getAgentUser({ agentIdentityId: idOf("one") })).rejects.toThrow("no agent user has");
    await expect(agentid.getAgentUser({ userPrincipalName: AWKWARD })).rejects.toThrow("no agent user has");
    await expect(agentid.getAgentIdentity({ blueprintId: idOf("bp") })).rejects.toThrow("2 agent identities have");
    await expect(agentid.getBlueprintPrincipal({})).rejects.toThrow("give exactly one of");
  });
});

test("no function shows the tag that a create adds", async () => {
  const blueprintId = w.stack.out("bp").id;
  expect(w.live().tags).toContainEqual(expect.stringMatching(MARKER));
  const found = await Promise.all([
    agentid.getBlueprint({ objectId: blueprintId }),
    agentid.getBlueprints(),
    agentid.getBlueprintPrincipal({ blueprintId }),
    agentid.getAgentIdentity({ objectId: w.stack.out("one").id }),
    agentid.getAgentIdentities({ blueprintId }),
  ]);
  expect(JSON.stringify(found)).not.toContain("pulumi-agent-id:");
});
