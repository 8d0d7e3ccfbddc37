/** What it would cost to write over a program. */
import { existsSync, readFileSync } from "node:fs";
import { decodeText } from "../../credentials/encoding";
import { AgentIdError } from "../../errors";
import { quote } from "../../text";

/** A guard owns nothing. The first argument is the resource's name. */
const DECLARATION = /\bnew\s+agentid\.(?!BlueprintGuard\b)(\w+)\(\s*([^,]*)/g;
const MOST_NAMED = 3;

export const textOf = (file: string): string => (existsSync(file) ? decodeText(readFileSync(file)) : "");

export function resourcesIn(program: string): string[] {
  return [...program.matchAll(DECLARATION)].map(([, type, name = ""]) => `${type} ${name.replaceAll("'", '"')}`);
}

/** Says which of a file's resources `program` lacks, if any. Pulumi deletes what leaves a program. */
export function lossFrom(file: string, program: string): string | undefined {
  const kept = new Set(resourcesIn(program));
  const lost = resourcesIn(textOf(file)).filter((resource) => !kept.has(resource));
  if (lost.length === 0) return undefined;
  const more = lost.length > MOST_NAMED ? ` and ${lost.length - MOST_NAMED} more` : "";
  return `The new program lacks ${lost.slice(0, MOST_NAMED).join(", ")}${more}, which \`pulumi up\` would delete.`;
}

export function refuseExisting(file: string): void {
  if (!existsSync(file)) return;
  const advice = "Name another file, or overwrite it with --force.";
  throw new AgentIdError("ERR_CONFLICT", `${quote(file)} exists already. ${advice}`);
}
