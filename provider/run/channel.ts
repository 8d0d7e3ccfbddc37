import { hash } from "node:crypto";
import { messageOf } from "../errors";

/** Lines that all processes of a run append to, and that each reads in the same order. */
export interface Log {
  append(line: string): void;
  /** The lines since the last call. */
  read(): string[];
  /** Calls `listener` whenever there may be new lines. Returns the function that stops that. */
  watch(listener: () => void): () => void;
  /** False once any process has called `discard`, or the log has been lost. */
  isIntact(): boolean;
  discard(): void;
}

/** What a resource's input `__channel` tells the provider: where the channel is, or why there is none. */
export interface ChannelInput {
  folder?: string;
  problem?: string;
  /** With `problem`: the resource has a `Provider`. */
  hasOwnProvider?: boolean;
}

/** A key may hold an argument that the program marks secret. */
const digest = (key: string): string => hash("sha256", key.toLowerCase(), "base64url");

/**
 * What the program and the provider processes of one run tell each other, because the engine does not pass it on: lists
 * of JSON values, by key. Until it is connected, as in a refresh or a destroy, it holds this process's values alone.
 */
export class Channel {
  private values = new Map<string, unknown[]>();
  private log?: Log;
  private failure?: string;

  get isConnected(): boolean {
    return this.log !== undefined;
  }

  /** Why values of other processes may be missing, if so. */
  get problem(): string | undefined {
    return this.failure ?? (this.log?.isIntact() === false ? "its file in the temporary folder was lost" : undefined);
  }

  connect(log: Log): void {
    const earlier = this.values;
    [this.log, this.values] = [log, new Map<string, unknown[]>()];
    for (const [id, values] of earlier) for (const value of values) this.write(id, value);
  }

  /** Records that a value could not be passed on. The other processes learn of it by the discarded log. */
  fail(problem: string): void {
    this.failure ??= problem;
    this.log?.discard();
  }

  add(key: string, value: unknown): void {
    this.write(digest(key), value);
  }

  get(key: string): unknown[] {
    try {
      for (const line of this.log?.read() ?? []) this.remember(...(JSON.parse(line) as [string, unknown]));
    } catch (error) {
      this.fail(`its file could not be read (${messageOf(error)})`);
    }
    return this.values.get(digest(key)) ?? [];
  }

  /** Resolves once `isMet` is true, or the channel has a problem. */
  until(isMet: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      const look = (): void => {
        if (!isMet() && this.problem === undefined) return;
        stop?.();
        resolve();
      };
      const stop = this.log?.watch(look);
      look();
    });
  }

  private write(id: string, value: unknown): void {
    if (!this.log) return this.remember(id, value);
    try {
      this.log.append(JSON.stringify([id, value]));
    } catch (error) {
      this.fail(`its file could not be written (${messageOf(error)})`);
      this.remember(id, value);
    }
  }

  private remember(id: string, value: unknown): void {
    const list = this.values.get(id);
    if (list) list.push(value);
    else this.values.set(id, [value]);
  }
}
