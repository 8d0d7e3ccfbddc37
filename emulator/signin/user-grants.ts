/** The grants by which an agent gets a token for a user: its own user, or a person on whose behalf it acts. */
import type { User } from "../directory/objects";
import type { View } from "../directory/store";
import { DAY } from "../time";
import type { World } from "../world";
import { checkExchangeToken } from "./client-credentials";
import { required, SignInError } from "./errors";
import type { Agent } from "./granted";
import { isWithinLifetime, signJwt } from "./jwt";
import { issuerOf, readOwnToken } from "./tokens";

const REFRESH_AUDIENCE = "refresh";
const REFRESH_LIFETIME = 90 * DAY;

type UserGrant = (request: { world: World; view: View; form: URLSearchParams }, agent: Agent) => User | undefined;

const invalidGrant = (number: number, description: string) => new SignInError("invalid_grant", number, description);

const asAgentUser: UserGrant = ({ world, view, form }, { identity }) => {
  checkExchangeToken(world, required(form, "user_federated_identity_credential"), { appid: identity.appId });
  const id = form.get("user_id")?.toLowerCase();
  const user = id ? view.get("user", id) : view.find("user", "userPrincipalName", required(form, "username"));
  if (user?.identityParentId === identity.id) return user;
  throw invalidGrant(50034, "The user account does not exist for this agent identity.");
};

const onBehalfOf: UserGrant = ({ world, view, form }, { blueprint }) => {
  if (required(form, "requested_token_use") !== "on_behalf_of")
    throw new SignInError("invalid_request", 9002313, "The requested_token_use must be on_behalf_of.");
  const claims = readOwnToken(world, required(form, "assertion"));
  if (claims?.idtyp !== "user") throw invalidGrant(50013, "The assertion is not a user's token from this tenant.");
  if (!isWithinLifetime(claims, world.now()))
    throw invalidGrant(500133, "Assertion is not within its valid time range.");
  const audiences = [blueprint.appId, `api://${blueprint.appId}`, ...blueprint.properties.identifierUris];
  if (!audiences.some((audience) => audience.toLowerCase() === String(claims.aud).toLowerCase()))
    throw invalidGrant(500131, `Assertion audience '${String(claims.aud)}' does not match the agent's blueprint.`);
  return view.get("user", String(claims.oid));
};

const byRefreshToken: UserGrant = ({ world, view, form }, { identity }) => {
  const claims = readOwnToken(world, required(form, "refresh_token"));
  if (claims?.aud !== REFRESH_AUDIENCE || claims.appid !== identity.appId || !isWithinLifetime(claims, world.now()))
    throw invalidGrant(70000, "The refresh token is not valid for this client, or has expired.");
  return view.get("user", String(claims.oid));
};

/** By `grant_type`. Each returns the user, unless that one has been deleted. */
export const USER_GRANTS = new Map([
  ["user_fic", asAgentUser],
  ["urn:ietf:params:oauth:grant-type:jwt-bearer", onBehalfOf],
  ["refresh_token", byRefreshToken],
]);

export function requireActive(user: User | undefined): User {
  if (!user) throw invalidGrant(50034, "The user account does not exist.");
  if (!user.accountEnabled) throw invalidGrant(50057, "The user account is disabled.");
  return user;
}

export function issueRefreshToken(world: World, { identity }: Agent, user: User): string {
  const claims = { aud: REFRESH_AUDIENCE, iss: issuerOf(world), appid: identity.appId, oid: user.id };
  return signJwt(claims, world.now(), REFRESH_LIFETIME);
}
