import { assignmentQuery, grantsQuery } from "../../directory/grants";
import { entriesOf } from "../../directory/inheritable";
import { AGENT, AGENT_USER, PRINCIPAL, SERVICE_PRINCIPAL } from "../../directory/kinds";
import { relationQuery } from "../../directory/members";
import { memberOfQuery, ROLE_ASSIGNMENTS } from "../../directory/memberships";
import { assignedToQuery } from "../../directory/role-assignments";
import type { GraphReader } from "../../graph/reader";
import { holdersIn, type Scope, userQuery } from "./family";

type Checks = Partial<Record<"permissions" | "roleAssignments" | "agents" | "agentOwners" | "memberships", unknown>>;

/**
 * The checks run one after another. This sends their reads together, so that they wait for Graph three times in all.
 */
export async function prefetchFamily(graph: GraphReader, inputs: Scope & Checks): Promise<void> {
  const { blueprintId, permissions, roleAssignments, agents, agentOwners, memberships } = inputs;
  if (!(permissions ?? roleAssignments ?? agents ?? agentOwners ?? memberships)) return;
  if (permissions && blueprintId) graph.prefetch(entriesOf(blueprintId));
  if (memberships) graph.prefetch(ROLE_ASSIGNMENTS);
  // A read that fails here is reported by the check that needs it.
  const following: Promise<unknown>[] = [];
  for (const { kind, id } of await holdersIn(graph, inputs)) {
    if (kind === AGENT && memberships) following.push(prefetchUserGroups(graph, id));
    else if (kind === AGENT && agents) graph.prefetch(userQuery(id));
    if (permissions) following.push(prefetchApis(graph, id));
    if (roleAssignments && kind === PRINCIPAL) graph.prefetch(assignedToQuery(id));
    if (agentOwners) graph.prefetch(relationQuery({ kind, id, name: "owners" }));
    if (memberships) graph.prefetch(memberOfQuery(kind, id));
  }
  await Promise.allSettled(following);
}

async function prefetchUserGroups(graph: GraphReader, agentId: string): Promise<void> {
  for (const { id } of await graph.list(userQuery(agentId))) graph.prefetch(memberOfQuery(AGENT_USER, id));
}

async function prefetchApis(graph: GraphReader, id: string): Promise<void> {
  const granted = await Promise.all([graph.list(assignmentQuery(id)), graph.list(grantsQuery(id))]);
  for (const { resourceId } of granted.flat()) graph.prefetch(SERVICE_PRINCIPAL.byId(resourceId));
}
