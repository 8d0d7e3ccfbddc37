import { z } from "zod";
import type { Application, DirectoryObject, Kind } from "../directory/objects";
import { parse } from "../graph/body";
import { type Call, type Handler, NO_CONTENT, type Reply, type Routes, type Segment } from "../graph/call";
import { listObjects, present } from "../graph/collections";
import { badRequest, denied, notFound } from "../graph/errors";
import { isOfType, objectId, target } from "../graph/lookup";
import { type Action, authorize, may } from "../graph/permissions";
import { entityReply } from "../graph/query";
import type { Json } from "../json";
import { checkUrisAreFree } from "../rules/identifier-uris";
import { checkNoPrincipal } from "./service-principals";
import { checkedUser } from "./users";

const LISTED_TYPES = {
  application: ["application", "agentIdentityBlueprint"],
  servicePrincipal: ["servicePrincipal", "agentIdentityBlueprintPrincipal", "agentIdentity"],
  user: ["user", "agentUser"],
  group: ["group"],
} as const;

/** What Graph deletes along with an object. */
function dependants(call: Call, object: DirectoryObject): DirectoryObject[] {
  const { primary, unknowns } = call;
  if (object.kind === "application") return primary.findAll("servicePrincipal", "appId", object.appId);
  if (object.type === "agentIdentityBlueprintPrincipal" && unknowns.cascadeOnDelete !== "none") {
    const agents = primary.findAll("servicePrincipal", "agentIdentityBlueprintId", object.appId);
    if (unknowns.cascadeOnDelete === "identities") return agents;
    return agents.flatMap((agent) => [agent, ...primary.findAll("user", "identityParentId", agent.id)]);
  }
  return [];
}

function softDelete(call: Call, object: DirectoryObject): void {
  call.save({ ...object, deletedAt: call.world.now() });
  for (const dependant of dependants(call, object)) softDelete(call, dependant);
}

function deleteFrom(kind: Kind): Handler {
  return (call, key) => {
    softDelete(call, target(call, kind, key, "delete"));
    return NO_CONTENT;
  };
}

function deletedItem(call: Call, key: Segment, action: Action): DirectoryObject {
  const id = objectId(key.text);
  const seen = call.replica.stored(id);
  const object = call.method === "GET" ? seen : call.primary.stored(id);
  if (seen?.deletedAt === undefined || object?.deletedAt === undefined || !isOfType(object, call.cast)) {
    throw notFound(key.text);
  }
  authorize(call, action, object.type);
  return object;
}

function list(call: Call): Reply {
  if (!call.cast || !(call.cast in LISTED_TYPES)) {
    throw badRequest("Deleted items are listed by a cast to application, servicePrincipal, user or group.");
  }
  const kind = call.cast as keyof typeof LISTED_TYPES;
  if (!LISTED_TYPES[kind].some((type) => may(call, "read", type))) throw denied();
  return listObjects(call, kind, (object) => object.deletedAt !== undefined && may(call, "read", object.type));
}

function survivingPart(call: Call, application: Application): Application {
  const { restoreLoses } = call.unknowns;
  if (restoreLoses === "nothing") return application;
  const properties = { ...application.properties, tokenEncryptionKeyId: null };
  const bare = { ...application, properties, passwords: [], keys: [], federated: [] };
  return restoreLoses === "credentials" ? bare : { ...bare, sponsors: [], inheritable: [], policyId: undefined };
}

function checkRestorable(call: Call, object: DirectoryObject): void {
  if (object.kind === "application") checkUrisAreFree(call, object);
  if (object.kind === "user") checkedUser(call, object);
  if (object.type !== "agentIdentityBlueprintPrincipal") return;
  if (![call.replica, call.primary].every((view) => view.find("application", "appId", object.appId))) {
    throw badRequest(
      `The appId '${object.appId}' of the service principal does not reference a valid application object.`,
    );
  }
  checkNoPrincipal(call, object.appId, false);
}

const restoreOptions = z
  .strictObject({ newUserPrincipalName: z.string(), autoReconcileProxyConflict: z.boolean() })
  .partial();

function withNewName(call: Call, object: DirectoryObject): DirectoryObject {
  const { newUserPrincipalName: userPrincipalName } = parse(restoreOptions, (call.body ?? {}) as Json, "restore");
  if (userPrincipalName === undefined) return object;
  if (object.kind !== "user") throw badRequest("Only a user can be restored with a newUserPrincipalName.");
  return { ...object, userPrincipalName };
}

function restore(call: Call, key: Segment): Reply {
  const object = withNewName(call, deletedItem(call, key, "delete"));
  checkRestorable(call, object);
  const restored = { ...(object.kind === "application" ? survivingPart(call, object) : object), deletedAt: undefined };
  call.save(restored);
  return entityReply(call, 200, "directoryObjects", present(call, restored, "read"));
}

function purge(call: Call, key: Segment): Reply {
  const object = deletedItem(call, key, "purge");
  if (object.type === "agentIdentityBlueprintPrincipal") {
    throw badRequest("Permanent deletion of an Agent Blueprint Principal is not supported.");
  }
  const withPrincipals = object.kind === "application" && call.unknowns.principalPurgedWithBlueprint;
  const principals = withPrincipals ? call.primary.holders("servicePrincipal", "appId", object.appId) : [];
  for (const { id } of [object, ...principals]) {
    call.purge(id);
    for (const party of ["clientId", "userId"])
      for (const grant of call.primary.findAll("oAuth2PermissionGrant", party, id)) call.purge(grant.id);
  }
  return NO_CONTENT;
}

export const deletionRoutes: Routes = {
  "DELETE applications/{id}": deleteFrom("application"),
  "DELETE servicePrincipals/{id}": deleteFrom("servicePrincipal"),
  "DELETE users/{id}": deleteFrom("user"),
  "DELETE groups/{id}": deleteFrom("group"),
  "GET directory/deletedItems": list,
  "GET directory/deletedItems/{id}": (call, key) =>
    entityReply(call, 200, "directoryObjects", present(call, deletedItem(call, key, "read"), "read")),
  "POST directory/deletedItems/{id}/restore": restore,
  "DELETE directory/deletedItems/{id}": purge,
};
