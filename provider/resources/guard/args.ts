import type { Input } from "@pulumi/pulumi";
import type { AgentIdentity } from "../agent-identity";
import type { AgentUser } from "../agent-user";
import type { Sponsor } from "../common";
import type { BlueprintFederatedCredential } from "../federated-credential";
import type { BlueprintInheritablePermission, BlueprintInheritablePermissionArgs } from "../inheritable-permission";
import type { BlueprintKey } from "../key";
import type { BlueprintPassword } from "../password";
import type { AgentPermissionGrant } from "../permission-grant";
import type { AgentPermissionGrantArgs } from "../permission-grant/args";
import type { BlueprintRoleAssignment, BlueprintRoleAssignmentArgs } from "../role-assignment";

/** A credential resource, or the id of a credential that is managed elsewhere. */
export type GuardedCredential = BlueprintPassword | BlueprintKey | BlueprintFederatedCredential | string;

/** A resource that grants permissions or passes them on. */
export type GuardedPermission = AgentPermissionGrant | BlueprintInheritablePermission | BlueprintRoleAssignment;

/** A grant that a guard allows, and that this stack does not manage. */
export interface AllowedGrant extends AgentPermissionGrantArgs {
  /**
   * Allows `scopes` as the consent of any one user, in place of consent for all users or for `userId`.
   *
   * @default false
   */
  anyUser?: Input<boolean>;
}

/** A permission that a guard allows, and that this stack does not manage: the arguments that its resource would have. */
export type AllowedPermission = AllowedGrant | BlueprintInheritablePermissionArgs | BlueprintRoleAssignmentArgs;

/** An agent or an agent user, or the id of one that is managed elsewhere. */
export type GuardedAgent = AgentIdentity | AgentUser | string;

export interface BlueprintGuardArgs {
  /** The blueprint's object id. Give this or `blueprintPrincipalId`. A change replaces the guard. */
  blueprintId?: Input<string>;
  /** For another tenant's blueprint: the `id` of its `BlueprintPrincipal`. Only what is in this tenant is checked. */
  blueprintPrincipalId?: Input<string>;
  /**
   * Every password, key and federated credential resource of the blueprint. It is required with `blueprintId`. Give an
   * id only for one that this stack does not manage.
   */
  credentials?: Input<Input<GuardedCredential>[]>;
  /**
   * Everybody who may own the blueprint, besides the signed-in client and the creator. Give object ids, or for users
   * principal names or mail addresses.
   *
   * @default Owners are not checked.
   */
  owners?: Input<Input<string>[]>;
  /**
   * Everybody who may sponsor the blueprint.
   *
   * @default Sponsors are not checked.
   */
  sponsors?: Input<Input<Sponsor>[]>;
  /**
   * Every grant to the principal or to an agent, and every inheritable permission. Agents that were made at run time
   * are checked too. For one that this stack does not manage, give the arguments that its resource would have.
   *
   * @default Permissions are not checked.
   */
  permissions?: Input<Input<GuardedPermission | AllowedPermission>[]>;
  /**
   * Every assignment of the blueprint's own roles to a user, a group or a client. For one that this stack does not
   * manage, give the arguments that its resource would have.
   *
   * @default These are not checked.
   */
  roleAssignments?: Input<Input<BlueprintRoleAssignment | BlueprintRoleAssignmentArgs>[]>;
  /**
   * Every agent and agent user that the blueprint may have. If there is another, `pulumi up` fails. It never deletes
   * one.
   *
   * @default Any agent is allowed.
   */
  agents?: Input<Input<GuardedAgent>[]>;
  /**
   * Everybody who may own the principal or an agent, besides the signed-in client, the creator and the principal.
   * Name them as in `owners`.
   *
   * @default These owners are not checked.
   */
  agentOwners?: Input<Input<string>[]>;
  /**
   * Everybody who may sponsor an agent or an agent user, besides the sponsors that its own resource declares.
   *
   * @default These sponsors are not checked.
   */
  agentSponsors?: Input<Input<Sponsor>[]>;
  /**
   * The ids of the groups and directory roles that the principal, the agents and their users may have.
   *
   * @default Groups and directory roles are not checked.
   */
  memberships?: Input<Input<string>[]>;
  /**
   * What `pulumi up` does about anything that is not listed. The `up` that creates the guard never removes anything.
   *
   * @default "fail"
   */
  onUnmanaged?: Input<"fail" | "remove">;
}

/** Something that a guard found, and that the program does not declare. */
export interface Finding {
  /** What it is. */
  kind:
    | "password"
    | "certificate"
    | "federatedCredential"
    | "owner"
    | "sponsor"
    | "appRole"
    | "delegatedScope"
    | "inheritablePermission"
    | "roleAssignment"
    | "agent"
    | "agentUser"
    | "group"
    | "directoryRole";
  /** The object id of the blueprint, principal, agent or agent user that has it. */
  subjectId: string;
  /**
   * Its id. For an app role that is the assignment's, for a scope the grant's, and for an inheritable permission the
   * API's appId.
   */
  id: string;
  /** Its display name, or the name of a permission. It is empty if the signed-in client may not read it. */
  name: string;
}

export interface BlueprintGuardOutputs {
  /** The blueprint's object id, if it was given. */
  blueprintId: string;
  /** A key for each declared assignment. */
  roleAssignments: string[] | undefined;
  /** The ids of the declared credentials, with the passwords that are inside their overlap. */
  credentials: string[];
  /** A key for each declared permission. */
  permissions: string[] | undefined;
  /** The ids of the declared agents and agent users. */
  agents: string[] | undefined;
  /** The findings that remained after the last refresh or `pulumi up`. */
  findings: Finding[];
}
