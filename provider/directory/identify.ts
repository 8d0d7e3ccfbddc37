/** Finds out what kind of object an id stands for. It never waits for replicas, so finding nothing proves nothing. */
import { literal } from "../graph/odata";
import type { GraphReader } from "../graph/reader";
import type { IdKind } from "../schema/id-kinds";
import { unique } from "../values";
import { userQuery } from "./people";
import { apiQuery } from "./permission-names";
import { PERMISSIONS } from "./permissions";
import type { DirectoryObject } from "./types";

type Base = "application" | "servicePrincipal" | "user" | "group";

/** By Graph's name of a type: its kind, and its base type. */
const TYPES: Record<string, [IdKind, Base] | undefined> = {
  application: ["application", "application"],
  agentIdentityBlueprint: ["blueprint", "application"],
  servicePrincipal: ["servicePrincipal", "servicePrincipal"],
  agentIdentityBlueprintPrincipal: ["principal", "servicePrincipal"],
  agentIdentity: ["agent", "servicePrincipal"],
  user: ["user", "user"],
  agentUser: ["agentUser", "user"],
  group: ["group", "group"],
};
const BASES: Base[] = ["application", "servicePrincipal", "user", "group"];

const kindOfType = (type: string): IdKind | undefined => TYPES[type.replace("#microsoft.graph.", "")]?.[0];
const basesOf = (kinds: IdKind[]): Base[] =>
  unique(Object.values(TYPES).flatMap((type) => (type && kinds.includes(type[0]) ? type[1] : [])));

/** The kind of an object that this run has read. */
export const seenKind = ({ session }: GraphReader, id: string): IdKind | undefined =>
  kindOfType(session.process.objects(id).type ?? "");

export interface Group extends DirectoryObject {
  groupTypes?: string[] | null;
  isAssignableToRole?: boolean | null;
}

const purposeOf = (id: string): Record<"action" | "permission", string> => ({
  action: `look up ${id}`,
  permission: PERMISSIONS.readDirectory,
});

/** Null if Graph will not say. It has no cast, so Graph names each type but the base type. */
export function peekObject(graph: GraphReader, base: Base, id: string): Promise<Group | null | undefined> {
  if (base === "user") return graph.peek(userQuery(id));
  const select = base === "group" ? "id,groupTypes,isAssignableToRole" : "id,appId";
  return graph.peek<Group>({ path: `/${base}s/${id}?$select=${select}`, ...purposeOf(id) });
}

/** An object without a type should be of the base type. A wrong verdict would fail every `up`, so the cast route must agree. */
async function kindOfUntyped(graph: GraphReader, base: Base, id: string, expected: IdKind[]): Promise<IdKind | null> {
  const [cast] = Object.entries(TYPES).find(([, type]) => type?.[1] === base && expected.includes(type[0])) ?? [base];
  if (cast === base) return base;
  const object = await graph.peek<DirectoryObject>({
    path: `/${base}s/${id}/microsoft.graph.${cast}?$select=id`,
    ...purposeOf(id),
  });
  return object === undefined ? base : (kindOfType(object?.["@odata.type"] ?? "") ?? null);
}

/** Null if a read was refused, or the object is of a type that we do not know. */
async function kindAmong(
  graph: GraphReader,
  bases: Base[],
  id: string,
  expected: IdKind[],
): Promise<IdKind | null | undefined> {
  const objects = await Promise.all(bases.map((base) => peekObject(graph, base, id)));
  const index = objects.findIndex(Boolean);
  const [object, base] = [objects[index], bases[index]];
  if (!object || !base) return objects.includes(null) ? null : undefined;
  // Its object id may be its appId, which a replica that is behind did not find.
  if (expected.includes("appId") && object.appId === id) return "appId";
  const type = object["@odata.type"];
  return type === undefined ? kindOfUntyped(graph, base, id, expected) : (kindOfType(type) ?? null);
}

/** The object id of the application that has this appId, or with `orPrincipal` that of its service principal. */
async function holderOf(graph: GraphReader, appId: string, orPrincipal: boolean): Promise<string | undefined> {
  const query = { ...apiQuery(appId), path: `/applications(appId=${literal(appId)})?$select=id,appId` };
  const holders = await Promise.all([graph.peek(query), orPrincipal ? graph.peek(apiQuery(appId)) : undefined]);
  return holders.find(Boolean)?.id;
}

/**
 * The kind of `id`. If it is one of `expected`, only those are read. Undefined if the tenant shows nothing, and null if
 * the caller may not find out.
 */
export async function identify(graph: GraphReader, id: string, expected: IdKind[]): Promise<IdKind | null | undefined> {
  const seen = graph.session.process.objects(id);
  if (expected.includes("appId") && (seen.applicationId ?? (await graph.peek(apiQuery(id))))) return "appId";
  if (expected.includes("appId") && (await holderOf(graph, id, false))) return "appId";
  const known = seenKind(graph, id);
  if (known) return known;
  if (seen.applicationId !== undefined && seen.applicationId !== id) return "appId";

  const likely = basesOf(expected);
  const found = await kindAmong(graph, likely, id, expected);
  if (found) return found;
  const [other, holder] = await Promise.all([
    kindAmong(
      graph,
      BASES.filter((base) => !likely.includes(base)),
      id,
      expected,
    ),
    // A blueprint's object id may be its appId, and its principal may show first.
    holderOf(graph, id, !expected.includes("blueprint")),
  ]);
  return other ?? (holder !== undefined && holder !== id ? "appId" : found);
}
