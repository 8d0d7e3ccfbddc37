/**
 * Answers one read of many objects, such as "the owners of an agent", from lists.
 *
 * Callers ask about single objects, and the reads of one turn of the event loop are looked at together. A list that has
 * many of the objects is tried first, and then a filter on their ids. Whatever those leave in doubt is read by itself.
 */
import { type Bag, groupBy, inChunks, isBag } from "../values";
import { subjectOf, templateOf } from "./odata";
import { briefBudget, PagedList } from "./paged-list";
import { accepted, type Bulk, type Query, sendQuery } from "./query";
import type { Stamp, Started } from "./read-cache";
import type { RetryBudget } from "./retry-budget";
import type { Session } from "./session";

/** With fewer objects, a list saves too little. */
export const MANY = 4;
/** Graph's limit for `in`. */
const IDS_IN_FILTER = 15;

interface Waiting {
  id: string;
  query: Query<unknown>;
  bulk: Bulk<unknown>;
  /** The path of the list that may have it among many. */
  listPath?: string;
  /** That list, if its pages are new enough for this read. */
  list?: PagedList<unknown>;
  /** Undefined: read it by itself. */
  answer: (value: unknown) => void;
}

export class BulkReads {
  private waiting: Waiting[] = [];
  private readonly lists = new Map<string, PagedList<unknown>>();
  /** By template: whether the caller may read it of one object. */
  private readonly allowed = new Map<string, Promise<boolean>>();
  /** The templates for which a filter on ids has failed. */
  private readonly unfilterable = new Set<string>();

  constructor(private readonly session: Session) {}

  /** The run's list at a path, with the pages that have been read so far. */
  list<T>(path: string): PagedList<T> {
    return (this.lists.get(path) ?? this.newList(path)) as PagedList<T>;
  }

  /** After a write, which the lists may not show. */
  forget(): void {
    this.lists.clear();
  }

  /** `value` is undefined if no list gives it. `stamp` is that of an earlier list that it may come from. */
  read<T>(query: Query<T>, bulk: Bulk<T>, minimumSerial: number): { value: Promise<T | undefined>; stamp?: Stamp } {
    const id = subjectOf(query.path);
    if (id === undefined) return { value: Promise.resolve(undefined) };
    const listPath = bulk.listWith?.(id, this.session);
    const earlier = this.lists.get(listPath ?? "");
    const list = earlier && earlier.stamp.serial >= minimumSerial ? earlier : undefined;
    // After all promise callbacks, and before the batch is sent.
    if (this.waiting.length === 0) queueMicrotask(() => process.nextTick(() => this.flush()));
    const value = new Promise((answer) => this.waiting.push({ id, query, bulk, listPath, list, answer }));
    return { value: value as Promise<T | undefined>, stamp: list?.stamp };
  }

  private newList(path: string): PagedList<unknown> {
    const list = new PagedList<unknown>(this.session, path);
    this.lists.set(path, list);
    return list;
  }

  private flush(): void {
    for (const [template, all] of groupBy(this.waiting.splice(0), ({ query, id }) => templateOf(query.path, id))) {
      const unlisted: Waiting[] = [];
      for (const [source, reads] of groupBy(all, ({ list, listPath }) => list ?? listPath)) {
        const isWorthListing = typeof source === "string" && reads.length > IDS_IN_FILTER;
        const list = isWorthListing ? this.newList(source) : source;
        if (!(list instanceof PagedList)) unlisted.push(...reads);
        else {
          // It never costs more pages than the filters that it replaces.
          const pages = Math.floor(reads.length / IDS_IN_FILTER);
          void this.answerFrom(list, template, reads, pages).then((rest) => this.filter(template, rest));
        }
      }
      this.filter(template, unlisted);
    }
  }

  private filter(template: string, all: Waiting[]): void {
    const giveUp = (reads: Waiting[]): void => reads.forEach(({ answer }) => answer(undefined));
    for (const reads of inChunks(all, IDS_IN_FILTER)) {
      const [first] = reads;
      if (!first || reads.length < MANY || this.unfilterable.has(template)) {
        giveUp(reads);
        continue;
      }
      const list = new PagedList<unknown>(this.session, first.bulk.listOf(reads.map(({ id }) => id)));
      void this.answerFrom(list, template, reads, reads.length).then((rest) => {
        if (list.status === "failed") this.unfilterable.add(template);
        giveUp(rest);
      });
    }
  }

  /** Reads up to `pages` more pages, and answers each read as soon as it can. Returns those that the list did not reach. */
  private async answerFrom(
    list: PagedList<unknown>,
    template: string,
    all: Waiting[],
    pages: number,
  ): Promise<Waiting[]> {
    const [first] = all;
    if (!first) return [];
    const { key } = first.bulk;
    const isAllowed = this.isAllowed(template, first.query);
    const waiting = groupBy(all, ({ id }) => id);
    const entriesById = (items: unknown[]): Map<string, Bag[]> =>
      groupBy(items.filter(isBag), (item) => String(item[key]).toLowerCase());
    const answer = (id: string, entries: Bag[]): void => {
      for (const { query, bulk, answer } of waiting.get(id) ?? []) {
        if (key !== "id" && list.pagesRead > 1) this.session.cache.multiPage.add(query.path);
        answer(bulk.valueOf(entries));
      }
      waiting.delete(id);
    };

    for (let seen = 0, left = pages; waiting.size > 0; left--) {
      if (list.pagesRead > 0 && !(await isAllowed)) break;
      // An object has one entry of its own. Entries about it can be on any page.
      if (key === "id") for (const [id, entries] of entriesById(list.items.slice(seen))) answer(id, entries);
      seen = list.items.length;
      if (key !== "id" && list.status === "complete" && list.items.every((item) => isBag(item) && item[key])) {
        const entries = entriesById(list.items);
        for (const id of [...waiting.keys()]) answer(id, entries.get(id) ?? []);
      }
      if (left === 0 || list.status !== "open" || waiting.size === 0) break;
      await list.readPage();
    }
    return [...waiting.values()].flat();
  }

  /** Graph may show as empty what the caller may not read. Only the read of one object is sure to be refused. */
  private isAllowed(template: string, query: Query<unknown>): Promise<boolean> {
    const allowed =
      this.allowed.get(template) ??
      sendQuery(this.session, query, briefBudget(this.session)).then(
        () => true,
        () => false,
      );
    this.allowed.set(template, allowed);
    return allowed;
  }
}

export function bulkReadsOf(session: Session): BulkReads {
  return (session.process.bulkReads ??= new BulkReads(session)) as BulkReads;
}

/** Starts a read. A list may answer it, if that was begun no earlier than `minimumSerial`. */
export function startQuery<T>(session: Session, query: Query<T>, budget: RetryBudget, minimumSerial: number): Started {
  if (!query.bulk) return { value: sendQuery(session, query, budget) };
  const { value, stamp } = bulkReadsOf(session).read(query, query.bulk, minimumSerial);
  return {
    ...stamp,
    value: value.then((listed) => (listed ? accepted(session, query, listed) : sendQuery(session, query, budget))),
  };
}
