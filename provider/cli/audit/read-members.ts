/** Sponsors and owners, and whether each can still answer for something. */
import { related, type Subject } from "../../directory/family";
import { listedObject } from "../../directory/lists";
import type { RelationName } from "../../directory/members";
import { memberTypeOf, userQuery } from "../../directory/people";
import { PERMISSIONS } from "../../directory/permissions";
import type { DirectoryObject, User } from "../../directory/types";
import type { GraphReader } from "../../graph/reader";
import { unique } from "../../values";
import type { Member } from "./inventory";
import type { Lookup, TenantReader } from "./tenant-reader";

interface Page {
  value?: DirectoryObject[];
  "@odata.nextLink"?: string;
}

function asMember(member: DirectoryObject): Member {
  const { id, displayName = null, accountEnabled = null } = member;
  return { id, type: memberTypeOf(member), displayName, isActive: accountEnabled };
}

/** Whether one of them is. Null if none is known to be, and one could not be read. */
function anyOf(states: (boolean | null | undefined)[]): boolean | null {
  return states.includes(true) || (states.every((state) => state === false) ? false : null);
}

async function isEnabled(graph: GraphReader, userId: string): Promise<boolean | null> {
  const select = "id,accountEnabled";
  const query = { ...userQuery(userId, `$select=${select}`), bulk: listedObject<User>("/users", select) };
  return (await graph.get(query))?.accountEnabled ?? null;
}

async function hasEnabledMember(graph: GraphReader, groupId: string): Promise<boolean | null> {
  const path = `/groups/${groupId}/members?$select=id,accountEnabled`;
  const query = { path, action: `read the members of group ${groupId}`, permission: PERMISSIONS.readDirectory };
  const judge = (members: DirectoryObject[]): boolean | null => anyOf(members.map((one) => one.accountEnabled));
  // A group can have the whole company in it, and its first page nearly always decides.
  const first = await graph.get<Page>(query);
  if (!first?.value) return null;
  if (judge(first.value) || !first["@odata.nextLink"]) return judge(first.value);
  return judge(await graph.list<DirectoryObject>({ ...query, path: `${path}&$top=999`, paged: true }));
}

export async function readMembers(
  reader: TenantReader,
  subjects: Subject[],
  name: RelationName,
): Promise<Lookup<Member>> {
  const membersOf = await reader.relation(name, PERMISSIONS.readApplications, subjects, async (graph, some) =>
    (await related(graph, some, name)).map(([subject, member]) => [subject, asMember(member)]),
  );
  const undecided = (): Member[] =>
    subjects.flatMap((subject) => {
      const members = membersOf(subject) ?? [];
      return anyOf(members.map(({ isActive }) => isActive)) === null ? members : [];
    });

  // A list of members may leave out whether a user is enabled, and never shows who is in a group.
  for (const [type, permission, read] of [
    ["user", PERMISSIONS.readUsers, isEnabled],
    ["group", PERMISSIONS.readDirectory, hasEnabledMember],
  ] as const) {
    const members = undecided().filter((member) => member.type === type && member.isActive === null);
    const states = await reader.ifAllowed(name, permission, async (graph) => {
      const reads = unique(members.map(({ id }) => id)).map(async (id) => [id, await read(graph, id)] as const);
      return new Map(await Promise.all(reads));
    });
    for (const member of members) member.isActive = states?.get(member.id) ?? null;
  }

  const needed = { user: "readUsers", group: "readDirectory", servicePrincipal: "readApplications" } as const;
  for (const { type, isActive } of undecided()) if (isActive === null) reader.noteGap(name, PERMISSIONS[needed[type]]);
  return membersOf;
}
