/** Reads a whole tenant, and sorts it into families. */
import { readFederatedCredentials } from "../../directory/blueprints";
import type { Subject } from "../../directory/family";
import { readInherited } from "../../directory/inheritable";
import { BLUEPRINT } from "../../directory/kinds";
import { readObject } from "../../directory/objects";
import { ownPasswords } from "../../directory/passwords";
import { apiQuery } from "../../directory/permission-names";
import type { Blueprint, CredentialMetadata, FederatedCredential } from "../../directory/types";
import { unlessDeleted } from "../../errors";
import type { GraphReader } from "../../graph/reader";
import { counted } from "../../text";
import { groupBy, pick, stringsIn, valueAt } from "../../values";
import { inherited, merged } from "./effective-permissions";
import type * as I from "./inventory";
import { readDirectoryRoles, readGranted } from "./read-access";
import { readMembers } from "./read-members";
import { appIdsOf, type Objects, readDeleted, readObjects } from "./read-objects";
import type { Lookup, TenantReader } from "./tenant-reader";

interface Relations {
  sponsors: Lookup<I.Member>;
  owners: Lookup<I.Member>;
  federated: Lookup<FederatedCredential>;
  inheritable: Lookup<I.InheritablePermission>;
  granted: (holder: Subject) => I.Permission[];
  directoryRoles: Lookup<I.DirectoryRole>;
}

async function federatedOf(graph: GraphReader, id: string): Promise<FederatedCredential[]> {
  const members = ["id", "name", "issuer", "subject", "audiences", "claimsMatchingExpression"] as const;
  return (await readFederatedCredentials(graph, id)).map((credential) => pick(credential, members));
}

async function inheritableOf(graph: GraphReader, id: string): Promise<I.InheritablePermission[]> {
  const entries = [...(await readInherited(graph, id))].map(async ([resourceAppId, extent]) => {
    const resourceName = (await graph.peek(apiQuery(resourceAppId)))?.displayName ?? resourceAppId;
    return { resourceAppId, resourceName, ...extent };
  });
  return Promise.all(entries);
}

async function readRelations(reader: TenantReader, objects: Objects): Promise<Relations> {
  const all = (...lists: (keyof Objects)[]): Subject[] => lists.flatMap((list) => objects[list] ?? []);
  const ofBlueprints = <T>(part: I.Part, read: (graph: GraphReader, id: string) => Promise<T[]>): Promise<Lookup<T>> =>
    reader.relation(part, BLUEPRINT.permissions.read, all("blueprints"), async (graph, blueprints) => {
      const lists = await Promise.all(blueprints.map(({ id }) => read(graph, id).catch(unlessDeleted)));
      return blueprints.flatMap((blueprint, index) =>
        (lists[index] ?? []).map((one): [Subject, T] => [blueprint, one]),
      );
    });
  const [sponsors, owners, federated, inheritable, granted, directoryRoles] = await Promise.all([
    readMembers(reader, all("blueprints", "agents"), "sponsors"),
    readMembers(reader, all("blueprints", "principals", "agents"), "owners"),
    ofBlueprints("federated credentials", federatedOf),
    ofBlueprints("inheritable permissions", inheritableOf),
    readGranted(reader, all("principals", "agents")),
    readDirectoryRoles(reader, all("principals", "agents", "users")),
  ]);
  return { sponsors, owners, federated, inheritable, granted, directoryRoles };
}

/** An agent that was deleted after it was listed shows no sponsor, which must not be a finding. */
async function withoutDeleted(graph: GraphReader, agents: Subject[], { sponsors }: Relations): Promise<Subject[]> {
  const current = agents.map(async (agent) =>
    sponsors(agent)?.length === 0 ? readObject(graph, agent.kind, agent.id).catch(unlessDeleted) : agent,
  );
  const found = await Promise.all(current);
  return agents.filter((_, index) => found[index]);
}

function accountOf(subject: Subject, { directoryRoles }: Relations): I.Account {
  const { id, displayName, accountEnabled = null } = subject;
  return { id, displayName: displayName ?? "", accountEnabled, directoryRoles: directoryRoles(subject) };
}

function userOf(user: Subject, relations: Relations): I.AgentUser {
  const { userPrincipalName = null, identityParentId } = user;
  return { ...accountOf(user, relations), userPrincipalName, agentId: identityParentId ?? "" };
}

function principalOf(principal: Subject, relations: Relations): I.Principal {
  const roles = (principal.appRoles ?? []).filter(({ isEnabled }) => isEnabled !== false);
  return {
    ...accountOf(principal, relations),
    owners: relations.owners(principal),
    permissions: merged(relations.granted(principal)),
    appRoles: roles.map(({ id, value }) => value || id),
    appRoleAssignmentRequired: principal.appRoleAssignmentRequired === true,
  };
}

/** Only these members are taken, because a password's `hint` is a part of the secret. */
function credentialsOf(blueprint: Blueprint): I.Credential[] {
  const as = (type: I.Credential["type"], one: CredentialMetadata): I.Credential => ({
    type,
    id: one.keyId,
    displayName: one.displayName ?? null,
    ...pick(one, ["startDateTime", "endDateTime"]),
  });
  const passwords = ownPasswords(blueprint).map((password) => as("password", password));
  return [...passwords, ...blueprint.keyCredentials.map((key) => as("certificate", key))];
}

type BlueprintParts = Omit<I.Family, "appId" | "displayName" | "status" | "principal" | "agents">;

function partsOf(blueprint: Subject | undefined, relations: Relations): BlueprintParts {
  const ifOwn = <T>(read: (blueprint: Subject) => T): T | null => (blueprint ? read(blueprint) : null);
  const redirects = ["web", "spa", "publicClient"].map((name) => valueAt(blueprint, [name, "redirectUris"]));
  return {
    id: ifOwn(({ id }) => id),
    sponsors: ifOwn(relations.sponsors),
    owners: ifOwn(relations.owners),
    credentials: ifOwn((one) => credentialsOf(one as unknown as Blueprint)),
    federatedCredentials: ifOwn(relations.federated),
    inheritablePermissions: ifOwn(relations.inheritable),
    redirectUris: ifOwn(() => stringsIn(redirects)),
  };
}

const { compare } = new Intl.Collator("en", { numeric: true });
type Named = { displayName: string; id: string | null; appId?: string };
const byName = (a: Named, b: Named): number =>
  compare(a.displayName, b.displayName) || compare(a.appId ?? a.id ?? "", b.appId ?? b.id ?? "");

export async function readInventory(reader: TenantReader): Promise<I.Inventory> {
  const { tenantId } = await reader.graph().caller();
  reader.progress(`Listing the blueprints and agents of tenant ${tenantId}.`);
  const objects = await readObjects(reader);
  const appIds = appIdsOf(objects);
  const found = [counted(appIds.length, "family", "families"), counted(objects.agents?.length ?? 0, "agent")];
  reader.progress(`Reading the people, credentials and permissions of ${found.join(" and ")}.`);
  const [relations, deleted] = await Promise.all([readRelations(reader, objects), readDeleted(reader, objects)]);
  const agents = await withoutDeleted(reader.graph(), objects.agents ?? [], relations);

  const blueprints = groupBy(objects.blueprints ?? [], ({ appId }) => appId);
  const principals = groupBy(objects.principals ?? [], ({ appId }) => appId);
  const agentsByAppId = groupBy(agents, (agent) => agent.agentIdentityBlueprintId);
  const users = (objects.users ?? []).map((user) => userOf(user, relations));
  const usersByAgent = groupBy(users, ({ agentId }) => agentId);

  function statusOf(appId: string): I.Family["status"] {
    if (blueprints.has(appId)) return "own";
    const home = principals.get(appId)?.[0]?.appOwnerOrganizationId;
    if (home && home.toLowerCase() !== tenantId) return "otherTenant";
    const isSure = objects.blueprints && (objects.principals || deleted.names.has(appId));
    return isSure ? "deleted" : "unknown";
  }

  function familyOf(appId: string): I.Family {
    const [blueprint, principal] = [blueprints.get(appId)?.[0], principals.get(appId)?.[0]];
    const { id, ...parts } = partsOf(blueprint, relations);
    const displayName = (blueprint ?? principal)?.displayName ?? deleted.names.get(appId) ?? appId;
    const parents = {
      ...{ id, appId, displayName, status: statusOf(appId), ...parts },
      principal: principal ? principalOf(principal, relations) : null,
    };
    const passedOn = inherited(parents);
    const agentOf = (agent: Subject): I.Agent => ({
      ...accountOf(agent, relations),
      sponsors: relations.sponsors(agent),
      owners: relations.owners(agent),
      permissions: merged([...relations.granted(agent), ...passedOn]),
      users: usersByAgent.get(agent.id) ?? [],
    });
    return { ...parents, agents: (agentsByAppId.get(appId) ?? []).map(agentOf).sort(byName) };
  }

  const usersWithoutAgent = users
    .filter(({ agentId }) => deleted.appIds.has(agentId))
    .map((user) => ({ ...user, blueprintAppId: deleted.appIds.get(user.agentId) ?? null }));
  return {
    tenantId,
    readAt: reader.session.clock.now(),
    families: appIds.map(familyOf).sort(byName),
    usersWithoutAgent: usersWithoutAgent.sort(byName),
    gaps: reader.gaps,
  };
}
