/** The objects that one probe works on. Each probe has its own, so that all can run at once. */
import { randomUUID } from "node:crypto";
import { GRAPH_APP_ID, type Unknowns } from "../../../emulator";
import { AGENT, AGENT_USER, BLUEPRINT, PRINCIPAL } from "../../../provider/directory/kinds";
import { apiQuery } from "../../../provider/directory/permission-names";
import type { Blueprint, DirectoryObject, ServicePrincipal } from "../../../provider/directory/types";
import { entityOf } from "../../../provider/graph/call";
import type { Bag } from "../../../provider/values";
import type { LiveTenant } from "../tenant";

/** What the person who runs the check has given. */
export interface Given {
  sponsor: string;
  domain: string;
  colleagueId?: string;
  externalAppId?: string;
  attribute?: string;
}

export type Probes = { [Name in keyof Unknowns]?: (scratch: Scratch) => Promise<Unknowns[Name]> };

export class Scratch {
  /** The clean-up finds objects by the start of this. */
  readonly displayName: string;
  /** For a name that must be unique. */
  readonly key: string;

  constructor(
    readonly tenant: LiveTenant,
    prefix: string,
    readonly given: Given,
  ) {
    this.key = `${prefix}-${randomUUID().slice(0, 8)}`;
    this.displayName = `${prefix} probe ${this.key.slice(-8)}`;
  }

  /** Throws if the flag that a probe needs is missing. */
  needs(name: keyof Given, flag: string): string {
    const value = this.given[name];
    if (!value) throw new Error(`it needs ${flag}`);
    return value;
  }

  link(userId: string): string {
    return `${this.tenant.client.settings.graphEndpoint}/v1.0/users/${userId}`;
  }

  /** The least that a blueprint or an agent needs. */
  get minimal(): Bag {
    return { displayName: this.displayName, "sponsors@odata.bind": [this.link(this.given.sponsor)] };
  }

  /** Writes, and waits until every replica has that. */
  async write<T = Bag>(...request: Parameters<LiveTenant["send"]>): Promise<T> {
    const { body } = await this.tenant.send(...request);
    await this.tenant.settle();
    return entityOf<T>(body);
  }

  async read<T = Bag>(path: string): Promise<T> {
    return entityOf<T>((await this.tenant.send("GET", path)).body);
  }

  async ids(path: string): Promise<string[]> {
    return (await this.read<{ value: DirectoryObject[] }>(path)).value.map(({ id }) => id);
  }

  async blueprint(properties: object = {}): Promise<Blueprint & { path: string }> {
    const made = await this.write<Blueprint>("POST", BLUEPRINT.collection, { ...this.minimal, ...properties });
    return { ...made, path: BLUEPRINT.path(made.id) };
  }

  async principal(properties: object = {}): Promise<ServicePrincipal & { blueprint: Blueprint & { path: string } }> {
    const blueprint = await this.blueprint(properties);
    return {
      ...(await this.write<ServicePrincipal>("POST", PRINCIPAL.collection, { appId: blueprint.appId })),
      blueprint,
    };
  }

  agent(agentIdentityBlueprintId: string): Promise<ServicePrincipal> {
    return this.write("POST", AGENT.collection, { ...this.minimal, agentIdentityBlueprintId });
  }

  userBody(identityParentId: string): Bag {
    const names = { mailNickname: this.key, userPrincipalName: `${this.key}@${this.given.domain}` };
    return { accountEnabled: false, displayName: this.displayName, ...names, identityParentId };
  }

  user(agentId: string): Promise<DirectoryObject> {
    return this.write("POST", AGENT_USER.collection, this.userBody(agentId));
  }

  microsoftGraph(): Promise<ServicePrincipal> {
    return this.read(apiQuery(GRAPH_APP_ID).path);
  }
}

export const newRole = (changes: object = {}): Bag => ({
  id: randomUUID(),
  value: "Probe",
  displayName: "Probe",
  description: "Probe",
  allowedMemberTypes: ["User"],
  ...changes,
});
