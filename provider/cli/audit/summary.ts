/** The sentences that the terminal and the page share. */
import { counted } from "../../text";
import { type Audit, countBySeverity } from "./findings";
import { type Family, type Inventory, isUnread, type Part, usersIn } from "./inventory";

export const STATUS_NOTES: Record<Family["status"], string> = {
  own: "",
  otherTenant: "another tenant's blueprint",
  deleted: "the blueprint is gone",
  unknown: "the blueprint could not be read",
};

/** Such as "3 families, 12 agents and 1 agent user". */
export function contentsOf(inventory: Inventory): string {
  const { families, usersWithoutAgent } = inventory;
  const count = (part: Part, { length }: unknown[], noun: string, plural = `${noun}s`): string =>
    isUnread(inventory, part) ? `an unknown number of ${plural}` : counted(length, noun, plural);
  const agents = count(
    "agents",
    families.flatMap((family) => family.agents),
    "agent",
  );
  const users = count("agent users", [...families.flatMap(usersIn), ...usersWithoutAgent], "agent user");
  return `${count("blueprints", families, "family", "families")}, ${agents} and ${users}`;
}

export function verdictOf({ findings, accepted, unchecked }: Audit): string {
  const severities = countBySeverity(findings).map(([severity, count]) => counted(count, severity, severity));
  const sentences = [
    findings.length > 0 && `${counted(findings.length, "finding")}: ${severities.join(", ")}.`,
    findings.length + unchecked.length === 0 && (accepted.length > 0 ? "No new findings." : "No findings."),
    accepted.length > 0 && `${counted(accepted.length, "finding was", "findings were")} accepted earlier.`,
    unchecked.length > 0 && `The audit is incomplete: ${counted(unchecked.length, "check")} could not run in full.`,
  ];
  return sentences.filter(Boolean).join(" ");
}
