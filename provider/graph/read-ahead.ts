/**
 * Pulumi asks about one resource at a time, so each would cost a round trip. Once a run shows that it has many objects
 * of one kind, this lists the kind. From then on, a read that is sent for one of them is sent for the others too.
 *
 * A list only says which ids to read. Every value comes from the request that its resource would have sent, and the
 * cache keeps the time at which that was sent. So the rules of `replication.ts` hold as for any other read.
 */
import { isGraphError } from "./graph-error";
import { subjectOf } from "./odata";
import { type Listed, type Query, sendQuery, type Siblings } from "./query";
import { RetryBudget } from "./retry-budget";
import type { Session } from "./session";

/** With fewer objects, listing them saves nothing. */
const MANY = 4;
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
  /** By a list's path: its next page, or null while one is on its way and after the last. */
  private readonly nextPages = new Map<string, string | null>();
  private pagesRead = 0;
  private readonly due = new Set<Template>();

  constructor(
    private readonly session: Session,
    private readonly siblings: Siblings,
  ) {}

  note(query: Query<unknown>, id: string): void {
    const key = query.path.replaceAll(id, "{id}");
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
    if ([...this.asked].some((id) => !this.listed.has(id))) this.readPages(expected);
    if (due.length === 0) return;
    // By object, so that the first batch has all that the next resource needs.
    for (const id of this.likelyIds(addresses)) for (const template of due) this.read(template, id);
  }

  /** A page costs as much as reading one object, so there are never more pages than objects. */
  private readPages(expected: number): void {
    for (const list of this.siblings.lists(this.session)) {
      const path = this.nextPages.has(list.path) ? this.nextPages.get(list.path) : list.path;
      if (!path || this.pagesRead >= expected) continue;
      this.pagesRead++;
      this.nextPages.set(list.path, null);
      this.session.client.readPage<Listed>({ ...list, path }, noRetries()).then(
        ({ items, next }) => {
          for (const item of items) this.listed.set(item.id, item);
          this.nextPages.set(list.path, next ?? null);
        },
        (error: unknown) => this.nextPages.set(list.path, isTemporary(error) ? path : null),
      );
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
    this.session.cache.readAhead(id, query.path, () =>
      sendQuery(this.session, query, noRetries()).catch((error: unknown) => {
        if (isTemporary(error)) template.sent.delete(id);
        else template.refused = true;
        throw error;
      }),
    );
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
