/** A JSON object whose shape is not yet known. */
export type Bag = Record<string, unknown>;

export function isBag(value: unknown): value is Bag {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function valueAt(root: unknown, path: readonly PropertyKey[]): unknown {
  let value = root;
  for (const key of path) {
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    value = (value as Record<PropertyKey, unknown>)[key];
  }
  return value;
}

/** A copy of `root` with `value` at `path`. */
export function withValueAt(root: unknown, [key, ...rest]: readonly string[], value: unknown): Bag {
  const bag = isBag(root) ? root : {};
  return key === undefined ? bag : { ...bag, [key]: rest.length === 0 ? value : withValueAt(bag[key], rest, value) };
}

/** Merges as Graph does: objects member by member, everything else whole. */
export function merged<T extends object>(base: T, patch: object): T {
  const result = { ...base } as Bag;
  for (const [key, value] of Object.entries(patch) as [string, unknown][]) {
    const current = result[key];
    if (value !== undefined) result[key] = isBag(current) && isBag(value) ? merged(current, value) : value;
  }
  return result as T;
}

export function mapValues(bag: Bag, map: (value: unknown, key: string) => unknown): Bag {
  let result: Bag = {};
  for (const key of Object.keys(bag)) {
    const value = map(bag[key], key);
    if (value === undefined) continue;
    // Assigning this one key would set the prototype.
    if (key === "__proto__") result = { ...result, [key]: value };
    else result[key] = value;
  }
  return result;
}

export function pick<T extends object, K extends keyof T>(source: T, keys: readonly K[]): Pick<T, K> {
  return Object.fromEntries(keys.flatMap((key) => (source[key] === undefined ? [] : [[key, source[key]]]))) as Pick<
    T,
    K
  >;
}

/** Drops null and undefined at every depth. */
export function compact<T>(value: T): T {
  if (Array.isArray(value)) return value.filter((item) => item != null).map(compact) as T;
  return isBag(value) ? (mapValues(value, (member) => compact(member ?? undefined)) as T) : value;
}

/** Every string inside a value. */
export function stringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(item);
  }
  return groups;
}

export function inChunks<T>(items: T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}
