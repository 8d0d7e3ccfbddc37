import type { Input } from "@pulumi/pulumi";

/** The settings of a `Provider`. One that is left out is read from its variable, such as `AGENTID_TIMEOUT`. */
export interface ProviderArgs {
  /** The tenant's id, or one of its domains. */
  tenantId?: Input<string>;
  /** The application (client) id to sign in as. */
  clientId?: Input<string>;
  /** A file that holds the client id. */
  clientIdFilePath?: Input<string>;
  /** A token for Graph, such as `pulumi-agent-id login` prints. It is always a secret. */
  accessToken?: Input<string>;
  /** The value of a client secret. It is always a secret. */
  clientSecret?: Input<string>;
  /** A file that holds the client secret. */
  clientSecretFilePath?: Input<string>;
  /** A certificate with its private key, as PEM or as a PFX in base64. It is always a secret. */
  clientCertificate?: Input<string>;
  /** A PEM or PFX file that holds the certificate. */
  clientCertificatePath?: Input<string>;
  /** Opens the PFX or the private key. It is always a secret. */
  clientCertificatePassword?: Input<string>;
  /** Signs in with the OIDC token of the pipeline. */
  useOidc?: Input<boolean>;
  /** A federated token. It is always a secret. */
  oidcToken?: Input<string>;
  /** A file that holds a federated token. */
  oidcTokenFilePath?: Input<string>;
  /** Where to ask for a federated token. */
  oidcRequestUrl?: Input<string>;
  /** The bearer token for that request. It is always a secret. */
  oidcRequestToken?: Input<string>;
  /** The id of an Azure DevOps service connection. */
  adoPipelineServiceConnectionId?: Input<string>;
  /**
   * Signs in as a managed identity.
   *
   * @default false
   */
  useMsi?: Input<boolean>;
  /** Replaces the address that a managed identity gets its tokens from. */
  msiEndpoint?: Input<string>;
  /**
   * Uses the Azure CLI's sign-in when there is no other credential.
   *
   * @default True, unless the provider names a client or the variables sign in as somebody else.
   */
  useCli?: Input<boolean>;
  /**
   * The cloud: "public", "usgovernment", "dod" or "china".
   *
   * @default "public"
   */
  environment?: Input<string>;
  /** Graph's address, if it is not the cloud's. */
  graphEndpoint?: Input<string>;
  /** The address for signing in, if it is not the cloud's. */
  authorityHost?: Input<string>;
  /** A file of root certificates to trust, besides those of Node.js. */
  caCertificatePath?: Input<string>;
  /**
   * The version of Graph.
   *
   * @default "v1.0"
   */
  apiVersion?: Input<"v1.0" | "beta">;
  /**
   * False makes a preview work without Graph, and so without finding drift.
   *
   * @default true
   */
  detectDrift?: Input<boolean>;
  /**
   * The longest replication delay to allow for.
   *
   * @default "60s"
   */
  settleTime?: Input<string>;
  /**
   * The time limit for one operation, with its retries.
   *
   * @default "5m"
   */
  timeout?: Input<string>;
  /** A file that gets one line of JSON for each request. It holds no secret, so you can attach it to a bug report. */
  logFile?: Input<string>;
}
