import { type Bag, isBag, mapValues, unique, valueAt } from "../values";
import { custom, type Field, type Fields, fingerprint, instant } from "./fields";

/** The unit of ownership: a property, or a member of one such as `api.oauth2PermissionScopes`. */
export interface Leaf {
  name: string;
  path: string[];
  /** The argument that it is, or is part of. */
  argument: string;
  field: Field;
  /** It is a member of an open property. */
  untyped: boolean;
}

const TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/i;

/** Graph returns a time in a spelling of its own. */
function withInstants(value: unknown): unknown {
  if (typeof value === "string") return TIME.test(value) ? instant().normalize(value) : value;
  return Array.isArray(value) ? value.map(withInstants) : isBag(value) ? mapValues(value, withInstants) : value;
}

const ANYTHING: Field = { ...custom((z) => z.unknown()), canonical: withInstants };

/** Every leaf of a resource. Those of an open property are the members that `declared` or `values` has. */
export function leavesOf(fields: Fields, declared: string[], values: Bag, parent: string[] = []): Leaf[] {
  return Object.entries(fields).flatMap(([key, field]): Leaf[] => {
    const path = [...parent, key];
    if (field.members) return leavesOf(field.members, declared, values, path);
    if (!field.open)
      return [{ name: path.join("."), path, argument: parent[0] ?? key, field, untyped: field === ANYTHING }];
    const given = valueAt(values, path);
    const prefix = `${path.join(".")}.`;
    const earlier = declared.flatMap((name) =>
      name.startsWith(prefix) ? name.slice(prefix.length).split(".", 1) : [],
    );
    const members = unique([...earlier, ...Object.keys(isBag(given) ? given : {})]);
    const each = field.each ?? ANYTHING;
    return leavesOf(Object.fromEntries(members.map((member) => [member, each])), declared, values, path);
  });
}

export function fingerprintAt(leaf: Leaf, values: Bag): string {
  return fingerprint(leaf.field, valueAt(values, leaf.path), values);
}

export function isDefault(leaf: Leaf, values: Bag): boolean {
  return fingerprintAt(leaf, values) === fingerprintAt(leaf, {});
}

/** Whether the tenant can hold another value than the one we wrote. */
export function canDrift({ field }: Leaf): boolean {
  return !field.providerOnly && !field.replaces;
}
