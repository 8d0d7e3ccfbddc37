/** What `up` does about a guard's findings. */
import { messageOf } from "../../errors";
import type { WriteContext } from "../../model/context";
import { removeIfAllowed, warnIfPostponed } from "../../model/gate";
import type { Inputs } from "./inspect";
import { isAccountedFor, isHeld, type Item } from "./item";
import { blocks, mayBeRotated, refusal, withoutTrailingComma } from "./report";

/** Whether the rest of the run has shown it to be the stack's own, or has deleted the agent that had it. */
function isExplained(context: WriteContext, item: Item): boolean {
  const hasLostAgent = item.kind !== "agentUser" && context.ownership.wasRemoved(item.subjectId);
  return hasLostAgent || isAccountedFor(context, item) || isHeld(context, item);
}

async function removeItem(context: WriteContext, item: Item): Promise<void> {
  const { keys, remove } = item;
  if (typeof remove === "string") return;
  const name = withoutTrailingComma(item);
  const wasRemoved = await removeIfAllowed(context, { keys }, () => remove(context)).catch(
    warnIfPostponed(context, name),
  );
  if (wasRemoved) context.log.warn(`removed ${name}.`);
}

/**
 * Removes findings, and then fails over those that stay. It does both at the end of the `up`, when the program has
 * declared all its resources and Pulumi has deleted what left it. Returns the findings that it does not mean to remove.
 */
export function enforce(context: WriteContext, found: Item[], inputs: Inputs, isNew: boolean): Item[] {
  const notToRemove = found.filter((item) => isNew || blocks(item, inputs) || mayBeRotated(item, inputs));
  const refuseBlocking = (items: Item[]): void => {
    const blocking = items.filter((item) => blocks(item, inputs));
    if (blocking.length > 0) throw refusal(blocking, inputs);
  };
  const act = async (atEnd: WriteContext): Promise<void> => {
    const unexplained = found.filter((item) => !isExplained(atEnd, item));
    const errors: unknown[] = [];
    // One removal that Graph refuses must not shield the others.
    for (const item of unexplained.filter((one) => !notToRemove.includes(one)))
      await removeItem(atEnd, item).catch((error: unknown) => errors.push(error));
    for (const error of errors.slice(1)) atEnd.log.warn(messageOf(error));
    if (errors.length > 0) throw errors[0];
    refuseBlocking(unexplained);
  };
  if (found.length === 0 || context.atEnd(act)) return notToRemove;

  // Without a channel there is no end to wait for. So it fails now, and removes nothing.
  refuseBlocking(found);
  for (const item of found.filter((one) => !notToRemove.includes(one)))
    context.log.warn(`${withoutTrailingComma(item)} stays, because the channel to the program has failed.`);
  return found;
}
