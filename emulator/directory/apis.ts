import { derivedGuid } from "../random";
import { GRAPH_APP_ID } from "./app-ids";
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

const ALLOWED_AS_BOTH = words(`
  Application.Read.All AuditLog.Read.All Calendars.ReadWrite Contacts.Read Directory.Read.All Group.Read.All
  GroupMember.Read.All Mail.Read Mail.ReadBasic Mail.ReadWrite Mail.Send Organization.Read.All People.Read.All
  Presence.Read.All Sites.Selected Channel.ReadBasic.All Chat.Create MailboxSettings.Read MailboxSettings.ReadWrite
  Team.ReadBasic.All User.Read.All User.ReadBasic.All`);

const ALLOWED_SCOPES = words(`
  openid profile email offline_access Calendars.Read Chat.Read Chat.ReadWrite Files.Read Files.Read.All
  ChannelMessage.Read.All ChannelMessage.Send ChatMessage.Read ChatMessage.Send Files.ReadWrite.All
  OnlineMeetings.ReadWrite Presence.ReadWrite Sites.ReadWrite.All Tasks.ReadWrite Files.ReadWrite Sites.Read.All Tasks.Read User.Read User.ReadWrite`);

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

/** Programs write these ids into `requiredResourceAccess`, so the best known are Microsoft's. The rest are made up. */
const WELL_KNOWN_IDS: Record<string, string> = {
  "Scope/User.Read": "e1fe6dd8-ba31-4d61-89e7-88639da4683d",
  "Scope/User.Read.All": "a154be20-db9c-4678-8ab7-66f6cc099a59",
  "Scope/Mail.Read": "570282fd-fa5c-430d-a7fd-fc8dc98a9dca",
  "Scope/Mail.Send": "e383f46e-2787-4529-855e-0e479a3ffac0",
  "Role/User.Read.All": "df021288-bdef-4463-88db-98f22de89214",
  "Role/Mail.Read": "810c84a8-4a9e-49e6-bf7d-12d183f40d01",
  "Role/Mail.Send": "b633e1c5-b582-4048-a93e-9f11b44c7e96",
  "Role/Application.ReadWrite.All": "1bfefb4e-e0b5-418b-a88f-73c46d2cc8e9",
};

export type Offer = Pick<ServicePrincipal, "appRoles" | "scopes">;

/** Full definitions for an API's roles and scopes, from their names. */
export function describeApi(appId: string, roles: string[], scopes: string[]): Offer {
  const idOf = (key: string) => (appId === GRAPH_APP_ID && WELL_KNOWN_IDS[key]) || derivedGuid(`${appId}/${key}`);
  const role = (value: string): AppRole => ({
    id: idOf(`Role/${value}`),
    value,
    displayName: value,
    description: `Grants ${value} without a signed-in user.`,
    allowedMemberTypes: ["Application"],
    isEnabled: true,
  });
  const scope = (value: string): Scope => ({
    id: idOf(`Scope/${value}`),
    value,
    type: "User",
    isEnabled: true,
    adminConsentDisplayName: value,
    adminConsentDescription: `Grants ${value} for the signed-in user.`,
    userConsentDisplayName: null,
    userConsentDescription: null,
  });
  return { appRoles: roles.map(role), scopes: scopes.map(scope) };
}

export const GRAPH_API: Offer = describeApi(
  GRAPH_APP_ID,
  [...ALLOWED_AS_BOTH, CREATE_OWN_USERS, ...BLOCKED.Role],
  [...ALLOWED_AS_BOTH, ...ALLOWED_SCOPES, ...BLOCKED.Scope],
);

export function isBlockedForAgents(resourceAppId: string, type: "Role" | "Scope", name?: string | null): boolean {
  return resourceAppId === GRAPH_APP_ID && BLOCKED[type].has(name ?? "");
}

/** A service principal offers what its application declares, if that lives in this tenant. */
export function offerOf(view: View, principal: ServicePrincipal): Offer {
  const declared = view.find("application", "appId", principal.appId)?.properties;
  return declared ? { appRoles: declared.appRoles, scopes: declared.api.oauth2PermissionScopes } : principal;
}
