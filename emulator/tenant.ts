import type { Client, Tenant, TokenOptions } from "./api";
import { AZURE_CLI_APP_ID } from "./directory/app-ids";
import type { OwnClients } from "./files/data-folder";
import type { Caller } from "./graph/call";
import { DEFAULT_PERMISSIONS } from "./graph/permissions";
import { route } from "./graph/router";
import { lowerCaseNames, parseJson } from "./json";
import { Gateway } from "./network/gateway";
import { applyOptions, type EmulatorOptions } from "./options";
import { addClient, addMicrosoftGraph, population } from "./population";
import { publish } from "./publishing";
import { signIn } from "./signin/endpoint";
import { signJwt } from "./signin/jwt";
import { EXCHANGE_AUDIENCE, GRAPH_AUDIENCE, issueAccessToken } from "./signin/tokens";
import { MINUTE } from "./time";
import { World } from "./world";

/** Where a tenant is reached. A server fills this in once it knows its port. */
export interface Address {
  origin: string;
  caCertificatePath?: string;
  /** That certificate and the usual roots, for clients that take a bundle in place of their own. */
  caBundlePath?: string;
}

function environment(world: World, address: Address, client: Client): Record<string, string> {
  const { origin, caCertificatePath, caBundlePath } = address;
  const { lagMs } = world.settings;
  return {
    AZURE_TENANT_ID: world.tenantId,
    AZURE_CLIENT_ID: client.appId,
    AZURE_CLIENT_SECRET: client.secret,
    AZURE_AUTHORITY_HOST: origin,
    AGENTID_GRAPH_ENDPOINT: origin,
    AGENTID_SETTLE_TIME: lagMs === 0 ? "0s" : `${Math.ceil(lagMs + lagMs / 10 + 200)}ms`,
    ...(caCertificatePath && {
      AGENTID_CA_CERTIFICATE_PATH: caCertificatePath,
      NODE_EXTRA_CA_CERTS: caCertificatePath,
    }),
    ...(caBundlePath && { REQUESTS_CA_BUNDLE: caBundlePath }),
  };
}

function issueToken(world: World, defaultClient: Client, options: TokenOptions): string {
  const { appId, userId, scopes, resource: audience = GRAPH_AUDIENCE } = options;
  if (userId) {
    const user = { appId: appId ?? AZURE_CLI_APP_ID, objectId: userId, permissions: scopes ?? DEFAULT_PERMISSIONS };
    return issueAccessToken(world, { audience, delegated: true, ...user });
  }
  const principal = world.store.primary.find("servicePrincipal", "appId", appId ?? defaultClient.appId);
  if (!principal) throw new Error(`The tenant has no client with the appId ${appId}. Add one with addClient.`);
  const application = { appId: principal.appId, objectId: principal.id, permissions: scopes ?? principal.permissions };
  return issueAccessToken(world, { audience, ...application });
}

/** A copy through JSON, so that a test shares nothing with the tenant and sees what a client would. */
function overTheWire(value: unknown): unknown {
  return value === undefined ? undefined : parseJson(JSON.stringify(value));
}

const worlds = new WeakMap<Tenant, World>();

/** Adds what every tenant starts with. */
export function initialize(world: World): OwnClients {
  addMicrosoftGraph(world);
  return { deployer: addClient(world, "Deployer"), portal: addClient(world, "Admin portal") };
}

export function tenantAt(address: Address, world: World, { deployer: client, portal }: OwnClients): Tenant {
  const gateway = new Gateway(world);
  const administrator: Caller = {
    appId: portal.appId,
    objectId: portal.servicePrincipalId,
    delegated: false,
    permissions: new Set(),
    administrator: true,
  };

  const tenant: Tenant = {
    tenantId: world.tenantId,
    domain: world.domain,
    client,
    get env() {
      return environment(world, address, client);
    },
    requests: gateway.requests,
    handle: (request) => gateway.handle(request),

    ...population(world),
    addClient(clientOptions) {
      const added = addClient(world, "Client", clientOptions);
      return {
        ...added,
        get env() {
          return environment(world, address, added);
        },
      };
    },
    publishTo(other) {
      const customer = worlds.get(other);
      if (!customer || customer.tenantId === world.tenantId)
        throw new Error("Give another tenant from createTenant or startEmulator, with another seed.");
      publish(world, customer);
    },

    issueFederatedToken: ({ issuer, subject, audience = EXCHANGE_AUDIENCE, claims, lifetimeMs = 10 * MINUTE }) =>
      signJwt({ iss: issuer, sub: subject, aud: audience, ...claims }, world.now(), lifetimeMs),
    issueToken: (tokenOptions = {}) => issueToken(world, client, tokenOptions),
    signIn: (signInOptions) => signIn(world, signInOptions),

    graph<Body>(method: string, path: string, body?: unknown, headers: Record<string, string> = {}) {
      const reply = route(world, administrator, {
        method: method.toUpperCase(),
        url: new URL(path, address.origin),
        headers: lowerCaseNames(headers),
        body: overTheWire(body),
      });
      return { status: reply.status, body: overTheWire(reply.body) as Body };
    },

    configure(changes) {
      world.settings = applyOptions(world.settings, changes);
    },
    failNext: (rule) => gateway.faults.add(rule),
    clearFaults: () => gateway.faults.clear(),
  };
  worlds.set(tenant, world);
  return tenant;
}

/** Makes a tenant in memory, with no socket. Send it requests through `handle`. It runs under fake timers too. */
export function createTenant(options: EmulatorOptions = {}): Tenant {
  const world = new World(options);
  return tenantAt({ origin: "https://localhost" }, world, initialize(world));
}
