/** Users and groups, as a program names them. */
import { AgentIdError } from "../errors";
import { isGraphError } from "../graph/graph-error";
import { literal, segment } from "../graph/odata";
import type { Query } from "../graph/query";
import type { GraphReader } from "../graph/reader";
import { findRecent } from "../graph/replication";
import { isGuid, quote } from "../text";
import { pick, stringsIn, unique } from "../values";
import { PERMISSIONS } from "./permissions";
import type { DirectoryObject, User } from "./types";

/** A sponsor or an owner, as the program names it. */
export type Member = { user?: string; group?: string } | string;

/** The member's id, principal name or mail address. */
export function nameOf(member: Member): string {
  return (typeof member === "string" ? member : (member.user ?? member.group ?? "")).toLowerCase();
}

export function asSponsor(object: DirectoryObject): { user?: string; group?: string } {
  return object["@odata.type"] === "#microsoft.graph.group" ? { group: object.id } : { user: object.id };
}

/** What a sponsor or an owner is. An agent user counts as a user. */
export function memberTypeOf({ "@odata.type": type = "" }: DirectoryObject): "user" | "group" | "servicePrincipal" {
  return /user$/i.test(type) ? "user" : /group$/i.test(type) ? "group" : "servicePrincipal";
}

const SELECT = "$select=id,userPrincipalName,accountEnabled";

/** `key` is an object id or a principal name. */
export function userQuery(key: string, select = SELECT): Query<User> {
  // A segment that starts with "$" would be taken for a query option.
  const path = key.startsWith("$") ? `/users(${literal(key)})` : `/users/${segment(key)}`;
  return { path: `${path}?${select}`, action: `look up the user ${quote(key)}`, permission: PERMISSIONS.readUserNames };
}

/** `otherMails` is left out, because users can edit their own. */
async function matchingUsers(graph: GraphReader, name: string): Promise<User[]> {
  const where = (terms: string[], select: string): Query<User[]> => ({
    ...pick(userQuery(name), ["action", "permission"]),
    path: `/users?$filter=${terms.join(" or ").replaceAll(" ", "%20")}&${select}`,
    paged: true,
  });
  const mail = `mail eq ${literal(name)}`;
  const alias = `proxyAddresses/any(p:p eq ${literal(`smtp:${name}`)})`;
  try {
    return await graph.list(where([`userPrincipalName eq ${literal(name)}`, mail, alias], SELECT));
  } catch (error) {
    if (!isGraphError(error, 403) && !isGraphError(error, 400)) throw error;
    // The basic permission may not allow that filter.
    const select = "$select=id,userPrincipalName";
    const user = await graph.get(userQuery(name, select));
    return user ? [user] : graph.list(where([mail], select));
  }
}

/** The user with this principal name, or else all who have it as a mail address. */
async function usersNamed(graph: GraphReader, name: string): Promise<User[]> {
  const users = await matchingUsers(graph, name);
  const byPrincipalName = users.filter(({ userPrincipalName }) => userPrincipalName?.toLowerCase() === name);
  return byPrincipalName.length > 0 ? byPrincipalName : users;
}

/** Null if the caller may not look. */
export function peekUsers(graph: GraphReader, name: string): Promise<DirectoryObject[] | null> {
  const id = idOfNewUser(graph, name);
  if (id) return Promise.resolve([{ id }]);
  return usersNamed(graph, name).catch((error: Error) => (isGraphError(error, 403) ? null : Promise.reject(error)));
}

/** A replica may still show that name on another user. */
export const idOfNewUser = ({ session }: GraphReader, name: string): string | undefined =>
  session.process.newUsers.get(name) ?? undefined;

/** Whether a resource of this run will make the user. */
export const isBeingCreated = ({ session }: GraphReader, name: string): boolean =>
  session.process.newUsers.get(name) === null;

export function whyNotFound(name: string, users: DirectoryObject[]): string {
  if (users.length === 0) return `No user of the tenant has the principal name or mail address ${quote(name)}.`;
  const ids = users.map(({ id }) => id).join(", ");
  return `${users.length} users have the mail address ${quote(name)}: ${ids}. Give an object id or a principal name.`;
}

/** Objects that were read already, and save a request for a user among them. */
type Known = DirectoryObject[];

async function candidates(graph: GraphReader, member: Member, known: Known): Promise<DirectoryObject[]> {
  const name = nameOf(member);
  const user = known.find(({ userPrincipalName }) => userPrincipalName?.toLowerCase() === name);
  const id = isGuid(name) ? name : (idOfNewUser(graph, name) ?? user?.id);
  return id ? [{ id }] : usersNamed(graph, name);
}

/** A member's id, if it can be found now. */
export async function findId(graph: GraphReader, member: Member, known: Known = []): Promise<string | undefined> {
  const [first, ...others] = await candidates(graph, member, known);
  return others.length === 0 ? first?.id : undefined;
}

/** A user's account, or any account among `known`, as far as the caller may read it. */
export async function findAccount(
  graph: GraphReader,
  member: Member,
  known: Known,
): Promise<DirectoryObject | null | undefined> {
  const name = nameOf(member);
  const account = known.find(({ id, userPrincipalName }) => [id, userPrincipalName?.toLowerCase()].includes(name));
  return account ?? (isGuid(name) ? graph.peek(userQuery(name)) : (await peekUsers(graph, name))?.[0]);
}

export async function resolveIds(graph: GraphReader, members: Member[], known: Known = []): Promise<string[]> {
  // Asked together first, so that the reads share a batch.
  await Promise.all(members.map((member) => findId(graph, member, known)));
  const ids: string[] = [];
  for (const member of members) {
    const read = (): Promise<DirectoryObject[]> => candidates(graph, member, known);
    const users = await findRecent(graph, `the user ${quote(nameOf(member))}`, read, ({ length }) => length > 0);
    const [user, ...others] = users;
    if (!user || others.length > 0)
      throw new AgentIdError(user ? "ERR_AMBIGUOUS" : "ERR_NOT_FOUND", whyNotFound(nameOf(member), users));
    ids.push(user.id);
  }
  return ids;
}

/** `keys`, and the same under each name of the user. A resource that has not been planned yet knows only its own spelling. */
export async function withUserNames(graph: GraphReader, userId: string | undefined, keys: string[]): Promise<string[]> {
  if (userId === undefined || !graph.session.run.channel.isConnected) return keys;
  const select = "$select=userPrincipalName,mail";
  const user = await graph.peek({
    ...userQuery(userId, `${select},proxyAddresses`),
    otherwise: userQuery(userId, select).path,
  });
  const aliases = (user?.proxyAddresses ?? []).map((address) => address.replace(/^smtp:/i, ""));
  const names = unique(stringsIn([user?.userPrincipalName, user?.mail, aliases]));
  return [...keys, ...names.flatMap((name) => keys.map((key) => key.replace(userId, () => name)))];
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
