/** The `customSecurityAttributes` argument of a principal, an agent or an agent user. */
import type { ReadContext, WriteContext } from "../model/context";
import { type Bag, isBag, mapValues, valueAt } from "../values";
import type { AnyKind } from "./kinds";
import { patchObject, readProperties } from "./objects";
import { PERMISSIONS } from "./permissions";

type Sets = Record<string, Record<string, string | number | boolean | string[] | number[]>>;

export interface WithAttributes {
  customSecurityAttributes?: Sets | null;
}

const { readAttributes: READ, attributes: WRITE } = PERMISSIONS;

const isEmpty = (value: unknown): boolean => (Array.isArray(value) ? value.length === 0 : (value ?? "") === "");

/** Graph ignores the case of a set's or an attribute's name. */
function memberNamed(bag: unknown, name: string): unknown {
  return Object.entries(isBag(bag) ? bag : {}).findLast(([other]) => other.toLowerCase() === name.toLowerCase())?.[1];
}

/** `live`, with each value under the program's spelling too. */
function withSpellingsOf(live: Bag, declared: unknown): Bag {
  const respelt = mapValues(isBag(declared) ? declared : {}, (members, name) => {
    const value = memberNamed(live, name);
    return isBag(value) ? withSpellingsOf(value, members) : value;
  });
  return { ...live, ...respelt };
}

/** The attributes, if one of `wanted` has any. They are left out if the caller may not read them. */
export async function observeAttributes(
  { graph, log }: ReadContext,
  kind: AnyKind,
  id: string,
  wanted: (WithAttributes | undefined)[] | "all",
): Promise<WithAttributes> {
  if (wanted !== "all" && !wanted.some((values) => values?.customSecurityAttributes)) return {};
  const { customSecurityAttributes: sets } = await readProperties(graph, kind, id, ["customSecurityAttributes"]);
  const withoutTypes = (value: unknown, name: string): unknown =>
    name.includes("@") ? undefined : isBag(value) ? mapValues(value, withoutTypes) : value;
  const declared = wanted === "all" ? [] : wanted.map((values) => values?.customSecurityAttributes);
  const attributes = declared.reduce<Bag>(withSpellingsOf, isBag(sets) ? mapValues(sets, withoutTypes) : {});
  // Graph answers a caller who may not read them as if there were none. A user also needs a role, which no token shows.
  const { roles } = await graph.caller();
  if (Object.keys(attributes).length > 0 || roles.includes(READ) || roles.includes(WRITE))
    return { customSecurityAttributes: attributes as Sets };
  if (wanted !== "all")
    log.warn(
      `Graph shows no custom security attributes, as it does to a caller without ${READ}. Going on without them.`,
    );
  return {};
}

/** Graph needs to be told the type of a number or a list. */
function typeOf(value: unknown): string | undefined {
  if (!Array.isArray(value)) return typeof value === "number" ? "#Int32" : undefined;
  return value.length === 0 ? undefined : `#Collection(${typeof value[0] === "number" ? "Int32" : "String"})`;
}

/** Writes the attributes in `patch`, and leaves the others. Null removes one. `live` tells which of those are lists. */
export async function writeAttributes(
  { graph }: WriteContext,
  kind: AnyKind,
  id: string,
  {
    patch,
    live,
    inputs,
    isNew,
  }: { patch: WithAttributes; live?: WithAttributes; inputs?: WithAttributes; isNew?: boolean },
): Promise<void> {
  const isDeclared = (set: string, name: string): boolean =>
    !isEmpty(memberNamed(memberNamed(inputs?.customSecurityAttributes, set), name));
  const sets = mapValues(patch.customSecurityAttributes ?? {}, (attributes, set) => {
    const entries = Object.entries(attributes as Bag).flatMap(([name, given]) => {
      // A new object has nothing to remove. A name that is still declared has only been respelt.
      if (isEmpty(given) && (isNew || isDeclared(set, name))) return [];
      const value = given ?? (Array.isArray(valueAt(live?.customSecurityAttributes, [set, name])) ? [] : null);
      return [...(typeOf(value) ? [[`${name}@odata.type`, typeOf(value)]] : []), [name, value]];
    });
    const type = "#Microsoft.DirectoryServices.CustomSecurityAttributeValue";
    return entries.length > 0 ? { "@odata.type": type, ...(Object.fromEntries(entries) as Bag) } : undefined;
  });
  if (Object.keys(sets).length === 0) return;
  const permission = `${WRITE} with ${kind.permissions.update}`;
  await patchObject(graph, kind, id, { customSecurityAttributes: sets }, { permission });
}
