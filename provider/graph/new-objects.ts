/** Graph will give refusals that we have never seen. While an object is new, any of them may be replication delay. */
import { SECOND } from "../duration";
import { GUID } from "../text";
import { isBag } from "../values";
import type { Call } from "./call";
import type { GraphError } from "./graph-error";
import type { Session } from "./session";

/** Notes what an answer says of one object. */
export function noteObject({ process, clock }: Session, object: unknown): void {
  if (!isBag(object) || typeof object.id !== "string") return;
  const { id, appId, createdDateTime, "@odata.type": type } = object;
  const known = process.objects(id);
  if (typeof type === "string") known.type = type;
  // The time is cut to the second.
  if (typeof createdDateTime === "string") known.createdAt = clock.toLocal(Date.parse(createdDateTime)) + SECOND;
  if (typeof appId === "string" && /(application|Blueprint)$/.test(known.type ?? ""))
    process.objects(appId).applicationId = id;
}

/** Until when a refusal that nothing explains may mean that a replica lacks a new object which the request names. */
export function unexplainedUntil(
  { process, run, settings }: Session,
  call: Pick<Call, "path" | "body">,
): (error: GraphError) => number {
  return (error) => {
    if (!error.isUnexplained || settings.settleTimeMs === 0) return 0;
    const named = `${call.path} ${JSON.stringify(call.body)}`.toLowerCase().match(new RegExp(GUID, "g")) ?? [];
    const ids = named.map((id) => process.objects(id).applicationId ?? id);
    const times = ids.map((id) => run.appearedAt.get(id).at(-1) ?? (process.objects(id).createdAt || -Infinity));
    return Math.max(...times) + settings.settleTimeMs;
  };
}
