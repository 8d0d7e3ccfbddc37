import type { ReadContext } from "../model/context";
import type { AnyDefinition } from "../model/definition";
import { warnOfExisting } from "../model/takeover";
import type { Bag } from "../values";

/** Warns of what the program newly asks for and the tenant has already. `ownKeys` are those that the state has. */
export async function warnOfTakeover(
  context: ReadContext,
  definition: AnyDefinition,
  values: Bag,
  ownKeys: string[] = [],
): Promise<void> {
  const own = new Set(ownKeys.map((key) => key.toLowerCase()));
  for (const found of (await definition.findAlreadyGranted?.(context, values)) ?? [])
    if (!own.has(found.key.toLowerCase())) warnOfExisting(context, found);
}
