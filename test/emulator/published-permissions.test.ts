/**
 * The emulator's permissions against Microsoft's: permissions/new/permissions.json of
 * microsoftgraph/microsoft-graph-devx-content, as of 7 August 2026. docs/permissions.test.ts holds the provider's table
 * to the emulator in turn. The file has no entry for the other requests.
 */
import { ALL_PERMISSIONS } from "../../emulator";
import { caller, setUpFamily } from "./support";

/** The application permissions that allow each request, without Intune's and those that depend on ownership. */
const PUBLISHED = {
  "GET /applications/microsoft.graph.agentIdentityBlueprint":
    "AgentIdentityBlueprint.Read.All AgentIdentityBlueprint.ReadWrite.All",
  "POST /applications/microsoft.graph.agentIdentityBlueprint":
    "AgentIdentityBlueprint.Create AgentIdentityBlueprint.ReadWrite.All",
  "GET /applications/microsoft.graph.agentIdentityBlueprint/{blueprint}":
    "AgentIdentityBlueprint.Read.All AgentIdentityBlueprint.ReadWrite.All",
  "DELETE /applications/microsoft.graph.agentIdentityBlueprint/{blueprint}":
    "AgentIdentityBlueprint.DeleteRestore.All AgentIdentityBlueprint.ReadWrite.All",
  "PATCH /applications/microsoft.graph.agentIdentityBlueprint/{blueprint}":
    "AgentIdentityBlueprint.AddRemoveCreds.All AgentIdentityBlueprint.ReadWrite.All AgentIdentityBlueprint.UpdateAuthProperties.All AgentIdentityBlueprint.UpdateBranding.All",
  "GET /servicePrincipals/microsoft.graph.agentIdentityBlueprintPrincipal":
    "AgentIdentityBlueprintPrincipal.Read.All AgentIdentityBlueprintPrincipal.ReadWrite.All",
  "POST /servicePrincipals/microsoft.graph.agentIdentityBlueprintPrincipal":
    "AgentIdentityBlueprintPrincipal.Create AgentIdentityBlueprintPrincipal.ReadWrite.All",
  "GET /servicePrincipals/microsoft.graph.agentIdentityBlueprintPrincipal/{principal}":
    "AgentIdentityBlueprintPrincipal.Read.All AgentIdentityBlueprintPrincipal.ReadWrite.All",
  "PATCH /servicePrincipals/microsoft.graph.agentIdentityBlueprintPrincipal/{principal}":
    "AgentIdentityBlueprintPrincipal.EnableDisable.All AgentIdentityBlueprintPrincipal.ReadWrite.All",
  "DELETE /servicePrincipals/microsoft.graph.agentIdentityBlueprintPrincipal/{principal}":
    "AgentIdentityBlueprintPrincipal.DeleteRestore.All AgentIdentityBlueprintPrincipal.ReadWrite.All",
  "GET /servicePrincipals/microsoft.graph.agentIdentity": "AgentIdentity.Read.All AgentIdentity.ReadWrite.All",
  "GET /servicePrincipals/microsoft.graph.agentIdentity/{agent}": "AgentIdentity.Read.All AgentIdentity.ReadWrite.All",
  "PATCH /servicePrincipals/microsoft.graph.agentIdentity/{agent}":
    "AgentIdentity.EnableDisable.All AgentIdentity.ReadWrite.All",
  "DELETE /servicePrincipals/microsoft.graph.agentIdentity/{agent}":
    "AgentIdentity.DeleteRestore.All AgentIdentity.ReadWrite.All",
  "GET /servicePrincipals/{api}":
    "Application.Read.All Application.ReadWrite.All Directory.Read.All Directory.ReadWrite.All",
  "GET /servicePrincipals/{agent}/sponsors": "Application.Read.All Application.ReadWrite.All",
  "GET /servicePrincipals/{api}/owners":
    "Application.Read.All Application.ReadWrite.All Directory.Read.All Directory.ReadWrite.All",
  "GET /servicePrincipals/{api}/memberOf":
    "Application.Read.All Application.ReadWrite.All Directory.Read.All Directory.ReadWrite.All",
  "GET /servicePrincipals/{agent}/appRoleAssignments":
    "Application.Read.All Application.ReadWrite.All Directory.Read.All Directory.ReadWrite.All",
  "POST /servicePrincipals/{agent}/appRoleAssignments":
    "AppRoleAssignment.ReadWrite.All Application.Read.All Application.ReadWrite.All Directory.Read.All",
  "GET /servicePrincipals/{principal}/appRoleAssignedTo":
    "Application.Read.All Application.ReadWrite.All Directory.Read.All Directory.ReadWrite.All",
  "POST /servicePrincipals/{principal}/appRoleAssignedTo":
    "AppRoleAssignment.ReadWrite.All Application.Read.All Application.ReadWrite.All Directory.Read.All",
  "GET /applications/{blueprint}/owners":
    "Application.Read.All Application.ReadWrite.All Directory.Read.All Directory.ReadWrite.All",
  "GET /applications/{blueprint}/sponsors": "Application.Read.All Application.ReadWrite.All",
  "GET /oauth2PermissionGrants": "DelegatedPermissionGrant.ReadWrite.All Directory.Read.All Directory.ReadWrite.All",
  "POST /oauth2PermissionGrants": "DelegatedPermissionGrant.ReadWrite.All Directory.ReadWrite.All",
  "GET /users":
    "AgentIdUser.ReadWrite.All AgentIdUser.ReadWrite.IdentityParentedBy Directory.Read.All Directory.ReadWrite.All User.Read.All User.ReadBasic.All User.ReadWrite.All",
  "GET /users/{user}":
    "AgentIdUser.ReadWrite.All AgentIdUser.ReadWrite.IdentityParentedBy Directory.Read.All Directory.ReadWrite.All User.Read.All User.ReadBasic.All User.ReadWrite.All",
  "PATCH /users/{user}":
    "AgentIdUser.ReadWrite.All AgentIdUser.ReadWrite.IdentityParentedBy Directory.ReadWrite.All User.EnableDisableAccount.All User.ReadWrite.All",
  "DELETE /users/{user}":
    "AgentIdUser.ReadWrite.All AgentIdUser.ReadWrite.IdentityParentedBy User.DeleteRestore.All User.ReadWrite.All",
  "POST /users/{user}/assignLicense":
    "AgentIdUser.ReadWrite.All AgentIdUser.ReadWrite.IdentityParentedBy Directory.ReadWrite.All LicenseAssignment.ReadWrite.All User.ReadWrite.All",
  "GET /users/{user}/manager":
    "AgentIdUser.ReadWrite.All AgentIdUser.ReadWrite.IdentityParentedBy Directory.Read.All Directory.ReadWrite.All User.Read.All User.ReadWrite.All",
  "GET /users/{user}/sponsors":
    "AgentIdUser.ReadWrite.All AgentIdUser.ReadWrite.IdentityParentedBy User.Read.All User.ReadWrite.All",
  "GET /users/{user}/memberOf":
    "Directory.Read.All Directory.ReadWrite.All Group.ReadBasic.All GroupMember.ReadBasic.All",
  "GET /groups/{group}":
    "Directory.Read.All Directory.ReadWrite.All Group.Read.All Group.ReadBasic.All Group.ReadWrite.All GroupMember.Read.All",
  "GET /directoryObjects/{user}": "Directory.Read.All",
  "GET /subscribedSkus":
    "Directory.Read.All Directory.ReadWrite.All LicenseAssignment.Read.All Organization.Read.All Organization.ReadWrite.All",
  "GET /organization":
    "Directory.Read.All Directory.ReadWrite.All Organization.Read.All Organization.ReadWrite.All User.Read.All",
  "GET /directory/customSecurityAttributeDefinitions":
    "CustomSecAttributeDefinition.Read.All CustomSecAttributeDefinition.ReadWrite.All",
  "GET /roleManagement/directory/roleAssignments":
    "Directory.Read.All Directory.ReadWrite.All RoleManagement.Read.Directory RoleManagement.ReadWrite.Directory",
  "POST /roleManagement/directory/roleAssignments": "RoleManagement.ReadWrite.Directory",
};

test.each(Object.entries(PUBLISHED))("%s takes no permission that Microsoft does not list", async (request, listed) => {
  const { tenant, blueprint, principal, agent, user } = setUpFamily({ unknowns: { broadReadPermissions: false } });
  const objects = { blueprint, principal, agent, user, api: tenant.addServicePrincipal(), group: tenant.addGroup() };
  const [method, path] = request.replace(/\{(\w+)\}/, (_, name) => objects[name].id).split(" ");
  const statusWith = async (scopes: string[]) =>
    (await caller(tenant, tenant.issueToken({ scopes }))(method, `/v1.0${path}`, method === "GET" ? undefined : {}))
      .status;
  const others = ALL_PERMISSIONS.filter((name) => !listed.split(" ").includes(name));
  expect([await statusWith(others), (await statusWith(listed.split(" "))) === 403]).toEqual([403, false]);
});
