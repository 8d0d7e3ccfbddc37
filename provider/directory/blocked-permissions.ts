export const MICROSOFT_GRAPH_APP_ID = "00000003-0000-0000-c000-000000000000";

/** Lets a blueprint create its own agents. Entra may give it to a principal by itself, and not let anybody revoke it. */
export const CREATE_AS_MANAGER = "AgentIdentity.CreateAsManager";

export function isCreateAsManager(resourceAppId: string | null | undefined, role: string | undefined): boolean {
  return resourceAppId === MICROSOFT_GRAPH_APP_ID && role?.toLowerCase() === CREATE_AS_MANAGER.toLowerCase();
}

const BOTH = `CustomSecAttributeAssignment.ReadWrite.All CustomSecAttributeDefinition.ReadWrite.All
  DelegatedPermissionGrant.ReadWrite.All Device.Write.Restricted Directory.ReadWrite.All Directory.Write.Restricted
  Domain.ReadWrite.All Group.ReadWrite.All GroupMember.ReadWrite.All RoleManagement.ReadWrite.Directory
  User-PasswordProfile.ReadWrite.All User.DeleteRestore.All User.EnableDisableAccount.All User.ReadWrite.All
  UserAuthenticationMethod.ReadWrite.All`;

const SCOPES = `Directory.AccessAsUser.All Group.Write.Restricted RoleManagement.ReadWrite.All
  UserAuthenticationMethod.Read.All`;

const ROLES = `AgentIdentity.Create AgentIdentity.Create.All AgentIdentityBlueprint.Create
  AgentIdentityBlueprint.CreateAsManager AgentIdentityBlueprint.ReadWrite.All AgentIdentityBlueprintPrincipal.Create
  Application.ReadWrite.All Application.ReadWrite.OwnedBy AppRoleAssignment.ReadWrite.All BitlockerKey.Read.All
  Calendars.Read ChannelMessage.Read.All ChannelMessage.Read.Group Chat.Read.All Chat.ReadWrite.All
  ConsentRequest.ReadWrite.All Device.ReadWrite.All DeviceManagementConfiguration.Read.All EduRoster.ReadWrite.All
  EntitlementManagement.ReadWrite.All Files.Read.All Files.ReadWrite.All Group.Create IdentityProvider.ReadWrite.All
  LifecycleManagement.ReadWrite.All OnlineMeetings.Read.All OnlineMeetingTranscript.Read.All Organization.ReadWrite.All
  Policy.ReadWrite.AuthenticationMethod Policy.ReadWrite.CrossTenantAccess Policy.ReadWrite.PermissionGrant
  Policy.ReadWrite.SecurityDefaults PrintJob.ReadWrite.All PrivilegedAccess.ReadWrite.AzureAD
  PrivilegedAccess.ReadWrite.AzureResources Sites.FullControl.All Sites.Manage.All Sites.Read.All Sites.ReadWrite.All
  Tasks.ReadWrite.All User.Invite.All`;

const namesIn = (...lists: string[]): Set<string> => new Set(lists.join(" ").toLowerCase().split(/\s+/));
const BLOCKED = { roles: namesIn(BOTH, ROLES), scopes: namesIn(BOTH, SCOPES) };

/** Warnings for the permissions that Microsoft is known to block for agents. The list changes, so Graph decides. */
export function blockedWarnings(
  resourceAppId: string | undefined,
  kind: "roles" | "scopes",
  names: string[] = [],
): string[] {
  if (resourceAppId !== MICROSOFT_GRAPH_APP_ID) return [];
  return names
    .filter((name) => BLOCKED[kind].has(name.toLowerCase()))
    .map((name) => `${name} in \`${kind}\` is blocked for agents, so Graph will probably refuse it.`);
}
