import { SECOND } from "../duration";
import type { Call } from "./call";

type Request = Pick<Call, "method" | "path">;

/** We use this share of a limit, because Graph counts a request when it arrives and not when it is sent. */
const SHARE = 0.9;
/** The lists that cost two resource units. */
const COSTLY = /^\/(oauth2PermissionGrants|(applications|users)(\/microsoft\.graph\.\w+)?(\?|$))|\/appRoleAssignments/;

/** A token bucket. What is taken from an empty one is owed, so that callers go in order. */
class Bucket {
  private left: number;
  private checkedAt = Date.now();

  constructor(
    private readonly size: number,
    private readonly refillMs: number,
  ) {
    this.left = size;
  }

  /** Returns how long the caller must wait. */
  take(amount: number): number {
    const refilled = (Math.max(0, Date.now() - this.checkedAt) * this.size) / this.refillMs;
    this.checkedAt = Date.now();
    this.left = Math.min(this.size, this.left + refilled) - amount;
    return amount > 0 && this.left < 0 ? (-this.left * this.refillMs) / this.size : 0;
  }

  empty(): void {
    this.take(0);
    this.left = Math.min(this.left, 0);
  }
}

/** Keeps one client within the limits that Microsoft documents for an application in the smallest tenants. */
export class RateLimit {
  private readonly resourceUnits = new Bucket(3500 * SHARE, 10 * SECOND);
  private readonly writes = new Bucket(3000 * SHARE, 150 * SECOND);

  /** Settles when these may be sent. Graph counts each item of a batch. */
  async admit(requests: Request[]): Promise<void> {
    const units = requests.reduce((sum, { method, path }) => sum + (method === "GET" && COSTLY.test(path) ? 2 : 1), 0);
    const writes = requests.filter(({ method }) => method !== "GET").length;
    const wait = Math.max(this.resourceUnits.take(units), this.writes.take(writes));
    if (wait > 0) await new Promise((resolve) => setTimeout(resolve, Math.ceil(wait)));
  }

  /** After a 429: another process, such as the preview just before, has used the allowance up. */
  noteThrottled({ method }: Request): void {
    (method === "GET" ? this.resourceUnits : this.writes).empty();
  }
}
