/** Whether an update makes a new password, and what becomes of the earlier ones. */
import type { Change, Live } from "../../model/definition";
import type { Options } from "../../model/record";
import { dueBy, type Inputs, lengthOf, type Outputs } from "./schedule";

type PasswordChange = Change<Inputs, Outputs>;
type Previous = Outputs["previousPasswords"];

export const latest = ({ state, live }: PasswordChange): Outputs => ({ ...state, ...(live as Partial<Outputs>) });
export const isLost = (change: PasswordChange): boolean => change.gone || latest(change).revoked === true;
export const hasEnded = ({ removeAfter }: Previous[number]): boolean => Date.parse(removeAfter) <= Date.now();

export function withPrevious(previous: Previous): Pick<Outputs, "previousPasswords" | "previousKeyIds"> {
  return { previousPasswords: previous, previousKeyIds: previous.map(({ keyId }) => keyId) };
}

export function needsNewPassword(change: PasswordChange): boolean {
  return isLost(change) || change.replaces.length > 0 || dueBy(change) !== undefined || change.state.postponed === true;
}

/**
 * Whether a rotation is an update, and not a replacement. A replacement would remove the earlier passwords at once.
 * Pulumi refuses one for a protected resource, which must not stop a rotation that the program schedules.
 */
export function rotatesInPlace(change: PasswordChange, { protect }: Options): boolean {
  const edits = change.replaces.filter((name) => !["id", "rotateWhenChanged"].includes(name));
  if (edits.includes("blueprintId")) return false;
  if (protect && edits.length === 0) return true;
  return !change.gone && (lengthOf(change.inputs.overlap) > 0 || isLost(change));
}

/** Whether it may rotate in place. It then needs its child from the start, so that the users of its secret depend on that. */
export function needsChild(hasOverlap: boolean, isProtected = false): boolean {
  return hasOverlap || isProtected;
}

/** The earlier passwords after an update. Those whose overlap has ended become outgoing. */
export function previousAfterUpdate(change: PasswordChange, rotates: boolean, options: Options): Live<object, Outputs> {
  const { previousPasswords, outgoingKeyIds, keyId } = latest(change);
  const kept = previousPasswords.filter((previous) => !hasEnded(previous));
  const ended = previousPasswords.filter((previous) => !kept.includes(previous)).map((previous) => previous.keyId);
  const removeAfter = new Date(Date.now() + lengthOf(change.inputs.overlap)).toISOString();
  const retires = rotates && !isLost(change);
  const hasChild =
    outgoingKeyIds !== undefined ||
    retires ||
    ended.length > 0 ||
    needsChild(change.inputs.overlap !== undefined, options.protect);
  return {
    ...withPrevious(retires ? [...kept, { keyId, removeAfter }] : kept),
    ...(hasChild && { outgoingKeyIds: [...(outgoingKeyIds ?? []), ...ended] }),
  };
}
