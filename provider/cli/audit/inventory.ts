/** What the audit knows of a tenant. `--json` prints these shapes. A list that could not be read is null. */
import type { Inherited } from "../../directory/inheritable";
import type { FederatedCredential } from "../../directory/types";

/** A sponsor or an owner. */
export interface Member {
  id: string;
  type: "user" | "group" | "servicePrincipal";
  displayName: string | null;
  /** An account is enabled, or a group has a member who is. Null if that was not read. */
  isActive: boolean | null;
}

/** A password or a certificate. */
export interface Credential {
  type: "password" | "certificate";
  id: string;
  displayName: string | null;
  startDateTime: string;
  endDateTime: string;
}

/** How a permission reaches its holder. Only the publisher can read whether another tenant's blueprint passes one on. */
export type Path =
  | { via: "direct" }
  | { via: "userConsent"; userId: string }
  | { via: "inherited" | "maybeInherited"; principalId: string };

export interface Permission {
  type: "role" | "scope";
  name: string;
  resourceAppId: string;
  resourceName: string;
  paths: Path[];
}

export interface DirectoryRole {
  /** The id of its definition. */
  id: string;
  displayName: string;
  /** "/" is the whole tenant. */
  directoryScopeId: string;
  /** The group that it comes through. */
  group: { id: string; displayName: string | null } | null;
}

export interface Account {
  id: string;
  displayName: string;
  accountEnabled: boolean | null;
  directoryRoles: DirectoryRole[] | null;
}

export interface AgentUser extends Account {
  userPrincipalName: string | null;
  agentId: string;
}

export interface Agent extends Account {
  sponsors: Member[] | null;
  owners: Member[] | null;
  /** Its own and those that it inherits, as far as they could be read. */
  permissions: Permission[];
  users: AgentUser[];
}

export interface Principal extends Account {
  owners: Member[] | null;
  permissions: Permission[];
  /** The names of the enabled roles that the blueprint offers. */
  appRoles: string[];
  appRoleAssignmentRequired: boolean;
}

export interface InheritablePermission extends Required<Inherited> {
  resourceAppId: string;
  resourceName: string;
}

/** A blueprint and all under it. Unless `status` is "own", there is no blueprint to read: its id and its lists are null. */
export interface Family {
  id: string | null;
  appId: string;
  displayName: string;
  /** "unknown": the client may not read blueprints, or not principals. */
  status: "own" | "otherTenant" | "deleted" | "unknown";
  sponsors: Member[] | null;
  owners: Member[] | null;
  credentials: Credential[] | null;
  federatedCredentials: FederatedCredential[] | null;
  inheritablePermissions: InheritablePermission[] | null;
  redirectUris: string[] | null;
  principal: Principal | null;
  agents: Agent[];
}

/** One kind of thing that the audit reads. */
export type Part =
  | "blueprints"
  | "principals"
  | "agents"
  | "agent users"
  | "owners"
  | "sponsors"
  | "federated credentials"
  | "inheritable permissions"
  | "app roles"
  | "delegated scopes"
  | "directory roles";

/** Something that the client may not read. */
export interface Gap {
  part: Part;
  permission: string;
}

export interface Inventory {
  tenantId: string;
  /** When it was read, by Graph's clock. */
  readAt: number;
  families: Family[];
  /** `blueprintAppId` is known while the agent is in deleted items. */
  usersWithoutAgent: (AgentUser & { blueprintAppId: string | null })[];
  gaps: Gap[];
  /** With `--state`: the ids of the blueprints and principals that a stack manages or guards. */
  underCode?: UnderCode;
}

export type UnderCode = Record<"managed" | "guarded", Set<string>>;

export const isUnread = ({ gaps }: Inventory, ...parts: Part[]): boolean =>
  gaps.some(({ part }) => parts.includes(part));

export const usersIn = ({ agents }: Family): AgentUser[] => agents.flatMap(({ users }) => users);
