import * as pulumi from "@pulumi/pulumi";
import * as agentid from "pulumi-agent-id";

const config = new pulumi.Config();

const domain = config.require("domain");
const sponsors = [{ user: config.require("sponsor") }];
const site = `https://agents.${domain}`;
const resourceAppId = agentid.MICROSOFT_GRAPH_APP_ID;
// For a tenant where several copies of this stack live, or that others use too.
const prefix = config.get("prefix") ?? "everything";
const managerAppId = config.get("managerAppId");

const blueprint = new agentid.AgentIdentityBlueprint("everything", {
  displayName: `${prefix} blueprint`,
  uniqueName: prefix,
  description: config.get("description") ?? "Declares every property",
  sponsors,
  owners: [agentid.getClientConfigOutput().objectId],
  signInAudience: "AzureADMyOrg",
  identifierUris: ["api://{appId}", `api://{tenantId}/${prefix}`],
  tags: ["team:platform"],
  api: {
    requestedAccessTokenVersion: 2,
    acceptMappedClaims: false,
    knownClientApplications: [agentid.getClientConfigOutput().clientId],
    oauth2PermissionScopes: [
      {
        value: "Agent.Ask",
        adminConsentDisplayName: "Ask the agent",
        adminConsentDescription: "Sends questions to the agent",
      },
    ],
    preAuthorizedApplications: [
      { appId: agentid.getClientConfigOutput().clientId, delegatedPermissionIds: ["Agent.Ask"] },
    ],
  },
  appRoles: [
    {
      value: "Agent.Operate",
      displayName: "Operator",
      description: "Operates the agent",
      allowedMemberTypes: ["User", "Application"],
    },
  ],
  web: {
    homePageUrl: site,
    logoutUrl: `${site}/logout`,
    redirectUris: [`${site}/consent`],
    implicitGrantSettings: { enableIdTokenIssuance: false },
  },
  info: {
    marketingUrl: site,
    supportUrl: `${site}/help`,
    privacyStatementUrl: `${site}/privacy`,
    termsOfServiceUrl: `${site}/terms`,
  },
  optionalClaims: { accessToken: [{ name: "idtyp" }] },
  groupMembershipClaims: "SecurityGroup",
  serviceManagementReference: "CMDB-1042",
  // The id of Graph's delegated User.Read.
  requiredResourceAccess: [
    { resourceAppId, resourceAccess: [{ id: "e1fe6dd8-ba31-4d61-89e7-88639da4683d", type: "Scope" }] },
  ],
  managerApplications: managerAppId ? [managerAppId] : undefined,
  additionalProperties: config.getObject<Record<string, string | boolean>>("additionalProperties"),
  purgeOnDelete: true,
});
const blueprintId = blueprint.id;

// Each of these three needs something that Graph cannot create: a policy, a partner account, another person.
const policyId = config.get("policyId");
const policy = policyId ? [new agentid.BlueprintPolicyAssignment("policy", { blueprintId, policyId })] : [];

const verifiedPublisherId = config.get("verifiedPublisherId");
if (verifiedPublisherId) new agentid.BlueprintVerifiedPublisher("publisher", { blueprintId, verifiedPublisherId });

const colleague = config.get("colleagueId");
if (colleague) {
  new agentid.BlueprintSponsor("colleague", { blueprintId, user: colleague });
  new agentid.BlueprintOwner("colleague", { blueprintId, ownerId: colleague });
}

const password = new agentid.BlueprintPassword(
  "runtime",
  {
    blueprintId,
    displayName: "runtime",
    lifetime: "90d",
    rotateAfter: "60d",
    rotateWhenChanged: { generation: config.get("generation") ?? "1" },
  },
  { dependsOn: policy },
);

const certificate = config.requireSecret("certificate");
const signing = new agentid.BlueprintKey("signing", { blueprintId, certificate }, { dependsOn: policy });
const proved = new agentid.BlueprintKey(
  "proved",
  {
    blueprintId,
    certificate: config.requireSecret("secondCertificate"),
    proof: { certificate, privateKey: config.requireSecret("privateKey") },
  },
  { dependsOn: signing },
);
const encryption = new agentid.BlueprintKey(
  "encryption",
  { blueprintId, certificate: config.requireSecret("encryptionCertificate"), tokenEncryption: true },
  { dependsOn: policy },
);

const github = new agentid.BlueprintFederatedCredential("github", {
  blueprintId,
  name: "github-main",
  issuer: "https://token.actions.githubusercontent.com",
  subject: `repo:${config.get("repository") ?? `${prefix}@1234/agents@5678`}:ref:refs/heads/main`,
});

new agentid.BlueprintGuard("everything", { blueprintId, credentials: [password, signing, proved, encryption, github] });

// These need a subscription, a custom security attribute as "Set.Name", and a user to let in and to manage the agent's user.
const license = config.get("license");
const [set, name] = config.get("attribute")?.split(".") ?? [];
const customSecurityAttributes = set && name ? { [set]: { [name]: prefix } } : undefined;
const operatorId = config.get("operatorId");

const principal = new agentid.BlueprintPrincipal("everything", {
  blueprintId,
  tags: ["managed"],
  customSecurityAttributes,
});
new agentid.BlueprintInheritablePermission("graph", { blueprintId, resourceAppId, scopes: "all", roles: "all" });
const shared = new agentid.AgentPermissionGrant("graph", {
  principalId: principal.id,
  resourceAppId,
  roles: ["User.Read.All"],
  scopes: ["User.Read"],
});

const agent = new agentid.AgentIdentity("agent", {
  blueprintPrincipalId: principal.id,
  displayName: `${prefix} agent`,
  customSecurityAttributes,
  sponsors,
  purgeOnDelete: true,
});
const user = new agentid.AgentUser("agent", {
  agentIdentityId: agent.id,
  displayName: `${prefix} user`,
  userPrincipalName: `${prefix}@${domain}`,
  sponsors,
  manager: operatorId,
  ...(license && { usageLocation: "GB", licenses: [license] }),
  customSecurityAttributes,
  purgeOnDelete: true,
});

if (operatorId) {
  new agentid.BlueprintRoleAssignment("operator", {
    blueprintPrincipalId: principal.id,
    assigneeId: operatorId,
    role: "Agent.Operate",
  });
  const consent = new agentid.AgentPermissionGrant("own", {
    principalId: agent.id,
    resourceAppId,
    scopes: ["User.Read"],
    userId: user.id,
  });
  new agentid.BlueprintGuard("family", {
    blueprintPrincipalId: principal.id,
    permissions: [shared, consent],
    agents: [agent, user],
    agentOwners: [],
  });
}

const externalAppId = config.get("externalAppId");
if (externalAppId) new agentid.BlueprintPrincipal("external", { appId: externalAppId });

export const objectId = blueprint.objectId;
export const appId = blueprint.appId;
export const identifierUris = blueprint.identifierUris;
export const operatorRoleId = blueprint.appRoleIds["Agent.Operate"];
export const clientSecret = password.secretText;
export const agentClientId = agent.appId;
