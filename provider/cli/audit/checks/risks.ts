/** Which permissions of Microsoft's APIs can send mail, write files or change the directory. */
import { MICROSOFT_GRAPH_APP_ID } from "../../../directory/blocked-permissions";
import type { Permission } from "../inventory";

/** Any other API may give one of these names another meaning. */
const MICROSOFT_APIS = {
  graph: MICROSOFT_GRAPH_APP_ID,
  azureAdGraph: "00000002-0000-0000-c000-000000000000",
  exchange: "00000002-0000-0ff1-ce00-000000000000",
  sharePoint: "00000003-0000-0ff1-ce00-000000000000",
  agent365Tools: "ea9ffc3e-8a23-4a7d-836d-234d7c7565c1",
};

/** The first part of the name of each permission on something that decides who may do what. */
const DIRECTORY = `AccessReview AdministrativeUnit AgentIdentity\\w* AgentIdUser Application[\\w-]* AppRoleAssignment ConsentRequest
  CustomSecAttribute\\w+ DelegatedAdminRelationship DelegatedPermissionGrant Device Directory Domain[\\w-]*
  EntitlementManagement EntraBackup Group Group-\\w+ GroupMember GroupSettings
  IdentityProvider LicenseAssignment LifecycleWorkflows[\\w-]*
  MultiTenantOrganization OnPremDirectorySynchronization Organization Policy Privileged\\w+ PublicKeyInfrastructure
  Role\\w+ ServicePrincipalEndpoint SignInIdentifier Synchronization SynchronizationData-User TeamMember
  User User-\\w+ UserAuth[\\w-]+`;

const RISKS = {
  // Mailbox settings include the rules that forward mail.
  "send mail":
    /^(Mail\.Send|MailboxSettings\.ReadWrite|SMTP\.Send|(EAS|EWS)\.AccessAs|full_access_as_|McpServers\.Mail\.)/i,
  "write files":
    /^((Files|Sites|AllSites|MyFiles)\.(ReadWrite|Write|Create|Manage|FullControl)|McpServers\.(OneDrive|SharePoint))/i,
  // Any verb but one that only reads.
  "change the directory": new RegExp(`^(${DIRECTORY.split(/\s+/).join("|")})\\.(?!Read(?!Write|Update)|Export)`, "i"),
};

/** These reach only what was picked for the holder, or what is its own. */
const NARROW = /\.(Selected|AppFolder|IdentityParentedBy)$|^User\.ReadWrite$/i;

/** What the holder can do with it, if that is dangerous. */
export function riskOf({ resourceAppId, name }: Pick<Permission, "resourceAppId" | "name">): string | undefined {
  if (!Object.values(MICROSOFT_APIS).includes(resourceAppId.toLowerCase()) || NARROW.test(name)) return undefined;
  return Object.entries(RISKS).find(([, pattern]) => pattern.test(name))?.[0];
}
