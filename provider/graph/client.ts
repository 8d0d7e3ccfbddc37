import { namesIdentity } from "../auth/named-identity";
import type { SignIn } from "../auth/sign-in";
import { AgentIdError } from "../errors";
import type { Settings } from "../settings/settings";
import type { Transport } from "../transport/transport";
import { isBag } from "../values";
import { Batcher } from "./batcher";
import { type Call, entityOf, type Read, type Reply } from "./call";
import { type Caller, callerOf } from "./caller";
import { Connection } from "./connection";
import { BROKEN_ANSWER, GraphError, isGraphError } from "./graph-error";
import type { RetryBudget } from "./retry-budget";

const TOKEN_RENEWALS = 2;

const isBrokenOff = (error: GraphError): boolean =>
  error.graphCode === BROKEN_ANSWER || error.answer === "expressionOnV1";

const notAList = ({ action }: Read): AgentIdError =>
  new AgentIdError("ERR_GRAPH", `Could not ${action}: Graph's pages do not make a list.`);

type Page<T> = { items: T[]; next?: string };

export interface ReadHooks {
  onNextPage: () => void;
  delayedUntil?: Retries["delayedUntil"];
}

export interface Retries {
  /** Sending it twice does no harm. */
  repeatable: boolean;
  /** Errors that look as if a retry could help, and it cannot. */
  isFinal?: (error: GraphError) => boolean;
  /** Until when this error may be replication delay, and is retried. */
  delayedUntil?: (error: GraphError) => number;
}

/** Graph's requests, with retries and paging. */
export class GraphClient {
  readonly connection: Connection;
  private readonly batchers: Record<"default" | "beta", Batcher>;
  private knownCaller?: Promise<Caller>;
  private renewedAfterRefusal = false;

  constructor(
    readonly settings: Settings,
    private readonly signIn: SignIn,
    transport: Transport,
  ) {
    this.connection = new Connection(settings, signIn, transport);
    this.batchers = { default: new Batcher(this.connection, false), beta: new Batcher(this.connection, true) };
  }

  caller(): Promise<Caller> {
    this.knownCaller ??= this.signIn.token().then(
      (token) => callerOf(token, this.settings),
      (error: unknown) => {
        this.knownCaller = undefined;
        throw error;
      },
    );
    return this.knownCaller;
  }

  async send(call: Call, budget: RetryBudget, retries: Retries): Promise<Reply> {
    // Nothing is sent with a token for another tenant or client than the settings name.
    if (namesIdentity(this.settings)) await this.caller();
    const since = Date.now();
    let mayHaveCommitted = false;
    let renewals = 0;
    for (;;) {
      const sentAt = Date.now();
      const error = await this.attempt(call);
      if (!isGraphError(error)) return error;
      error.mayHaveCommitted = mayHaveCommitted ||= error.outcomeUnknown && call.method !== "GET";

      if (retries.isFinal?.(error)) throw error;
      const delayedUntil = retries.delayedUntil?.(error) ?? 0;
      let inTime = true;
      if (error.transient || (error.outcomeUnknown && retries.repeatable)) {
        const reason = `Graph to let us ${call.action}: ${error.graphCode}`;
        inTime = await budget.pause(reason, since, { atLeast: error.retryAfterMs });
      } else if (sentAt < delayedUntil) {
        inTime = await budget.pause(`Graph to catch up, to ${call.action}`, since, { until: delayedUntil });
      } else if (renewals++ < TOKEN_RENEWALS && this.newTokenMayHelp(call, error)) {
        // After a 403, the missing permission is the useful error, even if the renewal fails too.
        await this.signIn.token({ fresh: true }).catch((cause: unknown) => {
          throw error.status === 403 ? error : cause;
        });
      } else {
        throw error;
      }
      if (!inTime) throw error.timedOut();
    }
  }

  /** Undefined if Graph says that there is no such thing. */
  async read<T>(query: Read, budget: RetryBudget, hooks: ReadHooks): Promise<T | undefined> {
    if (query.otherwise) {
      const { otherwise, ...first } = query;
      return this.read<T>(first, budget, { ...hooks, delayedUntil: undefined }).catch((error: unknown) => {
        if (!isGraphError(error, 403) && !isGraphError(error, 400)) throw error;
        return this.read<T>({ ...first, path: otherwise }, budget, hooks);
      });
    }
    if (!query.needsBeta || this.settings.apiVersion === "beta") return this.readPages(query, budget, hooks);
    try {
      const value = await this.readPages<T>(query, budget, hooks, isBrokenOff);
      if (value === undefined || !query.needsBeta(value as never)) return value;
    } catch (error) {
      if (!isGraphError(error) || !isBrokenOff(error)) throw error;
    }
    return this.readPages({ ...query, beta: true }, budget, hooks);
  }

  /** One page of a list, and the path of the next. */
  async readPage<T>(query: Read, budget: RetryBudget, retries: Retries = { repeatable: true }): Promise<Page<T>> {
    const { body } = await this.send({ ...query, method: "GET" }, budget, retries);
    if (!isBag(body) || !Array.isArray(body.value)) throw notAList(query);
    return { items: body.value as T[], next: this.nextPage(body["@odata.nextLink"], query) };
  }

  private async readPages<T>(
    query: Read,
    budget: RetryBudget,
    { onNextPage, delayedUntil }: ReadHooks,
    isFinal?: Retries["isFinal"],
  ): Promise<T | undefined> {
    const retries = { repeatable: true, isFinal, delayedUntil };
    try {
      if (!query.paged) return entityOf<T>((await this.send({ ...query, method: "GET" }, budget, retries)).body);
      const items: unknown[] = [];
      const visited = new Set<string>();
      for (let path: string | undefined = query.path; path !== undefined;) {
        if (visited.has(path)) throw notAList(query);
        const page: Page<unknown> = await this.readPage({ ...query, path }, budget, retries);
        if (visited.add(path).size > 1) onNextPage();
        items.push(...page.items);
        path = page.next;
      }
      return items as T;
    } catch (error) {
      if (!isGraphError(error)) throw error;
      if (error.notFound) return undefined;
      error.optional = query.optional === true && error.status === 403;
      throw error;
    }
  }

  private async attempt(call: Call): Promise<Reply | GraphError> {
    const body = typeof call.body === "function" ? await (call.body as () => Promise<object>)() : call.body;
    let reply: Reply;
    try {
      reply = await (call.method === "GET"
        ? this.batchers[call.beta ? "beta" : "default"].get(call.path)
        : this.connection.send(call, body));
    } catch (cause) {
      if (cause instanceof AgentIdError) throw cause;
      return GraphError.unanswered(call, cause);
    }
    if (reply.status < 300) return reply;
    const error = GraphError.refused(call, reply, await this.caller());
    if (error.status === 429) this.connection.rateLimit.noteThrottled(call, error.retryAfterMs);
    return error;
  }

  /** For an expired token, and once a run for a permission that was granted after the token was issued. */
  private newTokenMayHelp(call: Call, error: GraphError): boolean {
    if (error.answer === "tokenRefused" || error.answer === "accessReevaluated") return true;
    if (error.status !== 403 || call.method === "GET" || this.renewedAfterRefusal) return false;
    return (this.renewedAfterRefusal = true);
  }

  private nextPage(link: unknown, { action, beta }: Read): string | undefined {
    if (typeof link !== "string") return undefined;
    const root = `${this.settings.graphEndpoint}/${beta ? "beta" : this.settings.apiVersion}/`;
    if (link.toLowerCase().startsWith(root.toLowerCase())) return link.slice(root.length - 1);
    throw new AgentIdError(
      "ERR_GRAPH",
      `Could not ${action}: the next page is not under ${root}, so it gets no token.`,
    );
  }
}
