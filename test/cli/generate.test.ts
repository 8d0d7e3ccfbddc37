import fc from "fast-check";
import { createCertificate } from "../../emulator";
import { DEFAULT_ACCESS } from "../../provider/directory/role-assignments";
import { DAY } from "../../provider/duration";
import { pass, useVirtualClock } from "../support/clock";
import { itemsOf } from "../support/fleet";
import type { Program } from "../support/program";
import { certificate, GRAPH, NOBODY, PRINCIPALS, READER, role, type World, world, writes } from "../support/world";
import { addFamily, family } from "./family";
import { asModelProgram, expectToCompile, generated } from "./support";

beforeAll(() => [0, 1].forEach((index) => certificate(index)));
useVirtualClock();

const count = (program: Program, type: string) => Object.values(program).filter((one) => one.type === type).length;
const guardOf = (program: Program) => program.guard.args;

/** Deploys a generated program, which must write nothing and leave nothing to do. */
async function expectToAdopt(w: World, source: string) {
  const program = asModelProgram(source);
  expect((await w.stack.preview(program)).output).not.toMatch(/adopting changes|drift:/);
  expect(writes(await w.stack.up(program))).toEqual([]);
  for (const { options } of Object.values(program)) delete options.import;
  const { steps, output } = await w.stack.preview(program);
  expect({ steps, hasDrift: output.includes("drift:") }).toEqual({ steps: {}, hasDrift: false });
  expect((await w.stack.refresh()).steps).toEqual({});
  return program;
}

function withPrincipal(properties: object = {}) {
  const w = world();
  const { id, appId } = w.foreignBlueprint(properties);
  return { w, id, appId, principalId: w.admin("POST", PRINCIPALS, { appId }).id };
}

test("the program for a random family compiles, adopts all of it without a write, and then previews empty", async () => {
  const sources: string[] = [];
  const property = fc.asyncProperty(family, async (f) => {
    const w = world();
    const { source, stderr } = await generated(w, addFamily(w, f).id);
    sources.push(source);
    expect(stderr).not.toContain("warning:");
    const program = await expectToAdopt(w, source);
    expect(w.everything().filter((id) => ![...w.stack.state].some((entry) => entry.id === id))).toEqual([]);
    expect(program.blueprint.args).toMatchObject({ displayName: f.displayName });
    expect(program.blueprint.args.description).toBe(f.description);
    expect(count(program, "BlueprintKey")).toBe(f.keys.length);
    expect(Object.keys(guardOf(program))).toEqual(
      expect.arrayContaining(["owners", "sponsors", "permissions", "agents", "agentOwners", "memberships"]),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.GENERATE_RUNS ?? 40) });
  expectToCompile(...sources);
}, 600_000);

test("a client that may only read gets the same program", async () => {
  const property = fc.asyncProperty(family, async (f) => {
    const w = world();
    const { id } = addFamily(w, f);
    const whole = await generated(w, id);
    w.stack.env = w.tenant.addClient({ permissions: READER }).env;
    expect(await generated(w, id)).toEqual(whole);
  });
  await fc.assert(property, { seed: 2, numRuns: 10 });
});

test("it has references, names and no default values", async () => {
  const { w, id, appId, principalId } = withPrincipal({ displayName: "Support agents" });
  w.admin("PATCH", w.path("", id), { identifierUris: [`api://${appId}`] });
  const { keyId } = w.admin("POST", w.path("/addPassword", id), { passwordCredential: { displayName: "Runtime" } });
  const [first, second] = [1, 2].map(() => w.foreignAgent("Triage", appId).id).sort();
  w.grantRole(first, "Mail.Read");
  const { source } = await generated(w, "support AGENTS");
  const compact = source.replace(/\s+/g, " ");
  expect(compact).toContain(
    `"principal", { blueprintId: blueprint.id, owners: [adminPortalClient] }, { import: "${principalId}" }`,
  );
  expect(compact).toContain(`const triageAgent2 = new agentid.AgentIdentity( "triage-agent_2"`);
  expect(compact).toContain(`{ import: "${second}" }`);
  expect(compact).toContain(
    '{ principalId: triageAgent.id, resourceAppId: agentid.MICROSOFT_GRAPH_APP_ID, roles: ["Mail.Read"] }',
  );
  expect(compact).toContain('identifierUris: ["api://{appId}"]');
  expect(compact).toMatch(new RegExp(`To move over.*"Runtime".* "${keyId}"`));
  expect(source).not.toMatch(/accountEnabled|signInAudience|requestedAccessTokenVersion|null|tags/);
});

test("its guard finds what is added afterwards", async () => {
  const { w, id, appId } = withPrincipal();
  const agent = w.foreignAgent("Triage", appId);
  const program = await expectToAdopt(w, (await generated(w, appId)).source);
  w.grantRole(agent.id, "Mail.Send");
  w.admin("POST", w.path("/addPassword", id), {});
  expect((await w.stack.preview(program)).output).toMatch(/password .* is not declared[^]*app role Mail.Send/);
});

test.each([false, true])("without agents, they are not findings (one has a permission: %s)", async (hasPermission) => {
  const { w, id, appId } = withPrincipal();
  const agent = w.foreignAgent("Made at run time", appId);
  if (hasPermission) w.grantRole(agent.id, "Mail.Read");
  const { source, stderr } = await generated(w, id, { agents: false });
  const program = await expectToAdopt(w, source);
  w.foreignAgent("Made later", appId);
  expect((await w.stack.preview(program)).steps).toEqual({});
  expect(count(program, "AgentIdentity")).toBe(0);
  expect("permissions" in guardOf(program)).toBe(!hasPermission);
  expect(stderr.includes("does not check `permissions`")).toBe(hasPermission);
});

test("what the caller may not read is named once, and the rest is adopted", async () => {
  const w = world();
  const [f] = fc.sample(
    family.filter(({ principal }) => principal?.agents.filter(({ user }) => user).length > 1),
    { seed: 2, numRuns: 1 },
  );
  const { id } = addFamily(w, f);
  w.stack.env = w.tenant.addClient({ permissions: ["AgentIdentity.Read.All", "Application.Read.All"] }).env;
  const { source, stderr } = await generated(w, id);
  for (const missing of ["DelegatedPermissionGrant.ReadWrite.All", "CustomSecAttributeAssignment.Read.All"]) {
    expect(stderr.split(missing)).toHaveLength(2);
    expect(source).toContain(missing);
  }
  expect(stderr).toContain("User.Read.All");
  expect(count(await expectToAdopt(w, source), "AgentIdentity")).toBe(f.principal.agents.length);
});

test("an expired certificate stays in the guard by its id", async () => {
  const { w, id } = withPrincipal();
  const { certificate } = createCertificate({ notAfter: new Date(Date.now() + DAY) });
  const key = { type: "AsymmetricX509Cert", usage: "Verify", key: certificate.replace(/-----[^-]+-----|\s/g, "") };
  w.admin("PATCH", w.path("", id), { keyCredentials: [key] });
  pass(2 * DAY);
  const { source, stderr } = await generated(w, id);
  expect(stderr).toMatch(/BlueprintKey .* is left out, because `certificate` expired/);
  expect(count(await expectToAdopt(w, source), "BlueprintKey")).toBe(0);
});

test("a blueprint whose sponsor has left asks for one in the stack's config", async () => {
  const { w, id } = withPrincipal();
  w.admin("DELETE", `/v1.0/users/${w.sponsor.id}`);
  const { source, stderr } = await generated(w, id);
  expect(stderr).toContain("pulumi config set sponsor");
  expectToCompile(source);
  const sponsor = w.tenant.addUser().id;
  await w.stack.up(asModelProgram(source, { sponsor }));
  expect(w.ids(w.path("/sponsors", id))).toEqual([sponsor]);
});

test("each agent without a sponsor is named", async () => {
  const { w, id, appId } = withPrincipal();
  const names = [1, 2, 3, 4, 5, 6].map((n) => w.foreignAgent(`Agent ${n}`, appId).displayName);
  w.admin("DELETE", `/v1.0/users/${w.sponsor.id}`);
  const { stderr } = await generated(w, id);
  expect(names.filter((name) => !stderr.includes(`AgentIdentity "${name}"`))).toEqual([]);
});

test("a role without a value is kept, with its assignments and the guard's checks", async () => {
  const nameless = { id: NOBODY, displayName: "User", description: "User", allowedMemberTypes: ["User"] };
  const { w, id, principalId } = withPrincipal({ appRoles: [nameless, { ...role("Operate"), id: GRAPH }] });
  const assignment = { principalId: w.sponsor.id, resourceId: principalId, appRoleId: NOBODY };
  w.admin("POST", `/v1.0/servicePrincipals/${principalId}/appRoleAssignedTo`, assignment);
  const { source, stderr } = await generated(w, id);
  expect(stderr).not.toContain("warning:");
  expectToCompile(source);
  const program = await expectToAdopt(w, source);
  expect(program.blueprint.args.appRoles).toHaveLength(2);
  expect(guardOf(program)).toMatchObject({ permissions: expect.anything(), roleAssignments: expect.anything() });
});

test("what Entra grants to a principal by itself is not adopted", async () => {
  const w = world({ unknowns: { createAsManager: "shown" } });
  const { id, appId } = w.foreignBlueprint();
  w.admin("POST", PRINCIPALS, { appId });
  expect(count(await expectToAdopt(w, (await generated(w, id)).source), "AgentPermissionGrant")).toBe(0);
});

test("what may not be read is not taken to be absent", async () => {
  const { w, id, principalId } = withPrincipal();
  const assignment = { principalId: w.sponsor.id, resourceId: principalId, appRoleId: DEFAULT_ACCESS };
  w.admin("POST", `/v1.0/servicePrincipals/${principalId}/appRoleAssignedTo`, assignment);
  const { env } = w.stack;
  w.stack.env = w.tenant.addClient({ permissions: ["AgentIdentityBlueprint.Read.All"] }).env;
  const { source, stderr } = await generated(w, id);
  expect(stderr).toContain("The sponsors of AgentIdentityBlueprint");
  w.stack.env = env;
  const program = asModelProgram(source, { sponsor: w.sponsor.id });
  expect(guardOf(program)).not.toHaveProperty("roleAssignments");
  expect(writes(await w.stack.up(program))).toEqual([]);
});

test("agents whose principal was deleted are left out, with the reason", async () => {
  const { w, id, appId, principalId } = withPrincipal();
  w.foreignAgent("Triage", appId);
  w.admin("DELETE", `/v1.0/servicePrincipals/${principalId}`);
  expect((await generated(w, id)).stderr).toContain("because it has no principal");
});

test("another tenant's blueprint is adopted from its principal down", async () => {
  const w = world();
  const { appId } = w.tenant.addExternalBlueprint();
  const principal = w.admin("POST", PRINCIPALS, { appId });
  w.grantRole(w.foreignAgent("Theirs", appId).id, "Mail.Read");
  w.consent(principal.id, "User.Read");
  const { source } = await generated(w, appId);
  const program = await expectToAdopt(w, source);
  expect(program.principal.args.appId).toBe(appId);
  expect(Object.values(program).filter(({ args }) => args.resourceAppId === GRAPH)).toHaveLength(2);
});

test("250 agents take few requests, show progress, and are adopted", async () => {
  const { w, id, appId } = withPrincipal();
  w.tenant.configure({ latencyMs: 100, rateLimits: true });
  for (let index = 0; index < 250; index++) w.grantRole(w.foreignAgent("Same name", appId).id, "Mail.Read");
  const { source, stderr } = await generated(w, id);
  expect(itemsOf(w.tenant).length).toBeLessThan(100);
  expect(stderr).toContain("Reading 250 agents.");
  expect(count(await expectToAdopt(w, source), "AgentIdentity")).toBe(250);
});

test("a name that two blueprints have, or none, is an error", async () => {
  const w = world();
  const ids = [1, 2].map(() => w.foreignBlueprint({ displayName: "It's ours" }).id);
  await expect(generated(w, "It's ours")).rejects.toThrow(new RegExp(`2 blueprints .*${ids[0]}.*${ids[1]}`));
  await expect(generated(w, "Nobody's")).rejects.toThrow("has no blueprint with the object id, appId or name");
  expect((await generated(w, ` {${ids[0].toUpperCase()}} `)).source).toContain(ids[0]);
});
