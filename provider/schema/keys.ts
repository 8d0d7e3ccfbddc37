/** The keys by which a run knows what a resource has in the tenant. The program and the provider both work them out. */
import { type Bag, mapValues } from "../values";
import { type Fields, normalizeMembers } from "./fields";

interface Keyed {
  fields: Fields;
  keys?(values: Bag): string[];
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
    mapValues(state, (value, name) => (isGiven(name) ? value : undefined)),
  );
}
