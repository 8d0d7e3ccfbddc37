/** The authorization code flow with PKCE, in which a person signs in to a public client in a browser. */
import { createHash } from "node:crypto";
import type { Reply } from "../graph/call";
import type { Json } from "../json";
import { newSecret } from "../random";
import type { World } from "../world";
import { required, SignInError, unknownApplication } from "./errors";
import { tokensForPerson } from "./person";

/** Each client has the redirect URI http://localhost, for which Entra allows any port. */
const LOOPBACK = /^http:\/\/localhost(:\d+)?\/?$/;

/** Answers the browser. The person needs no page: `browserAnswer` says what they do. */
export function authorize(world: World, query: URLSearchParams): Reply {
  const [clientId, redirectUri] = [required(query, "client_id"), required(query, "redirect_uri")];
  required(query, "scope");
  if (!world.store.primary.find("application", "appId", clientId)) throw unknownApplication(clientId);
  if (!LOOPBACK.test(redirectUri))
    throw new SignInError(
      "invalid_request",
      50011,
      `The redirect URI '${redirectUri}' does not match the application's.`,
    );
  if (query.get("response_type") !== "code" || query.get("code_challenge_method") !== "S256")
    throw new SignInError("invalid_request", 9002325, "A public client must ask for a code, with PKCE and S256.");
  const { browserAnswer } = world.settings;
  if (browserAnswer === "none") return { status: 200, body: { message: "The person has not signed in." } };

  const code = newSecret();
  const started = { clientId, redirectUri, challenge: required(query, "code_challenge") };
  world.authorizationCodes.set(code, { ...started, nonce: query.get("nonce") ?? undefined });
  const declined = { error: "access_denied", error_description: "AADSTS65004: User declined to consent to the app." };
  const answer = new URLSearchParams(browserAnswer === "approve" ? { code } : declined);
  if (query.has("state")) answer.set("state", required(query, "state"));
  return { status: 302, headers: { location: `${redirectUri}?${answer.toString()}` } };
}

export function redeemAuthorizationCode(world: World, form: URLSearchParams): Json {
  const code = required(form, "code");
  const started = world.authorizationCodes.get(code);
  world.authorizationCodes.delete(code);
  if (started?.clientId !== required(form, "client_id") || started.redirectUri !== form.get("redirect_uri"))
    throw new SignInError("invalid_grant", 70000, "The authorization code is not valid, or has been redeemed.");
  if (createHash("sha256").update(required(form, "code_verifier")).digest("base64url") !== started.challenge)
    throw new SignInError("invalid_grant", 501481, "The code_verifier does not match the code_challenge.");
  return tokensForPerson(world, started.clientId, started.nonce);
}
