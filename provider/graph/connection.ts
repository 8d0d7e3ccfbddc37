import { AuthenticationHandler, Client, type Context, ResponseType } from "@microsoft/microsoft-graph-client";
import type { SignIn } from "../auth/sign-in";
import { SECOND } from "../duration";
import type { Settings } from "../settings/settings";
import type { HttpResponse, Transport } from "../transport/transport";
import type { Call, Reply } from "./call";
import { GraphClock } from "./clock";
import { brokenAnswer } from "./graph-error";
import { RateLimit } from "./rate-limit";

const REQUEST_TIMEOUT = 30 * SECOND;

/** The Graph client rewraps whatever its middleware throws, so a failure travels back as a value. */
type Outcome = { response: HttpResponse } | { failure: unknown };

type Request = Pick<Call, "method" | "path" | "headers" | "beta">;

/** Sends one HTTP request through the Graph client. Its own retry handler is left out: it would resend a create. */
export class Connection {
  readonly clock = new GraphClock();
  readonly rateLimit = new RateLimit();
  private readonly client: Client;

  constructor(
    private readonly settings: Settings,
    private readonly signIn: SignIn,
    private readonly transport: Transport,
  ) {
    this.client = Client.initWithMiddleware({
      baseUrl: settings.graphEndpoint,
      defaultVersion: settings.apiVersion,
      customHosts: new Set([new URL(settings.graphEndpoint).hostname]),
      middleware: [
        new AuthenticationHandler({ getAccessToken: () => signIn.token() }),
        { execute: (context) => this.execute(context) },
      ],
    });
  }

  /** `items` are the requests that a batch holds. */
  async send({ method, path, headers, beta }: Request, body?: object, items?: Request[]): Promise<Reply> {
    await this.rateLimit.admit(items ?? [{ method, path }]);
    // Asked for here first, so that a sign-in failure keeps its own error.
    await this.signIn.token();
    const request = this.client
      .api(path)
      .version(beta ? "beta" : this.settings.apiVersion)
      .headers({ "OData-Version": "4.0", Accept: "application/json", ...headers })
      .responseType(ResponseType.RAW);
    const verbs = {
      GET: () => request.get(),
      POST: () => request.post(body),
      PUT: () => request.put(body),
      PATCH: () => request.patch(body),
      DELETE: () => request.delete(),
    };
    const sentAt = Date.now();
    const outcome = (await verbs[method]()) as Outcome;
    if ("failure" in outcome) throw outcome.failure;
    this.clock.note(outcome.response.headers.date, sentAt);
    return { ...outcome.response, body: parse(outcome.response) };
  }

  private async execute(context: Context): Promise<void> {
    const limit = Math.min(REQUEST_TIMEOUT, this.settings.timeoutMs / 3);
    const abort = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        reject(
          Object.assign(new Error(`Graph sent no answer in ${Math.ceil(limit / SECOND)}s`), { code: "ETIMEDOUT" }),
        );
        abort.abort();
      }, limit);
    });
    const answer = this.transport({
      method: context.options?.method ?? "GET",
      url: context.request as string,
      headers: context.options?.headers as Record<string, string>,
      body: context.options?.body as string | undefined,
      signal: abort.signal,
    });
    const outcome: Outcome = await Promise.race([answer, timeout]).then(
      (response) => ({ response }),
      (failure: unknown) => ({ failure }),
    );
    clearTimeout(timer);
    context.response = outcome as unknown as Response;
  }
}

function parse({ status, body }: HttpResponse): unknown {
  try {
    return JSON.parse(body);
  } catch {
    // Treated as a lost answer. The body is not quoted, because it may hold part of a secret.
    if (status === 200 || status === 201) throw brokenAnswer();
    return undefined;
  }
}
