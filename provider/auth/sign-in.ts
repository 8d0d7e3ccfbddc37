import type { AccessToken } from "@azure/identity";
import { MINUTE, SECOND } from "../duration";
import { AgentIdError, messageOf } from "../errors";
import type { Method } from "../settings/method";
import type { Settings } from "../settings/settings";
import { printable, truncate } from "../text";
import type { Transport } from "../transport/transport";
import { fixedToken } from "./access-token";
import { applicationTokens } from "./application";
import { azureCliTokens } from "./azure-cli";
import { CHECK_NETWORK, SignInFailure } from "./failure";
import { managedIdentityTokens } from "./managed-identity";
import { chooseMethod, METHOD_NAMES } from "./method";
import type { Identity, TokenSource } from "./token-source";

export interface SignIn {
  /** A token for Graph. `fresh` skips the cache, for use after Graph has rejected the cached token. */
  token(options?: { fresh?: boolean }): Promise<string>;
}

const TRIES = 4;
const TRY_TIMEOUT = 30 * SECOND;
const FIRST_PAUSE = 500;
const RENEWAL_MARGIN = 5 * MINUTE;
const LONGEST_REASON = 400;
const JWT = /eyJ[\w-]+\.[\w.-]+/g;

function createSource(settings: Settings, method: Method, transport: Transport): TokenSource {
  if (method.kind === "accessToken") return fixedToken(settings);
  if (method.kind === "cli") return azureCliTokens(settings);
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- slow to load, and an offline preview never needs it
  const identity = require("@azure/identity") as Identity;
  if (method.kind === "managedIdentity") return managedIdentityTokens(identity, settings);
  return applicationTokens(identity, settings, method, transport);
}

async function tryOnce(source: TokenSource, scope: string, limitMs: number): Promise<AccessToken> {
  const controller = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const timedOut = new Promise<never>((_, reject) => {
    timer = setTimeout(() => {
      reject(new SignInFailure("no answer came in time", { fix: CHECK_NETWORK, transient: true }));
      controller.abort();
    }, limitMs);
  });
  try {
    const token = await Promise.race([source.acquire(scope, controller.signal), timedOut]);
    if (!token?.token) throw new SignInFailure("the answer held no token");
    return token;
  } finally {
    clearTimeout(timer);
  }
}

async function acquire(source: TokenSource, settings: Settings): Promise<AccessToken> {
  const deadline = Date.now() + settings.timeoutMs;
  for (let tries = 1; ; tries++) {
    try {
      return await tryOnce(source, `${settings.graphEndpoint}/.default`, Math.min(TRY_TIMEOUT, deadline - Date.now()));
    } catch (error) {
      if (!(error instanceof SignInFailure) || !error.details.transient || tries === TRIES) throw error;
      const pause = error.details.retryAfterMs ?? FIRST_PAUSE * 2 ** (tries - 1);
      if (Date.now() + pause >= deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
  }
}

/** The error that the user sees. It has no cause, because the libraries' errors carry the request and its secret. */
function report(error: unknown, settings: Settings, method: Method, source: TokenSource | undefined): AgentIdError {
  if (error instanceof AgentIdError) return error;
  let reason = messageOf(error).replace(JWT, "[secret]");
  for (const secret of [...(source?.secrets ?? []), settings.oidcRequestToken]) {
    if (secret) reason = reason.replaceAll(secret, "[secret]").replaceAll(encodeURIComponent(secret), "[secret]");
  }
  reason = truncate(reason.replace(/\s+/g, " "), LONGEST_REASON).replace(/[. ]+$/, "");
  const origin = method.kind === "cli" ? "" : ` (${settings.sources[method.setting]?.name})`;
  const fix = error instanceof SignInFailure ? (error.details.fix ?? "") : "";
  const message = `Could not sign in with ${METHOD_NAMES[method.kind]}${origin}: ${reason}. ${fix}`;
  return new AgentIdError("ERR_SIGN_IN", printable(message.trim()));
}

/** Signs in on first use, and again shortly before the token expires. Concurrent callers share one request. */
export function createSignIn(settings: Settings, transport: Transport): SignIn {
  let source: TokenSource | undefined;
  let cached: { token: string; renewAt: number; expiresAt: number } | undefined;
  let pending: Promise<string> | undefined;

  async function renew(): Promise<string> {
    const method = chooseMethod(settings);
    try {
      source ??= createSource(settings, method, transport);
      const { token, expiresOnTimestamp: expiresAt } = await acquire(source, settings);
      cached = { token, expiresAt, renewAt: expiresAt - Math.min(RENEWAL_MARGIN, (expiresAt - Date.now()) / 2) };
      return token;
    } catch (error) {
      throw report(error, settings, method, source);
    }
  }

  return {
    async token({ fresh = false } = {}) {
      if (!fresh && cached && Date.now() < cached.renewAt) return cached.token;
      try {
        return await (pending ??= renew().finally(() => (pending = undefined)));
      } catch (error) {
        if (fresh || !cached || Date.now() >= cached.expiresAt) throw error;
        // An early renewal failed, but the token still works. Try again after half of its remaining lifetime.
        cached.renewAt = (Date.now() + cached.expiresAt) / 2;
        return cached.token;
      }
    },
  };
}
