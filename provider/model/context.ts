import type { GraphReader } from "../graph/reader";
import type { GraphWriter } from "../graph/writer";
import type { Logger } from "./logger";
import type { Ownership } from "./ownership";
import type { Options } from "./record";

/** What code that observes or plans can use. It cannot write to Graph. */
export interface ReadContext {
  readonly graph: GraphReader;
  readonly log: Logger;
  readonly ownership: Ownership;
  /** Names the resource: "project/stack/type/name". */
  readonly address: string;
  /** Its resource options. */
  readonly options: Options;
}

/** What `create`, `update` and `delete` can use. */
export interface WriteContext extends ReadContext {
  readonly graph: GraphWriter;
  /**
   * Outputs to store even if the operation fails later. A failed create reaches the state only if they have an `id`.
   */
  readonly savePartial: (outputs: object) => void;
}
