import type { Input } from "@pulumi/pulumi";

/**
 * How a workload signs in as its blueprint. Give a `BlueprintPassword`, or an object with exactly one of `secretText`,
 * `certificateFile`, `managedIdentityClientId` and `workloadIdentity`.
 */
export interface WorkloadCredential {
  /** A password of the blueprint, or a reference that the host replaces with one. */
  secretText?: Input<string>;
  /** The path at which the workload has its certificate: PEM for the Agents SDK, and PFX for the sidecar. */
  certificateFile?: Input<string>;
  /** The path of that certificate's private key, as PEM. The Agents SDK needs it. */
  privateKeyFile?: Input<string>;
  /** The password of the PFX, for the sidecar. */
  certificatePassword?: Input<string>;
  /** The client id of the workload's user-assigned managed identity. */
  managedIdentityClientId?: Input<string>;
  /** The workload signs in with the token of its Kubernetes service account. */
  workloadIdentity?: Input<boolean>;
  /** With `workloadIdentity`, the path of that token. @default Where Azure's workload identity webhook mounts it. */
  tokenFile?: Input<string>;
}

export interface AgentEnvironmentArgs {
  /** Whose variables to make: those of the Microsoft 365 Agents SDK, or of Microsoft's Entra SDK container. */
  format: Input<"agents-sdk" | "sidecar">;
  /** The `AgentIdentityBlueprint`, its `BlueprintPrincipal`, or any object with its `appId`. */
  blueprint: { appId: Input<string> };
  /** The `AgentIdentity`, or any object with its `appId`. */
  agent: { appId: Input<string> };
  /** How the workload signs in as the blueprint. */
  credential: WorkloadCredential;
  /** The id of the agent's tenant. @default The setting `tenantId` of the agent's provider. */
  tenantId?: Input<string>;
}
