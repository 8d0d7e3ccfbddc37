/** The lists that can answer a read for many objects at once. */
import { where, whereIn, withOption } from "../graph/odata";
import type { Bulk } from "../graph/query";
import type { Session } from "../graph/session";
import { isBag } from "../values";

/** Graph cuts an expansion off here, and gives no next link. */
const MOST_EXPANDED = 20;

export const AGENTS = "/servicePrincipals/microsoft.graph.agentIdentity";
export const AGENT_USERS = "/users/microsoft.graph.agentUser";

export const agentsOf = (appId: string): string => AGENTS + where({ agentIdentityBlueprintId: appId });

/** A blueprint's agents, or all agent users. Any other list is mostly of other people's objects. */
function listWith(collection: string, id: string, { process }: Session): string | undefined {
  if (collection === AGENT_USERS) return collection;
  const { blueprintAppId } = process.objects(id);
  return collection.startsWith("/servicePrincipals") && blueprintAppId ? agentsOf(blueprintAppId) : undefined;
}

function byId<T>(collection: string, option: string | undefined, valueOf: Bulk<T>["valueOf"]): Bulk<T> {
  return {
    key: "id",
    listWith(id, session) {
      const path = listWith(collection, id, session);
      return path && withOption(path, option);
    },
    listOf: (ids) => withOption(collection + whereIn("id", ids), option),
    valueOf,
  };
}

/** An object itself. */
export function listedObject<T>(collection: string, select?: string): Bulk<T> {
  return byId(collection, select && `$select=${select}`, ([object]) => object as T);
}

interface Expansion {
  /** The members of each entry. */
  select?: string;
  /** Every object has an entry, so an empty list means that Graph did not look. */
  isRequired?: boolean;
}

/** One of an object's relations. */
export function expanded<T>(collection: string, name: string, { select, isRequired }: Expansion = {}): Bulk<T[]> {
  const option = `$select=id&$expand=${name}${select ? `($select=${select})` : ""}`;
  return byId(collection, option, ([object]) => {
    const entries = object?.[name];
    if (!Array.isArray(entries) || !entries.every(isBag) || object?.[`${name}@odata.nextLink`]) return undefined;
    return entries.length >= MOST_EXPANDED || (isRequired && entries.length === 0) ? undefined : (entries as T[]);
  });
}

/** The entries of a collection whose `key` is an object's id. With `all`, the whole collection is worth trying. */
export function filteredBy<T>(collection: string, key: string, { option, all }: Filtered = {}): Bulk<T[]> {
  return {
    key,
    listWith: () => (all ? withOption(withOption(collection, option), "$top=999") : undefined),
    listOf: (ids) => withOption(collection + whereIn(key, ids), option),
    valueOf: (entries) => entries as T[],
  };
}

type Filtered = { option?: string; all?: boolean };
