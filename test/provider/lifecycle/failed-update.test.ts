/** After an `up` that fails, whatever worked before still works, and the old program gives the old tenant. */
import { HOUR } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { consumer } from "../../support/consumer";
import { ref, secret } from "../../support/program";
import {
  agent,
  AGENT_USERS,
  agentUser,
  BLUEPRINTS,
  child,
  federated,
  grant,
  GRAPH,
  NOBODY,
  scope,
  type World,
  world,
  writes,
} from "../../support/world";

useVirtualClock();

const REFUSED = { status: 400, code: "Request_BadRequest", message: "No." };
const REFUSED_URI = "https://unverified.example/api";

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
    w.failNext({ method: "POST", path: /agentUser$/, times: Infinity, fault: REFUSED });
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

test("what a failed update wrote is undone if the program goes back", async () => {
  const w = world();
  await w.stack.up({ bp: w.blueprint() });
  const extra = w.tenant.addUser().id;
  const { error } = await w.stack.tryUp({ bp: w.blueprint({ description: "half", owners: [extra, NOBODY] }) });
  expect(error).toContain(NOBODY);
  await w.stack.up({ bp: w.blueprint() });
  expect(w.live().description).toBeNull();
  expect(w.ids(w.path("/owners"))).not.toContain(extra);
});

test("a failed update does not store an old secret under a name that is no longer secret", async () => {
  const w = world();
  await w.stack.up({ bp: w.blueprint({ description: secret("classified") }) });
  const refused = w.blueprint({ description: "public", owners: [NOBODY] });
  expect((await w.stack.tryUp({ bp: refused })).error).toContain(NOBODY);
  expect(JSON.stringify([...w.stack.state])).not.toContain("classified");
});

test("a failure after the create keeps the blueprint in state, and the next up finishes the job", async () => {
  const w = world();
  const program = { bp: w.blueprint({ identifierUris: ["api://{appId}"], owners: [w.sponsor.id] }) };
  w.failNext({ method: "PATCH", fault: { status: 400, code: "Request_BadRequest", message: "Not now." } });
  expect((await w.stack.tryUp(program)).error).toContain("Not now.");
  expect(w.stack.out("bp")).toMatchObject({ id: w.ids(BLUEPRINTS)[0], __provider: expect.any(String) });
  expect((await w.stack.up(program)).steps).toEqual({ bp: "update" });
  expect(w.live().identifierUris).toEqual([`api://${w.live().appId}`]);
  expect(w.ids(w.path("/owners"))).toContain(w.sponsor.id);
});

test("an ignored property is still written if the create stopped before it", async () => {
  const w = world();
  const program = {
    bp: w.blueprint(),
    it: child("BlueprintPrincipal", { accountEnabled: false }, { ignoreChanges: ["accountEnabled"] }),
  };
  w.failNext({ method: "PATCH", fault: { status: 400, code: "Request_BadRequest", message: "No." } });
  expect((await w.stack.tryUp(program)).error).toContain("No.");
  await w.stack.up(program);
  expect(w.admin("GET", `/v1.0/servicePrincipals/${w.stack.out("it").id}`).accountEnabled).toBe(false);
});
