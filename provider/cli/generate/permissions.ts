/** What is granted to the principal and the agents, what the blueprint passes on, and who holds its roles. */
import { MICROSOFT_GRAPH_APP_ID } from "../../directory/blocked-permissions";
import { granted } from "../../directory/family";
import { grantId, scopesOf } from "../../directory/grants";
import { entryId, readInherited } from "../../directory/inheritable";
import { PRINCIPAL } from "../../directory/kinds";
import { readObject } from "../../directory/objects";
import { apiQuery, offeredBy } from "../../directory/permission-names";
import { assignmentId, DEFAULT_ACCESS, readAssignedTo } from "../../directory/role-assignments";
import type { ServicePrincipal } from "../../directory/types";
import { holdersIn, type Scope } from "../../resources/guard/family";
import { grantedRoles } from "../../resources/guard/permissions";
import { unique } from "../../values";
import type { Adopter } from "./adopter";
import type { Declared } from "./agents";
import type { Code } from "./print";

/** Resources for one of the guard's lists. */
export interface Listed {
  resources: Code[];
  /** False if the tenant has, or may have, something that none of them declares. */
  complete: boolean;
}

interface Grant {
  principalId: string;
  api: ServicePrincipal;
  userId?: string;
  roles: string[];
  scopes: string[];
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
export async function adoptGrants(
  adopter: Adopter,
  scope: Scope,
  declared: Declared,
  principalId?: string,
): Promise<Listed> {
  const { source, program } = adopter;
  const holders = await source.ifAllowed((graph) => holdersIn(graph, scope));
  const readable = holders ?? [];
  const [roles, scopes] = await Promise.all([
    source.ifAllowed((graph) => grantedRoles(graph, readable)),
    source.ifAllowed((graph) => granted(graph, readable, "scopes")),
  ]);
  let complete = Boolean(holders && roles && scopes);

  const grants = new Map<string, Grant>();
  const grantOf = (holderId: string, api: ServicePrincipal, userId?: string): Grant => {
    const id = grantId(holderId, api.appId ?? "", userId);
    return grants
      .set(id, grants.get(id) ?? { principalId: holderId, api, userId, roles: [], scopes: [] })
      .get(id) as Grant;
  };
  for (const [holder, { appRoleId }, api] of roles ?? []) {
    const name = offeredBy(api).roles.find(({ id }) => id === appRoleId)?.name;
    if (!declared.has(holder.id)) complete = false;
    else if (api.id === principalId) continue;
    else if (name) grantOf(holder.id, api).roles.push(name);
    else {
      complete = false;
      source.note(`The role ${appRoleId} of ${holder.label} is left out, because its API does not offer it.`);
    }
  }
  for (const [holder, grant, api] of scopes ?? []) {
    if (scopesOf(grant).length === 0) continue;
    if (declared.has(holder.id))
      grantOf(holder.id, api, grant.principalId ?? undefined).scopes.push(...scopesOf(grant));
    else complete = false;
  }

  const order = [...declared.keys()];
  const sorted = [...grants].sort(([, a], [, b]) => order.indexOf(a.principalId) - order.indexOf(b.principalId));
  const resources = sorted.flatMap(([id, { api, ...grant }]) => {
    program.defineConstant(api.appId ?? "", api.displayName, "api");
    const names = { roles: grant.roles.sort(), scopes: unique(grant.scopes).sort() };
    const label = `${declared.get(grant.principalId)?.label} ${labelOf(api)}${grant.userId ? " user" : ""}`;
    const live = { ...grant, ...names, resourceAppId: api.appId };
    return adopter.adopt({ type: "AgentPermissionGrant", id, naming: [label, "grant"], live })?.use() ?? [];
  });
  return { resources, complete: complete && resources.length === grants.size };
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
