import { isDeepStrictEqual } from "node:util";
import { warnOfUndefinedAttributes, type WithAttributes } from "../directory/attributes";
import type { ReadContext } from "../model/context";
import type { AnyDefinition } from "../model/definition";
import type { Properties } from "../model/record";
import { parseId } from "../schema/ids";
import { isIgnored } from "../schema/ignore";
import { leavesOf } from "../schema/leaves";
import { placeholderWarnings } from "../schema/literals";
import { hasUnknown } from "../schema/unknown";
import { validate } from "../schema/validate";
import { type Bag, mapValues } from "../values";
import { previewAdoption } from "./adopt";
import { inputsOf } from "./deployed";
import { checkReferences, misplacedOutputs, newReferences } from "./references";
import { warnOfTakeover } from "./takeover";
import { withUserIfKnown } from "./user-names";

const unknownIn = (values: Bag): Set<string> =>
  new Set(Object.keys(values).filter((argument) => hasUnknown(values[argument])));

function invalidArguments({ fields }: AnyDefinition, { values, options }: Properties, previous?: Bag): string[] {
  // After a refresh the engine fills an ignored argument with the tenant's value, which need not pass our rules.
  const ignored = leavesOf(fields, [], values)
    .filter((leaf) => previous && leaf.path.length === 1 && isIgnored(leaf, options.ignoreChanges))
    .map(({ argument }) => argument);
  const problems = validate(fields, values, previous).filter(({ argument }) => !ignored.includes(argument));
  return problems.map(({ reason }) => reason);
}

function brokenRules(context: ReadContext, definition: AnyDefinition, program: Properties, previous?: Bag): string[] {
  const { graph, log } = context;
  const { values, options } = program;
  const [inputs, unknown] = [inputsOf(definition, values), unknownIn(values)];
  const before = previous && inputsOf(definition, previous);
  const changed = mapValues(inputs, (value, name) => (isDeepStrictEqual(value, before?.[name]) ? undefined : value));
  const reasons: string[] = [];
  definition.rules?.(inputs, {
    previous: before,
    changed,
    isNew: !previous && options.import === undefined,
    has: (argument) => unknown.has(argument) || (inputs[argument] ?? "") !== "",
    unknown,
    settings: graph.settings,
    fail: (reason) => reasons.push(reason),
    warn: log.warn,
  });
  placeholderWarnings(definition.fields, changed, options.secrets).forEach(log.warn);
  if (options.replaceOnChanges)
    log.warn("`replaceOnChanges` has no effect on this provider. Use `replacementTrigger` or `pulumi up --replace`.");
  if (options.import !== undefined && !previous) {
    if (definition.notImportable) reasons.push(`It cannot be imported: ${definition.notImportable}`);
    else parseId(definition.idFormat, options.import);
  }
  return reasons;
}

/** A new resource gets no other call in a preview, so adoptions and what the tenant will refuse must show here. */
async function previewCreate(context: ReadContext, definition: AnyDefinition, program: Properties): Promise<void> {
  const [inputs, unknown] = [inputsOf(definition, program.values), unknownIn(program.values)];
  await previewAdoption(context, { definition, program }, unknown);
  const isIdentified = ![...unknown].some((argument) => definition.fields[argument]?.replaces);
  if (program.options.import === undefined && isIdentified) await warnOfTakeover(context, definition, inputs);
  await definition.warn?.(context, inputs);
  await definition.previewCreate?.(context, inputs, unknown);
}

/** Returns the reasons why the program's arguments cannot be deployed. `previous` are those of the last `up`. */
export async function check(
  context: ReadContext,
  definition: AnyDefinition,
  program: Properties,
  previous: Bag | undefined,
): Promise<string[]> {
  const { graph } = context;
  const { values, options } = program;
  // Mark a new resource as seen here. `plan` marks existing ones.
  if (!previous) context.ownership.markExisting(context.address);
  const references = newReferences(definition, values, previous);
  // An output of the wrong resource is often invalid too, and that message would not name the cause.
  const misplaced = misplacedOutputs(context, references);
  const invalid = misplaced.length > 0 ? misplaced : invalidArguments(definition, program, previous);
  const reasons = invalid.length > 0 ? invalid : brokenRules(context, definition, program, previous);
  if (reasons.length > 0 || !graph.settings.detectDrift) return reasons;

  // Bad credentials must show in the preview of a new stack too.
  if (!previous) await graph.caller();
  const mayExist = previous ?? options.import ?? values.adoptExisting ?? values.restoreIfDeleted;
  const refused = await checkReferences(context, definition, references, !mayExist && definition.idFormat === "{id}");
  const { customSecurityAttributes: attributes } = inputsOf(definition, values) as WithAttributes;
  if (!isDeepStrictEqual(attributes, previous?.customSecurityAttributes))
    await warnOfUndefinedAttributes(context, attributes);
  if (refused.length > 0 || previous) return refused;
  await previewCreate(context, definition, await withUserIfKnown(context, definition, program));
  return [];
}
