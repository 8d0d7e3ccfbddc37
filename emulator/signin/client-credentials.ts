import { headerNames } from "../directory/credentials";
import type { Application } from "../directory/objects";
import type { Json } from "../json";
import { isCurrent } from "../time";
import type { World } from "../world";
import { invalidClient, missingParameter, SignInError } from "./errors";
import { satisfies } from "./expressions";
import { decodeJwt, isSignedByCertificate, isSignedByEmulator, isWithinLifetime, type Jwt } from "./jwt";
import { EXCHANGE_AUDIENCE, readOwnToken } from "./tokens";

export const ASSERTION_TYPE = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";
const CLOCK_SKEW_SECONDS = 300;

export function assertionOf(form: URLSearchParams): string {
  const assertion = form.get("client_assertion");
  if (!assertion) {
    const message = "The request body must contain the following parameter: 'client_assertion' or 'client_secret'.";
    throw invalidClient(7000216, message);
  }
  if (form.get("client_assertion_type") !== ASSERTION_TYPE) throw missingParameter("client_assertion_type");
  return assertion;
}

function outsideLifetime(): SignInError {
  return invalidClient(700024, "Client assertion is not within its valid time range.");
}

function checkSecret(application: Application, secret: string, now: number): void {
  const password = application.passwords.find((entry) => entry.secret === secret && !entry.opensKeyId);
  if (password && isCurrent(password, now)) return;
  throw password && Date.parse(password.endDateTime) <= now
    ? invalidClient(7000222, `The provided client secret keys for app '${application.appId}' are expired.`)
    : invalidClient(7000215, `Invalid client secret provided for app '${application.appId}'.`);
}

function checkCertificate(world: World, application: Application, jwt: Jwt): void {
  const refusal = (reason: string) => invalidClient(700027, `Client assertion failed signature validation. ${reason}`);
  const keys = application.keys.filter((key) => key.usage !== "Encrypt" && headerNames(jwt.header, key));
  if (keys.length === 0) throw refusal(`The certificate is not registered on application '${application.appId}'.`);
  const key = keys.find((candidate) => isCurrent(candidate, world.now()));
  if (!key) throw refusal("The key used is expired or not yet valid.");
  if (!isSignedByCertificate(jwt, key.der)) throw refusal("The signature does not match the certificate.");
  if (!isWithinLifetime(jwt.claims, world.now(), CLOCK_SKEW_SECONDS)) throw outsideLifetime();
  if (jwt.claims.sub !== jwt.claims.iss) {
    throw invalidClient(700021, "Client assertion application identifier doesn't match 'client_id' parameter.");
  }
  const tenant = /^https:\/\/[^/]+\/([^/]+)\/(oauth2\/v2\.0\/token|v2\.0)$/.exec(String(jwt.claims.aud))?.[1];
  if (!isTenantName(world, tenant ?? "")) {
    throw invalidClient(700023, "Client assertion audience claim does not match Realm issuer.");
  }
}

function checkFederatedToken(application: Application, jwt: Jwt, now: number): void {
  const { iss, sub, aud } = jwt.claims;
  const noMatch = (number: number, claim: string, value: unknown) =>
    invalidClient(
      number,
      `No matching federated identity record found for presented assertion ${claim} '${String(value)}'.`,
    );

  const byIssuer = application.federated.filter((credential) => credential.issuer === iss);
  if (byIssuer.length === 0) throw noMatch(700211, "issuer", iss);
  const bySubject = byIssuer.filter(({ subject, claimsMatchingExpression: expression }) =>
    expression ? satisfies(jwt.claims, expression.value) : subject === sub,
  );
  if (bySubject.length === 0) throw noMatch(700213, "subject", sub);
  if (!bySubject.some(({ audiences }) => [aud].flat().includes(audiences[0]))) throw noMatch(700212, "audience", aud);
  if (!isSignedByEmulator(jwt)) throw invalidClient(700027, "Client assertion failed signature validation.");
  if (!isWithinLifetime(jwt.claims, now)) throw outsideLifetime();
}

export function isTenantName(world: World, name: string): boolean {
  return [world.tenantId, ...world.domains].includes(name.toLowerCase());
}

/** Throws unless the form proves that the caller holds one of the application's credentials. */
export function authenticateClient(world: World, application: Application, form: URLSearchParams): void {
  const secret = form.get("client_secret");
  if (secret) return checkSecret(application, secret, world.now());
  const jwt = decodeJwt(assertionOf(form));
  if (!jwt) throw new SignInError("invalid_request", 50027, "JWT token is invalid or malformed.");
  const selfIssued = String(jwt.claims.iss).toLowerCase() === application.appId;
  return selfIssued ? checkCertificate(world, application, jwt) : checkFederatedToken(application, jwt, world.now());
}

/** Throws unless it is a token for the exchange, with these claims. */
export function checkExchangeToken(world: World, token: string, expected: Json): void {
  const claims = readOwnToken(world, token);
  const wanted = Object.entries({ aud: EXCHANGE_AUDIENCE, ...expected });
  if (!claims || wanted.some(([name, value]) => claims[name] !== value)) {
    throw invalidClient(700213, "No matching federated identity record found for presented assertion subject.");
  }
  if (!isWithinLifetime(claims, world.now())) throw outsideLifetime();
}
