import type { z as zod, ZodType } from "zod";
import { DURATION_HINT, parseDuration } from "../duration";
import { isGuid } from "../text";
import { type Bag, isBag, mapValues, unique } from "../values";

/** @internal Kept out of the published types, so that users' compilers do not load zod. */
export type Zod = typeof zod;
export type Fields = Record<string, Field>;

/** How a property behaves in the lifecycle. */
export interface Traits {
  required?: boolean;
  /** Graph cannot change it: a new value takes a new object. */
  replaces?: boolean;
  /** Only the provider uses it. Graph does not store it. */
  providerOnly?: boolean;
  /** The state takes the new value even if the update fails half-way. */
  keptOnFailure?: boolean;
  /** Always a secret, whatever the program passes. */
  secret?: boolean;
  /** Graph's value when nobody gives one, if that is not empty. */
  default?: unknown;
  /** Graph cannot clear it, so it keeps its value when it leaves the program. */
  neverCleared?: boolean;
  /** Its output is the value sent to Graph, with placeholders filled in, and not the program's spelling. */
  outputAsSent?: boolean;
  /** It is part of the id, and a program may give a user's name for it. Definitions see the user's object id. */
  mayNameUser?: boolean;
}

/** One property: what is valid, how it is sent, and when two values are the same. */
export interface Field extends Traits {
  /** Takes zod as an argument, so that only the provider process loads it. @internal */
  schema(z: Zod): ZodType;
  /** The spelling that Graph gets. A value that is not valid passes through. */
  normalize(value: unknown): unknown;
  /** Turns a normalized value into one that is equal to its other spellings. */
  canonical?(value: unknown, siblings: Bag): unknown;
  /** Members that are declared, compared and reset one by one. */
  members?: Fields;
  /** The same, for members of any name. */
  open?: boolean;
  /** The field of each member of an open property. Without it they are untyped, and sent at the top level. */
  each?: Field;
  isList?: boolean;
  /** Drops from Graph's value the members that we do not model. */
  project?(value: unknown): unknown;
}

const ZONED_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|UTC|[+-]\d\d:?\d\d))?$/i;

/** A string with a grammar. Spaces around it do not count, and an empty one is absent. */
function token(read: (text: string) => string | undefined, hint: string, traits: Traits): Field {
  return {
    ...traits,
    schema: (z) => z.string(hint).refine((value) => read(value) !== undefined, hint),
    normalize: (value) => (typeof value === "string" ? (read(value.trim()) ?? (value.trim() || undefined)) : value),
  };
}

/** Free text, kept exactly as given. */
export function text(max: number, traits: Traits = {}): Field {
  return {
    ...traits,
    schema: (z) =>
      z
        .string()
        .max(max, `must be at most ${max.toLocaleString("en-US")} characters`)
        .refine((value) => !traits.required || value.trim() !== "", "must not be empty"),
    normalize: (value) => value,
  };
}

export function matching(pattern: RegExp, hint: string, traits: Traits = {}): Field {
  return token((value) => (pattern.test(value) ? value : undefined), hint, traits);
}

export function url(max: number, traits: Traits = {}): Field {
  const read = (value: string): string | undefined =>
    value.length <= max && !/\s/.test(value) && URL.canParse(value) ? value : undefined;
  return token(read, `must be an absolute URL of at most ${max} characters`, traits);
}

function readGuid(value: string): string | undefined {
  const bare = value.startsWith("{") && value.endsWith("}") ? value.slice(1, -1) : value;
  return isGuid(bare) ? bare.toLowerCase() : undefined;
}

export function guid(traits: Traits = {}): Field {
  return token(readGuid, "must be a GUID", traits);
}

/** A GUID, or a name that matches `pattern`. */
export function guidOr(pattern: RegExp, hint: string, traits: Traits = {}): Field {
  return token((value) => readGuid(value) ?? (pattern.test(value) ? value : undefined), hint, traits);
}

export function caseless(field: Field): Field {
  return { ...field, canonical: (value) => (typeof value === "string" ? value.toLowerCase() : value) };
}

export function oneOf(choices: readonly string[], traits: Traits = {}): Field {
  const read = (value: string): string | undefined =>
    choices.find((choice) => choice.toLowerCase() === value.toLowerCase());
  return token(read, `must be one of ${choices.join(", ")}`, traits);
}

/** One or more choices with commas between them, in any order. */
export function someOf(choices: readonly string[]): Field {
  const read = (value: string): string | undefined => {
    const chosen = value.split(",").map((part) => oneOf(choices).normalize(part) as string);
    return chosen.every((choice) => choices.includes(choice)) ? unique(chosen).join(", ") : undefined;
  };
  const hint = `must be one of ${choices.join(", ")}, or several with commas between them`;
  return { ...token(read, hint, {}), canonical: (value) => String(value).split(", ") };
}

export function instant(traits: Traits = {}): Field {
  const read = (value: string): string | undefined => {
    const [, day, time = "00:00", zone = "Z"] = ZONED_TIME.exec(value) ?? [];
    const parsed = Date.parse(`${day}T${time}${zone.toUpperCase().replace("UTC", "Z")}`);
    // Date.parse would turn 30 February into March.
    const real = !Number.isNaN(parsed) && new Date(`${day}`).toISOString().startsWith(`${day}`);
    return real ? new Date(parsed).toISOString() : undefined;
  };
  return token(
    read,
    'must be a date such as "2030-01-31", or a time with its zone such as "2030-01-31T12:00:00Z"',
    traits,
  );
}

export function duration(traits: Traits = {}): Field {
  return {
    ...token((value) => (parseDuration(value) === undefined ? undefined : value), DURATION_HINT, traits),
    canonical: (value) => (typeof value === "string" ? (parseDuration(value) ?? value) : value),
  };
}

export function flag(traits: Traits = {}): Field {
  const spellings: Bag = { true: true, false: false };
  return {
    default: false,
    ...traits,
    schema: (z) => z.boolean("must be true or false"),
    normalize: (value) => (typeof value === "string" ? (spellings[value.trim().toLowerCase()] ?? value) : value),
  };
}

/** @internal */
export function custom(schema: Field["schema"], traits: Traits = {}): Field {
  return { ...traits, schema, normalize: (value) => value };
}

/** A list whose order means nothing. */
export function setOf(
  item: Field,
  { min = 0, max = Infinity, ...traits }: Traits & { min?: number; max?: number } = {},
): Field {
  return {
    ...traits,
    isList: true,
    project: (value) => (Array.isArray(value) ? value.map((entry: unknown) => item.project?.(entry) ?? entry) : value),
    schema: (z) =>
      z
        .array(item.schema(z))
        .min(min, `must have at least ${min} ${min === 1 ? "entry" : "entries"}`)
        .max(max, `must have at most ${max} ${max === 1 ? "entry" : "entries"}`),
    normalize: (value) => (Array.isArray(value) ? unique(value.map((entry) => item.normalize(entry))) : value),
    canonical: (value) => (Array.isArray(value) ? value.map((entry) => canonicalOf(item, entry, {})) : value),
  };
}

/** An object that is written and compared whole, such as a list's entry. */
export function record(fields: Fields, traits: Traits = {}): Field {
  return {
    ...traits,
    project: (value) => (isBag(value) ? project(fields, value) : value),
    schema: (z) => objectSchema(z, fields),
    normalize: (value) =>
      isBag(value)
        ? { ...mapValues(fields, (field) => (field as Field).default), ...normalizeMembers(fields, value) }
        : value,
    canonical: (value) =>
      isBag(value) ? mapValues(fields, (field, name) => canonicalOf(field as Field, value[name], value)) : value,
  };
}

/** An object whose members are owned one by one. */
export function group(members: Fields): Field {
  return {
    members,
    project: (value) => (isBag(value) ? project(members, value) : value),
    schema: (z) => objectSchema(z, members),
    normalize: (value) => (isBag(value) ? normalizeMembers(members, value) : value),
  };
}

/** Adds a rule that looks at the whole value. */
export function satisfying<T>(field: Field, holds: (value: T) => boolean, hint: string): Field {
  return { ...field, schema: (z) => field.schema(z).refine((value) => holds(value as T), hint) };
}

/** @internal */
export function objectSchema(z: Zod, fields: Fields): ZodType {
  const shape = Object.entries(fields).map(([name, field]) => [
    name,
    field.required ? field.schema(z) : field.schema(z).optional(),
  ]);
  return z.strictObject(Object.fromEntries(shape) as Record<string, ZodType>);
}

export function normalizeMembers(fields: Fields, values: Bag): Bag {
  return mapValues(values, (value, name) => {
    if (value === null || value === undefined) return undefined;
    return Object.hasOwn(fields, name) ? fields[name]?.normalize(value) : value;
  });
}

/** The members of Graph's object that `fields` describes, with null for those that it lacks. */
export function project(fields: Fields, object: object): Bag {
  return mapValues(fields, (field, name) => {
    const value = (object as Bag)[name];
    return (field as Field).project?.(value) ?? value ?? null;
  });
}

function canonicalOf(field: Field, value: unknown, siblings: Bag): unknown {
  const given = value ?? field.default;
  return field.canonical && given !== undefined ? field.canonical(given, siblings) : given;
}

/** Equal for two normalized values exactly when they mean the same: lists are sets, and empty is absent. */
export function fingerprint(field: Field, value: unknown, siblings: Bag = {}): string {
  return textOf(canonicalOf(field, value, siblings));
}

/** The members of `values` that `fields` describes, and that a new object does not have anyway. */
export function nonDefault(fields: Fields, values: object): Bag {
  return mapValues(fields, (field, name) => {
    const value = (values as Bag)[name];
    return fingerprint(field as Field, value) === fingerprint(field as Field, undefined) ? undefined : value;
  });
}

function textOf(value: unknown): string {
  if (value === undefined || value === null || value === "") return "";
  if (typeof value !== "object") return JSON.stringify(value);
  const parts = Array.isArray(value)
    ? value.map(textOf)
    : Object.entries(value).map(([key, member]) => {
        const text = textOf(member);
        return text && `${JSON.stringify(key)}:${text}`;
      });
  const content = unique(parts).filter(Boolean).sort().join();
  return content && `(${content})`;
}
