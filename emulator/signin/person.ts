/** The end of a sign-in by a person through a public client, in a browser or by device code. */
import type { Json } from "../json";
import type { World } from "../world";
import { invalidClient, unknownApplication } from "./errors";
import { signJwt } from "./jwt";
import { GRAPH_AUDIENCE, issueAccessToken } from "./tokens";

type Person = { id: string; userPrincipalName: string };

/** The user who signs in. It is added on first use, so that other tenants have only the users that a test added. */
function personOf(world: World): Person {
  const userPrincipalName = `developer@${world.domain}`;
  const existing = world.store.primary.find("user", "userPrincipalName", userPrincipalName);
  if (existing) return existing;
  const names = { userPrincipalName, mailNickname: "developer", displayName: "Developer" };
  const user = { id: world.newId(), createdAt: world.now(), ...names };
  world.store.put({ kind: "user", type: "user", accountEnabled: true, sponsors: [], ...user });
  return user;
}

/** What MSAL makes an account from. */
export function accountOf(world: World, appId: string, { id, userPrincipalName }: Person, nonce?: string): Json {
  const claims = { aud: appId, tid: world.tenantId, oid: id, sub: id, preferred_username: userPrincipalName, nonce };
  return {
    id_token: signJwt(claims, world.now(), world.settings.tokenLifetimeMs),
    client_info: Buffer.from(JSON.stringify({ uid: id, utid: world.tenantId })).toString("base64url"),
  };
}

/** The token has the client's permissions, as scopes. */
export function tokensForPerson(world: World, clientId: string, nonce?: string): Json {
  if (world.confidentialClients.has(clientId.toLowerCase()))
    throw invalidClient(7000218, "The request body must contain 'client_assertion' or 'client_secret'.");
  const client = world.store.primary.find("servicePrincipal", "appId", clientId);
  if (!client) throw unknownApplication(clientId);
  const person = personOf(world);
  const { appId, permissions } = client;
  const user = { objectId: person.id, delegated: true, claims: { upn: person.userPrincipalName } };
  return {
    access_token: issueAccessToken(world, { audience: GRAPH_AUDIENCE, appId, permissions, ...user }),
    ...accountOf(world, appId, person, nonce),
    scope: permissions.join(" "),
  };
}
