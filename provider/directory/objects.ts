import { NotFoundError } from "../errors";
import { happenedSince } from "../graph/create-once";
import { isGraphError } from "../graph/graph-error";
import type { Query } from "../graph/query";
import type { GraphReader } from "../graph/reader";
import { type DelayHints, find, findLiveOrDeleted, noteAppeared } from "../graph/replication";
import type { GraphWriter } from "../graph/writer";
import type { WriteContext } from "../model/context";
import { type Bag, merged } from "../values";
import { AGENT_USER, type AnyKind, type Kind } from "./kinds";
import { listedObject } from "./lists";
import type { DirectoryObject } from "./types";

export function deletedItem<T extends DirectoryObject>(kind: Kind<T>, id: string): Query<T> {
  const action = `look for ${kind.noun} ${id} in deleted items`;
  return { path: `/directory/deletedItems/${id}`, action, permission: kind.permissions.read };
}

export async function listDeleted<T extends DirectoryObject>(graph: GraphReader, kind: Kind<T>): Promise<T[]> {
  const items = await graph.list<T>({
    path: `/directory/deletedItems/microsoft.graph.${kind.deletedAs}?$top=999`,
    paged: true,
    action: `look for the ${kind.noun} in deleted items`,
    permission: kind.permissions.read,
  });
  // Deleted items cannot be filtered by agent type.
  return items.filter((item) => isOfKind(kind, item));
}

export function isOfKind(kind: AnyKind, object: DirectoryObject): boolean {
  return object["@odata.type"]?.toLowerCase() === kind.type.toLowerCase();
}

/** The object. Throws `NotFoundError` once its absence can no longer be replication delay. */
export async function readObject<T extends DirectoryObject>(
  graph: GraphReader,
  kind: Kind<T>,
  id: string,
  query: Query<T> = kind.byId(id),
): Promise<T> {
  const object = await graph.get(query);
  if (object) return object;
  const read = { live: () => graph.get(query), deleted: () => graph.get(deletedItem(kind, id)) };
  const { live, deleted } = await findLiveOrDeleted(graph, kind.noun, id, read);
  if (live) return live;
  throw new NotFoundError(kind.noun, id, deleted && (deleted.deletedDateTime ?? "an unknown time"));
}

/** Properties that Graph returns only when they are asked for by name. */
export function selectQuery<T extends DirectoryObject>(kind: Kind<T>, id: string, names: string[]): Query<T> {
  const [query, select] = [kind.byId(id), `id,${names.join()}`];
  const bulk = query.bulk && listedObject<T>(kind.collection, select);
  return { ...query, onRead: undefined, bulk, path: `${kind.path(id)}?$select=${select}` };
}

export async function readProperties(graph: GraphReader, kind: AnyKind, id: string, names: string[]): Promise<Bag> {
  return { ...(await readObject(graph, kind, id, selectQuery(kind, id, names))) };
}

/** One of an object's lists. A 404 never counts as an empty list. */
export async function readRelation<T>(graph: GraphReader, kind: AnyKind, id: string, query: Query<T[]>): Promise<T[]> {
  const items = await graph.get(query);
  if (items) return items;
  await readObject(graph, kind, id);
  const found = await find(graph, `${kind.noun} ${id}`, () => graph.get(query), id);
  if (found) return found;
  // A replica that was behind may have shown an object that has been deleted.
  await graph.fresh(() => readObject(graph, kind, id));
  return graph.list(query);
}

/** The object of this kind that has an appId. */
export function findByAppId(graph: GraphReader, kind: AnyKind, appId: string): Promise<DirectoryObject | undefined> {
  return find(graph, `the ${kind.noun} of ${appId}`, async () => (await graph.list(kind.list({ appId })))[0]);
}

/** Writes flat properties, if there are any. */
export async function patchObject(
  graph: GraphWriter,
  kind: AnyKind,
  id: string,
  patch: object,
  hints: DelayHints & { permission?: string } = {},
): Promise<void> {
  const names = Object.keys(patch);
  if (names.length === 0) return;
  const permission = kind.permissions[names.join() === "accountEnabled" ? "enable" : "update"];
  const action = `update ${kind.noun} ${id}`;
  // Microsoft documents the type as required in an update of an agent user, and of nothing else.
  const typed = kind === AGENT_USER && { "@odata.type": kind.type };
  await graph.write({
    method: "PATCH",
    path: kind.path(id),
    body: { ...typed, ...patch },
    action,
    permission,
    ...hints,
  });
  graph.cacheWrite(kind.byId(id), (object) => object && merged(object, patch));
}

export async function restoreObject(graph: GraphWriter, kind: AnyKind, id: string, body?: object): Promise<void> {
  try {
    const path = `${deletedItem(kind, id).path}/restore`;
    await graph.write({
      method: "POST",
      path,
      body,
      action: `restore ${kind.noun} ${id}`,
      permission: kind.permissions.delete,
    });
  } catch (error) {
    // An attempt whose answer was lost may have restored it. The read below tells.
    if (!isGraphError(error) || !error.notFound) throw error;
  }
  noteAppeared(graph, id, "restored");
  graph.session.cache.forget(id);
  graph.cacheObject(kind.byId(id), await readObject(graph, kind, id), "restored");
}

export async function deleteObject(context: WriteContext, kind: AnyKind, id: string, purge?: boolean): Promise<void> {
  const { graph, log } = context;
  const sentAt = Date.now();
  const { permissions, noun } = kind;
  const purpose = { action: `delete ${noun} ${id}`, permission: permissions.delete };
  const outcome = await graph.remove({ method: "DELETE", path: kind.basePath(id), ...purpose });
  graph.cacheWrite(kind.byId(id), () => undefined);
  if (!purge) return;

  const item = deletedItem(kind, id);
  if (outcome !== "removed") {
    const deleted = await graph.fresh(() => graph.get(item));
    if (!deleted) return;
    if (outcome === "absent" || !happenedSince(graph, deleted.deletedDateTime, sentAt)) {
      return log.warn(`${noun} ${id} was deleted before this run, so it is not purged. It stays in deleted items.`);
    }
  }
  const purged = await graph.remove({
    method: "DELETE",
    path: item.path,
    action: `purge ${noun} ${id}, which is now in deleted items`,
    permission: permissions.purge,
    isReplicationDelay: (error) => error.notFound,
  });
  if (purged === "absent") log.warn(`${noun} ${id} did not show in deleted items in time, so it may not be purged.`);
}
