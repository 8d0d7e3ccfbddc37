import { derivedGuid } from "../random";

export const DEFAULT_SEATS = 25;

/** The subscriptions that every tenant starts with, and Microsoft's ids for them. */
export const COMMON_SKUS = new Map([
  ["SPE_E3", "05e9a617-0261-4cee-bb44-138d3ef5d965"],
  ["SPE_E5", "06ebc4ee-1bb5-47dd-8120-11324bc54e06"],
  ["SPB", "cbdc14ab-d96c-4c30-b9f4-6ada7cdc1d46"],
  ["STANDARDPACK", "18181a46-0d4e-45cd-891e-60aabd171b4e"],
  ["ENTERPRISEPACK", "6fd2c87f-b296-42f0-b197-1e91e994b900"],
  ["ENTERPRISEPREMIUM", "c7df2760-2c81-4ef7-b578-5b5392b571df"],
  ["EXCHANGESTANDARD", "4b9405b0-7788-4568-add1-99614e613b69"],
  ["AAD_PREMIUM", "078d2b04-f1bd-4111-bbd4-b4b1b354cef4"],
  ["AAD_PREMIUM_P2", "84a661c4-e949-4bd2-a560-ed7766fcaf2b"],
  ["Microsoft_365_Copilot", "639dec6b-bb19-468b-871c-c5c441c4b0cb"],
]);

export function skuIdOf(partNumber: string): string {
  const common = [...COMMON_SKUS].find(([name]) => name.toLowerCase() === partNumber.toLowerCase());
  return common?.[1] ?? derivedGuid(`sku/${partNumber}`);
}
