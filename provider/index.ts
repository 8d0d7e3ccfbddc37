export { AgentIdentityBlueprint } from "./resources/blueprint";
export type * from "./resources/blueprint/args";
export { BlueprintPassword } from "./resources/password";
export type * from "./resources/password/args";
export { BlueprintKey } from "./resources/key";
export type * from "./resources/key/args";
export { BlueprintSponsor, type BlueprintSponsorArgs } from "./resources/sponsor";
export { BlueprintOwner, type BlueprintOwnerArgs } from "./resources/owner";
export { BlueprintFederatedCredential } from "./resources/federated-credential";
export type * from "./resources/federated-credential/args";
export { BlueprintVerifiedPublisher, type BlueprintVerifiedPublisherArgs } from "./resources/verified-publisher";
export { BlueprintPolicyAssignment, type BlueprintPolicyAssignmentArgs } from "./resources/policy-assignment";
export { BlueprintGuard } from "./resources/guard";
export type * from "./resources/guard/args";
export { BlueprintPrincipal, type BlueprintPrincipalArgs } from "./resources/principal";
export {
  BlueprintInheritablePermission,
  type BlueprintInheritablePermissionArgs,
} from "./resources/inheritable-permission";
export { AgentIdentity, type AgentIdentityArgs } from "./resources/agent-identity";
export { AgentUser } from "./resources/agent-user";
export type * from "./resources/agent-user/args";
export { BlueprintRoleAssignment, type BlueprintRoleAssignmentArgs } from "./resources/role-assignment";
export { AgentPermissionGrant } from "./resources/permission-grant";
export type * from "./resources/permission-grant/args";
export { Provider } from "./sdk/provider";
export type { ProviderArgs } from "./sdk/provider-args";
export type { AttributeValue, Sponsor } from "./resources/common";

export * from "./lookups/blueprints";
export { getAgentIdentities, getAgentIdentitiesOutput } from "./lookups/agents";
export type { AgentIdentitySummary, GetAgentIdentitiesArgs, GetAgentIdentitiesResult } from "./lookups/agents";
export * from "./lookups/family";
export * from "./lookups/client-config";
export { agentEnvironment } from "./workload/environment";
export type * from "./workload/args";

export { MICROSOFT_GRAPH_APP_ID } from "./directory/blocked-permissions";
export type {
  Certification,
  FederatedCredential,
  KeyCredential,
  PasswordCredential,
  VerifiedPublisher,
} from "./directory/types";
export type { Duration } from "./duration";
export { AgentIdError, type ErrorCode } from "./errors";
