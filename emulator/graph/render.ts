import { offerOf } from "../directory/apis";
import type { DirectoryObject, Group, Policy, ServicePrincipal, User } from "../directory/objects";
import { EMPTY_PROFILE } from "../directory/profile";
import type { Json } from "../json";
import { renderAttributes } from "../rules/attributes";
import { licensesOf } from "../rules/licenses";
import { wholeSeconds } from "../time";
import type { Call } from "./call";
import { may } from "./permissions";
import { selects } from "./query";
import { type Occasion, renderApplication, renderPublisher, renderRole } from "./render-application";

function selectedAttributes(call: Call, { attributes }: ServicePrincipal | User): Json | null | undefined {
  return selects(call, "customSecurityAttributes") ? renderAttributes(call, attributes) : undefined;
}

function renderServicePrincipal(call: Call, principal: ServicePrincipal): Json {
  const { appId, agentIdentityBlueprintId, accountEnabled, appRoleAssignmentRequired, createdByAppId } = principal;
  const application = call.replica.find("application", "appId", agentIdentityBlueprintId ?? appId);
  const declared = application?.properties;
  const inheritsTags = !agentIdentityBlueprintId || call.unknowns.tagsReachIdentities;
  const common = {
    appId,
    accountEnabled,
    appRoleAssignmentRequired,
    createdByAppId,
    createdDateTime: wholeSeconds(principal.createdAt),
    disabledByMicrosoftStatus: null,
    tags: [...new Set([...principal.tags, ...((inheritsTags && declared?.tags) || [])])].reverse(),
    managerApplications: selects(call, "managerApplications") ? (declared?.managerApplications ?? []) : undefined,
    customSecurityAttributes: selectedAttributes(call, principal),
    keyCredentials: [],
    passwordCredentials: [],
  };
  if (agentIdentityBlueprintId) {
    const own = { displayName: principal.displayName, agentIdentityBlueprintId };
    return { ...common, ...own, servicePrincipalType: "ServiceIdentity", appOwnerOrganizationId: null };
  }
  const { appRoles, scopes } = offerOf(call.replica, principal);
  const displayName = declared?.displayName ?? principal.displayName;
  return {
    ...common,
    displayName,
    appDisplayName: displayName,
    appDescription: declared?.description ?? null,
    appOwnerOrganizationId: application ? (application.homeTenantId ?? call.world.tenantId) : null,
    servicePrincipalType: "Application",
    servicePrincipalNames: [...(declared?.identifierUris ?? []), appId],
    signInAudience: declared?.signInAudience ?? "AzureADMultipleOrgs",
    info: declared?.info ?? null,
    verifiedPublisher: renderPublisher(application),
    appRoles: appRoles.map(renderRole),
    [call.version === "beta" ? "publishedPermissionScopes" : "oauth2PermissionScopes"]: scopes,
  };
}

const BY_DEFAULT = [
  "givenName",
  "surname",
  "jobTitle",
  "officeLocation",
  "mobilePhone",
  "businessPhones",
  "preferredLanguage",
];

/** On v1.0 a user shows few properties unless more are selected. */
function renderUser(call: Call, user: User, complete: boolean): Json {
  const { displayName, userPrincipalName, accountEnabled, mailNickname, identityParentId } = user;
  const userType = userPrincipalName.includes("#EXT#") ? "Guest" : "Member";
  const states = licensesOf(call.replica, user);
  const profile = {
    ...EMPTY_PROFILE,
    ...user.profile,
    accountEnabled,
    usageLocation: user.usageLocation ?? null,
    proxyAddresses: (user.addresses ?? []).map((address, index) => `${index === 0 ? "SMTP" : "smtp"}:${address}`),
    assignedLicenses: [
      ...new Map(states.map(({ skuId, disabledPlans }) => [skuId, { skuId, disabledPlans }])).values(),
    ],
    licenseAssignmentStates: states.map((state) => ({ ...state, state: "Active", error: "None" })),
  };
  const mayRead = may(call, "readProfile", user.type);
  const further = {
    ...Object.fromEntries(Object.entries(profile).map(([name, value]) => [name, mayRead ? value : null])),
    mailNickname,
    identityParentId,
    userType,
    createdDateTime: wholeSeconds(user.createdAt),
  };
  const isShown = (name: string) =>
    selects(call, name) ||
    (name !== "licenseAssignmentStates" && (complete || call.version === "beta" || BY_DEFAULT.includes(name)));
  const shown = Object.fromEntries(Object.entries(further).filter(([name]) => isShown(name)));
  return {
    displayName,
    userPrincipalName,
    mail: user.addresses?.[0] ?? null,
    ...shown,
    customSecurityAttributes: selectedAttributes(call, user),
  };
}

function renderGroup({ displayName, groupKind }: Group): Json {
  const unified = groupKind === "microsoft365";
  return {
    displayName,
    groupTypes: unified ? ["Unified"] : groupKind === "dynamic" ? ["DynamicMembership"] : [],
    mailEnabled: unified,
    securityEnabled: !unified,
    isAssignableToRole: groupKind === "roleAssignable",
  };
}

function renderPolicy({ displayName, blockPasswords, passwordLifetime, keyLifetime }: Policy): Json {
  const restriction = (restrictionType: string, maxLifetime: string | null) => ({
    restrictionType,
    maxLifetime,
    state: "enabled",
  });
  const passwordCredentials = [
    ...(blockPasswords ? [restriction("passwordAddition", null)] : []),
    ...(passwordLifetime ? [restriction("passwordLifetime", passwordLifetime)] : []),
  ];
  const keyCredentials = keyLifetime ? [restriction("asymmetricKeyLifetime", keyLifetime)] : [];
  return { displayName, isEnabled: true, restrictions: { passwordCredentials, keyCredentials } };
}

function renderProperties(call: Call, object: DirectoryObject, occasion: Occasion | "filtered"): Json {
  switch (object.kind) {
    case "application":
      return renderApplication(call, object, occasion === "filtered" ? "listed" : occasion);
    case "servicePrincipal":
      return renderServicePrincipal(call, object);
    case "user":
      return renderUser(call, object, occasion === "created" || occasion === "filtered");
    case "group":
      return renderGroup(object);
    case "appManagementPolicy":
      return renderPolicy(object);
    case "unifiedRoleAssignment": {
      const { principalId, roleDefinitionId, directoryScopeId } = object;
      return { principalId, roleDefinitionId, directoryScopeId };
    }
    case "oAuth2PermissionGrant": {
      const { clientId, consentType, principalId, resourceId, scope } = object;
      return { clientId, consentType, principalId, resourceId, scope };
    }
  }
}

/** An object as JSON. `filtered` gives what a filter is tried on, which includes properties that need `$select`. */
export function render(call: Call, object: DirectoryObject, occasion: Occasion | "filtered"): Json {
  return {
    "@odata.type": `#microsoft.graph.${object.type}`,
    id: object.id,
    deletedDateTime: object.deletedAt === undefined ? null : wholeSeconds(object.deletedAt),
    ...renderProperties(call, object, occasion),
  };
}
