import { z, type ZodType } from "zod";
import { nearMatches, quote } from "../text";
import { type Bag, stringsIn, valueAt } from "../values";
import { type Fields, normalizeMembers, objectSchema } from "./fields";
import { hasUnknown, UNKNOWN } from "./unknown";

export interface Problem {
  /** The argument that it is about. */
  argument: string;
  reason: string;
}

const schemas = new WeakMap<Fields, ZodType>();

/** What Pulumi puts in a string in place of an output. */
const OUTPUT_AS_TEXT = /Calling \[to(String|JSON)\] on an \[Output<T>\]/;

/** Text that was deployed like this stays valid. */
function outputsAsText(values: Bag, previous: Bag): Problem[] {
  const hasOne = (value: unknown): boolean => stringsIn(value).some((text) => OUTPUT_AS_TEXT.test(text));
  const advice = "Build the text with pulumi.interpolate`…`, or inside the output's `apply`";
  return Object.keys(values)
    .filter((argument) => hasOne(values[argument]) && !hasOne(previous[argument]))
    .map((argument) =>
      problem([argument], `has an output that was turned into text before its value was known. ${advice}`),
    );
}

/** What is wrong with each argument, taken alone. A value that is not known yet is never wrong. */
export function validate(fields: Fields, values: Bag, previous: Bag = {}): Problem[] {
  const asText = outputsAsText(values, previous);
  if (asText.length > 0) return asText;
  const schema = schemas.get(fields) ?? objectSchema(z, fields);
  schemas.set(fields, schema);
  const normalized = normalizeMembers(fields, values);
  const issues = schema.safeParse(normalized, { jitless: true }).error?.issues ?? [];

  return issues.flatMap((issue): Problem[] => {
    const value = valueAt(normalized, issue.path);
    if (value === UNKNOWN || (issue.code === "custom" && hasUnknown(value))) return [];
    if (issue.code === "unrecognized_keys") {
      const known = issue.path.length === 0 ? Object.keys(fields) : [];
      return issue.keys.map((key) => {
        const [near] = nearMatches(key, known);
        const hint = near ? `. Did you mean ${quote(near)}?` : "";
        return problem([...issue.path, key], `is not a known property${hint}`);
      });
    }
    if (value === undefined) return [problem(issue.path, "is required")];
    const generic = issue.code === "invalid_type" && issue.message.startsWith("Invalid input");
    return [problem(issue.path, generic ? `must be ${article(issue.expected)}` : issue.message)];
  });
}

function article(type: string): string {
  return { array: "a list", object: "an object", record: "an object" }[type] ?? `a ${type}`;
}

function problem(path: PropertyKey[], reason: string): Problem {
  const name = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`)).join("");
  return { argument: String(path[0]), reason: `\`${name.slice(1)}\` ${reason}` };
}
