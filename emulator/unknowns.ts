/**
 * Questions about Graph that public sources leave open. Each has a switch, so a client can be tried under every answer.
 */
export interface Unknowns {
  /** A new blueprint's `id` and `appId` are one GUID. */
  idEqualsAppId: boolean;
  /** The GET of one blueprint on the cast route nests it under `value`. */
  getWrappedInValue: boolean;
  /** What `POST /applications` does with a blueprint's `@odata.type` and no `OData-Version`. If ignored, it makes an ordinary application. */
  typeWithoutODataVersion: "ignored" | "honouredOnBeta" | "honoured";
  /** What the v1.0 cast route does with `owners@odata.bind` when it creates a blueprint. */
  ownersBindOnCreate: "honoured" | "ignored" | "refused";
  /** The creator becomes an owner even when the request names owners. */
  creatorJoinsGivenOwners: boolean;
  /** A POST may carry `uniqueName`. Otherwise only an upsert sets it. */
  uniqueNameInPost: boolean;
  /** `GET /applications(uniqueName='…')` works with the blueprint cast. */
  getByUniqueName: boolean;
  /** `$filter` on `uniqueName` works on the list of blueprints. */
  filterByUniqueName: boolean;
  /** What an upsert of an existing blueprint does with sponsor and owner binds. */
  upsertBindsOnUpdate: "ignored" | "added" | "refused";
  /** Whether a PATCH of `api`, `web`, `info` or `optionalClaims` keeps the members that it leaves out. */
  complexValues: "merge" | "replace";
  /** The longest `displayName` of a blueprint. */
  displayNameLimit: 256 | 120;
  /** `signInAudience` may be something other than `AzureADMyOrg`. */
  otherAudiences: boolean;
  /** The implicit grant flags may be true. */
  implicitGrant: boolean;
  /** Which edits to an enabled role or scope are refused. */
  refusedEntitlementEdits: "valueAndMemberTypes" | "all";
  /** A role or scope may be created disabled. */
  newEntitlementsMayBeDisabled: boolean;
  /** A scope's pre-authorization must be removed in an earlier request than the scope. */
  preAuthorizationGoesFirst: boolean;
  /** addPassword keeps a `keyId` that the caller chose. */
  addPasswordHonoursKeyId: boolean;
  /** addPassword refuses a start more than a minute in the past. */
  pastStartDateRefused: boolean;
  /** The status of removePassword and removeKey for an unknown `keyId`. */
  unknownKeyIdStatus: 400 | 404;
  /** addKey nests its answer under `value`. */
  addKeyWrappedInValue: boolean;
  /** addKey keeps the caller's `keyId`, dates and `displayName`. */
  addKeyHonoursMetadata: boolean;
  /** removeKey accepts a proof signed by the key that it removes. */
  removeKeyAcceptsOwnProof: boolean;
  /** An `X509CertAndPassword` key also shows up as an entry of `passwordCredentials`. */
  signingKeyAddsPassword: boolean;
  /** The key named by `tokenEncryptionKeyId` can be removed, which clears that property. */
  encryptionKeyRemovable: boolean;
  /** When a key ends if the caller does not say. */
  defaultKeyEnd: "certificate" | "oneYear";
  /** How a certificate's thumbprint is written in `customKeyIdentifier`. */
  customKeyIdentifier: "hex" | "base64";
  /** Reads of one blueprint count toward the 150 `$select=keyCredentials` requests a minute. */
  keyReadLimitCountsSingleGets: boolean;
  /** A federated credential can be upserted on the cast route. */
  federatedUpsertWithCast: boolean;
  /** A federated credential can be posted to a blueprint without the cast. */
  federatedCreateWithoutCast: boolean;
  /** When a GitHub expression without a repository or owner id is refused. A stored one always signs in. */
  subjectOnlyGitHubExpression: "refusedWhenNew" | "refusedOnEveryWrite" | "accepted";
  /** What a `$batch` does with an item whose answer breaks off. */
  brokenAnswerInBatch: "itemFails" | "itemIsBase64" | "batchBreaksOff";
  /** The last sponsor of a blueprint or agent identity can be removed. */
  lastSponsorRemovable: boolean;
  /** The status for removing an owner, sponsor or policy that is not there. */
  missingReferenceStatus: 400 | 404;
  /** An app-only caller may set and unset the verified publisher. */
  appOnlyVerifiedPublisher: boolean;
  /** The `appManagementPolicies` routes accept the blueprint cast. */
  policyRoutesWithCast: boolean;
  /** What else is deleted with a blueprint or its principal. */
  cascadeOnDelete: "none" | "identities" | "identitiesAndUsers";
  /** What a restored blueprint has lost: nothing, its credentials, or also sponsors and inheritable permissions. */
  restoreLoses: "nothing" | "credentials" | "credentialsAndRelations";
  /** A soft-deleted blueprint still holds its `identifierUris`. */
  identifierUrisHeldWhileDeleted: boolean;
  /** Purging a blueprint also purges its principal. */
  principalPurgedWithBlueprint: boolean;
  /** A blueprint can get a new principal while the old one is soft-deleted. */
  newPrincipalWhileDeleted: boolean;
  /** A blueprint needs a principal to get a token for itself. Its agents always need one. */
  signInNeedsPrincipal: boolean;
  /** An access token for Graph is not a JWT, so a client cannot read its claims. `signIn` still returns them. */
  opaqueTokens: boolean;
  /** A blueprint's tags show up on its agent identities. */
  tagsReachIdentities: boolean;
  /** App-only callers are held to 250 blueprints, soft-deleted ones included. */
  blueprintQuota: boolean;
  /** The status of a PATCH of an inheritable permission; 200 carries the entry. */
  inheritablePatchStatus: 204 | 200;
  /** The status for a second inheritable permission on one resource. */
  duplicateInheritableStatus: 409 | 400;
  /** One inheritable permission can be read by its key. */
  inheritableGetByKey: boolean;
  /** How many resources a blueprint may inherit permissions from. */
  inheritableLimit: 50 | 10;
  /** `enumeratedScopes` is accepted. */
  enumeratedScopes: boolean;
  /** What an inheritable permission without `inheritableRoles` passes on. */
  defaultInheritableRoles: "none" | "allAllowed";
  /** The status for a second delegated grant with the same client, resource and consent. */
  duplicateGrantStatus: 409 | 400;
  /** Which dates a new delegated grant must have on beta. Graph ignores their values. */
  betaGrantNeeds: "expiryTime" | "startAndExpiryTime";
  /** An agent user's PATCH must carry its `@odata.type`. `tenant.graph` is exempt. */
  agentUserPatchNeedsType: boolean;
  /** How the create of an agent user says that its agent identity is not there. */
  missingParentMessage: "identityParent" | "objectWithId";
  /** Writes to agent objects are refused when the token holds `Directory.AccessAsUser.All`, as the Azure CLI's do. */
  refuseDirectoryAccessAsUser: boolean;
  /** A write ignores the `Agent…` permissions of a token that also holds `Directory.ReadWrite.All`. */
  directoryWriteHidesAgentPermissions: boolean;
  /** Listing agent identities on the cast route takes `AgentIdentity.Read.All` or `.ReadWrite.All`. */
  agentListNeedsAgentPermission: boolean;
  /** Who may read an agent identity's sponsors: it depends on the route, or any reader of the agent may. */
  agentSponsorReads: "byRoute" | "byRouteAppOnly" | "anyReader";
  /** The narrow `AgentIdentityBlueprint` permission that deletes a federated credential. */
  federatedDeletePermission: "DeleteRestore.All" | "AddRemoveCreds.All";
  /** Writing to a blueprint without the cast takes `Application.ReadWrite.All`. */
  uncastWritesNeedBroadPermission: boolean;
  /** The documented `Agent…` error names appear in `error.code`, in place of `Request_BadRequest`. */
  agentErrorCodes: boolean;
  /** Default access can be assigned although the API has roles for that kind of assignee. */
  defaultAccessBesideRoles: boolean;
  /** The status of `Directory_ConcurrencyViolation`. */
  concurrencyStatus: 409 | 400;
  /** How a principal gets `AgentIdentity.CreateAsManager`. If it is shown, it is an assignment that cannot be revoked. */
  createAsManager: "hidden" | "shown" | "mustBeGranted";
  /** What the GET of one object on a cast route does if the object is of the base type. */
  castOfBaseType: "refused" | "answered" | "answeredWithoutType";
  /** What a renamed user keeps that no other user may then have. A licensed user's address is its first principal name. */
  renamedUserHolds: "nothing" | "nickname" | "nicknameAndAddress";
  /** A write may spell the name of a custom security attribute in another case than its definition. */
  attributeNamesIgnoreCase: boolean;
  /** How the create of a delegated grant says that its user is not there. */
  missingGrantUser: "notFound" | "principalNotFound";
  /** The principal of another tenant's blueprint can be made on the cast route, with the narrow permission. */
  externalPrincipalOnCast: boolean;
  /** `Application.Read.All` reads agent objects on the cast routes, and `Directory.Read.All` reads sponsors too. */
  broadReadPermissions: boolean;
  /** What `$expand` does on a list. */
  expansionInLists: "given" | "refused" | "leftOut";
  /** What `$expand` does with a relation that the caller may not read. */
  unreadableExpansion: "refused" | "empty";
  /** Whether `in` works on each property on which `eq` does. */
  filterWithIn: "accepted" | "refused";
}

/** The possible values of each switch, the default first. */
export const UNKNOWN_ANSWERS: { readonly [Name in keyof Unknowns]: readonly [Unknowns[Name], ...Unknowns[Name][]] } = {
  idEqualsAppId: [false, true],
  getWrappedInValue: [false, true],
  typeWithoutODataVersion: ["ignored", "honouredOnBeta", "honoured"],
  ownersBindOnCreate: ["honoured", "ignored", "refused"],
  creatorJoinsGivenOwners: [true, false],
  uniqueNameInPost: [true, false],
  getByUniqueName: [true, false],
  filterByUniqueName: [true, false],
  upsertBindsOnUpdate: ["ignored", "added", "refused"],
  complexValues: ["merge", "replace"],
  displayNameLimit: [256, 120],
  otherAudiences: [true, false],
  implicitGrant: [true, false],
  refusedEntitlementEdits: ["valueAndMemberTypes", "all"],
  newEntitlementsMayBeDisabled: [true, false],
  preAuthorizationGoesFirst: [false, true],
  addPasswordHonoursKeyId: [true, false],
  pastStartDateRefused: [false, true],
  unknownKeyIdStatus: [400, 404],
  addKeyWrappedInValue: [false, true],
  addKeyHonoursMetadata: [true, false],
  removeKeyAcceptsOwnProof: [true, false],
  signingKeyAddsPassword: [false, true],
  encryptionKeyRemovable: [false, true],
  defaultKeyEnd: ["certificate", "oneYear"],
  customKeyIdentifier: ["hex", "base64"],
  keyReadLimitCountsSingleGets: [false, true],
  federatedUpsertWithCast: [true, false],
  federatedCreateWithoutCast: [false, true],
  subjectOnlyGitHubExpression: ["refusedWhenNew", "refusedOnEveryWrite", "accepted"],
  brokenAnswerInBatch: ["itemFails", "itemIsBase64", "batchBreaksOff"],
  lastSponsorRemovable: [false, true],
  missingReferenceStatus: [400, 404],
  appOnlyVerifiedPublisher: [true, false],
  policyRoutesWithCast: [true, false],
  cascadeOnDelete: ["none", "identities", "identitiesAndUsers"],
  restoreLoses: ["nothing", "credentials", "credentialsAndRelations"],
  identifierUrisHeldWhileDeleted: [false, true],
  principalPurgedWithBlueprint: [true, false],
  newPrincipalWhileDeleted: [true, false],
  signInNeedsPrincipal: [false, true],
  opaqueTokens: [false, true],
  tagsReachIdentities: [true, false],
  blueprintQuota: [false, true],
  inheritablePatchStatus: [204, 200],
  duplicateInheritableStatus: [409, 400],
  inheritableGetByKey: [false, true],
  inheritableLimit: [50, 10],
  enumeratedScopes: [true, false],
  defaultInheritableRoles: ["none", "allAllowed"],
  duplicateGrantStatus: [409, 400],
  betaGrantNeeds: ["expiryTime", "startAndExpiryTime"],
  agentUserPatchNeedsType: [false, true],
  missingParentMessage: ["identityParent", "objectWithId"],
  refuseDirectoryAccessAsUser: [false, true],
  directoryWriteHidesAgentPermissions: [false, true],
  agentListNeedsAgentPermission: [true, false],
  agentSponsorReads: ["byRoute", "byRouteAppOnly", "anyReader"],
  federatedDeletePermission: ["DeleteRestore.All", "AddRemoveCreds.All"],
  uncastWritesNeedBroadPermission: [false, true],
  agentErrorCodes: [false, true],
  defaultAccessBesideRoles: [true, false],
  concurrencyStatus: [409, 400],
  createAsManager: ["hidden", "shown", "mustBeGranted"],
  castOfBaseType: ["refused", "answered", "answeredWithoutType"],
  renamedUserHolds: ["nothing", "nickname", "nicknameAndAddress"],
  attributeNamesIgnoreCase: [true, false],
  missingGrantUser: ["notFound", "principalNotFound"],
  externalPrincipalOnCast: [true, false],
  broadReadPermissions: [true, false],
  expansionInLists: ["given", "refused", "leftOut"],
  unreadableExpansion: ["refused", "empty"],
  filterWithIn: ["accepted", "refused"],
};
