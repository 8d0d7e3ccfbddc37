/** Graph's objects, as far as we read them. Any member but an id may be null or missing. */

export interface DirectoryObject {
  "@odata.type"?: string;
  id: string;
  displayName?: string | null;
  appId?: string | null;
  userPrincipalName?: string | null;
  accountEnabled?: boolean | null;
  createdByAppId?: string | null;
  createdDateTime?: string | null;
  deletedDateTime?: string | null;
  tags?: string[];
}

/** What Graph shows of a password or a certificate. It is never the secret or the key itself. */
export interface CredentialMetadata {
  /** The credential's id. */
  keyId: string;
  /** Its name in the portal. */
  displayName?: string | null;
  /** When it starts to work. */
  startDateTime: string;
  /** When it expires. */
  endDateTime: string;
  /** For a certificate, this is usually its thumbprint. */
  customKeyIdentifier?: string | null;
}

export interface PasswordCredential extends CredentialMetadata {
  /** The first three characters of the secret. */
  hint?: string | null;
}

export interface KeyCredential extends CredentialMetadata {
  /** "X509CertAndPassword" means that Graph holds the private key too. */
  type: "AsymmetricX509Cert" | "X509CertAndPassword";
  /** What Entra uses the key for. */
  usage: "Verify" | "Sign" | "Encrypt";
  /** The certificate, as base64. Graph leaves it out unless it is asked for. */
  key?: string | null;
}

export interface VerifiedPublisher {
  /** The publisher's verified name. */
  displayName?: string | null;
  /** The publisher's partner id. */
  verifiedPublisherId?: string | null;
  /** When it was set. */
  addedDateTime?: string | null;
}

export interface Certification {
  /** The page with the details of the certification. */
  certificationDetailsUrl?: string | null;
  /** When the certification ends. */
  certificationExpirationDateTime?: string | null;
  /** Whether Microsoft has certified the application. */
  isCertifiedByMicrosoft?: boolean | null;
  /** Whether the publisher has attested to it. */
  isPublisherAttested?: boolean | null;
  /** When it was last certified. */
  lastCertificationDateTime?: string | null;
}

export interface Blueprint extends DirectoryObject {
  appId: string;
  uniqueName?: string | null;
  passwordCredentials: PasswordCredential[];
  keyCredentials: KeyCredential[];
  tokenEncryptionKeyId?: string | null;
  verifiedPublisher?: VerifiedPublisher | null;
  certification?: Certification | null;
  publisherDomain?: string | null;
  disabledByMicrosoftStatus?: string | null;
  [property: string]: unknown;
}

export interface FederatedCredential {
  /** Its id in Graph. */
  id: string;
  /** Its name, which is unique within the blueprint. */
  name: string;
  /** The `iss` claim that an outside token must have. */
  issuer: string;
  /** The `sub` claim that the token must have. */
  subject?: string | null;
  /** The `aud` claim that the token must have. */
  audiences: string[];
  /** A note for people. */
  description?: string | null;
  /** A rule for the token's claims, in place of `subject`. */
  claimsMatchingExpression?: { value: string; languageVersion?: number } | null;
}

export interface Permission {
  id: string;
  value?: string | null;
  isEnabled?: boolean;
  allowedMemberTypes?: string[];
}

export interface ServicePrincipal extends DirectoryObject {
  appRoleAssignmentRequired?: boolean | null;
  /** The tenant that has its application. */
  appOwnerOrganizationId?: string | null;
  /** On an agent identity: its blueprint's appId. */
  agentIdentityBlueprintId?: string;
  appRoles?: Permission[];
  oauth2PermissionScopes?: Permission[];
  /** Beta's name for `oauth2PermissionScopes`. */
  publishedPermissionScopes?: Permission[];
}

export interface User extends DirectoryObject {
  mailNickname?: string | null;
  mail?: string | null;
  /** Each starts with "smtp:", in either case. */
  proxyAddresses?: string[] | null;
  identityParentId?: string | null;
  usageLocation?: string | null;
  givenName?: string | null;
  surname?: string | null;
  jobTitle?: string | null;
  department?: string | null;
  companyName?: string | null;
}
