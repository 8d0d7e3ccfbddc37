import type { Tenant } from "../../emulator";
import { Administrator } from "../../scripts/administrator";

/** Each agent has a sponsor, an owner, a role, and a user for whom it may write files, and inherits Mail.Send. */
export function addFleet(tenant: Tenant, blueprints: number, agentsEach: number): void {
  const admin = new Administrator(tenant);
  for (let family = 1; family <= blueprints; family++) {
    const people = { sponsors: [tenant.addUser().id], owners: [tenant.addUser().id] };
    const { id, appId, principalId } = admin.addFamily(`Team ${family} agents`, people);
    admin.addPassword(id, "runtime", -30, 7 * family);
    admin.passOn(id, { roles: "all" });
    admin.grantRole(principalId, "Mail.Send");
    for (let index = 1; index <= agentsEach; index++) {
      const name = `Worker ${family}.${index}`;
      const agentId = admin.addAgent(appId, name, people).id;
      admin.grantRole(agentId, "User.Read.All");
      admin.consent(agentId, "Files.ReadWrite", admin.addAgentUser(agentId, name).id);
    }
  }
}
