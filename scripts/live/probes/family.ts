/** Probes of principals, agents, their users and their permissions. */
import { randomUUID } from "node:crypto";
import { CREATE_AS_MANAGER } from "../../../provider/directory/blocked-permissions";
import { claimsOf } from "../../../provider/auth/access-token";
import { assignmentQuery } from "../../../provider/directory/grants";
import { AGENT, AGENT_USER, PRINCIPAL } from "../../../provider/directory/kinds";
import { agentsOf } from "../../../provider/directory/lists";
import { assignedToQuery, DEFAULT_ACCESS } from "../../../provider/directory/role-assignments";
import type { DirectoryObject } from "../../../provider/directory/types";
import { isGraphError } from "../../../provider/graph/graph-error";
import { whereIn } from "../../../provider/graph/odata";
import { type Bag, stringsIn } from "../../../provider/values";
import { newRole, type Probes, type Scratch } from "./scratch";

const GRANTS = "/oauth2PermissionGrants";

async function grantBody(s: Scratch): Promise<Bag> {
  const [{ id: clientId }, { id: resourceId }] = await Promise.all([s.principal(), s.microsoftGraph()]);
  const validity = s.tenant.client.settings.apiVersion === "beta" && {
    startTime: "2000-01-01T00:00:00Z",
    expiryTime: "2999-01-01T00:00:00Z",
  };
  return { clientId, resourceId, consentType: "AllPrincipals", scope: "User.Read", ...validity };
}

async function agentOf(s: Scratch, properties?: object): Promise<DirectoryObject> {
  return s.agent((await s.principal(properties)).blueprint.appId);
}

export const FAMILY_PROBES: Probes = {
  async createAsManager(s) {
    const [{ id, blueprint }, graph] = await Promise.all([s.principal(), s.microsoftGraph()]);
    const role = graph.appRoles?.find(({ value }) => value === CREATE_AS_MANAGER);
    const assignments = await s.read<{ value: Bag[] }>(assignmentQuery(id).path);
    if (assignments.value.some(({ appRoleId }) => appRoleId === role?.id)) return "shown";
    const { secretText } = await s.write("POST", `${blueprint.path}/addPassword`, {});
    const claims = claimsOf(await s.tenant.signInAs(blueprint.appId, String(secretText)));
    if (Object.keys(claims).length === 0) throw new Error("the blueprint's token is opaque");
    return stringsIn(claims.roles).includes(CREATE_AS_MANAGER) ? "hidden" : "mustBeGranted";
  },
  async expansionInLists(s) {
    const { id, blueprint } = await s.principal();
    await s.agent(blueprint.appId);
    const path = `${agentsOf(blueprint.appId)}&$select=id&$expand=sponsors`;
    if (!(await s.tenant.accepts("GET", path))) return "refused";
    const [agent] = (await s.read<{ value: Bag[] }>(path)).value;
    if (!agent) throw new Error(`the agent of ${id} is not listed yet`);
    return Array.isArray(agent.sponsors) ? "given" : "leftOut";
  },
  async filterWithIn(s) {
    const path = GRANTS + whereIn("clientId", [(await s.principal()).id, randomUUID()]);
    return (await s.tenant.accepts("GET", path)) ? "accepted" : "refused";
  },
  async defaultAccessBesideRoles(s) {
    const { id } = await s.principal({ appRoles: [newRole()] });
    const body = { principalId: s.given.sponsor, resourceId: id, appRoleId: DEFAULT_ACCESS };
    return s.tenant.accepts("POST", assignedToQuery(id).path, body);
  },
  async externalPrincipalOnCast(s) {
    const appId = s.needs("externalAppId", "--external");
    try {
      const { id } = await s.write<DirectoryObject>("POST", PRINCIPAL.collection, { appId });
      // It has the publisher's name, so the clean-up would not find it.
      await s.tenant.send("DELETE", PRINCIPAL.path(id));
      return true;
    } catch (error) {
      if (!isGraphError(error) || error.answer !== "blueprintNotLocal") throw error;
      return false;
    }
  },
  async castOfBaseType(s) {
    const path = PRINCIPAL.path((await s.microsoftGraph()).id);
    if (!(await s.tenant.accepts("GET", path))) return "refused";
    return (await s.read(path))["@odata.type"] ? "answered" : "answeredWithoutType";
  },
  async signInNeedsPrincipal(s) {
    const { appId, path } = await s.blueprint();
    const { secretText } = await s.write("POST", `${path}/addPassword`, {});
    return s.tenant.signInAs(appId, String(secretText)).then(
      () => false,
      (error: Error) => error.message.includes("AADSTS7000229") || Promise.reject(error),
    );
  },
  async newPrincipalWhileDeleted(s) {
    const { id, appId } = await s.principal();
    await s.write("DELETE", PRINCIPAL.path(id));
    return s.tenant.accepts("POST", PRINCIPAL.collection, { appId });
  },
  async principalPurgedWithBlueprint(s) {
    const { id, blueprint } = await s.principal();
    await s.write("DELETE", blueprint.path);
    await s.write("DELETE", `/directory/deletedItems/${blueprint.id}`);
    return !(await s.tenant.accepts("GET", `/directory/deletedItems/${id}`));
  },
  async cascadeOnDelete(s) {
    const principal = await s.principal();
    const agent = await s.agent(principal.blueprint.appId);
    const user = await s.user(agent.id);
    await s.write("DELETE", PRINCIPAL.path(principal.id));
    if (await s.tenant.accepts("GET", AGENT.path(agent.id))) return "none";
    return (await s.tenant.accepts("GET", AGENT_USER.path(user.id))) ? "identities" : "identitiesAndUsers";
  },
  async tagsReachIdentities(s) {
    const { id } = await agentOf(s, { tags: ["probe"] });
    return (await s.read<DirectoryObject>(AGENT.path(id))).tags?.includes("probe") === true;
  },
  async attributeNamesIgnoreCase(s) {
    const [set = "", name = ""] = s.needs("attribute", "--attribute").split(".");
    const respelt = name === name.toUpperCase() ? name.toLowerCase() : name.toUpperCase();
    const values = { "@odata.type": "#Microsoft.DirectoryServices.CustomSecurityAttributeValue", [respelt]: "probe" };
    const { id } = await s.principal();
    return s.tenant.accepts("PATCH", PRINCIPAL.path(id), { customSecurityAttributes: { [set]: values } });
  },
  async agentUserPatchNeedsType(s) {
    const { id } = await s.user((await agentOf(s)).id);
    return !(await s.tenant.accepts("PATCH", AGENT_USER.path(id), { jobTitle: "Probe" }));
  },
  async missingParentMessage(s) {
    const refusal = await s.tenant.refusal("POST", AGENT_USER.collection, s.userBody(randomUUID()));
    if (refusal?.answer !== "newAgent" && refusal?.answer !== "newReference")
      throw refusal ?? new Error("it was accepted");
    return refusal.answer === "newAgent" ? "identityParent" : "objectWithId";
  },
  async duplicateGrantStatus(s) {
    const body = await grantBody(s);
    await s.write("POST", GRANTS, body);
    return s.tenant.statusAmong([409, 400], "POST", GRANTS, body);
  },
  async missingGrantUser(s) {
    const body = { ...(await grantBody(s)), consentType: "Principal", principalId: randomUUID() };
    return (await s.tenant.statusAmong([404, 400], "POST", GRANTS, body)) === 404 ? "notFound" : "principalNotFound";
  },
  async betaGrantNeeds(s) {
    const body = { ...(await grantBody(s)), startTime: undefined, expiryTime: "2999-01-01T00:00:00Z" };
    return (await s.tenant.accepts("POST", GRANTS, body, { beta: true })) ? "expiryTime" : "startAndExpiryTime";
  },
};
