/** `audit`: reports what is dangerous in a whole tenant. It writes nothing there. */
import { resolve } from "node:path";
import { AgentIdError } from "../../errors";
import type { Session } from "../../graph/session";
import { printable, quote } from "../../text";
import { type Command, parse, UsageError } from "../command";
import { isFolder, requireFolderOf, save } from "../files";
import { openSession } from "../session";
import { SEVERITIES } from "./checks";
import { asCsv } from "./csv";
import { type Audit, runChecks } from "./findings";
import { asHtml } from "./html/page";
import { readAccepted, readState } from "./input-files";
import type { Inventory, UnderCode } from "./inventory";
import { asJson } from "./json";
import { readInventory } from "./read-inventory";
import { TenantReader } from "./tenant-reader";
import { asText } from "./text";

const FLAGS = {
  json: { type: "boolean" },
  html: { type: "string" },
  csv: { type: "string" },
  state: { type: "string", multiple: true },
  accept: { type: "string", multiple: true },
  "fail-on": { type: "string" },
} as const;

const FOUND = 3;
const INCOMPLETE = 1;

export function inventoryOf(session: Session, progress: (line: string) => void): Promise<Inventory> {
  const reader = new TenantReader(session, progress);
  return reader.withProgress(() => readInventory(reader));
}

/** The severities that fail the audit. */
function failingFrom(given: string): string[] {
  const index = SEVERITIES.findIndex((severity) => severity === given.trim().toLowerCase());
  if (index < 0) throw new UsageError(`--fail-on takes high, medium or low, and not ${quote(given)}.`);
  return SEVERITIES.slice(0, index + 1);
}

function checkOutputs(outputs: string[], inputs: string[]): void {
  const paths = [...outputs, ...inputs].map((file) => resolve(file));
  for (const file of outputs) {
    if (paths.filter((path) => path === resolve(file)).length > 1)
      throw new UsageError(`${quote(file)} is named twice, and would be overwritten.`);
    if (isFolder(file)) throw new AgentIdError("ERR_INVALID_INPUT", `${quote(file)} is a folder. Name a file.`);
    requireFolderOf(file);
  }
}

/** Warns of a stack that has nothing in this tenant, which is most likely the wrong file. */
function combine(states: Map<string, UnderCode>, { families }: Inventory, warn: (text: string) => void): UnderCode {
  const roots = families.flatMap(({ id, principal }) => [id ?? "", principal?.id ?? ""]);
  for (const [file, { managed, guarded }] of states) {
    if (!roots.some((id) => managed.has(id) || guarded.has(id)))
      warn(`--state ${quote(file)} manages and guards no family that the audit found in this tenant.`);
  }
  const all = (name: keyof UnderCode): Set<string> => new Set([...states.values()].flatMap((one) => [...one[name]]));
  return { managed: all("managed"), guarded: all("guarded") };
}

function exitCode({ findings, unchecked }: Audit, failing: string[]): number {
  if (findings.some(({ severity }) => failing.includes(severity))) return FOUND;
  return unchecked.length > 0 ? INCOMPLETE : 0;
}

export const audit: Command = async (args, terminal) => {
  const progress = (line: string): void => terminal.err(printable(line));
  // `--state` takes several files, as a shell gives them for `*.json`.
  const hasState = args.some((arg) => /^--state(=|$)/.test(arg));
  const { values, positionals } = parse(args, FLAGS, { most: hasState ? Infinity : 0 });
  const failing = values["fail-on"] === undefined ? undefined : failingFrom(values["fail-on"]);
  const [stateFiles, acceptFiles] = [[...(values.state ?? []), ...positionals], values.accept ?? []];
  const outputs = [values.html ?? [], values.csv ?? []].flat();
  checkOutputs(outputs, [...stateFiles, ...acceptFiles]);
  const states = new Map(stateFiles.map((file) => [file, readState(file)]));
  const earlier = acceptFiles.map((file) => ({ file, ...readAccepted(file) }));

  const session = await openSession(terminal);
  const { tenantId } = await session.client.caller();
  const other = earlier.find((result) => (result.tenantId ?? tenantId) !== tenantId);
  if (other)
    throw new AgentIdError(
      "ERR_WRONG_TENANT",
      `--accept ${quote(other.file)} is an audit of another tenant than ${tenantId}.`,
    );
  const inventory = await inventoryOf(session, progress);
  const underCode = hasState ? combine(states, inventory, (text) => progress(`warning: ${text}`)) : undefined;
  const result = runChecks(
    { ...inventory, underCode },
    earlier.flatMap(({ findings }) => findings),
  );

  terminal.out(values.json ? asJson(result) : asText(result));
  if (values.json)
    for (const { check, message } of result.unchecked) progress(`warning: ${check} is unchecked. ${message}`);
  if (values.html) save(values.html, asHtml(result));
  if (values.csv) save(values.csv, asCsv(result));
  for (const file of outputs) progress(`Wrote ${resolve(file)}`);
  return failing ? exitCode(result, failing) : 0;
};
