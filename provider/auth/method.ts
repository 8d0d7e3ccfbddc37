import { AgentIdError } from "../errors";
import { type Method, requestedMethod } from "../settings/method";
import type { Settings } from "../settings/settings";
import { describeSetting } from "../settings/sources";

/** The ways to sign in, each as it reads after "sign in with". */
export const METHOD_NAMES: Record<Method["kind"], string> = {
  accessToken: "an access token",
  certificate: "a client certificate",
  secret: "a client secret",
  oidcToken: "an OIDC token",
  oidcTokenFile: "an OIDC token file",
  azurePipelines: "an Azure DevOps service connection",
  gitHub: "GitHub Actions OIDC",
  managedIdentity: "a managed identity",
  cli: "the Azure CLI",
};

const HOW_TO_GIVE_CREDENTIALS =
  "set `tenantId` and `clientId` with `clientSecret`, `clientCertificatePath` or `useOidc`, in stack config " +
  "(agentid:tenantId) or as variables (AZURE_TENANT_ID, AZURE_CLIENT_ID, AZURE_CLIENT_SECRET)";

function providerWithoutCredential(settings: Settings): AgentIdError {
  const unused = settings.provider?.unusedVariables ?? [];
  const sentences = [
    "Could not sign in: the `Provider` has no credential.",
    unused.length > 0 && `It does not use ${unused.join(", ")}, which are for another tenant or client than it names.`,
    settings.useOidc ? missingCredentials(settings) : "Give it `clientSecret`, `clientCertificatePath` or `useOidc`.",
  ];
  return new AgentIdError("ERR_CONFIG", sentences.filter(Boolean).join(" "));
}

/** The one method to use. If it fails no other is tried, because that could deploy as a different identity. */
export function chooseMethod(settings: Settings): Method {
  const method = requestedMethod(settings);
  if (method) return method;

  // `useOidc` without a token is not an error: the same stack config is used in a pipeline and on a laptop.
  if (settings.useCli) return { kind: "cli", setting: "useCli" };
  if (settings.provider && !settings.sources.useCli) throw providerWithoutCredential(settings);
  const useCli = describeSetting("useCli", settings.sources.useCli);
  throw new AgentIdError("ERR_CONFIG", `Could not sign in: ${useCli} is false. ${missingCredentials(settings)}`);
}

/** What to do when the settings name no credential. */
export function missingCredentials(settings: Settings): string {
  if (!settings.useOidc) return `No credentials are set: ${HOW_TO_GIVE_CREDENTIALS}.`;
  return (
    "`useOidc` is set, but no OIDC token is to be had: in GitHub Actions give the job `permissions: id-token: write`; " +
    "elsewhere set `oidcToken` or `oidcTokenFilePath`."
  );
}
