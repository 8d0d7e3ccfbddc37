// Needs `npm install @pulumi/azure-native`, and an Azure subscription in the blueprint's tenant.
import * as app from "@pulumi/azure-native/app";
import * as managedidentity from "@pulumi/azure-native/managedidentity";
import * as pulumi from "@pulumi/pulumi";
import * as agentid from "pulumi-agent-id";

const config = new pulumi.Config();
const resourceGroupName = config.require("resourceGroup");
const sponsors = [{ user: config.require("sponsor") }];

const blueprint = new agentid.AgentIdentityBlueprint("support", { displayName: "Support agents", sponsors });
const principal = new agentid.BlueprintPrincipal("support", { blueprintId: blueprint.id });
const agent = new agentid.AgentIdentity("triage", {
  blueprintPrincipalId: principal.id,
  displayName: "Triage",
  sponsors,
});

const identity = new managedidentity.UserAssignedIdentity("triage", { resourceGroupName });

// The subject is the identity's principal id. The workload itself needs the client id.
const trust = new agentid.BlueprintFederatedCredential("azure", {
  blueprintId: blueprint.id,
  name: "managed-identity",
  issuer: pulumi.interpolate`https://login.microsoftonline.com/${identity.tenantId}/v2.0`,
  subject: identity.principalId,
});

// Keeps it free of secrets: a password or certificate that appears fails the next `pulumi up`.
new agentid.BlueprintGuard("support", { blueprintId: blueprint.id, credentials: [trust] });

const env = agentid
  .agentEnvironment({
    format: "agents-sdk",
    blueprint,
    agent,
    credential: { managedIdentityClientId: identity.clientId },
  })
  .apply((variables) => Object.entries(variables).map(([name, value]) => ({ name, value })));

new app.ContainerApp(
  "triage",
  {
    resourceGroupName,
    environmentId: config.require("containerEnvironmentId"),
    identity: { type: "UserAssigned", userAssignedIdentities: [identity.id] },
    template: { containers: [{ name: "agent", image: config.require("image"), env }] },
  },
  { dependsOn: trust },
);
