/** The files of `--state` and `--accept`. No error quotes one, because a state can hold secrets. */
import { readFileSync } from "node:fs";
import { decodeText } from "../../credentials/encoding";
import { AgentIdError, messageOf } from "../../errors";
import { quote } from "../../text";
import { type Bag, isBag, valueAt } from "../../values";
import type { Accepted } from "./findings";
import type { UnderCode } from "./inventory";

const STATE = "Save one with `pulumi stack export --file <file>`.";
const RESULT = "Save one with `pulumi-agent-id audit --json`.";

const wrong = (option: string, file: string, reason: string): AgentIdError =>
  new AgentIdError("ERR_INVALID_INPUT", `${option} ${quote(file)} ${reason}`);

function readJson(option: string, file: string, advice: string): unknown {
  let text: string;
  try {
    // `trim` takes a byte order mark too.
    text = decodeText(readFileSync(file)).trim();
  } catch (error) {
    throw wrong(option, file, `cannot be read: ${messageOf(error)}`);
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /(?<=position )\d+/.exec(messageOf(error))?.[0];
    const line = position && text.slice(0, Number(position)).split("\n").length;
    const hint = line ? `see line ${line}` : "look for a comma too many, or a missing end";
    throw wrong(option, file, `${text === "" ? "is empty" : `is not JSON: ${hint}`}. ${advice}`);
  }
}

/** PowerShell's `ConvertTo-Json` can write a list of one as that entry. */
const asList = (value: unknown): unknown[] => [value ?? []].flat();

/** An export has `deployment`. A file of a local backend has `checkpoint`. */
function resourcesIn(file: string): Bag[] {
  const state = readJson("--state", file, STATE);
  const deployment = valueAt(state, ["deployment"]) ?? valueAt(state, ["checkpoint", "latest"]);
  // A stack that has never been deployed has a version, and nothing else.
  const isEmpty = isBag(state) && "version" in state && ("deployment" in state || "checkpoint" in state);
  if (!isBag(deployment) && !isEmpty) throw wrong("--state", file, `is not the state of a Pulumi stack. ${STATE}`);
  const resources = asList(valueAt(deployment, ["resources"]));
  if (!resources.every(isBag))
    throw wrong(
      "--state",
      file,
      `has resources that were cut short, as \`ConvertTo-Json\` does without \`-Depth\`. ${STATE}`,
    );
  return resources;
}

/** What the stack in a file manages or guards. A `get` only reads, and a replaced resource is on its way out. */
export function readState(file: string): UnderCode {
  const resources = resourcesIn(file).filter((resource) => !resource.external && !resource.delete);
  const idsOf = (...types: string[]): Set<string> => {
    const own = resources.filter(({ type }) => types.some((name) => String(type).endsWith(`/agentid:${name}`)));
    return new Set(
      own.map(({ id }) =>
        String(id)
          .toLowerCase()
          .replace(/\/guard$/, ""),
      ),
    );
  };
  return { managed: idsOf("AgentIdentityBlueprint", "BlueprintPrincipal"), guarded: idsOf("BlueprintGuard") };
}

function isAccepted(value: unknown): value is Accepted {
  const has = (name: string): boolean => typeof valueAt(value, [name]) === "string";
  return has("check") && has("subjectId") && (has("itemId") || has("message"));
}

/** What the earlier audit had accepted stays accepted. */
export function readAccepted(file: string): { tenantId?: string; findings: Accepted[] } {
  const result = readJson("--accept", file, RESULT);
  if (!isBag(result) || !("findings" in result))
    throw wrong("--accept", file, `is not the result of an audit. ${RESULT}`);
  const findings = [...asList(result.findings), ...asList(result.accepted)];
  if (!findings.every(isAccepted))
    throw wrong("--accept", file, `has a finding without its \`check\`, \`subjectId\` or \`itemId\`. ${RESULT}`);
  return { tenantId: typeof result.tenantId === "string" ? result.tenantId.toLowerCase() : undefined, findings };
}
