/** The checks of whether somebody looks after an object. */
import { quote } from "../../../text";
import { type Family, type Inventory, isUnread, type Member } from "../inventory";
import { type Find, inFamilies, type Named, ofBlueprint, type Problem, problem, type Subject } from "./problem";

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
