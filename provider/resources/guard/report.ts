/** What a guard says about its findings. */
import { AgentIdError } from "../../errors";
import type { ReadContext } from "../../model/context";
import type { Inputs, Inspection } from "./inspect";
import type { Item } from "./item";

const FAILS = "`pulumi up` fails until it is removed or declared.";

/** A password's id keeps its first key after a rotation, so `get` cannot tell which password is the current one. */
export function mayBeRotated({ kind }: Item, inputs: Inputs): boolean {
  return inputs.__readsPassword === true && kind === "password";
}

/** Whether it makes `up` fail. */
export function blocks({ remove }: Item, inputs: Inputs): boolean {
  return inputs.onUnmanaged !== "remove" || typeof remove === "string";
}

function outcomeFor(item: Item, inputs: Inputs, isNew: boolean): string {
  if (inputs.onUnmanaged !== "remove") return FAILS;
  if (typeof item.remove === "string") return `${item.remove} ${FAILS}`;
  if (mayBeRotated(item, inputs))
    return "It is not removed, because it may be the successor of a password from `get`. List that resource's `keyId` and `previousKeyIds` in place of it.";
  return isNew ? "The `pulumi up` after the one that creates the guard removes it." : "`pulumi up` removes it.";
}

/** A label that ends in a clause has a comma, which only a sentence that goes on needs. */
export const withoutTrailingComma = ({ label }: Item): string => label.replace(/,$/, "");

export function report({ log }: ReadContext, found: Inspection, inputs: Inputs, isNew: boolean): void {
  for (const item of found.unmanaged) {
    const condition = found.mayBeDeleted.includes(item)
      ? " It left the program before. If no delete of it is pending:"
      : "";
    log.drift(`${item.label} is not declared.${condition} ${outcomeFor(item, inputs, isNew)}`);
  }
  for (const item of found.undecided) {
    const condition = "is not declared, unless a value that is not known yet allows it.";
    log.warn(`${item.label} ${condition} If not: ${outcomeFor(item, inputs, isNew)}`);
  }
  for (const { label } of found.overdue)
    log.warn(
      `${label} left the program but is still there. The next whole \`up\` deletes it, unless it was retained: then remove it yourself, or list its id.`,
    );
}

export function refusal(items: Item[], inputs: Inputs): AgentIdError {
  const mayRemove = inputs.onUnmanaged !== "remove" && items.some(({ remove }) => typeof remove !== "string");
  const sentences = [
    `The blueprint has what the program does not declare: ${items.map(withoutTrailingComma).join("; ")}.`,
    `Remove or declare each${mayRemove ? ', or set `onUnmanaged: "remove"`' : ""}.`,
  ];
  return new AgentIdError("ERR_UNMANAGED", sentences.join(" "));
}
