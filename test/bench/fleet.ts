/** Adds to a benchmark's tenant what no program declares. */
import type { Tenant } from "../../emulator";

const BLUEPRINTS = "/v1.0/applications/microsoft.graph.agentIdentityBlueprint";

export class Fleet {
  constructor(
    private readonly tenant: Tenant,
    private readonly sponsor: string,
  ) {}

  appIds(): string[] {
    return this.tenant.graph("GET", BLUEPRINTS).body.value.map(({ appId }) => appId);
  }

  addBlueprint(): string {
    return this.add(BLUEPRINTS, this.named()).appId;
  }

  addAgents(agentIdentityBlueprintId: string, count: number): string[] {
    const agent = { ...this.named(), agentIdentityBlueprintId };
    return Array.from(
      { length: count },
      () => this.add("/v1.0/servicePrincipals/microsoft.graph.agentIdentity", agent).id,
    );
  }

  private named(): object {
    return { displayName: "Other", "sponsors@odata.bind": [`https://graph.microsoft.com/v1.0/users/${this.sponsor}`] };
  }

  private add(path: string, object: object): Record<"id" | "appId", string> {
    const { status, body } = this.tenant.graph("POST", path, object);
    if (status !== 201) throw new Error(`Could not add to ${path}`);
    return body;
  }
}
