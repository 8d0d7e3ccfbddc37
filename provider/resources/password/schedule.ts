/** When a password ends, and when it is rotated. */
import { DAY, parseDuration } from "../../duration";
import type { Change, RuleContext } from "../../model/definition";
import type { Plain } from "../../sdk/resource";
import { expiryNotice } from "../common";
import type { BlueprintPasswordArgs, BlueprintPasswordOutputs } from "./args";

export type Inputs = Plain<BlueprintPasswordArgs>;

export interface Outputs extends BlueprintPasswordOutputs {
  issuedAt: string;
  previousPasswords: { keyId: string; removeAfter: string }[];
  /** The current password is gone, and previous ones are left. */
  revoked?: boolean;
  /**
   * Passwords whose overlap has ended, until the tenant no longer has them. Absent if it has no child.
   */
  outgoingKeyIds?: string[];
  /** A rotation found no free place, and is still to do. */
  postponed?: boolean;
}

/** Graph's two years, counted so that a leap day cannot make it longer. */
const DEFAULT_LIFETIME = 730 * DAY;
const LONGEST_DURATION = 1000 * 365 * DAY;

export function lengthOf(duration: string | undefined): number {
  return duration === undefined ? 0 : (parseDuration(duration) ?? 0);
}

export function lifetimeOf({ lifetime }: Partial<Inputs>): number {
  return lengthOf(lifetime) || DEFAULT_LIFETIME;
}

function endOf({ startDateTime, endDateTime, lifetime }: Partial<Inputs>): string {
  const start = startDateTime === undefined ? Date.now() : Date.parse(startDateTime);
  return endDateTime ?? new Date(start + lifetimeOf({ lifetime })).toISOString();
}

/** With a date, every password of the resource would end at the same time. */
export function hasFixedEnd({ startDateTime, endDateTime }: Partial<Inputs>): boolean {
  return startDateTime !== undefined || endDateTime !== undefined;
}

/** The argument that makes a rotation due by now, if one does. */
export function dueBy({ state, inputs }: Change<Inputs, Outputs>): "rotateAfter" | "lifetime" | undefined {
  const now = Date.now();
  if (inputs.rotateAfter !== undefined && now >= Date.parse(state.issuedAt) + lengthOf(inputs.rotateAfter))
    return "rotateAfter";
  if (inputs.lifetime !== undefined && !hasFixedEnd(inputs) && now >= Date.parse(state.endDateTime)) return "lifetime";
  return undefined;
}

/** Up to this many, an "m" may well be meant as months. */
const MOST_MONTHS = { lifetime: 60, rotateAfter: 60, overlap: 3 };

function monthWarnings(changed: Partial<Inputs>): string[] {
  return Object.entries(MOST_MONTHS).flatMap(([name, most]) => {
    const count = Number(/^(\d+) ?m$/.exec(changed[name as keyof typeof MOST_MONTHS] ?? "")?.[1]);
    if (!(count > 0 && count <= most)) return [];
    return `\`${name}\` is in minutes, not months. For ${count} ${count === 1 ? "month" : "months"}, give "${count * 30}d".`;
  });
}

export function rules(inputs: Partial<Inputs>, context: RuleContext<Inputs>): void {
  const { has, unknown, previous, changed, fail, warn } = context;
  monthWarnings(changed).forEach(warn);
  if (has("endDateTime") && has("lifetime")) return fail("give `endDateTime` or `lifetime`, not both");
  for (const name of ["lifetime", "rotateAfter", "overlap"] as const) {
    const length = lengthOf(inputs[name]);
    if (length > LONGEST_DURATION) return fail(`\`${name}\` must be at most 1,000 years`);
    if (name !== "overlap" && inputs[name] !== undefined && length === 0)
      return fail(`\`${name}\` must be longer than zero`);
  }
  if (has("rotateAfter") && (has("startDateTime") || has("endDateTime"))) {
    return fail(
      "with `startDateTime` or `endDateTime`, `rotateAfter` would make passwords that all expire together. Use `lifetime` alone.",
    );
  }
  if (["startDateTime", "endDateTime", "lifetime"].some((name) => unknown.has(name))) return;

  const end = endOf(inputs);
  const lifetime = lifetimeOf(inputs);
  const [rotateAfter, overlap] = [lengthOf(inputs.rotateAfter), lengthOf(inputs.overlap)];
  if (inputs.startDateTime !== undefined && end <= inputs.startDateTime)
    return fail("`endDateTime` must be after `startDateTime`");
  if (inputs.endDateTime === undefined && (rotateAfter >= lifetime || rotateAfter + overlap > lifetime)) {
    const limit = has("lifetime") ? "`lifetime`" : "the default `lifetime` of two years";
    return fail(
      `\`rotateAfter\` plus \`overlap\` must stay within ${limit}, or a password would expire while it is in use`,
    );
  }
  // A password that expired after it was deployed must not block the rest of the stack.
  if (Date.parse(end) <= Date.now() && (!previous || endOf(previous) !== end)) {
    return fail(`\`${has("endDateTime") ? "endDateTime" : "startDateTime"}\` gives a password that expired at ${end}`);
  }
  const notice = hasFixedEnd(inputs) && expiryNotice("password", end);
  if (notice) warn(`${notice}, and will not renew itself. Use \`lifetime\` and \`rotateAfter\` in place of dates.`);
}
