/** What each check finds. These functions are pure, and never conclude anything from a list that was not read. */
import { INHERITED_PARTS } from "../../directory/inheritable";
import type { FederatedCredential } from "../../directory/types";
import { DAY } from "../../duration";
import { counted, quote } from "../../text";
import { unique } from "../../values";
import { keyOf } from "./effective-permissions";
import {
  type Account,
  type Credential,
  type Family,
  type Inventory,
  isUnread,
  type Member,
  type Path,
  usersIn,
} from "./inventory";
import { riskOf } from "./risks";

/** The object that a finding is about. */
export interface Subject {
  id: string;
  noun: "blueprint" | "principal" | "agent" | "agent user";
  name: string;
  blueprintAppId: string | null;
}

export interface Problem {
  subject: Subject;
  /** Tells it from the same check's other problems of that subject. It stays the same after a rename. */
  itemId: string;
  /** What is wrong, as the rest of a sentence that starts with the subject. */
  text: string;
}

export type Find = (inventory: Inventory) => Problem[];

export const EXPIRY_WARNING = 30 * DAY;
/** A leap year is still one year. */
const YEAR = 366 * DAY;

type Named = { id: string | null; displayName: string };

function problem(noun: Subject["noun"], of: Named, appId: string | null, text: string, itemId = ""): Problem {
  return { subject: { id: of.id ?? "", noun, name: of.displayName, blueprintAppId: appId }, itemId, text };
}

const ofBlueprint = (family: Family, text: string, itemId?: string): Problem =>
  problem("blueprint", family, family.appId, text, itemId);

function inFamilies(find: (family: Family, inventory: Inventory) => Problem[]): Find {
  return (inventory) => inventory.families.flatMap((family) => find(family, inventory));
}

function whyNobody(role: "sponsor" | "owner", members: Member[] | null): string | undefined {
  if (!members?.every(({ isActive }) => isActive === false)) return undefined;
  const reasons = members.map(({ id, type, displayName }) =>
    type === "group"
      ? `the group ${quote(displayName ?? id)} has no enabled member`
      : `${quote(displayName ?? id)} is disabled`,
  );
  return reasons.length === 0 ? `has no ${role}` : `has no enabled ${role}: ${reasons.join(", and ")}`;
}

export function nobodyIs(role: "sponsor" | "owner"): Find {
  return inFamilies((family) => {
    const { principal, appId } = family;
    const check = (noun: Subject["noun"], of: Named, members: Member[] | null): Problem[] => {
      const text = whyNobody(role, members);
      return text ? [problem(noun, of, appId, text)] : [];
    };
    // Of another tenant's blueprint, the principal is all that somebody here can own.
    const isRoot = role === "owner" && principal && family.status === "otherTenant";
    return [
      ...check("blueprint", family, family[`${role}s`]),
      ...(isRoot ? check("principal", principal, principal.owners) : []),
      ...family.agents.flatMap((agent) => check("agent", agent, agent[`${role}s`])),
    ];
  });
}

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
    return trusted ? ofBlueprint(family, text, `${credential.id}/${encodeURI(rule)}`) : [];
  }),
);

export function describePaths(paths: Path[]): string {
  const users = paths.flatMap((path) => (path.via === "userConsent" ? path.userId : []));
  const has = (via: Path["via"]): boolean => paths.some((path) => path.via === via);
  const ways = [
    has("direct") && "granted directly",
    has("inherited") && "inherited from the blueprint's principal",
    has("maybeInherited") && "inherited from the blueprint's principal whenever the other tenant passes it on",
    users.length > 0 && `consented for ${users.length === 1 ? `the user ${users[0]}` : counted(users.length, "user")}`,
  ];
  return ways.filter(Boolean).join(" and ");
}

export const riskyPermissions = inFamilies(({ agents, appId }) =>
  agents.flatMap((agent) =>
    agent.permissions.flatMap((permission) => {
      const { type, name, resourceName, paths } = permission;
      const risk = riskOf(permission);
      if (!risk) return [];
      const what = `${type === "role" ? "app role" : "delegated scope"} ${name} on ${resourceName}`;
      const ways = unique(paths.map(({ via }) => via)).sort();
      const text = `can ${risk} with the ${what}, ${describePaths(paths)}`;
      return problem("agent", agent, appId, text, `${keyOf(permission)}/${ways.join("+")}`);
    }),
  ),
);

export const inheritedWhole = inFamilies((family) =>
  (family.inheritablePermissions ?? []).flatMap((entry) => {
    const parts = INHERITED_PARTS.filter((part) => entry[part] === "all");
    const text = `passes on all ${parts.join(" and all ")} of ${quote(entry.resourceName)} to its agents`;
    return parts.length > 0 ? ofBlueprint(family, text, `${entry.resourceAppId}/${parts.join("+")}`) : [];
  }),
);

function rolesOf(noun: Subject["noun"], account: Account, appId: string | null): Problem[] {
  return (account.directoryRoles ?? []).map(({ id, displayName, directoryScopeId: scope, group }) => {
    const where = scope === "/" ? "" : ` in the scope ${scope}`;
    const how = group ? `, through the group ${quote(group.displayName ?? group.id)}` : "";
    const text = `has the directory role ${quote(displayName)}${where}${how}`;
    return problem(noun, account, appId, text, `${id}${scope}/${group?.id ?? ""}`);
  });
}

export const directoryRoles: Find = ({ families, usersWithoutAgent }) => [
  ...families.flatMap((family) => [
    ...(family.principal ? rolesOf("principal", family.principal, family.appId) : []),
    ...family.agents.flatMap((agent) => rolesOf("agent", agent, family.appId)),
    ...usersIn(family).flatMap((user) => rolesOf("agent user", user, family.appId)),
  ]),
  ...usersWithoutAgent.flatMap((user) => rolesOf("agent user", user, user.blueprintAppId)),
];

export const openRoles = inFamilies(({ principal, appId }) => {
  if (!principal || principal.appRoles.length === 0 || principal.appRoleAssignmentRequired) return [];
  const text = `offers roles (${principal.appRoles.map(quote).join(", ")}), but does not require an assignment`;
  return [problem("principal", principal, appId, text)];
});

function whyUnsafe(uri: string): string | false {
  if (uri.includes("*")) return "has a wildcard";
  const isLoopback = URL.canParse(uri) && /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(uri).hostname);
  return /^\s*http:/i.test(uri) && !isLoopback && "is not encrypted";
}

export const unsafeRedirects = inFamilies((family) =>
  (family.redirectUris ?? []).flatMap((uri) => {
    const reason = whyUnsafe(uri);
    return reason ? ofBlueprint(family, `has the redirect URI ${quote(uri)}, which ${reason}`, encodeURI(uri)) : [];
  }),
);

function orphansIn({ status, principal, agents, appId }: Family, inventory: Inventory): Problem[] {
  const lacksPrincipal = !principal && !isUnread(inventory, "principals");
  const gone = status === "deleted" ? "blueprint" : lacksPrincipal && "blueprint's principal";
  if (!gone) return [];
  const text = `is still there, and its ${gone} is gone`;
  return [
    ...(principal ? [problem("principal", principal, appId, text)] : []),
    ...agents.map((agent) => problem("agent", agent, appId, text)),
  ];
}

export const orphans: Find = (inventory) => [
  ...inFamilies(orphansIn)(inventory),
  ...inventory.usersWithoutAgent.map((user) =>
    problem("agent user", user, user.blueprintAppId, `is still there, and its agent ${user.agentId} is gone`),
  ),
];

/** A family is under code through its blueprint, or through its principal if the tenant has only that. */
export const unmanaged = inFamilies((family, { underCode }) => {
  const { id, principal, appId, status } = family;
  const root = id ?? principal?.id;
  if (!underCode || !root || status === "unknown") return [];
  const isGuarded = [root, principal?.id].some((one) => underCode.guarded.has(one ?? ""));
  if (isGuarded || underCode.managed.has(root)) return [];
  const text = "is neither managed nor guarded by any of the stacks";
  return [id || !principal ? ofBlueprint(family, text) : problem("principal", principal, appId, text)];
});
