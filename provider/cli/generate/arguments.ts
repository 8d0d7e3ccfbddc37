/** Turns an object's live values into the arguments that a person would write. */
import type { AnyDefinition } from "../../model/definition";
import { type Field, fingerprint, normalizeMembers } from "../../schema/fields";
import { validate } from "../../schema/validate";
import type { Settings } from "../../settings/settings";
import { type Bag, compact, isBag, mapValues } from "../../values";

/** `value` without each member that makes no difference to it. `isSame` judges a candidate for the whole value. */
function withoutDefaults(value: unknown, isSame: (candidate: unknown) => boolean): unknown {
  if (isSame(undefined)) return undefined;
  if (Array.isArray(value)) {
    const entries = value as unknown[];
    return entries.map((entry, index) =>
      isBag(entry) ? withoutDefaults(entry, (other) => !!other && isSame(entries.with(index, other))) : entry,
    );
  }
  if (!isBag(value)) return value;
  return mapValues(value, (member, name) =>
    // The type of a role needs a `value`, even an empty one.
    name === "value" ? member : withoutDefaults(member, (other) => isSame({ ...value, [name]: other })),
  );
}

function minimal(field: Field, value: unknown): unknown {
  const { members } = field;
  if (members && isBag(value)) {
    const rest = minimalArguments(members, value);
    return Object.keys(rest).length > 0 ? rest : undefined;
  }
  const print = (candidate: unknown): string => fingerprint(field, field.normalize(candidate ?? undefined));
  const original = print(value);
  return withoutDefaults(value, (candidate) => print(candidate) === original);
}

/** The values that `fields` describes and that are not defaults, in the order of `fields`. */
export function minimalArguments(fields: Record<string, Field>, values: Bag): Bag {
  return mapValues(fields, (field, name) => minimal(field as Field, compact(values[name])));
}

/** Why a preview would refuse these arguments, each with the argument that it is about. */
function problemsOf(definition: AnyDefinition, args: Bag, settings: Settings): { argument: string; reason: string }[] {
  const invalid = validate(definition.fields, args);
  if (invalid.length > 0) return invalid;
  const reasons: string[] = [];
  definition.rules?.(normalizeMembers(definition.fields, args), {
    changed: {},
    isNew: false,
    has: (argument) => args[argument] !== undefined,
    unknown: new Set(),
    settings,
    fail: (reason) => reasons.push(reason),
    warn: () => undefined,
  });
  return reasons.map((reason) => ({ argument: /`(\w+)/.exec(reason)?.[1] ?? "", reason }));
}

export interface Accepted {
  /** Undefined if the resource cannot be declared at all. */
  args?: Bag;
  reasons: string[];
}

/** Graph holds values that it would not accept today. An optional argument with one is left out, and so left alone. */
export function acceptedArguments(definition: AnyDefinition, args: Bag, settings: Settings): Accepted {
  const [problem] = problemsOf(definition, args, settings);
  if (!problem) return { args, reasons: [] };
  const { [problem.argument]: refused, ...rest } = args;
  const field = definition.fields[problem.argument];
  if (refused === undefined || field?.required || field?.replaces) return { reasons: [problem.reason] };
  const next = acceptedArguments(definition, rest, settings);
  return { ...next, reasons: [problem.reason, ...next.reasons] };
}
