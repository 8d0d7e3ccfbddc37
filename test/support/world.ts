import {
  createCertificate,
  createTenant,
  type EmulatorOptions,
  type FaultRule,
  type GraphBody,
  type Tenant,
} from "../../emulator";
import { DAY } from "../../provider/duration";
import { Administrator } from "../../scripts/administrator";
import { drive } from "./clock";
import { ModelStack, type Report } from "./model-stack";
import { declare, type Declaration, ref } from "./program";

export const GRAPH = "00000003-0000-0000-c000-000000000000";
/** The fewest permissions that read everything. */
export const READER = [
  "AgentIdentity.Read.All",
  "Directory.Read.All",
  "Policy.Read.All",
  "CustomSecAttributeAssignment.Read.All",
];
export const NOBODY = "11111111-2222-4333-8444-555555555555";
export const BLUEPRINTS = "/v1.0/applications/microsoft.graph.agentIdentityBlueprint";
export const AGENTS = "/v1.0/servicePrincipals/microsoft.graph.agentIdentity";
export const PRINCIPALS = "/v1.0/servicePrincipals/microsoft.graph.agentIdentityBlueprintPrincipal";
export const AGENT_USERS = "/v1.0/users/microsoft.graph.agentUser";

const certificates: ReturnType<typeof createCertificate>[] = [];

/** A numbered certificate, made once for the test file. */
export function certificate(index = 0) {
  const validity = { notBefore: new Date(Date.now() - 365 * DAY), notAfter: new Date(Date.now() + 3650 * DAY) };
  return (certificates[index] ??= createCertificate({ subject: `test-${index}`, ...validity }));
}

/** The tag that a create adds, to recognise its own object. */
export const MARKER = /^pulumi-agent-id:(agentIdentityBlueprint|agentIdentity):[0-9a-f]{16}:[0-9a-f]{16}$/;
export const withoutMarker = (tags: unknown) => (tags as string[]).filter((tag) => !MARKER.test(tag));

export const writes = ({ requests }: Pick<Report, "requests">) =>
  requests.filter(({ method, path }) => method !== "GET" && !path.endsWith("$batch"));

/** For `toEqual`. Under `toMatchObject`, the steps that a test lists would allow any others. */
export const stepsAndOutput = ({ steps, output }: Report) => ({ steps, output });

const scriptedFaults: { rule: FaultRule; fault: { fired: number } }[] = [];

// A test whose fault never fired has tested nothing.
afterEach(() => {
  const neverFired = scriptedFaults.splice(0).flatMap(({ rule, fault }) => (fault.fired === 0 ? [rule] : []));
  expect({ neverFired }).toEqual({ neverFired: [] });
});

/** A tenant with a sponsor, a stack on it, and an administrator who changes the tenant outside the stack. */
export class World {
  readonly sponsor;
  private readonly portal;

  constructor(
    readonly tenant: Tenant,
    readonly stack: ModelStack,
  ) {
    this.sponsor = tenant.addUser();
    this.portal = new Administrator(tenant);
  }

  blueprint(args: object = {}, options?: Declaration["options"]) {
    return declare(
      "AgentIdentityBlueprint",
      { displayName: "Agents", sponsors: [{ user: this.sponsor.id }], ...args },
      options,
    );
  }

  /** Scripts a fault. The test fails if it never fires. */
  failNext(rule: FaultRule) {
    const fault = this.tenant.failNext(rule);
    scriptedFaults.push({ rule, fault });
    return fault;
  }

  /** An administrator's call, which must succeed. */
  admin(method: string, path: string, body?: unknown): GraphBody {
    const answer = this.tenant.graph(method, path, body);
    if (answer.status >= 300) throw new Error(`${method} ${path}: ${JSON.stringify(answer.body)}`);
    return answer.body;
  }

  /** The route of the stack's blueprint "bp". */
  path(suffix = "", id = this.stack.out("bp").id) {
    return `/v1.0/applications/${id}/microsoft.graph.agentIdentityBlueprint${suffix}`;
  }

  live(): GraphBody {
    const body = this.admin("GET", this.path());
    return body.id ? body : (body.value as unknown as GraphBody);
  }

  list(path: string): GraphBody[] {
    const page = this.admin("GET", path);
    const next = page["@odata.nextLink"] as string | undefined;
    return [...page.value, ...(next ? this.list(next.replace(/^https:\/\/[^/]+/, "")) : [])];
  }

  ids(path: string) {
    return this.list(path)
      .map(({ id }) => id)
      .sort();
  }

  keyIds(kind: "passwordCredentials" | "keyCredentials") {
    const entries = this.live()[kind];
    return entries.map(({ keyId }) => keyId).sort();
  }

  /** A blueprint that the stack did not make. */
  foreignBlueprint(properties: object = {}) {
    return this.portal.addBlueprint("Theirs", { sponsors: [this.sponsor.id] }, properties);
  }

  /** An agent of the stack's blueprint that the stack did not make. */
  foreignAgent(displayName: string, appId = this.stack.out("bp").appId as string) {
    return this.portal.addAgent(appId, displayName, { sponsors: [this.sponsor.id] });
  }

  foreignPrincipal(appId: string) {
    return this.portal.addPrincipal(appId);
  }

  foreignUser(agentId: string, displayName = "Their user") {
    return this.portal.addAgentUser(agentId, displayName);
  }

  /** The body of a request to a `$ref` route. */
  reference(id: string) {
    return { "@odata.id": `https://graph.microsoft.com/v1.0/directoryObjects/${id}` };
  }

  addMember(relation: "sponsors" | "owners", id: string) {
    this.admin("POST", this.path(`/${relation}/$ref`), this.reference(id));
  }

  private api(appId: string) {
    return this.admin("GET", `/v1.0/servicePrincipals(appId='${appId}')`) as GraphBody & {
      appRoles: Record<string, string>[];
    };
  }

  grantRole(principalId: string, name: string, appId = GRAPH) {
    return this.portal.grantRole(principalId, name, appId);
  }

  /** Consents to scopes of Microsoft Graph, for all users or for one. */
  consent(clientId: string, scope: string, principalId?: string) {
    return this.portal.consent(clientId, scope, principalId);
  }

  rolesOf(principalId: string, appId = GRAPH) {
    const assigned = this.list(`/v1.0/servicePrincipals/${principalId}/appRoleAssignments`).map(
      ({ appRoleId }) => appRoleId,
    );
    return this.api(appId)
      .appRoles.flatMap(({ id, value }) => (assigned.includes(id) ? value : []))
      .sort();
  }

  plantPassword(displayName = "planted") {
    return this.admin("POST", this.path("/addPassword"), { passwordCredential: { displayName } });
  }

  plantKey(index: number) {
    const key = certificate(index).certificate.replace(/-----[^-]+-----|\s/g, "");
    const before = this.live().keyCredentials;
    this.admin("PATCH", this.path(), {
      keyCredentials: [...before, { type: "AsymmetricX509Cert", usage: "Verify", key }],
    });
    return this.keyIds("keyCredentials").find((id) => !before.some(({ keyId }) => keyId === id)) as string;
  }

  removeKey(id: string) {
    this.admin("PATCH", this.path(), {
      keyCredentials: this.live().keyCredentials.filter(({ keyId }) => keyId !== id),
    });
  }

  signsIn(clientSecret: string) {
    // Entra would refuse a missing secret too, as if it were revoked.
    if (!clientSecret) throw new Error("There is no secret to sign in with.");
    try {
      return (
        this.tenant.signIn({ clientId: this.stack.out("bp").appId as string, clientSecret }).appid ===
        this.stack.out("bp").appId
      );
    } catch (error) {
      if (!String(error).includes("AADSTS")) throw error;
      return false;
    }
  }

  /** Every agent object that is alive in the tenant. */
  everything() {
    return [BLUEPRINTS, PRINCIPALS, AGENTS, AGENT_USERS].flatMap((path) => this.ids(path));
  }
}

/** A world in memory. It needs `useVirtualClock`. */
export function world(options: EmulatorOptions = {}) {
  const tenant = createTenant({ seed: 1, ...options });
  return new World(tenant, new ModelStack(tenant, { transport: (request) => tenant.handle(request), drive }));
}

/** A world without replication delay, whose stack still allows for a minute of it. */
export const withSettleTime = () => {
  const w = world();
  w.stack.env.AGENTID_SETTLE_TIME = "60s";
  return w;
};

/** The same world, with a function that sees each request first and may answer it. */
export function intercepted(
  w: World,
  intercept: (request: Parameters<Tenant["handle"]>[0]) => ReturnType<Tenant["handle"]> | undefined,
) {
  return new World(
    w.tenant,
    new ModelStack(w.tenant, { drive, transport: (request) => intercept(request) ?? w.tenant.handle(request) }),
  );
}

/** A resource under the blueprint "bp". */
export const child = (type: string, args: object = {}, options?: Declaration["options"]) =>
  declare(type, { blueprintId: ref("bp"), ...args }, options);
export const password = (args: object = {}, options?: Declaration["options"]) =>
  child("BlueprintPassword", args, options);
export const key = (index = 0, args: object = {}, options?: Declaration["options"]) =>
  child("BlueprintKey", { certificate: certificate(index).certificate, ...args }, options);
export const proofBy = (index: number) => ({
  proof: { certificate: certificate(index).certificate, privateKey: certificate(index).privateKey },
});
export const federated = (args: object = {}, options?: Declaration["options"]) =>
  child(
    "BlueprintFederatedCredential",
    { name: "github", issuer: "https://issuer.example", subject: "main", ...args },
    options,
  );
export const grant = (args: object, to = "principal") =>
  declare("AgentPermissionGrant", { principalId: ref(to), resourceAppId: GRAPH, ...args });
export const agent = (w: World, args: object = {}, options?: Declaration["options"]) =>
  declare(
    "AgentIdentity",
    { blueprintPrincipalId: ref("principal"), displayName: "Agent", sponsors: [{ user: w.sponsor.id }], ...args },
    options,
  );
export const agentUser = (args: object = {}) =>
  declare("AgentUser", {
    agentIdentityId: ref("agent"),
    displayName: "Agent",
    userPrincipalName: "agent@contoso.example",
    ...args,
  });
export const role = (value: string, more = {}) => ({
  value,
  displayName: value,
  description: value,
  allowedMemberTypes: ["User"],
  ...more,
});
export const scope = (value: string, more = {}) => ({
  value,
  adminConsentDisplayName: value,
  adminConsentDescription: value,
  ...more,
});
