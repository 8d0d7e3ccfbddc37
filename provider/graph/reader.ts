import { AgentIdError } from "../errors";
import type { Settings } from "../settings/settings";
import { startQuery } from "./bulk";
import type { Caller } from "./caller";
import { isGraphError } from "./graph-error";
import { type Query, sendQuery } from "./query";
import { readAheadOf } from "./read-ahead";
import type { Started } from "./read-cache";
import { RetryBudget } from "./retry-budget";
import type { Session } from "./session";

export type Log = Record<"info" | "warn", (text: string) => void>;

/** The reads of one operation. They are cached for the whole run. `replication.ts` repeats those that may be stale. */
export class GraphReader {
  readonly settings: Settings;
  readonly budget: RetryBudget;
  /** It has read a list in several pages. Pages can come from different replicas, and skip an item between them. */
  hasReadMultiPage = false;
  /** Its reads come one resource after another, so the next resources' are worth sending early. */
  protected readonly readsAhead: boolean = true;
  private readonly startedAt = Date.now();
  /** When the oldest of the requests whose answers it has used was sent. */
  private oldestRead = Infinity;
  private assumedWriteAt = 0;
  private minimumSerial = 0;

  constructor(
    readonly session: Session,
    protected readonly log: Log,
    /** When we last wrote to this operation's resource, by Graph's clock. */
    private readonly writtenAt: number = 0,
  ) {
    this.settings = session.settings;
    this.budget = new RetryBudget(this.settings.timeoutMs, (text) => log.info(text));
  }

  /** Who is signed in. The run's first call prints the warnings about that. */
  async caller(): Promise<Caller> {
    const caller = await this.session.client.caller();
    if (!this.session.hasWarnedOfSignIn) for (const warning of caller.warnings) this.log.warn(warning);
    this.session.hasWarnedOfSignIn = true;
    return caller;
  }

  /** When we last wrote to this operation's resource, by this machine's clock. It is never in the future. */
  get lastWriteAt(): number {
    return Math.max(this.assumedWriteAt, Math.min(this.session.clock.toLocal(this.writtenAt), this.startedAt));
  }

  /** For an object that somebody, perhaps we, may have written a moment ago. */
  assumeJustWritten(): void {
    this.assumedWriteAt = Date.now();
  }

  /** Whether it has used the answer to a request that was sent before `time`. */
  hasReadBefore(time: number): boolean {
    return this.oldestRead < time;
  }

  /** Undefined after a 404, which may be replication delay. */
  async get<T>(query: Query<T>): Promise<T | undefined> {
    const { cache } = this.session;
    const reading = cache.reading(query.path, this.minimumSerial, () => this.fetch(query));
    this.oldestRead = Math.min(this.oldestRead, reading.startedAt);
    const value = await cache.current(query.path, reading);
    this.hasReadMultiPage ||= cache.multiPage.has(query.path);
    return value as T | undefined;
  }

  /** A list that must exist. A 404 is an error, and never an empty list. */
  async list<T>(query: Query<T[]>): Promise<T[]> {
    const items = await this.get(query);
    if (items) return items;
    throw new AgentIdError("ERR_GRAPH", `Could not ${query.action}: Graph does not know the list.`);
  }

  /** For a read that only feeds a warning: null if the caller may not make it. */
  peek<T>(query: Query<T>): Promise<T | undefined | null> {
    return this.get(query).catch((error: Error) => (isGraphError(error, 403) ? null : Promise.reject(error)));
  }

  /** Starts reads that will be needed soon, so that they share a batch. */
  prefetch(...queries: Query<unknown>[]): void {
    for (const query of queries) this.session.cache.reading(query.path, 0, () => this.fetch(query));
  }

  /** Runs an optional read. If the caller lacks the permission, it warns and returns undefined. */
  async ifAllowed<T>(read: () => Promise<T>): Promise<T | undefined> {
    try {
      return await read();
    } catch (error) {
      if (!isGraphError(error) || !error.optional) throw error;
      this.log.warn(`${error.message} Going on without it.`);
      return undefined;
    }
  }

  /** Runs `read` with new requests, in place of cached answers. */
  async fresh<T>(read: () => Promise<T>): Promise<T> {
    const outer = this.minimumSerial;
    this.minimumSerial = this.session.cache.nextSerial;
    return read().finally(() => (this.minimumSerial = outer));
  }

  /**
   * Reads until the value is accepted, or comes from requests sent after the deadline. Only `replication.ts` calls
   * this.
   */
  async poll<T>(reason: string, read: () => Promise<T>, accept: Accept<T>, deadline: () => number): Promise<T> {
    const since = Date.now();
    const outer = this.oldestRead;
    for (let first = true; ; first = false) {
      this.oldestRead = Infinity;
      const value = await (first ? read() : this.fresh(read));
      const until = deadline();
      if (accept(value) || this.oldestRead >= until) {
        this.oldestRead = Math.min(outer, this.oldestRead);
        return value;
      }
      const wasCached = first && this.hasReadBefore(since);
      if (!wasCached && !(await this.budget.pause(reason, since, { until }))) {
        throw new AgentIdError("ERR_TIMEOUT", `\`agentid:timeout\` ran out while waiting for ${reason}.`);
      }
    }
  }

  private fetch<T>(query: Query<T>): Started {
    const { session, budget, minimumSerial } = this;
    // A write may be built on this read, and a list can be further behind than an object's own route.
    if (!this.readsAhead && minimumSerial > 0) return { value: sendQuery(session, query, budget) };
    const started = startQuery(session, query, budget, minimumSerial);
    // A read that is repeated says nothing about the next resource.
    if (this.readsAhead && minimumSerial === 0) readAheadOf(session, query);
    return started;
  }
}

export type Accept<T> = (value: T) => boolean;
