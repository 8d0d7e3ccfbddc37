/** The variables of each of Microsoft's runtimes. Their names are Microsoft's, except `AGENT_CLIENT_ID`. */
import { type Cloud, PUBLIC_CLOUD } from "../settings/clouds";

export interface Credential {
  secretText?: string;
  certificateFile?: string;
  privateKeyFile?: string;
  certificatePassword?: string;
  managedIdentityClientId?: string;
  workloadIdentity?: boolean;
  tokenFile?: string;
}

export interface Workload extends Cloud {
  tenantId: string;
  blueprintAppId: string;
  agentAppId: string;
  credential: Credential;
}

type Variables = Record<string, string | undefined>;

const WEBHOOK_TOKEN_FILE = "/var/run/secrets/azure/tokens/azure-identity-token";

function withPrefix(prefix: string, variables: Variables): Variables {
  return Object.fromEntries(Object.entries(variables).map(([name, value]) => [prefix + name, value]));
}

function agentsSdkCredential(credential: Credential): Variables {
  const { secretText, certificateFile, privateKeyFile, managedIdentityClientId, tokenFile } = credential;
  if (secretText) return { AUTHTYPE: "ClientSecret", CLIENTSECRET: secretText };
  if (certificateFile) return { AUTHTYPE: "Certificate", CERTPEMFILE: certificateFile, CERTKEYFILE: privateKeyFile };
  if (managedIdentityClientId) return { AUTHTYPE: "FederatedCredentials", FEDERATEDCLIENTID: managedIdentityClientId };
  return { AUTHTYPE: "WorkloadIdentity", FEDERATEDTOKENFILE: tokenFile ?? WEBHOOK_TOKEN_FILE };
}

function agentsSdk({ tenantId, blueprintAppId, agentAppId, authorityHost, credential }: Workload): Variables {
  return {
    ...withPrefix("CONNECTIONS__SERVICE_CONNECTION__SETTINGS__", {
      CLIENTID: blueprintAppId,
      TENANTID: tenantId,
      // The SDKs for Node and .NET read this differently, and both default to the public cloud.
      AUTHORITYENDPOINT: authorityHost === PUBLIC_CLOUD.authorityHost ? undefined : authorityHost,
      ...agentsSdkCredential(credential),
    }),
    ...withPrefix("CONNECTIONSMAP__0__", { SERVICEURL: "*", CONNECTION: "SERVICE_CONNECTION" }),
    AGENT_CLIENT_ID: agentAppId,
  };
}

function sidecarCredential(credential: Credential): Variables {
  const { secretText, certificateFile, certificatePassword, managedIdentityClientId, tokenFile } = credential;
  if (secretText) return { SourceType: "ClientSecret", ClientSecret: secretText };
  if (certificateFile)
    return { SourceType: "Path", CertificateDiskPath: certificateFile, CertificatePassword: certificatePassword };
  if (managedIdentityClientId)
    return { SourceType: "SignedAssertionFromManagedIdentity", ManagedIdentityClientId: managedIdentityClientId };
  return { SourceType: "SignedAssertionFilePath", SignedAssertionFileDiskPath: tokenFile ?? WEBHOOK_TOKEN_FILE };
}

function sidecar({
  tenantId,
  blueprintAppId,
  agentAppId,
  authorityHost,
  graphEndpoint,
  credential,
}: Workload): Variables {
  const graph = { BaseUrl: `${graphEndpoint}/v1.0`, Scopes__0: `${graphEndpoint}/.default` };
  return {
    ...withPrefix("AzureAd__", { Instance: `${authorityHost}/`, TenantId: tenantId, ClientId: blueprintAppId }),
    ...withPrefix("AzureAd__ClientCredentials__0__", sidecarCredential(credential)),
    ...withPrefix("DownstreamApis__Graph__", { ...graph, RequestAppToken: "true" }),
    ...withPrefix("DownstreamApis__GraphAsUser__", graph),
    // Without this, the sidecar ignores the agent that a request names, and answers with the blueprint's own token.
    Sidecar__AllowOverrides__GetAuthorizationHeaderUnauthenticated: "true",
    AGENT_CLIENT_ID: agentAppId,
  };
}

export const FORMATS = { "agents-sdk": agentsSdk, sidecar };
export type Format = keyof typeof FORMATS;
