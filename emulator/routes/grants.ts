import { z } from "zod";
import type { Grant, ServicePrincipal } from "../directory/objects";
import { dateTime, guid } from "../directory/properties";
import { bodyOf, parse } from "../graph/body";
import { type Call, NO_CONTENT, type Reply, type Routes } from "../graph/call";
import { created, readRoutes } from "../graph/collections";
import { badRequest, invalidValue, notFound, refusal } from "../graph/errors";
import { referenced, target } from "../graph/lookup";
import { authorize } from "../graph/permissions";
import { listEntries } from "../graph/query";
import { render } from "../graph/render";
import { checkNotBlocked } from "../rules/blocked";

const GRANT = "oAuth2PermissionGrant";

const grantChanges = z.strictObject({ scope: z.string().max(3850) });
const newGrant = grantChanges.extend({
  clientId: guid,
  resourceId: guid,
  consentType: z.enum(["AllPrincipals", "Principal"]),
  principalId: guid.nullable().default(null),
  // Beta asks for these two, and ignores their values.
  startTime: dateTime.nullish(),
  expiryTime: dateTime.nullish(),
});

function party(call: Call, id: string): ServicePrincipal {
  const principal = referenced(call, "servicePrincipal", id);
  if (principal) return principal;
  // A principal that exists but has not replicated is sometimes reported as a bad request.
  const asBadRequest = call.primary.get("servicePrincipal", id) && call.world.random.replicas.fraction() < 0.5;
  throw asBadRequest ? badRequest(notFound(id).message) : notFound(id);
}

/** Graph does not check that the resource has scopes of these names. */
function checked(call: Call, grant: Grant): Grant {
  const [client, resource] = [party(call, grant.clientId), party(call, grant.resourceId)];
  for (const name of grant.scope.split(" ")) checkNotBlocked(client, resource, "Scope", name);
  return grant;
}

function createGrant(call: Call): Reply {
  authorize(call, "create", GRANT);
  const { startTime, expiryTime, ...given } = parse(newGrant, bodyOf(call), "OAuth2PermissionGrant");
  if (call.version === "beta") {
    if (!expiryTime) throw badRequest("Missing property: expiryTime");
    if (!startTime && call.unknowns.betaGrantNeeds === "startAndExpiryTime")
      throw badRequest("Missing property: startTime");
  }
  const { clientId, resourceId, principalId, consentType } = given;
  if ((consentType === "Principal") !== (principalId !== null))
    throw invalidValue("principalId", "OAuth2PermissionGrant");
  if (principalId && !referenced(call, "user", principalId))
    throw call.unknowns.missingGrantUser === "notFound" ? notFound(principalId) : badRequest("Principal was not found");
  const grant = checked(call, {
    kind: GRANT,
    type: GRANT,
    id: call.world.newOpaqueId(),
    createdAt: call.world.now(),
    ...given,
  });
  const siblings = call.primary.findAll(GRANT, "clientId", clientId);
  if (siblings.some((other) => other.resourceId === resourceId && other.principalId === principalId)) {
    throw refusal(call.unknowns.duplicateGrantStatus, "Permission entry already exists.");
  }
  return created(call, grant);
}

export const grantRoutes: Routes = {
  ...readRoutes(GRANT),
  "GET servicePrincipals/{id}/oauth2PermissionGrants": (call, key) => {
    authorize(call, "read", GRANT);
    const grants = call.replica.findAll(GRANT, "clientId", target(call, "servicePrincipal", key).id);
    return listEntries(
      call,
      "oauth2PermissionGrants",
      grants.map((grant) => render(call, grant, "listed")),
    );
  },
  "POST oauth2PermissionGrants": createGrant,
  "PATCH oauth2PermissionGrants/{id}": (call, key) => {
    const grant = target(call, GRANT, key, "update");
    call.save(checked(call, { ...grant, ...parse(grantChanges, bodyOf(call), "OAuth2PermissionGrant") }));
    return NO_CONTENT;
  },
  "DELETE oauth2PermissionGrants/{id}": (call, key) => {
    call.purge(target(call, GRANT, key, "delete").id);
    return NO_CONTENT;
  },
};
