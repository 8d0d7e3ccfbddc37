import { DAY } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import {
  BLUEPRINTS,
  child,
  federated,
  key,
  NOBODY,
  password,
  role,
  scope,
  stepsAndOutput,
  type World,
  world,
  writes,
} from "../../support/world";

useVirtualClock();

const DELETED = "/v1.0/directory/deletedItems/microsoft.graph.application";

describe("ownership", () => {
  test("another spelling of the same values changes nothing", async () => {
    const w = world();
    const [other, team] = [w.tenant.addUser(), w.tenant.addGroup()];
    await w.stack.up({
      bp: w.blueprint({
        tags: ["a", "b"],
        sponsors: [{ user: other.userPrincipalName }, { user: w.sponsor.id }, { group: team.id }],
        appRoles: [role("R")],
      }),
    });
    const respelt = w.blueprint({
      tags: ["b", "a", "a"],
      sponsors: [
        { group: `{${team.id.toUpperCase()}} ` },
        { user: w.sponsor.userPrincipalName.toUpperCase() },
        { user: other.id },
      ],
      appRoles: [
        role("R", { isEnabled: true, id: w.stack.out<{ appRoleIds: { R: string } }>("bp").appRoleIds.R.toUpperCase() }),
      ],
      signInAudience: "azureadmyorg",
      description: "",
      owners: [],
      web: null,
      api: { requestedAccessTokenVersion: "2" },
      purgeOnDelete: false,
    });
    expect(stepsAndOutput(await w.stack.preview({ bp: respelt }))).toEqual({ steps: {}, output: "" });
  });

  test("an undeclared property, member or owner is never drift, and survives an update", async () => {
    const w = world({ unknowns: { complexValues: "replace" } });
    await w.stack.up({ bp: w.blueprint({ info: { supportUrl: "https://a.example" } }) });
    w.admin("PATCH", w.path(), {
      description: "theirs",
      info: { supportUrl: "https://a.example", marketingUrl: "https://theirs.example" },
    });
    w.addMember("sponsors", w.tenant.addUser().id);
    expect(
      (await w.stack.preview({ bp: w.blueprint({ info: { supportUrl: "https://a.example" } }) }, { refresh: true }))
        .steps,
    ).toEqual({});

    await w.stack.up({ bp: w.blueprint({ info: { supportUrl: "https://b.example" }, owners: [w.sponsor.id] }) });
    await w.stack.up({ bp: w.blueprint({ info: { supportUrl: "https://b.example" } }) });
    expect(w.live()).toMatchObject({
      description: "theirs",
      info: { supportUrl: "https://b.example", marketingUrl: "https://theirs.example" },
    });
    expect(w.ids(w.path("/sponsors"))).toHaveLength(2);
    expect(w.ids(w.path("/owners"))).toEqual([w.tenant.client.servicePrincipalId]);
  });

  test("a property that leaves the program is reset once, and then left alone", async () => {
    const w = world();
    await w.stack.up({ bp: w.blueprint({ description: "ours", tags: [] }) });
    await w.stack.up({ bp: w.blueprint() });
    expect(w.live().description).toBeNull();
    w.admin("PATCH", w.path(), { description: "theirs", tags: ["theirs"] });
    expect((await w.stack.up({ bp: w.blueprint() }, { refresh: true })).steps).toEqual({});
  });

  test("a new sponsor is added before the old one is removed", async () => {
    const w = world();
    const next = w.tenant.addUser({ userPrincipalName: "o'neil_x.com#EXT#@contoso.example" });
    await w.stack.up({ bp: w.blueprint() });
    const report = await w.stack.up({ bp: w.blueprint({ sponsors: [{ user: next.userPrincipalName }] }) });
    expect(writes(report).map(({ method }) => method)).toEqual(["POST", "DELETE"]);
    expect(w.ids(w.path("/sponsors"))).toEqual([next.id]);
  });

  test("removing the last sponsor is a clear error", async () => {
    const w = world();
    const { id } = w.foreignBlueprint();
    await w.stack.up({ it: child("BlueprintSponsor", { blueprintId: id, user: w.sponsor.id }) });
    expect((await w.stack.tryUp({})).error).toContain("add another sponsor first");
  });

  test("a member that leaves an additional property is cleared, and so is the property when it leaves", async () => {
    const w = world();
    await w.stack.up({ bp: w.blueprint({ additionalProperties: { custom: { x: 1, y: 2 } } }) });
    const program = { bp: w.blueprint({ additionalProperties: { custom: { x: 1 } } }) };
    expect(writes(await w.stack.up(program)).map(({ body }) => body)).toEqual([{ custom: { x: 1, y: null } }]);
    expect((await w.stack.preview(program)).steps).toEqual({});
    expect(w.live().custom).toMatchObject({ x: 1 });
    await w.stack.up({ bp: w.blueprint() });
    expect(w.live()).not.toHaveProperty("custom");
  });

  test("additional properties are set and compared, and one that Graph cannot clear fails the `up` that takes it out", async () => {
    const w = world();
    w.stack.env.AGENTID_API_VERSION = "beta";
    const program = { bp: w.blueprint({ additionalProperties: { isSingleInstance: true } }) };
    await w.stack.up(program);
    expect(w.admin("GET", w.path().replace("v1.0", "beta")).isSingleInstance).toBe(true);
    expect(w.stack.out("bp").additionalProperties).toEqual({ isSingleInstance: true });
    expect((await w.stack.preview(program, { refresh: true })).steps).toEqual({});
    const report = await w.stack.tryUp({ bp: w.blueprint() });
    expect(writes(report).map(({ body }) => body)).toEqual([{ isSingleInstance: null }]);
    expect(report.error).toContain("Invalid value specified for property 'isSingleInstance'");
  });
});

describe("ordered calls", () => {
  test("placeholders and ids are filled in, in the outputs too", async () => {
    const w = world();
    const api = {
      oauth2PermissionScopes: [scope("Ask")],
      preAuthorizedApplications: [{ appId: w.tenant.client.appId, delegatedPermissionIds: ["Ask"] }],
    };
    await w.stack.up({ bp: w.blueprint({ identifierUris: ["api://{tenantId}/{appId}"], api }) });
    const { appId, identifierUris, scopeIds } = w.stack.out<{
      appId: string;
      identifierUris: string[];
      scopeIds: { Ask: string };
    }>("bp");
    expect(identifierUris).toEqual([`api://${w.tenant.tenantId}/${appId}`]);
    expect(w.live()).toMatchObject({
      identifierUris,
      api: { preAuthorizedApplications: [{ delegatedPermissionIds: [scopeIds.Ask] }] },
    });
  });

  test("a role is disabled, and only then removed or given a new id, while the first step replicates", async () => {
    const w = world({ lagMs: 15_000, flap: false });
    await w.stack.up({ bp: w.blueprint({ appRoles: [role("Old"), role("Kept"), role("Moved")] }) });
    const report = await w.stack.up({ bp: w.blueprint({ appRoles: [role("Kept"), role("Moved", { id: NOBODY })] }) });
    expect(writes(report)[0].body).toEqual({
      appRoles: expect.arrayContaining([
        expect.objectContaining({ value: "Kept", isEnabled: true }),
        expect.objectContaining({ value: "Old", isEnabled: false }),
      ]),
    });
    expect((w.live().appRoles as { value: string }[]).map(({ value }) => value).sort()).toEqual(["Kept", "Moved"]);
  });

  test("the token version is written before the URI that needs it, and a text is cleared with null", async () => {
    const w = world();
    await w.stack.up({ bp: w.blueprint({ description: "text", api: { requestedAccessTokenVersion: 1 } }) });
    await w.stack.up({
      bp: w.blueprint({
        description: "",
        api: { requestedAccessTokenVersion: 2 },
        identifierUris: ["api://bare-name"],
      }),
    });
    expect(w.live()).toMatchObject({ description: null, identifierUris: ["api://bare-name"] });
  });

  test("an adopted role keeps its id, so its assignments stand", async () => {
    const w = world();
    const { id } = w.foreignBlueprint({ appRoles: [role("Read", { id: NOBODY })] });
    await w.stack.up({ bp: w.blueprint({ appRoles: [role("Read", { description: "New words" })] }, { import: id }) });
    expect(w.live().appRoles).toMatchObject([{ id: NOBODY, description: "New words", isEnabled: true }]);
  });
});

describe("a role and a scope with one value", () => {
  const both = { appRoles: [role("Tasks.Write")], api: { oauth2PermissionScopes: [scope("Tasks.Write")] } };
  const live = (w: World) => ({
    roles: w.live().appRoles,
    scopes: (w.live().api as typeof both.api).oauth2PermissionScopes,
  });
  const enabled = [{ value: "Tasks.Write", isEnabled: true }];

  test.each([
    { kept: { api: both.api }, expected: { roles: [], scopes: enabled } },
    { kept: { appRoles: both.appRoles }, expected: { roles: enabled, scopes: [] } },
  ])("can lose one half and get it back: $expected", async ({ kept, expected }) => {
    const w = world({ lagMs: 5000 });
    await w.stack.up({ bp: w.blueprint(both) });
    await w.stack.up({ bp: w.blueprint(kept) });
    expect(live(w)).toMatchObject(expected);
    await w.stack.up({ bp: w.blueprint(both) });
    expect(live(w)).toMatchObject({ roles: enabled, scopes: enabled });
  });

  test("share the id that one of them has", async () => {
    const w = world();
    await w.stack.up({ bp: w.blueprint({ ...both, appRoles: [role("Tasks.Write", { id: NOBODY })] }) });
    expect(live(w)).toMatchObject({ roles: [{ id: NOBODY }], scopes: [{ id: NOBODY }] });
  });

  test("fail the preview unless they are alike", async () => {
    const w = world();
    const bp = w.blueprint({ ...both, appRoles: [role("Tasks.Write", { description: "Other" })] });
    expect((await w.stack.tryPreview({ bp })).error).toContain("Give them the same description");
  });
});

test("`groupMembershipClaims` takes every kind that Graph stores, and compares as a set", async () => {
  const w = world();
  const program = (groupMembershipClaims: string) => ({ bp: w.blueprint({ groupMembershipClaims }) });
  await w.stack.up(program("ApplicationGroup"));
  await w.stack.up(program("SecurityGroup, DirectoryRole"));
  expect(w.live().groupMembershipClaims).toBe("SecurityGroup, DirectoryRole");
  expect((await w.stack.preview(program("directoryrole,SecurityGroup"))).steps).toEqual({});
  expect((await w.stack.tryPreview(program("SecurityGroup, Teams"))).error).toContain("must be one of");
});

describe("uniqueName", () => {
  const name = "o'neil & co #1 100%";
  async function taken(unknowns = {}) {
    const w = world({ unknowns });
    await w.stack.up({ bp: w.blueprint({ uniqueName: name, description: "first" }) });
    const { id } = w.stack.out("bp");
    w.stack.state.clear();
    return { w, id };
  }

  test.each([true, false])(
    "in use is an error that gives the id, and writes nothing (filterable: %s)",
    async (filterByUniqueName) => {
      const { w, id } = await taken({ filterByUniqueName });
      const report = await w.stack.tryUp({ bp: w.blueprint({ uniqueName: name, displayName: "Other" }) });
      expect(report.error).toContain(
        `already exists, with the id ${id}. To manage it from here, set \`adoptExisting: true\``,
      );
      expect(writes(report)).toEqual([]);
    },
  );

  test("with adoptExisting is an upsert, whose preview shows the changes", async () => {
    const { w, id } = await taken();
    const bp = w.blueprint({ uniqueName: name, adoptExisting: true, description: "second" });
    expect((await w.stack.preview({ bp })).output).toContain(
      'adopting changes description: live "first", declared "second"',
    );
    await w.stack.up({ bp });
    expect(w.live()).toMatchObject({ id, description: "second", uniqueName: name });
    await w.stack.up({ renamed: bp });
    await w.stack.up({ renamed: bp }, { replace: ["renamed"] });
    expect(w.ids(BLUEPRINTS)).toEqual([id]);
  });

  test.each([["other"], [undefined]])("cannot be changed or added later (was %s)", async (uniqueName) => {
    const w = world();
    await w.stack.up({ bp: w.blueprint({ uniqueName }) });
    expect((await w.stack.tryPreview({ bp: w.blueprint({ uniqueName: "new" }) })).error).toContain(
      "`uniqueName` cannot be set or changed",
    );
  });

  test("held by a deleted blueprint names the ways out, and restoreIfDeleted is one", async () => {
    const w = world({ lagMs: 15_000 });
    await w.stack.up({ bp: w.blueprint({ uniqueName: name }), principal: child("BlueprintPrincipal") });
    const [{ appId }, principal] = [w.stack.out("bp"), w.stack.out("principal")];
    await w.stack.destroy();
    pass(DAY);
    expect((await w.stack.tryUp({ bp: w.blueprint({ uniqueName: name }) })).error).toMatch(
      /in deleted items\. Set `restoreIfDeleted: true`.*permanently.*another name/,
    );
    await w.stack.up({
      bp: w.blueprint({ uniqueName: name, restoreIfDeleted: true }),
      principal: child("BlueprintPrincipal", { restoreIfDeleted: true }),
    });
    expect(w.live().appId).toEqual(appId);
    expect(w.stack.out("principal").id).toEqual(principal.id);
  });

  test("can be used again straight after a destroy that purges", async () => {
    const w = world({ lagMs: 15_000, flap: false });
    const program = { bp: w.blueprint({ uniqueName: name, purgeOnDelete: true }) };
    await w.stack.up(program);
    await w.stack.destroy();
    await w.stack.up(program);
    expect(w.ids(BLUEPRINTS)).toEqual([w.stack.out("bp").id]);
    expect(w.ids(DELETED)).toEqual([]);
  });
});

describe("deleted items", () => {
  async function deletedOutside(args: object, unknowns = {}) {
    const w = world({ unknowns });
    const program = { bp: w.blueprint(args), pw: password(), key: key(), federated: federated() };
    await w.stack.up(program);
    const before = { ...w.stack.out("bp"), secretText: w.stack.out("pw").secretText } as Record<string, string>;
    w.admin("DELETE", w.path());
    return { w, program, before };
  }

  test("a deleted blueprint is replaced with its children, after a warning about the appId", async () => {
    const { w, program, before } = await deletedOutside({ purgeOnDelete: true });
    const preview = await w.stack.preview(program);
    expect(preview.steps).toEqual({ bp: "replace", pw: "replace", key: "replace", federated: "replace" });
    expect(preview.output).toMatch(/^warning: .*A new one gets a new appId/m);
    expect((await w.stack.up(program)).output).toContain("was deleted before this run, so it is not purged");
    expect(w.signsIn(w.stack.out("pw").secretText)).toBe(true);
    expect(w.ids(DELETED)).toEqual([before.id]);
    expect((await w.stack.preview(program)).steps).toEqual({});
  });

  test.each([true, false])("restoreIfDeleted keeps the appId and the secret (refresh: %s)", async (refresh) => {
    const { w, program, before } = await deletedOutside({ restoreIfDeleted: true });
    if (refresh) {
      await w.stack.refresh();
      expect(w.stack.out("bp").deletedDateTime).toEqual(expect.any(String));
    }
    expect(new Set(Object.values((await w.stack.preview(program)).steps))).toEqual(new Set(["update"]));
    await w.stack.up(program);
    expect(w.stack.out("bp").appId).toBe(before.appId);
    expect(w.stack.out("bp")).not.toHaveProperty("deletedDateTime");
    expect(w.stack.out("pw").secretText).toBe(before.secretText);
    expect(w.signsIn(before.secretText)).toBe(true);
    expect((await w.stack.preview(program)).steps).toEqual({});
  });

  test("whatever did not survive a restore is made again in the same up", async () => {
    const { w, program } = await deletedOutside(
      { restoreIfDeleted: true },
      { restoreLoses: "credentialsAndRelations" },
    );
    await w.stack.up(program);
    expect(w.signsIn(w.stack.out("pw").secretText)).toBe(true);
    expect(w.live().keyCredentials).toHaveLength(1);
    expect(w.ids(w.path("/sponsors"))).toEqual([w.sponsor.id]);
    expect((await w.stack.preview(program)).steps).toEqual({});
  });

  test("a refresh drops a blueprint that is gone for good, with all under it", async () => {
    const { w, before } = await deletedOutside({});
    w.admin("DELETE", `/v1.0/directory/deletedItems/${before.id}`);
    await w.stack.refresh();
    expect(w.stack.state.size).toBe(0);
  });

  test.each([
    [false, 1],
    [true, 0],
  ])("with purgeOnDelete %s, a destroy leaves %i in deleted items", async (purgeOnDelete, count) => {
    const w = world({ lagMs: 15_000 });
    await w.stack.up({ bp: w.blueprint({ purgeOnDelete }) });
    w.failNext({ method: "DELETE", fault: "dropAfter" });
    await w.stack.destroy();
    expect(w.ids(DELETED)).toHaveLength(count);
  });
});

test("purgeOnDelete that left the program is off, even if that update failed half-way", async () => {
  const w = world();
  await w.stack.up({ bp: w.blueprint({ purgeOnDelete: true }) });
  const refused = w.blueprint({ displayName: "Renamed", owners: [NOBODY] });
  expect((await w.stack.tryUp({ bp: refused })).error).toContain(NOBODY);
  await w.stack.destroy();
  expect(w.ids(DELETED)).toHaveLength(1);
});

test("a deleted blueprint that holds its uniqueName fails the preview, and another name is a way out", async () => {
  const w = world();
  await w.stack.up({ bp: w.blueprint({ uniqueName: "one" }) });
  w.admin("DELETE", w.path());
  expect((await w.stack.tryPreview({ bp: w.blueprint({ uniqueName: "one" }) })).error).toContain(
    "Set `restoreIfDeleted: true`",
  );
  expect((await w.stack.up({ bp: w.blueprint({ uniqueName: "two" }) })).steps).toEqual({ bp: "replace" });
});

test("`get` shows as additional only what has no name of its own, and a preview warns of what Graph refuses", async () => {
  const w = world();
  const { additionalProperties } = await w.stack.get("AgentIdentityBlueprint", w.foreignBlueprint({ custom: "x" }).id);
  expect(additionalProperties).toMatchObject({ custom: "x" });
  expect(
    Object.keys(additionalProperties as object).filter((name) => /@|^(id|appRoles|keyCredentials)$/.test(name)),
  ).toEqual([]);
  expect((await w.stack.preview({ bp: w.blueprint({ additionalProperties: { notes: "x" } }) })).output).toContain(
    "will probably refuse it",
  );
});
