/** Who holds the roles of a blueprint's principal. */
import { relatedList } from "../graph/call";
import { segment } from "../graph/odata";
import type { Query } from "../graph/query";
import type { GraphReader } from "../graph/reader";
import type { GraphWriter } from "../graph/writer";
import { idBuilder } from "../schema/ids";
import { grantedKeys, grantId, ROLES_PERMISSION } from "./grants";
import { SERVICE_PRINCIPAL } from "./kinds";
import { expanded } from "./lists";
import { readRelation } from "./objects";
import { PERMISSIONS } from "./permissions";

export interface AssignedTo {
  id: string;
  /** The assignee. */
  principalId: string;
  principalDisplayName?: string | null;
  appRoleId: string;
}

/** The role that lets an assignee in, and puts nothing in the token. */
export const DEFAULT_ACCESS = "00000000-0000-0000-0000-000000000000";

export const assignmentId = idBuilder("{blueprintPrincipalId}/roleAssignments/{assigneeId}/{appRoleId}");

/** Every key of one role of one holder. A grant knows it by its name or its id, and a role assignment by its id. */
export function roleKeys(
  holderId: string,
  api: { id: string; appId: string },
  role: { id: string; name?: string },
): string[] {
  const grant = grantId(holderId, api.appId);
  return [assignmentId(api.id, holderId, role.id), `${grant}/${role.id}`, ...grantedKeys(grant, { roles: role.name })];
}

export function assignedToQuery(id: string): Query<AssignedTo[]> {
  const path = `/servicePrincipals/${id}/appRoleAssignedTo`;
  const bulk = expanded<AssignedTo>(SERVICE_PRINCIPAL.collection, "appRoleAssignedTo");
  return { ...relatedList(path, `assignments of ${id}`, PERMISSIONS.readApplications), bulk };
}

export function readAssignedTo(graph: GraphReader, id: string): Promise<AssignedTo[]> {
  return readRelation(graph, SERVICE_PRINCIPAL, id, assignedToQuery(id));
}

export async function unassign(graph: GraphWriter, resourceId: string, assignment: AssignedTo): Promise<void> {
  const query = assignedToQuery(resourceId);
  const action = `take the role ${assignment.appRoleId} from ${assignment.principalId}`;
  const path = `${query.path}/${segment(assignment.id)}`;
  await graph.remove({ method: "DELETE", path, action, permission: ROLES_PERMISSION });
  graph.cacheListWrite(query, ({ id }) => id === assignment.id);
}
