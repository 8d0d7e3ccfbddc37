import { AgentIdError } from "../errors";
import { type Create, createOnce } from "../graph/create-once";
import type { GraphReader } from "../graph/reader";
import { readWhole } from "../graph/replication";
import type { ReadContext, WriteContext } from "../model/context";
import type { AnyKind, Kind } from "./kinds";
import { madeBy, newMarker } from "./marker";
import { isOfKind } from "./objects";
import type { DirectoryObject } from "./types";

/** A display name, and for an agent its blueprint. */
type Name = { displayName: string; agentIdentityBlueprintId?: string };

/** Creates a directory object. From the moment that it exists, no failure loses it from the state. */
export async function createObject<T extends DirectoryObject>(
  { graph, ownership, savePartial }: WriteContext,
  kind: Kind<T>,
  details: Partial<Create<T>> & { body: object },
): Promise<T> {
  const purpose = { action: `create the ${kind.noun}`, permission: kind.permissions.create };
  const object = await createOnce<T>(graph, { method: "POST", path: kind.collection, ...purpose, ...details });
  savePartial({ id: object.id, appId: object.appId ?? undefined });
  ownership.keep(object.id);
  graph.cacheObject(kind.byId(object.id), object, "created");
  const type = object["@odata.type"];
  if (type === undefined || isOfKind(kind, object)) return object;
  throw new AgentIdError("ERR_GRAPH", `Graph made ${object.id} a ${type}, not a ${kind.type}. Delete it in Entra.`);
}

/** Whether the caller made an object, as far as Graph and the token say. */
export async function mayBeCallers(graph: GraphReader, { createdByAppId }: DirectoryObject): Promise<boolean> {
  const { clientId } = await graph.caller();
  return !clientId || !createdByAppId || createdByAppId.toLowerCase() === clientId;
}

/** Warns of an object that has the name which we are about to use, and may be the leftover of a killed run. */
async function warnOfLeftover(context: ReadContext, kind: AnyKind, object: DirectoryObject): Promise<void> {
  const { graph, log, ownership, address } = context;
  const maker = madeBy(kind.name, address, object.tags);
  if (ownership.isManaged(object.id) || maker === "another" || !(maker || (await mayBeCallers(graph, object)))) return;
  const made = `already made the ${kind.noun} ${object.id} with the same name`;
  log.warn(
    maker
      ? `this resource ${made}, which is expected if this run replaces it or you kept it on purpose. Otherwise an interrupted run left it: delete it.`
      : `this client ${made}. If an interrupted run left it behind, delete it.`,
  );
}

/** From this many creates on, listing all of a blueprint's agents once is cheaper than looking up each name. */
const MANY_CREATES = 4;

/** Starts to read the objects that had this name before this run. */
function prefetchNamesakes<T extends DirectoryObject>(
  graph: GraphReader,
  kind: Kind<T>,
  { displayName, ...parent }: Name,
): () => Promise<T[]> {
  const siblings = kind.list(parent);
  const listsAll =
    Object.keys(parent).length > 0 && ++graph.session.process.creates(siblings.path).count >= MANY_CREATES;
  const query = { ...(listsAll ? siblings : kind.list({ ...parent, displayName })), optional: true };
  graph.prefetch(query);
  return async () =>
    (await graph.list(query)).filter((object) => object.displayName?.toLowerCase() === displayName.toLowerCase());
}

/** Creates an object whose name need not be unique. After a lost answer, it is recognised by its marker tag. */
export async function createWithoutUniqueName<T extends DirectoryObject>(
  context: WriteContext,
  kind: Kind<T>,
  name: Name,
  makeBody: () => Promise<{ tags?: string[] }>,
): Promise<T> {
  const { graph, address } = context;
  const query = { ...kind.list(name), optional: true };
  const namesakes = prefetchNamesakes(graph, kind, name);
  const body = await makeBody();
  const read = (): Promise<T[]> => graph.list(query);
  const marker = newMarker(kind.name, address);

  return graph.withLock(query.path.toLowerCase(), async () => {
    const interrupted = graph.journal.interrupted(kind.collection);
    const before = await graph.ifAllowed(() =>
      interrupted ? readWhole(graph, "what an interrupted run left", read) : namesakes(),
    );
    for (const object of before ?? []) await warnOfLeftover(context, kind, object);
    return createObject(context, kind, {
      body: { ...body, tags: [...(body.tags ?? []), marker] },
      candidates: async () => (await read()).filter(({ tags }) => tags?.includes(marker)),
    });
  });
}
