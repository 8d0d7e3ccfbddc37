/** A blueprint's inheritable permissions: one entry for each API. */
import { AlreadyExistsError } from "../errors";
import { relatedList } from "../graph/call";
import { createOnce } from "../graph/create-once";
import type { Query } from "../graph/query";
import type { GraphReader } from "../graph/reader";
import { beforeAdding, noteListWritten, readAfterAdding } from "../graph/replication";
import type { GraphWriter } from "../graph/writer";
import { idBuilder } from "../schema/ids";
import { BLUEPRINT } from "./kinds";
import { readRelation } from "./objects";

export interface Inherited {
  scopes?: "all" | "none" | string[];
  roles?: "all" | "none";
}

/** Which entry it is. */
export type EntryKey = Record<"blueprintId" | "resourceAppId", string>;

interface Pattern {
  "@odata.type"?: string;
  kind?: string;
  scopes?: string[];
}
interface Entry {
  resourceAppId: string;
  inheritableScopes?: Pattern | null;
  inheritableRoles?: Pattern | null;
}

export const entryId = idBuilder("{blueprintId}/inheritablePermissions/{resourceAppId}");
export const INHERITED_PARTS = ["roles", "scopes"] as const;
const permission = BLUEPRINT.permissions.update;

export function entriesOf(id: string): Query<Entry[]> {
  const path = `${BLUEPRINT.path(id)}/inheritablePermissions`;
  return relatedList(path, `inheritable permissions of blueprint ${id}`, BLUEPRINT.permissions.read);
}

function toGraph({ scopes = "none", roles = "none" }: Inherited): Omit<Entry, "resourceAppId"> {
  const pattern = (value: Required<Inherited>["scopes"], noun: string): Pattern => {
    if (Array.isArray(value))
      return { "@odata.type": "#microsoft.graph.enumeratedScopes", kind: "enumerated", scopes: value };
    const [type, kind] = value === "all" ? ["allAllowed", "allAllowed"] : ["no", "none"];
    return { "@odata.type": `#microsoft.graph.${type}${noun}`, kind };
  };
  return { inheritableScopes: pattern(scopes, "Scopes"), inheritableRoles: pattern(roles, "Roles") };
}

/** What agents inherit, by the API's appId. */
export async function readInherited(graph: GraphReader, id: string): Promise<Map<string, Required<Inherited>>> {
  const extent = (pattern?: Pattern | null): "all" | "none" =>
    /allAllowed/i.test(`${pattern?.kind} ${pattern?.["@odata.type"]}`) ? "all" : "none";
  const entries = await readRelation(graph, BLUEPRINT, id, entriesOf(id));
  return new Map(
    entries.map(({ resourceAppId, inheritableScopes, inheritableRoles }) => [
      resourceAppId.toLowerCase(),
      { scopes: inheritableScopes?.scopes ?? extent(inheritableScopes), roles: extent(inheritableRoles) },
    ]),
  );
}

async function post(graph: GraphWriter, { blueprintId, resourceAppId }: EntryKey, entry: Inherited): Promise<void> {
  const request = { path: entriesOf(blueprintId).path, body: { resourceAppId, ...toGraph(entry) }, unique: true };
  const action = `let agents inherit permissions of ${resourceAppId}`;
  await createOnce(graph, { method: "POST", ...request, action, permission });
}

function waitToAdd(graph: GraphReader, blueprintId: string): Promise<void> {
  const list = { path: entriesOf(blueprintId).path, objectId: blueprintId };
  return beforeAdding(graph, "the inheritable permissions", () => readInherited(graph, blueprintId), list);
}

/**
 * A new entry can erase one that its replica has not seen yet. So this waits for the writes of earlier runs, whose
 * entries it could not put back. It does not wait for this run's other additions: `restoreErased` must follow it.
 */
export function addEntry(graph: GraphWriter, key: EntryKey, entry: Inherited): Promise<void> {
  const { path } = entriesOf(key.blueprintId);
  const { entries, unchecked } = graph.session.process.inheritableAdded(key.blueprintId);
  // The list has its own lock, so that the blueprint's other writes need not wait with these.
  return graph.withListLock(path, async () => {
    await waitToAdd(graph, key.blueprintId);
    try {
      await post(graph, key, entry);
    } catch (error) {
      noteListWritten(graph, path);
      if (entries.size > 0 && graph.hasWriteInDoubt) unchecked.push(undefined);
      throw error;
    }
    if (entries.size > 0) unchecked.push(key.resourceAppId);
    entries.set(key.resourceAppId, entry);
  });
}

/** Adds again what this run's additions have erased of each other. One call checks all that came before it. */
export function restoreErased(graph: GraphWriter, blueprintId: string): Promise<void> {
  const { path } = entriesOf(blueprintId);
  const { entries, unchecked } = graph.session.process.inheritableAdded(blueprintId);
  const restore = async (): Promise<void> => {
    const read = (): Promise<Map<string, Inherited>> => readInherited(graph, blueprintId);
    // After a lost answer there is no entry to look for, and so this waits until any read will do.
    const showsLast = (shown: Map<string, Inherited>): boolean => shown.has(unchecked.at(-1) ?? "");
    const shown = await readAfterAdding(graph, "the new inheritable permissions", read, showsLast);
    const erased = [...entries].filter(([appId]) => !shown.has(appId));
    for (const [resourceAppId, entry] of erased) {
      noteListWritten(graph, path);
      await graph.withExtraTimeout(async () => {
        await waitToAdd(graph, blueprintId);
        await post(graph, { blueprintId, resourceAppId }, entry)
          .catch((error: Error) => (error instanceof AlreadyExistsError ? undefined : Promise.reject(error)))
          .finally(() => noteListWritten(graph, path));
      });
    }
    // The state of an erased entry may be older than its repair, so the next preview would not wait for that.
    if (erased.length > 0) await graph.withExtraTimeout(() => waitToAdd(graph, blueprintId));
    unchecked.length = 0;
  };
  return graph.withLock(path, async () => (unchecked.length > 0 ? graph.withListLock(path, restore) : undefined));
}

export function changeEntry(
  graph: GraphWriter,
  { blueprintId, resourceAppId }: EntryKey,
  to: Inherited,
): Promise<void> {
  const query = entriesOf(blueprintId);
  const body = toGraph(to);
  return graph.withListLock(query.path, async () => {
    const action = `change what agents inherit of ${resourceAppId}`;
    await graph.write({ method: "PATCH", path: `${query.path}/${resourceAppId}`, body, action, permission });
    noteListWritten(graph, query.path);
    const isIt = (entry: Entry): boolean => entry.resourceAppId.toLowerCase() === resourceAppId;
    graph.cacheListWrite(query, isIt, { resourceAppId, ...body });
  });
}

export async function removeEntry(graph: GraphWriter, { blueprintId, resourceAppId }: EntryKey): Promise<void> {
  const path = `${entriesOf(blueprintId).path}/${resourceAppId}`;
  const action = `stop agents inheriting permissions of ${resourceAppId}`;
  graph.session.process.inheritableAdded(blueprintId).entries.delete(resourceAppId);
  await graph.remove({ method: "DELETE", path, action, permission });
  noteListWritten(graph, entriesOf(blueprintId).path);
}
