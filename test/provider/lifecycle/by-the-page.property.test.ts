/** Reading by the page must find what reading one by one finds. */
import fc from "fast-check";
import { UNKNOWN_ANSWERS } from "../../../emulator";
import { DAY } from "../../../provider/duration";
import { BulkReads } from "../../../provider/graph/bulk";
import { pass, useVirtualClock } from "../../support/clock";
import { itemsOf, numbers } from "../../support/fleet";
import type { Report } from "../../support/model-stack";
import { agents, permissions, type Program } from "../../support/program";
import { agent, child, grant, READER, type World, world } from "../../support/world";

useVirtualClock();

const DECLARED = 5;
const READERS = "88d8e3e3-8f55-4a1e-953a-9b9898b8876b";
const ROLES = numbers(22).map((index) => `Role${index}`);

/** Mostly one or two, and sometimes around the 20 at which an expansion stops. */
const amount = fc.constantFrom(1, 1, 2, 19, 20, 21, 22);

function plantings(w: World) {
  const api = w.tenant.addServicePrincipal({ roles: ROLES });
  const people = numbers(22).map(() => w.tenant.addUser().id);
  const join = (id: string, count: number) =>
    numbers(count).forEach(() => w.tenant.addGroup({ kind: "security", members: [id] }));
  const add = (relation: string) => (id: string, count: number) => {
    for (const person of people.slice(0, count))
      w.admin("POST", `/v1.0/servicePrincipals/${id}/${relation}/$ref`, w.reference(person));
  };
  return {
    roles: (id: string, count: number) => ROLES.slice(0, count).forEach((role) => w.grantRole(id, role, api.appId)),
    consents: (id: string, count: number) => people.slice(0, count).forEach((user) => w.consent(id, "Mail.Read", user)),
    owners: add("owners"),
    sponsors: add("sponsors"),
    groups: join,
    user: (id: string, count: number) => join(w.foreignUser(id).id, count),
    directoryRole(principalId: string) {
      const assignment = { principalId, roleDefinitionId: READERS, directoryScopeId: "/" };
      w.admin("POST", "/v1.0/roleManagement/directory/roleAssignments", assignment);
    },
    renamed: (id: string) => w.admin("PATCH", `/v1.0/servicePrincipals/${id}`, { displayName: "Renamed" }),
    revoked(id: string) {
      const path = `/v1.0/servicePrincipals/${id}/appRoleAssignments`;
      for (const assignment of w.list(path)) w.admin("DELETE", `${path}/${assignment.id}`);
    },
  };
}

const KINDS = ["roles", "consents", "owners", "sponsors", "groups", "user", "directoryRole", "renamed", "revoked"];
const tenants = fc.record({
  others: fc.constantFrom(0, 9, 14, 26, 40),
  planted: fc.uniqueArray(fc.record({ kind: fc.constantFrom(...KINDS), at: fc.nat(44), amount }), {
    minLength: 8,
    maxLength: 16,
    // Few enough that `at` stays apart after it is wrapped around.
    selector: ({ kind, at }) => `${kind} ${at % DECLARED}`,
  }),
  pageSize: fc.constantFrom(3, 16, 999),
  emptyPages: fc.boolean(),
  permissions: fc.constantFrom(
    undefined,
    READER,
    READER,
    ["AgentIdentity.Read.All", "Application.Read.All"],
    [
      ...["AgentIdentityBlueprint", "AgentIdentityBlueprintPrincipal", "AgentIdentity"].map(
        (type) => `${type}.Read.All`,
      ),
    ],
  ),
});

function programOf(w: World): Program {
  const names = numbers(DECLARED).map((index) => `agent${index}`);
  const checks = { agents: agents(...names), agentOwners: [], agentSponsors: [], memberships: [], roleAssignments: [] };
  const granted = permissions(...names.map((name) => `${name}Grant`));
  return {
    bp: w.blueprint(),
    principal: child("BlueprintPrincipal"),
    ...Object.fromEntries(names.map((name) => [name, agent(w, { displayName: name })])),
    ...Object.fromEntries(
      names.map((name) => [`${name}Grant`, grant({ roles: ["User.Read.All"], scopes: ["User.Read"] }, name)]),
    ),
    guard: child("BlueprintGuard", { credentials: [], permissions: granted, ...checks }),
  };
}

/** A refusal has a request id of its own, and names whichever agent's answer came first. */
function resultOf({ steps, output, error }: Report) {
  const general = (line: string) => (/Could not/.test(line) ? line.replace(/[\da-f-]{36}/g, "") : line);
  return { steps, lines: output.split("\n").map(general).sort(), error: error && general(error) };
}

const SWITCHES = ["expansionInLists", "unreadableExpansion", "filterWithIn", "agentSponsorReads"] as const;
const ANSWERS = [
  {},
  ...SWITCHES.flatMap((name) => UNKNOWN_ANSWERS[name].slice(1).map((answer) => ({ [name]: answer }))),
];
const anyAnswers = fc.record(
  Object.fromEntries(SWITCHES.map((name) => [name, fc.constantFrom<string>(...UNKNOWN_ANSWERS[name])])),
);

test.each([...ANSWERS, "any mixture"])(
  "a preview finds the same by the page as one by one: %j",
  async (answers) => {
    const counts = { findings: 0, byThePage: 0 };
    const property = fc.asyncProperty(
      tenants,
      anyAnswers,
      async ({ others, planted, permissions, ...paging }, mixture) => {
        const w = world();
        const program = programOf(w);
        await w.stack.up(program);
        const declared = numbers(DECLARED).map((index) => w.stack.out(`agent${index}`).id);
        const ids = [...declared, ...numbers(others).map((index) => w.foreignAgent(`other ${index}`).id)];
        const plant = plantings(w);
        for (const { kind, at, amount } of planted) plant[kind](ids[at < ids.length ? at : at % DECLARED], amount);
        w.tenant.configure({ ...paging, unknowns: typeof answers === "string" ? mixture : answers });
        if (permissions) w.stack.env = { ...w.tenant.addClient({ permissions }).env };
        pass(DAY);

        const byThePage = await w.stack.tryPreview(program);
        const noLists = jest.spyOn(BulkReads.prototype, "read").mockReturnValue({ value: Promise.resolve(undefined) });
        const oneByOne = await w.stack.tryPreview(program).finally(() => noLists.mockRestore());
        expect(resultOf(byThePage)).toEqual(resultOf(oneByOne));
        const lists = (report: Report) => itemsOf(report).filter(({ path }) => /\$expand|%20in%20/.test(path)).length;
        expect(lists(oneByOne)).toBe(0);
        counts.byThePage += lists(byThePage);
        counts.findings += byThePage.output.split("is not declared").length - 1;
      },
    );
    const numRuns = Number(process.env.PROPERTY_RUNS ?? 6);
    await fc.assert(property, { seed: 26 + ANSWERS.indexOf(answers), numRuns, endOnFailure: true });
    expect(Math.min(counts.findings, counts.byThePage)).toBeGreaterThan(20);
  },
  3_600_000,
);
