import { SECOND } from "../duration";
import { messageOf } from "../errors";
import type { Settings } from "../settings/settings";
import { withRequestLog } from "../transport/request-log";
import type { Transport } from "../transport/transport";
import { clientIdOf } from "./application";
import { SignInFailure } from "./failure";
import { sendingThrough } from "./http-client";
import type { Identity, TokenSource } from "./token-source";

const METADATA_PATH = "/metadata/identity/oauth2/token";
const REQUEST_TIMEOUT = 10 * SECOND;

/** Where to send a request of the SDK's: `msiEndpoint` replaces only the metadata service's URL. */
function identityUrl(requested: string, msiEndpoint: string | undefined): URL {
  const url = new URL(requested);
  if (msiEndpoint === undefined || url.pathname !== METADATA_PATH) return url;
  const custom = new URL(msiEndpoint);
  for (const [name, value] of url.searchParams) {
    if (!custom.searchParams.has(name)) custom.searchParams.set(name, value);
  }
  return custom;
}

/** The identity service is local and uses plain http, so it is reached directly, never through a proxy. */
function localTransport(msiEndpoint: string | undefined): Transport {
  return async ({ url, ...request }) => {
    const signal = AbortSignal.timeout(REQUEST_TIMEOUT);
    const response = await fetch(identityUrl(url, msiEndpoint), { ...request, signal, redirect: "manual" });
    const headers: Record<string, string> = {};
    response.headers.forEach((value, name) => (headers[name] = value));
    return { status: response.status, headers, body: await response.text() };
  };
}

/** Tokens for the Azure resource that we run on; for its user-assigned identity, if `clientId` is set. */
export function managedIdentityTokens(identity: Identity, settings: Settings): TokenSource {
  // The SDK does the retrying here, because it knows which errors are transient on each kind of Azure host.
  const transport = withRequestLog(localTransport(settings.msiEndpoint), settings.logFile);
  const options = { ...sendingThrough(transport, 2), authorityHost: settings.authorityHost };
  const credential = new identity.ManagedIdentityCredential({ ...options, clientId: clientIdOf(settings) });
  return {
    acquire: (scope) =>
      credential.getToken(scope).catch((error: unknown) => {
        throw new SignInFailure(messageOf(error).replace(/^ManagedIdentityCredential: /, ""), {
          fix: "Assign an identity to this Azure resource, and set `clientId` only for a user-assigned one.",
        });
      }),
  };
}
