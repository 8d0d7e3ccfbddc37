import type { GraphReader } from "../../graph/reader";
import type { ReadContext, WriteContext } from "../../model/context";
import { quote } from "../../text";
import type { Finding } from "./args";

/** One thing in the tenant that a guard checks. */
export interface Item extends Finding {
  /** How a message names it. */
  label: string;
  /** Every key under which a resource may want it. The guard's lists have one of these, or its `id`. */
  keys: string[];
  /** Other ids under which a list may have it. */
  otherIds?: string[];
  /** Removes it, or says why the guard will not. The gate must have allowed that. */
  remove: ((context: WriteContext) => Promise<unknown>) | string;
}

/** A display name from the tenant, unless the program marks it secret. */
export function shown({ session }: GraphReader, name: string | null | undefined): string {
  return session.process.secretNames.has(name) ? "[secret]" : (name ?? "");
}

/** The members of an item that name it. */
export function naming(
  graph: GraphReader,
  noun: string,
  { id, displayName }: { id: string; displayName?: string | null },
): Pick<Item, "id" | "name" | "label"> {
  const name = shown(graph, displayName);
  return { id, name, label: `${noun} ${id} ${name ? quote(name) : "(no name)"}` };
}

/** A resource of the program wants it, or this run has removed it and a replica still shows it. */
export function isAccountedFor({ ownership }: ReadContext, { keys }: Item): boolean {
  return keys.some((key) => ownership.isWanted(key) || ownership.wasRemoved(key));
}

/** A resource of the stack had it when the run began. */
export function isHeld({ ownership }: ReadContext, { keys }: Item): boolean {
  return keys.some((key) => ownership.existed(key));
}
