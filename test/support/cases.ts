import { credentials, declare, type Declaration, type Program, ref } from "./program";
import {
  agent,
  agentUser,
  certificate,
  child,
  federated,
  grant,
  GRAPH,
  key,
  password,
  role,
  withoutMarker,
  type World,
} from "./world";

/** How to exercise one kind of resource. It is declared under the name "it". */
export interface Case {
  type: string;
  /** What it needs besides the blueprint "bp". */
  needs?: (w: World) => Program;
  make: (w: World) => {
    first: Declaration;
    second: Declaration;
    /** The step that leads from the first to the second. */
    step: "update" | "replace";
    /** What the tenant has of it, read independently, and what that is for each declaration and for none. */
    read: () => unknown;
    expected: Record<"first" | "second" | "none", unknown>;
    /** Changes the tenant away from the second. */
    tamper: () => unknown;
    repair: "update" | "replace";
    /** Outputs that `get` must give for the second. */
    shown: object;
  };
  importable?: false;
}

const principal = () => ({ principal: child("BlueprintPrincipal") });
const principalPath = (w: World, name = "it") => `/v1.0/servicePrincipals/${w.stack.out(name).id}`;
const names = (items: { displayName: string }[]) => items.map(({ displayName }) => displayName);

/** The rest of an agent user's arguments, with what they need in the tenant. */
function setUp({ tenant }: World, skuPartNumber: string) {
  tenant.addLicense({ skuPartNumber });
  tenant.addAttribute({ set: "Agents", name: "Plan" });
  const customSecurityAttributes = { Agents: { Plan: skuPartNumber } };
  return { usageLocation: "GB", licenses: [skuPartNumber], manager: tenant.addUser().id, customSecurityAttributes };
}

function memberCase(type: string, relation: "sponsors" | "owners", argument: string): Case {
  return {
    type,
    make(w) {
      const [a, b] = [w.tenant.addUser().id, w.tenant.addUser().id];
      return {
        first: child(type, { [argument]: a }),
        second: child(type, { [argument]: b }),
        step: "replace",
        read: () => w.ids(w.path(`/${relation}`)).filter((id) => [a, b].includes(id)),
        expected: { first: [a], second: [b], none: [] },
        tamper: () => w.admin("DELETE", w.path(`/${relation}/${b}/$ref`)),
        repair: "update",
        shown: { [argument]: b },
      };
    },
  };
}

export const CASES: Case[] = [
  {
    type: "AgentIdentityBlueprint",
    make: (w) => ({
      first: w.blueprint({ displayName: "It", description: "one" }),
      second: w.blueprint({ displayName: "It", description: "two" }),
      step: "update",
      read: () =>
        w
          .list("/v1.0/applications")
          .filter(({ displayName }) => displayName === "It")
          .map(({ description }) => description),
      expected: { first: ["one"], second: ["two"], none: [] },
      tamper: () => w.admin("PATCH", w.path("", w.stack.out("it").id), { description: "edited" }),
      repair: "update",
      shown: { description: "two", sponsors: [{ user: w.sponsor.id }], tenantId: w.tenant.tenantId },
    }),
  },
  {
    type: "BlueprintPassword",
    importable: false,
    make: (w) => ({
      first: password({ displayName: "one" }),
      second: password({ displayName: "two" }),
      step: "replace",
      read: () => names(w.live().passwordCredentials),
      expected: { first: ["one"], second: ["two"], none: [] },
      tamper: () => w.admin("POST", w.path("/removePassword"), { keyId: w.stack.out("it").keyId }),
      repair: "replace",
      shown: { displayName: "two" },
    }),
  },
  {
    type: "BlueprintKey",
    make: (w) => ({
      first: key(0, { displayName: "one" }),
      second: key(1, { displayName: "two" }),
      step: "replace",
      read: () => names(w.live().keyCredentials),
      expected: { first: ["one"], second: ["two"], none: [] },
      tamper: () => w.admin("PATCH", w.path(), { keyCredentials: [] }),
      repair: "update",
      shown: { thumbprint: certificate(1).thumbprint, usage: "Verify" },
    }),
  },
  memberCase("BlueprintSponsor", "sponsors", "user"),
  memberCase("BlueprintOwner", "owners", "ownerId"),
  {
    type: "BlueprintFederatedCredential",
    make: (w) => ({
      first: federated({ subject: "one" }),
      second: federated({ subject: "two" }),
      step: "update",
      read: () => w.list(w.path("/federatedIdentityCredentials")).map(({ subject }) => subject),
      expected: { first: ["one"], second: ["two"], none: [] },
      tamper: () => w.admin("DELETE", w.path("/federatedIdentityCredentials/github")),
      repair: "update",
      shown: { subject: "two", audiences: ["api://AzureADTokenExchange"] },
    }),
  },
  {
    type: "BlueprintVerifiedPublisher",
    make(w) {
      const [a, b] = ["One", "Two"].map((displayName) => w.tenant.addPublisher({ displayName }).verifiedPublisherId);
      return {
        first: child("BlueprintVerifiedPublisher", { verifiedPublisherId: a }),
        second: child("BlueprintVerifiedPublisher", { verifiedPublisherId: b }),
        step: "update",
        read: () => (w.live().verifiedPublisher as { displayName: unknown }).displayName,
        expected: { first: "One", second: "Two", none: null },
        tamper: () => w.admin("POST", w.path("/unsetVerifiedPublisher")),
        repair: "update",
        shown: { verifiedPublisherId: b, displayName: "Two" },
      };
    },
  },
  {
    type: "BlueprintPolicyAssignment",
    make(w) {
      const [a, b, other] = [1, 2, 3].map(() => w.tenant.addPolicy().id);
      const path = () => `/v1.0/applications/${w.stack.out("bp").id}/appManagementPolicies`;
      return {
        first: child("BlueprintPolicyAssignment", { policyId: a }),
        second: child("BlueprintPolicyAssignment", { policyId: b }),
        step: "update",
        read: () => w.ids(path()),
        expected: { first: [a], second: [b], none: [] },
        tamper() {
          w.admin("DELETE", `${path()}/${b}/$ref`);
          w.admin("POST", `${path()}/$ref`, {
            "@odata.id": `https://graph.microsoft.com/v1.0/policies/appManagementPolicies/${other}`,
          });
        },
        repair: "update",
        shown: { policyId: b },
      };
    },
  },
  {
    type: "BlueprintGuard",
    importable: false,
    needs: () => ({ pw: password({ displayName: "ours" }) }),
    make: (w) => ({
      first: child("BlueprintGuard", { credentials: credentials("pw") }),
      second: child("BlueprintGuard", { credentials: credentials("pw"), onUnmanaged: "remove" }),
      step: "update",
      read: () => names(w.live().passwordCredentials),
      expected: { first: ["ours"], second: ["ours"], none: ["ours"] },
      tamper: () => w.plantPassword(),
      repair: "update",
      shown: { blueprintId: expect.stringMatching(/^[0-9a-f-]{36}$/) },
    }),
  },
  {
    type: "BlueprintPrincipal",
    make: (w) => ({
      first: child("BlueprintPrincipal", { tags: ["one"] }),
      second: child("BlueprintPrincipal", { accountEnabled: false, sponsors: [{ user: w.sponsor.id }] }),
      step: "update",
      read: () =>
        w
          .list(`/v1.0/servicePrincipals?$filter=appId eq '${w.stack.out("bp").appId}'`)
          .map(({ tags, accountEnabled }) => ({ tags: withoutMarker(tags), accountEnabled })),
      expected: {
        first: [{ tags: ["one"], accountEnabled: true }],
        second: [{ tags: [], accountEnabled: false }],
        none: [],
      },
      tamper: () => w.admin("PATCH", principalPath(w), { accountEnabled: true }),
      repair: "update",
      shown: { accountEnabled: false, sponsors: [{ user: w.sponsor.id }] },
    }),
  },
  {
    type: "BlueprintInheritablePermission",
    make: (w) => ({
      first: child("BlueprintInheritablePermission", { resourceAppId: GRAPH, scopes: "all", roles: "all" }),
      second: child("BlueprintInheritablePermission", { resourceAppId: GRAPH, scopes: ["User.Read"] }),
      step: "update",
      read: () =>
        w
          .list(w.path("/inheritablePermissions"))
          .map((entry) => ({ scopes: entry.inheritableScopes["kind"], roles: entry.inheritableRoles["kind"] })),
      expected: {
        first: [{ scopes: "allAllowed", roles: "allAllowed" }],
        second: [{ scopes: "enumerated", roles: "none" }],
        none: [],
      },
      tamper: () =>
        w.admin("PATCH", w.path(`/inheritablePermissions/${GRAPH}`), {
          inheritableScopes: { "@odata.type": "microsoft.graph.allAllowedScopes" },
        }),
      repair: "update",
      shown: { scopes: ["User.Read"], roles: "none" },
    }),
  },
  {
    type: "AgentIdentity",
    needs: principal,
    make: (w) => ({
      first: agent(w, { displayName: "one" }),
      second: agent(w, { displayName: "two", tags: ["a"] }),
      step: "update",
      read: () => names(w.list("/v1.0/servicePrincipals/microsoft.graph.agentIdentity")),
      expected: { first: ["one"], second: ["two"], none: [] },
      tamper: () => w.admin("DELETE", principalPath(w)),
      repair: "replace",
      shown: { displayName: "two", tags: ["a"], accountEnabled: true },
    }),
  },
  {
    type: "AgentUser",
    needs: (w) => ({ ...principal(), agent: agent(w) }),
    make: (w) => ({
      first: agentUser({ displayName: "one", ...setUp(w, "SPE_E3") }),
      second: agentUser({
        displayName: "two",
        sponsors: [{ user: w.sponsor.userPrincipalName }],
        ...setUp(w, "SPE_E5"),
      }),
      step: "update",
      read: () => names(w.list("/v1.0/users/microsoft.graph.agentUser")),
      expected: { first: ["one"], second: ["two"], none: [] },
      tamper: () => w.admin("PATCH", `/v1.0/users/${w.stack.out("it").id}`, { displayName: "edited" }),
      repair: "update",
      shown: { displayName: "two", mailNickname: "agent", accountEnabled: true, licenses: ["SPE_E5"] },
    }),
  },
  {
    type: "AgentPermissionGrant",
    needs: principal,
    make(w) {
      const roles = () => `${principalPath(w, "principal")}/appRoleAssignments`;
      const roleName = (id: unknown) =>
        (w.admin("GET", `/v1.0/servicePrincipals(appId='${GRAPH}')`).appRoles as { id: string; value: string }[]).find(
          (role) => role.id === id,
        )?.value;
      return {
        first: grant({ roles: ["User.Read.All"], scopes: ["User.Read"] }),
        second: grant({ roles: ["Mail.Read"], scopes: ["Mail.Send"] }),
        step: "update",
        read: () => [
          ...w.list(roles()).map(({ appRoleId }) => roleName(appRoleId)),
          ...w.list("/v1.0/oauth2PermissionGrants").map(({ scope }) => scope),
        ],
        expected: { first: ["User.Read.All", "User.Read"], second: ["Mail.Read", "Mail.Send"], none: [] },
        tamper: () => w.admin("DELETE", `${roles()}/${w.ids(roles())[0]}`),
        repair: "update",
        shown: { roles: ["Mail.Read"], scopes: ["Mail.Send"] },
      };
    },
  },
  {
    type: "BlueprintRoleAssignment",
    needs: (w) => ({ bp: w.blueprint({ appRoles: [role("Use")] }), ...principal() }),
    make(w) {
      const [a, b] = [w.tenant.addUser().id, w.tenant.addGroup().id];
      const path = () => `${principalPath(w, "principal")}/appRoleAssignedTo`;
      const to = (assigneeId: string) =>
        declare("BlueprintRoleAssignment", { blueprintPrincipalId: ref("principal"), assigneeId, role: "Use" });
      return {
        first: to(a),
        second: to(b),
        step: "replace",
        read: () => w.list(path()).map(({ principalId }) => principalId),
        expected: { first: [a], second: [b], none: [] },
        tamper: () => w.admin("DELETE", `${path()}/${w.ids(path())[0]}`),
        repair: "update",
        shown: { assigneeId: b, role: "Use" },
      };
    },
  },
];

/** Takes one kind of resource through its whole life, and checks the tenant after each command. */
export async function runLifecycle(w: World, { needs, make }: Case) {
  const { stack } = w;
  const { first, second, step, read, expected, tamper, repair } = make(w);
  const base = { bp: w.blueprint(), ...needs?.(w) };
  const isQuiet = async (program: Program) => {
    const { steps, output } = await stack.preview(program);
    expect({ steps, output: output.replace(/^.*waiting for.*\n?/gm, "") }).toEqual({ steps: {}, output: "" });
  };

  await stack.preview({ ...base, it: first });
  expect(w.everything()).toEqual([]);
  await stack.up({ ...base, it: first });
  expect(read()).toEqual(expected.first);
  await isQuiet({ ...base, it: first });

  const program = { ...base, it: second };
  expect((await stack.preview(program)).steps).toEqual({ it: step });
  await stack.up(program);
  expect(read()).toEqual(expected.second);
  expect((await stack.refresh()).steps).toEqual({});
  await isQuiet(program);

  tamper();
  const tampered = read();
  const drifted = await stack.preview(program);
  expect(drifted.steps).toEqual({ it: repair });
  expect(drifted.output).toMatch(/^drift: \w+ "it": /m);
  expect(read()).toEqual(tampered);
  await stack.up(program);
  expect(read()).toEqual(expected.second);
  await isQuiet(program);

  await stack.up(base);
  expect(read()).toEqual(expected.none);
  await stack.destroy();
  expect(w.everything()).toEqual([]);
}
