import type { DirectoryObject, Group } from "../directory/objects";
import { bodyOf } from "../graph/body";
import { type Call, NO_CONTENT, type Reply, type Routes, type Segment } from "../graph/call";
import { readRoutes } from "../graph/collections";
import { badRequest, denied, notFound } from "../graph/errors";
import { asSeen, objectId, parseReference, target } from "../graph/lookup";
import { authorize } from "../graph/permissions";
import { listEntries } from "../graph/query";
import { related, renderMember } from "../graph/relations";
import { referenceExists } from "../rules/members";
import { referenceMissing } from "./members";

function groupToChange(call: Call, key: Segment): Group {
  const group = target(call, "group", key, "changeMembers");
  if (group.groupKind === "dynamic") throw denied();
  if (group.groupKind === "roleAssignable") authorize(call, "create", "unifiedRoleAssignment");
  return group;
}

function mayJoin({ groupKind }: Group, { kind }: DirectoryObject): boolean {
  if (groupKind === "microsoft365") return kind === "user";
  return kind === "user" || kind === "servicePrincipal" || (kind === "group" && groupKind === "security");
}

function memberOf(call: Call, member: DirectoryObject): Reply {
  return listEntries(call, "directoryObjects", related(call, member, "memberOf"), ["id"]);
}

export const groupRoutes: Routes = {
  ...readRoutes("group"),

  "GET groups/{id}/members": (call, key) => {
    const members = target(call, "group", key, "read").members.flatMap((id) => call.replica.live(id) ?? []);
    const entries = members.map((member) => renderMember(call, member));
    return listEntries(call, "directoryObjects", entries, ["id"]);
  },

  "POST groups/{id}/members/$ref": (call, key) => {
    const group = groupToChange(call, key);
    const { id } = parseReference(bodyOf(call)["@odata.id"]);
    const member = call.replica.live(id) && call.primary.live(id);
    if (!member) throw notFound(id);
    if (!mayJoin(group, member))
      throw badRequest(`Directory object type: ${member.kind} is not allowed in this group.`);
    if (group.members.includes(id)) throw referenceExists("members");
    call.save({ ...group, members: [...group.members, id] });
    return NO_CONTENT;
  },

  "DELETE groups/{id}/members/{member}/$ref": (call, key, member) => {
    const group = groupToChange(call, key);
    const id = objectId(member.text);
    if (![group, asSeen(call, group)].every(({ members }) => members.includes(id)))
      throw referenceMissing(call, "members");
    call.save({ ...group, members: group.members.filter((other) => other !== id) });
    return NO_CONTENT;
  },

  "GET servicePrincipals/{id}/memberOf": (call, key) => memberOf(call, target(call, "servicePrincipal", key, "read")),
  "GET users/{id}/memberOf": (call, key) => memberOf(call, target(call, "user", key, "listGroups")),
};
