/** The checks of who may do what. */
import { INHERITED_PARTS } from "../../../directory/inheritable";
import { counted, quote } from "../../../text";
import { inherited, keyOf } from "../effective-permissions";
import { type Account, isUnread, type Path, type Permission, usersIn } from "../inventory";
import { type Find, inFamilies, ofBlueprint, type Problem, problem, type Subject } from "./problem";
import { riskOf } from "./risks";

const consentingUsers = (paths: Path[]): string[] =>
  paths.flatMap((path) => (path.via === "userConsent" ? path.userId : []));

export function describePaths(paths: Path[]): string {
  const users = consentingUsers(paths);
  const has = (via: Path["via"]): boolean => paths.some((path) => path.via === via);
  const ways = [
    has("direct") && "granted directly",
    has("inherited") && "inherited from the blueprint's principal",
    has("maybeInherited") && "inherited from the blueprint's principal whenever the other tenant passes it on",
    users.length > 0 && `consented for ${users.length === 1 ? "one user" : "several users"}`,
  ];
  return ways.filter(Boolean).join(" and ");
}

function risksOf(permissions: Permission[], verb: string): Omit<Problem, "subject">[] {
  return permissions.flatMap((permission) => {
    const { type, name, resourceName, paths } = permission;
    const risk = riskOf(permission);
    if (!risk) return [];
    const what = `${type === "role" ? "app role" : "delegated scope"} ${name} on ${resourceName}`;
    const ways = paths.map((path) => `${keyOf(permission)}/${path.via === "userConsent" ? path.userId : path.via}`);
    const users = consentingUsers(paths);
    const consentFor = users.length > 1 ? counted(users.length, "user") : users[0];
    return {
      text: `${verb} ${risk} with the ${what}, ${describePaths(paths)}`,
      itemId: ways.sort().join(" "),
      consentFor,
    };
  });
}

export const riskyPermissions = inFamilies((family, inventory) => {
  const { agents, principal, appId } = family;
  const about = (noun: Subject["noun"], of: Account, risks: ReturnType<typeof risksOf>): Problem[] =>
    risks.map((risk) => ({ ...problem(noun, of, appId, risk.text), ...risk }));
  // Agents that are made at run time may all be gone at the moment.
  if (principal && agents.length === 0 && !isUnread(inventory, "agents"))
    return about("principal", principal, risksOf(inherited(family), "has no agent now, and each new one can"));
  return agents.flatMap((agent) => about("agent", agent, risksOf(agent.permissions, "can")));
});

export const inheritedWhole = inFamilies((family) =>
  (family.inheritablePermissions ?? []).flatMap((entry) => {
    const parts = INHERITED_PARTS.filter((part) => entry[part] === "all");
    const text = `passes on all ${parts.join(" and all ")} of ${quote(entry.resourceName)} to its agents`;
    return parts.length > 0
      ? ofBlueprint(family, text, parts.map((part) => `${entry.resourceAppId}/${part}`).join(" "))
      : [];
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
