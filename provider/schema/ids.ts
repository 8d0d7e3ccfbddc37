import { hash } from "node:crypto";
import { AgentIdError } from "../errors";
import { isGuid, quote } from "../text";
import type { Bag } from "../values";

const PLACEHOLDER = /^\{(\w+)\}$/;
const PART = /\{(\w+)\}/g;

/** A format may list several forms, with " or " between them. */
export const formsOf = (format: string): string[] => format.split(" or ");

/** The id in the last form for which `values` has every part. */
export function formatId(format: string, values: Bag): string {
  const isFilled = (form: string): boolean => [...form.matchAll(PART)].every(([, name = ""]) => values[name] != null);
  return (formsOf(format).findLast(isFilled) ?? format).replace(PART, (_, name: string) => String(values[name]));
}

/** A function that builds ids of one format from their parts, in order. */
export function idBuilder(format: string): ((...parts: string[]) => string) & { format: string } {
  return Object.assign((...parts: string[]) => format.replace(/\{\w+\}/g, () => parts.shift() ?? ""), { format });
}

/** The properties that an id holds. Every part but a `name` is a GUID. */
export function parseId(format: string, id: string): Bag {
  const values = formsOf(format)
    .map((form) => partsOf(form, id))
    .find(Boolean);
  if (values) return values;
  const form = format === "{id}" ? "the object id, a GUID" : formsOf(format).map(quote).join(" or ");
  throw new AgentIdError("ERR_INVALID_INPUT", `${quote(id)} is not an id of this resource. Give ${form}.`);
}

function partsOf(format: string, id: string): Bag | undefined {
  const expected = format.split("/");
  const given = id.trim().split("/");
  const values: Bag = {};
  const fits = expected.every((part, index) => {
    const text = given[index] ?? "";
    const name = PLACEHOLDER.exec(part)?.[1];
    if (name === undefined) return text.toLowerCase() === part.toLowerCase();
    values[name] = name === "name" ? text : text.toLowerCase();
    return name === "name" ? text !== "" : isGuid(text);
  });
  return fits && given.length === expected.length ? values : undefined;
}

/** The same GUID for the same words, on every machine and in every release. */
export function derivedGuid(...words: unknown[]): string {
  const hex = hash("sha256", JSON.stringify(words), "hex");
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-8${hex.slice(13, 16)}-a${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
}

/** Names a resource, with the same parts as its URN. */
export function addressOf(
  type: string,
  { stack, parents, name }: { stack: string; parents?: string; name: string },
): string {
  return `${stack}/${parents ? `<${encodeURIComponent(parents)}>` : ""}${type}/${name}`;
}

/** The address that releases before 0.3.0 gave the same resource. Tags and ids that they derived from it stay. */
export function withoutParents(address: string): string {
  return address.replace(/^([^/]*\/[^/]*\/)<[^>]*>/, "$1");
}
