/** The engine does not say why it deletes a resource. The calls before the delete tell. */
import type { Stage } from "../model/context";
import type { RunState } from "../run/state";
import { withoutParents } from "../schema/ids";

interface Deleting {
  type: string;
  instance: string;
  /** As the state has it. It may be an earlier name, and it has no parents if a release before 0.3.0 wrote it. */
  address: string;
}

/** `replacements` are the addresses that may be this resource's own successor. */
export function stageOfDelete(run: RunState, resource: Deleting): { stage: Stage; replacements?: string[] } {
  const { channel, events, unchecked, toCreate, created } = run;
  // An `up` deletes nothing that it has left out, so this is `destroy --run-program`, which checks nothing.
  if (!events.has("check") && (unchecked.has(resource.instance) || unchecked.has(resource.address)))
    events.add("destroy");
  if (events.has("destroy")) return { stage: "destroy" };
  if (!channel.isConnected || events.has("program finished")) return { stage: "delete" };

  // Pulumi checks a replacement before it deletes the old resource.
  const awaited = toCreate.get(resource.type).filter((address) => !created.has(address));
  const isSame = (other: string): boolean => [other, withoutParents(other)].includes(resource.address);
  const own = awaited.filter(isSame);
  if (own.length > 0) return { stage: "own early delete", replacements: own };
  // A rename writes nothing, so the state may have an earlier name. Only `replaceWith` deletes early for another resource.
  const wasRenamed = !run.resources.get(resource.type).flat().some(isSame);
  const isOwn = awaited.length > 0 && wasRenamed && !run.typesWithReplaceWith.has(resource.type);
  return { stage: isOwn ? "own early delete" : "early delete for another", replacements: awaited };
}
