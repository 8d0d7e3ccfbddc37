/** Users and groups, as a program names them. */
import { AgentIdError } from "../errors";
import { literal, segment } from "../graph/odata";
import type { Query } from "../graph/query";
import type { GraphReader } from "../graph/reader";
import { findRecent } from "../graph/replication";
import { isGuid, quote } from "../text";
import { PERMISSIONS } from "./permissions";
import type { DirectoryObject } from "./types";

/** A sponsor as the program names it, or an owner's id. */
export type Member = { user?: string; group?: string } | string;

/** The member's id or principal name. */
export function nameOf(member: Member): string {
  return (typeof member === "string" ? member : (member.user ?? member.group ?? "")).toLowerCase();
}

export function asSponsor(object: DirectoryObject): { user?: string; group?: string } {
  return object["@odata.type"] === "#microsoft.graph.group" ? { group: object.id } : { user: object.id };
}

function userQuery(name: string, property = "id"): Query<DirectoryObject> {
  // A segment that starts with "$" would be taken for a query option.
  const key = name.startsWith("$") ? `(${literal(name)})` : `/${segment(name)}`;
  const action = `look up the user ${quote(name)}`;
  return { path: `/users${key}?$select=${property}`, action, permission: PERMISSIONS.readUserNames };
}

/** Objects that were read already, and save a request for a user among them. */
type Known = DirectoryObject[];

/** A member's id, if it can be found now. */
export async function findId(graph: GraphReader, member: Member, known: Known = []): Promise<string | undefined> {
  const name = nameOf(member);
  if (isGuid(name)) return name;
  const user = known.find(({ userPrincipalName }) => userPrincipalName?.toLowerCase() === name);
  return (user ?? (await graph.get(userQuery(name))))?.id;
}

/** A user's account, or any account among `known`, as far as the caller may read it. */
export async function findAccount(
  graph: GraphReader,
  member: Member,
  known: Known,
): Promise<DirectoryObject | null | undefined> {
  const name = nameOf(member);
  const account = known.find(({ id, userPrincipalName }) => [id, userPrincipalName?.toLowerCase()].includes(name));
  return account ?? graph.peek(userQuery(name, "accountEnabled"));
}

export async function resolveIds(graph: GraphReader, members: Member[], known: Known = []): Promise<string[]> {
  // Asked together first, so that the reads share a batch.
  await Promise.all(members.map((member) => findId(graph, member, known)));
  const ids: string[] = [];
  for (const member of members) {
    const user = `the user ${quote(nameOf(member))}`;
    const id = await findRecent(graph, user, () => findId(graph, member, known));
    if (id === undefined)
      throw new AgentIdError("ERR_NOT_FOUND", `The tenant does not have ${user}. Check the principal name.`);
    ids.push(id);
  }
  return ids;
}

export function referenceTo(graph: GraphReader, member: Member, id: string): string {
  const collection = typeof member === "string" ? "directoryObjects" : member.group ? "groups" : "users";
  return `${graph.settings.graphEndpoint}/v1.0/${collection}/${id}`;
}

/** Whether a member that was added once has been deleted from the tenant. False if the caller may not read that. */
export async function wasDeleted(
  graph: GraphReader,
  member: Member,
  id: string,
  collections = typeof member === "string" ? ["users", "servicePrincipals"] : [member.group ? "groups" : "users"],
): Promise<boolean> {
  const purpose = { action: `look up ${id}`, permission: PERMISSIONS.readDirectory };
  const found = await Promise.all(
    collections.map((name) => graph.peek({ path: `/${name}/${id}?$select=id`, ...purpose })),
  );
  // A deleted user's principal name may be another user's by now.
  return found.every((object) => object === undefined) && [id, undefined].includes(await findId(graph, member));
}

/**
 * The id to add again, for a member whose id was `recorded`. If the user has been renamed, the old name finds nobody.
 */
export async function currentId(
  graph: GraphReader,
  member: Member,
  recorded?: string,
  known: Known = [],
): Promise<string> {
  if (recorded !== undefined) return (await findId(graph, member, known)) ?? recorded;
  return (await resolveIds(graph, [member], known)).join();
}
