// Needs `npm install @pulumi/azure-native`, a key vault and an App Service plan. The managed identity must be able to
// read the vault's secrets.
import * as keyvault from "@pulumi/azure-native/keyvault";
import * as web from "@pulumi/azure-native/web";
import * as pulumi from "@pulumi/pulumi";
import * as agentid from "pulumi-agent-id";

const config = new pulumi.Config();
const resourceGroupName = config.require("resourceGroup");
const vaultName = config.require("vault");
const identityId = config.require("managedIdentityResourceId");
const sponsors = [{ user: config.require("sponsor") }];

const blueprint = new agentid.AgentIdentityBlueprint("support", { displayName: "Support agents", sponsors });
const principal = new agentid.BlueprintPrincipal("support", { blueprintId: blueprint.id });
const agent = new agentid.AgentIdentity("triage", {
  blueprintPrincipalId: principal.id,
  displayName: "Triage",
  sponsors,
});

// App Service can take a day to load a new version of a secret, so the old password must outlast that.
const password = new agentid.BlueprintPassword("runtime", {
  blueprintId: blueprint.id,
  lifetime: "90d",
  rotateAfter: "60d",
  overlap: "7d",
});

const secret = new keyvault.Secret("blueprint-password", {
  resourceGroupName,
  vaultName,
  secretName: "blueprint-password",
  properties: { value: password.secretText },
});

// A reference without a version follows each rotation, so the app's settings never change.
const reference = pulumi.interpolate`@Microsoft.KeyVault(VaultName=${vaultName};SecretName=${secret.name})`;
const appSettings = agentid
  .agentEnvironment({ format: "agents-sdk", blueprint, agent, credential: { secretText: reference } })
  .apply((variables) => Object.entries(variables).map(([name, value]) => ({ name, value })));

new web.WebApp("triage", {
  resourceGroupName,
  serverFarmId: config.require("appServicePlanId"),
  identity: { type: "UserAssigned", userAssignedIdentities: [identityId] },
  keyVaultReferenceIdentity: identityId,
  siteConfig: { appSettings },
});
