import type { Bag } from "../values";

/** The engine's answer about one resource, of any provider. */
export interface Registration {
  type: string;
  name: string;
  ignoreChanges: string[];
  /** Its input `__options`, if it is ours. */
  options?: string;
  succeeded: boolean;
  /** Missing if it does not exist. */
  id?: string;
  /** What the program gave it, and what the state has. These are slow to get. */
  inputs(): Bag;
  outputs(): Bag;
}
