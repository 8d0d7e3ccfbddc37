import type { HttpRequest, SignInOptions } from "../api";
import type { Reply } from "../graph/call";
import type { Json } from "../json";
import { wholeSeconds } from "../time";
import type { World } from "../world";
import { authorize, redeemAuthorizationCode } from "./browser";
import { ASSERTION_TYPE, isTenantName } from "./client-credentials";
import { DEVICE_GRANTS, redeemDeviceCode, startDeviceCode } from "./device-code";
import { missingParameter, SignInError } from "./errors";
import { grantTokens } from "./flows";
import { decodeJwt, publicKeySet } from "./jwt";
import { EXCHANGE_AUDIENCE, GRAPH_AUDIENCE } from "./tokens";

const DISCOVERY = "v2.0/.well-known/openid-configuration";
const KEYS = "discovery/v2.0/keys";
const AUTHORIZE = "oauth2/v2.0/authorize";
const DEVICE_CODE = "oauth2/v2.0/devicecode";
export const TOKEN = "oauth2/v2.0/token";

/** Splits `/{tenant}/{endpoint}`, if the path belongs to the sign-in host. */
export function signInRoute(path: string): { tenant: string; endpoint: string } | undefined {
  const [, tenant = "", ...rest] = path.split("/");
  const endpoint = rest.join("/");
  return [DISCOVERY, KEYS, AUTHORIZE, DEVICE_CODE, TOKEN].includes(endpoint) ? { tenant, endpoint } : undefined;
}

function discoveryDocument(authority: string): Json {
  return {
    issuer: `${authority}/v2.0`,
    token_endpoint: `${authority}/${TOKEN}`,
    device_authorization_endpoint: `${authority}/${DEVICE_CODE}`,
    jwks_uri: `${authority}/${KEYS}`,
    authorization_endpoint: `${authority}/${AUTHORIZE}`,
    // MSAL insists on this, although no flow here visits it.
    end_session_endpoint: `${authority}/oauth2/v2.0/logout`,
    token_endpoint_auth_methods_supported: ["client_secret_post", "private_key_jwt"],
    id_token_signing_alg_values_supported: ["RS256"],
  };
}

function formOf(request: HttpRequest): URLSearchParams {
  if (request.method !== "POST") {
    throw new SignInError("invalid_request", 900561, "The endpoint only accepts POST requests.");
  }
  if (!request.headers["content-type"]?.startsWith("application/x-www-form-urlencoded")) {
    throw missingParameter("grant_type");
  }
  return new URLSearchParams(request.body);
}

function tokensFor(world: World, form: URLSearchParams): Json {
  const grantType = form.get("grant_type") ?? "";
  if (DEVICE_GRANTS.includes(grantType)) return redeemDeviceCode(world, form);
  if (grantType === "authorization_code") return redeemAuthorizationCode(world, form);
  return grantTokens(world, world.pickReplica(), form);
}

function tokenResponse(world: World, form: URLSearchParams): Json {
  const tokens = tokensFor(world, form);
  const seconds = Math.floor(world.settings.tokenLifetimeMs / 1000);
  return { token_type: "Bearer", expires_in: seconds, ext_expires_in: seconds, ...tokens };
}

export function answerSignIn(world: World, request: HttpRequest, route: { tenant: string; endpoint: string }): Reply {
  try {
    if (!isTenantName(world, route.tenant)) {
      throw new SignInError("invalid_request", 90002, `Tenant '${route.tenant}' not found.`);
    }
    if (route.endpoint === TOKEN) return { status: 200, body: tokenResponse(world, formOf(request)) };
    const { origin, searchParams } = new URL(request.url);
    if (route.endpoint === AUTHORIZE) return authorize(world, searchParams);
    if (route.endpoint === DEVICE_CODE) return { status: 200, body: startDeviceCode(world, origin, formOf(request)) };
    const authority = `${origin}/${world.tenantId}`;
    return { status: 200, body: route.endpoint === KEYS ? publicKeySet() : discoveryDocument(authority) };
  } catch (error) {
    if (!(error instanceof SignInError)) throw error;
    const body = {
      error: error.error,
      error_description: error.message,
      error_codes: [error.number],
      timestamp: wholeSeconds(world.now()).replace("T", " "),
      trace_id: world.random.requestIds.guid(),
      correlation_id: world.random.requestIds.guid(),
    };
    return { status: error.status, body };
  }
}

/** Makes the token requests that a client would, and returns the last token's claims. */
export function signIn(world: World, options: SignInOptions): Json {
  const { clientId, clientSecret, clientAssertion, agentId, agentUser, resource = GRAPH_AUDIENCE } = options;
  const assert = (token = "") => ({ client_assertion: token, client_assertion_type: ASSERTION_TYPE });
  const request = (audience: string, fields: Record<string, string>) => {
    const form = new URLSearchParams({ grant_type: "client_credentials", scope: `${audience}/.default`, ...fields });
    return grantTokens(world, world.store.primary, form).access_token;
  };
  const claimsOf = (token: string) => decodeJwt(world.opaqueTokens.get(token) ?? token)?.claims ?? {};

  const client = { client_id: clientId, ...(clientSecret ? { client_secret: clientSecret } : assert(clientAssertion)) };
  if (!agentId) return claimsOf(request(resource, client));

  const agent = { client_id: agentId, ...assert(request(EXCHANGE_AUDIENCE, { ...client, fmi_path: agentId })) };
  if (!agentUser) return claimsOf(request(resource, agent));

  const user = {
    [agentUser.includes("@") ? "username" : "user_id"]: agentUser,
    user_federated_identity_credential: request(EXCHANGE_AUDIENCE, agent),
  };
  return claimsOf(request(resource, { ...agent, ...user, grant_type: "user_fic" }));
}
