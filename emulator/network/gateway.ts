import type { HttpRequest, HttpResponse, LoggedRequest } from "../api";
import { asBatchItem, bodyText } from "../graph/broken-answer";
import type { Caller, GraphRequest, Reply } from "../graph/call";
import { badRequest, GraphError, orErrorReply } from "../graph/errors";
import { route } from "../graph/router";
import { lowerCaseNames, parseJson } from "../json";
import { answerSignIn, signInRoute, TOKEN } from "../signin/endpoint";
import { isWithinLifetime } from "../signin/jwt";
import { meansGraph, readOwnToken } from "../signin/tokens";
import type { World } from "../world";
import { answerBatch } from "./batch";
import { Faults, LostConnection, pathOf } from "./faults";
import { RateLimits } from "./rate-limits";

function authenticate(world: World, authorization = ""): Caller {
  const refusal = (message: string) => new GraphError(401, "InvalidAuthenticationToken", message);
  const token = /^Bearer (.+)$/i.exec(authorization)?.[1];
  if (!token) throw refusal("Access token is empty.");
  const claims = readOwnToken(world, token);
  if (!claims) throw refusal("Access token validation failure.");
  if (!meansGraph(claims.aud)) throw refusal("Access token validation failure. Invalid audience.");
  if (!isWithinLifetime(claims, world.now())) throw refusal("Lifetime validation failed, the token is expired.");
  const { appid, oid, scp, roles } = claims as { appid: string; oid: string; scp?: string; roles?: string[] };
  return { appId: appid, objectId: oid, delegated: scp !== undefined, permissions: new Set(scp?.split(" ") ?? roles) };
}

function checkBody(http: HttpRequest, parsed: unknown): void {
  if (!http.body) return;
  if (!http.headers["content-type"]?.toLowerCase().startsWith("application/json")) {
    throw new GraphError(415, "Request_BadRequest", "The request body must have the content type application/json.");
  }
  if (parsed === undefined) throw badRequest("Unable to read JSON request payload.", "BadRequest");
}

/** The way in for HTTP requests: latency, faults, the bearer token and the log. */
export class Gateway {
  readonly requests: LoggedRequest[] = [];
  readonly faults: Faults;
  private readonly limits: RateLimits;

  constructor(private readonly world: World) {
    this.faults = new Faults(world);
    this.limits = new RateLimits(world);
  }

  async handle(request: HttpRequest): Promise<HttpResponse> {
    const { latencyMs } = this.world.settings;
    if (latencyMs > 0) await new Promise((resolve) => setTimeout(resolve, latencyMs));
    try {
      const normal = { ...request, method: request.method.toUpperCase(), headers: lowerCaseNames(request.headers) };
      return this.serialize(this.answer(normal));
    } catch (error) {
      if (error instanceof LostConnection && error.hangs) return new Promise(() => {});
      throw error;
    }
  }

  private answer(http: HttpRequest): Reply {
    const request = { method: http.method, url: new URL(http.url), headers: http.headers, body: undefined };
    const signIn = signInRoute(request.url.pathname);
    if (!signIn) return this.answerGraph(http, { ...request, body: http.body ? parseJson(http.body) : undefined });
    const answer = () => answerSignIn(this.world, http, signIn);
    return signIn.endpoint === TOKEN ? this.faults.around(request, "signIn", answer) : answer();
  }

  private answerGraph(http: HttpRequest, request: GraphRequest): Reply {
    const { world } = this;
    const isBatch = request.method === "POST" && /^\/(v1\.0|beta)\/(\$|%24)batch\/?$/i.test(request.url.pathname);
    const entry: LoggedRequest = { method: request.method, path: pathOf(request), status: 0 };
    if (request.body !== undefined) entry.body = request.body;
    if (isBatch) entry.items = [];
    if (world.settings.log) this.requests.push(entry);

    const reply = this.faults.around(request, isBatch ? "batch" : "request", () =>
      orErrorReply(world, request.headers, () => {
        const caller = authenticate(world, request.headers.authorization);
        checkBody(http, request.body);
        if (!isBatch) return this.answerCall(caller, request);
        return answerBatch(world, request, (item) => this.answerItem(caller, item, entry));
      }),
    );
    entry.status = reply.status;
    return reply;
  }

  private answerCall(caller: Caller, request: GraphRequest): Reply {
    return this.limits.around(caller, request, () => route(this.world, caller, request));
  }

  private answerItem(caller: Caller, item: GraphRequest, batch: LoggedRequest): Reply {
    const entry = { method: item.method, path: pathOf(item), status: 0 };
    batch.items?.push(entry);
    const reply = this.faults.around(item, "item", () => asBatchItem(this.world, this.answerCall(caller, item)));
    entry.status = reply.status;
    return reply;
  }

  private serialize({ status, headers, body }: Reply): HttpResponse {
    const common = {
      date: new Date(this.world.now()).toUTCString(),
      "request-id": this.world.random.requestIds.guid(),
      ...headers,
    };
    if (body === undefined) return { status, headers: common, body: "" };
    return {
      status,
      headers: { "content-type": "application/json; charset=utf-8", ...common },
      body: bodyText(this.world, body),
    };
  }
}
