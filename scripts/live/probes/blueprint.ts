/** Probes of a blueprint's own properties and members. */
import { randomUUID } from "node:crypto";
import { GRAPH_APP_ID } from "../../../emulator";
import { BLUEPRINT } from "../../../provider/directory/kinds";
import type { Blueprint } from "../../../provider/directory/types";
import { literal, where } from "../../../provider/graph/odata";
import { type Bag, isBag, valueAt } from "../../../provider/values";
import { newRole, type Probes, type Scratch } from "./scratch";

const UPSERT = { headers: { Prefer: "create-if-missing" } };
const byName = (s: Scratch): string => `/applications(uniqueName=${literal(s.key)})/microsoft.graph.${BLUEPRINT.name}`;
const pattern = (name: string, more: object = {}): Bag => ({ "@odata.type": `#microsoft.graph.${name}`, ...more });
const ENTRY = { resourceAppId: GRAPH_APP_ID, inheritableScopes: pattern("allAllowedScopes") };

async function acceptsPatch(s: Scratch, patch: object, properties?: object): Promise<boolean> {
  return s.tenant.accepts("PATCH", (await s.blueprint(properties)).path, patch);
}

/** The path of its inheritable permissions. */
async function withEntry(s: Scratch): Promise<string> {
  const path = `${(await s.blueprint()).path}/inheritablePermissions`;
  await s.write("POST", path, ENTRY);
  return path;
}

async function ownersAfterBind(s: Scratch): Promise<string[]> {
  return s.ids(`${(await s.blueprint({ "owners@odata.bind": [s.link(s.given.sponsor)] })).path}/owners`);
}

export const BLUEPRINT_PROBES: Probes = {
  idEqualsAppId: (s) => s.blueprint().then(({ id, appId }) => id === appId),
  getWrappedInValue: async (s) =>
    isBag(valueAt((await s.tenant.send("GET", (await s.blueprint()).path)).body, ["value"])),
  ownersBindOnCreate: (s) =>
    ownersAfterBind(s).then(
      (owners) => (owners.includes(s.given.sponsor) ? "honoured" : "ignored"),
      (error: Error & { status?: number }) => (error.status === 400 ? "refused" : Promise.reject(error)),
    ),
  async creatorJoinsGivenOwners(s) {
    const owners = await ownersAfterBind(s);
    if (!owners.includes(s.given.sponsor)) throw new Error("the owner in the request was ignored");
    return owners.length > 1;
  },
  uniqueNameInPost: (s) => s.tenant.accepts("POST", BLUEPRINT.collection, { ...s.minimal, uniqueName: s.key }),
  getByUniqueName: (s) => s.write("PATCH", byName(s), s.minimal, UPSERT).then(() => s.tenant.accepts("GET", byName(s))),
  filterByUniqueName: (s) => s.tenant.accepts("GET", BLUEPRINT.collection + where({ uniqueName: s.key })),
  async upsertBindsOnUpdate(s) {
    const again = { ...s.minimal, "sponsors@odata.bind": [s.link(s.needs("colleagueId", "--colleague"))] };
    const { id } = await s.write<Blueprint>("PATCH", byName(s), s.minimal, UPSERT);
    if (!(await s.tenant.accepts("PATCH", byName(s), again, UPSERT))) return "refused";
    await s.tenant.settle();
    return (await s.ids(`${BLUEPRINT.path(id)}/sponsors`)).length > 1 ? "added" : "ignored";
  },
  async complexValues(s) {
    const { path } = await s.blueprint({ info: { supportUrl: "https://example.com/a" } });
    await s.write("PATCH", path, { info: { marketingUrl: "https://example.com/b" } });
    return valueAt(await s.read(path), ["info", "supportUrl"]) ? "merge" : "replace";
  },
  displayNameLimit: async (s) => ((await acceptsPatch(s, { displayName: s.displayName.padEnd(256, "x") })) ? 256 : 120),
  otherAudiences: (s) => acceptsPatch(s, { signInAudience: "AzureADMultipleOrgs" }),
  implicitGrant: (s) => acceptsPatch(s, { web: { implicitGrantSettings: { enableIdTokenIssuance: true } } }),
  async refusedEntitlementEdits(s) {
    const role = newRole();
    const isAccepted = await acceptsPatch(s, { appRoles: [{ ...role, description: "New" }] }, { appRoles: [role] });
    return isAccepted ? "valueAndMemberTypes" : "all";
  },
  newEntitlementsMayBeDisabled: (s) => acceptsPatch(s, { appRoles: [newRole({ isEnabled: false })] }),
  async preAuthorizationGoesFirst(s) {
    const scope = {
      id: randomUUID(),
      value: "probe",
      adminConsentDisplayName: "Probe",
      adminConsentDescription: "Probe",
    };
    const { path } = await s.blueprint({ api: { oauth2PermissionScopes: [scope] } });
    const ids = s.tenant.client.settings.apiVersion === "beta" ? "permissionIds" : "delegatedPermissionIds";
    const preAuthorizedApplications = [{ appId: GRAPH_APP_ID, [ids]: [scope.id] }];
    const oauth2PermissionScopes = [{ ...scope, isEnabled: false }];
    await s.write("PATCH", path, { api: { oauth2PermissionScopes, preAuthorizedApplications } });
    return !(await s.tenant.accepts("PATCH", path, {
      api: { oauth2PermissionScopes: [], preAuthorizedApplications: [] },
    }));
  },
  lastSponsorRemovable: async (s) =>
    s.tenant.accepts("DELETE", `${(await s.blueprint()).path}/sponsors/${s.given.sponsor}/$ref`),
  missingReferenceStatus: async (s) =>
    s.tenant.statusAmong([400, 404], "DELETE", `${(await s.blueprint()).path}/owners/${s.given.sponsor}/$ref`),
  policyRoutesWithCast: async (s) => s.tenant.accepts("GET", `${(await s.blueprint()).path}/appManagementPolicies`),
  async agentErrorCodes(s) {
    const refusal = await s.tenant.refusal("PATCH", (await s.blueprint()).path, { notes: "Probe" });
    if (!refusal) throw new Error("`notes` was accepted");
    return refusal.graphCode.startsWith("Agent");
  },
  async restoreLoses(s) {
    const { id, path } = await s.blueprint();
    await s.write("POST", `${path}/addPassword`, {});
    await s.write("DELETE", path);
    await s.write("POST", `/directory/deletedItems/${id}/restore`);
    if ((await s.read<Blueprint>(path)).passwordCredentials.length > 0) return "nothing";
    return (await s.ids(`${path}/sponsors`)).length > 0 ? "credentials" : "credentialsAndRelations";
  },
  async identifierUrisHeldWhileDeleted(s) {
    const identifierUris = [`api://${(await s.tenant.client.caller()).tenantId}/${s.key}`];
    const { id, path } = await s.blueprint({ identifierUris });
    await s.write("DELETE", path);
    const isFree = await acceptsPatch(s, { identifierUris });
    await s.tenant.send("DELETE", `/directory/deletedItems/${id}`);
    return !isFree;
  },
  async inheritablePatchStatus(s) {
    const patch = { inheritableScopes: pattern("noScopes") };
    return s.tenant.statusAmong([204, 200], "PATCH", `${await withEntry(s)}/${GRAPH_APP_ID}`, patch);
  },
  duplicateInheritableStatus: async (s) => s.tenant.statusAmong([409, 400], "POST", await withEntry(s), ENTRY),
  inheritableGetByKey: async (s) => s.tenant.accepts("GET", `${await withEntry(s)}/${GRAPH_APP_ID}`),
  async enumeratedScopes(s) {
    const entry = { ...ENTRY, inheritableScopes: pattern("enumeratedScopes", { scopes: ["User.Read"] }) };
    return s.tenant.accepts("POST", `${(await s.blueprint()).path}/inheritablePermissions`, entry);
  },
  async defaultInheritableRoles(s) {
    const roles = valueAt(await s.read(await withEntry(s)), ["value", 0, "inheritableRoles"]);
    return /allAllowed/.test(JSON.stringify(roles ?? {})) ? "allAllowed" : "none";
  },
  opaqueTokens: async (s) => (await s.tenant.client.caller()).isOpaque,
};
