/** Checks the objects that a resource's arguments newly name, before anything is written. */
import { identify, peekObject } from "../directory/identify";
import { isBeingCreated, peekUsers, whyNotFound } from "../directory/people";
import { AgentIdError } from "../errors";
import type { ReadContext } from "../model/context";
import type { AnyDefinition } from "../model/definition";
import { type Expectation, EXPECTATIONS, ID_KINDS, type IdKind, kindOfOutput, referencesIn } from "../schema/id-kinds";
import { normalizeMembers } from "../schema/fields";
import { UNKNOWN } from "../schema/unknown";
import { isGuid } from "../text";
import { type Bag, unique } from "../values";

interface Reference {
  /** The argument, as a message names it. */
  label: string;
  name: string;
  value: string;
  expected: Expectation;
}

const UNLESS_MADE = "`pulumi up` fails unless it exists by then.";
/** A sponsor of these kinds is refused today, but an older object may have one. */
const NO_SPONSOR = "A sponsor is a person, a dynamic group or a Microsoft 365 group that cannot hold roles";

/** The values that the last `up` did not have. */
export function newReferences({ fields }: AnyDefinition, values: Bag, previous: Bag = {}): Reference[] {
  const referencesOf = (args: Bag): Reference[] =>
    referencesIn(normalizeMembers(fields, args)).flatMap(({ argument, name, value }) => {
      const [expected, label] = [EXPECTATIONS[name], name === argument ? name : `${argument}[].${name}`];
      return expected && typeof value === "string" ? { label, name, value: value.toLowerCase(), expected } : [];
    });
  const old = new Set(referencesOf(previous).map(({ name, value }) => `${name} ${value}`));
  return referencesOf(values).filter(({ name, value }) => !old.has(`${name} ${value}`));
}

const wrongKind = ({ label, expected }: Reference, what: string, kind: IdKind): string =>
  `\`${label}\` has ${what}, which is ${ID_KINDS[kind]}. Pass ${expected.advice}.`;

/** Judges outputs by the resource that they come from. It needs no Graph, and works before their values are known. */
export function misplacedOutputs({ origins = {}, log }: ReadContext, references: Reference[]): string[] {
  const reasons = references.flatMap((reference) =>
    (origins[reference.name] ?? []).flatMap(({ type, output, address }) => {
      const kind = kindOfOutput(type, output);
      if (reference.expected.kinds.includes(kind)) return [];
      const problem = wrongKind(reference, `the \`${output}\` of ${type} "${address.split(`${type}/`).at(-1)}"`, kind);
      if (kind !== reference.expected.mayBe) return problem;
      // Once the value is known, the tenant decides.
      if (reference.value === UNKNOWN) log.warn(`${problem} \`pulumi up\` fails unless Entra makes the two equal.`);
      return [];
    }),
  );
  return unique(reasons);
}

async function checkName(context: ReadContext, { label, value }: Reference): Promise<string[]> {
  const users = isBeingCreated(context.graph, value) ? null : await peekUsers(context.graph, value);
  if (!users || users.length === 1) return [];
  const problem = `\`${label}\`: ${whyNotFound(value, users)}`;
  if (users.length > 1) return [problem];
  context.log.warn(`${problem} ${UNLESS_MADE}`);
  return [];
}

async function maySponsor({ graph }: ReadContext, { name, value }: Reference, kind: IdKind): Promise<boolean> {
  if (name !== "group") return name !== "user" || kind !== "agentUser";
  const { groupTypes, isAssignableToRole } = (await peekObject(graph, "group", value)) ?? {};
  return !groupTypes || (!isAssignableToRole && groupTypes.some((type) => /^(Unified|DynamicMembership)$/.test(type)));
}

async function checkId(context: ReadContext, type: string, reference: Reference, isNew: boolean): Promise<string[]> {
  const { graph, log, ownership, origins } = context;
  const { label, name, value, expected } = reference;
  const kind = await identify(graph, value, expected.kinds);
  // This same `up` may restore an object of the stack.
  const isOurs = origins?.[name] !== undefined || ownership.isManaged(value);
  if (kind === undefined && expected.noun && graph.session.isPreview && !isOurs)
    log.warn(`\`${label}\`: the tenant has no ${expected.noun} with the id ${value}. ${UNLESS_MADE}`);
  if (!kind) return [];
  if (!expected.kinds.includes(kind)) return [wrongKind(reference, value, kind)];
  // Any group can sponsor an agent user.
  if ((type === "AgentUser" && kind === "group") || (await maySponsor(context, reference, kind))) return [];
  const problem = `\`${label}\` has ${value}, which cannot be a sponsor. ${NO_SPONSOR}.`;
  if (isNew) return [problem];
  log.warn(`${problem} \`pulumi up\` fails unless it is one already.`);
  return [];
}

/** Asks the tenant, without waiting for replicas. `isNew`: the `up` will create an object, which has no members yet. */
export async function checkReferences(
  context: ReadContext,
  { type }: AnyDefinition,
  references: Reference[],
  isNew: boolean,
): Promise<string[]> {
  const checks = references.map(async (reference) => {
    const { value, expected } = reference;
    const isMember = expected.kinds.includes("user") || expected.kinds.includes("group");
    // In an `up`, Graph's own refusal of a member comes as soon. A guard may allow an id that does not exist.
    if (value === UNKNOWN || (isMember && !context.graph.session.isPreview)) return [];
    if (!isGuid(value)) return checkName(context, reference);
    return isMember && type === "BlueprintGuard" ? [] : checkId(context, type, reference, isNew);
  });
  return (await Promise.all(checks)).flat();
}

/** For `get` and `import`. Graph may answer a cast route for an object of another type. */
export async function requireKind({ graph }: ReadContext, { type }: AnyDefinition, id: string): Promise<void> {
  const expected = kindOfOutput(type, "id");
  const kind = expected === "other" ? undefined : await identify(graph, id, [expected]);
  if (kind && kind !== expected)
    throw new AgentIdError("ERR_INVALID_INPUT", `${id} is ${ID_KINDS[kind]}. Give ${ID_KINDS[expected]}.`);
}
