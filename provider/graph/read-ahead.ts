/**
 * Pulumi asks about one resource at a time, so each would cost a round trip. Once a run shows that it has many objects
 * of one kind, this lists the kind. From then on, a read that is sent for one of them is sent for the others too.
 *
 * This only decides which ids to read. They are then read like any others, so `bulk.ts` answers most from lists. The
 * cache keeps the time of each request, and so the rules of `replication.ts` hold.
 */
import { groupBy } from "../values";
import { bulkReadsOf, MANY, startQuery } from "./bulk";
import { isGraphError } from "./graph-error";
import { subjectOf, templateOf } from "./odata";
import type { PagedList } from "./paged-list";
import type { Listed, Query, Siblings } from "./query";
import type { Started } from "./read-cache";
import { RetryBudget } from "./retry-budget";
import type { Session } from "./session";

/** How many objects that only may be ours are read for each that the run has asked about. */
const GUESSES_PER_OBJECT = 16;

/** One read, such as "the sponsors of an agent", for whichever object. */
interface Template {
  queryFor(id: string): Query<unknown>;
  sent: Set<string>;
  refused?: boolean;
}

/** What a run has asked about one kind, and what it has listed. */
class ReadAhead {
  /** The ids that the run has asked about, whether or not they had been read ahead. */
  readonly asked = new Set<string>();
  readonly listed = new Map<string, Listed>();
  private readonly templates = new Map<string, Template>();
  /** By path. A write ends a list for `bulk.ts`, and not for this. */
  private readonly lists = new Map<string, PagedList>();
  private readonly onTheirWay = new Set<PagedList>();
  private pagesRead = 0;
  private readonly due = new Set<Template>();
  /** The test for this stack's objects, which is slow to make, and the number of addresses that it knows. */
  private ours?: { test: (object: Listed) => boolean; addresses: number };

  constructor(
    private readonly session: Session,
    private readonly siblings: Siblings,
  ) {}

  note(query: Query<unknown>, id: string): void {
    const key = templateOf(query.path, id);
    const template = this.templates.get(key) ?? { queryFor: copier(query, id), sent: new Set() };
    this.templates.set(key, template);
    this.asked.add(id);
    this.schedule([template]);
  }

  /** The reads of one turn of the event loop are looked at together, and still share their batch. */
  private schedule(templates: Iterable<Template>): void {
    if (this.due.size === 0) queueMicrotask(() => this.advance());
    for (const template of templates) this.due.add(template);
  }

  private advance(): void {
    const due = [...this.due].filter(({ refused }) => !refused);
    this.due.clear();
    const addresses = this.session.run.resources.get(this.siblings.type).flat();
    const expected = Math.max(addresses.length, this.asked.size);
    if (expected < MANY) return;
    const lacksOne = [...this.asked].some((id) => !this.listed.has(id));
    if (lacksOne) this.openLists();
    const { sure, guesses } = this.candidates(addresses);
    const likely = new Set([...sure, ...guesses]);
    // A page that had some of ours is probably followed by more.
    for (const list of this.lists.values())
      if (lacksOne || list.lastPage.some(({ id }) => likely.has(id))) void this.readPage(list, expected);

    const most = Math.max(2 * addresses.length, this.asked.size < MANY ? 0 : GUESSES_PER_OBJECT * this.asked.size);
    // By object, so that the first batch has all that the next resource needs.
    for (const id of [...sure, ...guesses.slice(0, most)]) for (const template of due) this.read(template, id);
  }

  private openLists(): void {
    for (const path of this.siblings.lists(this.session)) {
      const list = this.lists.get(path) ?? bulkReadsOf(this.session).list<Listed>(path);
      this.lists.set(path, list);
      this.noteItems(list);
    }
  }

  /** A page costs as much as reading one object, so there are never more pages than objects. */
  private async readPage(list: PagedList, expected: number): Promise<void> {
    if (list.status !== "open" || this.onTheirWay.has(list) || this.pagesRead >= expected) return;
    this.pagesRead++;
    this.onTheirWay.add(list);
    await list.readPage();
    this.onTheirWay.delete(list);
    this.noteItems(list);
    this.schedule(this.templates.values());
  }

  private noteItems({ items }: PagedList): void {
    for (const item of items.filter(({ id }) => !this.listed.has(id))) {
      this.listed.set(item.id, item);
      this.siblings.onListed?.(item, this.session);
    }
  }

  /** The ids that are surely ours. If the run has asked about another, those that the same client made are guesses. */
  private candidates(addresses: string[]): Record<"sure" | "guesses", string[]> {
    if (this.ours?.addresses !== addresses.length)
      this.ours = { test: this.siblings.ours(this.session, addresses), addresses: addresses.length };
    const byTest = groupBy(this.listed.values(), this.ours.test);
    const [sure, others] = [byTest.get(true) ?? [], byTest.get(false) ?? []];
    const creators = new Set(others.flatMap(({ id, createdByAppId }) => (this.asked.has(id) ? [createdByAppId] : [])));
    const guesses = others.filter(({ createdByAppId }) => creators.has(createdByAppId));
    return { sure: sure.map(({ id }) => id), guesses: guesses.map(({ id }) => id) };
  }

  private read(template: Template, id: string): void {
    if (template.sent.has(id)) return;
    template.sent.add(id);
    const query = template.queryFor(id);
    const start = (): Started => {
      const started = startQuery(this.session, query, noRetries(), 0);
      started.value.catch((error: unknown) => {
        if (isTemporary(error)) template.sent.delete(id);
        else template.refused = true;
      });
      return started;
    };
    this.session.cache.readAhead(id, query.path, start, () => this.asked.add(id));
  }
}

/** A failed read is left to the resource that needs it, which retries it and explains the error. */
const noRetries = (): RetryBudget => new RetryBudget(0, () => undefined);
const isTemporary = (error: unknown): boolean => isGraphError(error) && (error.transient || error.outcomeUnknown);

function copier(query: Query<unknown>, id: string): Template["queryFor"] {
  return (other) => ({
    ...query,
    path: query.path.replaceAll(id, other),
    otherwise: query.otherwise?.replaceAll(id, other),
    action: query.action.replaceAll(id, other),
  });
}

/** Is told of each read that the cache could not answer. */
export function readAheadOf(session: Session, query: Query<unknown>): void {
  const id = subjectOf(query.path);
  if (id === undefined) return;
  const all = session.process.readAhead as Map<Siblings, ReadAhead>;
  const { siblings } = query;
  if (siblings && !all.has(siblings)) all.set(siblings, new ReadAhead(session, siblings));
  const knowsIt = ({ asked, listed }: ReadAhead): boolean => asked.has(id) || listed.has(id);
  ([...all.values()].find(knowsIt) ?? (siblings && all.get(siblings)))?.note(query, id);
}
