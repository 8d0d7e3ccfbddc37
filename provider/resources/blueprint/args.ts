import type { Input } from "@pulumi/pulumi";
import type { Certification, KeyCredential, PasswordCredential, VerifiedPublisher } from "../../directory/types";
import type { PurgeableArgs, Sponsor } from "../common";

export type SignInAudience =
  "AzureADMyOrg" | "AzureADMultipleOrgs" | "AzureADandPersonalMicrosoftAccount" | "PersonalMicrosoftAccount";

export type GroupKind = "None" | "SecurityGroup" | "DirectoryRole" | "ApplicationGroup" | "All";

export interface AgentIdentityBlueprintArgs extends PurgeableArgs {
  /** The name that people see, of at most 256 characters. It need not be unique. */
  displayName: Input<string>;
  /** At least one and at most 100. At most 5 may be groups. Sponsors that are not listed are left alone. */
  sponsors: Input<Input<Sponsor>[]>;
  /**
   * Users, by object id, principal name or mail address, and service principals, by object id. Owners that are not
   * listed, such as the creator, are left alone.
   */
  owners?: Input<Input<string>[]>;
  /** At most 1,024 characters. */
  description?: Input<string>;
  /** A key that is unique in the tenant. It is set at creation and can never change. */
  uniqueName?: Input<string>;
  /**
   * Which accounts can use it.
   *
   * @default "AzureADMyOrg"
   */
  signInAudience?: Input<SignInAudience>;
  /**
   * The URIs that name it as an API. `{appId}` and `{tenantId}` are filled in.
   *
   * @example ["api://{appId}"]
   */
  identifierUris?: Input<Input<string>[]>;
  /** Labels without spaces. Its principal and its agents show them too. */
  tags?: Input<Input<string>[]>;
  /** Its settings as an API. Members that are not given are left alone. */
  api?: Input<ApiSettings>;
  /** The roles that it offers. A role is disabled for a moment while it is edited or removed, as Graph demands. */
  appRoles?: Input<Input<AppRole>[]>;
  /** Its settings as a web application. Members that are not given are left alone. */
  web?: Input<WebSettings>;
  /** The links that consent screens show. Members that are not given are left alone. */
  info?: Input<InformationalUrls>;
  /** Extra claims in the tokens that are issued for it. */
  optionalClaims?: Input<OptionalClaims>;
  /**
   * Which groups a token's `groups` claim lists. Several kinds have commas between them, and the preview checks each.
   *
   * @example "SecurityGroup, DirectoryRole"
   */
  groupMembershipClaims?: Input<GroupKind | (string & {})>;
  /** A reference into your service or asset database. */
  serviceManagementReference?: Input<string>;
  /** The permissions that it asks for at consent. This grants nothing: `AgentPermissionGrant` does. */
  requiredResourceAccess?: Input<Input<RequiredResourceAccess>[]>;
  /** The appIds of up to 10 Microsoft applications that may manage it. */
  managerApplications?: Input<Input<string>[]>;
  /** Properties that Graph has and this package does not, sent as they are. */
  additionalProperties?: Input<Record<string, Input<string | number | boolean | object>>>;
  /**
   * Take over the blueprint that has this `uniqueName`, if there is one.
   *
   * @default false
   */
  adoptExisting?: Input<boolean>;
}

export interface AgentIdentityBlueprintOutputs {
  /** The same as `id`. */
  objectId: string;
  /** The client id that it signs in with. */
  appId: string;
  /** The tenant that it lives in. */
  tenantId: string;
  /** The id of each role, by its `value`. */
  appRoleIds: Record<string, string>;
  /** The id of each scope, by its `value`. */
  scopeIds: Record<string, string>;
  /** The key that encrypts its tokens, as of the last update or refresh. */
  tokenEncryptionKeyId?: string;
  /** The appId of the client that created it. */
  createdByAppId?: string;
  /** When it was created. */
  createdDateTime: string;
  /** Set by a refresh that finds it in deleted items. */
  deletedDateTime?: string;
  /** The tenant domain that it is published under. */
  publisherDomain?: string;
  /** Whether Microsoft has disabled it. */
  disabledByMicrosoftStatus?: string;
  /** Its Microsoft 365 certification. */
  certification?: Certification;
  /** Its verified publisher, as of the last update or refresh. */
  verifiedPublisher?: VerifiedPublisher;
  /** Its certificates' metadata, as of the last update or refresh. */
  keyCredentials: KeyCredential[];
  /** Its passwords' metadata, as of the last update or refresh. */
  passwordCredentials: PasswordCredential[];
}

export interface ApiSettings {
  /** Allows mapped claims without a signing key of its own. */
  acceptMappedClaims?: Input<boolean>;
  /** The appIds of clients whose consent includes this API. */
  knownClientApplications?: Input<Input<string>[]>;
  /** The delegated scopes that it offers. */
  oauth2PermissionScopes?: Input<Input<PermissionScope>[]>;
  /** Clients that need no consent for some of the scopes. */
  preAuthorizedApplications?: Input<Input<PreAuthorizedApplication>[]>;
  /**
   * The version of the access tokens that are issued for it.
   *
   * @default 2
   */
  requestedAccessTokenVersion?: Input<1 | 2>;
}

export interface Entitlement {
  /** What a token carries: at most 120 characters, without spaces. */
  value: Input<string>;
  /** @default The id that this `value` has already, or else one derived from it. */
  id?: Input<string>;
  /** @default true */
  isEnabled?: Input<boolean>;
}

export interface PermissionScope extends Entitlement {
  /** The title that an administrator sees at consent. */
  adminConsentDisplayName: Input<string>;
  /** The text that an administrator sees at consent. */
  adminConsentDescription: Input<string>;
  /**
   * Who may consent.
   *
   * @default "Admin"
   */
  type?: Input<"User" | "Admin">;
  /** The title that a user sees at consent. */
  userConsentDisplayName?: Input<string>;
  /** The text that a user sees at consent. */
  userConsentDescription?: Input<string>;
}

export interface AppRole extends Entitlement {
  /** What a token carries: at most 120 characters, without spaces. For a role without one, give "" and an `id`. */
  value: Input<string>;
  /** The role's name. */
  displayName: Input<string>;
  /** What the role allows. */
  description: Input<string>;
  /** Who can hold it. */
  allowedMemberTypes: Input<Input<"User" | "Application">[]>;
}

export interface PreAuthorizedApplication {
  /** The client's appId. */
  appId: Input<string>;
  /** Scopes of this blueprint, each by its id or its `value`. */
  delegatedPermissionIds: Input<Input<string>[]>;
}

export interface WebSettings {
  /** Its home page. */
  homePageUrl?: Input<string>;
  /** Where a sign-out is reported. */
  logoutUrl?: Input<string>;
  /** Where consent and sign-in may return to. */
  redirectUris?: Input<Input<string>[]>;
  /** Which tokens the implicit flow may issue. */
  implicitGrantSettings?: Input<ImplicitGrantSettings>;
}

export interface ImplicitGrantSettings {
  /** @default false */
  enableIdTokenIssuance?: Input<boolean>;
  /** @default false */
  enableAccessTokenIssuance?: Input<boolean>;
}

export interface InformationalUrls {
  /** Its marketing page. */
  marketingUrl?: Input<string>;
  /** Its privacy statement. */
  privacyStatementUrl?: Input<string>;
  /** Its support page. */
  supportUrl?: Input<string>;
  /** Its terms of service. */
  termsOfServiceUrl?: Input<string>;
}

export interface OptionalClaims {
  /** Claims in access tokens. */
  accessToken?: Input<Input<OptionalClaim>[]>;
  /** Claims in id tokens. */
  idToken?: Input<Input<OptionalClaim>[]>;
  /** Claims in SAML tokens. */
  saml2Token?: Input<Input<OptionalClaim>[]>;
}

export interface OptionalClaim {
  /** The claim's name. */
  name: Input<string>;
  /** "user" for an extension property. Leave it out for a predefined claim. */
  source?: Input<"user">;
  /** @default false */
  essential?: Input<boolean>;
  /** Switches that change the claim's form. */
  additionalProperties?: Input<Input<string>[]>;
}

export interface RequiredResourceAccess {
  /** The appId of the API. */
  resourceAppId: Input<string>;
  /** The permissions that are asked of it. */
  resourceAccess: Input<Input<ResourceAccess>[]>;
}

export interface ResourceAccess {
  /** The permission's GUID. */
  id: Input<string>;
  /** "Scope" is delegated, and "Role" is for the application itself. */
  type: Input<"Scope" | "Role">;
}
