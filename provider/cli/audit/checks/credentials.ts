/** The checks of how something signs in, or is signed in to. */
import type { FederatedCredential } from "../../../directory/types";
import { DAY } from "../../../duration";
import { EXPIRY_WARNING } from "../../../resources/common";
import { quote } from "../../../text";
import type { Credential, Family } from "../inventory";
import { type Find, inFamilies, ofBlueprint } from "./problem";

/** A leap year is still one year. */
const YEAR = 366 * DAY;

type State = "expired" | "expiring" | "valid";

export function stateOf({ endDateTime }: Credential, now: number): State {
  const left = Date.parse(endDateTime) - now;
  return left <= 0 ? "expired" : left <= EXPIRY_WARNING ? "expiring" : "valid";
}

type Judge = (credential: Credential, state: State, family: Family) => string | false;

function inCredentials(judge: Judge): Find {
  return inFamilies((family, { readAt }) =>
    (family.credentials ?? []).flatMap((credential) => {
      const { type, id, displayName } = credential;
      const text = judge(credential, stateOf(credential, readAt), family);
      const name = displayName ? `${quote(displayName)} (${id})` : id;
      return text ? ofBlueprint(family, `has the ${type} ${name}, ${text}`, id) : [];
    }),
  );
}

const asOneWord = (text: string): string => text.replaceAll(" ", "%20");
const dayOf = (time: string): string => time.slice(0, 10);

export const expiredCredentials = inCredentials(
  ({ endDateTime }, state) => state === "expired" && `which expired on ${dayOf(endDateTime)}`,
);

export const expiringCredentials = inCredentials(
  ({ endDateTime }, state) => state === "expiring" && `which expires on ${dayOf(endDateTime)}`,
);

export const longLivedPasswords = inCredentials(({ type, startDateTime: start, endDateTime: end }, state) => {
  const isLong = Date.parse(end) - Date.parse(start) > YEAR;
  return type === "password" && state !== "expired" && isLong && `which is valid from ${dayOf(start)} to ${dayOf(end)}`;
});

export const needlessPasswords = inCredentials(({ type }, state, { federatedCredentials }) => {
  return (
    type === "password" && state !== "expired" && !!federatedCredentials?.length && "beside a federated credential"
  );
});

/** As GitHub and GitLab spell them. An environment may have any name. */
const PULL_REQUESTS = /(?<!environment)[:']pull_request(_target)?($|[:'])|refs\/(pull|merge-requests)\//i;

export const ruleOf = ({ subject, claimsMatchingExpression }: FederatedCredential): string =>
  claimsMatchingExpression?.value ?? subject ?? "";

function whatItTrusts(credential: FederatedCredential): string | false {
  const rule = ruleOf(credential);
  const hasWildcard = credential.claimsMatchingExpression
    ? /\bmatches\s+'(?:[^']|'')*[*?]/i.test(rule)
    : rule.includes("*");
  const what = PULL_REQUESTS.test(rule) ? "pull requests" : hasWildcard && "a wildcard";
  return what && `${what}: ${quote(rule)}`;
}

export const broadFederation = inFamilies((family) =>
  (family.federatedCredentials ?? []).flatMap((credential) => {
    const trusted = whatItTrusts(credential);
    const text = `has the federated credential ${quote(credential.name)}, which trusts ${trusted}`;
    // An edit of the rule keeps the credential's id, and may trust more.
    return trusted ? ofBlueprint(family, text, `${credential.id}/${asOneWord(ruleOf(credential))}`) : [];
  }),
);

function whyUnsafe(uri: string): string | false {
  if (uri.includes("*")) return "has a wildcard";
  const isLoopback = URL.canParse(uri) && /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(uri).hostname);
  return /^\s*http:/i.test(uri) && !isLoopback && "is not encrypted";
}

export const unsafeRedirects = inFamilies((family) =>
  (family.redirectUris ?? []).flatMap((uri) => {
    const reason = whyUnsafe(uri);
    return reason ? ofBlueprint(family, `has the redirect URI ${quote(uri)}, which ${reason}`, asOneWord(uri)) : [];
  }),
);
