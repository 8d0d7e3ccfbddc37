import { SECOND } from "../duration";
import { AgentIdError, AlreadyExistsError } from "../errors";
import { entityOf } from "./call";
import { isGraphError } from "./graph-error";
import { subjectOf } from "./odata";
import type { GraphReader } from "./reader";
import { readAfterConflict } from "./replication";
import type { GraphWriter, Write } from "./writer";

type Created = { id?: string; keyId?: string };

export interface Create<T> extends Write {
  /** Graph allows only one such object. Without `candidates`, the create is simply resent after a lost answer. */
  unique?: boolean;
  /** Lists the objects that a request with a lost answer may have made. */
  candidates?: () => Promise<T[]>;
  /**
   * Returns the only candidate to keep it, or removes it and returns undefined to send again. By default it is kept.
   */
  recover?: (candidate: T) => Promise<T | undefined>;
  /** What the journal keeps, for the run after a kill. */
  clues?: string[];
}

/** Whether a time from Graph is after we sent a request. The margin is for times that are cut to the second. */
export function happenedSince({ session }: GraphReader, time: string | null | undefined, sentAt: number): boolean {
  return !time || Date.parse(time) >= session.clock.toGraph(sentAt) - 2 * SECOND;
}

/** Creates exactly one object, even if answers are lost. */
export function createOnce<T extends Created>(graph: GraphWriter, call: Create<T>): Promise<T> {
  const { journal } = graph;
  const { path, unique, clues = [] } = call;
  return graph.withLock(subjectOf(path), async () => {
    let attemptedAt = journal.interrupted(path)?.sentAt;
    const sentAt = Date.now();
    journal.begin(path, { sentAt: unique ? (attemptedAt ?? sentAt) : sentAt, clues });
    for (;;) {
      try {
        const reply = await graph.send(call, "create");
        journal.outcomeUnknown = false;
        // An upsert answers 204 when the object was there already.
        if (reply.status === 204) throw new AlreadyExistsError(`Could not ${call.action}: it exists.`, attemptedAt);
        return entityOf<T>(reply.body);
      } catch (error) {
        if (!isGraphError(error)) throw error;
        journal.outcomeUnknown ||= error.outcomeUnknown;
        // Graph may refuse a repeated create in words that we do not know.
        const refusedRepeat = unique && journal.outcomeUnknown && [400, 409].includes(error.status);
        if ((unique && error.means === "taken") || refusedRepeat)
          throw new AlreadyExistsError(error.message, attemptedAt, error);
        if (!error.outcomeUnknown) throw error;
        if (!call.candidates) attemptedAt ??= sentAt;
        const found = await graph.withExtraTimeout(() => findResult(graph, call));
        if (found) return found;
        const reason = `Graph to let us ${call.action}: ${error.graphCode}`;
        if (!(await graph.budget.pause(reason, sentAt, { atLeast: error.retryAfterMs }))) throw error.timedOut();
      }
    }
  });
}

/** The object that a request with a lost answer made, if it made one. */
async function findResult<T extends Created>(graph: GraphWriter, call: Create<T>): Promise<T | undefined> {
  if (!call.candidates) return undefined;
  // The first object to show up may be somebody else's, so this needs the whole list.
  const found = await readAfterConflict(
    graph,
    `whether it did ${call.action}, as its answer was lost`,
    call.candidates,
  );
  if (found.length > 1) {
    const ids = found.map(({ id, keyId }) => id ?? keyId).join(", ");
    const advice = "Remove those that nobody uses, or import ours, and run again.";
    const problem = `The answer was lost when we tried to ${call.action}, and any of these may be the result`;
    throw new AgentIdError("ERR_AMBIGUOUS", `${problem}: ${ids}. ${advice}`);
  }
  const result = found[0] && call.recover ? await call.recover(found[0]) : found[0];
  graph.journal.outcomeUnknown = false;
  return result;
}
