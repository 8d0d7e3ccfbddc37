import { printable } from "../../text";
import { type Command, parse } from "../command";
import { examine, type Report } from "./examine";

function signInLines(report: Report): string[] {
  const rows = {
    Method: report.method && `${report.method}${report.source ? ` (${report.source})` : ""}`,
    Graph: report.graphEndpoint,
    Tenant: report.tenantId,
    Client: report.clientId,
    "Signed in as": report.identity && `${report.identity} ${report.objectId}`,
    Permissions: report.permissions && (report.permissions.join(", ") || "none"),
  };
  return Object.entries(rows).flatMap(([name, value]) => (value ? `${name.padEnd(14)}${value}` : []));
}

function operationLines({ operations = [] }: Report): string[] {
  const [reading] = operations;
  return operations.map((operation) => {
    // Every operation needs the permissions to read, so they are named once.
    const own = operation.missing.filter((name) => operation === reading || !reading?.missing.includes(name));
    const needs = own.length > 0 ? `: needs ${own.join(" and ")}` : `: needs the permissions to preview`;
    return operation.allowed ? `yes  ${operation.name}` : `no   ${operation.name}${needs}`;
  });
}

function commandLines({ commands = [] }: Report): string[] {
  const advice = "An administrator can grant what is missing. Leave out the permissions that you do not need.";
  return commands.length > 0 ? [advice, "", ...commands] : [];
}

export const doctor: Command = async (args, { env, out, err }) => {
  const { values } = parse(args, { json: { type: "boolean" } });
  const report = await examine(env);
  const warnings = report.warnings.map((warning) => `warning: ${warning}`);
  const sections = [signInLines(report), operationLines(report), commandLines(report), warnings];
  const text = sections.flatMap((lines) => (lines.length > 0 ? lines.map(printable).join("\n") : [])).join("\n\n");
  if (values.json || text) out(values.json ? JSON.stringify(report, undefined, 2) : text);
  if (report.error) err(`error: ${printable(report.error)}`);
  return report.ok ? 0 : 1;
};
