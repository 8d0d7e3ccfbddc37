import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/engine/paths";

export const readPage = (page: string) => readFileSync(join(ROOT, page), "utf8");

/** The text under a `##` heading. */
export function section(page: string, title: string) {
  const text = readPage(page)
    .split(/^## /m)
    .find((one) => one.startsWith(`${title}\n`));
  if (text === undefined) throw new Error(`${page} has no section "${title}".`);
  return text;
}

/** The fenced blocks of a text, each with the file that the reader is told to put it in. */
export function codeBlocks(text: string) {
  return [...text.matchAll(/^(?:(?:Save this as|Add this to) `(.+?)`:\n\n)?```(\w+)\n(.*?)^```/gms)].map(
    ([, file, language, code]) => ({ file, language, code }),
  );
}

export const blocksIn = (text: string, language: string) =>
  codeBlocks(text).flatMap((block) => (block.language === language ? block.code : []));

/** The lines of `expected` that `output` lacks, however they are indented. */
export function missingLines(output: string, expected: string) {
  const squeeze = (text: string) => text.trim().replace(/[ \t]+/g, " ");
  return squeeze(expected)
    .split("\n")
    .filter((line) => !squeeze(output).includes(line));
}
