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
  for (const item of found.unmanaged) log.drift(`${item.label} is not declared. ${outcomeFor(item, inputs, isNew)}`);
  for (const item of found.undecided) {
    const condition = "is not declared, unless a value that is not known yet allows it.";
    log.warn(`${item.label} ${condition} If not: ${outcomeFor(item, inputs, isNew)}`);
  }
  for (const { kind, id, label } of found.overdue) {
    // Only a resource that is in the program can say that its name is a secret.
    const name = { agent: `agent ${id}`, agentUser: `agent user ${id}` }[kind as string] ?? label;
    log.warn(
      `${name} left the program but is still there. The next \`up\` without a failure deletes it, unless it was retained or put back: then remove it yourself.`,
    );
  }
}

export function refusal(items: Item[], inputs: Inputs): AgentIdError {
  const mayRemove = inputs.onUnmanaged !== "remove" && items.some(({ remove }) => typeof remove !== "string");
  const sentences = [
    `The blueprint has what the program does not declare: ${items.map(withoutTrailingComma).join("; ")}.`,
    `Remove or declare each${mayRemove ? ', or set `onUnmanaged: "remove"`' : ""}.`,
    "Until this passes, Pulumi deletes nothing, so a rotated-out password stays live.",
    "If this same change deletes one of these, run it with `--refresh`, which shows the guard what the stack has.",
  ];
  return new AgentIdError("ERR_UNMANAGED", sentences.join(" "));
}
