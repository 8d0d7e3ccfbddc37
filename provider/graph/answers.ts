/** Graph's known error answers: how to recognise each, what it means, and what the user can do. */

export type Meaning =
  /** The object does not exist. For a new object, this can be replication delay too. */
  | "absent"
  /** A replica has not seen a new object yet. It is retried for `settleTime`. */
  | "delay"
  /** Nothing was done. It is retried until `timeout`. */
  | "transient"
  /** What the write asks for is so already. For a removal: it is not there. */
  | "already"
  /** A create found its name or place taken. */
  | "taken"
  | "permanent";

export interface Answer {
  /** Any status if left out. Few are documented, and some wordings come under several. */
  status?: number;
  /** Matched against "code: message", because Graph often puts a specific text under a general code. */
  wording: RegExp;
  /** Matched against "METHOD path". Any call if left out. */
  calls?: RegExp;
  means: Meaning;
  advice?: string;
  /** Where the answer is documented or was reported. */
  source: string;
}

const AGENT_CODES = "Microsoft's list of agent identity error codes";
const DIRECTORY_CODES = "Microsoft's list of directory error codes";
const REFERENCE = "Microsoft's reference page of the call";
const TERRAFORM = "hashicorp/terraform-provider-azuread";
const REPORTS = "public reports by users of other clients";

const CHECK_ID =
  "Check the id: it may be wrong, deleted or from another tenant. If the object is very new, raise `agentid:settleTime`.";

/** The first match wins, so a specific wording comes before a general one. */
export const ANSWERS = {
  companyUnreadable: {
    wording: /Unable to read the company information/i,
    means: "transient",
    source: DIRECTORY_CODES,
  },
  concurrentWrites: {
    wording: /ConcurrencyViolation|concurrent requests being made/i,
    means: "transient",
    source: REPORTS,
  },
  throttled: { status: 429, wording: /./, means: "transient", source: "Microsoft's throttling guidance" },
  throttledTemporarily: { wording: /^Request_ThrottledTemporarily/, means: "transient", source: DIRECTORY_CODES },

  referenceExists: {
    wording: /added object references already exist/i,
    calls: /^POST .*\$ref$/,
    means: "already",
    source: TERRAFORM,
  },
  referenceMissing: {
    wording: /removed object references do not exist/i,
    calls: /^DELETE .*\$ref$/,
    means: "already",
    source: TERRAFORM,
  },
  roleAssigned: { wording: /already exists/i, calls: /^POST .*\/appRoleAssign\w+$/, means: "already", source: REPORTS },
  credentialMissing: {
    wording: /No (password|key) credential found/i,
    calls: /\/remove(Password|Key)$/,
    means: "already",
    source: TERRAFORM,
  },
  licenseMissing: {
    wording: /does not have a corresponding license/i,
    calls: /\/assignLicense$/,
    means: "already",
    source: REPORTS,
  },

  uriTaken: {
    wording: /same value for property identifierUris/i,
    means: "permanent",
    advice: "Another application holds one of the `identifierUris`. Choose another.",
    source: TERRAFORM,
  },
  trustTaken: {
    wording: /issuer and subject must be unique/i,
    means: "taken",
    advice:
      "Another federated credential of this blueprint has this `issuer` and `subject`. If this one is its rename, give the resource `aliases`. Otherwise remove or import that one.",
    source: TERRAFORM,
  },
  principalNameTaken: { wording: /same value for property userPrincipalName/i, means: "taken", source: REFERENCE },
  addressTaken: {
    wording: /same value for property (proxyAddresses|mail(Nickname)?)\b/i,
    means: "permanent",
    advice:
      "Another user has this mail address or nickname, and keeps it after a rename. Choose another `userPrincipalName` or `mailNickname`.",
    source: REPORTS,
  },
  nameTaken: {
    wording: /MultipleObjectsWithSameKeyValue|same value for property|already (exists|has|in use)/i,
    means: "taken",
    source: REPORTS,
  },

  notFound: {
    status: 404,
    wording: /^(Request_)?ResourceNotFound:/,
    means: "absent",
    advice: CHECK_ID,
    source: DIRECTORY_CODES,
  },
  newReference: {
    wording: /Object with id .*not found|does not exist or one of its queried|Not a valid reference update/i,
    means: "delay",
    advice: CHECK_ID,
    source: `${TERRAFORM}, and Microsoft's agent identity FAQ`,
  },
  newBlueprint: {
    wording: /does not reference a valid application/i,
    means: "delay",
    advice: CHECK_ID,
    source: `${TERRAFORM}, Azure/azure-cli`,
  },
  blueprintNotLocal: {
    wording: /backing application/i,
    means: "delay",
    advice: `${CHECK_ID} For another tenant's blueprint, the client may need Application.ReadWrite.All. Or have an administrator consent to the blueprint, and import its principal.`,
    source: `${TERRAFORM}, Azure/azure-cli`,
  },
  newPersonalAccountBlueprint: {
    wording: /Error_MsaAppDoesNotExist/,
    means: "delay",
    advice: "Run again. If the blueprint is very new, raise `agentid:settleTime`.",
    source: `${TERRAFORM}#1764`,
  },
  newPrincipal: {
    wording: /Blueprint Principal .*does not exist|PrincipalDoesNotExist/i,
    means: "delay",
    advice: "Declare a `BlueprintPrincipal` for the blueprint, and pass its id.",
    source: AGENT_CODES,
  },
  newAgent: {
    wording: /IdentityParent does not exist/i,
    means: "delay",
    advice: "Check that `agentIdentityId` is an agent identity's id. If that is very new, raise `agentid:settleTime`.",
    source: "github/awesome-copilot, skills/entra-agent-user",
  },
  newUser: { wording: /Principal was not found/i, means: "delay", advice: CHECK_ID, source: "microsoft/entrabot" },
  newRole: {
    wording: /being assigned was not found/i,
    calls: /\/appRoleAssign\w+$/,
    means: "delay",
    advice: "Name a role that is enabled, and whose `allowedMemberTypes` fit the assignee.",
    source: REPORTS,
  },
  noUsageLocation: {
    wording: /invalid usage location/i,
    means: "delay",
    advice: "Set `usageLocation` to a country in which the licence is available.",
    source: "KelvinTegelaar/CIPP#783, microsoft/entrabot",
  },
  newScope: { wording: /cannot be found in the AppPermissions/i, means: "delay", source: TERRAFORM },
  stillEnabled: { wording: /CannotDeleteOrUpdateEnabledEntitlement/, means: "delay", source: TERRAFORM },
  newCaller: {
    wording: /^Authorization_IdentityNotFound/,
    means: "delay",
    advice: "Check that the signed-in application still has its service principal in this tenant.",
    source: DIRECTORY_CODES,
  },

  accessReevaluated: {
    status: 401,
    wording: /Continuous access evaluation|InteractionRequired/i,
    means: "permanent",
    advice: "Entra has withdrawn this sign-in. Sign in again, and if that does not help, check Conditional Access.",
    source: "microsoft/Agent365-devTools",
  },
  tokenRefused: { status: 401, wording: /^InvalidAuthenticationToken/, means: "permanent", source: DIRECTORY_CODES },
  callerDisabled: {
    wording: /^Authorization_IdentityDisabled/,
    means: "permanent",
    advice: "Enable the signed-in application's service principal.",
    source: DIRECTORY_CODES,
  },
  proofRefused: {
    wording: /^Authentication_MissingOrMalformed/,
    calls: /\/(add|remove)Key$/,
    means: "permanent",
    advice: "Graph refused the `proof`, not the sign-in. Its certificate must be valid and on this blueprint.",
    source: REPORTS,
  },
  azureCliUser: {
    wording: /Directory\.AccessAsUser\.All/,
    means: "permanent",
    advice:
      "Agent APIs can refuse the tokens that the Azure CLI gives to users. Sign in as an application, or with `npx pulumi-agent-id login`.",
    source: REPORTS,
  },
  wrongCreator: {
    wording:
      /Error_Agent(BlueprintCannotCreateAssociatedIdentity|IdentitySelfCreateRequired|IdentitiesCreatingAgentIdentitiesNotAllowed)/,
    means: "permanent",
    advice: "Sign in as the agent's own blueprint, or as an ordinary application with AgentIdentity.Create.All.",
    source: AGENT_CODES,
  },
  notABlueprint: {
    wording: /RequireAgentBlueprint|IncompatibleParentType|not an Agent Blueprint/i,
    means: "permanent",
    advice: "The id must be that of an agent identity blueprint, and not of an ordinary application.",
    source: AGENT_CODES,
  },
  wrongVersion: {
    wording: /not supported on the API version|NotSupportedOnApiVersion/i,
    means: "permanent",
    advice: 'Set `agentid:apiVersion` to the other version ("v1.0" or "beta").',
    source: AGENT_CODES,
  },
  incompatibleProperty: {
    wording: /incompatible with Agent|IncompatibleProperty|PropertyNotCompatible|CredentialsNotSupported/i,
    means: "permanent",
    advice: "Take that property out of the program.",
    source: AGENT_CODES,
  },
  quota: {
    wording: /_LimitExceeded|QuotaExceeded|directory object quota|(limit|maximum number) of agent/i,
    calls: /^(POST|PATCH) /,
    means: "permanent",
    advice: "Deleted objects count for 30 days: purge some, and consider `purgeOnDelete`.",
    source: AGENT_CODES,
  },
  noFreeSeat: {
    wording: /does not have any available licenses/i,
    means: "permanent",
    advice: "Buy another seat, or free one.",
    source: REPORTS,
  },

  lifetimeTooLong: {
    wording: /^CredentialInvalidLifetimeAsPerAppPolicy/,
    means: "permanent",
    advice: "A policy limits how long a credential may live. Set a shorter `lifetime` or an earlier `endDateTime`.",
    source: REPORTS,
  },
  credentialForbidden: {
    wording: /^CredentialTypeNotAllowedAsPerAppPolicy/,
    means: "permanent",
    advice:
      "A policy forbids this kind of credential. Use a certificate or a federated credential, or have the policy changed.",
    source: REPORTS,
  },
  tooManyPasswords: {
    wording: /^TooManyAppPasswords/,
    means: "permanent",
    advice:
      "A `signInAudience` with personal accounts sets this limit. A rotation adds before it removes, so it needs a free place: remove another password.",
    source: "Azure/azure-cli#12946",
  },
  keyEndsTooLate: {
    wording: /^KeyCredentialsInvalidEndDate/,
    means: "permanent",
    advice: "Keep `endDateTime` within the certificate's own validity.",
    source: TERRAFORM,
  },
  encryptionKeyMissing: {
    wording: /tokenEncryptionKeyId/i,
    means: "permanent",
    advice: "The key that encrypts the blueprint's tokens must be one of its keys. Check that setting in Entra.",
    source: REFERENCE,
  },
  expressionOnV1: {
    wording: /'subject\[Nullable=False\]'/,
    means: "permanent",
    source: "microsoftgraph/msgraph-sdk-python#1359",
  },
  expressionRefused: {
    wording: /lacks all required claims/i,
    means: "permanent",
    advice: "For GitHub, the expression must name `sub`, and `repository_id` or `repository_owner_id`.",
    source: `${TERRAFORM}#1901`,
  },
  unverifiedUri: {
    wording: /HostNameNotOnVerifiedDomain|InvalidUniqueTenantIdentifier|verified domain/i,
    calls: /\/applications/,
    means: "permanent",
    advice: 'Use a verified domain of the tenant. For `identifierUris`, "api://{appId}" always works.',
    source: TERRAFORM,
  },
  pairDiffers: {
    wording: /must match for the 'oauth2Permissions' and 'appRoles'/i,
    means: "permanent",
    advice: "A role and a scope with one id are one permission. Declare both, and change them together.",
    source: "MicrosoftDocs/azure-docs#81899",
  },
  blockedPermission: {
    wording: /cannot be granted to agent/i,
    means: "permanent",
    advice: "Microsoft blocks this permission for agents. Choose a narrower one.",
    source: REPORTS,
  },
  invalidOwner: {
    wording: /invalid for the 'owners' reference/i,
    means: "permanent",
    advice: "An owner is a user or a service principal: give that object's id, not an application's.",
    source: TERRAFORM,
  },
  invalidSponsor: {
    wording: /invalid for the 'sponsors' reference/i,
    means: "permanent",
    advice: "A sponsor is a user, a dynamic group or a Microsoft 365 group that cannot hold roles.",
    source: REFERENCE,
  },
  lastSponsor: {
    wording: /last sponsor|at least one sponsor/i,
    calls: /^DELETE /,
    means: "permanent",
    advice: "Its last sponsor cannot go: add another sponsor first.",
    source: REFERENCE,
  },
  publisherRefused: {
    wording: /MPN|PublisherDomain|VerifyPublisher|UnableToAddPublisher|InteractionRequired/,
    calls: /setVerifiedPublisher$/,
    means: "permanent",
    advice:
      "Check the partner id, that its account is verified for the blueprint's publisher domain, and that a user with a Partner Center role is signed in.",
    source: "Microsoft's guide to troubleshooting publisher verification",
  },
  unverifiedDomain: {
    wording: /domain portion of the userPrincipalName/i,
    means: "permanent",
    advice: "End `userPrincipalName` in a verified domain of the tenant.",
    source: REPORTS,
  },
  unknownAttribute: {
    wording: /custom security attribute.* not (defined|found)/i,
    means: "permanent",
    advice: "Define it in the tenant, and spell its set and its name in the same case as there.",
    source: REFERENCE,
  },
  // An id is left out, because Graph can call one invalid that it has not seen yet.
  invalidRequest: {
    wording:
      /^(BadRequest|Request_UnsupportedQuery):|Invalid value specified for (?!property '[\w.]*Id')|does not exist on type|Missing property|exceeds the limit/,
    means: "permanent",
    source: DIRECTORY_CODES,
  },
} satisfies Record<string, Answer>;

export type AnswerName = keyof typeof ANSWERS;

/** `call` is "METHOD path", and `text` is "code: message". */
export function recognise(call: string, status: number, text: string): AnswerName | undefined {
  const fits = (answer: Answer): boolean =>
    (answer.status ?? status) === status && answer.wording.test(text) && (answer.calls?.test(call) ?? true);
  return (Object.keys(ANSWERS) as AnswerName[]).find((name) => fits(ANSWERS[name]));
}
