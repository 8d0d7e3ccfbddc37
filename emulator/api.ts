import type { EmulatorOptions, FaultRates } from "./options";

export interface HttpRequest {
  method: string;
  /** Absolute. */
  url: string;
  headers: Record<string, string>;
  body?: string;
}

export interface HttpResponse {
  status: number;
  /** With lower-case names. */
  headers: Record<string, string>;
  body: string;
}

/**
 * Any JSON answer of Graph. The members that tests reach for most are typed; which are present depends on the route.
 */
export interface GraphBody {
  id: string;
  appId: string;
  displayName: string;
  keyId: string;
  secretText: string;
  value: GraphBody[];
  passwordCredentials: GraphBody[];
  keyCredentials: GraphBody[];
  error: { code: string; message: string };
  [property: string]: unknown;
}

export interface LoggedRequest {
  method: string;
  /** With the version and the query, as sent. */
  path: string;
  /** 0 if the connection dropped or hangs. */
  status: number;
  /** The request's body, parsed. */
  body?: unknown;
  /** The requests inside a `$batch`. */
  items?: { method: string; path: string; status: number }[];
}

export type Fault =
  | keyof FaultRates
  | "hang"
  | "hangAfter"
  | { status: number; code: string; message: string; headers?: Record<string, string> };

export interface FaultRule {
  /** With a method and no path, the rule passes over the POST of a `$batch` and looks at its items. */
  method?: string;
  /** Tried on the path with its version and query, both as sent and percent-decoded. */
  path?: RegExp;
  /** How many matching requests fail. @default 1 */
  times?: number;
  /** How many matching requests pass first. @default 0 */
  skip?: number;
  /** Aims the rule at the token endpoint in place of Graph. @default false */
  signIn?: boolean;
  fault: Fault;
}

/** A fault that `failNext` has scripted. */
export interface ScriptedFault {
  /** How many requests it has struck so far. A test that expects the fault should check that this is not 0. */
  readonly fired: number;
}

/** An application that can sign in to the tenant. */
export interface Client {
  appId: string;
  servicePrincipalId: string;
  secret: string;
}

export interface ClientOptions {
  /** Its application permissions on Graph. @default all that the emulator checks but `Directory.ReadWrite.All` */
  permissions?: string[];
  /** A PEM certificate that it may sign in with. */
  certificate?: string;
  /** An outside identity that it trusts; see `issueFederatedToken`. */
  federated?: { issuer: string; subject: string };
  /** Whether a person may sign in through it, in a browser or by device code. Its `permissions` are then their scopes. @default true */
  publicClient?: boolean;
}

export interface FederatedTokenOptions {
  issuer: string;
  subject: string;
  /** @default "api://AzureADTokenExchange" */
  audience?: string;
  claims?: Record<string, unknown>;
  /** @default ten minutes */
  lifetimeMs?: number;
}

export interface TokenOptions {
  /** @default the default client; with `userId`, the Azure CLI */
  appId?: string;
  /** Makes the token a delegated one, for this user. */
  userId?: string;
  /** The permissions in the token. @default the application's own; with `userId`, those of the default client */
  scopes?: string[];
  /** The appId or identifier URI of the API that the token is for. An agent acts on behalf of a user with a token for its blueprint. @default Graph */
  resource?: string;
}

export interface SignInOptions {
  clientId: string;
  clientSecret?: string;
  /** A JWT signed with one of the client's certificates, or a federated token. */
  clientAssertion?: string;
  /** Exchanges the blueprint's token for one of this agent identity. */
  agentId?: string;
  /** Goes on to sign in as this user of the agent identity, by principal name or id. The token then has `scp`. */
  agentUser?: string;
  /** The appId or identifier URI of the API that the token is for. @default Graph */
  resource?: string;
}

export interface PolicyOptions {
  /** An ISO 8601 duration, such as `P90D`. */
  passwordLifetime?: string;
  keyLifetime?: string;
  blockPasswords?: boolean;
}

/** What an API offers, by name. */
export interface ApiPermissions {
  /** App roles, which applications can be granted. */
  roles?: string[];
  /** Delegated scopes. */
  scopes?: string[];
}

export interface UserOptions {
  userPrincipalName?: string;
  displayName?: string;
  /** Its mail address. A guest's is its own. */
  mail?: string;
  /** Its other mail addresses. They need `mail`. */
  aliases?: string[];
}

export interface LicenseOptions {
  /** Such as `SPE_E5`. */
  skuPartNumber: string;
  /** Tells it from another subscription with the same part number. */
  skuId?: string;
  /** The number of seats. @default 25 */
  units?: number;
}

/** The definition of a custom security attribute. */
export interface AttributeOptions {
  set: string;
  name: string;
  /** @default "String" */
  type?: "String" | "Integer" | "Boolean";
  /** Whether its value is a list. If this is left out, it takes a list or a single value. */
  isCollection?: boolean;
}

export type GroupKind = "microsoft365" | "dynamic" | "security" | "roleAssignable";

/** An Entra tenant in memory. */
export interface Tenant {
  readonly tenantId: string;
  /** Its verified domain. */
  readonly domain: string;
  /** The variables that point the provider at this tenant, as the default client. */
  readonly env: Record<string, string>;
  /** The default client, which may make every call. */
  readonly client: Client;
  /** HTTP requests to Graph, oldest first. Sign-ins are left out. Set `length` to 0 to start afresh. */
  readonly requests: LoggedRequest[];

  /**
   * Answers one HTTP request. Rejects with the code `ECONNRESET` for a dropped connection; never settles for a hang.
   */
  handle(request: HttpRequest): Promise<HttpResponse>;

  /** Adds a user. A principal name with `#EXT#` makes a guest. */
  addUser(options?: UserOptions): { id: string; userPrincipalName: string };
  /**
   * Adds a group. Only `microsoft365` (the default) and `dynamic` groups may sponsor a blueprint. `members` are object
   * ids, and stand for a dynamic group's rule.
   */
  addGroup(options?: { kind?: GroupKind; displayName?: string; members?: string[] }): { id: string };
  /**
   * Adds an API with these app roles and delegated scopes. With the `appId` from `addApplication`, adds its principal.
   */
  addServicePrincipal(options?: ApiPermissions & { displayName?: string; appId?: string }): {
    id: string;
    appId: string;
  };
  /** Registers an API that has no service principal, so nothing of it can be granted yet. */
  addApplication(options?: ApiPermissions & { displayName?: string }): { id: string; appId: string };
  /** Adds app roles and delegated scopes to an API that exists. Those that it has already stay as they are. */
  addApiPermissions(appId: string, permissions: ApiPermissions): void;
  /**
   * Adds a blueprint that another tenant publishes. Graph shows it only through its principal, which you then create.
   */
  addExternalBlueprint(options?: ApiPermissions & { displayName?: string; tags?: string[] }): {
    appId: string;
    tenantId: string;
    secret: string;
  };
  /** From now on, another tenant can create principals for this one's multi-tenant blueprints. */
  publishTo(other: Tenant): void;
  /** Adds a subscription, or changes its number of seats. */
  addLicense(options: LicenseOptions): { skuId: string };
  /** Defines a custom security attribute. */
  addAttribute(options: AttributeOptions): void;
  /** Adds an app management policy, which limits the credentials of the blueprints that it is assigned to. */
  addPolicy(options?: PolicyOptions): { id: string };
  /** Adds a partner account that can be a blueprint's verified publisher. */
  addPublisher(options?: { displayName?: string }): { verifiedPublisherId: string; displayName: string };
  /** Adds another client, with the variables that sign in with its secret. */
  addClient(options?: ClientOptions): Client & { readonly env: Record<string, string> };

  /** Signs a token in the name of an outside issuer, such as GitHub Actions. */
  issueFederatedToken(options: FederatedTokenOptions): string;
  /** Signs an access token, as the Azure CLI or a managed identity would hand out. */
  issueToken(options?: TokenOptions): string;
  /** Signs in, free of lag and faults. Returns the token's claims, or throws the `AADSTS` error. */
  signIn(options: SignInOptions): Record<string, unknown>;

  /**
   * Calls Graph as an administrator: validated, but free of lag, faults, permissions and short pages, and not logged.
   * A refusal is returned, not thrown.
   *
   * @example tenant.graph("PATCH", `/v1.0/applications/${id}`, { description: "Edited in the portal" })
   */
  graph<Body = GraphBody>(
    method: string,
    path: string,
    body?: unknown,
    headers?: Record<string, string>,
  ): { status: number; body: Body };

  /** Changes options while the tenant runs. */
  configure(options: Partial<EmulatorOptions>): void;
  /** Scripts a fault for the next matching requests, batch items included. */
  failNext(rule: FaultRule): ScriptedFault;
  /** Drops the scripted faults and sets the rates of the random ones to zero. */
  clearFaults(): void;
}

/** A tenant served over HTTPS on loopback. */
export interface Emulator extends Tenant {
  /** The origin of both Graph and the token endpoint. */
  readonly url: string;
  /** The PEM certificate that a client must trust. */
  readonly caCertificate: string;
  /** Closes the server and its connections, and removes its temporary files. */
  stop(): Promise<void>;
}
