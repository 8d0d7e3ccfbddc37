import { consumer } from "../support/consumer";
import { agents, credentials, declare, permissions, type Program, ref } from "../support/program";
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
} from "../support/world";
import type { Random } from "../support/random";

const OFF_OR_TWO = [undefined, 0, 1] as const;

/** Every choice that a random program makes. An edit changes some of them. */
const CHOICES = {
  description: [undefined, "one", "two"],
  tags: [undefined, ["a"], ["a", "b"]],
  roles: [undefined, ["Read"], ["Read", "Write"], ["Write"]],
  roleWording: ["one", "two"],
  identifierUris: [true, true, false],
  sponsors: [[0], [1], [0, 1]],
  sponsorsByName: [false, true],
  owners: [undefined, [0], [0, 1]],
  plainPassword: OFF_OR_TWO,
  overlapPassword: [undefined, 0, 1, 2],
  keyA: OFF_OR_TWO,
  keyB: OFF_OR_TWO,
  provedKey: OFF_OR_TWO,
  federatedName: [undefined, "first", "second"],
  subject: ["main", "dev"],
  extraSponsor: [undefined, 1, 2, 3],
  extraOwner: [undefined, 1, 2],
  publisher: OFF_OR_TWO,
  policy: OFF_OR_TWO,
  guard: [false, false, true],
  /** Nothing, a principal, an agent too, its user too. */
  family: [0, 1, 2, 3],
  enabled: [true, false],
  inheritGraph: [undefined, "all", "none"],
  inheritApi: [undefined, "all"],
  grantedRoles: [undefined, ["User.Read.All"], ["Mail.Read", "User.Read.All"]],
  scopeA: [undefined, "User.Read", "Mail.Read"],
  scopeB: [undefined, "Mail.Send", "User.Read"],
  /** The second grant can list a role that the first lists too. */
  roleB: [undefined, "User.Read.All"],
  licenses: [undefined, ["E3"], ["E5"], ["E3", "E5"]],
  manager: OFF_OR_TWO,
  /** A scope that is consented for the agent's user alone. */
  userScope: [undefined, "Mail.Send", "User.Read"],
  risk: [undefined, "low", "high"],
  /** How many more agents there are, each with a grant. With enough of them, a run reads ahead. */
  helpers: [0, 0, 4, 5],
  helperScopes: [["User.Read"], ["Mail.Read", "User.Read"]],
  /** Two more inheritable permissions. */
  inheritMore: [false, false, true],
  /** Who has default access. */
  assignee: OFF_OR_TWO,
} as const;

export type Choices = { [K in keyof typeof CHOICES]: (typeof CHOICES)[K][number] };

export function edited(random: Random, choices?: Choices) {
  const entries = Object.entries(CHOICES).map(([name, values]) => [
    name,
    choices && random.chance(0.75) ? choices[name] : random.pick<unknown>(values),
  ]);
  return Object.fromEntries(entries) as Choices;
}

export function createFixtures({ tenant }: World, random: Random) {
  tenant.addAttribute({ set: "Agents", name: "Risk" });
  return {
    skuIds: Object.fromEntries(["E3", "E5"].map((name) => [name, tenant.addLicense({ skuPartNumber: name }).skuId])),
    staff: [0, 1].map(() => tenant.addUser().id),
    users: [0, 1, 2, 3].map(() => tenant.addUser()),
    policies: [0, 1].map(() => tenant.addPolicy().id),
    publishers: [0, 1].map(() => tenant.addPublisher().verifiedPublisherId),
    api: tenant.addServicePrincipal({ roles: ["Use"] }).appId,
    moreApis: [0, 1].map(() => tenant.addServicePrincipal().appId),
    uniqueName: random.chance(0.3) ? "simulated" : undefined,
    restoreIfDeleted: random.chance(0.5),
    adoptExisting: false,
    /** The ids that error messages have told us to import, by resource. */
    imports: {} as Record<string, string>,
    protect: random.chance(0.2),
    ignoreChanges: random.pick([undefined, undefined, ["info.supportUrl"]]),
    overlap: "7d",
    fullGuard: random.chance(0.6),
  };
}

export type Fixtures = ReturnType<typeof createFixtures>;

/** The numbered certificate behind each key that the choices declare. */
export function certificatesOf(c: Choices) {
  const numbers = {
    anchor: 0,
    keyA: 1 + (c.keyA ?? NaN),
    keyB: 3 + (c.keyB ?? NaN),
    provedKey: 5 + (c.provedKey ?? NaN),
  };
  return Object.entries(numbers).filter(([, number]) => !Number.isNaN(number));
}

export const helpersOf = (c: Choices) =>
  Array.from({ length: c.family >= 2 ? c.helpers : 0 }, (_, index) => `helper${index}`);

export const PASSWORDS = ["plainPassword", "overlapPassword"] as const;

/** How one `up` goes wrong. */
export type Failure =
  /** Whatever uses a secret fails, after all else has been deployed. */
  | "consumers"
  /** The second grant and the extra members wait for something that fails. */
  | "waiting"
  /** Graph refuses a part of the blueprint's update, after it has taken another. */
  | "uri"
  | "owner"
  | "policy";

export function programOf(w: World, fixtures: Fixtures, c: Choices, failure?: Failure): Program {
  let program = withFullGuard(resourcesOf(w, fixtures, c), fixtures);
  const { bp, policy } = program;
  if (failure === "uri") bp.args.identifierUris = ["https://unverified.example/api"];
  if (failure === "owner") bp.args.owners = [...((bp.args.owners ?? []) as string[]), NOBODY];
  if (failure === "uri" || failure === "owner") bp.args.serviceManagementReference = "from the failed change";
  if (failure === "policy" && policy) policy.args.policyId = NOBODY;
  if (failure === "waiting") {
    const late = ["grantB", "sponsor", "owner", fixtures.fullGuard && "guard"];
    const waiting = Object.entries(program).filter(([name]) => late.includes(name));
    const rest = Object.fromEntries(Object.entries(program).filter(([name]) => !late.includes(name)));
    for (const [, { options }] of waiting) options.dependsOn = ["blocker"];
    program = {
      ...rest,
      blocker: consumer("", true, { dependsOn: Object.keys(rest) }),
      ...Object.fromEntries(waiting),
    };
  }
  for (const [name, id] of Object.entries(fixtures.imports)) if (program[name]) program[name].options.import = id;

  const dependsOn = failure === "consumers" ? Object.keys(program) : undefined;
  for (const name of PASSWORDS.filter((name) => program[name]))
    program[`${name}User`] = consumer(ref(name, "secretText"), failure === "consumers", { dependsOn });
  program.appIdUser = consumer(ref("bp", "appId"));
  return program;
}

/** Moves the guard to the end, and has it check the whole family. */
function withFullGuard(program: Program, { fullGuard }: Fixtures): Program {
  const { guard, ...rest } = program;
  if (!guard || !fullGuard) return program;
  const named = (pattern: RegExp) => Object.keys(rest).filter((name) => pattern.test(name));
  const lists = {
    permissions: permissions(...named(/^(grant|inherit)/)),
    agents: agents(...named(/^(agent|user|helper\d)$/)),
  };
  return { ...rest, guard: { ...guard, args: { ...guard.args, ...lists, agentOwners: [], memberships: [] } } };
}

function resourcesOf(w: World, fixtures: Fixtures, c: Choices): Program {
  const { users, staff, restoreIfDeleted, uniqueName, adoptExisting, protect, ignoreChanges, overlap } = fixtures;
  const program: Program = {
    bp: w.blueprint(
      {
        description: c.description,
        tags: c.tags,
        appRoles: c.roles?.map((value) => ({
          value,
          displayName: value,
          description: `${value} ${c.roleWording}`,
          allowedMemberTypes: ["User"],
        })),
        sponsors: c.sponsors.map((index) => ({ user: users[index][c.sponsorsByName ? "userPrincipalName" : "id"] })),
        owners: c.owners?.map((index) => users[index].id),
        identifierUris: c.identifierUris ? ["api://{appId}"] : undefined,
        info: { supportUrl: "https://ours.example" },
        purgeOnDelete: uniqueName !== undefined,
        ...{ uniqueName, restoreIfDeleted, adoptExisting },
      },
      { ignoreChanges },
    ),
  };
  const rotating = (generation: number) => ({
    lifetime: "90d",
    rotateAfter: "60d",
    rotateWhenChanged: { generation: `${generation}` },
  });
  if (c.plainPassword !== undefined) program.plainPassword = password(rotating(c.plainPassword), { protect });
  if (c.overlapPassword !== undefined)
    program.overlapPassword = password({ ...rotating(c.overlapPassword), overlap }, { protect });
  for (const [name, number] of certificatesOf(c)) {
    program[name] = name === "provedKey" ? key(number, proofBy(0), { dependsOn: ["anchor"] }) : key(number);
  }
  if (c.federatedName) program.federated = federated({ name: c.federatedName, subject: c.subject });
  const guarded = Object.keys(program).filter((name) => name !== "bp");
  if (c.guard) program.guard = child("BlueprintGuard", { credentials: credentials(...guarded), onUnmanaged: "remove" });

  if (c.extraSponsor) program.sponsor = child("BlueprintSponsor", { user: users[c.extraSponsor].id });
  if (c.extraOwner) program.owner = child("BlueprintOwner", { ownerId: users[c.extraOwner].id });
  if (c.publisher !== undefined)
    program.publisher = child("BlueprintVerifiedPublisher", { verifiedPublisherId: fixtures.publishers[c.publisher] });
  if (c.policy !== undefined)
    program.policy = child("BlueprintPolicyAssignment", { policyId: fixtures.policies[c.policy] });
  if (c.inheritGraph)
    program.inheritGraph = child("BlueprintInheritablePermission", { resourceAppId: GRAPH, roles: c.inheritGraph });
  if (c.inheritApi)
    program.inheritApi = child("BlueprintInheritablePermission", { resourceAppId: fixtures.api, roles: c.inheritApi });
  for (const [index, resourceAppId] of (c.inheritMore ? fixtures.moreApis : []).entries())
    program[`inherit${index}`] = child("BlueprintInheritablePermission", { resourceAppId, scopes: "all" });

  if (c.family === 0) return program;
  program.principal = child("BlueprintPrincipal", { accountEnabled: c.enabled, tags: ["own"], restoreIfDeleted });
  if (c.grantedRoles || c.scopeA) program.grantA = grant({ roles: c.grantedRoles, scopes: c.scopeA && [c.scopeA] });
  if (c.scopeB || c.roleB) program.grantB = grant({ scopes: c.scopeB && [c.scopeB], roles: c.roleB && [c.roleB] });
  if (c.assignee !== undefined)
    program.assignment = declare("BlueprintRoleAssignment", {
      blueprintPrincipalId: ref("principal"),
      assigneeId: staff[c.assignee],
    });
  const customSecurityAttributes = c.risk && { Agents: { Risk: c.risk } };
  if (c.family >= 2)
    program.agent = agent(w, { displayName: `Agent ${c.description}`, customSecurityAttributes, restoreIfDeleted });
  for (const name of helpersOf(c)) {
    program[name] = agent(w, { displayName: name, accountEnabled: c.enabled, restoreIfDeleted });
    program[`grant_${name}`] = grant({ roles: c.grantedRoles, scopes: c.helperScopes }, name);
  }
  if (c.family < 3) return program;
  const licensing = c.licenses && { usageLocation: "GB", licenses: c.licenses };
  program.user = agentUser({ ...licensing, manager: staff[c.manager], restoreIfDeleted });
  if (c.userScope) program.grantToUser = grant({ scopes: [c.userScope], userId: ref("user") }, "agent");
  return program;
}
