import { claimsOf } from "../auth/access-token";
import { signInWarnings } from "../auth/warnings";
import { AgentIdError } from "../errors";
import type { Settings } from "../settings/settings";
import { requestedMethod } from "../settings/method";
import { isOwn, RANK } from "../settings/sources";
import { isGuid } from "../text";
import { stringsIn } from "../values";

/** Who is signed in. */
export interface Caller {
  tenantId: string;
  clientId?: string;
  /** The signed-in user or service principal. */
  objectId?: string;
  /** Delegated permissions. An application has none. */
  scopes: string[];
  /** Application permissions. */
  roles: string[];
  /** What looks wrong with this sign-in. */
  warnings: string[];
}

const CLI_USER =
  "The token has Directory.AccessAsUser.All, as the Azure CLI's tokens for users do. Agent APIs refuse writes with such a token, so `pulumi up` will probably fail. Sign in as an application, or with `npx pulumi-agent-id login`.";

/**
 * Reads our own token's claims, without verifying them. Microsoft may make a token opaque, and then the settings must
 * do.
 */
export function callerOf(token: string, settings: Settings): Caller {
  const claims = claimsOf(token);
  const text = (value: unknown): string | undefined => (typeof value === "string" ? value.toLowerCase() : undefined);
  const tenantId = text(claims.tid) ?? text(settings.tenantId);
  if (tenantId === undefined || !isGuid(tenantId)) {
    throw new AgentIdError(
      "ERR_CONFIG",
      "The token does not name its tenant. Set `agentid:tenantId` to the tenant's GUID.",
    );
  }
  const clientId = text(claims.appid ?? claims.azp ?? settings.clientId);
  if (settings.provider) requireNamedIdentity({ tenantId, clientId }, settings);
  else requireTokenForOwnTenant(tenantId, settings);
  const scopes = typeof claims.scp === "string" ? claims.scp.split(" ") : [];
  const isCliUser = scopes.includes("Directory.AccessAsUser.All");
  return {
    tenantId,
    clientId,
    objectId: text(claims.oid),
    scopes,
    roles: stringsIn(claims.roles),
    warnings: [...signInWarnings(settings, tenantId), ...(isCliUser ? [CLI_USER] : [])],
  };
}

/** The Azure CLI, a managed identity and an access token sign in as whoever they are, whatever a `Provider` names. */
function requireNamedIdentity(actual: Pick<Caller, "tenantId" | "clientId">, settings: Settings): void {
  const { sources, tenantId = "" } = settings;
  const method = requestedMethod(settings);
  const ignoresTenant = method?.kind === "accessToken" || method?.kind === "managedIdentity";
  if (
    ignoresTenant &&
    sources[method.setting]?.rank !== RANK.config &&
    sources.tenantId?.rank === RANK.config &&
    !isGuid(tenantId)
  ) {
    const problem = `The \`Provider\` names the tenant ${tenantId}, and cannot tell whether ${sources[method.setting]?.name} is for that one.`;
    throw new AgentIdError("ERR_CONFIG", `${problem} Give \`tenantId\` as a GUID, or give it a credential of its own.`);
  }
  for (const name of ["tenantId", "clientId"] as const) {
    const named = sources[name]?.rank === RANK.config ? settings[name] : undefined;
    if (!named || !isGuid(named) || named === actual[name]) continue;
    const problem = `The \`Provider\` names the \`${name}\` ${named}, but its credential is for ${actual[name]}.`;
    throw new AgentIdError("ERR_CONFIG", `${problem} Give it a credential of its own.`);
  }
}

/** A token from `login` stays in the terminal, where a stack for another tenant may be deployed next. */
function requireTokenForOwnTenant(actual: string, settings: Settings): void {
  const { sources, tenantId = "" } = settings;
  if (requestedMethod(settings)?.kind !== "accessToken" || !isOwn(sources.tenantId)) return;
  if (!isGuid(tenantId) || tenantId.toLowerCase() === actual) return;
  const problem = `${sources.tenantId?.name} names tenant ${tenantId}, but ${sources.accessToken?.name} is for tenant ${actual}.`;
  throw new AgentIdError("ERR_CONFIG", `${problem} Log in to that tenant, or unset the token.`);
}
