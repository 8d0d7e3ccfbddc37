import { NotFoundError } from "../errors";
import { mayRemove } from "../model/gate";
import { type Deployed, keysOf, stateOf, wholeKey } from "./deployed";
import { savingTo, type Writing } from "./outputs";

/** Deletes the object, unless another resource wants it, as after a rename in the program. */
export async function remove(writing: Writing, resource: Deployed): Promise<void> {
  const context = savingTo({}, writing);
  context.ownership.withdraw();
  context.ownership.markExisting(...keysOf(resource));
  if (!mayRemove(context, { keys: wholeKey(resource) })) return;
  try {
    await resource.definition.delete(context, stateOf(resource));
  } catch (error) {
    // The object that it belonged to is gone, and so it is too.
    if (!(error instanceof NotFoundError)) throw error;
  }
  context.ownership.markRemoved(...wholeKey(resource));
}
