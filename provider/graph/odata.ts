import { GUID } from "../text";

/** The object that a path is about: its first id. */
export function subjectOf(path: string): string | undefined {
  return GUID.exec(path)?.[0].toLowerCase();
}

/** The same for each object that the path could be about. */
export const templateOf = (path: string, id: string): string => path.replaceAll(id, "{id}");

/** Text as one path segment. */
export function segment(text: string): string {
  return encodeURIComponent(text).replaceAll("'", "%27");
}

/** Text as an OData string literal inside a URL. */
export function literal(text: string): string {
  return `'${encodeURIComponent(text.replaceAll("'", "''"))}'`;
}

/** A query that asks for each property to equal its text. */
export function where(properties: Record<string, string>): string {
  const terms = Object.entries(properties).map(([name, value]) => `${name}%20eq%20${literal(value)}`);
  return terms.length === 0 ? "" : `?$filter=${terms.join("%20and%20")}`;
}

/** A query that asks for a property to equal one of some texts. */
export function whereIn(name: string, values: string[]): string {
  return `?$filter=${name}%20in%20(${values.map(literal).join()})`;
}

export function withOption(path: string, option: string | undefined): string {
  return option ? `${path}${path.includes("?") ? "&" : "?"}${option}` : path;
}
