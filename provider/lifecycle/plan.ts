import type { ExpectedOutputs } from "../run/state";
import { AgentIdError } from "../errors";
import type { ReadContext } from "../model/context";
import type { Properties } from "../model/record";
import { unique } from "../values";
import { compare, compareForWrite, type Comparison, describe } from "./compare";
import { type Deployed, keysOf, wholeKey } from "./deployed";
import { expectedOutputs } from "./expected";
import { type Observation, recordedStatus } from "./observe";
import { noteReplaced } from "./replaced";
import { warnOfTakeover } from "./takeover";
import { hasNewUserName, withUserIfKnown } from "./user-names";

export interface Planned {
  changes: boolean;
  replaces: string[];
  /** For an update: what it should start from, if the plan looked, and what it will give. */
  observation?: Observation;
  expected?: ExpectedOutputs;
}

/** Decides what `up` does with a resource that exists. */
export async function plan(context: ReadContext, resource: Deployed, given: Properties): Promise<Planned> {
  const program = await withUserIfKnown(context, resource.definition, given, resource);
  const { graph, ownership } = context;
  const { definition, id, stored } = resource;
  const keys = keysOf(resource);
  // If another resource has just removed something that this one declares too, this is an `up`, and it must look.
  const online = graph.settings.detectDrift || keys.some((key) => ownership.wasRemoved(key));
  const recorded = recordedStatus(stored.record);
  const comparison = await (online
    ? compareForWrite(context, resource, program)
    : compare(context, resource, program, { status: recorded }, false));
  const { change, observation } = comparison;
  reportDrift(context, resource, comparison);
  if (change.live && change.replaces.length === 0) await definition.warn?.(context, { ...change.inputs, id });

  if (change.gone && definition.whenGone === "replace") change.replaces.push("id");
  const own = (await definition.plan?.(context, change)) ?? {};
  const replaces = unique(own.replaces ?? change.replaces);
  // A replacement may import its object, as after a killed `up` that had made it.
  if (replaces.length === 0) refuseLateImport(resource, program);
  const needsRepair = observation.status !== "present" || recorded !== "present" || Boolean(stored.record.incomplete);
  const isStateOutdated = hasNewSecret(resource, program) || hasNewUserName(resource, given);
  const changes = replaces.length + change.changed.size > 0 || own.update === true || needsRepair || isStateOutdated;

  ownership.markExisting(context.address, ...keys);
  // An update marks the other keys itself, once it knows which it keeps.
  if (replaces.length === 0) ownership.keep(...(changes ? wholeKey(resource) : keys));
  if (replaces.length > 0) noteReplaced(context, resource);
  if (!changes || replaces.length > 0) return { changes, replaces };
  if (change.live) await warnOfTakeover(context, definition, { ...change.inputs, id }, keys);
  const expected = expectedOutputs(resource, program, comparison, own);
  return { changes, replaces, expected, observation: online ? observation : undefined };
}

/** Only an update makes the engine encrypt the output, and tells a later refresh to mask it. */
function hasNewSecret({ definition: { fields }, stored }: Deployed, { options }: Properties): boolean {
  return (options.secrets ?? []).some((name) => !fields[name]?.secret && !stored.options.secrets?.includes(name));
}

function refuseLateImport(resource: Deployed, { options }: Properties): void {
  const id = options.import?.trim().toLowerCase();
  if (id === undefined || options.import === resource.stored.options.import) return;
  if ([resource.id, ...keysOf(resource)].some((own) => own.toLowerCase() === id)) return;
  const advice = "Import it as a new resource, or take the option out.";
  throw new AgentIdError("ERR_CONFLICT", `It manages ${resource.id} already, and cannot \`import\` ${id}. ${advice}`);
}

function reportDrift(context: ReadContext, { definition, stored }: Deployed, comparison: Comparison): void {
  const { log } = context;
  const { drift, warn } = log;
  const { change, observation, differences, resets } = comparison;
  for (const found of differences) {
    if (found.changedByOthers || stored.record.drifted?.includes(found.leaf.name)) drift(describe(context, found));
  }
  for (const { leaf, from, to } of resets) {
    const before = log.show(leaf.argument, from);
    const after = to === null ? "its default" : log.show(leaf.argument, to);
    log.info(`${leaf.name} has left the program, so it is reset from ${before} to ${after}.`);
  }
  if (observation.status === "deleted") {
    const parent = observation.notFound?.noun ?? "parent";
    if (!definition.restore) drift(`its ${parent} is in deleted items. It is checked again once that is restored.`);
    else if (change.gone) drift("it is in deleted items. Set `restoreIfDeleted` to get it back with the same ids.");
    else drift("it is in deleted items, and will be restored with the same ids.");
  }
  // A new directory object has new ids, which affects more than this stack. That is worth a warning.
  if (change.gone) (definition.restore ? warn : drift)(definition.goneMessage(change.state));
}
