import type { WriteContext } from "../model/context";
import { ignoredPaths, type Properties, type Stored } from "../model/record";
import { type Bag, merged } from "../values";
import { compare, compareForWrite, compareWithTenant, type Comparison } from "./compare";
import { createOrAdopt } from "./create";
import { type Deployed, keysOf } from "./deployed";
import { stateAfterFailure } from "./failed-update";
import type { Observation } from "./observe";
import { PartialFailure, savingTo, storedAfterWrite, withLive, type Writing } from "./outputs";
import { warnOfTakeover } from "./takeover";

/** Makes the tenant match the program. `planned` is what the plan saw there, if it looked. */
export async function update(
  writing: Writing,
  resource: Deployed,
  program: Properties,
  planned?: Observation,
): Promise<Stored> {
  const { definition, id, stored } = resource;
  const partial: Bag = {};
  const context = savingTo(partial, writing);
  let comparison: Comparison | undefined;
  try {
    comparison = await (planned
      ? compare(context, resource, program, planned)
      : compareForWrite(context, resource, program));
    if (await restoreIfDeleted(context, resource, comparison))
      comparison = await compareWithTenant(context, resource, program);
    const { change } = comparison;
    if (!planned && change.live) await warnOfTakeover(context, definition, { ...change.inputs, id }, keysOf(resource));
    const patched = merged(withLive(definition, stored.values, change.live), change.patch);
    const actual =
      change.gone && definition.whenGone === "update"
        ? (await createOrAdopt(context, { definition, program }, change.state)).outputs
        : { ...patched, ...(await definition.update?.(context, change)) };
    const state = await storedAfterWrite(context, definition, program, actual, ignoredPaths(stored, program));
    state.record.replaced = stored.record.replaced;
    context.ownership.keep(...keysOf({ ...resource, stored: state }));
    return state;
  } catch (error) {
    if (!context.graph.hasWritten && Object.keys(partial).length === 0) throw error;
    throw new PartialFailure(
      id,
      await stateAfterFailure(context, resource, program, { partial, change: comparison?.change }),
      error,
    );
  }
}

/** Returns whether it restored the object. Throws if the object is in deleted items and may not be restored. */
async function restoreIfDeleted(context: WriteContext, resource: Deployed, found: Comparison): Promise<boolean> {
  const { definition, id } = resource;
  if (found.observation.status !== "deleted") return false;
  if (!definition.restore || found.change.inputs.restoreIfDeleted !== true) throw found.observation.notFound as Error;
  await definition.restore(context, id, found.change.inputs);
  return true;
}
