/** The text of docs/resources.md, from the source's comments. */
import { join } from "node:path";
import ts from "typescript";
import { DEFINITIONS } from "../../provider/resources";
import { formsOf } from "../../provider/schema/ids";
import { ROOT } from "../engine/paths";

const ENTRY = join(ROOT, "provider", "index.ts");

const program = ts.createProgram([ENTRY], {
  strict: true,
  module: ts.ModuleKind.Node20,
  skipLibCheck: true,
  types: [],
});
const checker = program.getTypeChecker();
const entry = checker.getSymbolAtLocation(program.getSourceFile(ENTRY) as ts.SourceFile) as ts.Symbol;
const exported = new Map(
  checker
    .getExportsOfModule(entry)
    .map((symbol) => [symbol.name, symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol]),
);
/** The exported object types that the page has mentioned, and so must describe. */
const mentioned = new Set<string>();

const oneLine = (parts: ts.SymbolDisplayPart[] | undefined): string =>
  ts.displayPartsToString(parts).replace(/\s+/g, " ").trim();
const summary = (symbol: ts.Symbol): string => oneLine(symbol.getDocumentationComment(checker));

/** A type as it is written, without the `Input` around each of its parts. */
function typeText(node: ts.TypeNode): string {
  if (ts.isArrayTypeNode(node)) return typeText(node.elementType).replace(/^.*\|.*$/, "($&)") + "[]";
  if (ts.isUnionTypeNode(node)) return node.types.map(typeText).join(" | ");
  if (ts.isIntersectionTypeNode(node)) return node.types.map(typeText).join(" & ");
  if (!ts.isTypeReferenceNode(node)) return node.getText().replace(/\s+/g, " ");
  const name = node.typeName.getText().replace(/^\w+\./, "");
  const parameters = node.typeArguments?.map(typeText) ?? [];
  if (name === "Input") return parameters.join();
  if (exported.has(name) && !DEFINITIONS.some(({ type }) => type === name)) mentioned.add(name);
  return parameters.length > 0 ? `${name}<${parameters.join(", ")}>` : name;
}

function table(heading: string, type: ts.Type): string[] {
  const optional = ({ flags }: ts.Symbol): number => flags & ts.SymbolFlags.Optional;
  const properties = [...checker.getPropertiesOfType(type)].sort((a, b) => optional(a) - optional(b));
  const rows = properties.map((property) => {
    const { type: node, questionToken } = property.valueDeclaration as ts.PropertySignature;
    const tags = property.getJsDocTags().map(({ name, text }) => {
      const value = oneLine(text);
      return `${name === "default" ? "Default" : "Example"}: ${value.endsWith(".") ? value : `\`${value}\`.`}`;
    });
    const cells = [
      `\`${property.name}${questionToken ? "?" : ""}\``,
      `\`${typeText(node as ts.TypeNode)}\``,
      [summary(property), ...tags].join(" ").trim(),
    ];
    return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  });
  return rows.length === 0 ? [] : [[`| ${heading} | Type | Meaning |`, "| --- | --- | --- |", ...rows].join("\n")];
}

/** The text of a tag that every class must have. */
function tagOf(symbol: ts.Symbol, name: string): string {
  const text = ts.displayPartsToString(symbol.getJsDocTags().find((tag) => tag.name === name)?.text).trim();
  if (!text) throw new Error(`${symbol.name} has no @${name}.`);
  return text;
}

/** For an export that is no resource. `link` leads to the page that explains it. */
function sectionOf(name: string, argsName: string, link: string): string[] {
  const [symbol, args] = [name, argsName].map((one) => exported.get(one)) as [ts.Symbol, ts.Symbol];
  const text = `${summary(symbol)} See ${link}.`;
  return [`## ${name}`, text, tagOf(symbol, "example"), ...table("Argument", checker.getDeclaredTypeOfSymbol(args))];
}

function resourceSection({ type, idFormat, notImportable }: (typeof DEFINITIONS)[number]): string[] {
  const symbol = exported.get(type) as ts.Symbol;
  const base = (symbol.valueDeclaration as ts.ClassDeclaration).heritageClauses?.[0]?.types[0]
    ?.expression as ts.CallExpression;
  const [args, outputs] = (base.typeArguments ?? []).map((node) => checker.getTypeFromTypeNode(node)) as [
    ts.Type,
    ts.Type,
  ];
  const id = `Its id is ${idFormat === "{id}" ? "the object id" : `\`${formsOf(idFormat).join("` or `")}\``}.${notImportable ? ` It cannot be imported: ${notImportable}` : ""}`;
  const link = `See also [Microsoft's page](${tagOf(symbol, "see")}).`;
  const tables = [...table("Argument", args), ...table("Further output", outputs)];
  return [`## ${type}`, `${summary(symbol)} ${link}`, tagOf(symbol, "example"), ...tables, id];
}

function functionTable(): string {
  const lookups = [...exported].filter(([name]) => name.startsWith("get") && !name.endsWith("Output"));
  const rows = lookups.map(([name, symbol]) => {
    const { parameters, type } = symbol.valueDeclaration as ts.FunctionDeclaration;
    const own = parameters.filter((parameter) => parameter.name.getText() !== "opts");
    const signature = `${name}(${own.map((parameter) => typeText(parameter.type as ts.TypeNode)).join()})`;
    return `| \`${signature}\` | \`${typeText(type as ts.TypeNode)}\` | ${summary(symbol)} |`;
  });
  return ["| Function | Result | Meaning |", "| --- | --- | --- |", ...rows].join("\n");
}

function typeSection(name: string): string[] {
  const symbol = exported.get(name) as ts.Symbol;
  const [declaration] = symbol.declarations ?? [];
  const body =
    declaration && ts.isTypeAliasDeclaration(declaration)
      ? // An alias with a comment is better described by that than by our inner types.
        [summary(symbol) ? "" : `\`${typeText(declaration.type)}\``]
      : table("Member", checker.getDeclaredTypeOfSymbol(symbol));
  return [`### ${name}`, summary(symbol), ...body];
}

const INTRODUCTION = [
  "# Resources and functions",
  "<!-- Made by `npm run docs` from the comments in provider/. Edit those, not this page. -->",
  "Every argument of a resource takes a `pulumi.Input`, and is an output too. `?` marks what is optional. A default applies when the object is created, and when you remove the argument. An argument that you leave out is not checked for drift.",
  "Each resource has the static methods `get(name, id)` and `isInstance(value)`. Its type token is `pulumi-nodejs:dynamic/agentid:<class>`.",
  'In the examples, `agentid` is `import * as agentid from "pulumi-agent-id"`, and `config` is a `pulumi.Config`.',
];

const FUNCTIONS = [
  "## Functions",
  "Functions read the tenant and change nothing. Each returns a promise. Each also has a form that takes and returns outputs, such as `getBlueprintOutput`. The last parameter of both forms takes Pulumi's options, such as `{ provider }`.",
  '```ts\nexport const appId = agentid.getBlueprintOutput({ displayName: "Support agents" }).appId;\n```',
];

export function referencePage(): string {
  const headings = [...DEFINITIONS.map(({ type }) => type), "Provider", "agentEnvironment", "Functions", "Types"];
  const blocks = [
    ...INTRODUCTION,
    headings.map((heading) => `[${heading}](#${heading.toLowerCase()})`).join(" · "),
    ...DEFINITIONS.flatMap(resourceSection),
    ...sectionOf("Provider", "ProviderArgs", "[several tenants](tenants.md)"),
    ...sectionOf("agentEnvironment", "AgentEnvironmentArgs", "[running your agent](running.md)"),
    ...FUNCTIONS,
    functionTable(),
    "## Types",
  ];
  // Describing one type can mention more, which the loop then reaches too.
  for (const name of mentioned) blocks.push(...typeSection(name));
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
