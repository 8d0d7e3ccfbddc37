import { RetryBudget } from "./retry-budget";
import type { Listed } from "./query";
import type { Stamp } from "./read-cache";
import type { Session } from "./session";

/** The share of `timeout` for a read that only saves others. Each of those retries for itself, and explains its error. */
const SHARE_OF_TIMEOUT = 1 / 20;

export function briefBudget({ settings }: Session): RetryBudget {
  return new RetryBudget(settings.timeoutMs * SHARE_OF_TIMEOUT, () => undefined);
}

/** A list that is read one page at a time, and only as far as that is worth it. */
export class PagedList<T = Listed> {
  readonly stamp: Stamp;
  readonly items: T[] = [];
  lastPage: T[] = [];
  pagesRead = 0;
  status: "open" | "complete" | "failed" = "open";
  private onItsWay?: Promise<void>;

  constructor(
    private readonly session: Session,
    private next: string,
  ) {
    this.stamp = session.cache.stamp();
  }

  /** Reads the next page, or joins the read that is on its way. It never rejects: a failure ends the list. */
  readPage(): Promise<void> {
    return (this.onItsWay ??= this.send().finally(() => (this.onItsWay = undefined)));
  }

  private async send(): Promise<void> {
    if (this.status !== "open") return;
    try {
      // Nobody sees this read's error, so it needs no purpose.
      const read = { path: this.next, action: "", permission: "" };
      const { items, next } = await this.session.client.readPage<T>(read, briefBudget(this.session));
      this.items.push(...items);
      this.lastPage = items;
      this.pagesRead++;
      if (next === undefined) this.status = "complete";
      else this.next = next;
    } catch {
      this.status = "failed";
    }
  }
}
