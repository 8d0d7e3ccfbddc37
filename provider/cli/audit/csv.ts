import { printable } from "../../text";
import { CHECKS } from "./checks";
import { type Audit, familyNames, type Finding, messageFor } from "./findings";

const COLUMNS = [
  "check",
  "severity",
  "status",
  "subjectId",
  "subjectName",
  "blueprintAppId",
  "blueprintName",
  "message",
  "fix",
] as const;
/** Without it, Excel reads the file in the machine's code page. */
const BYTE_ORDER_MARK = "\uFEFF";
/** Where Excel would start a formula. In many languages, it also starts a new cell at a semicolon. */
const FORMULA = /(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g;

const cell = (text = ""): string => `"${printable(text).replace(FORMULA, "$1'").replaceAll('"', '""')}"`;

/** A check that could not run has a row too, so that the file is never empty for lack of a permission. */
export function asCsv({ inventory, findings, accepted, unchecked }: Audit): string {
  const familyOf = familyNames(inventory);
  const rowOf = (finding: Finding, status: string): Partial<Record<(typeof COLUMNS)[number], string>> => {
    const { check, severity, subject } = finding;
    const names = { subjectName: subject.name, blueprintName: familyOf(subject) };
    const ids = { subjectId: subject.id, blueprintAppId: subject.blueprintAppId ?? "" };
    return { check, severity, status, ...ids, ...names, message: messageFor(finding), fix: CHECKS[check].fix };
  };
  const rows: ReturnType<typeof rowOf>[] = [
    ...findings.map((finding) => rowOf(finding, "open")),
    ...accepted.map((finding) => rowOf(finding, "accepted")),
    ...unchecked.map(({ check, message }) => ({ check, status: "unchecked", message })),
  ];
  const lines = [COLUMNS.join(), ...rows.map((row) => COLUMNS.map((column) => cell(row[column])).join())];
  return `${BYTE_ORDER_MARK}${lines.join("\r\n")}\r\n`;
}
