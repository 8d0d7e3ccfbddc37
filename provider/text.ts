import { distance } from "fastest-levenshtein";

const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;
export const GUID = /[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}/i;

export function isGuid(text: string): boolean {
  return text.length === 36 && GUID.test(text);
}

/** Escapes what could forge a line or drive a terminal, Pulumi's own `<{%colour%}>` directives included. */
export function printable(text: string): string {
  return text
    .replace(UNPRINTABLE, (character) => `\\u${(character.codePointAt(0) ?? 0).toString(16).padStart(4, "0")}`)
    .replaceAll("<{%", "<\\u007b%");
}

/** A value as it appears in a message: JSON on one line. */
export function quote(value: unknown): string {
  return printable(JSON.stringify(value) ?? "null");
}

/** Such as "1 agent" or "2,000 agents". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? noun : plural}`;
}

/** At most `length` UTF-16 units of `text`, cut between whole characters. */
export function truncate(text: string, length: number): string {
  if (text.length <= length) return text;
  return text.slice(0, new Intl.Segmenter().segment(text).containing(length)?.index);
}

/** The names that `text` may be a misspelling of, the nearest first. */
export function nearMatches(text: string, names: string[]): string[] {
  return names
    .map((name) => ({ name, edits: distance(text.toLowerCase(), name.toLowerCase()) }))
    .filter(({ edits }) => edits <= Math.max(2, text.length / 3))
    .sort((a, b) => a.edits - b.edits)
    .slice(0, 5)
    .map(({ name }) => name);
}

/** A question that offers the near matches, or nothing. */
export function didYouMean(text: string, names: string[]): string {
  const near = nearMatches(text, names);
  return near.length > 0 ? `Did you mean ${near.map(quote).join(", ")}?` : "";
}
