/** The audit as a terminal shows it. */
import { counted, printable, quote } from "../../text";
import { groupBy } from "../../values";
import { CHECKS, SEVERITIES } from "./checks";
import {
  type Audit,
  countBySeverity,
  familiesWorstFirst,
  familyNames,
  type Finding,
  groupSimilar,
  labelOf,
  type Similar,
  textOf,
} from "./findings";
import { type Inventory, isUnread } from "./inventory";
import { contentsOf, STATUS_NOTES, verdictOf } from "./summary";

/** More subjects with the same problem share a line. */
const MOST_NAMED = 5;

/** The name is last, because its width on the screen is not known. */
function familyLines(audit: Audit): string[] {
  const line = (counts: (string | number)[], appId: string, name: string): string =>
    `${counts.map((count) => `${count}`.padStart(7)).join("")}  ${appId.padEnd(36)}  ${name}`;
  const rows = familiesWorstFirst(audit).map(([{ appId, displayName, status, agents }, findings]) => {
    const counts = countBySeverity(findings).map(([, count]) => count);
    const name = quote(displayName) + (status === "own" ? "" : ` (${STATUS_NOTES[status]})`);
    return line([...counts, isUnread(audit.inventory, "agents") ? "?" : agents.length], appId, name);
  });
  return rows.length > 0 ? [line([...SEVERITIES, "agents"], "appId", "family"), ...rows] : [];
}

function problemLines(similar: Similar, family: string): string[] {
  const [{ subject, text }] = similar;
  const where = family && subject.noun.startsWith("agent") ? ` of ${quote(family)}` : "";
  if (similar.length <= MOST_NAMED)
    return similar.map((one) => `  - ${labelOf(one.subject)} (${one.subject.id})${where} ${textOf(one)}.`);
  const names = similar.slice(0, MOST_NAMED).map((one) => quote(one.subject.name));
  const some = `${names.join(", ")} and ${similar.length - MOST_NAMED} more`;
  return [`  - Each of ${counted(similar.length, subject.noun)}${where} ${text}: ${some}.`];
}

/** One section for each check. */
function findingSections(inventory: Inventory, findings: Finding[], status = ""): string[][] {
  const familyOf = familyNames(inventory);
  return [...groupBy(findings, ({ check }) => check)].map(([check, own]) => [
    `${status}${CHECKS[check].severity}: ${check} (${own.length})`,
    ...groupSimilar(own).flatMap((similar) => problemLines(similar, familyOf(similar[0].subject))),
    ...(status ? [] : [`  Why: ${CHECKS[check].why}`, `  Fix: ${CHECKS[check].fix}`]),
  ]);
}

export function asText(audit: Audit): string {
  const { inventory, findings, accepted, unchecked } = audit;
  const sections = [
    [`Tenant ${inventory.tenantId} has ${contentsOf(inventory)}.`],
    familyLines(audit),
    ...findingSections(inventory, findings),
    ...findingSections(inventory, accepted, "accepted, "),
    unchecked.map(({ check, message }) => `unchecked: ${check}. ${message}`),
    [verdictOf(audit)],
  ];
  return sections.flatMap((lines) => (lines.length > 0 ? lines.map(printable).join("\n") : [])).join("\n\n");
}
