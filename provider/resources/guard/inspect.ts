/** Finds what a blueprint and its family have that the program does not declare. */
import { observeBlueprint, ownersOf, sponsorsOf } from "../../directory/blueprints";
import { prefetchRelations, type RelationName } from "../../directory/family";
import { entriesOf } from "../../directory/inheritable";
import { readMembers } from "../../directory/members";
import { ROLE_ASSIGNMENTS } from "../../directory/memberships";
import { currentId, findId, type Member, nameOf } from "../../directory/people";
import type { GraphReader } from "../../graph/reader";
import { confirm, confirmDrift, confirmLeftover, mayMissOwnWrite } from "../../graph/replication";
import type { ReadContext } from "../../model/context";
import { isGuid } from "../../text";
import { unique } from "../../values";
import type { Finding } from "./args";
import { credentialItems } from "./credentials";
import {
  agentItems,
  holdersIn,
  keepingLastSponsors,
  membershipItems,
  ownerItems,
  type Scope,
  sponsorItems,
} from "./family";
import { isAccountedFor, isHeld, type Item } from "./item";
import { memberItem, withoutCreator } from "./members";
import { assignmentItems, permissionItems } from "./permissions";
import { withUserIds } from "./plain-values";

/** The lists of resources. What leaves one is deleted by Pulumi, at the end of an `up` in which nothing fails. */
const RESOURCE_LISTS = ["credentials", "agents", "permissions", "roleAssignments"] as const;
/** The lists of who or what is allowed. */
const ALLOW_LISTS = ["owners", "sponsors", "agentOwners", "agentSponsors", "memberships"] as const;
const ID_LISTS = {
  sponsors: "sponsorIds",
  owners: "ownerIds",
  agentOwners: "agentOwnerIds",
  agentSponsors: "agentSponsorIds",
} as const;
type PeopleList = keyof typeof ID_LISTS;
type ResourceList = (typeof RESOURCE_LISTS)[number];
type AllowList = (typeof ALLOW_LISTS)[number];

export interface Inputs
  extends
    Partial<Record<ResourceList | "owners" | "agentOwners" | "memberships", string[]>>,
    Omit<Scope, "only" | "unnamed"> {
  /**
   * The entries of the lists of resources that this stack does not manage. No delete follows when one leaves its list.
   */
  __plainIds?: string[];
  /** One of `credentials` is a password from `get`. */
  __readsPassword?: boolean;
  sponsors?: { user?: string; group?: string }[];
  agentSponsors?: Inputs["sponsors"];
  onUnmanaged?: "fail" | "remove";
}

/** The id of each entry of a list of people, for when a name no longer finds its user. */
type MemberIds = Partial<Record<(typeof ID_LISTS)[PeopleList], string[]>>;

export interface Outputs extends MemberIds {
  findings?: Finding[];
  /** The entries that have left its lists of resources, and may still await their delete. */
  retiring: string[];
  /** Whoever created the guard, and so most likely the blueprint. Graph records that only for applications. */
  deployerId?: string;
  /** What it found when it was created. That same `up` may have gone on to delete them. */
  firstFindings?: string[];
}

export interface Inspection extends Pick<Outputs, "retiring"> {
  memberIds: MemberIds;
  unmanaged: Item[];
  /** Those of `unmanaged` that left the program before. They were put back, or their delete is still to come. */
  mayBeDeleted: Item[];
  /** The credentials that left the program before, and are still there. They may be in use, so only Pulumi removes them. */
  overdue: Item[];
  /** In a preview: what a list that is not known yet did not allow before. */
  undecided: Item[];
}

export interface Request {
  inputs: Inputs;
  /** The guard's last state. It is empty for a new guard. */
  state: Partial<Inputs & Outputs>;
  /** In a preview: the arguments that are given, and not known yet. */
  unknown?: Set<string>;
}

/** What the program does not keep. `leaving` is what this `up` deletes. */
type Sorted = Record<"unmanaged" | "overdue" | "leaving", Item[]>;
type Reads = (graph: GraphReader, scope: Scope, listed: string[]) => Promise<Item[]>;

const READS: Record<ResourceList | AllowList, Reads> = {
  credentials: async (graph, { blueprintId }) => (blueprintId ? credentialItems(graph, blueprintId) : []),
  agents: agentItems,
  permissions: permissionItems,
  roleAssignments: assignmentItems,
  async owners(graph, { blueprintId = "" }) {
    const relation = ownersOf(blueprintId);
    const [blueprint, owners] = [await observeBlueprint(graph, blueprintId), await readMembers(graph, relation)];
    return (await withoutCreator(graph, blueprint, owners)).map((owner) => memberItem(graph, relation, owner));
  },
  async sponsors(graph, { blueprintId = "" }) {
    const relation = sponsorsOf(blueprintId);
    return (await readMembers(graph, relation)).map((sponsor) => memberItem(graph, relation, sponsor));
  },
  agentOwners: ownerItems,
  agentSponsors: sponsorItems,
  memberships: membershipItems,
};

/** What each check reads of the family. */
const RELATIONS: Partial<Record<ResourceList | AllowList, RelationName[]>> = {
  agents: ["users"],
  permissions: ["roles", "scopes"],
  roleAssignments: ["assignees"],
  agentOwners: ["owners"],
  agentSponsors: ["sponsors", "users"],
  memberships: ["containers", "users"],
};

/** The checks run one after another. This sends their reads together. */
async function prefetchFamily(graph: GraphReader, inputs: Inputs): Promise<void> {
  const names = [...RESOURCE_LISTS, ...ALLOW_LISTS].flatMap((list) => (inputs[list] && RELATIONS[list]) ?? []);
  if (inputs.permissions && inputs.blueprintId) graph.prefetch(entriesOf(inputs.blueprintId));
  if (inputs.memberships) graph.prefetch(ROLE_ASSIGNMENTS);
  if (names.length > 0) await prefetchRelations(graph, await holdersIn(graph, inputs), names);
}

/** Stands for a sponsor whom an older state has by name only, and whom that name no longer finds. */
const NOBODY = "00000000-0000-0000-0000-000000000000";
const WHAT = "what the guard found";

/** What a list would have for it. */
const entryOf = ({ kind, id, keys: [key = id] }: Item): string =>
  ["password", "certificate", "federatedCredential"].includes(kind) ? id : key;
const subjectsOf = (items: Item[]): Set<string> => new Set(items.map(({ subjectId }) => subjectId));

const namesOf = ({ id, keys, otherIds = [] }: Item): string[] =>
  [id, ...keys, ...otherIds].map((name) => name.toLowerCase());

function isOneOf(list: string[]): (item: Item) => boolean {
  const entries = new Set(list.map((key) => key.toLowerCase()));
  return (item) => namesOf(item).some((name) => entries.has(name));
}

function managedIn({ state }: Request, list: ResourceList): string[] {
  const plain = new Set(state.__plainIds);
  return (state[list] ?? []).filter((id) => !plain.has(id));
}

async function inspectResources(context: ReadContext, request: Request, list: ResourceList): Promise<Sorted> {
  const { graph } = context;
  const { inputs, state } = request;
  // In a preview, a list that is not known yet still allows what this stack does not manage.
  const listed = await withUserIds(graph, inputs[list] ?? inputs.__plainIds ?? []);
  const managed = managedIn(request, list);
  const [isListed, wasManaged] = [isOneOf(listed), isOneOf(managed)];
  const hasRetired = isOneOf(state.retiring ?? []);
  const sort = async (only?: Set<string>): Promise<Sorted> => {
    const sorted: Sorted = { unmanaged: [], overdue: [], leaving: [] };
    for (const item of await READS[list](
      graph,
      { ...inputs, only, unnamed: state.retiring },
      inputs[list] ? listed : [...listed, ...managed],
    )) {
      if (isListed(item) || isAccountedFor(context, item)) continue;
      if (wasManaged(item) || isHeld(context, item)) sorted.leaving.push(item);
      else sorted[list === "credentials" && hasRetired(item) ? "overdue" : "unmanaged"].push(item);
    }
    return sorted;
  };

  const first = await sort();

  // What has been deleted can still show on a replica that is behind.
  const again = (kind: keyof Sorted) => async (): Promise<Item[]> => (await sort(subjectsOf(first[kind])))[kind];
  const isEmpty = ({ length }: Item[]): boolean => length === 0;
  // A new guard, or a new list, does not know when the last `up` was: one that only deletes records no write.
  const confirmUnmanaged = state[list] ? confirmLeftover : confirmDrift;
  const unmanaged = await confirmUnmanaged(graph, WHAT, again("unmanaged"), isEmpty);
  return { ...first, unmanaged, overdue: await confirm(graph, WHAT, again("overdue"), isEmpty) };
}

/** A name that was listed before keeps its user, even if that one has been renamed or deleted. */
async function idsOf({ graph }: ReadContext, { inputs, state }: Request, list: PeopleList): Promise<string[]> {
  const known = list === "sponsors" ? await readMembers(graph, sponsorsOf(inputs.blueprintId ?? "")) : [];
  const ids = ((inputs[list] ?? []) as Member[]).map(async (member) => {
    const index = ((state[list] ?? []) as Member[]).findIndex((other) => nameOf(other) === nameOf(member));
    if (index >= 0) return currentId(graph, member, state[ID_LISTS[list]]?.[index] ?? NOBODY, known);
    // The preview has warned of a name that finds nobody.
    return currentId(graph, member, graph.session.isPreview ? NOBODY : undefined, known);
  });
  return Promise.all(ids);
}

async function memberIdsOf(context: ReadContext, request: Request): Promise<MemberIds> {
  const memberIds: MemberIds = {};
  for (const list of Object.keys(ID_LISTS) as PeopleList[]) {
    const hasNames = ((request.inputs[list] ?? []) as Member[]).some((member) => !isGuid(nameOf(member)));
    memberIds[ID_LISTS[list]] = hasNames ? await idsOf(context, request, list) : undefined;
  }
  return memberIds;
}

async function allowedIds(context: ReadContext, request: Request, list: AllowList): Promise<string[]> {
  const { graph } = context;
  const { inputs, state } = request;
  const listed: Member[] = inputs[list] ?? [];
  // Failing over an entry that just left the list would stop the delete that removes it.
  const before: Member[] = inputs.onUnmanaged === "remove" ? [] : (state[list] ?? []);
  const left = before.filter((member) => !listed.map(nameOf).includes(nameOf(member)));
  const leaving = await Promise.all(left.map((member) => findId(graph, member)));
  const trusted =
    list === "owners" || list === "agentOwners" ? [(await graph.caller()).objectId, state.deployerId] : [];
  const ids = list === "memberships" ? inputs[list] : await idsOf(context, request, list);
  return [...(ids ?? []), ...leaving, ...trusted].flatMap((id) => id ?? []);
}

async function inspectAllowed(context: ReadContext, request: Request, list: AllowList): Promise<Item[]> {
  const { graph } = context;
  const isAllowed = isOneOf(await allowedIds(context, request, list));
  const read = async (only?: Set<string>): Promise<Item[]> => {
    const items = await READS[list](graph, { ...request.inputs, only, unnamed: request.state.retiring }, []);
    return items.filter((item) => !isAllowed(item) && !isAccountedFor(context, item) && !isHeld(context, item));
  };
  const suspects = subjectsOf(await read());
  const found = await confirmDrift(
    graph,
    WHAT,
    () => read(suspects),
    ({ length }) => length === 0,
  );
  return list === "agentSponsors" ? keepingLastSponsors(context, request.inputs, found) : found;
}

export async function inspect(context: ReadContext, request: Request): Promise<Inspection> {
  const { inputs, state, unknown } = request;
  await prefetchFamily(context.graph, inputs);
  const found: Sorted = { unmanaged: [], overdue: [], leaving: [] };
  // A resource's id may not be known yet, but then the tenant does not have it either.
  const resourceLists = RESOURCE_LISTS.filter((list) => inputs[list] ?? unknown?.has(list));
  const undecided: Item[] = [];
  for (const list of resourceLists) {
    const sorted = await inspectResources(context, request, list);
    if (!inputs[list] && unknown?.has("__plainIds")) undecided.push(...sorted.unmanaged.splice(0));
    for (const kind of ["unmanaged", "overdue", "leaving"] as const) found[kind].push(...sorted[kind]);
  }
  for (const list of ALLOW_LISTS) {
    const asBefore = { state, inputs: { ...inputs, [list]: state[list] ?? [] } };
    if (inputs[list]) found.unmanaged.push(...(await inspectAllowed(context, request, list)));
    else if (unknown?.has(list)) undecided.push(...(await inspectAllowed(context, asBefore, list)));
  }
  // What an agent has goes with it.
  const going = found.leaving.filter(isOneOf(managedIn(request, "agents"))).map(({ id }) => id);
  const stays = ({ kind, subjectId }: Item): boolean => kind === "agentUser" || !going.includes(subjectId);

  // Just after our last write, something that no read shows may simply be too new to show.
  const shown = [...found.overdue, ...found.unmanaged];
  const shownNames = new Set(shown.flatMap(namesOf));
  const stillThere = (state.retiring ?? []).filter(
    (id) => mayMissOwnWrite(context.graph) || shownNames.has(id.toLowerCase()),
  );
  const listed = new Set(resourceLists.flatMap((list) => inputs[list] ?? []));
  const retiring = [
    ...stillThere,
    ...resourceLists.flatMap((list) => managedIn(request, list)),
    ...found.leaving.map(entryOf),
  ];
  const unmanaged = found.unmanaged.filter(stays);
  const isRetiring = isOneOf(stillThere);
  const hasLeft = (item: Item): boolean => isRetiring(item) || stillThere.includes(item.subjectId);
  return {
    unmanaged,
    mayBeDeleted: unmanaged.filter(hasLeft),
    overdue: found.overdue,
    undecided: undecided.filter(stays),
    retiring: unique(retiring).filter((id) => !listed.has(id)),
    memberIds: await memberIdsOf(context, request),
  };
}
