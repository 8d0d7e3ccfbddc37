/** After an `up` that fails, whatever worked before still works, and the old program gives the old tenant. */
import { DAY, HOUR } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { consumer } from "../../support/consumer";
import { credentials, ref } from "../../support/program";
import {
  agent,
  AGENT_USERS,
  agentUser,
  child,
  federated,
  grant,
  GRAPH,
  key,
  NOBODY,
  password,
  scope,
  type World,
  world,
  writes,
} from "../../support/world";

useVirtualClock();

const REFUSED = { status: 400, code: "Request_BadRequest", message: "No." };
const REFUSED_URI = "https://unverified.example/api";

describe("an old password", () => {
  function rotating(args: object, options = {}) {
    const w = world();
    const program = (generation: number, fails = false) => ({
      bp: w.blueprint(),
      pw: password({ ...args, rotateWhenChanged: { generation: `${generation}` } }, options),
      guard: child("BlueprintGuard", { credentials: credentials("pw"), onUnmanaged: "remove" }),
      user: consumer(ref("pw", "secretText"), fails),
    });
    return { w, program, held: () => w.stack.out("user").value };
  }

  test.each([
    { args: { overlap: "2s" }, continueOnError: false },
    { args: { overlap: "2s" }, continueOnError: true },
    { args: {}, continueOnError: false },
    { args: {}, continueOnError: true },
  ])(
    "outlives every `up` in which its user fails, and goes with the first that passes: %j",
    async ({ args, continueOnError }) => {
      const { w, program, held } = rotating(args);
      await w.stack.up(program(1));
      const old = held();
      for (let attempt = 0; attempt < 3; attempt++) {
        expect((await w.stack.tryUp(program(2, true), { continueOnError })).error).toContain("The consumer failed.");
        expect({ held: held(), works: w.signsIn(old) }).toEqual({ held: old, works: true });
        pass(HOUR);
      }
      await w.stack.up(program(2));
      expect({ old: w.signsIn(old), new: w.signsIn(held()) }).toEqual({ old: false, new: true });
      expect((await w.stack.preview(program(2))).steps).toEqual({});
    },
  );

  test("is not removed by an `up` that targets only its resource", async () => {
    const { w, program, held } = rotating({ overlap: "2s" });
    await w.stack.up(program(1));
    for (let attempt = 0; attempt < 2; attempt++) {
      await w.stack.up(program(2), { target: ["pw"] });
      pass(HOUR);
    }
    expect(w.stack.out("pw").secretText).not.toBe(held());
    expect(w.signsIn(held())).toBe(true);
    for (let attempt = 0; attempt < 2; attempt++) await w.stack.up(program(2));
    expect(w.keyIds("passwordCredentials")).toEqual([w.stack.out("pw").keyId]);
  });

  test("goes with a destroy, even while its removal is pending", async () => {
    const { w, program } = rotating({ overlap: "2s" });
    for (const generation of [1, 2]) await w.stack.up(program(generation));
    pass(HOUR);
    expect((await w.stack.tryUp(program(2, true))).error).toContain("The consumer failed.");
    await w.stack.up({ bp: w.blueprint() });
    expect(w.live().passwordCredentials).toEqual([]);
  });

  test.each([{}, { overlap: "1d" }])(
    "of a protected resource is rotated on schedule, and removed later: %j",
    async (args) => {
      const { w, program, held } = rotating({ ...args, lifetime: "90d", rotateAfter: "60d" }, { protect: true });
      await w.stack.up(program(1));
      const old = held();
      pass(61 * DAY);
      expect((await w.stack.up(program(1))).steps).toMatchObject({ pw: "update", user: "update" });
      expect({ old: w.signsIn(old), new: w.signsIn(held()) }).toEqual({ old: true, new: true });
      pass(2 * DAY);
      await w.stack.up(program(1));
      expect({ old: w.signsIn(old), new: w.signsIn(held()) }).toEqual({ old: false, new: true });
    },
  );

  test("of a protected resource is not rotated by an edit of its name", async () => {
    const w = world();
    const program = (displayName: string) => ({ bp: w.blueprint(), pw: password({ displayName }, { protect: true }) });
    await w.stack.up(program("one"));
    expect((await w.stack.tryPreview(program("two"))).error).toContain("it is protected");
  });

  test("that holds the last free place goes first, and the next `up` rotates", async () => {
    const w = world();
    const program = (displayName: string) => ({
      bp: w.blueprint({ signInAudience: "AzureADandPersonalMicrosoftAccount" }),
      pw: password({ displayName, overlap: "1d" }),
    });
    for (const name of ["one", "two"]) await w.stack.up(program(name));
    pass(2 * DAY);
    expect((await w.stack.up(program("three"))).output).toContain("The next `up` rotates.");
    await w.stack.up(program("three"));
    expect(
      w
        .live()
        .passwordCredentials.map(({ displayName }) => displayName)
        .sort(),
    ).toEqual(["three", "two"]);
  });
});

describe("a scope that must be disabled for an edit", () => {
  const program = (w: World, description: string, more = {}) => ({
    bp: w.blueprint({
      api: { oauth2PermissionScopes: [scope("Ask", { adminConsentDescription: description })] },
      ...more,
    }),
  });
  const scopes = (w: World) => (w.live().api as { oauth2PermissionScopes: unknown }).oauth2PermissionScopes;

  test("is not disabled at all if Graph refuses another property", async () => {
    const w = world();
    await w.stack.up(program(w, "old"));
    const report = await w.stack.tryUp(program(w, "new", { identifierUris: [REFUSED_URI] }));
    expect(writes(report)).toMatchObject([{ status: 400 }]);
    expect(scopes(w)).toMatchObject([{ isEnabled: true, adminConsentDescription: "old" }]);
  });

  test("is enabled again if Graph refuses the edit itself", async () => {
    const w = world({ lagMs: 5000 });
    await w.stack.up(program(w, "old"));
    pass(HOUR);
    w.failNext({ method: "PATCH", skip: 1, fault: REFUSED });
    expect((await w.stack.tryUp(program(w, "new"))).output).toContain("put its roles and scopes back");
    expect(scopes(w)).toMatchObject([{ isEnabled: true, adminConsentDescription: "old" }]);
  });
});

test("a certificate is not replaced by one that starts next week", async () => {
  const w = world();
  await w.stack.up({ bp: w.blueprint(), key: key(0) });
  const later = key(1, { startDateTime: new Date(Date.now() + 7 * DAY).toISOString() });
  expect((await w.stack.tryPreview({ bp: w.blueprint(), key: later })).error).toContain("as a second `BlueprintKey`");
  expect((await w.stack.up({ bp: w.blueprint(), key: key(0), later })).steps).toEqual({ later: "create" });
});

describe("a federated credential that is renamed", () => {
  const names = (w: World) =>
    w.list(w.path("/federatedIdentityCredentials").replace("v1.0", "beta")).map(({ name }) => name);

  test("stays if Graph no longer accepts its expression", async () => {
    const w = world({ unknowns: { subjectOnlyGitHubExpression: "accepted" } });
    const trust = {
      issuer: "https://token.actions.githubusercontent.com",
      claimsMatchingExpression: { value: "claims['sub'] matches 'repo:contoso/*'", languageVersion: 1 },
    };
    await w.stack.up({ bp: w.blueprint() });
    w.admin("POST", w.path("/federatedIdentityCredentials").replace("v1.0", "beta"), {
      name: "old",
      audiences: ["api://AzureADTokenExchange"],
      ...trust,
    });
    w.tenant.configure({ unknowns: { subjectOnlyGitHubExpression: "refusedWhenNew" } });
    const program = (name: string, options = {}) => ({
      bp: w.blueprint(),
      it: federated({ ...trust, subject: undefined, name }, options),
    });
    await w.stack.up(program("old", { import: `${w.stack.out("bp").id}/federatedCredentials/old` }));
    for (const command of [w.stack.tryPreview, w.stack.tryUp])
      expect((await command(program("new"))).error).toContain("`repository_id`");
    expect(names(w)).toEqual(["old"]);
  });

  test.each([0, 1])("stays, or comes back, if Graph refuses POST number %i", async (skip) => {
    const w = world({ lagMs: 5000 });
    const program = (name: string) => ({ bp: w.blueprint(), it: federated({ name }) });
    await w.stack.up(program("old"));
    pass(HOUR);
    w.failNext({ method: "POST", path: /federated/, skip, fault: REFUSED });
    expect((await w.stack.tryUp(program("new"))).error).toContain("No.");
    expect(names(w)).toEqual(["old"]);
    await w.stack.up(program("new"));
    expect(names(w)).toEqual(["new"]);
  });

  test("with another subject is the same credential again after a failure elsewhere and a revert", async () => {
    const w = world();
    const program = (name: string, fails = false) => ({
      bp: w.blueprint(),
      it: federated({ name, subject: name }),
      user: consumer(ref("it"), fails),
    });
    await w.stack.up(program("old"));
    const { credentialId } = w.stack.out("it");
    expect((await w.stack.tryUp(program("new", true))).error).toContain("The consumer failed.");
    await w.stack.up(program("old"));
    expect(w.ids(w.path("/federatedIdentityCredentials"))).toEqual([credentialId]);
  });
});

test("a policy that cannot be swapped is assigned again", async () => {
  const w = world();
  const { id } = w.tenant.addPolicy();
  const program = (policyId: string) => ({ bp: w.blueprint(), it: child("BlueprintPolicyAssignment", { policyId }) });
  await w.stack.up(program(id));
  expect((await w.stack.tryUp(program(NOBODY))).error).toContain(NOBODY);
  expect(w.ids(`/v1.0/applications/${w.stack.out("bp").id}/appManagementPolicies`)).toEqual([id]);
});

describe("an agent user that moves to another agent", () => {
  async function deployed() {
    const w = world({ lagMs: 5000 });
    const program = (to: string, fails = false) => ({
      bp: w.blueprint(),
      principal: child("BlueprintPrincipal"),
      first: agent(w, { displayName: "First" }),
      second: agent(w, { displayName: "Second" }),
      it: agentUser({ agentIdentityId: ref(to) }),
      user: consumer(ref("it"), fails),
    });
    await w.stack.up(program("first"));
    const users = () => w.list(AGENT_USERS).map(({ id, userPrincipalName }) => ({ id, userPrincipalName }));
    return { w, program, users, before: users() };
  }

  test("is replaced under the same principal name", async () => {
    const { w, program, users, before } = await deployed();
    await w.stack.up(program("second"));
    expect(users()).toEqual([{ id: w.stack.out("it").id, userPrincipalName: "agent@contoso.example" }]);
    expect(users()).not.toEqual(before);
  });

  test("stays as it was if its successor is refused", async () => {
    const { w, program, users, before } = await deployed();
    w.failNext({ method: "POST", path: /agentUser$/, fault: REFUSED });
    const { error, output } = await w.stack.tryUp(program("second"));
    expect(error).toContain("No.");
    expect(output).toContain("put the old user's principal name back");
    expect(users()).toEqual(before);
  });

  test("is the same user again after a later failure and a revert", async () => {
    const { w, program, users, before } = await deployed();
    expect((await w.stack.tryUp(program("second", true))).error).toContain("The consumer failed.");
    expect((await w.stack.up(program("first"))).output).not.toContain("failed");
    expect(users()).toEqual(before);
  });
});

describe("what moves to a resource that never gets its turn", () => {
  const blocked = { dependsOn: ["blocker"] };

  test("a role and a scope stay granted", async () => {
    const w = world();
    const shared = { roles: ["User.Read.All"], scopes: ["User.Read"] };
    const program = (first: object, fails: boolean) => ({
      bp: w.blueprint(),
      principal: child("BlueprintPrincipal"),
      first: grant(first),
      blocker: consumer("", fails, { dependsOn: ["first"] }),
      second: { ...grant(shared), options: blocked },
    });
    await w.stack.up(program(shared, false));
    const report = await w.stack.tryUp(program({}, true));
    expect(report.steps).toEqual({ first: "update", blocker: "update" });
    expect(report.error).toBe("The consumer failed.");
    expect(writes(report)).toEqual([]);
  });

  test("an owner stays an owner", async () => {
    const w = world();
    await w.stack.up({ bp: w.blueprint({ owners: [w.sponsor.id] }) });
    const owner = child("BlueprintOwner", { ownerId: w.sponsor.id }, blocked);
    expect((await w.stack.tryUp({ bp: w.blueprint(), blocker: consumer(ref("bp"), true), owner })).error).toContain(
      "The consumer failed.",
    );
    expect(w.ids(w.path("/owners"))).toContain(w.sponsor.id);
  });
});

test("a sponsor whom the blueprint lists by name stays when only a resource for the same user is targeted", async () => {
  const w = world();
  const bp = w.blueprint({ sponsors: [{ user: w.sponsor.userPrincipalName }, { user: w.tenant.addUser().id }] });
  await w.stack.up({ bp, extra: child("BlueprintSponsor", { user: w.sponsor.id }) });
  await w.stack.up({ bp, extra: child("BlueprintSponsor", { user: w.tenant.addUser().id }) }, { target: ["extra"] });
  expect(w.ids(w.path("/sponsors"))).toContain(w.sponsor.id);
});

describe("a revert after a failed update", () => {
  async function withPortalValues() {
    const w = world();
    await w.stack.up({ bp: w.blueprint() });
    const portal = { identifierUris: [`api://${w.live().appId}/portal`], serviceManagementReference: "portal" };
    w.admin("PATCH", w.path(), portal);
    return { w, portal };
  }

  test("leaves alone what the update never wrote, even if it is edited meanwhile", async () => {
    const { w, portal } = await withPortalValues();
    const refused = w.blueprint({ description: "new", identifierUris: [REFUSED_URI] });
    expect((await w.stack.tryUp({ bp: refused })).error).toContain(REFUSED_URI);
    const identifierUris = [...portal.identifierUris, `api://${w.live().appId}/more`];
    w.admin("PATCH", w.path(), { identifierUris });
    expect(writes(await w.stack.up({ bp: w.blueprint() })).map(({ body }) => body)).toEqual([{ description: null }]);
    expect(w.live().identifierUris.sort()).toEqual(identifierUris.sort());
  });

  test.each([false, true])("puts back what it overwrote, and the preview says so (refresh: %s)", async (refresh) => {
    const { w, portal } = await withPortalValues();
    const refused = w.blueprint({ serviceManagementReference: "ours", owners: [NOBODY] });
    expect((await w.stack.tryUp({ bp: refused })).error).toContain(NOBODY);
    expect((await w.stack.preview({ bp: w.blueprint() }, { refresh })).output).toContain(
      'serviceManagementReference has left the program, so it is reset from "ours" to "portal".',
    );
    await w.stack.up({ bp: w.blueprint() }, { refresh });
    expect(w.live()).toMatchObject(portal);
    expect((await w.stack.preview({ bp: w.blueprint() })).steps).toEqual({});
  });

  test("keeps an owner and a role that were there before", async () => {
    const w = world();
    const base = { bp: w.blueprint(), principal: child("BlueprintPrincipal"), grant: grant({}) };
    await w.stack.up(base);
    const principalId = w.stack.out("principal").id;
    w.addMember("owners", w.sponsor.id);
    w.grantRole(principalId, "User.Read.All");
    const blocked = grant({ roles: ["Mail.Read", "User.Read.All", "Application.ReadWrite.All"] });
    expect((await w.stack.tryUp({ ...base, grant: blocked })).error).toContain("Microsoft blocks this permission");
    const refused = w.blueprint({ owners: [w.sponsor.id, NOBODY] });
    expect((await w.stack.tryUp({ ...base, bp: refused })).error).toContain(NOBODY);
    await w.stack.up(base);
    expect(w.ids(w.path("/owners"))).toContain(w.sponsor.id);
    expect(w.rolesOf(principalId, GRAPH)).toEqual(["User.Read.All"]);
  });
});
