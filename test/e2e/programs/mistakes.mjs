// Mistakes that only the program's own side can see: outputs of the wrong resource, and an output in a template literal.
import * as pulumi from "@pulumi/pulumi";
import * as agentid from "pulumi-agent-id";

const config = new pulumi.Config();
const sponsors = [{ user: config.require("sponsor") }];
const resourceAppId = agentid.MICROSOFT_GRAPH_APP_ID;
const blueprint = new agentid.AgentIdentityBlueprint("bp", { displayName: "Agents", sponsors });
const principal = new agentid.BlueprintPrincipal("principal", { blueprintId: blueprint.id });
const agent = (args) =>
  new agentid.AgentIdentity("agent", { blueprintPrincipalId: principal.id, displayName: "Agent", sponsors, ...args });

const MISTAKES = {
  parent: () => agent({ blueprintPrincipalId: blueprint.objectId }),
  text: () => agent({ displayName: `${blueprint.displayName} bot` }),
  warnings() {
    new agentid.BlueprintPassword("pw", { blueprintId: blueprint.appId });
    new agentid.AgentPermissionGrant("all", { principalId: principal.id, resourceAppId, roles: ["Mail.Read"] });
  },
};
MISTAKES[config.require("mistake")]();
