import { X509Certificate } from "node:crypto";
import type { ApiPermissions, Client, ClientOptions, Tenant } from "./api";
import { AGENT_365_APIS, extendOffer, GRAPH_API } from "./directory/apis";
import { GRAPH_APP_ID } from "./directory/app-ids";
import { keyFromCertificate } from "./directory/credentials";
import { newApplication, newServicePrincipal, type Password } from "./directory/objects";
import { defaultProperties } from "./directory/properties";
import { DEFAULT_SEATS, skuIdOf } from "./directory/skus";
import { DEFAULT_PERMISSIONS } from "./graph/permissions";
import { newSecret } from "./random";
import { EXCHANGE_AUDIENCE } from "./signin/tokens";
import { DAY, durationMs, wholeSeconds } from "./time";
import type { World } from "./world";

/** Long enough for a test that moves its clock on by years. */
const CLIENT_SECRET_LIFETIME = 100 * 365 * DAY;

function lastingPassword(world: World, secret: string): Password {
  const validity = { startDateTime: wholeSeconds(0), endDateTime: wholeSeconds(world.now() + CLIENT_SECRET_LIFETIME) };
  return { keyId: world.newId(), displayName: null, secret, ...validity };
}

export function addMicrosoftGraph(world: World): void {
  const graph = { appId: GRAPH_APP_ID, displayName: "Microsoft Graph", ...GRAPH_API };
  world.store.put(newServicePrincipal({ id: world.newId(), createdAt: world.now(), ...graph }));
}

export function addClient(world: World, displayName: string, options: ClientOptions = {}): Client {
  const { permissions = DEFAULT_PERMISSIONS, certificate, federated } = options;
  const client = { appId: world.newId(), servicePrincipalId: world.newId(), secret: newSecret() };
  const { appId, servicePrincipalId, secret } = client;
  if (options.publicClient === false) world.confidentialClients.add(appId);
  const trust = { name: "pipeline", audiences: [EXCHANGE_AUDIENCE], description: null, claimsMatchingExpression: null };
  world.store.put(
    newApplication({
      type: "application",
      id: world.newId(),
      appId,
      createdAt: world.now(),
      properties: { ...defaultProperties(), displayName },
      passwords: [lastingPassword(world, secret)],
      keys: certificate ? [keyFromCertificate(world.newId(), new X509Certificate(certificate))] : [],
      federated: federated ? [{ id: world.newId(), ...trust, ...federated }] : [],
    }),
  );
  world.store.put(
    newServicePrincipal({ id: servicePrincipalId, appId, createdAt: world.now(), displayName, permissions }),
  );
  return client;
}

/**
 * An API's permissions are kept on its application, or on its service principal if another tenant has the application.
 */
function addApiPermissions({ store }: World, appId: string, permissions: ApiPermissions): void {
  const application = store.primary.find("application", "appId", appId);
  if (application) {
    const { properties } = application;
    const offer = { appRoles: properties.appRoles, scopes: properties.api.oauth2PermissionScopes };
    const { appRoles, scopes } = extendOffer(appId, offer, permissions);
    const api = { ...properties.api, oauth2PermissionScopes: scopes };
    return store.put({ ...application, properties: { ...properties, appRoles, api } });
  }
  const principal = store.primary.find("servicePrincipal", "appId", appId);
  if (!principal) throw new Error(`The tenant has no API with the appId ${appId}. Add one with addServicePrincipal.`);
  store.put({ ...principal, ...extendOffer(appId, principal, permissions) });
}

type Population = Pick<
  Tenant,
  | "addUser"
  | "addGroup"
  | "addServicePrincipal"
  | "addApplication"
  | "addApiPermissions"
  | "addPolicy"
  | "addPublisher"
  | "addLicense"
  | "addAttribute"
  | "addExternalBlueprint"
>;

/** Adds what a tenant has before any program runs. All of it is on every replica at once. */
export function population(world: World): Population {
  const { store } = world;
  let count = 0;
  const entry = () => ({ id: world.newId(), createdAt: world.now() });

  return {
    addUser({ userPrincipalName = `user${++count}@${world.domain}`, displayName, mail, aliases = [] } = {}) {
      if (store.primary.find("user", "userPrincipalName", userPrincipalName)) {
        throw new Error(`The tenant already has a user named ${userPrincipalName}.`);
      }
      const [mailNickname = ""] = userPrincipalName.split("@");
      const user = { ...entry(), userPrincipalName, mailNickname, displayName: displayName ?? mailNickname };
      store.put({
        kind: "user",
        type: "user",
        accountEnabled: true,
        sponsors: [],
        ...user,
        ...(mail && { addresses: [mail, ...aliases] }),
      });
      return { id: user.id, userPrincipalName };
    },

    addGroup({ kind = "microsoft365", displayName = `Group ${++count}`, members = [] } = {}) {
      const group = { ...entry(), displayName, groupKind: kind, members: [...members] };
      store.put({ kind: "group", type: "group", ...group });
      return { id: group.id };
    },

    addServicePrincipal({ displayName, appId: givenAppId, ...permissions } = {}) {
      const { id, createdAt } = entry();
      const appId = givenAppId?.toLowerCase() ?? world.newId();
      if (store.primary.find("servicePrincipal", "appId", appId)) {
        throw new Error(`The tenant already has a service principal with the appId ${appId}.`);
      }
      const known = AGENT_365_APIS[appId] ?? { displayName: `API ${++count}` };
      store.put(newServicePrincipal({ id, appId, createdAt, displayName: displayName ?? known.displayName }));
      addApiPermissions(world, appId, known as ApiPermissions);
      addApiPermissions(world, appId, permissions);
      return { id, appId };
    },

    addApplication({ displayName = `API ${++count}`, ...permissions } = {}) {
      const { id, createdAt } = entry();
      const appId = world.newId();
      const properties = { ...defaultProperties(), displayName };
      store.put(newApplication({ type: "application", id, appId, createdAt, properties }));
      addApiPermissions(world, appId, permissions);
      return { id, appId };
    },

    addApiPermissions: (appId, permissions) => addApiPermissions(world, appId, permissions),

    addExternalBlueprint({ displayName = `Blueprint ${++count}`, tags = [], ...permissions } = {}) {
      const [appId, tenantId, secret] = [world.newId(), world.newId(), newSecret()];
      const properties = { ...defaultProperties(), displayName, tags, signInAudience: "AzureADMultipleOrgs" as const };
      const passwords = [lastingPassword(world, secret)];
      const type = "agentIdentityBlueprint";
      store.put(newApplication({ ...entry(), type, appId, properties, passwords, homeTenantId: tenantId }));
      addApiPermissions(world, appId, permissions);
      return { appId, tenantId, secret };
    },

    addLicense({ skuPartNumber, units = DEFAULT_SEATS, skuId: givenId }) {
      const skuId = givenId?.toLowerCase() ?? skuIdOf(skuPartNumber);
      world.skus.set(skuId, { skuPartNumber, units });
      return { skuId };
    },

    addAttribute({ set, name, type = "String", isCollection }) {
      if (!["String", "Integer", "Boolean"].includes(type) || (isCollection && type === "Boolean"))
        throw new Error(
          'An attribute\'s type is "String", "Integer" or "Boolean". The first two may have `isCollection`.',
        );
      world.attributes.set(`${set}.${name}`.toLowerCase(), { set, name, type, isCollection });
    },

    addPolicy(limits = {}) {
      // A malformed duration should fail here, not in the request that meets the policy.
      for (const duration of [limits.passwordLifetime, limits.keyLifetime]) if (duration) durationMs(duration);
      const policy = { ...entry(), displayName: `Policy ${++count}`, ...limits };
      store.put({ kind: "appManagementPolicy", type: "appManagementPolicy", ...policy });
      return { id: policy.id };
    },

    addPublisher({ displayName = "Contoso Ltd" } = {}) {
      const verifiedPublisherId = String(1_000_000 + ++count);
      world.publishers.set(verifiedPublisherId, displayName);
      return { verifiedPublisherId, displayName };
    },
  };
}
