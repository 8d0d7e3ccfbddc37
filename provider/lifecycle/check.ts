import type { ReadContext } from "../model/context";
import type { AnyDefinition } from "../model/definition";
import type { Properties } from "../model/record";
import { parseId } from "../schema/ids";
import { isIgnored } from "../schema/ignore";
import { leavesOf } from "../schema/leaves";
import { placeholderWarnings } from "../schema/literals";
import { hasUnknown } from "../schema/unknown";
import { validate } from "../schema/validate";
import type { Bag } from "../values";
import { previewAdoption } from "./adopt";
import { inputsOf } from "./deployed";
import { warnOfTakeover } from "./takeover";

/** Returns the reasons why the program's arguments cannot be deployed. `previous` are those of the last `up`. */
export async function check(
  context: ReadContext,
  definition: AnyDefinition,
  program: Properties,
  previous: Bag | undefined,
): Promise<string[]> {
  const { graph, log } = context;
  const { values, options } = program;
  // Mark a new resource as seen here. `plan` marks existing ones.
  if (!previous) context.ownership.markExisting(context.address);
  // After a refresh the engine fills an ignored argument with the tenant's value, which need not pass our rules.
  const ignored = leavesOf(definition.fields, [], values)
    .filter((leaf) => previous && leaf.path.length === 1 && isIgnored(leaf, options.ignoreChanges))
    .map(({ argument }) => argument);
  const problems = validate(definition.fields, values).filter(({ argument }) => !ignored.includes(argument));
  const reasons = problems.map(({ reason }) => reason);
  if (reasons.length > 0) return reasons;

  const inputs = inputsOf(definition, values);
  const unknown = new Set(Object.keys(values).filter((argument) => hasUnknown(values[argument])));
  definition.rules?.(inputs, {
    previous: previous && inputsOf(definition, previous),
    isNew: !previous && options.import === undefined,
    has: (argument) => unknown.has(argument) || (inputs[argument] ?? "") !== "",
    unknown,
    settings: graph.settings,
    fail: (reason) => reasons.push(reason),
    warn: log.warn,
  });
  placeholderWarnings(definition.fields, inputs, options.secrets).forEach(log.warn);
  if (options.replaceOnChanges)
    log.warn("`replaceOnChanges` has no effect on this provider. Use `replacementTrigger` or `pulumi up --replace`.");
  if (options.import !== undefined && !previous) {
    if (definition.notImportable) reasons.push(`It cannot be imported: ${definition.notImportable}`);
    else parseId(definition.idFormat, options.import);
  }
  if (reasons.length > 0 || previous || !graph.settings.detectDrift) return reasons;

  // A new resource gets no other call in a preview, so bad credentials and adoptions must show here.
  await graph.caller();
  await previewAdoption(context, { definition, program }, unknown);
  const isIdentified = ![...unknown].some((argument) => definition.fields[argument]?.replaces);
  if (options.import === undefined && isIdentified) await warnOfTakeover(context, definition, inputs);
  await definition.warn?.(context, inputs);
  await definition.previewCreate?.(context, inputs, unknown);
  return [];
}
