/** Takes over an object that exists already. */
import { AgentIdError, isNotFound, NotFoundError } from "../errors";
import type { ReadContext, WriteContext } from "../model/context";
import type { AnyDefinition } from "../model/definition";
import { FORMAT, type Properties } from "../model/record";
import { formatId, parseId } from "../schema/ids";
import { type Bag, compact, merged } from "../values";
import { compare, type Comparison, describe } from "./compare";
import { inputsOf } from "./deployed";
import { readById } from "./get";
import { withLive } from "./outputs";

/** A resource that is in the program, and not yet in the state. */
export interface Declared {
  definition: AnyDefinition;
  program: Properties;
}

/** Compares the program with an object that it has never written to, and says what adopting it will do. */
async function planAdoption(context: ReadContext, { definition, program }: Declared, id: string): Promise<Comparison> {
  const live = await readById(context, definition, id, { inputs: inputsOf(definition, program.values) });
  const record = { format: FORMAT, tenantId: "", instance: "", writtenAt: 0, declared: [], owned: [] };
  const stored = { ...program, values: compact(live), record };
  const resource = { definition, id: formatId(definition.idFormat, live), stored };
  const comparison = await compare(context, resource, program, { status: "present", live });
  const { change } = comparison;
  const plan = await definition.plan?.(context, change);
  const omitted = Object.keys(parseId(definition.idFormat, id)).filter(
    (name) => definition.fields[name]?.replaces && change.inputs[name] === undefined,
  );
  const mismatches = [...(plan?.replaces ?? change.replaces), ...omitted].filter(
    (argument) => !change.unknown.has(argument),
  );
  if (mismatches.length > 0) {
    const problem = `it has another ${mismatches.map((name) => `\`${name}\``).join(" and ")}, which cannot be changed`;
    const advice = "Make the program match it, or take the `import` option out to create a new one.";
    throw new AgentIdError("ERR_CONFLICT", `Cannot adopt ${id}: ${problem}. ${advice}`);
  }
  context.ownership.markExisting(resource.id);
  context.log.warn(`adopts ${id}. From then on this stack manages it, and a destroy deletes it.`);
  for (const found of comparison.differences) context.log.warn(`adopting changes ${describe(context, found)}`);
  return comparison;
}

/** Returns the object's outputs once it matches the program. */
export async function adopt(context: WriteContext, resource: Declared, id: string): Promise<Bag> {
  const { definition } = resource;
  const { change } = await planAdoption(context, resource, id);
  context.ownership.keep(change.state.id);
  const written = await definition.update?.(context, change);
  return withLive(definition, merged(withLive(definition, change.state, change.live), change.patch), written ?? {});
}

/**
 * After a failed import: the id to restore, if the object is in deleted items and the program asks. Otherwise it
 * throws.
 */
function idToRestore(error: unknown, { values }: Properties): string {
  if (error instanceof NotFoundError && error.deletedDateTime && values.restoreIfDeleted === true)
    return error.objectId;
  if (!isNotFound(error)) throw error;
  throw new AgentIdError(error.code, `${error.message} To create a new one, take the \`import\` option out.`);
}

/** Adopts what the `import` option names. */
export function importObject(context: WriteContext, resource: Declared, id: string): Promise<Bag> {
  return adopt(context, resource, id).catch(async (error: unknown) => {
    const deletedId = idToRestore(error, resource.program);
    await resource.definition.restore?.(context, deletedId, inputsOf(resource.definition, resource.program.values));
    return adopt(context, resource, id);
  });
}

/** Says what a create would adopt or restore. `unknown` names the arguments that are not known yet. */
export async function previewAdoption(context: ReadContext, resource: Declared, unknown: Set<string>): Promise<void> {
  const { definition, program } = resource;
  const inputs = inputsOf(definition, program.values);
  const warnOfRestore = (id: string): void => context.log.warn(`restores and adopts ${id} from deleted items.`);
  if (program.options.import !== undefined) {
    const planned = planAdoption(context, resource, program.options.import);
    return void (await planned.catch((error: unknown) => warnOfRestore(idToRestore(error, program))));
  }
  const hasUnknownKey = [...unknown].some((argument) => definition.fields[argument]?.replaces);
  if (hasUnknownKey || !(inputs.adoptExisting || inputs.restoreIfDeleted)) return;
  const existing = await definition.findNameConflict?.(context, inputs);
  if (existing?.deleted && inputs.restoreIfDeleted) warnOfRestore(existing.id);
  if (!existing || existing.deleted || !inputs.adoptExisting) return;
  // If it is not found, a replica that was behind showed a deleted object, and there is nothing to adopt.
  await planAdoption(context, resource, existing.id).catch(
    (error: Error) => isNotFound(error) || Promise.reject(error),
  );
}
