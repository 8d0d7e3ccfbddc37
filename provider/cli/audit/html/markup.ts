/** Builds HTML. Text from the tenant reaches the page only through this module. */
import { printable } from "../../../text";

/** HTML that is printed as it is. It must never hold the tenant's text unescaped. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | null | undefined | Content[];

function escaped(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(escaped).join("");
  if (content === false || content === null || content === undefined) return "";
  return printable(`${content}`).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template whose values are all text, unless they come from another such template. */
export function html(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, index) => part.replace(/\s*\n\s*/g, " ") + escaped(values[index])).join(""));
}

/** A name that is written from right to left must not reorder the text around it. */
export const name = (text: string): Markup => html`<bdi>${text}</bdi>`;

export const joined = (items: Content[], separator: Content = ", "): Content =>
  items.map((item, index) => [index > 0 && separator, item]);

/** The first `most` items, and the rest folded away. A single one is not worth folding. */
export function folded(items: Content[], most: number, separator: Content = ""): Content {
  if (items.length <= most + 1) return joined(items, separator);
  const summary = html`<summary>and ${(items.length - most).toLocaleString("en-US")} more</summary>`;
  return [
    joined(items.slice(0, most), separator),
    html`<details>${summary}${joined(items.slice(most), separator)}</details>`,
  ];
}

export const badge = (style: string, text: Content = style): Markup =>
  html`<span class="badge ${style}">${text}</span>`;
