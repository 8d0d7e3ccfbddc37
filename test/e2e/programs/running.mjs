// An agent whose password rotates with an overlap, and the variables with which it runs.
import * as pulumi from "@pulumi/pulumi";
import * as agentid from "pulumi-agent-id";

const config = new pulumi.Config();
const sponsors = [{ user: config.require("sponsor") }];
const displayName = config.get("displayName") ?? "Agent";
const blueprint = new agentid.AgentIdentityBlueprint("bp", { displayName, sponsors });
const principal = new agentid.BlueprintPrincipal("principal", { blueprintId: blueprint.id });
const agent = new agentid.AgentIdentity("agent", { blueprintPrincipalId: principal.id, displayName, sponsors });
const resourceAppId = agentid.MICROSOFT_GRAPH_APP_ID;
new agentid.AgentPermissionGrant("grant", { principalId: agent.id, resourceAppId, roles: ["Tasks.Read.All"] });
const credential = new agentid.BlueprintPassword("password", {
  blueprintId: blueprint.id,
  overlap: "0.001s",
  rotateWhenChanged: { generation: config.get("generation") ?? "1" },
});

export const env = agentid.agentEnvironment({ format: config.require("format"), blueprint, agent, credential });
