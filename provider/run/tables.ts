/** The two kinds of table that `state.ts` is made of. */
import type { Channel } from "./channel";

/** A list of values for each key, which all processes of a run share. Keys ignore case. */
export class SharedTable<T = true> {
  constructor(
    private readonly channel: Channel,
    private readonly name: string,
  ) {}

  add(key: string, ...[value]: true extends T ? [] : [T]): void {
    this.channel.add(`${this.name} ${key}`, value ?? true);
  }

  get(key: string): readonly T[] {
    return this.channel.get(`${this.name} ${key}`) as T[];
  }

  has(key: string): boolean {
    return this.get(key).length > 0;
  }
}

/** One value for each key, which is made when it is first asked for. */
export function perKey<T>(initial: () => T): (key: string) => T {
  const values = new Map<string, T>();
  return (key) => {
    if (!values.has(key)) values.set(key, initial());
    return values.get(key) as T;
  };
}
