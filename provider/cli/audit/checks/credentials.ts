/** The checks of how something signs in, or is signed in to. */
import type { FederatedCredential } from "../../../directory/types";
import { DAY } from "../../../duration";
import { quote } from "../../../text";
import type { Credential, Family } from "../inventory";
import { type Find, inFamilies, ofBlueprint } from "./problem";

export const EXPIRY_WARNING = 30 * DAY;
/** A leap year is still one year. */
const YEAR = 366 * DAY;

type Judge = (credential: Credential, timeLeft: number, family: Family) => string | false;

function inCredentials(judge: Judge): Find {
  return inFamilies((family, { readAt }) =>
    (family.credentials ?? []).flatMap((credential) => {
      const { type, id, displayName, endDateTime } = credential;
      const text = judge(credential, Date.parse(endDateTime) - readAt, family);
      const name = displayName ? `${quote(displayName)} (${id})` : id;
      return text ? ofBlueprint(family, `has the ${type} ${name}, ${text}`, id) : [];
    }),
  );
}

const asOneWord = (text: string): string => text.replaceAll(" ", "%20");
const dayOf = (time: string): string => time.slice(0, 10);

export const expiredCredentials = inCredentials(
  ({ endDateTime }, timeLeft) => timeLeft <= 0 && `which expired on ${dayOf(endDateTime)}`,
);

export const expiringCredentials = inCredentials(
  ({ endDateTime }, timeLeft) => timeLeft > 0 && timeLeft <= EXPIRY_WARNING && `which expires on ${dayOf(endDateTime)}`,
);

export const longLivedPasswords = inCredentials(({ type, startDateTime: start, endDateTime: end }, timeLeft) => {
  const isLong = Date.parse(end) - Date.parse(start) > YEAR;
  return type === "password" && timeLeft > 0 && isLong && `which is valid from ${dayOf(start)} to ${dayOf(end)}`;
});

export const needlessPasswords = inCredentials(({ type }, timeLeft, { federatedCredentials }) => {
  return type === "password" && timeLeft > 0 && !!federatedCredentials?.length && "beside a federated credential";
});

/** As GitHub and GitLab spell them. An environment may have any name. */
const PULL_REQUESTS = /(?<!environment)[:']pull_request(_target)?($|[:'])|refs\/(pull|merge-requests)\//i;

function whatItTrusts({ subject, claimsMatchingExpression }: FederatedCredential): string | false {
  const rule = claimsMatchingExpression?.value ?? subject ?? "";
  const hasWildcard = claimsMatchingExpression ? /\bmatches\s+'(?:[^']|'')*[*?]/i.test(rule) : rule.includes("*");
  const what = PULL_REQUESTS.test(rule) ? "pull requests" : hasWildcard && "a wildcard";
  return what && `${what}: ${quote(rule)}`;
}

export const broadFederation = inFamilies((family) =>
  (family.federatedCredentials ?? []).flatMap((credential) => {
    const trusted = whatItTrusts(credential);
    const text = `has the federated credential ${quote(credential.name)}, which trusts ${trusted}`;
    // An edit of the rule keeps the credential's id, and may trust more.
    const rule = credential.claimsMatchingExpression?.value ?? credential.subject ?? "";
    return trusted ? ofBlueprint(family, text, `${credential.id}/${asOneWord(rule)}`) : [];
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
