/** The Azure CLI, a managed identity and an access token sign in as whoever they are, whatever the settings name. */
import { AgentIdError } from "../errors";
import { requestedMethod } from "../settings/method";
import type { Settings } from "../settings/settings";
import { isOwn, RANK, type SettingName } from "../settings/sources";
import { isGuid } from "../text";

interface SignedIn {
  tenantId: string;
  clientId?: string;
}

function mismatchWithProvider(actual: SignedIn, settings: Settings): string | undefined {
  const isArgument = (name: SettingName): boolean => settings.sources[name]?.rank === RANK.config;
  for (const name of (["tenantId", "clientId"] as const).filter(isArgument)) {
    const named = settings[name] ?? "";
    if (isGuid(named) && named !== actual[name])
      return `The \`Provider\` names the \`${name}\` ${named}, but its credential is for ${actual[name]}. Give it a credential of its own.`;
  }
  // A token has its tenant's GUID, which cannot be compared with a domain name.
  const namesDomain = isArgument("tenantId") && !isGuid(settings.tenantId ?? "");
  const method = requestedMethod(settings);
  const ignoresTenant = method?.kind === "accessToken" || method?.kind === "managedIdentity";
  if (!namesDomain || !ignoresTenant || isArgument(method.setting)) return undefined;
  const problem = `The \`Provider\` names the tenant ${settings.tenantId}, and cannot tell whether ${settings.sources[method.setting]?.name} is for that one.`;
  return `${problem} Give \`tenantId\` as a GUID, or give it a credential of its own.`;
}

/** A token from `login` stays in the terminal, where a stack for another tenant may be deployed next. */
function namesTenantOfToken(settings: Settings): boolean {
  const { sources, tenantId = "" } = settings;
  return requestedMethod(settings)?.kind === "accessToken" && isOwn(sources.tenantId) && isGuid(tenantId);
}

function mismatchWithToken(actual: SignedIn, settings: Settings): string | undefined {
  const { sources, tenantId } = settings;
  if (!namesTenantOfToken(settings) || tenantId === actual.tenantId) return undefined;
  const problem = `${sources.tenantId?.name} names tenant ${tenantId}, but ${sources.accessToken?.name} is for tenant ${actual.tenantId}.`;
  return `${problem} Log in to that tenant, or unset the token.`;
}

/** Whether `requireNamedIdentity` has anything to check. */
export function namesIdentity(settings: Settings): boolean {
  return Boolean(settings.provider) || namesTenantOfToken(settings);
}

export function requireNamedIdentity(actual: SignedIn, settings: Settings): void {
  const problem = (settings.provider ? mismatchWithProvider : mismatchWithToken)(actual, settings);
  if (problem) throw new AgentIdError("ERR_CONFIG", problem);
}
