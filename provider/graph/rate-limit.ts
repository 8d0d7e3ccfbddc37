import { SECOND } from "../duration";
import type { Call } from "./call";

type Request = Pick<Call, "method" | "path">;

/** We use this share of a limit, because Graph counts a request when it arrives and not when it is sent. */
const SHARE = 0.9;
/** The lists that cost two resource units. */
const COSTLY = /^\/(oauth2PermissionGrants|(applications|users)(\/microsoft\.graph\.\w+)?(\?|$))|\/appRoleAssignments/;

/** The longest that other requests' 429s hold a read back. If it is then refused, it waits within its own `timeout`. */
const LONGEST_HOLD = 10 * SECOND;

/** A token bucket, from which callers take in order. */
class Bucket {
  private left: number;
  private checkedAt = Date.now();
  private heldUntil = 0;
  private lastInLine = Promise.resolve();

  constructor(
    private readonly size: number,
    private readonly refillMs: number,
  ) {
    this.left = size;
  }

  take(amount: number): Promise<void> {
    const holdEndsBy = Date.now() + LONGEST_HOLD;
    const wait = (): number => {
      this.refill();
      const untilFilled = ((amount - this.left) * this.refillMs) / this.size;
      return Math.ceil(Math.max(untilFilled, Math.min(this.heldUntil, holdEndsBy) - Date.now()));
    };
    return (this.lastInLine = this.lastInLine.then(async () => {
      // The bucket may be emptied during a wait.
      while (wait() > 0) await new Promise((resolve) => setTimeout(resolve, wait()));
      this.takeAtOnce(amount);
    }));
  }

  /** What the bucket lacks is owed by those who wait. */
  takeAtOnce(amount: number): void {
    this.refill();
    this.left -= amount;
  }

  /** Also gives nothing out for `holdMs`. */
  empty(holdMs = 0): void {
    this.refill();
    this.left = Math.min(this.left, 0);
    this.heldUntil = Math.max(this.heldUntil, Date.now() + Math.min(holdMs, LONGEST_HOLD));
  }

  private refill(): void {
    const refilled = (Math.max(0, Date.now() - this.checkedAt) * this.size) / this.refillMs;
    this.checkedAt = Date.now();
    this.left = Math.min(this.size, this.left + refilled);
  }
}

/**
 * Keeps one client within the limits that Microsoft documents for an application in the smallest tenants.
 *
 * A write never waits behind reads, or for another request's `Retry-After`. It may repeat what was read just before, and
 * would undo what somebody else changed during the wait.
 */
export class RateLimit {
  private readonly resourceUnits = new Bucket(3500 * SHARE, 10 * SECOND);
  private readonly writes = new Bucket(3000 * SHARE, 150 * SECOND);

  /** Settles when these may be sent. Graph counts each item of a batch. */
  async admit(requests: Request[]): Promise<void> {
    const units = requests.reduce((sum, { method, path }) => sum + (method === "GET" && COSTLY.test(path) ? 2 : 1), 0);
    const writes = requests.filter(({ method }) => method !== "GET").length;
    if (writes === 0) return this.resourceUnits.take(units);
    await this.writes.take(writes);
    this.resourceUnits.takeAtOnce(units);
  }

  /**
   * After a 429: another process, such as the preview just before, has used the allowance up. Graph counts throttled
   * requests too, so the other reads wait for a read's `Retry-After`.
   */
  noteThrottled({ method }: Request, retryAfterMs: number): void {
    if (method === "GET") this.resourceUnits.empty(retryAfterMs);
    else this.writes.empty();
  }
}
