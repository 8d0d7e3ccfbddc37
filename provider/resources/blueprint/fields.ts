import type { RuleContext } from "../../model/definition";
import * as f from "../../schema/fields";
import type { Plain } from "../../sdk/resource";
import { isGuid } from "../../text";
import { type Bag, mapValues } from "../../values";
import * as common from "../common";
import type { AgentIdentityBlueprintArgs, AgentIdentityBlueprintOutputs } from "./args";

export type Inputs = Plain<Omit<AgentIdentityBlueprintArgs, "additionalProperties">> & { additionalProperties?: Bag };

const required = { required: true };

/** A list in which no two entries have the same value of these members. */
function keyed(entry: f.Field, keys: string[], limits: { max?: number } = {}): f.Field {
  return keys.reduce(
    (field, key) => {
      const distinct = (entries: Bag[]): boolean => {
        const values = entries.flatMap((item) => item[key] ?? []);
        return new Set(values).size === values.length;
      };
      return f.satisfying(field, distinct, `has two entries with the same \`${key}\``);
    },
    f.setOf(entry, limits),
  );
}

const VALUE = /^(?!\.)[!#-[\]-~]{1,120}$/;
const entitlement = {
  id: f.guid(),
  value: f.matching(
    VALUE,
    "must be 1 to 120 ASCII characters, without spaces, quotes, backslashes or a leading dot",
    required,
  ),
  isEnabled: f.flag({ default: true }),
};

const scope = f.record({
  ...entitlement,
  type: f.oneOf(["User", "Admin"], { default: "Admin" }),
  adminConsentDisplayName: f.text(Infinity, required),
  adminConsentDescription: f.text(Infinity, required),
  userConsentDisplayName: f.text(Infinity),
  userConsentDescription: f.text(Infinity),
});

const role = f.satisfying<Bag>(
  f.record({
    ...entitlement,
    value: { ...entitlement.value, required: false },
    displayName: f.text(Infinity, required),
    description: f.text(Infinity, required),
    allowedMemberTypes: f.setOf(f.oneOf(["User", "Application"]), { ...required, min: 1 }),
  }),
  ({ id, value }) => id !== undefined || value !== undefined,
  "needs a `value`, or an `id` if it has none",
);

const preAuthorization = f.record({
  appId: f.guid(required),
  delegatedPermissionIds: f.setOf(f.guidOr(VALUE, "must be a scope's id or value"), { ...required, min: 1 }),
});

const claims = keyed(
  f.record({
    name: f.text(Infinity, required),
    source: f.oneOf(["user"]),
    essential: f.flag(),
    additionalProperties: f.setOf(f.text(Infinity)),
  }),
  ["name"],
);

const access = f.record({
  resourceAppId: f.guid(required),
  resourceAccess: f.setOf(f.record({ id: f.guid(required), type: f.oneOf(["Scope", "Role"], required) }), {
    ...required,
    min: 1,
  }),
});

const identifierUri: f.Field = {
  ...f.matching(
    /^(?=.{1,255}$)[a-z][a-z0-9+.-]*:[^\s*]*[^\s*/]$/i,
    'must be a URI such as "api://{appId}", of at most 255 characters, without a wildcard or a final slash',
  ),
  canonical: (uri) => String(uri).replace(/[0-9a-f-]{36}/gi, (guid) => guid.toLowerCase()),
};

/** The properties that Graph stores on the blueprint itself, and lets us change. */
export const properties = {
  displayName: common.displayName,
  description: f.text(1024),
  signInAudience: f.oneOf(
    ["AzureADMyOrg", "AzureADMultipleOrgs", "AzureADandPersonalMicrosoftAccount", "PersonalMicrosoftAccount"],
    { default: "AzureADMyOrg" },
  ),
  identifierUris: f.setOf(identifierUri, { outputAsSent: true }),
  tags: common.tags,
  api: f.group({
    acceptMappedClaims: f.flag(),
    knownClientApplications: f.setOf(f.guid()),
    oauth2PermissionScopes: keyed(scope, ["value", "id"]),
    preAuthorizedApplications: keyed(preAuthorization, ["appId"]),
    requestedAccessTokenVersion: {
      ...f.custom((z) => z.literal([1, 2], "must be 1 or 2"), { default: 2 }),
      normalize: (value) => (value === "1" || value === "2" ? Number(value) : value),
    },
  }),
  appRoles: keyed(role, ["value", "id"]),
  web: f.group({
    homePageUrl: f.url(2048),
    logoutUrl: f.url(2048),
    redirectUris: f.setOf(f.url(256), { max: 256 }),
    implicitGrantSettings: f.group({ enableIdTokenIssuance: f.flag(), enableAccessTokenIssuance: f.flag() }),
  }),
  info: f.group({
    marketingUrl: f.url(2048),
    privacyStatementUrl: f.url(2048),
    supportUrl: f.url(2048),
    termsOfServiceUrl: f.url(2048),
  }),
  optionalClaims: f.group({ accessToken: claims, idToken: claims, saml2Token: claims }),
  groupMembershipClaims: f.someOf(["None", "SecurityGroup", "DirectoryRole", "ApplicationGroup", "All"]),
  serviceManagementReference: f.text(Infinity),
  requiredResourceAccess: keyed(access, ["resourceAppId"], { max: 50 }),
  managerApplications: f.setOf(f.guid(), { max: 10 }),
} satisfies f.Fields;

export const fields: Record<keyof Inputs, f.Field> = {
  ...properties,
  sponsors: common.sponsors(required),
  owners: common.owners,
  uniqueName: f.caseless(f.matching(/^[^\p{Cc}]+$/u, "must not hold control characters", { replaces: true })),
  additionalProperties: common.additionalProperties,
  adoptExisting: common.option,
  restoreIfDeleted: common.option,
  purgeOnDelete: common.option,
};

export const READ_ONLY = [
  "appId",
  "tokenEncryptionKeyId",
  "createdByAppId",
  "createdDateTime",
  "deletedDateTime",
  "publisherDomain",
  "disabledByMicrosoftStatus",
  "certification",
  "verifiedPublisher",
  "keyCredentials",
  "passwordCredentials",
] satisfies (keyof AgentIdentityBlueprintOutputs)[];

const REFUSED =
  /^(addIns|applicationTemplateId|authenticationBehaviors|defaultRedirectUri|isDeviceOnlyAuthSupported|isDisabled|isFallbackPublicClient|logo|nativeAuthenticationApisEnabled|notes|oauth2RequirePostResponse|parentalControlSettings|publicClient|requestSignatureVerification|samlMetadataUrl|servicePrincipalLockConfiguration|spa)$/i;

const MODELLED = ["id", ...Object.keys(fields), ...READ_ONLY];

/** Graph ignores the case of a name. */
function isModelled(name: string): boolean {
  return MODELLED.some((own) => own.toLowerCase() === name.toLowerCase());
}

/** The members of Graph's object that have no argument or output of their own. */
export function unmodelled(entity: Bag = {}): Bag {
  return mapValues(entity, (value, name) => (isModelled(name) || name.includes("@") ? undefined : value));
}

/** To Graph, a role and a scope that share a value or an id are one permission, and must be alike. */
function pairProblems({ appRoles = [], api }: Partial<Inputs>): string[] {
  return appRoles.flatMap((role, index) => {
    const scope = api?.oauth2PermissionScopes?.find(({ id, value }) => value === role.value || (id && id === role.id));
    if (!scope) return [];
    const alike = {
      "`id`": (role.id ?? scope.id) === (scope.id ?? role.id),
      "`value`": role.value === scope.value,
      "`isEnabled`": role.isEnabled === scope.isEnabled,
      "display name": role.displayName === scope.adminConsentDisplayName,
      description: role.description === scope.adminConsentDescription,
    };
    const differences = Object.entries(alike).flatMap(([what, isAlike]) => (isAlike ? [] : what));
    if (differences.length === 0) return [];
    const problem = `\`appRoles[${index}]\` shares its value or id with a scope, so Graph takes the two for one permission`;
    return `${problem}. Give them the same ${differences.join(" and ")}, or different values and ids`;
  });
}

export function rules(inputs: Partial<Inputs>, { has, changed, fail, warn }: RuleContext<Inputs>): void {
  const { api, signInAudience, additionalProperties = {} } = inputs;
  if (inputs.adoptExisting && !has("uniqueName"))
    fail("`adoptExisting` needs `uniqueName`. To adopt by id, use the `import` option.");
  if (signInAudience?.includes("Personal") && api?.requestedAccessTokenVersion === 1) {
    fail("`api.requestedAccessTokenVersion` must be 2 for a `signInAudience` with personal accounts");
  }
  for (const uri of inputs.identifierUris ?? []) {
    if (/[{}]/.test(uri.replace(/\{(appId|tenantId)\}/gi, "")))
      fail("`identifierUris` can fill in only {appId} and {tenantId}");
  }
  const patterns = [...(changed.appRoles ?? []), ...(changed.api?.oauth2PermissionScopes ?? [])].map(
    ({ value = "" }) => value,
  );
  if (patterns.some((value) => value.includes("*")))
    warn('a role or scope has a "*" in its `value`, which is no wildcard.');
  if ((inputs.requiredResourceAccess ?? []).flatMap(({ resourceAccess }) => resourceAccess).length > 400) {
    fail("`requiredResourceAccess` must have at most 400 permissions");
  }

  const scopes = api?.oauth2PermissionScopes;
  pairProblems(inputs).forEach(fail);
  const isScope = (name: string): boolean | undefined =>
    scopes?.some(({ id, value }) => value === name || id === name || (id === undefined && isGuid(name)));
  api?.preAuthorizedApplications?.forEach(({ delegatedPermissionIds }, index) => {
    if (delegatedPermissionIds.some((name) => isScope(name) === false)) {
      fail(
        `\`api.preAuthorizedApplications[${index}].delegatedPermissionIds\` names a scope that \`api.oauth2PermissionScopes\` lacks`,
      );
    }
  });

  for (const name of Object.keys(changed.additionalProperties ?? {}).filter((other) => REFUSED.test(other)))
    warn(`\`additionalProperties.${name}\` is for ordinary applications, so Graph will probably refuse it.`);
  // Passed through, `keyCredentials` would replace every certificate.
  common.additionalProblems(additionalProperties, MODELLED).forEach(fail);
}
