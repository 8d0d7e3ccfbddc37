/** The state after an update that failed half-way. */
import type { Change } from "../model/definition";
import type { Properties, Stored } from "../model/record";
import { isDefault, type Leaf, leavesOf } from "../schema/leaves";
import { type Bag, unique, valueAt } from "../values";
import type { Deployed } from "./deployed";
import { storedAfterWrite, type Writing } from "./outputs";

/** The properties that the update wrote, or may have written. */
function writtenLeaves({ graph }: Writing, leaves: Leaf[], patch: Bag): Leaf[] {
  // The members of an open property are sent at the top level.
  const wasSent = ({ path, untyped }: Leaf): boolean =>
    valueAt(graph.patched, path.slice(Number(untyped))) !== undefined;
  return leaves.filter((leaf) => valueAt(patch, leaf.path) !== undefined && (graph.hasWriteInDoubt || wasSent(leaf)));
}

/**
 * It keeps the old values, so that the next run sees what is left to do. Of the new properties it owns only those
 * written.
 */
export async function stateAfterFailure(
  context: Writing,
  { definition, stored }: Deployed,
  program: Properties,
  { partial, change }: { partial: Bag; change?: Change<Bag, Bag> },
): Promise<Stored> {
  const { fields } = definition;
  const { record } = await storedAfterWrite(context, definition, program, {});
  const { live = {}, patch = {} } = change ?? {};
  const newLeaves = leavesOf(fields, [], program.values).filter(({ name }) => !stored.record.owned.includes(name));
  const written = writtenLeaves(context, newLeaves, patch);
  const replaced = written
    .filter((leaf) => !isDefault(leaf, live))
    .map(({ name, path }) => [name, valueAt(live, path)]);
  const overwritten = { ...(Object.fromEntries(replaced) as Bag), ...stored.record.overwritten };

  // The engine encrypts outputs by the new inputs, so an old secret must not stay under a name that is plain now.
  const exposed = (stored.options.secrets ?? []).filter(
    (name) => !fields[name]?.secret && !program.options.secrets?.includes(name),
  );
  const values = { ...stored.values, ...partial };
  for (const name of [...exposed, ...Object.keys(fields).filter((name) => fields[name]?.keptOnFailure)])
    values[name] = program.values[name];

  const names = written.map(({ name }) => name);
  record.declared = unique([...stored.record.declared, ...names]);
  record.owned = unique([...stored.record.owned, ...names]);
  record.overwritten = Object.keys(overwritten).length > 0 ? overwritten : undefined;
  record.replaced = stored.record.replaced;
  record.incomplete = stored.record.incomplete ?? "update";
  return { ...program, values, record };
}
