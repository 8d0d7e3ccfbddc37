import { NotFoundError } from "../errors";
import type { ReadContext } from "../model/context";
import type { AnyDefinition, ObserveRequest, State } from "../model/definition";
import type { StateRecord } from "../model/record";
import type { Bag } from "../values";

/** What the tenant has of a resource. `live` is missing if the caller may not read it, or did not ask. */
export type Observation =
  | { status: "present"; live?: Bag }
  /** "deleted": it is in deleted items, or belongs to something that is. `notFound` names that object. */
  | { status: "gone" | "deleted"; notFound?: NotFoundError };

export async function observe(
  context: ReadContext,
  definition: AnyDefinition,
  state: State<Bag, Bag>,
  request: ObserveRequest<Bag>,
): Promise<Observation> {
  if (context.options.secrets?.includes("displayName"))
    context.graph.session.process.secretNames.add(state.displayName);
  try {
    const read = await context.graph.ifAllowed(async () => [await definition.observe(context, state, request)]);
    return read && !read[0] ? { status: "gone" } : { status: "present", live: read?.[0] };
  } catch (error) {
    if (!(error instanceof NotFoundError)) throw error;
    return { status: error.deletedDateTime ? "deleted" : "gone", notFound: error };
  }
}

export function liveOf(observation: Observation): Bag | undefined {
  return observation.status === "present" ? observation.live : undefined;
}

/** What the last refresh found. */
export function recordedStatus({ deleted, missing }: StateRecord): Observation["status"] {
  return deleted ? "deleted" : missing ? "gone" : "present";
}
