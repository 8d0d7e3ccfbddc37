// A guard that allows a permission by plain values, one of which may not be known in a preview.
import * as pulumi from "@pulumi/pulumi";
import * as agentid from "pulumi-agent-id";

const config = new pulumi.Config();
const sponsors = [{ user: config.require("sponsor") }];
const resourceAppId = agentid.MICROSOFT_GRAPH_APP_ID;

const blueprint = new agentid.AgentIdentityBlueprint("support", { displayName: "Support", sponsors });
const principal = new agentid.BlueprintPrincipal("support", { blueprintId: blueprint.id });
const agents = Array.from(
  { length: config.getNumber("agents") ?? 1 },
  (_, index) =>
    new agentid.AgentIdentity(`agent-${index}`, { blueprintPrincipalId: principal.id, displayName: "Agent", sponsors }),
);

new agentid.BlueprintGuard("support", {
  blueprintId: blueprint.id,
  credentials: [],
  permissions: agents.map(({ id }) => ({
    principalId: id,
    resourceAppId,
    [config.get("member") ?? "roles"]: [config.get("name") ?? "Mail.Read"],
  })),
  agentSponsors: [],
  onUnmanaged: "remove",
});

export const agentId = agents[0].id;
