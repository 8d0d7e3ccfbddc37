/** App role assignments, from the side of their holder and from that of the API. */
import { z } from "zod";
import { offerOf } from "../directory/apis";
import type { Assignee, ServicePrincipal } from "../directory/objects";
import { guid } from "../directory/properties";
import { bodyOf, parse } from "../graph/body";
import { type Call, NO_CONTENT, type Reply, type Routes, type Segment } from "../graph/call";
import { badRequest, notFound } from "../graph/errors";
import { asSeen, referenced, target } from "../graph/lookup";
import { authorize } from "../graph/permissions";
import { entityReply, listEntries } from "../graph/query";
import { related } from "../graph/relations";
import { ASSIGNEE_KINDS, assigneesOf, renderAssignment } from "../graph/render-assignments";
import { checkNotBlocked } from "../rules/blocked";

const DEFAULT_ACCESS = "00000000-0000-0000-0000-000000000000";
const MOST_ASSIGNMENTS = 1500;

const newAssignment = z.strictObject({ principalId: guid, resourceId: guid, appRoleId: guid });

/** The service principal that the path names. */
function addressed(call: Call, key: Segment): ServicePrincipal {
  authorize(call, call.method === "GET" ? "listRoles" : "assignRoles", "servicePrincipal");
  return target(call, "servicePrincipal", key);
}

function checkRole(call: Call, holder: Assignee, resource: ServicePrincipal, appRoleId: string): void {
  const memberType = holder.kind === "servicePrincipal" ? "Application" : "User";
  const roles = offerOf(call.replica, resource).appRoles.filter(
    ({ isEnabled, allowedMemberTypes }) => isEnabled && allowedMemberTypes.includes(memberType),
  );
  if (appRoleId === DEFAULT_ACCESS && (roles.length === 0 || call.unknowns.defaultAccessBesideRoles)) return;
  const role = roles.find(({ id }) => id === appRoleId);
  if (!role) throw badRequest("Permission being assigned was not found on application");
  if (holder.kind === "servicePrincipal") checkNotBlocked(holder, resource, "Role", role.value);
}

/** `side` is the member of the body that must be the object in the path. */
function assign(call: Call, key: Segment, side: "principalId" | "resourceId"): Reply {
  const { id } = addressed(call, key);
  const body = parse(newAssignment, bodyOf(call), "AppRoleAssignment");
  const { principalId, resourceId, appRoleId } = body;
  for (const party of [resourceId, principalId]) if (!call.primary.live(party)) throw notFound(party);
  const resource = referenced(call, "servicePrincipal", resourceId);
  const [holder] = ASSIGNEE_KINDS.flatMap((kind) => referenced(call, kind, principalId) ?? []);
  if (!resource || !holder || body[side] !== id) throw badRequest("Not a valid reference update.");
  checkRole(call, holder, resource, appRoleId);
  const { assignments = [] } = holder;
  if (assignments.some((other) => other.resourceId === resourceId && other.appRoleId === appRoleId))
    throw badRequest("Permission being assigned already exists on the object");
  if (assignments.length >= MOST_ASSIGNMENTS)
    throw badRequest(`The number of app role assignments exceeds the limit of ${MOST_ASSIGNMENTS}.`);
  const assignment = { id: call.world.newOpaqueId(), resourceId, appRoleId, createdAt: call.world.now() };
  call.save({ ...holder, assignments: [...assignments, assignment] });
  return entityReply(call, 201, "appRoleAssignments", renderAssignment(call, holder, assignment));
}

function revoke(call: Call, candidates: Assignee[], assignmentId: string): Reply {
  const holdsIt = ({ assignments = [] }: Assignee) => assignments.some(({ id }) => id === assignmentId);
  const holder = candidates.find(holdsIt);
  if (!holder || !holdsIt(asSeen(call, holder))) throw notFound(assignmentId);
  if (holder.assignments?.some(({ id, isBuiltIn }) => id === assignmentId && isBuiltIn))
    throw badRequest("This app role assignment is managed by the system, and cannot be removed.");
  call.save({ ...holder, assignments: (holder.assignments ?? []).filter(({ id }) => id !== assignmentId) });
  return NO_CONTENT;
}

export const roleAssignmentRoutes: Routes = {
  "GET servicePrincipals/{id}/appRoleAssignments": (call, key) =>
    listEntries(call, "appRoleAssignments", related(call, addressed(call, key), "appRoleAssignments"), ["id"]),
  "POST servicePrincipals/{id}/appRoleAssignments": (call, key) => assign(call, key, "principalId"),
  "DELETE servicePrincipals/{id}/appRoleAssignments/{assignment}": (call, key, { text }) =>
    revoke(call, [addressed(call, key)], text),

  "GET servicePrincipals/{id}/appRoleAssignedTo": (call, key) =>
    listEntries(call, "appRoleAssignments", related(call, addressed(call, key), "appRoleAssignedTo"), ["id"]),
  "POST servicePrincipals/{id}/appRoleAssignedTo": (call, key) => assign(call, key, "resourceId"),
  "DELETE servicePrincipals/{id}/appRoleAssignedTo/{assignment}": (call, key, { text }) =>
    revoke(call, assigneesOf(call.primary, addressed(call, key).id), text),
};
