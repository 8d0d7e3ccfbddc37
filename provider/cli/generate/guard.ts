/** What the guard of an adopting program and that of a watching one share. */
import { related, type Subject } from "../../directory/family";
import type { RelationName } from "../../directory/members";
import { asSponsor } from "../../directory/people";
import type { DirectoryObject } from "../../directory/types";
import type { GraphReader } from "../../graph/reader";
import { everybodyIn, type Scope } from "../../resources/guard/family";
import type { Item } from "../../resources/guard/item";
import { type Bag, mapValues, unique } from "../../values";
import type { Program } from "./program";
import type { Source } from "./source";

export interface Draft {
  source: Source;
  program: Program;
}

/** What the flags leave in. */
export interface Extent {
  agents: boolean;
  userConsent: boolean;
  /** A guard that only watches always checks these. */
  agentSponsors?: boolean;
}

const NOUNS: Partial<Record<Item["kind"], string>> = { group: "group", directoryRole: "role" };

/** The ids of what one of the guard's checks finds today. Undefined if the caller may not read that. */
export async function allowing(
  { source, program }: Draft,
  read: (graph: GraphReader, scope: Scope) => Promise<Item[]>,
  scope: Scope,
): Promise<unknown[] | undefined> {
  const items = await source.ifAllowed((graph) => read(graph, scope));
  for (const { id, name, kind } of items ?? []) program.defineConstant(id, name, NOUNS[kind] ?? "owner");
  return items && unique(items.map(({ id }) => id)).map((id) => program.reference(id));
}

/** The distinct sponsors or owners of some objects. */
export async function membersOf(
  { source, program }: Draft,
  name: RelationName,
  subjects: (graph: GraphReader) => Promise<Subject[]> | Subject[],
): Promise<unknown[] | undefined> {
  const entries = await source.ifAllowed(async (graph) => related(graph, await subjects(graph), name));
  const members = entries && new Map(entries.map(([, member]) => [member.id, member]));
  const written = (member: DirectoryObject): unknown => {
    program.defineMember(member);
    if (name === "owners") return program.reference(member.id);
    return mapValues(asSponsor(member), () => program.reference(member.id));
  };
  return members && [...members.values()].map(written);
}

export function allowingSponsors(draft: Draft, scope: Scope): Promise<unknown[] | undefined> {
  return membersOf(draft, "sponsors", (graph) => everybodyIn(graph, scope));
}

/** A check without a list is left off, because it would fail on what the tenant has today. */
export function addGuard({ source, program }: Draft, own: Bag, checks: Bag, because: string): void {
  const off = Object.keys(checks).filter((name) => checks[name] === undefined);
  if (off.length > 0)
    source.note(`The guard does not check ${off.map((name) => `\`${name}\``).join(", ")}, because ${because}.`);
  const guard = program.addResource("BlueprintGuard", ["", "guard"], { ...own, ...checks });
  guard.description = "The guard allows what is there today. A preview reports whatever is added outside this program.";
}
