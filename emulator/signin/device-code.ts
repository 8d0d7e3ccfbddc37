/** The device-code flow, in which a person signs in through a public client. */
import type { Json } from "../json";
import { newSecret } from "../random";
import type { World } from "../world";
import { invalidClient, missingParameter, SignInError, unknownApplication } from "./errors";
import { signJwt } from "./jwt";
import { GRAPH_AUDIENCE, issueAccessToken } from "./tokens";

const LIFETIME_SECONDS = 900;

export const DEVICE_GRANTS = ["device_code", "urn:ietf:params:oauth:grant-type:device_code"];

export function startDeviceCode(world: World, origin: string, form: URLSearchParams): Json {
  const clientId = form.get("client_id");
  if (!clientId) throw missingParameter("client_id");
  if (!form.get("scope")) throw missingParameter("scope");
  if (!world.store.primary.find("application", "appId", clientId)) throw unknownApplication(clientId);
  const code = newSecret();
  const userCode = world.random.requestIds.guid().slice(0, 8).toUpperCase();
  world.deviceCodes.set(code, { clientId, expiresAt: world.now() + LIFETIME_SECONDS * 1000 });
  const page = `${origin}/devicelogin`;
  return {
    device_code: code,
    user_code: userCode,
    verification_uri: page,
    expires_in: LIFETIME_SECONDS,
    interval: 1,
    message: `Entra would now ask you to open a page and enter the code ${userCode}. The emulator answers for you.`,
  };
}

/** The user who signs in. It is added on first use, so that other tenants have only the users that a test added. */
function personOf(world: World): { id: string; userPrincipalName: string } {
  const userPrincipalName = `developer@${world.domain}`;
  const existing = world.store.primary.find("user", "userPrincipalName", userPrincipalName);
  if (existing) return existing;
  const names = { userPrincipalName, mailNickname: "developer", displayName: "Developer" };
  const user = { id: world.newId(), createdAt: world.now(), ...names };
  world.store.put({ kind: "user", type: "user", accountEnabled: true, sponsors: [], ...user });
  return user;
}

/** Answers a client that asks whether the person has signed in. The token has the client's permissions, as scopes. */
export function redeemDeviceCode(world: World, form: URLSearchParams): Json {
  const code = form.get("device_code") ?? "";
  const started = world.deviceCodes.get(code);
  if (!started || started.clientId !== form.get("client_id"))
    throw new SignInError("bad_verification_code", 70018, "The device code is not valid.");
  if (started.expiresAt <= world.now()) throw new SignInError("expired_token", 70020, "The device code has expired.");
  const { deviceCodeAnswer } = world.settings;
  if (deviceCodeAnswer === "none")
    throw new SignInError("authorization_pending", 70016, "The user has not finished signing in. Continue polling.");
  world.deviceCodes.delete(code);
  if (deviceCodeAnswer === "decline") throw new SignInError("authorization_declined", 70000, "The user declined.");
  if (world.confidentialClients.has(started.clientId.toLowerCase()))
    throw invalidClient(7000218, "The request body must contain 'client_assertion' or 'client_secret'.");

  const client = world.store.primary.find("servicePrincipal", "appId", started.clientId);
  if (!client) throw unknownApplication(started.clientId);
  const { id, userPrincipalName: upn } = personOf(world);
  const { appId, permissions } = client;
  const contents = { audience: GRAPH_AUDIENCE, appId, objectId: id, delegated: true, permissions, claims: { upn } };
  const identity = { aud: appId, tid: world.tenantId, oid: id, sub: id, preferred_username: upn };
  return {
    access_token: issueAccessToken(world, contents),
    id_token: signJwt(identity, world.now(), world.settings.tokenLifetimeMs),
    client_info: Buffer.from(JSON.stringify({ uid: id, utid: world.tenantId })).toString("base64url"),
    scope: permissions.join(" "),
  };
}
