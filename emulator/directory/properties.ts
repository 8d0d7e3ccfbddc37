import { z } from "zod";
import { hasDuplicates } from "../json";

export const guid = z.guid().toLowerCase();
export const dateTime = z.iso.datetime({ offset: true });

export function setOf<Item extends z.ZodType>(item: Item): z.ZodArray<Item> {
  return z.array(item).refine((items) => !hasDuplicates(items), "It holds a duplicate.");
}

export const tags = setOf(z.string().regex(/^\S{1,256}$/));

const text = z.string().min(1);
const optionalText = text.nullable().default(null);
const url = z.url({ protocol: /^https?$/ });
const redirectUri = url.max(256).regex(/^(https:|http:\/\/(localhost|127\.0\.0\.1)([:/]|$))[^#]*$/);
/** Printable ASCII without space, double quote or backslash, and no dot first. */
const claimValue = z.string().regex(/^(?!\.)[!#-[\]-~]{1,120}$/);

const appRole = z.strictObject({
  id: guid,
  value: claimValue.nullable().default(null),
  displayName: text,
  description: text,
  allowedMemberTypes: setOf(z.enum(["User", "Application"])).min(1),
  isEnabled: z.boolean().default(true),
});

const scope = z.strictObject({
  id: guid,
  value: claimValue,
  type: z.enum(["User", "Admin"]).default("User"),
  isEnabled: z.boolean().default(true),
  adminConsentDisplayName: text,
  adminConsentDescription: text,
  userConsentDisplayName: optionalText,
  userConsentDescription: optionalText,
  origin: z.string().nullish(),
});

const api = z.strictObject({
  acceptMappedClaims: z.boolean().nullable(),
  knownClientApplications: setOf(guid),
  oauth2PermissionScopes: z.array(scope),
  preAuthorizedApplications: z.array(z.strictObject({ appId: guid, delegatedPermissionIds: setOf(guid) })),
  requestedAccessTokenVersion: z.literal([1, 2]).nullable(),
});

const betaApi = api.extend({
  preAuthorizedApplications: z.array(
    z
      .strictObject({ appId: guid, permissionIds: setOf(guid) })
      .transform(({ appId, permissionIds }) => ({ appId, delegatedPermissionIds: permissionIds })),
  ),
});

const implicitGrantSettings = z.strictObject({
  enableIdTokenIssuance: z.boolean().nullable(),
  enableAccessTokenIssuance: z.boolean().nullable(),
});

const web = z.strictObject({
  homePageUrl: url.nullable(),
  logoutUrl: url.nullable(),
  redirectUris: setOf(redirectUri).max(256),
  implicitGrantSettings,
});

const info = z.strictObject({
  marketingUrl: url.nullable(),
  privacyStatementUrl: url.nullable(),
  supportUrl: url.nullable(),
  termsOfServiceUrl: url.nullable(),
});

const claims = z.array(
  z.strictObject({
    name: text,
    source: z.literal("user").nullable().default(null),
    essential: z.boolean().default(false),
    additionalProperties: z.array(text).default([]),
  }),
);
const optionalClaims = z.strictObject({ accessToken: claims, idToken: claims, saml2Token: claims });

const properties = z.object({
  displayName: text,
  description: text.max(1024).nullable(),
  uniqueName: text.nullable(),
  signInAudience: z.enum([
    "AzureADMyOrg",
    "AzureADMultipleOrgs",
    "AzureADandPersonalMicrosoftAccount",
    "PersonalMicrosoftAccount",
  ]),
  identifierUris: setOf(text.max(255)),
  tags,
  groupMembershipClaims: z
    .string()
    .regex(/^((None|SecurityGroup|All|DirectoryRole|ApplicationGroup)(, ?(?=.)|$))+$/)
    .nullable(),
  serviceManagementReference: text.nullable(),
  tokenEncryptionKeyId: guid.nullable(),
  isSingleInstance: z.boolean(),
  managerApplications: setOf(guid),
  requiredResourceAccess: z
    .array(
      z.strictObject({
        resourceAppId: guid,
        resourceAccess: z.array(z.strictObject({ id: guid, type: z.enum(["Scope", "Role"]) })).min(1),
      }),
    )
    .max(50),
  appRoles: z.array(appRole),
  api,
  web,
  info,
  optionalClaims: optionalClaims.nullable(),
});

const changes = properties
  .extend({
    api: api.partial(),
    web: web.extend({ implicitGrantSettings: implicitGrantSettings.partial() }).partial(),
    info: info.partial().nullable(),
    optionalClaims: optionalClaims.partial().nullable(),
  })
  .partial();

export type AppRole = z.output<typeof appRole>;
export type Scope = z.output<typeof scope>;
/** An application's plain writable properties. */
export type Properties = z.output<typeof properties>;
export type PropertyChanges = z.output<typeof changes>;

export const PROPERTY_NAMES: string[] = Object.keys(properties.shape);

/** What a create or update may say, by API version. */
export const PROPERTY_CHANGES: Record<"v1.0" | "beta", z.ZodType<PropertyChanges>> = {
  "v1.0": changes.extend({ isSingleInstance: z.never().optional() }),
  beta: changes.extend({ api: betaApi.partial().optional() }),
};

export function defaultProperties(): Properties {
  return {
    displayName: "",
    description: null,
    uniqueName: null,
    signInAudience: "AzureADMyOrg",
    identifierUris: [],
    tags: [],
    groupMembershipClaims: null,
    serviceManagementReference: null,
    tokenEncryptionKeyId: null,
    isSingleInstance: false,
    managerApplications: [],
    requiredResourceAccess: [],
    appRoles: [],
    api: {
      acceptMappedClaims: null,
      knownClientApplications: [],
      oauth2PermissionScopes: [],
      preAuthorizedApplications: [],
      requestedAccessTokenVersion: 2,
    },
    web: {
      homePageUrl: null,
      logoutUrl: null,
      redirectUris: [],
      implicitGrantSettings: { enableIdTokenIssuance: false, enableAccessTokenIssuance: false },
    },
    info: { marketingUrl: null, privacyStatementUrl: null, supportUrl: null, termsOfServiceUrl: null },
    optionalClaims: null,
  };
}

/** A list is always replaced whole. A complex value keeps its other members only if `merge` is set. */
export function applyChanges(stored: Properties, changes: PropertyChanges, merge: boolean): Properties {
  const { api, web, info, optionalClaims, ...simple } = changes;
  const base = merge ? stored : defaultProperties();
  const next = { ...stored, ...simple };
  if (api) next.api = { ...base.api, ...api };
  if (web) {
    const implicitGrantSettings = { ...base.web.implicitGrantSettings, ...web.implicitGrantSettings };
    next.web = { ...base.web, ...web, implicitGrantSettings };
  }
  if (info !== undefined) next.info = info ? { ...base.info, ...info } : defaultProperties().info;
  if (optionalClaims !== undefined) {
    const none = { accessToken: [], idToken: [], saml2Token: [] };
    next.optionalClaims = optionalClaims && { ...none, ...base.optionalClaims, ...optionalClaims };
  }
  return next;
}
