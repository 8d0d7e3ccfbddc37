import type { AnyDefinition, State } from "../model/definition";
import type { Stored } from "../model/record";
import { normalizeMembers } from "../schema/fields";
import { keysOfState, withUserId } from "../schema/keys";
import { hasUnknown } from "../schema/unknown";
import { type Bag, mapValues } from "../values";

/** A resource that the state has. */
export interface Deployed {
  definition: AnyDefinition;
  id: string;
  stored: Stored;
}

/** The known arguments, normalized. */
export function inputsOf(definition: AnyDefinition, values: Bag): Bag {
  const known = mapValues(values, (value) => (hasUnknown(value) ? undefined : value));
  return normalizeMembers(definition.fields, known);
}

export function stateOf({ definition, id, stored }: Deployed): State<Bag, Bag> {
  return { ...normalizeMembers(definition.fields, withUserId(definition, { ...stored.values, id })), id };
}

export function keysOf({ definition, id, stored }: Deployed): string[] {
  return keysOfState(definition, { ...stored.values, id }, stored.record.declared);
}

/** Its id, if that is the key of its whole object. A grant, for one, shares its id with others. */
export function wholeKey(resource: Deployed): string[] {
  return keysOf(resource).filter((key) => key.toLowerCase() === resource.id.toLowerCase());
}
