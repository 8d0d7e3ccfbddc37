/** The one place that decides whether anything may be removed from the tenant. docs/architecture.md explains its rules. */
import { AgentIdError } from "../errors";
import { quote } from "../text";
import { unique } from "../values";
import type { WriteContext } from "./context";

export interface Removal {
  /** Every spelling under which a resource may want it. */
  keys: string[];
  /** Something may sign in with it. */
  isCredential?: boolean;
  /** For a password: its first three characters. */
  hint?: string | null;
}

/** A removal that has to wait for a later run. A delete that throws this stays in the state. */
export class PostponedError extends AgentIdError {
  constructor(readonly reason: string) {
    super("ERR_CONFLICT", `It was not removed, because ${reason}`);
  }
}

/** False if another resource wants it, so that it stays for good. Throws `PostponedError` if it stays for now. */
export function mayRemove(context: WriteContext, removal: Removal): boolean {
  const reason = whyNotYet(context, removal);
  if (reason !== undefined) throw new PostponedError(reason);
  if (!removal.keys.some((key) => context.ownership.isWanted(key))) return true;
  warnIfUnmanaged(context, removal);
  return false;
}

/** What stays for a resource that this run does not deploy is in no state. After a destroy, it never will be. */
function warnIfUnmanaged({ graph, ownership, log }: WriteContext, { keys }: Removal): void {
  const declarers = keys.flatMap((key) => ownership.declarersOf(key));
  const undeployed = keys.flatMap((key) => graph.session.run.undeployed.get(key));
  if (keys.some((key) => ownership.isKept(key)) || !declarers.every((one) => undeployed.includes(one))) return;
  log.warn(
    `what it had stays in the tenant, because ${declarers[0]} declares that too. This run does not deploy that resource.`,
  );
}

function whyNotYet({ graph, stage }: WriteContext, { isCredential, hint }: Removal): string | undefined {
  const { channel, events, consumersBehind } = graph.session.run;
  const { problem } = channel;
  if (problem !== undefined)
    return `the provider cannot tell what the program still needs: its channel to the program failed, as ${problem}.`;
  if (stage === "edit" || stage === "destroy") return undefined;

  if (events.has("failure"))
    return "a step that failed in this `up` may still need it. The next `up` without a failure removes it.";
  if (stage === "early delete for another" && isCredential)
    return "Pulumi would delete it before it has a successor. If it has `replaceWith`, use `replacementTrigger` in place of that. Otherwise take out its `deleteBeforeReplace`.";

  const consumers = unique(hint ? consumersBehind.get(hint) : []);
  if (consumers.length === 0) return undefined;
  return `${consumers.map(quote).join(" and ")} still holds it, and did not get the new password. It is removed by the next \`up\` that updates that resource, or once that resource is deleted.`;
}

/** Runs `remove` if the gate allows it, and records that. Returns whether it ran. */
export async function removeIfAllowed(
  context: WriteContext,
  removal: Removal,
  remove: () => Promise<unknown>,
): Promise<boolean> {
  if (!mayRemove(context, removal)) return false;
  await remove();
  context.ownership.markRemoved(...removal.keys);
  return true;
}

/** For `catch`, where the removal stays pending without a failure. `what` names the thing. */
export function warnIfPostponed({ log }: WriteContext, what: string): (error: unknown) => undefined {
  return (error) => {
    if (!(error instanceof PostponedError)) throw error;
    log.warn(`${what} stays, because ${error.reason}`);
  };
}
