/**
 * Pulumi asks about one resource at a time, so each would cost a round trip. Once a run shows that it has many objects
 * of one kind, this lists the kind. From then on, a read that is sent for one of them is sent for the others too.
 *
 * This only decides which ids to read. They are then read like any others, so `bulk.ts` answers most from lists. The
 * cache keeps the time of each request, and so the rules of `replication.ts` hold.
 */
import { bulkReadsOf, MANY, startQuery } from "./bulk";
import { isGraphError } from "./graph-error";
import { subjectOf, templateOf } from "./odata";
import type { PagedList } from "./paged-list";
import type { Listed, Query, Siblings } from "./query";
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
  readonly asked = new Set<string>();
  readonly listed = new Map<string, Listed>();
  private readonly templates = new Map<string, Template>();
  /** By path. A write ends a list for `bulk.ts`, and not for this. */
  private readonly lists = new Map<string, PagedList>();
  private readonly onTheirWay = new Set<PagedList>();
  private pagesRead = 0;
  private readonly due = new Set<Template>();

  constructor(
    private readonly session: Session,
    private readonly siblings: Siblings,
  ) {}

  note(query: Query<unknown>, id: string): void {
    const key = templateOf(query.path, id);
    const template = this.templates.get(key) ?? { queryFor: copier(query, id), sent: new Set() };
    this.templates.set(key, template);
    this.asked.add(id);
    // The reads of one turn of the event loop are looked at together, and still share their batch.
    if (this.due.size === 0) queueMicrotask(() => this.advance());
    this.due.add(template);
  }

  private advance(): void {
    const due = [...this.due].filter(({ refused }) => !refused);
    this.due.clear();
    const addresses = this.session.run.resources.get(this.siblings.type).flat();
    const expected = Math.max(addresses.length, this.asked.size);
    if (expected < MANY) return;
    const lacksOne = (): boolean => [...this.asked].some((id) => !this.listed.has(id));
    if (lacksOne()) for (const path of this.siblings.lists(this.session)) void this.readPage(path, expected);
    if (due.length === 0) return;
    // By object, so that the first batch has all that the next resource needs.
    for (const id of this.likelyIds(addresses)) for (const template of due) this.read(template, id);
  }

  /** A page costs as much as reading one object, so there are never more pages than objects. */
  private async readPage(path: string, expected: number): Promise<void> {
    const list = this.lists.get(path) ?? bulkReadsOf(this.session).list<Listed>(path);
    this.lists.set(path, list);
    if (list.status === "open" && !this.onTheirWay.has(list) && this.pagesRead < expected) {
      this.pagesRead++;
      this.onTheirWay.add(list);
      await list.readPage();
      this.onTheirWay.delete(list);
    }
    for (const item of list.items.filter(({ id }) => !this.listed.has(id))) {
      this.listed.set(item.id, item);
      this.siblings.onListed?.(item, this.session);
    }
  }

  /** Those that are surely ours. If the run has asked about another, also some more that the same client made. */
  private likelyIds(addresses: string[]): string[] {
    const isOurs = this.siblings.ours(this.session, addresses);
    const listed = [...this.listed.values()];
    const others = listed.filter((object) => !isOurs(object));
    const creators = new Set(others.flatMap(({ id, createdByAppId }) => (this.asked.has(id) ? [createdByAppId] : [])));
    const most = Math.max(2 * addresses.length, this.asked.size < MANY ? 0 : GUESSES_PER_OBJECT * this.asked.size);
    const guesses = others.filter(({ createdByAppId }) => creators.has(createdByAppId)).slice(0, most);
    return [...listed.filter(isOurs), ...guesses].map(({ id }) => id);
  }

  private read(template: Template, id: string): void {
    if (template.sent.has(id)) return;
    template.sent.add(id);
    const query = template.queryFor(id);
    this.session.cache.readAhead(id, query.path, () => {
      const started = startQuery(this.session, query, noRetries(), 0);
      started.value.catch((error: unknown) => {
        if (isTemporary(error)) template.sent.delete(id);
        else template.refused = true;
      });
      return started;
    });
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
