import { SECOND } from "../duration";

/** How far Graph's clock is from this machine's, as far as the `Date` of its answers shows. */
export class GraphClock {
  private offset = 0;
  /** How much too low the offset may be. */
  private error = 0;

  /**
   * The header is cut to the second, so it gives a range. Outside it, the offset moves to its low end, so that we are
   * never ahead.
   */
  note(date: string | undefined, sentAt: number): void {
    const time = Date.parse(date ?? "");
    if (Number.isNaN(time)) return;
    const [least, most] = [time - Date.now(), time + SECOND - sentAt];
    if (this.offset < least || this.offset > most) [this.offset, this.error] = [least, most - least];
  }

  /** The latest that it can be by Graph's clock. A write must not be recorded as older than it is. */
  latest(): number {
    return this.now() + this.error;
  }

  now(): number {
    return this.toGraph(Date.now());
  }

  toGraph(localTime: number): number {
    return localTime + this.offset;
  }

  toLocal(graphTime: number): number {
    return graphTime - this.offset;
  }
}
