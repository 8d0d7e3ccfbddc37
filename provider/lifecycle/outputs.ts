/** The state that a write leaves. */
import { messageOf } from "../errors";
import type { ReadContext, WriteContext } from "../model/context";
import type { AnyDefinition } from "../model/definition";
import { FORMAT, type Properties, type Stored } from "../model/record";
import { isIgnored } from "../schema/ignore";
import { canDrift, isDefault, leavesOf } from "../schema/leaves";
import { type Bag, mapValues, valueAt, withValueAt } from "../values";
import { VERSION } from "../version";
import { inputsOf } from "./deployed";

/** A failure after something was written. Its state must reach the engine, or the object would be lost. */
export class PartialFailure extends Error {
  constructor(
    readonly id: string,
    readonly state: Stored,
    cause: unknown,
  ) {
    super(messageOf(cause), { cause });
  }
}

/** A `WriteContext` before the lifecycle adds `savePartial`. */
export type Writing = Omit<WriteContext, "savePartial">;

/** A context whose `savePartial` collects into `partial`. */
export function savingTo(partial: Bag, context: Writing): WriteContext {
  return { ...context, savePartial: (outputs) => void Object.assign(partial, outputs) };
}

/** `values` overlaid with what was read or written. An open property keeps only its declared members. */
export function withLive(definition: AnyDefinition, values: Bag, live: Bag = {}): Bag {
  return { ...values, ...mapValues(live, (value, key) => (definition.fields[key]?.open ? undefined : value)) };
}

/**
 * `actual`, with each argument as the program spelt it. An argument is stored under its own name and
 * nowhere else, because only then does the engine keep it secret.
 */
export function valuesAfterWrite(
  definition: AnyDefinition,
  program: Properties,
  actual: Bag,
  ignoreChanges?: string[],
): Bag {
  const inputs = inputsOf(definition, program.values);
  const leaves = leavesOf(definition.fields, [], program.values);
  let values = mapValues(actual, (value, key) => (key === "id" || definition.fields[key]?.open ? undefined : value));
  for (const leaf of leaves) {
    const { path, field } = leaf;
    const given = valueAt(inputs, path) === undefined ? undefined : valueAt(program.values, path);
    const isOpen = definition.fields[leaf.argument]?.open;
    const keepsActual = field.outputAsSent || (canDrift(leaf) && !isOpen && isIgnored(leaf, ignoreChanges));
    if (field.providerOnly || (given !== undefined && !keepsActual)) values = withValueAt(values, path, given);
  }
  return values;
}

export async function storedAfterWrite(
  { graph, ownership }: ReadContext,
  definition: AnyDefinition,
  program: Properties,
  actual: Bag,
  ignoreChanges?: string[],
): Promise<Stored> {
  const inputs = inputsOf(definition, program.values);
  const leaves = leavesOf(definition.fields, [], program.values);
  const record = {
    format: FORMAT,
    version: VERSION,
    tenantId: (await graph.caller()).tenantId,
    instance: ownership.instance,
    writtenAt: graph.session.clock.latest(),
    declared: leaves.filter((leaf) => valueAt(program.values, leaf.path) != null).map(({ name }) => name),
    owned: leaves.filter((leaf) => !isDefault(leaf, inputs)).map(({ name }) => name),
  };
  return { ...program, values: valuesAfterWrite(definition, program, actual, ignoreChanges), record };
}
