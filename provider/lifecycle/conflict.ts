/** What to do when a create finds its name or place taken. */
import { AgentIdError, type AlreadyExistsError, heldByDeleted } from "../errors";
import { happenedSince } from "../graph/create-once";
import { findRecent, noteAppeared, readWhole } from "../graph/replication";
import type { ReadContext, WriteContext } from "../model/context";
import type { AnyDefinition, NameConflict } from "../model/definition";
import { parseId } from "../schema/ids";
import { isGuid, quote } from "../text";
import type { Bag } from "../values";
import { replacedIds } from "./replaced";

export interface Conflict extends Pick<AlreadyExistsError, "attemptedAt"> {
  definition: AnyDefinition;
  inputs: Bag;
  /** The create puts back a resource that the state has, so the object in its place is this resource's. */
  repairing: boolean;
}

/** Whether a request of ours, whose answer was lost, made it. */
function isOwnResult({ graph }: ReadContext, found: NameConflict, { attemptedAt }: Conflict): boolean {
  if (attemptedAt === undefined) return false;
  return !found.deleted && found.matches && happenedSince(graph, found.createdDateTime, attemptedAt);
}

async function findHolder(context: ReadContext, conflict: Conflict): Promise<NameConflict | undefined> {
  const { graph } = context;
  const { definition, inputs, attemptedAt } = conflict;
  const what = "the object that holds this name";
  const read = async (): Promise<NameConflict | undefined> => definition.findNameConflict?.(context, inputs);
  // If we may have made it, an older object on a replica that is behind must not hide it.
  const isAnswer = (found?: NameConflict): boolean =>
    !!found && (!attemptedAt || isOwnResult(context, found, conflict));
  // After a destroy, a replica can still show the old object as live. Acting on that read would be wrong.
  const mayAct = inputs.adoptExisting || inputs.restoreIfDeleted || inputs.purgeOnDelete;
  const confirmed = mayAct ? await graph.fresh(() => readWhole(graph, what, read)) : undefined;
  return isAnswer(confirmed) ? confirmed : graph.fresh(() => findRecent(graph, what, read, isAnswer));
}

function refusal({ definition }: Conflict, { id, description, deleted }: NameConflict): AgentIdError {
  if (deleted) return heldByDeleted(description, id);
  const adoption = `${"adoptExisting" in definition.fields ? "set `adoptExisting: true` or " : ""}give the option \`import: ${quote(id)}\``;
  const advice = `To manage it from here, ${adoption}. That is safe too if it is this stack's own, left by a rename or by a run that did not finish.`;
  return new AgentIdError("ERR_CONFLICT", `${description} already exists, with the id ${id}. ${advice}`);
}

/**
 * Returns the object to adopt (`isNew` if this create made it), or undefined if nothing is in the way any more. An
 * object is adopted or restored only if the program asks for that, or if it is this resource's own.
 */
export async function resolveConflict(
  context: WriteContext,
  conflict: Conflict,
): Promise<{ id: string; isNew: boolean } | undefined> {
  const { graph } = context;
  const { definition, inputs } = conflict;
  const holder = await findHolder(context, conflict);
  if (!holder) return undefined;
  const { id, deleted } = holder;
  // A killed run may have restored it already.
  const isRestore = deleted || graph.journal.interrupted(`/restore/${id}`) !== undefined;
  const isNew = isOwnResult(context, holder, conflict);
  const isOurs = isRestore || isNew;
  // A replacement that did not finish, and is now reverted, finds the object that Pulumi was about to delete.
  const isPredecessor = replacedIds(context).includes(id.toLowerCase()) && (holder.matches || isGuid(id));
  const mayAdopt = isOurs || isPredecessor || inputs.adoptExisting || conflict.repairing;
  const allowed = deleted ? inputs.restoreIfDeleted : mayAdopt;
  if (!allowed) throw refusal(conflict, holder);

  // Somebody wrote the object, perhaps a moment ago.
  graph.assumeJustWritten();
  noteAppeared(graph, id, "found");
  if (isRestore) graph.journal.begin(`/restore/${id}`);
  if (deleted) await definition.restore?.(context, id, inputs);
  if (isOurs) context.savePartial({ ...parseId(definition.idFormat, id), id });
  return { id, isNew };
}
