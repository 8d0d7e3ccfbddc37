/** Reads the `scope` of a token request. */
import { SignInError } from "./errors";
import { EXCHANGE_AUDIENCE, GRAPH_AUDIENCE } from "./tokens";

const OPENID_SCOPES = ["openid", "profile", "offline_access"];
const DEFAULT = ".default";
/** The identifier URI and the appId of Entra's token exchange. Microsoft's libraries differ in their letter case. */
const EXCHANGE_NAMES = [EXCHANGE_AUDIENCE.toLowerCase(), "fb60f99c-7a34-4190-8149-302f77469936"];

export interface RequestedScopes {
  audience: string;
  /** The scopes that are asked for by name. There are none with `.default`. */
  names: string[];
  /** Those of OpenID Connect. */
  openId: string[];
}

function split(scope: string): { audience: string; name: string } {
  const slash = scope.lastIndexOf("/");
  const audience = slash < 0 ? GRAPH_AUDIENCE : scope.slice(0, slash);
  const isExchange = EXCHANGE_NAMES.includes(audience.toLowerCase());
  return { audience: isExchange ? EXCHANGE_AUDIENCE : audience, name: scope.slice(slash + 1) };
}

/** Only a request for a user may name its scopes. */
export function readScopes(scope: string, isForUser: boolean): RequestedScopes {
  const all = scope.split(" ").filter(Boolean);
  const openId = all.filter((one) => OPENID_SCOPES.includes(one));
  const others = all.filter((one) => !openId.includes(one));
  const parts = others.map(split);
  const audience = parts[0]?.audience ?? GRAPH_AUDIENCE;
  const refusal = (number: number, rule: string) =>
    new SignInError("invalid_scope", number, `The provided value for scope ${scope} is not valid. ${rule}`);

  if (others.length === 1 && others[0]?.endsWith(`/${DEFAULT}`)) return { audience, names: [], openId };
  if (!isForUser) throw refusal(1002012, "It must be a resource identifier with /.default suffixed.");
  if (parts.some((part) => part.audience !== audience)) throw refusal(28000, "It contains more than one resource.");
  const names = parts.map(({ name }) => name);
  if (names.includes(DEFAULT) && names.length > 1) throw refusal(70011, "It combines .default with other scopes.");
  return { audience, names: names.filter((name) => name !== DEFAULT), openId };
}
