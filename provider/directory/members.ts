/** The sponsors and owners of a directory object. */
import { relatedList } from "../graph/call";
import { isMissing } from "../graph/graph-error";
import type { Query } from "../graph/query";
import type { GraphReader } from "../graph/reader";
import { createdInThisRun } from "../graph/replication";
import type { ReadContext, WriteContext } from "../model/context";
import { removeIfAllowed } from "../model/gate";
import { type AlreadyGranted, warnOfExisting } from "../model/takeover";
import { idBuilder } from "../schema/ids";
import { isGuid, quote } from "../text";
import { AGENT, type AnyKind, BLUEPRINT, SERVICE_PRINCIPAL } from "./kinds";
import { expanded } from "./lists";
import { readRelation } from "./objects";
import { findAccount, type Member, nameOf, referenceTo, wasDeleted, withUserNames } from "./people";
import type { DirectoryObject } from "./types";

export type RelationName = "sponsors" | "owners";

/** The sponsors or the owners of one object. */
export interface Relation {
  kind: AnyKind;
  id: string;
  name: RelationName;
}

/** The ids of a `BlueprintSponsor` and a `BlueprintOwner`. Inline members of any object have keys of the same form. */
export const MEMBERSHIP_IDS = {
  sponsors: idBuilder("{blueprintId}/sponsors/{sponsorId}"),
  owners: idBuilder("{blueprintId}/owners/{ownerId}"),
};

/** Graph shows whether a user is enabled only on request. */
const SELECT = "id,displayName,userPrincipalName,appId,accountEnabled";

export function relationQuery({ kind, id, name }: Relation): Query<DirectoryObject[]> {
  const plain = `${kind.basePath(id)}/${name}`;
  // On the agent's own routes, reading its sponsors takes a permission to write.
  const route = kind === AGENT && name === "sponsors" ? SERVICE_PRINCIPAL : kind;
  const permission = kind.permissions.members + (route === kind ? "" : ` or ${AGENT.permissions.update}`);
  const isRequired = name === "sponsors" && (kind === AGENT || kind === BLUEPRINT);
  return {
    ...relatedList(`${route.basePath(id)}/${name}?$select=${SELECT}`, `${name} of ${kind.noun} ${id}`, permission),
    otherwise: plain,
    bulk: expanded(route.collection, name, { select: SELECT, isRequired }),
  };
}

export function readMembers(graph: GraphReader, relation: Relation): Promise<DirectoryObject[]> {
  return readRelation(graph, relation.kind, relation.id, relationQuery(relation));
}

/** A membership's key. The object is its id or its resource's address, and a user is an id or a principal name. */
export function membership({ id, name }: Pick<Relation, "id" | "name">, memberId: string): string {
  return MEMBERSHIP_IDS[name](id, memberId);
}

function warnOfDeleted({ log }: ReadContext, { name }: Relation, member: Member, memberId: string): void {
  const who = nameOf(member) === memberId ? memberId : `${quote(nameOf(member))} (${memberId})`;
  log.warn(`${who} is one of its declared ${name}, and has been deleted from the tenant. Take it out of the program.`);
}

/** For a member that is missing from the list: whether nobody could add it again. If so, this warns. */
export async function hasLeft(context: ReadContext, relation: Relation, member: Member, id: string): Promise<boolean> {
  const left = await wasDeleted(context.graph, member, id);
  if (left) warnOfDeleted(context, relation, member, id);
  return left;
}

/**
 * In a preview, warns of those of `members` whose account is disabled, where the caller may read that. `id` is missing
 * for a new object.
 */
export async function warnOfDisabled(
  { graph, log }: ReadContext,
  { id, ...relation }: Omit<Relation, "id"> & { id?: string },
  members: Member[] = [],
): Promise<void> {
  if (!graph.session.isPreview) return;
  const accounts = members.filter((member) => typeof member === "string" || member.user);
  const current = id && accounts.length > 0 ? await graph.peek(relationQuery({ ...relation, id })) : [];
  const found = await Promise.all(accounts.map((member) => findAccount(graph, member, current ?? [])));
  for (const member of accounts.filter((_, index) => found[index]?.accountEnabled === false))
    log.warn(`${nameOf(member)} is one of its declared ${relation.name}, and the account is disabled.`);
}

function existingMember(relation: Relation, id: string): AlreadyGranted {
  return { key: membership(relation, id), text: `${id} is one of the ${relation.name} already` };
}

/** Those of `members` that the object has already. An object that this run made has none. */
export async function existingMembers(
  graph: GraphReader,
  relation: Relation,
  members: Member[],
): Promise<AlreadyGranted[]> {
  if (members.length === 0 || createdInThisRun(graph, relation.id)) return [];
  const all = (await graph.peek(relationQuery(relation))) ?? [];
  const ids = await Promise.all(
    members.map(async (member) =>
      isGuid(nameOf(member)) ? nameOf(member) : (await findAccount(graph, member, all))?.id,
    ),
  );
  return all.filter(({ id }) => ids.includes(id)).map(({ id }) => existingMember(relation, id));
}

/**
 * Returns whether the member is new. If it `wasMember` before and has since been deleted from the tenant, this only
 * warns, so that the rest of the `up` goes on.
 */
export async function addMember(
  context: WriteContext,
  relation: Relation,
  { member, memberId, wasMember }: { member: Member; memberId: string; wasMember: boolean },
): Promise<boolean> {
  const { graph, ownership } = context;
  const { kind, id, name } = relation;
  const query = relationQuery(relation);
  ownership.keep(membership(relation, memberId));
  const isDeleted = (error: unknown): boolean => wasMember && isMissing(error, memberId);
  let isNew: boolean;
  try {
    const outcome = await graph.write({
      method: "POST",
      path: `${kind.basePath(id)}/${name}/$ref`,
      body: { "@odata.id": referenceTo(graph, member, memberId) },
      isFinal: isDeleted,
      isDone: async () => (await graph.peek(query))?.some((other) => other.id === memberId) === true,
      action: `add ${memberId} to the ${name} of ${kind.noun} ${id}`,
      permission: kind.permissions[name],
    });
    isNew = outcome === "written";
  } catch (error) {
    if (!isDeleted(error)) throw error;
    warnOfDeleted(context, relation, member, memberId);
    return false;
  }
  if (!isNew && !wasMember) warnOfExisting(context, existingMember(relation, memberId));
  const type = typeof member !== "string" && member.group ? "#microsoft.graph.group" : undefined;
  graph.cacheWrite(query, (all) =>
    !all || all.some((other) => other.id === memberId) ? all : [...all, { id: memberId, "@odata.type": type }],
  );
  return isNew;
}

/**
 * Removes a member, unless another resource wants it. The program may know the object by its address, and a user by
 * name.
 */
export function removeMember(
  context: WriteContext,
  relation: Relation,
  memberId: string,
  as = memberId,
): Promise<void> {
  const { graph, address } = context;
  const { kind, id, name } = relation;
  const query = relationQuery(relation);
  return graph.withLock(id, async () => {
    const own = [id, address].flatMap((of) => [memberId, as].map((who) => membership({ id: of, name }, who)));
    const keys = await withUserNames(graph, memberId, own);
    await removeIfAllowed(context, { keys }, async () => {
      await graph.remove({
        method: "DELETE",
        path: `${kind.basePath(id)}/${name}/${memberId}/$ref`,
        // A replica that has not seen the new sponsor takes the old one for the last.
        isReplicationDelay: (error) => graph.hasWritten && error.answer === "lastSponsor",
        action: `remove ${memberId} from the ${name} of ${kind.noun} ${id}`,
        permission: kind.permissions[name],
      });
      graph.cacheListWrite(query, (member) => member.id === memberId);
    });
  });
}
