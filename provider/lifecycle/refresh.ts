import type { ReadContext } from "../model/context";
import type { Properties, StateRecord, Stored } from "../model/record";
import { canDrift, leavesOf } from "../schema/leaves";
import { type Bag, unique, valueAt, withValueAt } from "../values";
import { compare, compareWithTenant, describe } from "./compare";
import { type Deployed, keysOf } from "./deployed";
import { liveOf, type Observation, recordedStatus } from "./observe";
import { withLive } from "./outputs";

export interface Refreshed {
  state: Stored;
  /** The inputs that would give this state. Left out while the engine's own still do: they have the latest options. */
  inputs?: Bag;
  observation: Observation;
  before: StateRecord;
  /** The resource's `audit` found something. */
  differs?: boolean;
}

/** Takes the tenant's values into the state. Returns undefined if the resource is gone for good. */
export async function refresh(context: ReadContext, resource: Deployed): Promise<Refreshed | undefined> {
  const { definition, stored } = resource;
  context.ownership.markExisting(...keysOf(resource));
  const { observation, changedInTenant, change } = await compareWithTenant(context, resource);
  if (observation.status === "gone") {
    context.log.drift(definition.goneMessage(change.state));
    if (observation.notFound || !definition.keptWhenGone?.(change.state)) return undefined;
  }

  const live = liveOf(observation);
  const leaves = leavesOf(definition.fields, stored.record.declared, {});
  const audit = live && (await definition.audit?.(context, change.state));
  let values = withLive(definition, stored.values, { ...live, ...audit?.outputs });
  let inputs: Bag = {};
  for (const leaf of leaves.filter(({ name }) => stored.record.declared.includes(name))) {
    // A value that has not changed keeps the program's spelling.
    const takesLive = canDrift(leaf) && (changedInTenant.includes(leaf.name) || change.ignored.has(leaf.argument));
    const value = valueAt(takesLive && live?.[leaf.argument] !== undefined ? live : stored.values, leaf.path);
    values = withValueAt(values, leaf.path, value);
    inputs = withValueAt(inputs, leaf.path, value);
  }

  if (observation.status === "deleted") {
    const { noun, deletedDateTime } = observation.notFound ?? {};
    context.log.drift(`the ${noun} is in deleted items. The state is kept, so that a restore finds it whole.`);
    if (definition.restore) values.deletedDateTime = deletedDateTime;
  }
  const drifted = unique([...(stored.record.drifted ?? []), ...changedInTenant]);
  const [deleted, missing] = ["deleted", "gone"].map((status) => observation.status === status || undefined);
  const record = { ...stored.record, deleted, missing, drifted: drifted.length > 0 ? drifted : undefined };
  const state = { ...stored, values, record };
  return { state, inputs: record.drifted && inputs, observation, before: stored.record, differs: audit?.differs };
}

/** Prints how a refreshed resource differs from its inputs before the refresh, and returns whether it does. */
export async function reportRefresh(
  context: ReadContext,
  resource: Deployed,
  oldInputs: Properties,
  { observation, before, differs = false }: Refreshed,
): Promise<boolean> {
  const { differences } = await compare(context, resource, oldInputs, observation, context.graph.settings.detectDrift);
  for (const difference of differences) {
    const label = before.drifted?.includes(difference.leaf.name) ? "at the last refresh" : "declared";
    context.log.drift(describe(context, difference, label));
  }
  return differs || differences.length > 0 || recordedStatus(resource.stored.record) !== recordedStatus(before);
}
