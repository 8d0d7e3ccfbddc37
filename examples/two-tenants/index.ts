import * as pulumi from "@pulumi/pulumi";
import * as agentid from "pulumi-agent-id";

const config = new pulumi.Config();

// The publisher's tenant is the default one: it signs in with the usual variables or stack config.
const blueprint = new agentid.AgentIdentityBlueprint("support", {
  displayName: "Support agents",
  signInAudience: "AzureADMultipleOrgs",
  sponsors: [{ user: config.require("sponsor") }],
});

const password = new agentid.BlueprintPassword("runtime", {
  blueprintId: blueprint.id,
  lifetime: "90d",
  rotateAfter: "60d",
  overlap: "7d",
});

// In a pipeline, give `useOidc: true` in place of the secret.
const customer = new agentid.Provider("customer", {
  tenantId: config.require("customerTenantId"),
  clientId: config.require("customerClientId"),
  clientSecret: config.requireSecret("customerClientSecret"),
  // Only a second emulator needs these three.
  graphEndpoint: config.get("customerEndpoint"),
  authorityHost: config.get("customerEndpoint"),
  caCertificatePath: config.get("customerCaCertificatePath"),
});

const principal = new agentid.BlueprintPrincipal("customer", { appId: blueprint.appId }, { provider: customer });

const agent = new agentid.AgentIdentity(
  "triage",
  {
    blueprintPrincipalId: principal.id,
    displayName: "Triage",
    sponsors: [{ user: config.require("customerSponsor") }],
  },
  { provider: customer },
);

export const appId = blueprint.appId;
export const clientSecret = password.secretText;
export const agentClientId = agent.appId;
export const customerTenantId = agentid.getClientConfigOutput({ provider: customer }).tenantId;
