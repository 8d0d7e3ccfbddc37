/** The engine does not say why it deletes a resource. The calls before the delete tell. */
import type { Session } from "../graph/session";
import type { Stage } from "../model/context";
import { withoutParents } from "../schema/ids";

interface Deleting {
  type: string;
  instance: string;
  /** As the state has it. It may be an earlier name, and it has no parents if a release before 0.3.0 wrote it. */
  address: string;
}

/** `replacements` are the addresses that may be this resource's own successor. */
export function stageOfDelete(session: Session, resource: Deleting): { stage: Stage; replacements?: string[] } {
  const { channel, events, unchecked } = session.run;
  // An `up` deletes nothing that it has left out, so this is `destroy --run-program`, which checks nothing.
  if (!events.has("check") && (unchecked.has(resource.instance) || unchecked.has(resource.address)))
    return { stage: "destroy" };
  if (!channel.isConnected || events.has("program finished")) return { stage: "delete" };
  const replacements = replacementsOf(session, resource);
  return { stage: replacements.length > 0 ? "own early delete" : "early delete for another", replacements };
}

/** Pulumi checks a replacement before it deletes the old resource. */
function replacementsOf({ run, process }: Session, { type, address }: Deleting): string[] {
  const awaited = [...process.toCreate(type)];
  const isSame = (other: string): boolean => other === address || withoutParents(other) === address;
  const wasRenamed = !run.resources.get(type).flat().some(isSame);
  return wasRenamed ? awaited : awaited.filter(isSame);
}
