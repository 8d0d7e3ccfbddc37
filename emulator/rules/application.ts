import { GRAPH_API, isBlockedForAgents } from "../directory/apis";
import { FIRST_PARTY_APP_IDS } from "../directory/app-ids";
import type { Application } from "../directory/objects";
import { applyChanges, type Properties, PROPERTY_CHANGES, PROPERTY_NAMES } from "../directory/properties";
import { parse } from "../graph/body";
import type { Call } from "../graph/call";
import { agentError, badRequest, GraphError, invalidValue, valueTaken } from "../graph/errors";
import { asSeen } from "../graph/lookup";
import { INCOMPATIBLE_PROPERTIES } from "../graph/render-application";
import { hasDuplicates, type Json, sameText } from "../json";
import { checkEntitlements } from "./entitlements";
import { checkIdentifierUris } from "./identifier-uris";
import { replaceKeys, withKeys } from "./keys";

const READ_ONLY = [
  "id",
  "appId",
  "certification",
  "createdByAppId",
  "createdDateTime",
  "deletedDateTime",
  "disabledByMicrosoftStatus",
  "publisherDomain",
  "passwordCredentials",
  "sponsors",
  "owners",
  "federatedIdentityCredentials",
  "inheritablePermissions",
  "appManagementPolicies",
];
const MOST_MANAGERS = 10;

/** The type is open, so whatever is neither declared nor refused is kept as it comes. */
function additionalProperties(call: Call, application: Application, body: Json): Json {
  const additional = { ...application.additional };
  for (const [name, value] of Object.entries(body)) {
    if (PROPERTY_NAMES.includes(name) || name === "keyCredentials" || name.endsWith("@odata.type")) continue;
    if (name === "id" && typeof value === "string" && sameText(value, application.id)) continue;
    if (name === "verifiedPublisher")
      throw new GraphError(403, "Forbidden", "verifiedPublisher cannot be set directly.");
    if (READ_ONLY.includes(name) || name.includes("@")) {
      throw badRequest(`Property '${name}' is read-only and cannot be set.`);
    }
    if (Object.hasOwn(INCOMPATIBLE_PROPERTIES, name) && application.type === "agentIdentityBlueprint") {
      const message = `The property '${name}' is incompatible with Agent Blueprints and cannot be set.`;
      throw agentError(call, "AgentBlueprint_IncompatibleProperty", message);
    }
    if (value === null) delete additional[name];
    else additional[name] = value;
  }
  return additional;
}

function checkAudience(call: Call, { signInAudience, api, appRoles, web }: Properties): void {
  if (signInAudience !== "AzureADMyOrg" && !call.unknowns.otherAudiences) {
    throw invalidValue("signInAudience", "Application");
  }
  if (Object.values(web.implicitGrantSettings).includes(true) && !call.unknowns.implicitGrant) {
    const message = "The property 'implicitGrantSettings' is incompatible with Agent Blueprints and cannot be set.";
    throw agentError(call, "AgentBlueprint_IncompatibleProperty", message);
  }
  if (!signInAudience.includes("Personal")) return;
  if (api.requestedAccessTokenVersion !== 2) {
    throw invalidValue("api.requestedAccessTokenVersion", "Application", "Personal accounts need version 2.");
  }
  if (web.redirectUris.some((uri) => uri.includes("*"))) {
    throw invalidValue("web.redirectUris", "Application", "Personal accounts cannot have a wildcard.");
  }
  if (signInAudience === "PersonalMicrosoftAccount" && appRoles.length > 0) {
    throw invalidValue("appRoles", "Application", "Personal accounts cannot have app roles.");
  }
}

function checkRequiredAccess({ requiredResourceAccess, signInAudience }: Properties): void {
  const permissions = requiredResourceAccess.flatMap(({ resourceAppId, resourceAccess }) =>
    resourceAccess.map((access) => ({ resourceAppId, ...access })),
  );
  const tooMany = permissions.length > (signInAudience.includes("Personal") ? 30 : 400);
  if (tooMany || hasDuplicates(requiredResourceAccess.map(({ resourceAppId }) => resourceAppId))) {
    throw invalidValue("requiredResourceAccess", "Application");
  }
  for (const { resourceAppId, id, type } of permissions) {
    const name = GRAPH_API[type === "Role" ? "appRoles" : "scopes"].find((offered) => offered.id === id)?.value;
    if (isBlockedForAgents(resourceAppId, type, name)) {
      throw badRequest(`The permission '${name}' cannot be granted to agent identities.`);
    }
  }
}

function checkManagers({ managerApplications }: Properties): void {
  if (managerApplications.length > MOST_MANAGERS) {
    throw badRequest(`The number of manager applications exceeds the limit of ${MOST_MANAGERS}.`, "BadRequest");
  }
  const outsider = managerApplications.find((appId) => !FIRST_PARTY_APP_IDS.includes(appId));
  if (outsider) throw badRequest(`'${outsider}' is not a Microsoft first-party application.`, "BadRequest");
}

function checkImmutable(call: Call, stored: Application, next: Properties): void {
  const { uniqueName, isSingleInstance } = stored.properties;
  const immutable = (name: string) => badRequest(`Property '${name}' is immutable and cannot be changed.`);
  if (call.primary.stored(stored.id)) {
    if (next.isSingleInstance !== isSingleInstance) throw immutable("isSingleInstance");
    if (next.uniqueName !== uniqueName) throw immutable("uniqueName");
  } else if (next.uniqueName && call.primary.holders("application", "uniqueName", next.uniqueName).length > 0) {
    throw valueTaken("uniqueName");
  }
}

/** The application after a create or update with this body. Throws, having changed nothing, if Graph would refuse. */
export function applyBody(call: Call, stored: Application, body: Json): Application {
  const additional = additionalProperties(call, stored, body);
  const changes = parse(PROPERTY_CHANGES[call.version], body, "Application");
  const properties = applyChanges(stored.properties, changes, call.unknowns.complexValues === "merge");
  const next = { ...stored, properties, additional };

  if (!properties.displayName || properties.displayName.length > call.unknowns.displayNameLimit) {
    throw invalidValue("displayName", "Application");
  }
  checkImmutable(call, stored, properties);
  checkAudience(call, properties);
  checkManagers(properties);
  if (stored.type === "agentIdentityBlueprint") checkRequiredAccess(properties);
  checkEntitlements(call, stored.properties, asSeen(call, stored).properties, properties);
  checkIdentifierUris(call, stored, next);
  return withKeys(call, next, "keyCredentials" in body ? replaceKeys(call, stored, body.keyCredentials) : stored.keys);
}
