/** The throttling that Microsoft documents for directory calls, for each application in a tenant. */
import type { Caller, GraphRequest, Reply } from "../graph/call";
import { errorReply, throttled } from "../graph/errors";
import type { World } from "../world";

interface Limit {
  amount: number;
  seconds: number;
}

const WRITES: Limit = { amount: 3000, seconds: 150 };
/** Graph reports up to this share of a limit, since throttled requests count too. */
const MOST_USED = 1.8;
const TWO_UNITS =
  /^\/[^/]+\/((applications|users)(\/microsoft\.graph\.\w+)?$|oauth2PermissionGrants|.+\/appRoleAssignments$)/i;

function resourceUnitsOf({ method, url }: GraphRequest): number {
  const has = (option: string) => Number(url.searchParams.has(option));
  const base = method === "GET" && TWO_UNITS.test(url.pathname) ? 2 : 1;
  const isShortPage = Number(url.searchParams.get("$top") ?? Infinity) < 20;
  return Math.max(1, base - has("$select") + has("$expand") - Number(isShortPage));
}

export class RateLimits {
  private readonly buckets = new Map<string, { used: number; at: number }>();
  private tenantSize?: { users: number; at: number };

  constructor(private readonly world: World) {}

  /** Gives `answer`'s reply, or a 429 if the caller is over a limit. */
  around(caller: Caller, request: GraphRequest, answer: () => Reply): Reply {
    if (!this.world.settings.rateLimits) return answer();
    const units = resourceUnitsOf(request);
    const wait = Math.max(
      this.spend(`units ${caller.appId}`, this.resourceUnitLimit(), units),
      request.method === "GET" ? 0 : this.spend(`writes ${caller.appId}`, WRITES, 1),
    );
    const reply = wait > 0 ? errorReply(this.world, throttled(Math.ceil(wait)), request.headers) : answer();
    return { ...reply, headers: { ...reply.headers, "x-ms-resource-unit": String(units) } };
  }

  /** It grows with the number of users, who are counted once a second. */
  private resourceUnitLimit(): Limit {
    if (!this.tenantSize || Date.now() - this.tenantSize.at >= 1000)
      this.tenantSize = { users: this.world.store.primary.all("user").length, at: Date.now() };
    const { users } = this.tenantSize;
    return { amount: users < 50 ? 3500 : users <= 500 ? 5000 : 8000, seconds: 10 };
  }

  /** Returns the seconds until the bucket has room again, or zero if it had room. */
  private spend(key: string, { amount, seconds }: Limit, cost: number): number {
    const perSecond = amount / seconds;
    const { used: before = 0, at = 0 } = this.buckets.get(key) ?? {};
    const used = Math.min(Math.max(0, before - ((Date.now() - at) / 1000) * perSecond) + cost, amount * MOST_USED);
    this.buckets.set(key, { used, at: Date.now() });
    return Math.max(0, (used - amount) / perSecond);
  }
}
