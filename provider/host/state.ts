/** Between the property bags that the engine stores, and the lifecycle's `Properties`. */
import { AgentIdError } from "../errors";
import { FORMAT, type Options, type Properties, type StateRecord } from "../model/record";
import { type Bag, compact, isBag, mapValues } from "../values";
import { VERSION } from "../version";

function parsed<T>(text: unknown): T | undefined {
  return typeof text === "string" ? (JSON.parse(text) as T) : undefined;
}

/** The engine refuses half a character, which is what Graph leaves when it cuts a name inside one. */
function wellFormed(value: unknown): unknown {
  if (typeof value === "string") return value.replace(/\p{Surrogate}/gu, "\ufffd");
  return Array.isArray(value) ? value.map(wellFormed) : isBag(value) ? mapValues(value, wellFormed) : value;
}

/** The error for a state that a later version wrote. `problem` says what this version lacks. */
export function tooNew({ __record }: Bag, problem: string): AgentIdError {
  const { version } = parsed<StateRecord>(__record) ?? {};
  const writer = version === undefined ? "A newer pulumi-agent-id" : `pulumi-agent-id ${version}`;
  const advice = `Upgrade the package${version === undefined ? "" : ` to ${version} or later`}.`;
  return new AgentIdError("ERR_STATE", `${writer} wrote this resource, and version ${VERSION} ${problem}. ${advice}`);
}

export function unpack({ __provider, __options, __record, __overwritten, __channel, ...values }: Bag): Properties {
  const record = parsed<StateRecord>(__record);
  if (record && !(record.format <= FORMAT)) throw tooNew({ __record }, "cannot read its format");
  if (record) record.overwritten = parsed<Bag>(__overwritten);
  return { values, options: { name: "", stack: "", ...parsed<Options>(__options) }, record };
}

/**
 * `received` is what the engine sent. Its loader is copied, because a resource without one cannot be destroyed.
 * Our own data is JSON text, because the engine encodes every value of the stack again at each step.
 * `undefined` is dropped, because the engine rejects it only after the object was made.
 */
export function pack({ values, options, record }: Properties, { __provider }: Bag): Bag {
  return compact({
    ...(wellFormed(values) as Bag),
    __provider,
    __options: JSON.stringify(options),
    __record: JSON.stringify(record && { ...record, overwritten: undefined }),
    // These are the tenant's values of arguments that may be secret, so they get an output that is always encrypted.
    __overwritten: JSON.stringify(record?.overwritten),
  });
}
