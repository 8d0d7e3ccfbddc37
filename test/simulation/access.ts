/** What works in the tenant at one moment, so that a run can be checked for taking any of it away. */
import type { Entry } from "../support/model-engine";
import { certificate, GRAPH, type World } from "../support/world";
import { certificatesOf, type Choices, type Fixtures } from "./programs";

/** The permissions, members and certificates that a program declares. */
export function declaredBy(c: Choices, { users, api, moreApis }: Fixtures): string[] {
  const granted = [
    ...[...(c.grantedRoles ?? []), c.roleB].map((name) => name && `role ${name}`),
    ...[c.scopeA, c.scopeB].map((name) => name && `scope ${name}`),
  ];
  return [
    ...(c.family > 0 ? granted : []),
    ...[...c.sponsors, c.extraSponsor].map((index) => index !== undefined && `sponsor ${users[index].id}`),
    ...[...(c.owners ?? []), c.extraOwner].map((index) => index !== undefined && `owner ${users[index].id}`),
    ...certificatesOf(c).map(([, number]) => `certificate ${certificate(number).thumbprint}`),
    ...[c.inheritGraph && GRAPH, c.inheritApi && api, ...(c.inheritMore ? moreApis : [])].map(
      (appId) => appId && `inheritable ${appId}`,
    ),
    // Graph takes these away for a moment while they change, so they are checked only when a run has ended.
    ...(c.roles ?? []).map((value) => `at the end: enabled ${value}`),
    c.federatedName && "at the end: a federated credential",
    c.policy !== undefined && "at the end: a policy",
  ].filter((fact) => typeof fact === "string");
}

/** The same facts, as the tenant has them for one blueprint. */
export function presentIn(w: World, blueprintId: string): string[] {
  const { status, body: live } = w.tenant.graph("GET", w.path("", blueprintId));
  if (status !== 200) return [];
  const [principal] = w.list(`/v1.0/servicePrincipals?$filter=appId eq '${live.appId}'`);
  const grants = principal ? w.list(`/v1.0/oauth2PermissionGrants?$filter=clientId eq '${principal.id}'`) : [];
  const roles = live.appRoles as { value: string; isEnabled: boolean }[];
  return [
    ...(principal ? w.rolesOf(principal.id) : []).map((name) => `role ${name}`),
    ...grants.flatMap(({ scope }) => String(scope).split(" ")).map((name) => `scope ${name}`),
    ...w.ids(w.path("/sponsors", blueprintId)).map((id) => `sponsor ${id}`),
    ...w.ids(w.path("/owners", blueprintId)).map((id) => `owner ${id}`),
    ...live.keyCredentials.map((key) => `certificate ${key.customKeyIdentifier}`),
    ...w
      .list(w.path("/inheritablePermissions", blueprintId))
      .map(({ resourceAppId }) => `inheritable ${resourceAppId}`),
    ...roles.filter(({ isEnabled }) => isEnabled).map(({ value }) => `at the end: enabled ${value}`),
    ...w.ids(w.path("/federatedIdentityCredentials", blueprintId)).map(() => "at the end: a federated credential"),
    ...w.ids(`/v1.0/applications/${blueprintId}/appManagementPolicies`).map(() => "at the end: a policy"),
  ];
}

/** The consumers whose secret Entra refuses for itself, and not because the principal is disabled. */
export function lockedOut(w: World, state: Set<Entry>): Map<unknown, string> {
  const entries = [...state];
  const appIds = entries.filter(({ name }) => name === "bp").map(({ outputs }) => outputs.appId as string);
  const works = (clientId: string, clientSecret: string) => {
    try {
      return Boolean(w.tenant.signIn({ clientId, clientSecret }));
    } catch (error) {
      if (!String(error).includes("AADSTS")) throw error;
      return /disabled/.test(String(error));
    }
  };
  const users = entries.filter(({ name }) => name.endsWith("PasswordUser"));
  const refused = users.filter(({ outputs }) => !appIds.some((appId) => works(appId, outputs.value as string)));
  return new Map(refused.map(({ name, outputs }) => [outputs.value, name]));
}

/** Watches one run. It may take away neither a consumer's secret, nor anything that is declared before and after. */
export class AccessWatch {
  readonly lost = new Set<string>();
  private readonly blueprintId?: string;
  private readonly kept: string[];
  private readonly lockedOutBefore;

  constructor(
    private readonly w: World,
    declared: string[],
  ) {
    this.blueprintId = [...w.stack.state].find(({ name, pendingDelete }) => name === "bp" && !pendingDelete)?.id;
    const present = this.blueprintId ? presentIn(w, this.blueprintId) : [];
    this.kept = declared.filter((fact) => present.includes(fact));
    this.lockedOutBefore = lockedOut(w, w.stack.state);
  }

  look(state: Set<Entry>, hasEnded = false) {
    for (const [secret, name] of lockedOut(this.w, state))
      if (!this.lockedOutBefore.has(secret)) this.lost.add(`the secret that ${name} holds`);
    const facts = this.kept.filter((fact) => hasEnded || !fact.startsWith("at the end"));
    const present = facts.length > 0 ? presentIn(this.w, this.blueprintId) : [];
    for (const fact of facts) if (!present.includes(fact)) this.lost.add(fact);
  }
}
