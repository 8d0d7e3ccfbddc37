import type { Application } from "../directory/objects";
import { guid } from "../directory/properties";
import type { Call } from "../graph/call";
import { badRequest, invalidValue, valueTaken } from "../graph/errors";

function checkForm(call: Call, application: Application, uri: string): void {
  const { domains, tenantId } = call.world;
  const [, scheme, host = ""] = /^([a-z][a-z\d+.-]*):(?:\/\/([^/:?#]+))?[^\s*]*$/.exec(uri.toLowerCase()) ?? [];
  const ownIds = [application.appId, tenantId];
  const foreignId = scheme === "api" && guid.safeParse(host).success && !ownIds.includes(host);
  if (!scheme || uri.endsWith("/") || /[\s*]/.test(uri) || foreignId) {
    throw invalidValue("identifierUris", "Application", `'${uri}' is not a supported URI.`);
  }

  const onVerifiedDomain = [...domains].some((domain) => host === domain || host.endsWith(`.${domain}`));
  if (scheme.startsWith("http") && !onVerifiedDomain) {
    const message = `Values of identifierUris property must use a verified domain of the organization or its subdomain: '${uri}'`;
    throw badRequest(message, "HostNameNotOnVerifiedDomain");
  }
  const exempt = application.properties.api.requestedAccessTokenVersion === 2;
  if (!exempt && !onVerifiedDomain && !ownIds.some((id) => uri.toLowerCase().includes(id))) {
    const message = `Failed to add identifier URI ${uri}. All newly added URIs must contain a tenant verified domain, tenant ID, or app ID, as per the default tenant policy of your organization.`;
    throw badRequest(message, "InvalidUniqueTenantIdentifierAsPerAppPolicy");
  }
}

export function checkUrisAreFree(call: Call, application: Application): void {
  const taken = application.properties.identifierUris
    .flatMap((uri) => call.primary.holders("application", "identifierUris", uri))
    .filter((holder) => holder.id !== application.id)
    .some((holder) => holder.deletedAt === undefined || call.unknowns.identifierUrisHeldWhileDeleted);
  if (taken) throw valueTaken("identifierUris");
}

/** Only new URIs have their form checked, so a later change of token version strands none. */
export function checkIdentifierUris(call: Call, stored: Application, next: Application): void {
  const added = next.properties.identifierUris.filter((uri) => !stored.properties.identifierUris.includes(uri));
  for (const uri of added) checkForm(call, next, uri);
  if (added.length > 0) checkUrisAreFree(call, next);
}
