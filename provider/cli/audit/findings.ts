/** Runs the checks on an inventory. */
import { quote } from "../../text";
import { groupBy, unique } from "../../values";
import { type Check, type CheckName, CHECKS, SEVERITIES, type Severity } from "./checks";
import type { Family, Inventory } from "./inventory";
import type { Problem, Subject } from "./checks/problem";

export interface Finding extends Problem {
  check: CheckName;
  severity: Severity;
}

/** A check that may have missed something. */
export interface Unchecked {
  check: CheckName;
  permission: string;
  message: string;
}

export interface Audit {
  inventory: Inventory;
  /** The worst first, and without those that are accepted. */
  findings: Finding[];
  accepted: Finding[];
  unchecked: Unchecked[];
}

/** A finding of an earlier audit. */
export type Accepted = Record<"check" | "subjectId", string> & Partial<Record<"itemId" | "message", string>>;

const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const labelOf = ({ noun, name }: Subject): string => `${capitalized(noun)} ${quote(name)}`;

export const textOf = ({ text, consentFor }: Problem): string => (consentFor ? `${text} (${consentFor})` : text);

/** What is wrong, and why that matters. */
export const messageFor = (finding: Finding): string =>
  `${labelOf(finding.subject)} ${textOf(finding)}. ${CHECKS[finding.check].why}`;

const list = new Intl.ListFormat("en");

function uncheckedOf(check: CheckName, { needs }: Check, { gaps }: Inventory): Unchecked[] {
  const own = needs.flatMap((part) => gaps.filter((gap) => gap.part === part));
  if (own.length === 0) return [];
  const permission = list.format(unique(own.map((gap) => gap.permission)).sort());
  const parts = list.format(unique(own.map(({ part }) => part)));
  return [{ check, permission, message: `The ${parts} could not be read in full. That needs ${permission}.` }];
}

/** Each cause of a finding must have been accepted. An entry without `itemId` must have the same message. */
function isOneOf(accepted: Accepted[]): (finding: Finding) => boolean {
  const key = (...parts: (string | undefined)[]): string => JSON.stringify(parts);
  const keys = new Set(
    accepted.flatMap(({ check, subjectId, itemId, message }) =>
      (itemId?.split(" ") ?? [message]).map((cause) => key(check, subjectId.toLowerCase(), cause)),
    ),
  );
  return (finding) => {
    const has = (cause: string): boolean => keys.has(key(finding.check, finding.subject.id, cause));
    return finding.itemId.split(" ").every(has) || has(messageFor(finding));
  };
}

export function runChecks(inventory: Inventory, accepted: Accepted[] = []): Audit {
  const checks = (Object.entries(CHECKS) as [CheckName, Check][])
    .filter(([name]) => name !== "unmanaged" || inventory.underCode)
    .sort(([, a], [, b]) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
  const all = checks.flatMap(([check, { severity, find }]) =>
    find(inventory).map((one) => ({ ...one, check, severity })),
  );
  const byAcceptance = groupBy(all, isOneOf(accepted));
  return {
    inventory,
    findings: byAcceptance.get(false) ?? [],
    accepted: byAcceptance.get(true) ?? [],
    unchecked: checks.flatMap(([name, check]) => uncheckedOf(name, check, inventory)),
  };
}

/** Findings that differ only in their subject, such as a permission that 250 agents inherit. */
export type Similar = [Finding, ...Finding[]];

export function groupSimilar(findings: Finding[]): Similar[] {
  const groups = groupBy(findings, ({ check, subject, text }) =>
    [check, subject.blueprintAppId, subject.noun, text].join(),
  );
  return [...groups.values()] as Similar[];
}

export function countBySeverity(findings: Finding[]): [Severity, number][] {
  return SEVERITIES.map((severity) => [severity, findings.filter((one) => one.severity === severity).length]);
}

/** Each family with its findings. One more high finding outweighs any number of lower ones. */
export function familiesWorstFirst({ inventory, findings }: Audit): [Family, Finding[]][] {
  const byAppId = groupBy(findings, ({ subject }) => subject.blueprintAppId);
  const entries = inventory.families.map((family) => {
    const own = byAppId.get(family.appId) ?? [];
    return { family, own, counts: countBySeverity(own).map(([, count]) => count) };
  });
  entries.sort((a, b) => b.counts.map((count, index) => count - (a.counts[index] ?? 0)).find(Boolean) ?? 0);
  return entries.map(({ family, own }) => [family, own]);
}

/** Gives the name of a finding's family. */
export function familyNames({ families }: Inventory): (subject: Subject) => string {
  const names = new Map(families.map(({ appId, displayName }) => [appId, displayName]));
  return ({ blueprintAppId }) => names.get(blueprintAppId ?? "") ?? blueprintAppId ?? "";
}
