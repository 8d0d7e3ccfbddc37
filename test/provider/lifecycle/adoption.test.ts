/** Taking over what is in the tenant already. */
import { useVirtualClock } from "../../support/clock";
import type { Program } from "../../support/program";
import { BLUEPRINTS, child, grant, type World, world } from "../../support/world";

useVirtualClock();

describe("what is there already is announced, in the preview and in the `up`:", () => {
  const base = (w: World, args = {}) => ({ bp: w.blueprint(args), principal: child("BlueprintPrincipal") });
  const cases: Record<string, (w: World) => Program> = {
    "an owner": (w) => (
      w.addMember("owners", w.sponsor.id),
      { it: child("BlueprintOwner", { ownerId: w.sponsor.id }) }
    ),
    "an inline owner": (w) => (w.addMember("owners", w.sponsor.id), base(w, { owners: [w.sponsor.id] })),
    "a sponsor": (w) => {
      const { id, userPrincipalName } = w.tenant.addUser();
      w.addMember("sponsors", id);
      return { it: child("BlueprintSponsor", { user: userPrincipalName }) };
    },
    "a policy": (w) => {
      const { id } = w.tenant.addPolicy();
      w.admin("POST", `/v1.0/applications/${w.stack.out("bp").id}/appManagementPolicies/$ref`, {
        "@odata.id": `https://graph.microsoft.com/v1.0/policies/appManagementPolicies/${id}`,
      });
      return { it: child("BlueprintPolicyAssignment", { policyId: id }) };
    },
    "a publisher": (w) => {
      const { verifiedPublisherId } = w.tenant.addPublisher();
      w.admin("POST", w.path("/setVerifiedPublisher"), { verifiedPublisherId });
      return { it: child("BlueprintVerifiedPublisher", { verifiedPublisherId }) };
    },
    "a role": (w) => (
      w.grantRole(w.stack.out("principal").id, "Mail.Read"),
      { it: grant({ roles: ["Mail.Read", "User.Read.All"] }) }
    ),
    "a scope": (w) => (
      w.consent(w.stack.out("principal").id, "User.Read"),
      { it: grant({ scopes: ["user.read", "Mail.Read"] }) }
    ),
  };
  const ANNOUNCEMENT =
    /^warning: .* already\. This resource takes that over: removing it from the program will remove it in Entra\.$/;

  test.each(Object.keys(cases))("%s", async (name) => {
    const w = world();
    await w.stack.up(base(w));
    const program = { ...base(w), ...cases[name](w) };
    for (const command of [w.stack.preview, w.stack.up]) {
      const lines = (await command(program)).output.split("\n").filter((line) => line.startsWith("warning:"));
      expect(lines).toEqual([expect.stringMatching(ANNOUNCEMENT)]);
    }
    expect((await w.stack.preview(program)).output).toBe("");
  });

  test("but not what moves between two resources of the stack", async () => {
    const w = world();
    await w.stack.up(base(w, { owners: [w.sponsor.id] }));
    const { output } = await w.stack.up({ ...base(w), it: child("BlueprintOwner", { ownerId: w.sponsor.id }) });
    expect(output).not.toContain("warning:");
  });
});

test("an import of a deleted blueprint restores it only if asked", async () => {
  const w = world();
  const { id } = w.foreignBlueprint();
  w.admin("DELETE", w.path("", id));
  expect((await w.stack.tryPreview({ bp: w.blueprint({}, { import: id }) })).error).toContain(
    "take the `import` option out",
  );
  await w.stack.up({ bp: w.blueprint({ restoreIfDeleted: true }, { import: id }) });
  expect(w.list(BLUEPRINTS)).toMatchObject([{ id, displayName: "Agents" }]);
});

test("an import option that is added later must name the resource's own object", async () => {
  const w = world();
  await w.stack.up({ bp: w.blueprint() });
  expect((await w.stack.preview({ bp: w.blueprint({}, { import: w.stack.out("bp").id }) })).steps).toEqual({});
  expect((await w.stack.tryPreview({ bp: w.blueprint({}, { import: w.foreignBlueprint().id }) })).error).toContain(
    "cannot `import`",
  );
});

test("an import shows the tenant's value for what it ignores, and writes it once that ends", async () => {
  const w = world();
  const { id } = w.foreignBlueprint();
  const other = w.tenant.addUser().id;
  const args = { description: "ours", sponsors: [{ user: other }, { user: w.sponsor.id }] };
  await w.stack.up({ bp: w.blueprint(args, { import: id, ignoreChanges: ["description", "sponsors"] }) });
  expect(w.stack.out("bp")).not.toHaveProperty("description");
  await w.stack.up({ bp: w.blueprint(args) });
  expect(w.live().description).toBe("ours");
  expect(w.ids(w.path("/sponsors"))).toEqual([other, w.sponsor.id].sort());
});
