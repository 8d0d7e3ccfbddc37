/** `generate --watch`, `--protect` and `--no-user-consent`. */
import fc from "fast-check";
import { Administrator } from "../../scripts/administrator";
import { useVirtualClock } from "../support/clock";
import { certificate, role, world, writes } from "../support/world";
import { addFamily, family } from "./family";
import { asModelProgram, expectToCompile, generated } from "./support";

beforeAll(() => [0, 1].forEach((index) => certificate(index)));
useVirtualClock();

function withAgent() {
  const w = world();
  const admin = new Administrator(w.tenant);
  const people = { sponsors: [w.sponsor.id] };
  const made = admin.addFamily("Agents", people, { appRoles: [{ ...role("Use"), id: w.sponsor.id }] });
  return { w, admin, people, ...made, agentId: admin.addAgent(made.appId, "Triage", people).id };
}

type Made = ReturnType<typeof withAgent>;

test("the program that watches a random family compiles, previews empty, and never writes", async () => {
  const sources: string[] = [];
  const property = fc.asyncProperty(family, fc.boolean(), fc.boolean(), async (f, agents, userConsent) => {
    const w = world();
    const { source, stderr } = await generated(w, addFamily(w, f).id, { watch: true, agents, userConsent });
    sources.push(source);
    expect(stderr).not.toContain("warning:");
    const program = asModelProgram(source);
    expect(Object.values(program).map(({ type }) => type)).toEqual(["BlueprintGuard"]);
    const reports = [
      await w.stack.up(program),
      await w.stack.preview(program),
      await w.stack.refresh(),
      await w.stack.destroy(),
    ];
    expect(reports.slice(1, 3).map(({ steps }) => steps)).toEqual([{}, {}]);
    expect(reports.flatMap(writes)).toEqual([]);
    expect(reports.map(({ output }) => output).join()).not.toContain("drift:");
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.GENERATE_RUNS ?? 25) });
  expectToCompile(...sources);
});

test.each<[string, (made: Made) => unknown]>([
  ["password", ({ admin, id }) => admin.addPassword(id, "planted", 0, 90)],
  ["federated credential", ({ admin, id }) => admin.trustGitHub(id, "planted", "main")],
  ["app role Mail.Send", ({ admin, agentId }) => admin.grantRole(agentId, "Mail.Send")],
  ["delegated scope User.Read", ({ admin, agentId, w }) => admin.consent(agentId, "User.Read", w.sponsor.id)],
  ["inheritable permission", ({ admin, id }) => admin.passOn(id, { roles: "all" })],
  ["role assignment of Use", ({ admin, appId, w }) => admin.grantRole(w.sponsor.id, "Use", appId)],
  ["agent", ({ admin, appId, people }) => admin.addAgent(appId, "Planted", people)],
  [
    "sponsor",
    ({ admin, agentId, w }) =>
      admin.call(
        "POST",
        `/servicePrincipals/${agentId}/microsoft.graph.agentIdentity/sponsors/$ref`,
        w.reference(w.tenant.addUser().id),
      ),
  ],
])("it reports a planted %s, and leaves it there", async (what, plant) => {
  const made = withAgent();
  const { w, admin, id, agentId, appId } = made;
  admin.addPassword(id, "known", 0, 90);
  admin.grantRole(agentId, "User.Read.All");
  admin.consent(agentId, "User.Read");
  admin.grantRole(w.tenant.addUser().id, "Use", appId);
  const program = asModelProgram((await generated(w, id, { watch: true })).source);
  await w.stack.up(program);
  plant(made);
  expect((await w.stack.preview(program)).output.match(/drift: .*/g)).toEqual([expect.stringContaining(`": ${what} `)]);
  const up = await w.stack.tryUp(program);
  expect([String(up.error), writes(up)]).toEqual([expect.stringContaining("does not declare"), []]);
});

test("once its blueprint is deleted, `up` says what to do with the guard", async () => {
  const { w, admin, id } = withAgent();
  const program = asModelProgram((await generated(w, id, { watch: true })).source);
  await w.stack.up(program);
  admin.onBlueprint(id, "DELETE", "");
  expect(String((await w.stack.tryUp(program)).error)).toContain("take the resources under it out of the program");
});

test("--protect protects each resource that is adopted, and changes nothing else", async () => {
  const { w, admin, id, agentId } = withAgent();
  admin.grantRole(agentId, "User.Read.All");
  const [plain, protectedOne] = [await generated(w, id), await generated(w, id, { protect: true })].map(({ source }) =>
    asModelProgram(source),
  );
  for (const { options } of Object.values(plain)) if (options.import) options.protect = true;
  expect(JSON.stringify(protectedOne)).toBe(JSON.stringify(plain));
});

test.each([{}, { watch: true }, { agents: false }])(
  "--no-user-consent leaves people out, and its guard still reports a new scope (%j)",
  async (options) => {
    const { w, admin, id, agentId } = withAgent();
    const [first, second, third] = [1, 2, 3].map(() => w.tenant.addUser().id);
    admin.consent(agentId, "User.Read", first);
    const { source } = await generated(w, id, { ...options, userConsent: false });
    expect(source).not.toContain(first);
    expectToCompile(source);
    const program = asModelProgram(source);
    await w.stack.up(program);
    for (const { options } of Object.values(program)) delete options.import;
    admin.consent(agentId, "User.Read", second);
    expect((await w.stack.preview(program)).steps).toEqual({});
    admin.consent(agentId, "Mail.Send", third);
    admin.consent(agentId, "User.Read");
    expect((await w.stack.preview(program)).output.match(/scope \S+|for (all )?user/g).sort()).toEqual([
      ...["for all user", "for user", "scope Mail.Send", "scope User.Read"],
    ]);
  },
);

test("--no-user-consent still adopts the consent for an agent's own user", async () => {
  const { w, admin, id, agentId } = withAgent();
  admin.consent(agentId, "Mail.Send", admin.addAgentUser(agentId, "Triage").id);
  expect((await generated(w, id, { userConsent: false })).source).toBe((await generated(w, id)).source);
});
