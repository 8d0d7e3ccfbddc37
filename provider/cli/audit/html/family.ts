/** The picture of one family: its credentials, its blueprint, its agents, and what those may do. */
import { counted } from "../../../text";
import { groupBy, unique } from "../../../values";
import { describePaths } from "../checks/access";
import { ruleOf, stateOf } from "../checks/credentials";
import { riskOf } from "../checks/risks";
import { keyOf } from "../effective-permissions";
import { countBySeverity, type Finding } from "../findings";
import { type Account, type Agent, type Family, type Inventory, isUnread, type Permission } from "../inventory";
import { STATUS_NOTES } from "../summary";
import { badge, type Content, folded, html, joined, type Markup, name } from "./markup";

const MOST = { names: 4, permissions: 12, branches: 6, credentials: 6 };
const PATH_LABELS = {
  direct: "",
  inherited: "inherited",
  maybeInherited: "may be inherited",
  userConsent: "for single users",
};

const box = (kind: string, body: Content, style = ""): Markup =>
  html`<div class="box ${style}"><span class="kind">${kind}</span>${body}</div>`;

const muted = (text: Content): Markup => html`<div class="muted">${text}</div>`;

function credentialBoxes({ status, credentials, federatedCredentials }: Family, now: number): Content {
  if (status !== "own") return box("credentials", status === "deleted" ? "None" : "Not known here", "absent");
  const boxes = [
    ...(credentials ?? []).map((one) => {
      const state = stateOf(one, now);
      const end = `${state === "expired" ? "expired" : "until"} ${one.endDateTime.slice(0, 10)}`;
      return box(one.type, [name(one.displayName ?? one.id), muted(end)], state);
    }),
    ...(federatedCredentials?.map((one) => box("federated", [name(one.name), muted(name(ruleOf(one)))])) ?? [
      box("federated", "Could not be read", "absent"),
    ]),
  ];
  return boxes.length > 0 ? folded(boxes, MOST.credentials) : box("credentials", "None", "absent");
}

function permissionChip(permission: Permission): Markup {
  const { type, paths, resourceName } = permission;
  const notes = [type === "scope" && "delegated", ...unique(paths.map(({ via }) => PATH_LABELS[via]))].filter(Boolean);
  return html`<span class="chip ${riskOf(permission) && "risky"}" title="${describePaths(paths)}">
    ${name(permission.name)} <small>${joined([name(resourceName), ...notes])}</small>
  </span>`;
}

/** The dangerous ones first. */
function permissionChips(permissions: Permission[]): Markup[] {
  return permissions.toSorted((a, b) => Number(!riskOf(a)) - Number(!riskOf(b))).map(permissionChip);
}

function roleChips({ directoryRoles }: Account, holder = ""): Markup[] {
  return (directoryRoles ?? []).map(({ displayName, group }) => {
    const note = `directory role${holder}${group ? ", through a group" : ""}`;
    return html`<span class="chip risky">${name(displayName)} <small>${note}</small></span>`;
  });
}

function blueprintBox(family: Family): Markup {
  const { status, principal, sponsors } = family;
  const people = sponsors?.map(({ id, displayName }) => name(displayName ?? id));
  const held = principal ? [...roleChips(principal), ...permissionChips(principal.permissions)] : [];
  const body = [
    html`<b>${name(family.displayName)}</b>`,
    status !== "own" && muted(STATUS_NOTES[status]),
    people && muted(people.length > 0 ? ["Sponsors: ", folded(people, MOST.names, ", ")] : "No sponsor"),
    principal?.accountEnabled === false && muted("Its principal is disabled"),
    held.length > 0 && [muted("Its principal holds"), folded(held, MOST.names)],
  ];
  return box("blueprint", body, status === "deleted" ? "absent" : "root");
}

/** Agents that may do the same share a branch, so that 250 of them stay readable. */
function accessKey({ permissions, directoryRoles, users }: Agent): string {
  const ways = permissions.map((one) => [keyOf(one), unique(one.paths.map(({ via }) => via))]);
  return JSON.stringify([ways, directoryRoles, users.flatMap((user) => user.directoryRoles ?? [])]);
}

function branch(agents: Agent[], isComplete: boolean): Markup {
  const [first] = agents as [Agent];
  const names = agents.map((agent) => [name(agent.displayName), agent.accountEnabled === false && " (disabled)"]);
  const users = agents.flatMap((agent) => agent.users).length;
  const kind = counted(agents.length, "agent") + (users > 0 ? `, ${counted(users, "agent user")}` : "");
  const chips = [
    ...roleChips(first),
    ...first.users.flatMap((user) => roleChips(user, " of its user")),
    ...permissionChips(first.permissions),
  ];
  const note = isComplete ? chips.length === 0 && "No permissions" : "Not all could be read";
  return html`<div class="branch">
    ${box(kind, folded(names, MOST.names, ", "))}
    <div class="access">${folded(chips, MOST.permissions)}${note && html`<span class="muted">${note}</span>`}</div>
  </div>`;
}

function branches(family: Family, inventory: Inventory, findings: Finding[]): Content {
  const isComplete = !isUnread(
    inventory,
    "app roles",
    "delegated scopes",
    "inheritable permissions",
    "directory roles",
    "blueprints",
    "principals",
  );
  const worst = new Set(findings.flatMap(({ severity, subject }) => (severity === "high" ? subject.id : [])));
  const isHarmless = (agents: Agent[]): number =>
    Number(!agents.some((agent) => [agent, ...agent.users].some(({ id }) => worst.has(id))));
  const groups = [...groupBy(family.agents, accessKey).values()].sort((a, b) => isHarmless(a) - isHarmless(b));
  if (groups.length > 0)
    return folded(
      groups.map((agents) => branch(agents, isComplete)),
      MOST.branches,
    );
  return html`<div class="branch">
    ${box("agents", isUnread(inventory, "agents") ? "Could not be read" : "None", "absent")}
  </div>`;
}

/** `findings` are the family's own. */
export function familyPicture(family: Family, inventory: Inventory, findings: Finding[]): Markup {
  const badges = countBySeverity(findings).map(
    ([severity, count]) => count > 0 && badge(severity, counted(count, severity, severity)),
  );
  return html`<figure class="family" id="family-${family.appId}">
    <figcaption>
      <h3>${name(family.displayName)}</h3>
      ${badges} <code>${family.appId}</code>
    </figcaption>
    <div class="picture">
      <div class="credentials">${credentialBoxes(family, inventory.readAt)}</div>
      <div class="blueprint">${blueprintBox(family)}</div>
      <div class="branches">${branches(family, inventory, findings)}</div>
    </div>
  </figure>`;
}
