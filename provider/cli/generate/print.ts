/** Writes values as TypeScript. Text from the tenant reaches a program only through this module. */
import { isBag } from "../../values";

const WIDTH = 120;
/** What could end a line or a comment, or make the program look other than it is. */
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Surrogate}]/gu;

/** Source code that is printed as it is. It must never hold the tenant's text. */
export class Code {
  constructor(readonly source: string) {}
}

/** An entry of a list, with a comment above it. */
export class Commented {
  constructor(
    readonly value: unknown,
    readonly comment: string,
  ) {}
}

function escapeInvisible(text: string): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return text.replace(INVISIBLE, (character) => character.split("").map(escape).join(""));
}

export const literal = (text: string): string => escapeInvisible(JSON.stringify(text));

/** Line comments. A line starts only with a plain word, so that no tool takes the tenant's text for a directive. */
export function comment(text: string, indent = ""): string {
  const lines = [""];
  for (const word of escapeInvisible(text).split(" ")) {
    const last = lines.at(-1) as string;
    const isFull = `${indent}// ${last} ${word}`.length > WIDTH && /^[\w`]+[.,:]?$/.test(word);
    if (isFull) lines.push(word);
    else lines[lines.length - 1] = last ? `${last} ${word}` : word;
  }
  return lines.map((line) => `${indent}// ${line}`).join("\n");
}

function keyOf(name: string): string {
  if (name === "__proto__") return `[${literal(name)}]`;
  return /^[A-Za-z_]\w*$/.test(name) ? name : literal(name);
}

/** `value` as an expression, on one line if that fits after `used` columns. */
export function expression(value: unknown, indent = "", used = 0): string {
  if (value instanceof Code) return value.source;
  if (typeof value === "string") return literal(value);
  if (!Array.isArray(value) && !isBag(value)) return JSON.stringify(value);

  const inner = `${indent}  `;
  const entries = Object.entries(value as object).filter(([, member]) => member !== undefined);
  const members = entries.map(([name, member]: [string, unknown]) => {
    const key = Array.isArray(value) ? "" : `${keyOf(name)}: `;
    if (member instanceof Commented)
      return `${comment(member.comment, inner).trimStart()}\n${inner}${expression(member.value, inner, inner.length)}`;
    return key + expression(member, inner, inner.length + key.length);
  });
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  const space = Array.isArray(value) || members.length === 0 ? "" : " ";
  const line = `${open}${space}${members.join(", ")}${space}${close}`;
  if (used + line.length < WIDTH && !line.includes("\n")) return line;
  return `${open}\n${members.map((member) => `${inner}${member},\n`).join("")}${indent}${close}`;
}

/** A call, with each argument on its own line if they do not fit on one. */
export function call(start: string, args: unknown[]): string {
  const line = `${start}(${args.map((value) => expression(value)).join(", ")});`;
  if (line.length <= WIDTH && !line.includes("\n")) return line;
  return `${start}(\n${args.map((value) => `  ${expression(value, "  ", 2)},\n`).join("")});`;
}
