/** Assignments of app roles and of directory roles, as JSON. */
import type { Assignee, RoleAssignment } from "../directory/objects";
import type { View } from "../directory/store";
import type { Json } from "../json";
import { derivedGuid } from "../random";
import { timestamp } from "../time";
import type { Call } from "./call";

const TYPE_NAMES = { servicePrincipal: "ServicePrincipal", user: "User", group: "Group" };
export const ASSIGNEE_KINDS = Object.keys(TYPE_NAMES) as Assignee["kind"][];
const WHOLE_TENANT = "/";

/** Some of Entra's built-in roles. Any other id stands for a role that is not listed here. */
const NAMES: Record<string, string> = {
  "88d8e3e3-8f55-4a1e-953a-9b9898b8876b": "Directory Readers",
  "f2ef992c-3afb-46b9-b7cf-a126ee74c451": "Global Reader",
  "4a5d8f65-41da-4de4-8968-e035b65339cf": "Reports Reader",
  "5d6b6bb7-de71-4623-b4af-96380a352509": "Security Reader",
  "29232cdf-9323-42fd-ade2-1d097af3e4de": "Exchange Administrator",
  "62e90394-69f5-4237-9190-012177145e10": "Global Administrator",
};
export const directoryRoleName = (id: string): string => NAMES[id] ?? `Role ${id.slice(0, 8)}`;

export function renderAssignment(
  call: Call,
  holder: Assignee,
  { createdAt, isBuiltIn, ...assignment }: RoleAssignment,
): Json {
  return {
    ...assignment,
    createdDateTime: timestamp(createdAt),
    deletedDateTime: null,
    principalId: holder.id,
    principalDisplayName: holder.displayName,
    principalType: TYPE_NAMES[holder.kind],
    resourceDisplayName: call.replica.get("servicePrincipal", assignment.resourceId)?.displayName ?? null,
  };
}

export const assigneesOf = (view: View, resourceId: string): Assignee[] =>
  ASSIGNEE_KINDS.flatMap((kind) => view.findAll(kind, "assignedResources", resourceId));

/** The roles that `memberOf` shows: only those for the whole tenant, and under an id of the tenant's own. */
export function directoryRolesOf(call: Call, principalId: string, readable: boolean): Json[] {
  return call.replica
    .findAll("unifiedRoleAssignment", "principalId", principalId)
    .filter(({ directoryScopeId }) => directoryScopeId === WHOLE_TENANT)
    .map(({ roleDefinitionId }) => ({
      "@odata.type": "#microsoft.graph.directoryRole",
      id: derivedGuid(`${call.world.tenantId}/${roleDefinitionId}`),
      displayName: readable ? directoryRoleName(roleDefinitionId) : null,
      roleTemplateId: readable ? roleDefinitionId : null,
    }));
}
