import { SECOND } from "../duration";
import type { Settings } from "../settings/settings";
import { type Bag, isBag } from "../values";
import { SignInFailure } from "./failure";
import type { TokenSource } from "./token-source";

const LOG_IN_AGAIN = { fix: "Log in again with `npx pulumi-agent-id login`, or unset it." };

/** A token's claims, without verifying them. There are none if Microsoft has made it opaque. */
export function claimsOf(token: string): Bag {
  try {
    const claims: unknown = JSON.parse(Buffer.from(token.split(".")[1] ?? "", "base64url").toString());
    return isBag(claims) ? claims : {};
  } catch {
    return {};
  }
}

/** The one token that the settings hold. It cannot be renewed. */
export function fixedToken({ accessToken = "" }: Settings): TokenSource {
  const token = accessToken.replace(/^Bearer\s+/i, "");
  const { exp } = claimsOf(token);
  const expiresOnTimestamp = typeof exp === "number" ? exp * SECOND : Infinity;
  let wasUsed = false;
  const problem = (): string | undefined => {
    if (!/^[\w.~+/=-]+$/.test(token)) return "it has characters that no token has";
    if (expiresOnTimestamp <= Date.now()) return `it expired at ${new Date(expiresOnTimestamp).toISOString()}`;
    // A second token is asked for only when the first is about to expire, or when Graph has refused it.
    return wasUsed ? "Graph does not accept it. It may have expired, or be for another API" : undefined;
  };
  return {
    secrets: [token],
    acquire() {
      const reason = problem();
      wasUsed = true;
      return reason
        ? Promise.reject(new SignInFailure(reason, LOG_IN_AGAIN))
        : Promise.resolve({ token, expiresOnTimestamp });
    },
  };
}
