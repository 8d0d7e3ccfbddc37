/** The `sponsors` and `owners` arguments. They manage the members that they list, and leave the others alone. */
import type { GraphReader } from "../graph/reader";
import type { ReadContext, WriteContext } from "../model/context";
import type { Definition, Live } from "../model/definition";
import { isGuid } from "../text";
import { stringsIn, unique } from "../values";
import type { AnyKind } from "./kinds";
import {
  addMember,
  existingMembers,
  hasLeft,
  membership,
  readMembers,
  type Relation,
  type RelationName,
  relationQuery,
  removeMember,
  warnOfDisabled,
} from "./members";
import { asSponsor, currentId, findId, type Member, nameOf, referenceTo, resolveIds } from "./people";

export interface MemberInputs {
  sponsors?: { user?: string; group?: string }[];
  owners?: string[];
}

/** The ids of the listed members, in their order. After them come those that a half-done update may have added. */
export interface MemberIds {
  sponsorIds?: string[];
  ownerIds?: string[];
  /** Listed members that a refresh found missing, and so took out of the other two. */
  missingIds?: string[];
}

type MemberState = MemberInputs & MemberIds & { id: string };

const RELATIONS = [
  ["sponsors", "sponsorIds"],
  ["owners", "ownerIds"],
] as const;

function recordedId(state: MemberState, name: RelationName, member: Member): string | undefined {
  const index = ((state[name] ?? []) as Member[]).findIndex((other) => nameOf(other) === nameOf(member));
  if (index < 0) return undefined;
  if (name === "sponsors") return state.sponsorIds?.[index];
  return isGuid(nameOf(member)) ? state.ownerIds?.find((id) => id === member) : state.ownerIds?.[index];
}

const hasListed = (state: MemberState, [name, idsName]: (typeof RELATIONS)[number]): boolean =>
  (state[name]?.length ?? 0) + (state[idsName]?.length ?? 0) > 0;

/** Starts the reads of an object and of its listed members, so that they share a batch. */
export function prefetchWithMembers(graph: GraphReader, kind: AnyKind, state: MemberState): void {
  const listed = RELATIONS.filter((relation) => hasListed(state, relation));
  graph.prefetch(kind.byId(state.id), ...listed.map(([name]) => relationQuery({ kind, id: state.id, name })));
}

/** The listed members that the tenant still has, or with `showAll` every member. */
export async function observeMembers(
  context: ReadContext,
  kind: AnyKind,
  state: MemberState,
  showAll: boolean | undefined,
): Promise<Live<MemberInputs, MemberIds>> {
  const { graph } = context;
  const live = {};
  const missingIds = [...(state.missingIds ?? [])];
  for (const names of RELATIONS) {
    const [name, idsName] = names;
    const relation = { kind, id: state.id, name };
    const listed: Member[] = state[name] ?? [];
    const recorded = state[idsName] ?? [];
    const wanted = showAll ? name === "sponsors" || kind.deletedAs !== "user" : hasListed(state, names);
    const members = wanted ? await graph.ifAllowed(() => readMembers(graph, relation)) : undefined;
    if (!members) continue;
    if (showAll) {
      Object.assign(live, { [name]: members.map((member) => (name === "owners" ? member.id : asSponsor(member))) });
      continue;
    }
    const isMember = (id: string | undefined): boolean => members.some((member) => member.id === id);
    // A member who has been deleted from the tenant is no drift: no `up` could add them again.
    const presentId = async (member: Member): Promise<string | undefined> => {
      const known = recordedId(state, name, member);
      const id = known ?? (await findId(graph, member, members));
      if (isMember(id) || (known && (await hasLeft(context, relation, member, known)))) return id;
      if (known) missingIds.push(known);
    };
    const ids = await Promise.all(listed.map(presentId));
    Object.assign(live, {
      [name]: listed.filter((_, index) => ids[index]),
      [idsName]: [...ids.filter(Boolean), ...recorded.filter((id) => !ids.includes(id) && isMember(id))],
    });
  }
  return missingIds.length > 0 ? { ...live, missingIds: unique(missingIds) } : live;
}

/** Members by id, so that a user's name and id are the same member. */
export async function resolveMembers(
  { graph }: ReadContext,
  values: MemberInputs,
  { state, online }: { state: MemberState; online: boolean },
): Promise<MemberInputs> {
  const idOf = async (name: RelationName, member: Member): Promise<string | undefined> =>
    recordedId(state, name, member) ?? (online ? await findId(graph, member) : undefined);
  const sponsors = values.sponsors?.map(async (sponsor) => {
    const id = await idOf("sponsors", sponsor);
    return sponsor.user && id ? { user: id } : sponsor;
  });
  const owners = values.owners?.map(async (owner) => (await idOf("owners", owner)) ?? owner);
  const [sponsorList, ownerList] = await Promise.all([
    sponsors && Promise.all(sponsors),
    owners && Promise.all(owners),
  ]);
  return { ...(sponsorList && { sponsors: sponsorList }), ...(ownerList && { owners: ownerList }) };
}

/** The part of a create's body that binds the sponsors, and their ids. */
export async function bindSponsors(
  graph: GraphReader,
  sponsors: Member[] = [],
): Promise<{ bind: object; sponsorIds: string[] }> {
  const sponsorIds = await resolveIds(graph, sponsors);
  const references = unique(sponsors.map((sponsor, index) => referenceTo(graph, sponsor, sponsorIds[index] ?? "")));
  return { bind: references.length > 0 ? { "sponsors@odata.bind": references } : {}, sponsorIds };
}

/** Adds the members that are missing, and only then removes those that left the list. */
export async function writeMembers(
  context: WriteContext,
  kind: AnyKind,
  change: { state: MemberState; inputs: MemberInputs; live?: Live<MemberInputs, MemberIds>; ignored?: Set<string> },
): Promise<Live<object, MemberIds>> {
  const { graph, savePartial } = context;
  const { state, inputs, live, ignored } = change;
  const relations = RELATIONS.filter(([name]) => !ignored?.has(name));
  const missingIds = live?.missingIds ?? state.missingIds ?? [];
  const listedIds: MemberIds = {};
  for (const [name, idsName] of relations) {
    const relation: Relation = { kind, id: state.id, name };
    const recorded = state[idsName] ?? [];
    const present = live?.[idsName] ?? recorded;
    const ids: string[] = (listedIds[idsName] = []);
    const added = new Set<string>();
    for (const member of (inputs[name] ?? []) as Member[]) {
      const known = recordedId(state, name, member);
      const memberId = known && present.includes(known) ? known : await currentId(graph, member, known);
      const isThere = present.includes(memberId) || ids.includes(memberId);
      ids.push(memberId);
      if (isThere) continue;
      // If this update fails, a revert removes only whom it added.
      const noteAdded = (): void => savePartial({ [idsName]: [...recorded, ...added.add(memberId)] });
      const wasMember = memberId === known || missingIds.includes(memberId);
      try {
        if (await addMember(context, relation, { member, memberId, wasMember })) noteAdded();
      } catch (error) {
        if (graph.hasWriteInDoubt) noteAdded();
        throw error;
      }
    }
  }
  const written: Live<object, MemberIds> = { missingIds: null };
  for (const [name, idsName] of relations) {
    const ids = listedIds[idsName] ?? [];
    const listed: Member[] = state[name] ?? [];
    for (const id of unique([...(state[idsName] ?? []), ...(live?.[idsName] ?? [])]).filter(
      (id) => !ids.includes(id),
    )) {
      const member = listed.find((other) => recordedId(state, name, other) === id);
      await removeMember(context, { kind, id: state.id, name }, id, nameOf(member ?? id));
    }
    // Null and not an empty list, which the engine would encrypt again at each checkpoint.
    written[idsName] = ids.length > 0 ? ids : null;
  }
  return written;
}

/** The keys of an object and of its listed members. */
function keys({ id, ...values }: Partial<MemberState>): string[] {
  if (id === undefined) return [];
  const members = RELATIONS.flatMap(([name, idsName]) =>
    stringsIn([values[name], values[idsName]]).map((member) => membership({ id, name }, member)),
  );
  return unique([id, ...members]);
}

/** The part of a `Definition` that every resource with these arguments has. */
export function inlineMembers(kind: AnyKind): InlineMembers {
  return {
    resolve: resolveMembers,
    keys,
    async warn(context, { id, ...inputs }) {
      await Promise.all(RELATIONS.map(([name]) => warnOfDisabled(context, { kind, id, name }, inputs[name])));
    },
    encrypted: ["sponsorIds", "ownerIds", "missingIds"],
    async findAlreadyGranted({ graph }, { id, ...inputs }) {
      if (id === undefined) return [];
      const found = RELATIONS.map(([name]) => existingMembers(graph, { kind, id, name }, inputs[name] ?? []));
      return (await Promise.all(found)).flat();
    },
  };
}

type Shared = "keys" | "warn" | "encrypted" | "findAlreadyGranted";
type InlineMembers = Required<Pick<Definition<MemberInputs, MemberIds>, Shared>> & { resolve: typeof resolveMembers };
