/** Arguments that several resources share. */
import type * as pulumi from "@pulumi/pulumi";
import { DAY } from "../duration";
import * as f from "../schema/fields";
import { UNKNOWN } from "../schema/unknown";
import { type Bag, compact, isBag } from "../values";

/** Somebody who is accountable for an agent. Give exactly one of `user` and `group`. */
export interface Sponsor {
  /** A user's object id, principal name or mail address. A name or an address needs the permission `User.ReadBasic.All`. */
  user?: pulumi.Input<string>;
  /** The object id of a dynamic group, or of a Microsoft 365 group that cannot hold roles. */
  group?: pulumi.Input<string>;
}

export interface BlueprintChildArgs {
  /** The blueprint's object id. Pass `blueprint.id`. A change replaces the resource. */
  blueprintId: pulumi.Input<string>;
}

export interface RestorableArgs {
  /**
   * If the object is in deleted items, bring it back with the same ids. Otherwise a new one is made.
   *
   * @default false
   */
  restoreIfDeleted?: pulumi.Input<boolean>;
}

export interface PurgeableArgs extends RestorableArgs {
  /**
   * Delete it permanently. Otherwise Graph keeps it for 30 days. An object that somebody else deleted is
   * never deleted permanently.
   *
   * @default false
   */
  purgeOnDelete?: pulumi.Input<boolean>;
}

/** A custom security attribute's value: one or several strings or whole numbers, or a boolean. */
export type AttributeValue = string | number | boolean | pulumi.Input<string>[] | pulumi.Input<number>[];

export interface AttributedArgs {
  /**
   * Custom security attributes, by attribute set and name. Each must be defined in the tenant. Those that are not
   * listed are left alone.
   *
   * @example { Agents: { Risk: "low", Projects: ["Baker"] } }
   */
  customSecurityAttributes?: pulumi.Input<Record<string, pulumi.Input<Record<string, pulumi.Input<AttributeValue>>>>>;
}

export const parentId: f.Field = f.guid({ required: true, replaces: true });
/**
 * For an optional argument whose absence gives more than any value. An empty string, as from unset config, is refused.
 */
export function neverEmpty(field: f.Field): f.Field {
  return { ...field, normalize: (value) => field.normalize(value) ?? value };
}

export const option: f.Field = f.flag({ providerOnly: true, keptOnFailure: true });
export const displayName: f.Field = f.text(256, { required: true });
export const tags: f.Field = f.setOf(
  f.matching(/^\S{1,256}$/, "must be 1 to 256 characters without spaces", { required: true }),
);
export const permissionName: f.Field = f.caseless(
  f.matching(/^\S+$/, "must be one permission name, such as User.Read"),
);

const withoutNulls = (value: unknown): unknown => (isBag(value) ? compact(value) : value);

export const additionalProperties: f.Field = {
  open: true,
  schema: (z) => z.record(z.string(), z.unknown()),
  normalize: withoutNulls,
};

/** `own` are the names that have an argument, an output or a resource. Graph ignores the case of a name. */
export function additionalProblems(given: Bag | undefined, own: string[]): string[] {
  return Object.keys(given ?? {}).flatMap((name) => {
    if (!/^[A-Za-z]\w*$/.test(name)) return `\`additionalProperties.${name}\` is not a property name`;
    const isOwn = own.some((other) => other.toLowerCase() === name.toLowerCase());
    return isOwn ? `\`additionalProperties.${name}\` has an argument, output or resource of its own` : [];
  });
}

const attribute = f.custom((z) => z.unknown());

export const customSecurityAttributes: f.Field = {
  open: true,
  each: { ...attribute, open: true, each: attribute },
  normalize: withoutNulls,
  schema(z) {
    const name = z.string().regex(/^[\p{L}\p{N}_]{1,32}$/u);
    const error = ({ code }: { code?: string }): string | undefined =>
      code === "invalid_key" ? "must have a name of at most 32 letters and digits" : undefined;
    // A number that is not known yet arrives as a string.
    const [text, number] = [z.string().max(64), z.int32().or(z.literal(UNKNOWN))];
    const hint =
      "must be a string of at most 64 characters, a whole number, a boolean, or a list of such strings or numbers";
    const value = z.union([text, number, z.boolean(), z.array(text), z.array(number)], hint);
    return z.record(name, z.record(name, value, { error }), { error });
  },
};

export const PRINCIPAL_NAME = /^[^\s@/\\]+@[^\s@/\\]+$/;

export function user(traits: f.Traits = {}): f.Field {
  return f.caseless(
    f.guidOr(PRINCIPAL_NAME, "must be an object id, or a user's principal name or mail address", traits),
  );
}

/** A user or another object that is part of the resource's id. */
export const memberId: f.Field = user({ required: true, replaces: true, mayNameUser: true });
export const owners: f.Field = f.setOf(user({ required: true }), { max: 100 });

type PlainSponsor = pulumi.Unwrap<Sponsor>;

export const sponsor: f.Field = f.satisfying<PlainSponsor>(
  f.record({ user: user(), group: f.guid() }),
  ({ user, group }) => (user === undefined) !== (group === undefined),
  "must have exactly one of `user` and `group`",
);

export function sponsors(limits: { required?: boolean; max?: number } = {}): f.Field {
  const list = f.setOf(sponsor, { max: 100, ...limits, min: limits.required ? 1 : 0 });
  const fewGroups = (entries: PlainSponsor[]): boolean =>
    new Set(entries.flatMap(({ group }) => group ?? [])).size <= 5;
  return f.satisfying(list, fewGroups, "must have at most 5 groups");
}

export const EXPIRY_WARNING: number = 30 * DAY;

/** What to say of a credential that ends within 30 days, or has ended. */
export function expiryNotice(noun: string, end: string | Date): string | undefined {
  const time = new Date(end);
  const left = time.getTime() - Date.now();
  return left > EXPIRY_WARNING ? undefined : `the ${noun} ${left > 0 ? "expires" : "expired"} at ${time.toISOString()}`;
}
