/** What is granted to the principal and the agents, what the blueprint passes on, and who holds its roles. */
import { MICROSOFT_GRAPH_APP_ID } from "../../directory/blocked-permissions";
import { entryId, readInherited } from "../../directory/inheritable";
import { PRINCIPAL } from "../../directory/kinds";
import { readObject } from "../../directory/objects";
import { apiQuery, offeredBy } from "../../directory/permission-names";
import { assignmentId, DEFAULT_ACCESS, readAssignedTo } from "../../directory/role-assignments";
import type { ServicePrincipal } from "../../directory/types";
import { ANY_USER } from "../../resources/guard/plain-values";
import type { Bag } from "../../values";
import type { Adopter } from "./adopter";
import type { Declared } from "./agents";
import { asPlainValue, type Grant, type readGrants } from "./grants";
import type { Code } from "./print";

/** The entries for one of the guard's lists. */
export interface Listed {
  resources: (Code | Bag)[];
  /** False if the tenant has, or may have, something that none of them declares. */
  complete: boolean;
}

const labelOf = ({ appId, displayName }: Partial<ServicePrincipal> = {}): string =>
  appId === MICROSOFT_GRAPH_APP_ID ? "graph" : (displayName ?? "");

export async function adoptInheritable(adopter: Adopter, blueprintId: string): Promise<Listed> {
  const { source, program } = adopter;
  const entries = await source.ifAllowed((graph) => readInherited(graph, blueprintId));
  const listed: Listed = { resources: [], complete: entries !== undefined };
  for (const [resourceAppId, inherited] of entries ?? []) {
    const api = await source.ifAllowed((graph) => graph.get(apiQuery(resourceAppId)));
    program.defineConstant(resourceAppId, api?.displayName, "api");
    const resource = adopter.adopt({
      type: "BlueprintInheritablePermission",
      id: entryId(blueprintId, resourceAppId),
      naming: [labelOf(api), "inheritance"],
      live: { blueprintId, resourceAppId, ...inherited },
    });
    // A part that the resource does not declare would be a finding.
    const declaresAll = inherited.scopes === "none" || resource?.args.scopes !== undefined;
    if (resource) listed.resources.push(resource.use());
    listed.complete &&= resource !== undefined && declaresAll;
  }
  return listed;
}

/** `principalId` is the blueprint's own principal. Its roles are declared as assignments, and not as grants. */
export function adoptGrants(
  adopter: Adopter,
  { grants, complete }: Awaited<ReturnType<typeof readGrants>>,
  declared: Declared,
  principalId?: string,
): Listed {
  const { source, program } = adopter;
  const listed: Listed = { resources: [], complete };
  const order = new Map([...declared.keys()].map((id, index) => [id, index]));
  const place = ({ holder }: Grant): number => order.get(holder.id) ?? order.size;
  for (const grant of grants.toSorted((a, b) => place(a) - place(b))) {
    const { id, holder, api, userId, scopes } = grant;
    const [roles, unoffered] = api.id === principalId ? [[], []] : [grant.roles, grant.unofferedRoles];
    if (userId === ANY_USER) {
      listed.resources.push(asPlainValue(program, grant));
      continue;
    }
    listed.complete &&= declared.has(holder.id) && unoffered.length === 0;
    if (!declared.has(holder.id)) continue;
    for (const roleId of unoffered)
      source.note(`The role ${roleId} of ${holder.label} is left out, because its API does not offer it.`);
    if (roles.length + scopes.length === 0) continue;
    program.defineConstant(api.appId ?? "", api.displayName, "api");
    const label = `${declared.get(holder.id)?.label} ${labelOf(api)}${userId ? " user" : ""}`;
    const live = { principalId: holder.id, resourceAppId: api.appId, userId, roles, scopes };
    const resource = adopter.adopt({ type: "AgentPermissionGrant", id, naming: [label, "grant"], live });
    if (resource) listed.resources.push(resource.use());
    else listed.complete = false;
  }
  return listed;
}

export async function adoptAssignments(adopter: Adopter, blueprintPrincipalId: string): Promise<Listed> {
  const { source, program } = adopter;
  const offered = offeredBy(await readObject(source.reader(), PRINCIPAL, blueprintPrincipalId)).roles;
  const assignments = await source.ifAllowed((graph) => readAssignedTo(graph, blueprintPrincipalId));
  const resources = (assignments ?? []).flatMap(({ principalId: assigneeId, principalDisplayName, appRoleId }) => {
    const role = offered.find(({ id }) => id === appRoleId)?.name;
    if (!role && appRoleId !== DEFAULT_ACCESS) {
      source.note(`The role ${appRoleId} of ${assigneeId} is left out, because the blueprint no longer has it.`);
      return [];
    }
    program.defineConstant(assigneeId, principalDisplayName, "assignee");
    const resource = adopter.adopt({
      type: "BlueprintRoleAssignment",
      id: assignmentId(blueprintPrincipalId, assigneeId, appRoleId),
      naming: [`${principalDisplayName ?? ""} ${role ?? ""}`, "assignment"],
      live: { blueprintPrincipalId, assigneeId, role },
    });
    return resource?.use() ?? [];
  });
  return { resources, complete: resources.length === assignments?.length };
}
