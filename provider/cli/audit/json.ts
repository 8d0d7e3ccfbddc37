import { CHECKS } from "./checks";
import { type Audit, type Finding, messageFor } from "./findings";

function published(finding: Finding): object {
  const { check, severity, subject, itemId } = finding;
  const ids = { subjectId: subject.id, blueprintAppId: subject.blueprintAppId, itemId };
  return { check, severity, ...ids, message: messageFor(finding), fix: CHECKS[check].fix };
}

/** It is ASCII, so that no shell's code page changes a name, and no name drives a terminal. */
export function asJson({ inventory, findings, accepted, unchecked }: Audit): string {
  const { tenantId, families: blueprints, usersWithoutAgent } = inventory;
  const lists = { findings: findings.map(published), accepted: accepted.map(published), unchecked };
  return JSON.stringify({ tenantId, blueprints, usersWithoutAgent, ...lists }, undefined, 2).replace(
    /[^\n -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
