/** Reads the file that says what a tenant starts with. It is YAML, of which JSON is a part. */
import { isNode, isScalar, LineCounter, parseDocument, visit } from "yaml";
import { z } from "zod";
import { isObject } from "../json";
import { durationMs } from "../time";

/** The place of a value in the file, such as `["users", 0, "mail"]`. */
export type Path = readonly PropertyKey[];

export interface TenantFile {
  contents: z.infer<typeof SCHEMA>;
  /** An error that names the file, the line and the value's place. */
  errorAt(path: Path, problem: string): Error;
}

const expecting = (what: string) => ({
  error: ({ input }: { input?: unknown }) => (input === undefined ? "is required" : `must be ${what}`),
});

const text = z.string(expecting("text")).trim().min(1, "is empty");
const guid = text.regex(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i, "must be a GUID").toLowerCase();
const address = text.regex(/^[^@\s]+@[^@\s]+$/, "must have the form name@domain");
const domain = text.regex(/^[\w-]+(\.[\w-]+)+$/, "must be a domain name").toLowerCase();
const word = text.regex(/^[^\s,]+$/, "must be one name. Write a list as [a, b]");
const flag = text.pipe(z.stringbool("must be true or false"));
const count = text.regex(/^\d{1,9}(\.0+)?$/, "must be a whole number").transform(Number);
const duration = text.refine(isDuration, "must be an ISO 8601 duration, such as P90D");

function isDuration(value: string): boolean {
  try {
    return durationMs(value) > 0;
  } catch {
    return false;
  }
}

/** PowerShell writes a list of one as that one entry. */
const listOf = <T extends z.ZodType>(entry: T) =>
  z.preprocess((value) => (value === undefined ? [] : [value].flat()), z.array(entry));

function oneOf<const T extends readonly string[]>(choices: T) {
  const spelling = (value: string) => choices.find((choice) => choice.toLowerCase() === value.toLowerCase()) ?? value;
  return text.transform(spelling).pipe(z.literal(choices, `must be one of ${choices.join(", ")}`));
}

/** A name may be in any letter case, and null or "" stands for no value. Plain text is short for `{ [shortFor]: text }`. */
function object<Shape extends z.ZodRawShape>(shape: Shape, shortFor?: keyof Shape) {
  const names = Object.keys(shape);
  const spelling = (key: string) => names.find((name) => name.toLowerCase() === key.trim().toLowerCase()) ?? key;
  const normalize = (value: unknown) => {
    if (typeof value === "string" && shortFor) return { [shortFor]: value };
    if (!isObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, member]) => [spelling(key), member || undefined]));
  };
  const error = ({ code }: { code?: string }) =>
    `${code === "unrecognized_keys" ? "is not one of" : "must be an object with"} ${names.join(", ")}`;
  return z.preprocess(normalize, z.strictObject(shape, { error }));
}

const id = guid.optional();
const displayName = text.optional();
const user = { userPrincipalName: address, id, displayName, mail: address.optional(), aliases: listOf(address) };
const groupKind = oneOf(["microsoft365", "dynamic", "security", "roleAssignable"]).optional();
const attributeType = oneOf(["String", "Integer", "Boolean"]).optional();
const limits = {
  passwordLifetime: duration.optional(),
  keyLifetime: duration.optional(),
  blockPasswords: flag.optional(),
};

const SCHEMA = object({
  tenantId: id,
  domains: listOf(domain),
  users: listOf(object({ ...user, accountEnabled: flag.optional() }, "userPrincipalName")),
  groups: listOf(object({ id: guid, displayName, kind: groupKind, members: listOf(word) })),
  licenses: listOf(object({ skuPartNumber: text, skuId: id, units: count.optional() }, "skuPartNumber")),
  attributes: listOf(object({ set: text, name: text, type: attributeType, isCollection: flag.optional() })),
  policies: listOf(object({ id: guid, displayName, ...limits })),
  apis: listOf(object({ appId: guid, id, displayName, roles: listOf(word), scopes: listOf(word) }, "appId")),
});

/** `name` is the file's, for messages. */
export function readTenantFile(name: string, source: string): TenantFile {
  const lineCounter = new LineCounter();
  // Editors allow JSON a comment line with "//", which becomes one of YAML.
  const normalized = source
    .replace(/^\uFEFF+/, "")
    .replace(/\r\n?/g, "\n")
    .replace(/^(\s*)\/\//gm, "$1#");
  // Every value is read as text, so that a name such as 007 stays as it was written.
  const options = { schema: "failsafe", customTags: ["null" as const], merge: true, prettyErrors: false };
  const uniqueKeys = (a: unknown, b: unknown) => String(a).toLowerCase() === String(b).toLowerCase();
  const document = parseDocument(normalized, { ...options, uniqueKeys, lineCounter });
  const errorAtOffset = (offset: number, problem: string) =>
    new Error(`${name}, line ${lineCounter.linePos(offset).line}: ${problem}`);

  const undecoded = normalized.indexOf("\uFFFD");
  if (undecoded >= 0) throw errorAtOffset(undecoded, "this is not UTF-8 or UTF-16. Save the file as UTF-8.");
  const [syntax] = document.errors;
  if (syntax?.code === "MULTIPLE_DOCS")
    throw errorAtOffset(syntax.pos[0], "a second document starts here. Remove this line.");
  const hint = normalized.includes("\u00A0") ? " The file has no-break spaces. Make them ordinary ones." : "";
  if (syntax) throw errorAtOffset(syntax.pos[0], `this is not valid JSON or YAML. ${syntax.message}.${hint}`);
  visit(document, {
    Alias(_, alias) {
      if (!alias.resolve(document)) throw errorAtOffset(alias.range?.[0] ?? 0, "this alias has no anchor before it.");
    },
  });
  const value: unknown = document.toJS();
  if (value === null) throw new Error(`${name} is empty.`);

  // From here on the document only tells where a value is, whatever the letter case of its name.
  visit(document, { Pair: (_, { key }) => void (isScalar(key) && (key.value = String(key.value).toLowerCase())) });
  const errorAt = (path: Path, problem: string): Error => {
    const keys = path.map((key) => (typeof key === "string" ? key.toLowerCase() : key));
    const nodes = keys.map((_, index) => document.getIn(keys.slice(0, index + 1), true));
    const offset = nodes.findLast(isNode)?.range?.[0] ?? 0;
    return errorAtOffset(offset, `${z.core.toDotPath([...path]) || "the file"} ${problem}.`);
  };
  const { data, error } = SCHEMA.safeParse(value);
  if (data) return { contents: data, errorAt };
  const problems = error.issues.flatMap((issue) => {
    const paths = issue.code === "unrecognized_keys" ? issue.keys.map((key) => [...issue.path, key]) : [issue.path];
    return paths.map((path) => errorAt(path, issue.message).message);
  });
  throw new Error(problems.join("\n"));
}
