interface Entry<T> {
  item: T;
  firstAt: number;
  lastAt: number;
  removedAt?: number;
}

/**
 * The members of a list that Graph only lets us rewrite whole. One stale read would drop a member
 * from the rewrite, so a member that this process has seen is kept until it must have replicated.
 */
export class RecentlySeen<T> {
  private readonly members = new Map<string, Entry<T>>();

  constructor(private readonly settleTimeMs: number) {}

  saw(key: string, item: T): void {
    this.members.set(key, { firstAt: Date.now(), ...this.members.get(key), item, lastAt: Date.now() });
  }

  hasSeen(key: string): boolean {
    return this.members.has(key);
  }

  added(key: string, item: T): void {
    this.members.set(key, { item, firstAt: Date.now(), lastAt: Date.now() });
  }

  removed(key: string): void {
    const member = this.members.get(key);
    if (member) member.removedAt = Date.now();
  }

  /** The members to keep, given a read that started at `readAt`. */
  toKeep(readAt: number): T[] {
    const isRecent = (at = -Infinity): boolean => at + this.settleTimeMs >= readAt;
    return [...this.members.values()]
      .filter(({ firstAt, lastAt, removedAt }) => (lastAt >= readAt || isRecent(firstAt)) && !isRecent(removedAt))
      .map(({ item }) => item);
  }
}
