/** What it would cost to write over a program. */
import { existsSync, readFileSync } from "node:fs";
import { decodeText } from "../../credentials/encoding";
import { AgentIdError } from "../../errors";
import { quote } from "../../text";

const STRING = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[^]|[^`\\])*`/.source;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//.source;
/** The first argument is the resource's name. */
const CONSTRUCTOR = String.raw`\bnew\s+(?:[\w$]+\.)*(?<type>[\w$]+)\(\s*(?<name>${STRING}|[^,()]*)`;
const OPTION = String.raw`\b(?<option>import|protect|retainOnDelete):\s*(?<value>true|${STRING})`;
/** Strings and comments are matched only to pass over them. */
const TOKEN = new RegExp([CONSTRUCTOR, OPTION, STRING, COMMENT].join("|"), "g");
const OWNS_NOTHING = ["BlueprintGuard", "Config", "StackReference"];
const MOST_NAMED = 3;

interface Declaration {
  label: string;
  options: Partial<Record<string, string>>;
}

export const textOf = (file: string): string => (existsSync(file) ? decodeText(readFileSync(file)) : "");

/** The resources of any package, also those that were added by hand. */
function declarationsIn(program: string): Declaration[] {
  const declarations: Declaration[] = [];
  let options: Declaration["options"] = {};
  const requoted = (text = ""): string => text.replaceAll("'", '"');
  for (const { groups: { type, name, option, value } = {} } of program.matchAll(TOKEN)) {
    if (option) options[option] = requoted(value);
    if (!type || type in globalThis) continue;
    options = {};
    if (!OWNS_NOTHING.includes(type)) declarations.push({ label: `${type} ${requoted(name)}`, options });
  }
  return declarations;
}

function listed(declarations: Declaration[]): string {
  const named = declarations.slice(0, MOST_NAMED).map(({ label }) => label);
  return named.join(", ") + (declarations.length > MOST_NAMED ? ` and ${declarations.length - MOST_NAMED} more` : "");
}

/** Says what of a file `program` would lose, if anything. Pulumi deletes what leaves a program. */
export function lossFrom(file: string, program: string): string | undefined {
  const before = declarationsIn(textOf(file));
  const after = new Map(declarationsIn(program).map(({ label, options }) => [label, options]));
  const lost = before.filter(({ label }) => !after.has(label));
  if (lost.length > 0) return `The new program lacks ${listed(lost)}, which \`pulumi up\` would delete.`;

  const changed = (option: string): Declaration[] =>
    before.filter(({ label, options }) => options[option] && options[option] !== after.get(label)?.[option]);
  const moved = changed("import");
  if (moved.length > 0) return `The new program adopts other objects as ${listed(moved)}, which would replace them.`;
  const dropped = ["protect", "retainOnDelete"].find((option) => changed(option).length > 0);
  return dropped && `The new program lacks the option \`${dropped}\` of ${listed(changed(dropped))}.`;
}

export function refuseExisting(file: string): void {
  if (!existsSync(file)) return;
  const advice = "Name another file, or overwrite it with --force.";
  throw new AgentIdError("ERR_CONFLICT", `${quote(file)} exists already. ${advice}`);
}
