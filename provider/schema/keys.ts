/** The keys by which a run knows what a resource has in the tenant. The program and the provider both work them out. */
import { type Bag, mapValues } from "../values";
import { type Fields, normalizeMembers } from "./fields";
import { parseId } from "./ids";

interface Keyed {
  idFormat: string;
  fields: Fields;
  keys?(values: Bag): string[];
}

/** The argument that is part of the id, if it has a user's name in place of an object id. */
export function userNameIn({ fields }: Keyed, values: Bag): Record<"argument" | "name", string> | undefined {
  const argument = Object.keys(fields).find((name) => fields[name]?.mayNameUser) ?? "";
  const value = values[argument];
  return typeof value === "string" && value.includes("@") ? { argument, name: value.trim().toLowerCase() } : undefined;
}

/** A resource's outputs, with the object id that such a name was deployed as. */
export function withUserId(definition: Keyed, state: Bag): Bag {
  const { argument } = userNameIn(definition, state) ?? {};
  return argument ? { ...state, [argument]: parseId(definition.idFormat, String(state.id))[argument] } : state;
}

/** From arguments that may be invalid, with the `id` if there is one. */
export function keysOfArguments(definition: Keyed, args: Bag): string[] {
  const values = normalizeMembers(definition.fields, args);
  return definition.keys?.(values) ?? (typeof values.id === "string" ? [values.id] : []);
}

/** From a resource's outputs and id. Those repeat the tenant's value for an argument that is not `declared`. */
export function keysOfState(definition: Keyed, state: Bag, declared: string[]): string[] {
  const isGiven = (name: string): boolean => !Object.hasOwn(definition.fields, name) || declared.includes(name);
  return keysOfArguments(
    definition,
    mapValues(withUserId(definition, state), (value, name) => (isGiven(name) ? value : undefined)),
  );
}
