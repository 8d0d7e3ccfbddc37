import type { DirectoryObject } from "../directory/objects";
import { type Json, sameText } from "../json";
import type { Call } from "./call";
import { badRequest, GraphError } from "./errors";
import { isOfType } from "./lookup";
import { authorize, may } from "./permissions";
import { option, project, selection } from "./query";
import { render } from "./render";
import { renderFederated, renderInheritable } from "./render-application";
import { assigneesOf, directoryRolesOf, renderAssignment } from "./render-assignments";

const RELATIONS = [
  "sponsors",
  "owners",
  "federatedIdentityCredentials",
  "inheritablePermissions",
  "appManagementPolicies",
  "appRoleAssignments",
  "appRoleAssignedTo",
  "memberOf",
] as const;
const MOST_EXPANDED = 20;

export type Relation = (typeof RELATIONS)[number];

/** A member that the caller may not read keeps only its id and type. */
export function renderMember(call: Call, member: DirectoryObject): Json {
  const entity = render(call, member, "listed");
  if (may(call, "read", member.type)) return entity;
  const blank = Object.fromEntries(Object.keys(entity).map((name) => [name, null]));
  return { ...blank, "@odata.type": entity["@odata.type"], id: member.id };
}

function renderMembers(call: Call, ids: string[]): Json[] {
  return ids
    .flatMap((id) => call.replica.live(id) ?? [])
    .filter((member) => isOfType(member, call.memberCast))
    .map((member) => renderMember(call, member));
}

function noSuchRelation(name: string, object: DirectoryObject): Error {
  return badRequest(
    `Could not find a property named '${name}' on type 'microsoft.graph.${object.type}'.`,
    "BadRequest",
  );
}

function memberOf(call: Call, { id, kind, type }: DirectoryObject): Json[] {
  authorize(call, kind === "user" ? "listGroups" : "read", type);
  const groups = call.replica.findAll("group", "members", id).map((group) => renderMember(call, group));
  return [...groups, ...directoryRolesOf(call, id, may(call, "read", "unifiedRoleAssignment"))];
}

function assignedTo(call: Call, id: string): Json[] {
  return assigneesOf(call.replica, id).flatMap((holder) =>
    (holder.assignments ?? []).filter((one) => one.resourceId === id).map((one) => renderAssignment(call, holder, one)),
  );
}

/** The entries of a relation, newest first. Listing it and expanding it take the same permission. */
export function related(call: Call, object: DirectoryObject, relation: Relation): Json[] {
  if (relation === "sponsors" || relation === "owners") {
    authorize(call, relation === "sponsors" ? "listSponsors" : "listMembers", object.type);
    if (relation === "sponsors" && "sponsors" in object) return renderMembers(call, object.sponsors).reverse();
    if (relation === "owners" && "owners" in object) return renderMembers(call, object.owners).reverse();
  }
  if (relation === "memberOf" && (object.kind === "servicePrincipal" || object.kind === "user"))
    return memberOf(call, object);
  if ((relation === "appRoleAssignments" || relation === "appRoleAssignedTo") && object.kind === "servicePrincipal") {
    authorize(call, "listRoles", "servicePrincipal");
    if (relation === "appRoleAssignedTo") return assignedTo(call, object.id);
    return object.assignments.map((assignment) => renderAssignment(call, object, assignment)).reverse();
  }
  if (object.kind !== "application") throw noSuchRelation(relation, object);
  authorize(call, "read", object.type);
  if (relation === "inheritablePermissions") return object.inheritable.map(renderInheritable).reverse();
  if (relation === "federatedIdentityCredentials") {
    return object.federated.map((credential) => renderFederated(call, credential)).reverse();
  }
  if (relation !== "appManagementPolicies") throw noSuchRelation(relation, object);
  authorize(call, "read", "appManagementPolicy");
  return renderMembers(call, object.policyId ? [object.policyId] : []);
}

/** What `$expand` adds. The directory expands one relation a request, and cuts it short without a next link. */
export function expansion(call: Call, object: DirectoryObject): Json {
  const expand = option(call, "$expand");
  if (expand === undefined) return {};
  const [, name, select] = /^(\w+)(?:\(\$select=([\w, ]+)\))?$/.exec(expand) ?? [];
  if (!name) throw badRequest("Only one property can be expanded in a single query, with no option but $select.");
  const relation = RELATIONS.find((candidate) => sameText(candidate, name));
  if (!relation) throw noSuchRelation(name, object);
  try {
    // Its own `$select` decides which properties an entry shows.
    const url = new URL(call.url.pathname + (select ? `?$select=${select}` : ""), call.url);
    const entries = related({ ...call, url }, object, relation).slice(0, MOST_EXPANDED);
    return { [relation]: entries.map((entry) => project(entry, selection(select))) };
  } catch (error) {
    const isDenied = error instanceof GraphError && error.status === 403;
    if (isDenied && call.unknowns.unreadableExpansion === "empty") return { [relation]: [] };
    throw error;
  }
}
