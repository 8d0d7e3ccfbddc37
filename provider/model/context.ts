import type { GraphReader } from "../graph/reader";
import type { GraphWriter } from "../graph/writer";
import type { Origins } from "../schema/id-kinds";
import type { Logger } from "./logger";
import type { Ownership } from "./ownership";
import type { Options } from "./record";

/**
 * When a write happens. "edit" is a create or an update. "delete" is after the program has finished, or without one.
 * "destroy" deletes what the program still has. An early delete comes before the end, for `deleteBeforeReplace`.
 */
export type Stage = "edit" | "delete" | "destroy" | "own early delete" | "early delete for another";

/** What code that observes or plans can use. It cannot write to Graph. */
export interface ReadContext {
  readonly graph: GraphReader;
  readonly log: Logger;
  readonly ownership: Ownership;
  /** Names the resource, as its URN does. */
  readonly address: string;
  /** Its resource options. */
  readonly options: Options;
  /** In a `check`: the resources whose outputs its arguments are. */
  readonly origins?: Origins;
  /**
   * Runs `task` once Pulumi has run every step of this `up`, its deletes too. If it throws, the `up` fails. False if the
   * channel to the program has failed, so that it will not run.
   */
  readonly atEnd: (task: (context: WriteContext) => Promise<void>) => boolean;
}

/** What `create`, `update` and `delete` can use. */
export interface WriteContext extends ReadContext {
  readonly graph: GraphWriter;
  readonly stage: Stage;
  /**
   * Outputs to store even if the operation fails later. A failed create reaches the state only if they have an `id`.
   */
  readonly savePartial: (outputs: object) => void;
}
