import { z } from "zod";
import { CREATE_AS_MANAGER } from "../directory/apis";
import { GRAPH_APP_ID } from "../directory/app-ids";
import { type Application, newServicePrincipal, type ServicePrincipal } from "../directory/objects";
import { guid, tags } from "../directory/properties";
import { bodyOf, parse } from "../graph/body";
import { type Call, NO_CONTENT, type Reply, type Routes, type Segment } from "../graph/call";
import { created, readRoutes } from "../graph/collections";
import { agentError, badRequest, denied, GraphError, refusal } from "../graph/errors";
import { target } from "../graph/lookup";
import { typeNamed } from "../graph/path";
import { authorize, may } from "../graph/permissions";
import { patchAttributes } from "../rules/attributes";
import { bindMembers, ownersWithCreator, requiredSponsors } from "../rules/members";

const PRINCIPAL = "agentIdentityBlueprintPrincipal";
const AGENT = "agentIdentity";
const MOST_AGENTS = 250;
const NOT_LOCAL =
  "When using this permission, the backing application of the service principal being created must in the local tenant";

const displayName = z.string().min(1).max(256);
const binds = { "sponsors@odata.bind": z.unknown().optional(), "owners@odata.bind": z.unknown().optional() };
const principalChanges = z
  .strictObject({ accountEnabled: z.boolean(), appRoleAssignmentRequired: z.boolean(), tags })
  .partial();
const agentChanges = z.strictObject({ accountEnabled: z.boolean(), displayName, tags }).partial();
const newPrincipal = principalChanges.extend({ appId: guid, ...binds });
const newAgent = agentChanges.extend({ displayName, agentIdentityBlueprintId: guid, ...binds });

function credentialsNotSupported(call: Call): Error {
  const message =
    "Credentials are not supported for agent identities. All credentials must be added to the agent identity blueprint.";
  return agentError(call, "AgentIdentity_CredentialsNotSupported", message);
}

function backingApplication(call: Call, appId: string): Application {
  const application = call.primary.find("application", "appId", appId);
  if (application && call.replica.live(application.id)) return application;
  // Graph has two ways to say that it has not seen a new application yet.
  if (application && call.world.random.replicas.fraction() < 0.5) throw denied(NOT_LOCAL);
  const message = `The appId '${appId}' of the service principal does not reference a valid application object.`;
  const details = { code: "NoBackingApplicationObject", target: "appId" };
  throw new GraphError(400, "Request_BadRequest", message, { details });
}

export function checkNoPrincipal(call: Call, appId: string, countDeleted: boolean): void {
  const holders = call.primary.holders("servicePrincipal", "appId", appId);
  if (!holders.some(({ deletedAt }) => deletedAt === undefined || countDeleted)) return;
  throw refusal(
    409,
    `The service principal cannot be created, updated, or restored because the service principal name ${appId} is already in use.`,
  );
}

/** What Entra gives a new principal, so that its blueprint can create agents. */
function rightToCreateAgents({ unknowns, primary, world }: Call): Partial<ServicePrincipal> {
  if (unknowns.createAsManager === "hidden") return { permissions: [CREATE_AS_MANAGER] };
  const graph = primary.find("servicePrincipal", "appId", GRAPH_APP_ID);
  const role = graph?.appRoles.find(({ value }) => value === CREATE_AS_MANAGER);
  if (unknowns.createAsManager !== "shown" || !graph || !role) return {};
  const ids = { id: world.newOpaqueId(), resourceId: graph.id, appRoleId: role.id };
  return { assignments: [{ ...ids, createdAt: world.now(), isBuiltIn: true }] };
}

function createPrincipal(call: Call, typed: boolean): Reply {
  const body = bodyOf(call);
  authorize(call, "create", call.cast && !("@odata.type" in body) ? PRINCIPAL : "servicePrincipal");
  const {
    "sponsors@odata.bind": sponsors,
    "owners@odata.bind": owners,
    ...given
  } = parse(newPrincipal, body, "ServicePrincipal");
  const application = backingApplication(call, given.appId);
  const ofBlueprint = application.type === "agentIdentityBlueprint";
  if (typed && !ofBlueprint) {
    const message = "An Agent Blueprint Principal can only be created for an Agent Blueprint.";
    throw agentError(call, "AgentBlueprintPrincipal_RequireAgentBlueprint", message);
  }
  if (call.cast && application.homeTenantId && !call.unknowns.externalPrincipalOnCast) throw denied(NOT_LOCAL);
  checkNoPrincipal(call, given.appId, !call.unknowns.newPrincipalWhileDeleted);
  const type = ofBlueprint ? PRINCIPAL : "servicePrincipal";
  const principal = newServicePrincipal({
    ...given,
    type,
    id: call.world.newId(),
    createdAt: call.world.now(),
    displayName: application.properties.displayName,
    createdByAppId: call.caller.appId,
    ...(ofBlueprint && rightToCreateAgents(call)),
    sponsors: bindMembers(call, [], sponsors, "sponsors", type),
    owners: ownersWithCreator(call, owners, type),
  });
  return created(call, principal);
}

function authorizeAgentCreation(call: Call, blueprintAppId: string): void {
  const { appId, objectId, permissions } = call.caller;
  if (call.primary.live(objectId)?.type === AGENT) {
    const name = "Error_AgentIdentitiesCreatingAgentIdentitiesNotAllowed";
    throw agentError(call, name, "Agent identities cannot create other agent identities.");
  }
  if (!permissions.has(CREATE_AS_MANAGER) || may(call, "create", AGENT)) return authorize(call, "create", AGENT);
  if (appId === blueprintAppId) return;
  const name = "Error_AgentBlueprintCannotCreateAssociatedIdentity";
  throw agentError(call, name, "An Agent Blueprint can only create its own agent identities.");
}

function checkParent(call: Call, appId: string): void {
  for (const view of [call.replica, call.primary]) {
    const parent = view.find("application", "appId", appId);
    if (!parent) throw badRequest(`Object with id ${appId} not found`);
    if (parent.type !== "agentIdentityBlueprint") {
      throw agentError(
        call,
        "AgentIdentity_IncompatibleParentType",
        "The parent application is not an Agent Blueprint.",
      );
    }
    if (!view.find("servicePrincipal", "appId", appId)) {
      const message = "The Agent Blueprint Principal for the Agent Blueprint does not exist.";
      throw agentError(call, "AgentIdentity_AgentBlueprintPrincipalDoesNotExist", message);
    }
  }
  const siblings = call.primary.holders("servicePrincipal", "agentIdentityBlueprintId", appId);
  if (!call.caller.delegated && siblings.length >= MOST_AGENTS) {
    throw agentError(
      call,
      "AgentIdentity_LimitExceeded",
      "The limit of agent identities for this blueprint has been exceeded.",
    );
  }
}

function createAgent(call: Call): Reply {
  const body = parse(newAgent, bodyOf(call), "AgentIdentity");
  const { "sponsors@odata.bind": sponsors, "owners@odata.bind": owners, ...given } = body;
  authorizeAgentCreation(call, given.agentIdentityBlueprintId);
  checkParent(call, given.agentIdentityBlueprintId);
  const id = call.world.newId();
  const agent = newServicePrincipal({
    ...given,
    type: AGENT,
    id,
    appId: id,
    createdAt: call.world.now(),
    createdByAppId: call.caller.appId,
    sponsors: requiredSponsors(call, sponsors, AGENT),
    owners: bindMembers(call, [], owners, "owners", AGENT),
  });
  return created(call, agent);
}

function update(call: Call, key: Segment): Reply {
  const { customSecurityAttributes, ...body } = bodyOf(call);
  const onlySwitches = Object.keys(bodyOf(call)).every((name) => name === "accountEnabled" || name === "@odata.type");
  const principal = target(call, "servicePrincipal", key, onlySwitches ? "enable" : "update");
  if ("keyCredentials" in body || "passwordCredentials" in body) throw credentialsNotSupported(call);
  const changes =
    principal.type === AGENT
      ? parse(agentChanges, body, "AgentIdentity")
      : parse(principalChanges, body, "ServicePrincipal");
  call.save({
    ...principal,
    ...changes,
    attributes: patchAttributes(call, principal.attributes, customSecurityAttributes),
  });
  return NO_CONTENT;
}

function addCredential(call: Call, key: Segment): Reply {
  target(call, "servicePrincipal", key, "update");
  throw credentialsNotSupported(call);
}

export const servicePrincipalRoutes: Routes = {
  ...readRoutes("servicePrincipal"),
  "POST servicePrincipals": (call) => {
    const type = call.cast ?? typeNamed(bodyOf(call)["@odata.type"]);
    return type === AGENT ? createAgent(call) : createPrincipal(call, type === PRINCIPAL);
  },
  "PATCH servicePrincipals/{id}": update,
  "POST servicePrincipals/{id}/addPassword": addCredential,
  "POST servicePrincipals/{id}/addKey": addCredential,
};
