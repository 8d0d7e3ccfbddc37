import { quote } from "../text";
import { type Bag, stringsIn } from "../values";
import type { Fields } from "./fields";

/** `{appId}` and its kin, and the placeholders of shells and template languages. */
const PLACEHOLDER = /\$\{[^{}]+\}|\{\{[^{}]+\}\}|\$\([\w.]+\)|\{(?:app|client|object|tenant)_?id\}/i;

/** What JavaScript puts in a string in place of an object or a promise. */
const OBJECT_AS_TEXT = /\[object (Object|Promise)\]/;

/** Warnings for text that looks like a placeholder, in arguments that Graph stores exactly as given. */
export function placeholderWarnings(fields: Fields, values: Bag, secrets: string[] = []): string[] {
  return Object.entries(fields).flatMap(([name, field]) => {
    if (stringsIn(values[name]).some((text) => OBJECT_AS_TEXT.test(text)))
      return `\`${name}\` has an object or a promise that was turned into text. Build the text with pulumi.interpolate\`…\`.`;
    if (field.providerOnly || field.secret || field.outputAsSent) return [];
    const found = stringsIn(values[name]).flatMap((text) => PLACEHOLDER.exec(text)?.[0] ?? []);
    if (found.length === 0) return [];
    const what = secrets.includes(name) ? "text that looks like a placeholder" : quote(found[0]);
    return `\`${name}\` has ${what}, which is stored exactly as written. Only \`identifierUris\` has placeholders.`;
  });
}
