/** Makes objects in an emulated tenant, as somebody in the portal would. */
import type { GraphBody, Tenant } from "../emulator";
import { MICROSOFT_GRAPH_APP_ID } from "../provider/directory/blocked-permissions";
import { DAY } from "../provider/duration";

const BLUEPRINT = "microsoft.graph.agentIdentityBlueprint";

/** The object ids of sponsors and owners. */
export interface People {
  sponsors: string[];
  owners?: string[];
}

export interface Family {
  id: string;
  appId: string;
  principalId: string;
}

export class Administrator {
  /** It is slow to read, with some 1,500 permissions. */
  private microsoftGraph?: GraphBody;

  constructor(readonly tenant: Tenant) {}

  /** A call that must succeed. */
  call(method: string, path: string, body?: object): GraphBody {
    const answer = this.tenant.graph(method, `/v1.0${path}`, body);
    if (answer.status >= 300) throw new Error(`${method} ${path}: ${JSON.stringify(answer.body)}`);
    return answer.body;
  }

  onBlueprint(id: string, method: string, suffix: string, body?: object): GraphBody {
    return this.call(method, `/applications/${id}/${BLUEPRINT}${suffix}`, body);
  }

  appIds(): string[] {
    return this.call("GET", `/applications/${BLUEPRINT}`).value.map(({ appId }) => appId);
  }

  addBlueprint(displayName: string, people: People, properties: object = {}): GraphBody {
    return this.call("POST", `/applications/${BLUEPRINT}`, { displayName, ...bound(people), ...properties });
  }

  addPrincipal(appId: string, properties: object = {}): GraphBody {
    return this.call("POST", `/servicePrincipals/${BLUEPRINT}Principal`, { appId, ...properties });
  }

  /** A blueprint with its principal. */
  addFamily(displayName: string, people: People, properties: object = {}): Family {
    const { id, appId } = this.addBlueprint(displayName, people, properties);
    return { id, appId, principalId: this.addPrincipal(appId).id };
  }

  addAgent(agentIdentityBlueprintId: string, displayName: string, people: People): GraphBody {
    const agent = { displayName, agentIdentityBlueprintId, ...bound(people) };
    return this.call("POST", "/servicePrincipals/microsoft.graph.agentIdentity", agent);
  }

  addAgentUser(identityParentId: string, displayName: string): GraphBody {
    const names = { mailNickname: identityParentId, userPrincipalName: `${identityParentId}@${this.tenant.domain}` };
    const user = { accountEnabled: true, displayName, identityParentId, ...names };
    return this.call("POST", "/users/microsoft.graph.agentUser", user);
  }

  /** It starts and ends that many days from now. */
  addPassword(blueprintId: string, displayName: string, start: number, end: number): GraphBody {
    const [startDateTime, endDateTime] = [start, end].map((days) => new Date(Date.now() + days * DAY).toISOString());
    const passwordCredential = { displayName, startDateTime, endDateTime };
    return this.onBlueprint(blueprintId, "POST", "/addPassword", { passwordCredential });
  }

  /** Lets a workflow of GitHub Actions sign in. */
  trustGitHub(blueprintId: string, name: string, subject: string): void {
    const trust = { issuer: "https://token.actions.githubusercontent.com", audiences: ["api://AzureADTokenExchange"] };
    this.onBlueprint(blueprintId, "POST", "/federatedIdentityCredentials", { name, subject, ...trust });
  }

  /** Lets agents inherit permissions of Microsoft Graph. */
  passOn(blueprintId: string, { roles, scopes }: { roles?: "all"; scopes?: "all" | string[] }): void {
    const pattern = (noun: string, extent?: "all" | string[]): object => {
      if (Array.isArray(extent)) return { "@odata.type": `#microsoft.graph.enumerated${noun}`, scopes: extent };
      return { "@odata.type": `#microsoft.graph.${extent ? "allAllowed" : "no"}${noun}` };
    };
    this.onBlueprint(blueprintId, "POST", "/inheritablePermissions", {
      resourceAppId: MICROSOFT_GRAPH_APP_ID,
      inheritableRoles: pattern("Roles", roles),
      inheritableScopes: pattern("Scopes", scopes),
    });
  }

  grantRole(principalId: string, name: string, appId = MICROSOFT_GRAPH_APP_ID): GraphBody {
    const api = this.api(appId);
    const appRoleId = (api.appRoles as Record<string, string>[]).find(({ value }) => value === name)?.id;
    const assignment = { principalId, resourceId: api.id, appRoleId };
    return this.call("POST", `/servicePrincipals/${api.id}/appRoleAssignedTo`, assignment);
  }

  /** Consents to scopes of Microsoft Graph, for all users or for one. */
  consent(clientId: string, scope: string, principalId?: string): GraphBody {
    const whom = { consentType: principalId ? "Principal" : "AllPrincipals", principalId };
    const resourceId = this.api(MICROSOFT_GRAPH_APP_ID).id;
    return this.call("POST", "/oauth2PermissionGrants", { clientId, resourceId, scope, ...whom });
  }

  assignDirectoryRole(principalId: string, roleDefinitionId: string): void {
    const assignment = { principalId, roleDefinitionId, directoryScopeId: "/" };
    this.call("POST", "/roleManagement/directory/roleAssignments", assignment);
  }

  private api(appId: string): GraphBody {
    const read = (): GraphBody => this.call("GET", `/servicePrincipals(appId='${appId}')`);
    return appId === MICROSOFT_GRAPH_APP_ID ? (this.microsoftGraph ??= read()) : read();
  }
}

function bound({ sponsors, owners }: People): object {
  const references = (ids: string[]): string[] =>
    ids.map((id) => `https://graph.microsoft.com/v1.0/directoryObjects/${id}`);
  return { "sponsors@odata.bind": references(sponsors), ...(owners && { "owners@odata.bind": references(owners) }) };
}
