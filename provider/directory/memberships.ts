/** The groups and directory roles that an object has. */
import { relatedList } from "../graph/call";
import { segment } from "../graph/odata";
import type { Query } from "../graph/query";
import type { GraphWriter } from "../graph/writer";
import type { AnyKind } from "./kinds";
import { expanded } from "./lists";
import { PERMISSIONS } from "./permissions";
import type { DirectoryObject } from "./types";

/** A group, a directory role or an administrative unit. */
export interface Container extends DirectoryObject {
  groupTypes?: string[] | null;
  /** On a directory role: the id of its definition. */
  roleTemplateId?: string | null;
}

export type RoleAssignment = Record<"id" | "principalId" | "roleDefinitionId", string> & {
  /** "/" is the whole tenant. */
  directoryScopeId?: string | null;
};

const ROLES = "/roleManagement/directory";
const READ = PERMISSIONS.readDirectory;

export function memberOfQuery({ deletedAs, noun, collection }: AnyKind, id: string): Query<Container[]> {
  const query = relatedList(`/${deletedAs}s/${id}/memberOf`, `groups of ${noun} ${id}`, READ);
  return { ...query, bulk: expanded(deletedAs === "user" ? collection : `/${deletedAs}s`, "memberOf") };
}

/** The whole tenant's. `memberOf` lacks custom roles, and those with a narrower scope than the tenant. */
export const ROLE_ASSIGNMENTS: Query<RoleAssignment[]> = relatedList(
  `${ROLES}/roleAssignments`,
  "assignments of directory roles",
  READ,
);

export function roleDefinitionQuery(id: string): Query<DirectoryObject> {
  return { path: `${ROLES}/roleDefinitions/${segment(id)}`, action: `read the directory role ${id}`, permission: READ };
}

export async function leaveGroup(graph: GraphWriter, groupId: string, memberId: string): Promise<void> {
  await graph.remove({
    method: "DELETE",
    // Without `/$ref`, Graph would delete the member itself.
    path: `/groups/${groupId}/members/${memberId}/$ref`,
    action: `remove ${memberId} from group ${groupId}`,
    permission: `${PERMISSIONS.groupMembers} (and ${PERMISSIONS.directoryRoles} if the group can hold roles)`,
  });
}

export async function unassignRole(graph: GraphWriter, assignment: RoleAssignment): Promise<void> {
  await graph.remove({
    method: "DELETE",
    path: `${ROLE_ASSIGNMENTS.path}/${segment(assignment.id)}`,
    action: `take the directory role ${assignment.roleDefinitionId} from ${assignment.principalId}`,
    permission: PERMISSIONS.directoryRoles,
  });
}
