import { claimsOf } from "../auth/access-token";
import { requireNamedIdentity } from "../auth/named-identity";
import { signInWarnings } from "../auth/warnings";
import { AgentIdError } from "../errors";
import type { Settings } from "../settings/settings";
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
  /** The token's claims cannot be read, so its permissions are not known. */
  isOpaque: boolean;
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
  requireNamedIdentity({ tenantId, clientId }, settings);
  const scopes = typeof claims.scp === "string" ? claims.scp.split(" ") : [];
  const isCliUser = scopes.includes("Directory.AccessAsUser.All");
  return {
    tenantId,
    clientId,
    objectId: text(claims.oid),
    scopes,
    roles: stringsIn(claims.roles),
    isOpaque: Object.keys(claims).length === 0,
    warnings: [...signInWarnings(settings, tenantId), ...(isCliUser ? [CLI_USER] : [])],
  };
}
