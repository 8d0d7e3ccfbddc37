import { SECOND } from "../duration";
import type { Call } from "./call";

type Request = Pick<Call, "method" | "path">;

/** We use this share of a limit, because Graph counts a request when it arrives and not when it is sent. */
const SHARE = 0.9;
/** The lists that cost two resource units. */
const COSTLY = /^\/(oauth2PermissionGrants|(applications|users)(\/microsoft\.graph\.\w+)?(\?|$))|\/appRoleAssignments/;

/** The longest that one 429 holds other requests back. They have their own `timeout`, and print what they wait for. */
const LONGEST_HOLD = 10 * SECOND;

/** A token bucket, from which callers take in order. */
class Bucket {
  private left: number;
  private checkedAt = Date.now();
  private lastInLine = Promise.resolve();

  constructor(
    private readonly size: number,
    private readonly refillMs: number,
  ) {
    this.left = size;
  }

  take(amount: number): Promise<void> {
    return (this.lastInLine = this.lastInLine.then(async () => {
      // The bucket may be emptied during a wait.
      for (this.refill(); this.left < amount; this.refill()) {
        const wait = Math.ceil(((amount - this.left) * this.refillMs) / this.size);
        await new Promise((resolve) => setTimeout(resolve, wait));
      }
      this.left -= amount;
    }));
  }

  /** Gives nothing out for this long. */
  emptyFor(milliseconds: number): void {
    this.refill();
    this.left = Math.min(this.left, (-milliseconds * this.size) / this.refillMs);
  }

  private refill(): void {
    const refilled = (Math.max(0, Date.now() - this.checkedAt) * this.size) / this.refillMs;
    this.checkedAt = Date.now();
    this.left = Math.min(this.size, this.left + refilled);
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
    if (writes > 0) await this.writes.take(writes);
    await this.resourceUnits.take(units);
  }

  /**
   * After a 429: another process, such as the preview just before, has used the allowance up. Graph counts throttled
   * requests too, so all wait for `Retry-After`, and not only the one that was refused.
   */
  noteThrottled({ method }: Request, retryAfterMs: number): void {
    (method === "GET" ? this.resourceUnits : this.writes).emptyFor(Math.min(retryAfterMs, LONGEST_HOLD));
  }
}
