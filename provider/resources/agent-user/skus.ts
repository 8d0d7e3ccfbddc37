/** The tenant's subscriptions. Two can have the same part number, so only an id is a key. */
import { PERMISSIONS } from "../../directory/permissions";
import { relatedList } from "../../graph/call";
import type { Query } from "../../graph/query";
import { didYouMean, quote } from "../../text";
import { unique } from "../../values";

export interface Sku {
  skuId: string;
  skuPartNumber: string;
  consumedUnits: number;
  /** A subscription in its grace period has `warning` units, which still work. */
  prepaidUnits: { enabled: number; warning?: number };
}

export const SKUS: Query<Sku[]> = relatedList("/subscribedSkus", "tenant's licences", PERMISSIONS.readLicenses);

export const skusNamed = (skus: Sku[], name: string): Sku[] =>
  skus.filter(({ skuId, skuPartNumber }) => [skuId, skuPartNumber.toLowerCase()].includes(name.toLowerCase()));

/** Of several with that part number, the first of `held`, which are the user's. */
export function skuNamed(skus: Sku[], name: string, held: string[] = []): Sku | undefined {
  const named = skusNamed(skus, name);
  return named.length === 1 ? named[0] : held.flatMap((id) => skusNamed(named, id))[0];
}

/** Its part number, if no other has that. */
export function nameOfSku(skus: Sku[], id: string): string {
  const partNumber = skuNamed(skus, id)?.skuPartNumber;
  return partNumber && skuNamed(skus, partNumber) ? partNumber : id;
}

export function freeSeats({ prepaidUnits, consumedUnits }: Sku): number {
  return Math.max(0, prepaidUnits.enabled + (prepaidUnits.warning ?? 0) - consumedUnits);
}

/** Why `skuNamed` finds nothing. */
export function whyNoSku(skus: Sku[], name: string): string {
  const named = skusNamed(skus, name).map((sku) => `${sku.skuId} (${freeSeats(sku)} free)`);
  if (named.length > 0)
    return `\`licenses\` has ${quote(name)}, which ${named.length} subscriptions are called. Give the id: ${named.join(" or ")}.`;
  const partNumbers = unique(skus.map(({ skuPartNumber }) => skuPartNumber));
  const hint = didYouMean(name, partNumbers) || `It has ${partNumbers.map(quote).join(", ") || "none"}.`;
  return `\`licenses\` has ${quote(name)}, which the tenant does not subscribe to. ${hint}`;
}
