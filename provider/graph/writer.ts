import { AlreadyExistsError, messageOf } from "../errors";
import { type Bag, isBag, merged } from "../values";
import { bulkReadsOf } from "./bulk";
import type { Call, Reply } from "./call";
import { isGraphError } from "./graph-error";
import type { Journal } from "./journal";
import { noteObject } from "./new-objects";
import { subjectOf } from "./odata";
import type { Query } from "./query";
import { GraphReader, type Log } from "./reader";
import { type DelayHints, noteAppeared, retryDeadlines } from "./replication";
import type { Session } from "./session";
import { inTurn } from "./turns";

export interface Write extends Call, DelayHints {
  /** The properties that it sets, if it is not a PATCH of them. */
  sets?: Bag;
  /** Whether a read shows its result already. A client that may not write can then go on. */
  isDone?: () => Promise<boolean>;
}

type Task<T> = () => Promise<T>;

/** Runs `task` through `acquire`, unless this operation is inside that lock already. `held` has the keys that it holds. */
function reentrant<T>(
  held: Set<string>,
  key: string,
  task: Task<T>,
  acquire: (task: Task<T>) => Promise<T>,
): Promise<T> {
  if (held.has(key)) return task();
  return acquire(async () => {
    held.add(key);
    try {
      return await task();
    } finally {
      held.delete(key);
    }
  });
}

/** The writes of one operation. Those to one object are sent one at a time. */
export class GraphWriter extends GraphReader {
  /** A write of this operation was carried out, or may have been. */
  hasWritten = false;
  /** A write failed without an answer, so it may have been carried out. */
  hasWriteInDoubt = false;
  /** The properties that its requests have set. */
  patched: Bag = {};
  protected override readonly readsAhead = false;
  private readonly heldLocks = new Set<string>();
  private readonly heldListLocks = new Set<string>();

  constructor(
    session: Session,
    log: Log,
    writtenAt: number,
    readonly journal: Journal,
  ) {
    super(session, log, writtenAt);
  }

  /** Runs `task` while no other operation of this run holds `key`. An object's key is its id. */
  withLock<T>(key: string | undefined, task: () => Promise<T>): Promise<T> {
    if (key === undefined) return task();
    const queuedAt = Date.now();
    return reentrant(this.heldLocks, key, task, (held) =>
      this.session.locks.run(key, () => {
        this.budget.extend(Date.now() - queuedAt);
        return held();
      }),
    );
  }

  /** The same, for a change to a list that is rewritten whole. It keeps out the run's other provider processes too. */
  withListLock<T>(key: string, task: () => Promise<T>): Promise<T> {
    return reentrant(this.heldListLocks, key, task, (held) => this.withLock(key, () => inTurn(this, key, held)));
  }

  /**
   * A write that can be sent twice without harm. For any other, see `createOnce`. "already": it was so before we asked.
   */
  async write(call: Write): Promise<"written" | "already"> {
    try {
      await this.send(call, "write");
      return "written";
    } catch (error) {
      // The write goes first, because a read may show what has just been removed.
      if (isGraphError(error, 403) && (await call.isDone?.())) return "already";
      if (!isGraphError(error) || error.means !== "already") throw error;
      return error.mayHaveCommitted ? "written" : "already";
    }
  }

  /** A removal. "Not there" is retried while it may be replication delay, so that nothing is left behind. */
  async remove(call: Write): Promise<"removed" | "absent" | "unsure"> {
    try {
      await this.send(call, "remove");
      return "removed";
    } catch (error) {
      if (!isGraphError(error) || !(error.means === "already" || error.notFound)) throw error;
      return error.mayHaveCommitted ? "unsure" : "absent";
    }
  }

  /** For a repair, which must not fail because the work before it used up `timeout`. */
  withExtraTimeout<T>(repair: () => Promise<T>): Promise<T> {
    return this.budget.withExtraTimeout(repair);
  }

  /** Runs `step`. If it fails, `undo` puts back what an earlier write took away, and the first error is thrown. */
  async orUndo<T>(step: () => Promise<T>, what: string, undo: () => Promise<unknown>): Promise<T> {
    try {
      return await step();
    } catch (error) {
      // The lifecycle may yet resolve a conflict, so that is not reported as a failure.
      const isConflict = error instanceof AlreadyExistsError;
      // The step may have worked after all. The lifecycle looks for its result, and runs it again if there is none.
      if (isConflict && error.attemptedAt !== undefined) throw error;
      await this.withExtraTimeout(undo).then(
        () => isConflict || this.log.info(`put ${what} back, because the change failed.`),
        (cause: unknown) => this.log.warn(`could not put ${what} back. ${messageOf(cause)}`),
      );
      throw error;
    }
  }

  /** Applies a write to later reads of `query`, which a replica may not show yet. */
  cacheWrite<T>(query: Query<T>, edit: (value: T | undefined) => T | undefined): void {
    this.session.cache.wrote(query.path, (value) => edit(value as T | undefined));
  }

  /** The same for a list: drops the items that `matches` picks, and adds `item`. */
  cacheListWrite<T>(query: Query<T[]>, matches: (item: T) => boolean, item?: T): void {
    this.cacheWrite(query, (items) => items && [...items.filter((other) => !matches(other)), ...(item ? [item] : [])]);
  }

  /** Caches an object that was just created or restored, so that nobody has to wait for it to replicate. */
  cacheObject<T extends { id: string }>(query: Query<T>, object: T, how: "created" | "restored"): void {
    const { cache } = this.session;
    noteAppeared(this, object.id, how);
    noteObject(this.session, object);
    query.onRead?.(object, this.session);
    cache.reading(query.path, cache.nextSerial, () => ({ value: Promise.resolve(object) }));
    this.cacheWrite(query, (read) => read ?? object);
  }

  /** Sends a write under its object's lock. A create is not resent after a lost answer. */
  send(call: Write, kind: "create" | "write" | "remove"): Promise<Reply> {
    const objectId = subjectOf(call.path);
    return this.withLock(objectId, async () => {
      const delayedUntil = retryDeadlines(this, call, kind === "remove" ? { objectId } : undefined);
      this.session.hasSentWrite = true;
      for (const id of this.heldLocks) this.session.cache.dropUnused(id);
      try {
        const reply = await this.session.client.send(call, this.budget, {
          repeatable: kind !== "create",
          isFinal: call.isFinal,
          delayedUntil,
        });
        this.hasWritten = true;
        const sets = call.sets ?? (call.method === "PATCH" && call.body);
        if (isBag(sets)) this.patched = merged(this.patched, sets);
        return reply;
      } catch (error) {
        this.hasWriteInDoubt ||= isGraphError(error) && error.mayHaveCommitted;
        this.hasWritten ||= this.hasWriteInDoubt;
        throw error;
      } finally {
        bulkReadsOf(this.session).forget();
      }
    });
  }
}
