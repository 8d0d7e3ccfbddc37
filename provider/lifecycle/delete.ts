import { NotFoundError } from "../errors";
import { type Deployed, stateOf } from "./deployed";
import { savingTo, type Writing } from "./outputs";

/** Deletes the object, unless another resource has claimed it, as after a rename in the program. */
export async function remove(writing: Writing, resource: Deployed): Promise<void> {
  // In `destroy --run-program` the program still has it, and this is the engine's only call for it.
  writing.ownership.hold(writing.address);
  if (!resource.definition.deletesByKey && writing.ownership.isClaimed(resource.id)) return;
  try {
    await resource.definition.delete(savingTo({}, writing), stateOf(resource));
  } catch (error) {
    // The object that it belonged to is gone, and so it is too.
    if (!(error instanceof NotFoundError)) throw error;
  }
}
