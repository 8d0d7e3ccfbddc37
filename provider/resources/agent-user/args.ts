import type { Input } from "@pulumi/pulumi";
import type { AttributedArgs, PurgeableArgs, Sponsor } from "../common";

export interface AgentUserArgs extends PurgeableArgs, AttributedArgs {
  /** The `id` of an `AgentIdentity`, which can have one user. A change replaces the user. */
  agentIdentityId: Input<string>;
  /** The name that people see, of at most 256 characters. */
  displayName: Input<string>;
  /** Its sign-in name, on a verified domain of the tenant. */
  userPrincipalName: Input<string>;
  /**
   * Its mail alias.
   *
   * @default The part of `userPrincipalName` before the "@".
   */
  mailNickname?: Input<string>;
  /**
   * False stops this user from signing in.
   *
   * @default true
   */
  accountEnabled?: Input<boolean>;
  /** At most 5. Sponsors that are not listed are left alone. */
  sponsors?: Input<Input<Sponsor>[]>;
  /**
   * The country in which it is used, as two letters. A licence needs it. Graph cannot clear it, so it stays if it
   * leaves the program.
   *
   * @example "GB"
   */
  usageLocation?: Input<string>;
  /** Its first name, of at most 64 characters. */
  givenName?: Input<string>;
  /** Its last name, of at most 64 characters. */
  surname?: Input<string>;
  /** At most 128 characters. */
  jobTitle?: Input<string>;
  /** At most 64 characters. */
  department?: Input<string>;
  /** At most 64 characters. */
  companyName?: Input<string>;
  /** Its manager, by object id, principal name or mail address. A name or an address needs `User.ReadBasic.All`. */
  manager?: Input<string>;
  /**
   * SKU part numbers or SKU ids. Licences that are not listed, or that come through a group, are left alone.
   *
   * @example ["SPE_E5"]
   */
  licenses?: Input<Input<string>[]>;
  /**
   * Other properties of Graph's user, under Graph's names. Each is sent as it is, and compared.
   *
   * @example { officeLocation: "Remote" }
   */
  additionalProperties?: Input<Record<string, Input<unknown>>>;
}
