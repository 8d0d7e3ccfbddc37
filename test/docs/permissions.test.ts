/** Holds the table of permissions, which the manual and `doctor` show, to the emulator and to the errors. */
import { OPERATIONS, READ_PERMISSIONS } from "../../provider/directory/operations";
import type { Caller } from "../../provider/graph/caller";
import { holds } from "../../provider/graph/forbidden";
import { useVirtualClock } from "../support/clock";
import { agents, declare, type Program, ref } from "../support/program";
import {
  agent,
  agentUser,
  child,
  federated,
  grant,
  GRAPH,
  key,
  NOBODY,
  password,
  proofBy,
  type World,
  world,
  stepsAndOutput,
} from "../support/world";

useVirtualClock();

const rows = Object.entries(OPERATIONS);

/** The first program is deployed with every permission, and the others with the row's. */
type Scenario = (w: World) => (Program | (() => Program))[];

const bp = (w: World, args = {}) => ({ bp: w.blueprint(args) });
const withPrincipal = (w: World, args = {}) => ({ ...bp(w), principal: child("BlueprintPrincipal", args) });
const withAgent = (w: World, args = {}) => ({ ...withPrincipal(w), agent: agent(w, args) });
const changing =
  (base: typeof bp, args: (w: World) => object): Scenario =>
  (w) => [base(w), base(w, args(w))];
const adding =
  (base: typeof bp, more: (w: World) => Program): Scenario =>
  (w) => [base(w), { ...base(w), ...more(w) }, base(w)];

const guard = (lists: object) => ({ guard: child("BlueprintGuard", { credentials: [], ...lists }) });
const removing =
  (plant: (w: World, agentId: string) => void): Scenario =>
  (w) => {
    const program = { ...withAgent(w), ...guard({ memberships: [], onUnmanaged: "remove" }) };
    return [program, () => (plant(w, w.stack.out("agent").id), program)];
  };

const SCENARIOS: Record<string, Scenario> = {
  "Look up a user by principal name or mail address": changing(bp, (w) => ({
    sponsors: [{ user: w.sponsor.userPrincipalName }],
  })),
  "Create a blueprint": (w) => [{}, bp(w, { description: "d", tags: ["t"] })],
  "Create a blueprint with a unique name": (w) => [{}, bp(w, { uniqueName: "u" })],
  "Change a blueprint's name or description": changing(bp, () => ({ displayName: "New", description: "New" })),
  "Change a blueprint's identifier URIs or scopes": changing(bp, () => ({
    identifierUris: ["api://{appId}"],
    api: { oauth2PermissionScopes: [{ value: "Ask", adminConsentDisplayName: "Ask", adminConsentDescription: "Ask" }] },
  })),
  "Change anything else of a blueprint": changing(bp, () => ({ tags: ["t"] })),
  "Add a federated credential": (w) => [bp(w), { ...bp(w), federated: federated() }],
  "Remove a federated credential": (w) => [{ ...bp(w), federated: federated() }, bp(w)],
  "Add and remove passwords and certificates": adding(bp, () => ({
    pw: password(),
    a: key(0),
    b: key(1, proofBy(0), { dependsOn: ["a"] }),
  })),
  "Set token encryption": adding(bp, () => ({ it: key(0, { tokenEncryption: true }) })),
  "Add and remove a blueprint's sponsors": adding(bp, (w) => ({
    it: child("BlueprintSponsor", { group: w.tenant.addGroup().id }),
  })),
  "Add and remove a blueprint's owners": adding(bp, (w) => ({
    it: child("BlueprintOwner", { ownerId: w.sponsor.id }),
  })),
  "Delete or restore a blueprint": (w) => [
    bp(w),
    () => (w.admin("DELETE", w.path()), bp(w, { restoreIfDeleted: true })),
    {},
  ],
  "Purge a blueprint": (w) => [bp(w, { purgeOnDelete: true }), {}],
  "Set and unset the verified publisher": adding(bp, (w) => ({
    it: child("BlueprintVerifiedPublisher", { verifiedPublisherId: w.tenant.addPublisher().verifiedPublisherId }),
  })),
  "Assign and remove a policy": adding(bp, (w) => ({
    it: child("BlueprintPolicyAssignment", { policyId: w.tenant.addPolicy().id }),
  })),
  "Add and remove an inheritable permission": adding(bp, () => ({
    it: child("BlueprintInheritablePermission", { resourceAppId: GRAPH }),
  })),
  "Create and delete a principal": adding(bp, withPrincipal),
  "Disable a principal": changing(withPrincipal, () => ({ accountEnabled: false })),
  "Change anything else of a principal": changing(withPrincipal, (w) => ({ tags: ["t"], owners: [w.sponsor.id] })),
  "Create and delete an agent": adding(withPrincipal, withAgent),
  "Disable an agent": changing(withAgent, () => ({ accountEnabled: false })),
  "Change an agent's sponsors": changing(withAgent, (w) => ({ sponsors: [{ user: w.tenant.addUser().id }] })),
  "Change anything else of an agent": changing(withAgent, () => ({ displayName: "New" })),
  "Read, create, change and delete an agent user": adding(withAgent, () => ({ it: agentUser() })),
  "Assign and remove licences": (w) => {
    w.tenant.addLicense({ skuPartNumber: "SPE_E5" });
    const having = (licenses: string[]) => ({ ...withAgent(w), it: agentUser({ usageLocation: "GB", licenses }) });
    return [having([]), having(["SPE_E5"]), having([])];
  },
  "Set an agent's custom security attributes": changing(withAgent, (w) => {
    w.tenant.addAttribute({ set: "Agents", name: "Risk" });
    return { customSecurityAttributes: { Agents: { Risk: "low" } } };
  }),
  "Assign and remove the blueprint's own roles": adding(withPrincipal, (w) => ({
    it: declare("BlueprintRoleAssignment", { blueprintPrincipalId: ref("principal"), assigneeId: w.sponsor.id }),
  })),
  "Grant and revoke roles": adding(withPrincipal, () => ({ it: grant({ roles: ["User.Read.All"] }) })),
  "Read, grant and revoke delegated scopes": adding(withPrincipal, () => ({ it: grant({ scopes: ["User.Read"] }) })),
  "Guard agents and their users": adding(withAgent, () => guard({ agents: agents("agent") })),
  "Guard permissions, groups and directory roles": adding(withAgent, () => guard({ permissions: [], memberships: [] })),
  "Remove a group that a guard found": removing((w, id) => {
    const group = w.tenant.addGroup({ kind: "security" });
    w.admin("POST", `/v1.0/groups/${group.id}/members/$ref`, w.reference(id));
  }),
  "Remove a directory role that a guard found": removing((w, principalId) => {
    const assignment = { principalId, roleDefinitionId: NOBODY, directoryScopeId: "/" };
    w.admin("POST", "/v1.0/roleManagement/directory/roleAssignments", assignment);
  }),
};

async function attempt(name: string, permissions: string[]) {
  const w = world({ unknowns: { broadReadPermissions: false } });
  const [first, ...rest] = SCENARIOS[name](w);
  await w.stack.up(first as Program);
  w.stack.env = w.tenant.addClient({ permissions: [...READ_PERMISSIONS, ...permissions] }).env;
  for (const step of rest) {
    const program = typeof step === "function" ? step() : step;
    expect((await w.stack.up(program)).output).not.toMatch(/warning: (?!.*\bremoved\b)/);
    expect(stepsAndOutput(await w.stack.preview(program, { refresh: true }))).toEqual({ steps: {}, output: "" });
  }
}

test("every row has a scenario, and every scenario a row", () => {
  expect(rows.map(([name]) => name)).toEqual(Object.keys(SCENARIOS));
});

test.each(rows)("%s: %j is enough, and each is needed", async (name, permissions) => {
  await attempt(name, [...permissions]);
  for (const missing of permissions) {
    const others = permissions.filter((other) => other !== missing);
    const refusal = await attempt(name, others).then(String, String);
    // The request that fails first may need only a part of what is missing.
    const named = /This needs the application permission (.*?), with admin/.exec(refusal)?.[1].split(/ or | with | \(/);
    const caller = { roles: [missing], scopes: [] } as Caller;
    expect({ refusal, namesIt: named?.some((one) => holds(caller, one)) }).toEqual({ refusal, namesIt: true });
  }
});
