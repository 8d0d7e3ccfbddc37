import * as pulumi from "@pulumi/pulumi";
import * as agentid from "pulumi-agent-id";

const config = new pulumi.Config();

const blueprint = new agentid.AgentIdentityBlueprint("release", {
  displayName: "Release agents",
  sponsors: [{ user: config.require("sponsor") }],
});

new agentid.BlueprintPrincipal("release", { blueprintId: blueprint.id });

const github = new agentid.BlueprintFederatedCredential("github", {
  blueprintId: blueprint.id,
  name: "github-main",
  issuer: "https://token.actions.githubusercontent.com",
  // The repository with its ids, such as "contoso@1234/agents@5678". One from before July 2026 may be "contoso/agents".
  subject: `repo:${config.require("repository")}:ref:refs/heads/main`,
});

// Keeps it free of secrets: a password or certificate that appears fails the next `pulumi up`.
new agentid.BlueprintGuard("release", { blueprintId: blueprint.id, credentials: [github] });

export const appId = blueprint.appId;
