import { readBack, readToWriteBack } from "../graph/replication";
import type { ReadContext } from "../model/context";
import type { Change } from "../model/definition";
import { ignoredPaths, type Properties } from "../model/record";
import { normalizeMembers } from "../schema/fields";
import { isIgnored, keepIgnoredParts } from "../schema/ignore";
import { type Leaf, leavesOf } from "../schema/leaves";
import { hasUnknown, UNKNOWN } from "../schema/unknown";
import { type Bag, valueAt, withValueAt } from "../values";
import { compareLeaf, type Difference, type Reset, type Sides, wasObserved } from "./compare-leaf";
import { type Deployed, inputsOf, stateOf } from "./deployed";
import { liveOf, type Observation, observe } from "./observe";

export interface Comparison {
  observation: Observation;
  change: Change<Bag, Bag>;
  differences: Difference[];
  resets: Reset[];
  /** The names of the leaves for which the tenant does not show what the state has. */
  changedInTenant: string[];
}

/** Compares the state, the program (if there is one) and an observation of the tenant, leaf by leaf. */
export async function compare(
  context: ReadContext,
  resource: Deployed,
  program: Properties | undefined,
  observation: Observation,
  online: boolean = true,
): Promise<Comparison> {
  const { definition, stored } = resource;
  const given = program?.values ?? {};
  const basis = { state: stateOf(resource), inputs: inputsOf(definition, given), live: liveOf(observation), online };
  const resolved = async (values: Bag): Promise<Bag> => ({
    ...values,
    ...(await definition.resolve?.(context, values, basis)),
  });
  const tenant = await resolved(normalizeMembers(definition.fields, basis.live ?? {}));
  const all = leavesOf(definition.fields, [...stored.record.declared, ...stored.record.owned], given);
  const wanted = program ? withOverwritten(basis.inputs, given, all, stored.record.overwritten) : basis.inputs;
  const sides = { tenant, state: await resolved(basis.state), program: await resolved(wanted), given };

  const ignoreChanges = ignoredPaths(stored, program ?? stored);
  const leaves = all.filter((leaf) => !isIgnored(leaf, ignoreChanges));
  const compared = withIgnoredParts({ ...sides, live: basis.live }, leaves, ignoreChanges);
  const results = leaves.map((leaf) => compareLeaf(leaf, compared, stored.record));

  const unknown = new Set(leaves.map(({ argument }) => argument).filter((argument) => hasUnknown(given[argument])));
  // An open property that is unknown as a whole has no leaves.
  const whollyUnknown = Object.keys(given).filter((argument) => given[argument] === UNKNOWN);
  const deleted = observation.status === "deleted";
  const mayRestore = basis.inputs.restoreIfDeleted === true || unknown.has("restoreIfDeleted");
  const writes = results.filter(({ write }) => write !== undefined);
  const change = {
    ...basis,
    gone: observation.status === "gone" || (deleted && definition.restore !== undefined && !mayRestore),
    deleted,
    changed: new Set([...results.flatMap(({ changed, leaf }) => (changed ? leaf.argument : [])), ...whollyUnknown]),
    replaces: results.flatMap(({ replaces, leaf }) => (replaces ? leaf.argument : [])),
    unknown,
    ignored: new Set(all.flatMap((leaf) => (leaf.path.length === 1 && !leaves.includes(leaf) ? leaf.argument : []))),
    patch: writes.reduce<Bag>((patch, { leaf, write }) => withValueAt(patch, leaf.path, write), {}),
  };
  const changedInTenant = results.flatMap((result) => (result.changedInTenant ? result.leaf.name : []));
  const differences = results.flatMap(({ difference }) => difference ?? []);
  return { observation, change, differences, resets: results.flatMap(({ reset }) => reset ?? []), changedInTenant };
}

/**
 * A property that only a failed update wrote, and that has left the program again, goes back to what the tenant had.
 */
function withOverwritten(inputs: Bag, given: Bag, leaves: Leaf[], overwritten: Bag = {}): Bag {
  return leaves
    .filter(({ name, path }) => Object.hasOwn(overwritten, name) && valueAt(given, path) == null)
    .reduce((values, { name, path }) => withValueAt(values, path, overwritten[name]), inputs);
}

/**
 * Gives the state and the program the tenant's value for each ignored part of a leaf, such as
 * `appRoles[*].description`.
 */
function withIgnoredParts(sides: Sides, leaves: Leaf[], ignoreChanges: string[] | undefined): Sides {
  const observed = ignoreChanges ? leaves.filter((leaf) => wasObserved(leaf, sides)) : [];
  const copyParts = (values: Bag, leaf: Leaf): Bag => {
    const value = keepIgnoredParts(leaf, ignoreChanges, valueAt(values, leaf.path), valueAt(sides.tenant, leaf.path));
    return withValueAt(values, leaf.path, value);
  };
  return {
    ...sides,
    state: observed.reduce(copyParts, sides.state),
    program: observed.reduce(copyParts, sides.program),
  };
}

/** Observes the tenant and compares. A value that may be from before our own last write is read again. */
export function compareWithTenant(context: ReadContext, resource: Deployed, program?: Properties): Promise<Comparison> {
  const { definition, stored } = resource;
  const request = { inputs: program && inputsOf(definition, program.values) };
  // A failed update may have written a member of an open property that the state has no value for.
  const state = leavesOf(definition.fields, stored.record.owned, {})
    .filter(({ argument, path }) => definition.fields[argument]?.open && valueAt(stored.values, path) === undefined)
    .reduce((values, { path }) => ({ ...withValueAt(values, path, null), id: values.id }), stateOf(resource));
  return readBack(
    context.graph,
    "our last write, or to confirm that it was changed since",
    async () => compare(context, resource, program, await observe(context, definition, state, request)),
    // After a write that failed half-way we do not know what to expect, so no early answer is accepted.
    ({ observation, changedInTenant }) =>
      observation.status === "present" && changedInTenant.length === 0 && !stored.record.incomplete,
  );
}

/** The same, for a plan or an update. */
export function compareForWrite(context: ReadContext, resource: Deployed, program: Properties): Promise<Comparison> {
  const read = (): Promise<Comparison> => compareWithTenant(context, resource, program);
  if (!resource.definition.writesBack) return read();
  return readToWriteBack(context.graph, read, ({ change }) => Object.keys(change.patch).length > 0);
}

/** The engine shows no properties for a dynamic provider's diff, so each difference is printed. */
export function describe({ log }: ReadContext, { leaf, live, declared }: Difference, label = "declared"): string {
  return `${leaf.name}: live ${log.show(leaf.argument, live)}, ${label} ${log.show(leaf.argument, declared)}`;
}
