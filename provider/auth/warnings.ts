import { type Method, requestedMethod } from "../settings/method";
import type { NamedId, Settings } from "../settings/settings";
import { isOwn, isStackConfig, prefixOf, RANK } from "../settings/sources";
import { METHOD_NAMES } from "./method";

/** The client ids that the user may have meant instead of the one in use. */
function otherClients(settings: Settings, method: Method): NamedId[] {
  const { clientId, sources, useOidc } = settings;
  const others = settings.namedClients.filter(({ id }) => id !== clientId);
  if (isOwn(sources.clientId) || isStackConfig(sources.clientId)) {
    // That choice is deliberate. It is suspect only beside a secret or certificate that came with another client id.
    const belongsToOneClient = method.kind === "secret" || method.kind === "certificate";
    return others.filter((other) => belongsToOneClient && prefixOf(other) === prefixOf(sources[method.setting]));
  }
  // An Azure CLI task always names its connection's client, which matters only when OIDC is asked for.
  const wantsConnection = useOidc === true || method.kind === "azurePipelines";
  return others.filter((other) => !isStackConfig(other) && (other.rank < RANK.pipeline || wantsConnection));
}

/** A line if the variables describe more than one identity; otherwise none. */
export function mixedApplications(settings: Settings, method: Method): string[] {
  const { clientId, sources } = settings;
  // A client id in a file is not known here, so it cannot be compared. An access token names its own client.
  if (clientId === undefined || method.kind === "accessToken") return [];
  const others = otherClients(settings, method).map(({ name, id }) => `${name} names application ${id}`);
  const credential = sources[method.setting];
  const skipsManagedIdentity =
    settings.useMsi && !isOwn(credential) && prefixOf(credential) !== prefixOf(sources.useMsi);
  if (skipsManagedIdentity && !isStackConfig(credential))
    others.push(`${sources.useMsi?.name} asks for a managed identity`);
  if (others.length === 0) return [];
  return [
    `The provider signs in as application ${clientId} (${sources.clientId?.name}) with ${METHOD_NAMES[method.kind]} ` +
      `(${credential?.name}), but ${others.join(", and ")}. Unset the variables that are not meant for this ` +
      "provider, or give it its own client id and credential in `agentid:` config or AGENTID_ variables.",
  ];
}

/** A line if config or a variable names another tenant than the token's; otherwise none. */
function otherTenants(settings: Settings, tenantInUse: string, withVariables: boolean): string[] {
  const others = settings.namedTenants
    .filter(({ id }) => id !== tenantInUse)
    .filter((other) => {
      // A managed identity ignores `tenantId`, so even the selected value can differ from the token's tenant.
      if (other.name === settings.sources.tenantId?.name) return other.rank < RANK.pipeline;
      return isStackConfig(other) || (withVariables && other.rank < RANK.pipeline);
    })
    .map(({ name, id }) => `${name} names tenant ${id}`);
  if (others.length === 0) return [];
  return [
    `Agent identities are managed in tenant ${tenantInUse}, but ${others.join(", and ")}. ` +
      "If that is a mistake, set `agentid:tenantId` and use credentials for that tenant.",
  ];
}

/**
 * What to tell the user when the settings suggest another application or tenant than the one in use. Each line is
 * whole sentences without a "warning:" prefix, and holds only names of settings and GUIDs.
 *
 * @param tenantInUse The tenant's GUID, from the token.
 */
export function signInWarnings(settings: Settings, tenantInUse: string): string[] {
  const method = requestedMethod(settings);
  const applications = method ? mixedApplications(settings, method) : [];
  // A tenant variable is not reported if our own setting overrides it, or if its application is reported already.
  const withVariables = !isOwn(settings.sources.tenantId) && applications.length === 0;
  return [...applications, ...otherTenants(settings, tenantInUse.toLowerCase(), withVariables)];
}
