import type { GroupKind, PolicyOptions } from "../api";
import type { Json } from "../json";
import { type AppRole, defaultProperties, type Properties, type Scope } from "./properties";

export interface Password {
  keyId: string;
  displayName: string | null;
  startDateTime: string;
  endDateTime: string;
  secret: string;
  /** The `X509CertAndPassword` key that this password opened. Such a password cannot sign in. */
  opensKeyId?: string;
  /** Shared with that key. */
  customKeyIdentifier?: string;
}

export interface Key {
  keyId: string;
  type: string;
  usage: string;
  displayName: string;
  startDateTime: string;
  endDateTime: string;
  customKeyIdentifier: string;
  /** The public certificate, as DER. */
  der: Buffer;
}

export interface FederatedCredential {
  id: string;
  name: string;
  issuer: string;
  subject: string | null;
  audiences: string[];
  description: string | null;
  claimsMatchingExpression: { value: string; languageVersion: number } | null;
}

export interface InheritablePermission {
  resourceAppId: string;
  scopes: "allAllowed" | "none" | string[];
  roles: "allAllowed" | "none";
}

export interface RoleAssignment {
  id: string;
  appRoleId: string;
  resourceId: string;
  createdAt: number;
  /** Entra made it, and nobody can revoke it. */
  isBuiltIn?: boolean;
}

export interface License {
  skuId: string;
  disabledPlans: string[];
}

/** Custom security attributes, by set and name. */
export type Attributes = Record<string, Json>;

interface Entry {
  id: string;
  createdAt: number;
  deletedAt?: number;
}

export interface Application extends Entry {
  kind: "application";
  type: "application" | "agentIdentityBlueprint";
  appId: string;
  createdByAppId: string | null;
  properties: Properties;
  /** What the open type was given beyond its declared properties. */
  additional: Json;
  passwords: Password[];
  keys: Key[];
  federated: FederatedCredential[];
  inheritable: InheritablePermission[];
  sponsors: string[];
  owners: string[];
  policyId?: string;
  /** Set if another tenant publishes it. Graph then shows it only through its principal. */
  homeTenantId?: string;
  verifiedPublisher?: { verifiedPublisherId: string; displayName: string; addedDateTime: string };
}

export interface ServicePrincipal extends Entry {
  kind: "servicePrincipal";
  type: "servicePrincipal" | "agentIdentityBlueprintPrincipal" | "agentIdentity";
  appId: string;
  createdByAppId: string | null;
  displayName: string;
  accountEnabled: boolean;
  appRoleAssignmentRequired: boolean;
  tags: string[];
  sponsors: string[];
  owners: string[];
  assignments: RoleAssignment[];
  /** Graph permissions held from the start, beside the assignments. */
  permissions: readonly string[];
  /** What an API without an application in this tenant offers. */
  appRoles: AppRole[];
  scopes: Scope[];
  /** The appId of an agent identity's blueprint. */
  agentIdentityBlueprintId?: string;
  attributes?: Attributes;
}

export interface User extends Entry {
  kind: "user";
  type: "user" | "agentUser";
  displayName: string;
  userPrincipalName: string;
  mailNickname: string;
  /** Its mail addresses, the primary one first. */
  addresses?: string[];
  accountEnabled: boolean;
  sponsors: string[];
  identityParentId?: string;
  managerId?: string;
  usageLocation?: string;
  /** Its job title and the like. */
  profile?: Json;
  licenses?: License[];
  assignments?: RoleAssignment[];
  attributes?: Attributes;
}

export interface Group extends Entry {
  kind: "group";
  type: "group";
  displayName: string;
  groupKind: GroupKind;
  members: string[];
  licenses?: License[];
  assignments?: RoleAssignment[];
}

export interface DirectoryRoleAssignment extends Entry {
  kind: "unifiedRoleAssignment";
  type: "unifiedRoleAssignment";
  principalId: string;
  roleDefinitionId: string;
  directoryScopeId: string;
}

export interface Policy extends Entry, PolicyOptions {
  kind: "appManagementPolicy";
  type: "appManagementPolicy";
  displayName: string;
}

export interface Grant extends Entry {
  kind: "oAuth2PermissionGrant";
  type: "oAuth2PermissionGrant";
  clientId: string;
  resourceId: string;
  consentType: "AllPrincipals" | "Principal";
  principalId: string | null;
  scope: string;
}

/** Objects are never changed in place: replicas hold on to earlier versions. */
export type DirectoryObject = Application | ServicePrincipal | User | Group | Policy | Grant | DirectoryRoleAssignment;
/** What can hold an app role. */
export type Assignee = ServicePrincipal | User | Group;
export type Kind = DirectoryObject["kind"];
export type TypeName = DirectoryObject["type"];
export type OfKind<K extends Kind> = Extract<DirectoryObject, { kind: K }>;

export function newApplication(
  given: Pick<Application, "id" | "appId" | "type" | "createdAt"> & Partial<Application>,
): Application {
  return {
    kind: "application",
    createdByAppId: null,
    properties: defaultProperties(),
    additional: {},
    passwords: [],
    keys: [],
    federated: [],
    inheritable: [],
    sponsors: [],
    owners: [],
    ...given,
  };
}

export function newServicePrincipal(
  given: Pick<ServicePrincipal, "id" | "appId" | "displayName" | "createdAt"> & Partial<ServicePrincipal>,
): ServicePrincipal {
  return {
    kind: "servicePrincipal",
    type: "servicePrincipal",
    createdByAppId: null,
    accountEnabled: true,
    appRoleAssignmentRequired: false,
    tags: [],
    sponsors: [],
    owners: [],
    assignments: [],
    permissions: [],
    appRoles: [],
    scopes: [],
    ...given,
  };
}

function holdings({
  assignments = [],
  licenses = [],
}: Pick<User, "assignments" | "licenses">): Record<string, string[]> {
  return {
    assignedResources: assignments.map(({ resourceId }) => resourceId),
    licenses: licenses.map(({ skuId }) => skuId),
  };
}

export function isOfAnotherTenant(object: DirectoryObject | undefined): boolean {
  return object?.kind === "application" && object.homeTenantId !== undefined;
}

/** The properties that an object can be found by without a scan, under Graph's names. */
export function indexedValues(object: DirectoryObject): Record<string, (string | null | undefined)[]> {
  switch (object.kind) {
    case "application": {
      const { displayName, uniqueName, identifierUris } = object.properties;
      return { appId: [object.appId], displayName: [displayName], uniqueName: [uniqueName], identifierUris };
    }
    case "servicePrincipal":
      return {
        appId: [object.appId],
        agentIdentityBlueprintId: [object.agentIdentityBlueprintId],
        ...holdings(object),
      };
    case "user":
      return {
        userPrincipalName: [object.userPrincipalName],
        identityParentId: [object.identityParentId],
        mailNickname: [object.mailNickname],
        addresses: object.addresses ?? [],
        ...holdings(object),
      };
    case "oAuth2PermissionGrant":
      return { clientId: [object.clientId], userId: [object.principalId] };
    case "group":
      return { members: object.members, ...holdings(object) };
    case "unifiedRoleAssignment":
      return { principalId: [object.principalId] };
    default:
      return {};
  }
}
