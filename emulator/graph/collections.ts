import { type DirectoryObject, isOfAnotherTenant, type Kind } from "../directory/objects";
import type { Json } from "../json";
import type { Call, Reply, Routes } from "./call";
import { unsupportedQuery } from "./errors";
import type { Equality } from "./filter";
import { isOfType, target } from "./lookup";
import { authorize } from "./permissions";
import { applySelect, entityReply, filterOf, option, pageReply } from "./query";
import { expansion } from "./relations";
import { render } from "./render";

interface Collection {
  path: string;
  /** Filterable properties that the store has an index for. */
  indexed: string[];
  scanned: string[];
}

const COLLECTIONS: Record<Kind, Collection> = {
  application: {
    path: "applications",
    indexed: ["appId", "displayName", "uniqueName"],
    scanned: ["id", "tags", "identifierUris", "createdByAppId", "signInAudience", "publisherDomain"],
  },
  servicePrincipal: {
    path: "servicePrincipals",
    indexed: ["appId", "agentIdentityBlueprintId"],
    scanned: ["id", "displayName", "tags", "accountEnabled", "createdByAppId", "servicePrincipalNames"],
  },
  user: {
    path: "users",
    indexed: ["userPrincipalName", "identityParentId"],
    scanned: ["id", "displayName", "mail", "proxyAddresses", "mailNickname", "accountEnabled"],
  },
  group: { path: "groups", indexed: [], scanned: ["id", "displayName"] },
  appManagementPolicy: { path: "policies/appManagementPolicies", indexed: [], scanned: ["id", "displayName"] },
  unifiedRoleAssignment: {
    path: "roleManagement/directory/roleAssignments",
    indexed: ["principalId"],
    scanned: ["roleDefinitionId", "directoryScopeId"],
  },
  oAuth2PermissionGrant: {
    path: "oauth2PermissionGrants",
    indexed: ["clientId"],
    scanned: ["resourceId", "consentType", "principalId"],
  },
};

export function present(call: Call, object: DirectoryObject, occasion: "read" | "listed"): Json {
  const isLeftOut = occasion === "listed" && call.unknowns.expansionInLists === "leftOut";
  return { ...applySelect(call, render(call, object, occasion)), ...(!isLeftOut && expansion(call, object)) };
}

export function readReply(call: Call, object: DirectoryObject): Reply {
  const entity = present(call, object, "read");
  if (call.cast && call.unknowns.castOfBaseType === "answeredWithoutType") delete entity["@odata.type"];
  return entityReply(call, 200, COLLECTIONS[object.kind].path, entity);
}

/** Saves a new object and answers 201. */
export function created(call: Call, object: DirectoryObject): Reply {
  call.save(object);
  return entityReply(call, 201, COLLECTIONS[object.kind].path, render(call, object, "created"));
}

/** Undefined if the store has no index of the property. */
function indexedObjects(call: Call, kind: Kind, { property, values }: Equality): DirectoryObject[] | undefined {
  if (property !== "id" && !COLLECTIONS[kind].indexed.includes(property)) return undefined;
  const found = values.flatMap((value) =>
    property === "id" ? (call.replica.stored(value.toLowerCase()) ?? []) : call.replica.holders(kind, property, value),
  );
  return [...new Set(found)].filter((object) => object.kind === kind);
}

/** Lists the objects of a kind that pass `include` and the request's filter. */
export function listObjects(call: Call, kind: Kind, include: (object: DirectoryObject) => boolean): Reply {
  const { path, indexed, scanned } = COLLECTIONS[kind];
  const ofBlueprints = call.cast === "agentIdentityBlueprint";
  const refused = ofBlueprints && !call.unknowns.filterByUniqueName ? "uniqueName" : undefined;
  const filterable = [...indexed, ...scanned].filter((name) => name !== refused);
  const filter = filterOf(call, filterable);
  const expands = option(call, "$expand") !== undefined;
  if (expands && call.unknowns.expansionInLists === "refused") throw unsupportedQuery("Unsupported Query.");
  const candidates = (filter?.equality && indexedObjects(call, kind, filter.equality)) ?? call.replica.all(kind);
  return pageReply(call, {
    context: path,
    items: candidates.filter((object) => include(object) && (filter?.test(render(call, object, "filtered")) ?? true)),
    present: (object) => present(call, object, "listed"),
    position: (object) => call.world.store.position(object.id),
    largestPage: ofBlueprints || expands || call.cast === "agentIdentity" ? 100 : undefined,
  });
}

export function listLive(call: Call, kind: Kind): Reply {
  authorize(call, "list", call.cast ?? kind);
  return listObjects(
    call,
    kind,
    (object) => object.deletedAt === undefined && !isOfAnotherTenant(object) && isOfType(object, call.cast),
  );
}

/** The list and the get of a collection that has no quirks in either. */
export function readRoutes(kind: Kind): Routes {
  const { path } = COLLECTIONS[kind];
  return {
    [`GET ${path}`]: (call) => listLive(call, kind),
    [`GET ${path}/{id}`]: (call, key) => readReply(call, target(call, kind, key, "read")),
  };
}
