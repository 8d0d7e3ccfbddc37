import { type Json, sameText } from "../json";
import type { Call, Reply } from "./call";
import { badRequest, unsupportedQuery } from "./errors";
import { type Filter, parseFilter } from "./filter";

const SUPPORTED_OPTIONS = ["$select", "$filter", "$top", "$expand", "$count", "$skiptoken"];
const DEFAULT_PAGE_SIZE = 100;
const LARGEST_TOP = 999;

export function option(call: Call, name: string): string | undefined {
  return [...call.url.searchParams].find(([given]) => sameText(given, name))?.[1];
}

export function checkOptions(call: Call): void {
  for (const name of call.url.searchParams.keys()) {
    if (name.startsWith("$") && !SUPPORTED_OPTIONS.includes(name.toLowerCase())) {
      throw unsupportedQuery(`The query option '${name}' is not supported.`);
    }
  }
}

/** The lower-case names in a `$select`. */
export function selection(select: string | undefined): string[] | undefined {
  return select?.split(",").map((name) => name.trim().toLowerCase());
}

export function selects(call: Call, property: string): boolean {
  return selection(option(call, "$select"))?.includes(property.toLowerCase()) ?? false;
}

/** Keeps the selected properties and no others, not even `id`. */
export function project(entity: Json, selected: string[] | undefined): Json {
  if (!selected) return entity;
  const kept = ([name]: [string, unknown]) => name === "@odata.type" || selected.includes(name.toLowerCase());
  return Object.fromEntries(Object.entries(entity).filter(kept));
}

export function applySelect(call: Call, entity: Json): Json {
  return project(entity, selection(option(call, "$select")));
}

export function withContext(call: Call, context: string, body: Json): Json {
  return { "@odata.context": `${call.url.origin}/${call.version}/$metadata#${context}`, ...body };
}

export function entityReply(call: Call, status: number, collection: string, entity: Json): Reply {
  return { status, body: withContext(call, `${collection}/$entity`, entity) };
}

function isAdvanced(call: Call): boolean {
  return call.headers.consistencylevel === "eventual" && option(call, "$count") === "true";
}

export function filterOf(call: Call, filterable: string[]): Filter | undefined {
  const text = option(call, "$filter");
  if (text === undefined) return undefined;
  const filter = parseFilter(text);
  const refused = filter.properties.find((property) => !filterable.some((name) => sameText(name, property)));
  if (refused)
    throw unsupportedQuery(`Unsupported or invalid query filter clause specified for property '${refused}'.`);
  if (filter.usesIn && call.unknowns.filterWithIn === "refused" && !call.caller.administrator)
    throw unsupportedQuery("Unsupported Query.");
  if (filter.advanced && !isAdvanced(call)) {
    throw unsupportedQuery("The filter needs the ConsistencyLevel header set to 'eventual', and $count=true.");
  }
  return filter;
}

function pageSizeOf(call: Call, largest: number): number {
  const top = option(call, "$top") ?? String(DEFAULT_PAGE_SIZE);
  if (!/^\d+$/.test(top) || Number(top) < 1 || Number(top) > LARGEST_TOP) {
    throw unsupportedQuery(`Invalid page size specified: '${top}'. Must be between 1 and ${LARGEST_TOP} inclusive.`);
  }
  return Math.min(Number(top), largest, call.caller.administrator ? Infinity : call.world.settings.pageSize);
}

function nextLink(call: Call, from: number, afterEmptyPage: boolean): string {
  const kept = call.url.search.slice(1).split("&");
  const query = kept.filter((pair) => pair && !/^(\$|%24)skiptoken=/i.test(pair));
  query.push(`$skiptoken=${afterEmptyPage ? "E" : "P"}${from}`);
  return `${call.url.origin}${call.url.pathname}?${query.join("&")}`;
}

export interface Listing<Item> {
  context: string;
  items: Item[];
  /** The entry that the caller gets. */
  present(item: Item): Json;
  /** A place that does not shift when other items come and go between pages. */
  position?(item: Item): number;
  largestPage?: number;
}

export function pageReply<Item>(call: Call, listing: Listing<Item>): Reply {
  const token = option(call, "$skiptoken");
  if (token !== undefined && !/^[EP]\d+$/.test(token)) throw badRequest("The specified page token is invalid.");
  const from = Number(token?.slice(1) ?? 0);
  const size = pageSizeOf(call, listing.largestPage ?? LARGEST_TOP);
  const remaining = listing.items
    .map((item, index) => ({ item, position: listing.position?.(item) ?? index }))
    .filter(({ position }) => position >= from)
    .sort((one, other) => one.position - other.position);

  const empty = call.world.settings.emptyPages && !call.caller.administrator && !token?.startsWith("E");
  const page = remaining.slice(0, empty ? 0 : size);
  const next = remaining[page.length];
  const body = {
    "@odata.count": token === undefined && isAdvanced(call) ? remaining.length : undefined,
    "@odata.nextLink": next && nextLink(call, next.position, empty),
    value: page.map(({ item }) => listing.present(item)),
  };
  return { status: 200, body: withContext(call, listing.context, body) };
}

/** Lists entries that live inside one object. */
export function listEntries(call: Call, context: string, entries: Json[], filterable: string[] = []): Reply {
  const filter = filterOf(call, filterable);
  const items = filter ? entries.filter(filter.test) : entries;
  return pageReply(call, { context, items, present: (entry) => applySelect(call, entry) });
}
