/** Tells a replacement which resources it follows. The engine gives `create` nothing of the old one. */
import type { ReadContext } from "../model/context";
import { unique } from "../values";
import type { Deployed } from "./deployed";

const MOST_REMEMBERED = 5;

export function noteReplaced({ graph, address }: ReadContext, { id, stored }: Deployed): void {
  graph.session.process.replacedIds(address).unshift(id.toLowerCase(), ...(stored.record.replaced ?? []));
}

export function replacedIds({ graph, address }: ReadContext): string[] {
  return unique(graph.session.process.replacedIds(address)).slice(0, MOST_REMEMBERED);
}
