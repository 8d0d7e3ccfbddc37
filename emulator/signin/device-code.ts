/** The device-code flow, in which a person signs in through a public client. */
import type { Json } from "../json";
import { newSecret } from "../random";
import type { World } from "../world";
import { missingParameter, SignInError, unknownApplication } from "./errors";
import { tokensForPerson } from "./person";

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

/** Answers a client that asks whether the person has signed in. */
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
  if (deviceCodeAnswer === "blocked")
    throw new SignInError("invalid_grant", 530035, "Access has been blocked by security defaults.");
  return tokensForPerson(world, started.clientId);
}
