/** The programs of the random workflows, and the edits between them. */
import type { VaultStack } from "../e2e/vault-stack";
import type { Random } from "../support/random";
import { credentials, declare, permissions, type Program, ref } from "../support/program";
import { agent, child, federated, grant, password } from "../support/world";

export const ROLE = "User.Read.All";
export const SCOPE = "Mail.Send";

/** What stays the same throughout a seed. */
export function shapeOf(random: Random) {
  const protectedBy = random.pick([undefined, undefined, undefined, undefined, undefined, "program", "engine"]);
  // Pulumi refuses to replace or delete what is protected.
  const mayHave = (chance: number) => !protectedBy && random.chance(chance);
  return {
    protectedBy,
    guard: random.pick(["remove", "remove", "remove", "fail", undefined]),
    fromLibrary: random.chance(0.25),
    secondProvider: random.pick([undefined, undefined, "lapped", "guard"]),
    writeOnly: random.chance(0.4),
    slowMs: random.pick([0, 0, 300]),
    unlisted: random.pick([undefined, undefined, "at once", "in apply"]),
    plain: mayHave(0.5),
    grants: mayHave(0.6),
    components: mayHave(0.3),
    agent: mayHave(0.3),
    legacy: mayHave(0.35),
  };
}

export type Shape = ReturnType<typeof shapeOf>;

export const FIRST_CHOICES = {
  /** How often the password with an overlap has been rotated. */
  lapped: 0,
  /** The value of the other provider's resource that rotates the password without one. */
  upstream: 0,
  hasFirstGrant: true,
  hasScope: true,
  isOwnerMoved: false,
  /** The id to import, once the agent's resource has been renamed. */
  agentImport: undefined as string | undefined,
  /** Whether a managed password has taken the place of the one that was made by hand. */
  isMigrated: false,
};

export type Choices = typeof FIRST_CHOICES;

export interface Fixtures {
  ownerId: string;
  legacy?: { keyId: string; secretText: string };
  client: { clientId: string; clientSecret: string };
}

/** `failing` names a resource of the other provider whose step fails. */
export function programOf(s: VaultStack, shape: Shape, fixtures: Fixtures, c: Choices, failing?: string): Program {
  const { w } = s;
  const { legacy, ownerId } = fixtures;
  const under = (name: string) => (shape.secondProvider === name ? { provider: "provider" } : undefined);
  const vault = (name: string, value: unknown, writeOnly = false) => ({
    [name]: s.vault(name, value, { writeOnly, slowMs: shape.slowMs, fails: failing === name }),
  });
  const listed = ["lapped", shape.plain && "plain", legacy && (c.isMigrated ? "managed" : legacy.keyId)];
  const grants = shape.grants ? [c.hasFirstGrant && "firstGrant", "secondGrant", c.hasScope && "scope"] : [];
  const guard = {
    credentials: credentials(...listed.filter(Boolean)),
    permissions: shape.grants ? permissions(...grants.filter(Boolean)) : undefined,
    onUnmanaged: shape.guard,
  };
  return {
    ...(shape.protectedBy && {
      transform: declare("Transform", { inEngine: shape.protectedBy === "engine", options: { protect: true } }),
    }),
    ...(shape.secondProvider && { provider: declare("Provider", fixtures.client) }),
    bp: w.blueprint(),
    principal: child("BlueprintPrincipal"),
    lapped: password(
      { overlap: "0.001s", rotateWhenChanged: { generation: `${c.lapped}` } },
      { fromLibrary: shape.fromLibrary, ...under("lapped") },
    ),
    ...vault("lappedVault", ref("lapped", "secretText"), shape.writeOnly),
    ...(shape.plain && {
      upstream: declare("Consumer", { value: `${c.upstream}`, replaces: "first", fails: failing === "upstream" }),
      plain: password({ rotateWhenChanged: { value: ref("upstream", "value") } }),
      ...vault("plainVault", ref("plain", "secretText")),
    }),
    ...(legacy && c.isMigrated && { managed: password() }),
    ...(legacy && vault("legacyVault", c.isMigrated ? ref("managed", "secretText") : legacy.secretText)),
    ...(shape.unlisted && {
      unlisted: password({ displayName: "Unlisted" }, { afterMs: shape.unlisted === "in apply" ? 1200 : undefined }),
      federated: federated(),
    }),
    ...(shape.grants && {
      ...(c.hasFirstGrant && { firstGrant: grant({ roles: [ROLE] }) }),
      secondGrant: grant({ roles: [ROLE] }),
      ...(c.hasScope && { scope: grant({ scopes: [SCOPE] }) }),
    }),
    ...(shape.agent && (c.agentImport ? { newAgent: agent(w, {}, { import: c.agentImport }) } : { agent: agent(w) })),
    ...(shape.components && {
      first: declare("Component", { type: "test:index:First" }),
      second: declare("Component", { type: "test:index:Second" }),
      a: w.blueprint({ displayName: "A", owners: c.isOwnerMoved ? [] : [ownerId] }, { name: "twin", parent: "first" }),
      b: w.blueprint({ displayName: "B" }, { name: "twin", parent: "second" }),
      ...(c.isOwnerMoved && { owner: declare("BlueprintOwner", { blueprintId: ref("b"), ownerId }) }),
    }),
    ...(shape.guard && { guard: child("BlueprintGuard", guard, under("guard")) }),
  };
}
