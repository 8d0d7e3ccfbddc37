/** A tenant with an example of what each of the audit's checks finds. Beside each is a twin that is just on the safe side. */
import { startEmulator, type Tenant } from "../emulator";
import type { CheckName } from "../provider/cli/audit/checks";
import { run } from "../provider/cli/run";
import { Administrator, type Family, type People } from "./administrator";

export const EXCHANGE_ADMINISTRATOR = "29232cdf-9323-42fd-ade2-1d097af3e4de";

/** By check: the ids of the subjects that it must find. */
export type Planted = Record<Exclude<CheckName, "unmanaged">, string[]>;

interface Site {
  admin: Administrator;
  people: People;
  /** A family with one agent. */
  family: (name: string, agent: string, properties?: object) => Family & { agentId: string };
}

function plantCredentials({ admin, family }: Site): Partial<Planted> {
  const [invoices, releases, tidy] = [
    family("Invoice agents", "Invoice reader"),
    family("Release agents", "Release notes"),
    family("Review agents", "Code review"),
  ];
  admin.addPassword(invoices.id, "first try", -200, -20);
  admin.addPassword(invoices.id, "production", -78, 12);
  admin.addPassword(invoices.id, "from the portal", -100, 630);
  admin.addPassword(family("Travel agents", "Bookings").id, "production", -333, 32);

  admin.trustGitHub(releases.id, "pull-requests", "repo:contoso/releases:pull_request");
  admin.addPassword(releases.id, "local tests", -10, 170);
  admin.trustGitHub(tidy.id, "main", "repo:contoso/pull_request-tools:ref:refs/heads/main");
  return {
    "credential-expired": [invoices.id],
    "credential-expiring": [invoices.id],
    "long-lived-password": [invoices.id],
    "needless-password": [releases.id],
    "broad-federation": [releases.id],
  };
}

function plantAccess({ admin, people, family }: Site): Partial<Planted> {
  const support = family("Support agents", "Triage");
  const replies = admin.addAgent(support.appId, "Replies", people).id;
  admin.addPassword(support.id, "runtime", -20, 70);
  admin.passOn(support.id, { roles: "all" });
  admin.grantRole(support.principalId, "Mail.Send");
  admin.grantRole(support.principalId, "User.Read.All");
  admin.consent(replies, "Calendars.Read");

  // Its principal may send mail too, but passes that on to nobody.
  const tidy = family("Research agents", "Summaries");
  admin.passOn(tidy.id, { scopes: ["User.Read"] });
  admin.grantRole(tidy.principalId, "Mail.Send");
  admin.consent(tidy.principalId, "User.Read Mail.Send");

  const onboarding = family("Onboarding agents", "New starters");
  const { tenant } = admin;
  const group = tenant.addGroup({ kind: "roleAssignable", displayName: "Helpdesk", members: [onboarding.agentId] });
  admin.assignDirectoryRole(group.id, EXCHANGE_ADMINISTRATOR);
  tenant.addGroup({ kind: "roleAssignable", displayName: "No roles yet", members: [tidy.agentId] });
  return {
    "risky-permission": [support.agentId, replies],
    "inherits-everything": [support.id],
    "directory-role": [onboarding.agentId],
  };
}

function plantSignIn({ admin, family }: Site): Partial<Planted> {
  const offering = (...redirectUris: string[]): object => ({
    appRoles: [
      {
        ...{ id: "5f0c1d7e-3b1a-4c55-9d20-6a4f8e2b7c91", value: "Reports.Read", allowedMemberTypes: ["User"] },
        ...{ displayName: "Read reports", description: "Read reports", isEnabled: true },
      },
    ],
    web: { redirectUris },
  });
  const sales = family("Sales agents", "Forecasts", offering("https://*.contoso.example/back"));
  const tidy = family("Finance agents", "Budgets", offering("https://contoso.example/back", "http://localhost:3000"));
  const principal = `/servicePrincipals/${tidy.principalId}/microsoft.graph.agentIdentityBlueprintPrincipal`;
  admin.call("PATCH", principal, { appRoleAssignmentRequired: true });
  return { "open-roles": [sales.principalId], "unsafe-redirect": [sales.id] };
}

function plantNeglect({ admin, people, family }: Site): Partial<Planted> {
  const { tenant } = admin;
  const { appId } = family("Translation agents", "German");
  const [empty, staffed] = [[], people.sponsors].map(
    (members) => tenant.addGroup({ displayName: "Linguists", members }).id,
  );
  const unsponsored = admin.addAgent(appId, "French", { ...people, sponsors: [empty ?? ""] }).id;
  admin.addAgent(appId, "Spanish", { ...people, sponsors: [staffed ?? ""] });
  const unowned = admin.addAgent(appId, "Polish", { sponsors: people.sponsors }).id;
  admin.addAgentUser(unowned, "Polish desk");

  const pilot = family("Pilot agents", "Prototype");
  admin.onBlueprint(pilot.id, "DELETE", "");
  // No blueprint shows in this tenant, and yet its agent is no orphan.
  const vendor = tenant.addExternalBlueprint({ displayName: "Vendor agents" });
  admin.addPrincipal(vendor.appId, {
    "owners@odata.bind": people.owners?.map((id) => `https://graph.microsoft.com/v1.0/users/${id}`),
  });
  admin.addAgent(vendor.appId, "Scheduling", people);
  return { "no-sponsor": [unsponsored], "no-owner": [unowned], orphan: [pilot.agentId] };
}

export function makeUntidy(tenant: Tenant): Planted {
  const admin = new Administrator(tenant);
  const people = {
    sponsors: [tenant.addUser({ displayName: "Product lead" }).id],
    owners: [tenant.addUser({ displayName: "Platform engineer" }).id],
  };
  const family: Site["family"] = (name, agent, properties) => {
    const made = admin.addFamily(name, people, properties);
    return { ...made, agentId: admin.addAgent(made.appId, agent, people).id };
  };
  const plants = [plantCredentials, plantAccess, plantSignIn, plantNeglect];
  return Object.assign({}, ...plants.map((plant) => plant({ admin, people, family }))) as Planted;
}

/** Runs the command on such a tenant, and returns its exit code. */
export async function auditUntidyTenant(...args: string[]): Promise<number> {
  const tenant = await startEmulator({ seed: 1 });
  try {
    makeUntidy(tenant);
    return await run(["audit", ...args], { env: tenant.env, out: console.log, err: console.error });
  } finally {
    await tenant.stop();
  }
}
