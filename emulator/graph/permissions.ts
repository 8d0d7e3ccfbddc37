import type { TypeName } from "../directory/objects";
import type { Call } from "./call";
import { badRequest, denied } from "./errors";

/** Any one entry is enough. An entry that is a list needs all its members. */
type Alternatives = (string | string[])[];

const APPLICATION_WRITE = "Application.ReadWrite.All";
const DIRECTORY_WRITE = "Directory.ReadWrite.All";
const DIRECTORY_READ = ["Directory.Read.All", DIRECTORY_WRITE];
const APPLICATION_READ = ["Application.Read.All", APPLICATION_WRITE, ...DIRECTORY_READ];
const PROFILE_READ = ["User.Read.All", "User.ReadWrite.All", ...DIRECTORY_READ];
const USER_READ = ["User.ReadBasic.All", ...PROFILE_READ];
const ROLE_WRITE = "RoleManagement.ReadWrite.Directory";
const AGENT_USER_WRITE = ["AgentIdUser.ReadWrite.All", "User.ReadWrite.All"];
const GRANT_WRITE = ["DelegatedPermissionGrant.ReadWrite.All", DIRECTORY_WRITE];
const LICENSE_WRITE = "LicenseAssignment.ReadWrite.All";
const ORGANIZATION = ["Organization.Read.All", "Organization.ReadWrite.All", ...DIRECTORY_READ];
export const LICENSE_READ = ["LicenseAssignment.Read.All", ...ORGANIZATION];
export const ORGANIZATION_READ = ["User.Read.All", ...ORGANIZATION];
export const DEFINITION_READ = ["CustomSecAttributeDefinition.Read.All", "CustomSecAttributeDefinition.ReadWrite.All"];
export const ATTRIBUTE_READ = "CustomSecAttributeAssignment.Read.All";
export const ATTRIBUTE_WRITE = "CustomSecAttributeAssignment.ReadWrite.All";
const USER_LICENSING = [LICENSE_WRITE, "User.ReadWrite.All", DIRECTORY_WRITE];
const POLICY_WRITE = "Policy.ReadWrite.ApplicationConfiguration";

const withApplicationRead = (permission: string) => APPLICATION_READ.map((read) => [permission, read]);

/** The narrow permissions named, and the family's `ReadWrite.All`. */
function family(prefix: string) {
  return (...narrow: string[]) => [...narrow, "ReadWrite.All"].map((suffix) => `${prefix}.${suffix}`);
}
const blueprint = family("AgentIdentityBlueprint");
const principal = family("AgentIdentityBlueprintPrincipal");
const agent = family("AgentIdentity");

type BasicAction =
  | "read"
  | "create"
  | "update"
  | "updateBranding"
  | "updateAuthentication"
  | "updateCredentials"
  | "enable"
  | "delete"
  | "purge"
  | "listMembers"
  | "sponsors"
  | "owners"
  | "addInheritable"
  | "verifyPublisher"
  | "assignPolicy"
  | "readProfile"
  | "listGroups"
  | "assignLicense"
  | "changeMembers"
  | "listRoles"
  | "assignRoles";

/** Actions for which sources disagree on one type. On the other types they count as the basic action given here. */
const DISPUTED = { list: "read", listSponsors: "listMembers", deleteFederated: "updateCredentials" } as const;

export type Action = BasicAction | keyof typeof DISPUTED;

/** `otherwise` covers each action that a type does not list. */
const NEEDS: Record<TypeName, Partial<Record<BasicAction, Alternatives>> & { otherwise: Alternatives }> = {
  agentIdentityBlueprint: {
    read: [...blueprint("Read.All"), ...APPLICATION_READ],
    create: blueprint("Create"),
    updateBranding: blueprint("UpdateBranding.All"),
    updateAuthentication: blueprint("UpdateAuthProperties.All"),
    updateCredentials: blueprint("AddRemoveCreds.All"),
    delete: blueprint("DeleteRestore.All"),
    listMembers: APPLICATION_READ,
    sponsors: blueprint("UpdateSponsors.All"),
    owners: [...blueprint(), [APPLICATION_WRITE, "Directory.Read.All"]],
    addInheritable: blueprint("Create"),
    otherwise: blueprint(),
  },
  agentIdentityBlueprintPrincipal: {
    read: [...principal("Read.All"), ...APPLICATION_READ],
    listMembers: [...principal("Read.All"), ...APPLICATION_READ],
    create: principal("Create"),
    enable: principal("EnableDisable.All"),
    delete: principal("DeleteRestore.All"),
    otherwise: principal(),
  },
  agentIdentity: {
    read: [...agent("Read.All"), ...APPLICATION_READ],
    listMembers: [...agent("Read.All"), ...APPLICATION_READ],
    create: agent("Create.All"),
    enable: agent("EnableDisable.All"),
    delete: agent("DeleteRestore.All"),
    sponsors: agent("UpdateSponsors.All"),
    otherwise: agent(),
  },
  application: {
    read: APPLICATION_READ,
    listMembers: APPLICATION_READ,
    assignPolicy: withApplicationRead(POLICY_WRITE),
    otherwise: [APPLICATION_WRITE],
  },
  servicePrincipal: {
    read: APPLICATION_READ,
    listMembers: APPLICATION_READ,
    listRoles: APPLICATION_READ,
    assignRoles: withApplicationRead("AppRoleAssignment.ReadWrite.All"),
    otherwise: [APPLICATION_WRITE],
  },
  agentUser: {
    read: [...AGENT_USER_WRITE, ...USER_READ],
    listMembers: [...AGENT_USER_WRITE, ...PROFILE_READ],
    readProfile: [...AGENT_USER_WRITE, ...PROFILE_READ],
    listGroups: DIRECTORY_READ,
    assignLicense: [...AGENT_USER_WRITE, ...USER_LICENSING],
    otherwise: AGENT_USER_WRITE,
  },
  user: {
    read: USER_READ,
    readProfile: PROFILE_READ,
    listGroups: DIRECTORY_READ,
    assignLicense: USER_LICENSING,
    listMembers: PROFILE_READ,
    otherwise: ["User.ReadWrite.All"],
  },
  group: {
    read: ["GroupMember.Read.All", "Group.Read.All", "Group.ReadWrite.All", ...DIRECTORY_READ],
    assignLicense: [LICENSE_WRITE, "Group.ReadWrite.All", DIRECTORY_WRITE],
    changeMembers: ["GroupMember.ReadWrite.All", "Group.ReadWrite.All", DIRECTORY_WRITE],
    otherwise: ["Group.ReadWrite.All"],
  },
  unifiedRoleAssignment: {
    read: ["RoleManagement.Read.Directory", ROLE_WRITE, ...DIRECTORY_READ],
    otherwise: [ROLE_WRITE],
  },
  appManagementPolicy: { read: ["Policy.Read.All", POLICY_WRITE], otherwise: [POLICY_WRITE] },
  oAuth2PermissionGrant: { read: [...GRANT_WRITE, ...DIRECTORY_READ], otherwise: GRANT_WRITE },
};

/** Every permission that some route accepts. */
export const ALL_PERMISSIONS: readonly string[] = [
  ...new Set([
    ...Object.values(NEEDS).flatMap((actions) => Object.values(actions).flat(2)),
    ...LICENSE_READ,
    ...DEFINITION_READ,
    ATTRIBUTE_READ,
    ATTRIBUTE_WRITE,
  ]),
];

/** What a client holds by default. `Directory.ReadWrite.All` would add nothing, and can make agent writes fail. */
export const DEFAULT_PERMISSIONS: readonly string[] = ALL_PERMISSIONS.filter((name) => name !== DIRECTORY_WRITE);

/** What a switch asks for, where that differs from the basic action. */
function disputedNeeds({ unknowns, cast, caller }: Call, action: Action, type: TypeName): Alternatives | undefined {
  if (action === "list" && type === "agentIdentity" && unknowns.agentListNeedsAgentPermission) return agent("Read.All");
  if (action === "listSponsors" && type === "agentIdentity" && unknowns.agentSponsorReads !== "anyReader") {
    if (cast !== "agentIdentity") return APPLICATION_READ;
    return caller.delegated && unknowns.agentSponsorReads === "byRouteAppOnly" ? [] : agent();
  }
  if (action === "deleteFederated" && type === "agentIdentityBlueprint") {
    return [...blueprint(unknowns.federatedDeletePermission), DIRECTORY_WRITE];
  }
  return undefined;
}

/** Microsoft's permissions file lists fewer permissions for some reads than its reference pages do. */
function isUnpublished({ cast }: Call, action: Action, type: TypeName, name: string): boolean {
  if (action === "listSponsors") return DIRECTORY_READ.includes(name);
  const isCastRead = (action === "read" || action === "list") && cast === type && type.startsWith("agentIdentity");
  return isCastRead && APPLICATION_READ.includes(name);
}

function needs(call: Call, action: Action, type: TypeName): Alternatives {
  const basic = action in DISPUTED ? DISPUTED[action as keyof typeof DISPUTED] : (action as BasicAction);
  const all = disputedNeeds(call, action, type) ?? NEEDS[type][basic] ?? NEEDS[type].otherwise;
  if (call.method !== "GET" || call.unknowns.broadReadPermissions) return all;
  return all.filter((needed) => !isUnpublished(call, action, type, String(needed)));
}

function holds({ caller, method, unknowns }: Call, permission: string): boolean {
  const hidesAgentPermissions =
    unknowns.directoryWriteHidesAgentPermissions && method !== "GET" && caller.permissions.has(DIRECTORY_WRITE);
  return caller.permissions.has(permission) && !(hidesAgentPermissions && permission.startsWith("Agent"));
}

/** @internal */
export function may(call: Call, action: Action, type: TypeName): boolean {
  const held = (needed: string | string[]) => [needed].flat().every((name) => holds(call, name));
  return call.caller.administrator === true || needs(call, action, type).some(held);
}

/** For what belongs to no type of object. @internal */
export function holdsAny(call: Call, permissions: string[]): boolean {
  return call.caller.administrator === true || permissions.some((name) => holds(call, name));
}

function refuseAccessAsUser(call: Call, action: Action): void {
  const name = "Directory.AccessAsUser.All";
  if (!call.unknowns.refuseDirectoryAccessAsUser || !call.caller.permissions.has(name)) return;
  if (action !== "owners") throw denied();
  throw badRequest(
    `Agent APIs do not support calls that include the ${name} permission. This request included ${name} in the access token.`,
  );
}

/** Throws Graph's 403 unless the caller may do this to an object of this type. @internal */
export function authorize(call: Call, action: Action, type: TypeName): void {
  const writes = call.method !== "GET";
  if (writes && type.startsWith("agent")) refuseAccessAsUser(call, action);

  const uncast = !call.cast && /^\/[^/]+\/applications\b/i.test(call.url.pathname);
  if (writes && uncast && type === "agentIdentityBlueprint" && action !== "sponsors") {
    if (may(call, action, "application")) return;
    if (call.unknowns.uncastWritesNeedBroadPermission) throw denied();
  }
  if (!may(call, action, type)) throw denied();
}
