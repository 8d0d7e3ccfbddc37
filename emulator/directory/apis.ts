import type { ApiPermissions } from "../api";
import { derivedGuid } from "../random";
import { GRAPH_APP_ID } from "./app-ids";
import { GRAPH_PERMISSION_TABLE } from "./graph-permission-table";
import type { ServicePrincipal } from "./objects";
import type { AppRole, Scope } from "./properties";
import type { View } from "./store";

const words = (text: string) => text.trim().split(/\s+/);

/** Lets a blueprint create its own agents. */
export const CREATE_AS_MANAGER = "AgentIdentity.CreateAsManager";
/** Lets a blueprint create users for its own agents. */
export const CREATE_OWN_USERS = "AgentIdUser.ReadWrite.IdentityParentedBy";

const BLOCKED_AS_BOTH = words(`
  CustomSecAttributeAssignment.ReadWrite.All CustomSecAttributeDefinition.ReadWrite.All
  DelegatedPermissionGrant.ReadWrite.All Device.Write.Restricted Directory.ReadWrite.All Directory.Write.Restricted
  Domain.ReadWrite.All Group.ReadWrite.All GroupMember.ReadWrite.All RoleManagement.ReadWrite.Directory
  User-PasswordProfile.ReadWrite.All User.DeleteRestore.All User.EnableDisableAccount.All User.ReadWrite.All
  UserAuthenticationMethod.ReadWrite.All`);

const BLOCKED = {
  Scope: new Set([
    ...BLOCKED_AS_BOTH,
    ...words(`
      Directory.AccessAsUser.All Group.Write.Restricted RoleManagement.ReadWrite.All
      UserAuthenticationMethod.Read.All`),
  ]),
  Role: new Set([
    ...BLOCKED_AS_BOTH,
    ...words(`
      AgentIdentity.Create AgentIdentity.Create.All AgentIdentity.CreateAsManager AgentIdentityBlueprint.Create
      AgentIdentityBlueprint.CreateAsManager AgentIdentityBlueprint.ReadWrite.All AgentIdentityBlueprintPrincipal.Create
      Application.ReadWrite.All Application.ReadWrite.OwnedBy AppRoleAssignment.ReadWrite.All BitlockerKey.Read.All
      Calendars.Read ChannelMessage.Read.All ChannelMessage.Read.Group Chat.Read.All Chat.ReadWrite.All
      ConsentRequest.ReadWrite.All Device.ReadWrite.All DeviceManagementConfiguration.Read.All EduRoster.ReadWrite.All
      EntitlementManagement.ReadWrite.All Files.Read.All Files.ReadWrite.All Group.Create IdentityProvider.ReadWrite.All
      LifecycleManagement.ReadWrite.All OnlineMeetings.Read.All OnlineMeetingTranscript.Read.All
      Organization.ReadWrite.All Policy.ReadWrite.AuthenticationMethod Policy.ReadWrite.CrossTenantAccess
      Policy.ReadWrite.PermissionGrant Policy.ReadWrite.SecurityDefaults PrintJob.ReadWrite.All
      PrivilegedAccess.ReadWrite.AzureAD PrivilegedAccess.ReadWrite.AzureResources Sites.FullControl.All
      Sites.Manage.All Sites.Read.All Sites.ReadWrite.All Tasks.ReadWrite.All User.Invite.All`),
  ]),
};

const TOOL_SERVERS = words("Calendar Excel Knowledge Mail Me OneDriveSharepoint Powerpoint SharepointLists Teams Word");

/** The APIs besides Graph that Agent 365's set-up grants, by appId. A tenant has none until it adds the principal. */
export const AGENT_365_APIS: Record<string, { displayName: string; scopes: string[] }> = {
  "ea9ffc3e-8a23-4a7d-836d-234d7c7565c1": {
    displayName: "Agent 365 Tools",
    scopes: ["McpServersMetadata.Read.All", ...TOOL_SERVERS.map((name) => `McpServers.${name}.All`)],
  },
  "5a807f24-c9de-44ee-a3a7-329e88a00ffc": {
    displayName: "Messaging Bot API",
    scopes: ["Authorization.ReadWrite", "user_impersonation"],
  },
  "9b975845-388f-4429-889e-eab1ef63949c": { displayName: "Observability API", scopes: ["user_impersonation"] },
};

export type Offer = Pick<ServicePrincipal, "appRoles" | "scopes">;

function role(value: string, id: string): AppRole {
  const texts = { displayName: value, description: `Grants ${value} without a signed-in user.` };
  return { id, value, ...texts, allowedMemberTypes: ["Application"], isEnabled: true };
}

function scope(value: string, id: string, type: Scope["type"] = "User"): Scope {
  const forAdmins = {
    adminConsentDisplayName: value,
    adminConsentDescription: `Grants ${value} for the signed-in user.`,
  };
  return { id, value, type, isEnabled: true, ...forAdmins, userConsentDisplayName: null, userConsentDescription: null };
}

/** Adds the roles and scopes that an API does not offer yet, with made-up ids. */
export function extendOffer(appId: string, offer: Offer, { roles = [], scopes = [] }: ApiPermissions): Offer {
  const missing = (names: string[], offered: { value: string | null }[]) =>
    [...new Set(names)].filter((name) => !offered.some(({ value }) => value === name));
  const newRoles = missing(roles, offer.appRoles).map((name) => role(name, derivedGuid(`${appId}/Role/${name}`)));
  const newScopes = missing(scopes, offer.scopes).map((name) => scope(name, derivedGuid(`${appId}/Scope/${name}`)));
  return { appRoles: [...offer.appRoles, ...newRoles], scopes: [...offer.scopes, ...newScopes] };
}

function publishedGraphApi(): Offer {
  const offer: Offer = { appRoles: [], scopes: [] };
  for (const row of GRAPH_PERMISSION_TABLE.trim().split("\n")) {
    const [name, roleId, scopeId, consent] = row.split(" ") as [string, string, string, string?];
    if (roleId !== "-") offer.appRoles.push(role(name, roleId));
    if (scopeId !== "-") offer.scopes.push(scope(name, scopeId, consent ? "User" : "Admin"));
  }
  return offer;
}

/** Microsoft's list of what agents may not have names a few permissions that Graph does not publish. */
export const GRAPH_API = extendOffer(GRAPH_APP_ID, publishedGraphApi(), {
  roles: [...BLOCKED.Role],
  scopes: [...BLOCKED.Scope],
});

export function isBlockedForAgents(resourceAppId: string, type: "Role" | "Scope", name?: string | null): boolean {
  return resourceAppId === GRAPH_APP_ID && BLOCKED[type].has(name ?? "");
}

/** A service principal offers what its application declares, if that lives in this tenant. */
export function offerOf(view: View, principal: ServicePrincipal): Offer {
  const declared = view.find("application", "appId", principal.appId)?.properties;
  return declared ? { appRoles: declared.appRoles, scopes: declared.api.oauth2PermissionScopes } : principal;
}
