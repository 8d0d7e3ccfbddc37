import { SECOND } from "../duration";

const SHORTEST_PAUSE = 100;
const LONGEST_PAUSE = 8 * SECOND;
const WORTH_MENTIONING = 5 * SECOND;
const BETWEEN_MENTIONS = 20 * SECOND;

/** The setting that limits a wait. */
type Limit = "settleTime" | "timeout";

/** The time that one operation has left for retries, and the pauses between them. */
export class RetryBudget {
  private deadline: number;
  private lastMention?: { reason: string; at: number };

  constructor(
    private readonly timeoutMs: number,
    private readonly print: (line: string) => void,
  ) {
    this.deadline = Date.now() + timeoutMs;
  }

  /** Gives back time that was spent in a queue. */
  extend(milliseconds: number): void {
    this.deadline += milliseconds;
  }

  /** Gives `work` a whole timeout on top of what is left. */
  async withExtraTimeout<T>(work: () => Promise<T>): Promise<T> {
    this.extend(this.timeoutMs);
    try {
      return await work();
    } finally {
      this.extend(-this.timeoutMs);
    }
  }

  /** Backs off, or returns false if time is up. */
  async pause(reason: string, since: number, bounds: { atLeast?: number; until?: number } = {}): Promise<boolean> {
    const { atLeast = 0, until = Infinity } = bounds;
    if (Date.now() + atLeast >= this.deadline) return false;
    const limit = until < this.deadline ? "settleTime" : "timeout";
    await this.sleep(reason, limit, since, atLeast, Math.min(until, this.deadline));
    return true;
  }

  /** Backs off in a queue, which uses up none of the time. */
  async pauseInQueue(reason: string, since: number, until: number, limit: Limit): Promise<void> {
    const start = Date.now();
    await this.sleep(reason, limit, since, 0, until);
    this.extend(Date.now() - start);
  }

  /**
   * A pause is a jittered quarter of the wait so far, so pauses grow exponentially, yet the end of a delay is noticed
   * within a quarter of its length.
   */
  private sleep(reason: string, limit: Limit, since: number, atLeast: number, until: number): Promise<void> {
    const now = Date.now();
    const backoff = Math.min(Math.max((now - since) / 4, SHORTEST_PAUSE), LONGEST_PAUSE) * (1 - Math.random() / 2);
    const length = Math.ceil(Math.min(atLeast + backoff, Math.max(until - now, 1)));
    if (now + length - since >= WORTH_MENTIONING) this.mention(reason, limit, until);
    return new Promise((resolve) => setTimeout(resolve, length));
  }

  private mention(reason: string, limit: Limit, until: number): void {
    const now = Date.now();
    if (this.lastMention?.reason === reason && now < this.lastMention.at + BETWEEN_MENTIONS) return;
    this.lastMention = { reason, at: now };
    const seconds = Math.max(1, Math.ceil((until - now) / SECOND));
    this.print(
      `waiting for ${reason}: at most ${seconds} more ${seconds === 1 ? "second" : "seconds"} (\`agentid:${limit}\`)`,
    );
  }
}
