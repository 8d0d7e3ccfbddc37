import type { Input } from "@pulumi/pulumi";

export interface AgentPermissionGrantArgs {
  /**
   * The `id` of a `BlueprintPrincipal`, for its agents to inherit, or of one `AgentIdentity`. A change replaces the
   * grant.
   */
  principalId: Input<string>;
  /** The appId of the API, such as `MICROSOFT_GRAPH_APP_ID`. A change replaces the grant. */
  resourceAppId: Input<string>;
  /**
   * App roles, by name, or by id if one has no name. Roles that are not listed are left alone.
   *
   * @example ["User.Read.All"]
   */
  roles?: Input<Input<string>[]>;
  /**
   * Delegated scopes, by name, consented for all users or for `userId`. Scopes that are not listed are left alone.
   *
   * @example ["User.Read"]
   */
  scopes?: Input<Input<string>[]>;
  /**
   * The one user for whom `scopes` are consented, usually the agent's own: an object id, a principal name or a mail
   * address. Another user replaces the grant.
   *
   * @default All users.
   */
  userId?: Input<string>;
}
