import type { ReadContext } from "./context";

/**
 * Something that a resource declares, and that the tenant has already. Graph lets us take it over without any error.
 */
export interface AlreadyGranted {
  /** Its ownership key. */
  key: string;
  /** Such as "X is an owner already". */
  text: string;
}

/** Says that it is taken over, unless it comes from another resource of this stack. */
export function warnOfExisting({ log, ownership }: ReadContext, { key, text }: AlreadyGranted): void {
  if (ownership.isManaged(key)) return;
  log.warn(`${text}. This resource takes that over: removing it from the program will remove it in Entra.`);
}
