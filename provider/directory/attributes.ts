/** The `customSecurityAttributes` argument of a principal, an agent or an agent user. */
import { relatedList } from "../graph/call";
import { allows } from "../graph/forbidden";
import type { Query } from "../graph/query";
import type { GraphReader } from "../graph/reader";
import type { ReadContext, WriteContext } from "../model/context";
import { type Bag, isBag, mapValues, valueAt, withValueAt } from "../values";
import type { AnyKind } from "./kinds";
import { patchObject, readProperties } from "./objects";
import { PERMISSIONS } from "./permissions";

type Sets = Record<string, Record<string, string | number | boolean | string[] | number[]>>;

export interface WithAttributes {
  customSecurityAttributes?: Sets | null;
}

const { readAttributes: READ, attributes: WRITE } = PERMISSIONS;

const isEmpty = (value: unknown): boolean => (Array.isArray(value) ? value.length === 0 : (value ?? "") === "");

/** Two sets, or two attributes of a set, cannot have names that differ in case alone. */
function memberNamed(bag: unknown, name: string): unknown {
  return Object.entries(isBag(bag) ? bag : {}).findLast(([other]) => other.toLowerCase() === name.toLowerCase())?.[1];
}

/** `live`, with each value under the program's spelling too. */
function withSpellingsOf(live: Bag, declared: unknown): Bag {
  const spelt = mapValues(isBag(declared) ? declared : {}, (members, name) => {
    const value = memberNamed(live, name);
    return isBag(value) ? withSpellingsOf(value, members) : value;
  });
  return { ...live, ...spelt };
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

const DEFINITIONS: Query<{ attributeSet: string; name: string }[]> = relatedList(
  "/directory/customSecurityAttributeDefinitions",
  "definitions of custom security attributes",
  PERMISSIONS.readAttributeDefinitions,
);

/** The tenant's attributes, by set and name. Null if the caller may not read them. */
async function definedAttributes(graph: GraphReader): Promise<Bag | null> {
  const caller = await graph.caller();
  const definitions = (caller.isOpaque || allows(caller, DEFINITIONS.permission)) && (await graph.peek(DEFINITIONS));
  if (!definitions) return null;
  return definitions.reduce<Bag>((sets, { attributeSet, name }) => withValueAt(sets, [attributeSet, name], true), {});
}

/** Warns of each attribute that the tenant does not define. */
export async function warnOfUndefinedAttributes({ graph, log }: ReadContext, sets?: Sets | null): Promise<void> {
  const defined = sets && graph.session.isPreview ? await definedAttributes(graph) : null;
  for (const [set, attributes] of Object.entries(defined ? (sets ?? {}) : {})) {
    for (const name of Object.keys(attributes).filter((one) => !memberNamed(memberNamed(defined, set), one)))
      log.warn(
        `\`customSecurityAttributes.${set}.${name}\` is not defined in the tenant. \`pulumi up\` fails unless it is by then.`,
      );
  }
}

/** `sets` in the tenant's spelling, as far as `known` has it. Graph may refuse another. */
function respelt(sets: Bag, known: unknown): Bag {
  const names = Object.keys(isBag(known) ? known : {});
  return Object.entries(sets).reduce<Bag>((result, [given, value]) => {
    const name = names.find((other) => other.toLowerCase() === given.toLowerCase()) ?? given;
    // A name that the program has respelt is there twice, once to remove it.
    if (!isBag(value)) return { ...result, [name]: isEmpty(value) ? (result[name] ?? value) : value };
    return { ...result, [name]: respelt({ ...(result[name] as Bag), ...value }, valueAt(known, [name])) };
  }, {});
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
  if (!patch.customSecurityAttributes) return;
  const known = (await definedAttributes(graph)) ?? live?.customSecurityAttributes;
  const sets = mapValues(respelt(patch.customSecurityAttributes, known), (attributes, set) => {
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
