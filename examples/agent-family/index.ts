import * as pulumi from "@pulumi/pulumi";
import * as agentid from "pulumi-agent-id";

const config = new pulumi.Config();

const sponsors = [{ user: config.require("sponsor") }];

const blueprint = new agentid.AgentIdentityBlueprint("research", { displayName: "Research agents", sponsors });

const password = new agentid.BlueprintPassword("runtime", {
  blueprintId: blueprint.id,
  lifetime: "90d",
  rotateAfter: "60d",
});

const principal = new agentid.BlueprintPrincipal("research", {
  blueprintId: blueprint.id,
  // The switch that stops every agent of the blueprint.
  accountEnabled: config.getBoolean("enabled") ?? true,
});

// Inheritance takes two things: a grant to the principal, and an inheritable permission on the blueprint.
const everyAgent = new agentid.AgentPermissionGrant("every-agent", {
  principalId: principal.id,
  resourceAppId: agentid.MICROSOFT_GRAPH_APP_ID,
  roles: ["User.Read.All"],
  scopes: ["User.Read"],
});

const permissions: agentid.GuardedPermission[] = [everyAgent];

if (config.getBoolean("inherit") ?? true) {
  const inheritance = new agentid.BlueprintInheritablePermission("graph", {
    blueprintId: blueprint.id,
    resourceAppId: agentid.MICROSOFT_GRAPH_APP_ID,
    roles: "all",
    scopes: ["User.Read"],
  });
  permissions.push(inheritance);
}

const agent = new agentid.AgentIdentity("librarian", {
  blueprintPrincipalId: principal.id,
  displayName: "Librarian",
  sponsors,
});

const mail = new agentid.AgentPermissionGrant("librarian", {
  principalId: agent.id,
  resourceAppId: agentid.MICROSOFT_GRAPH_APP_ID,
  roles: ["Mail.Read"],
});

const user = new agentid.AgentUser("librarian", {
  agentIdentityId: agent.id,
  displayName: "Librarian",
  userPrincipalName: `librarian@${config.require("domain")}`,
});

// Whatever else the family has is drift. An empty list allows nothing.
const guard = new agentid.BlueprintGuard("research", {
  blueprintId: blueprint.id,
  credentials: [password],
  owners: [],
  sponsors,
  permissions: [...permissions, mail],
  agents: [agent, user],
  agentOwners: [],
  agentSponsors: sponsors,
  memberships: [],
  onUnmanaged: "remove",
});

export const findings = guard.findings;
export const appId = blueprint.appId;
export const clientSecret = password.secretText;
export const agentId = agent.id;
export const agentClientId = agent.appId;
