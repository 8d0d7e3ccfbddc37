import {
  type Application,
  type DirectoryObject,
  isOfAnotherTenant,
  type Kind,
  type OfKind,
  type TypeName,
} from "../directory/objects";
import { guid } from "../directory/properties";
import type { View } from "../directory/store";
import { sameText } from "../json";
import type { Call, Segment } from "./call";
import { badRequest, GraphError, notFound } from "./errors";
import { type Action, authorize } from "./permissions";

const ALTERNATE_KEYS: Partial<Record<Kind, string[]>> = {
  application: ["appId", "uniqueName"],
  servicePrincipal: ["appId"],
  user: ["userPrincipalName"],
};

export function isOfType(object: DirectoryObject, type: TypeName | undefined): boolean {
  return type === undefined || object.type === type || object.kind === type;
}

export function objectId(text: string): string {
  const id = guid.safeParse(text).data;
  if (!id) throw badRequest(`Invalid object identifier '${text}'.`);
  return id;
}

export function locate<K extends Kind>(view: View, kind: K, key: Segment): OfKind<K> | undefined {
  const object = byKey(view, kind, key);
  return isOfAnotherTenant(object) ? undefined : object;
}

function byKey<K extends Kind>(view: View, kind: K, key: Segment): OfKind<K> | undefined {
  const { text, property } = key;
  if (property) {
    const alternateKey = ALTERNATE_KEYS[kind]?.find((name) => sameText(name, property));
    if (!alternateKey) throw badRequest(`The property '${property}' is not a key of '${kind}'.`, "BadRequest");
    return view.find(kind, alternateKey, text);
  }
  if (kind === "user") return view.get(kind, text.toLowerCase()) ?? view.find(kind, "userPrincipalName", text);
  return view.get(kind, ["oAuth2PermissionGrant", "unifiedRoleAssignment"].includes(kind) ? text : objectId(text));
}

/** An application for personal accounts has a copy in the Microsoft account (MSA) system, which is made late too. */
function lacksMsaCopy(call: Call, object: DirectoryObject | undefined): boolean {
  const personal = object?.kind === "application" && object.properties.signInAudience.includes("Personal");
  return personal && isOfType(object, call.cast) && !call.replica.stored(object.id);
}

/**
 * The object that a path names, once the caller has proved the right to act on it. A read gets the replica's version.
 * A write gets the newest, but only if the replica knows the object too.
 */
export function target<K extends Kind>(call: Call, kind: K, key: Segment, action?: Action): OfKind<K> {
  const seen = locate(call.replica, kind, key);
  const object = call.method === "GET" ? seen : locate(call.primary, kind, key);
  // A caller without the permission must not learn whether the object exists.
  const type = call.cast ?? object?.type;
  if (action && type) authorize(call, action, type);
  if (lacksMsaCopy(call, object)) {
    throw new GraphError(409, "Error_MsaAppDoesNotExist", "The corresponding MSA application does not exist.");
  }
  if (!seen || !object || !(isOfType(object, call.cast) || passesCast(call, object))) throw notFound(key.text);
  return object;
}

function passesCast({ method, unknowns }: Call, { kind, type }: DirectoryObject): boolean {
  return method === "GET" && type === kind && unknowns.castOfBaseType !== "refused";
}

export function targetBlueprint(call: Call, key: Segment, action: Action): Application {
  const application = target(call, "application", key, action);
  if (application.type !== "agentIdentityBlueprint") throw notFound(key.text);
  return application;
}

/** The version of a write's target that the replica has, for the checks that Graph makes there. */
export function asSeen<T extends DirectoryObject>(call: Call, object: T): T {
  return (call.replica.stored(object.id) as T | undefined) ?? object;
}

/** An object that a write refers to, if both the replica and the primary have it. */
export function referenced<K extends Kind>(call: Call, kind: K, id: string): OfKind<K> | undefined {
  return call.replica.get(kind, id) && call.primary.get(kind, id);
}

/** Splits the URL of an `@odata.id` or an `@odata.bind` into its collection and its id. */
export function parseReference(url: unknown): { collection: string; id: string } {
  const pattern = /^https:\/\/[^/]+\/(?:v1\.0|beta)\/([a-z/]+)(?:\/([^/]+)|\('([^/]+)'\))$/i;
  const [, collection, plain, quoted] = (typeof url === "string" && pattern.exec(url)) || [];
  if (!collection) throw badRequest(`The reference '${String(url)}' is not the absolute URL of a directory object.`);
  return { collection: collection.toLowerCase(), id: objectId(plain ?? quoted ?? "") };
}
