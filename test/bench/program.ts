/** The benchmark's program, on our provider or on one that does nothing. */
import * as pulumi from "@pulumi/pulumi";
import * as agentid from "pulumi-agent-id";
import type { Job } from "./shape";

const job = JSON.parse(process.env.BENCH ?? "") as Job;
const sponsors = [{ user: job.sponsor }];

const idle: pulumi.dynamic.ResourceProvider = {
  create: (inputs: object) => Promise.resolve({ id: String(Math.random()), outs: inputs }),
  diff: () => Promise.resolve({ changes: false }),
};

class Idle extends pulumi.dynamic.Resource {
  constructor(name: string, args: object) {
    super(idle, name, args);
  }
}

function declare<Args extends object, T>(type: new (name: string, args: Args) => T, name: string, args: Args): T {
  return job.idle ? (new Idle(name, args) as T) : new type(name, args);
}

function declareChildren(name: string, blueprintId: pulumi.Output<string>): void {
  const certificate = pulumi.secret(job.certificate);
  const trust = { name: "github", issuer: "https://issuer.example", subject: "main" };
  declare(agentid.BlueprintPassword, `password-${name}`, { blueprintId, lifetime: "90d" });
  declare(agentid.BlueprintKey, `key-${name}`, { blueprintId, certificate });
  declare(agentid.BlueprintFederatedCredential, `federated-${name}`, { blueprintId, ...trust });
  declare(agentid.BlueprintSponsor, `sponsor-${name}`, { blueprintId, user: job.extraSponsor });
}

function declareAgents(name: string, blueprintId: pulumi.Output<string>, count: number): void {
  const { id: blueprintPrincipalId } = declare(agentid.BlueprintPrincipal, `principal-${name}`, { blueprintId });
  const agents: agentid.GuardedAgent[] = [];
  const permissions: agentid.GuardedPermission[] = [];
  for (let index = 0; index < count; index++) {
    const displayName = `agent-${name}-${index}`;
    const agent = declare(agentid.AgentIdentity, displayName, { blueprintPrincipalId, displayName, sponsors });
    const grant = declare(agentid.AgentPermissionGrant, `grant-${name}-${index}`, {
      principalId: agent.id,
      resourceAppId: agentid.MICROSOFT_GRAPH_APP_ID,
      roles: ["User.Read.All"],
      scopes: ["User.Read", ...(job.moreScopes ? ["Mail.Read"] : [])],
    });
    if (!job.guarded) continue;
    const user = { agentIdentityId: agent.id, displayName, userPrincipalName: `${displayName}@contoso.example` };
    agents.push(agent, declare(agentid.AgentUser, `user-${name}-${index}`, user));
    permissions.push(grant);
  }
  if (!job.guarded) return;
  const allowed = { credentials: [], owners: [], sponsors, roleAssignments: [], agentOwners: [], memberships: [] };
  declare(agentid.BlueprintGuard, `guard-${name}`, { blueprintId, agents, permissions, agentSponsors: [], ...allowed });
}

function declareWatch(name: string, blueprintId: pulumi.Output<string>): void {
  const checks = { credentials: [], permissions: [], agentOwners: [], memberships: [] };
  declare(agentid.BlueprintPrincipal, `principal-${name}`, { blueprintId });
  declare(agentid.BlueprintGuard, `guard-${name}`, { blueprintId, ...checks });
}

for (let index = 0; index < job.blueprints; index++) {
  const name = `${index}`;
  const { id } = declare(agentid.AgentIdentityBlueprint, `blueprint-${name}`, { displayName: name, sponsors });
  if (job.children) declareChildren(name, id);
  if (job.watched) declareWatch(name, id);
  if (job.agents) declareAgents(name, id, job.agents);
}
