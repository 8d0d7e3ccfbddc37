import { GRAPH_APP_ID } from "../directory/app-ids";
import type { Application, Assignee, ServicePrincipal, User } from "../directory/objects";
import type { View } from "../directory/store";
import type { Json } from "../json";
import type { World } from "../world";
import { assertionOf, authenticateClient, outsideLifetime } from "./client-credentials";
import { invalidClient, required, SignInError, unknownApplication } from "./errors";
import { type Agent, isAssigned, permissionsOfAgent, rolesOf } from "./granted";
import { isWithinLifetime } from "./jwt";
import { EXCHANGE_AUDIENCE, issueAccessToken, meansGraph, readOwnToken } from "./tokens";

interface TokenRequest {
  world: World;
  view: View;
  form: URLSearchParams;
  audience: string;
}

const OPENID_SCOPES = ["openid", "profile", "offline_access"];

function audienceOf(scope: string): string {
  const [first, ...rest] = scope.split(" ").filter((name) => !OPENID_SCOPES.includes(name));
  if (first?.endsWith("/.default") && rest.length === 0) return first.slice(0, -"/.default".length);
  const message = `The provided value for scope ${scope} is not valid. It must be a resource identifier with /.default suffixed.`;
  throw new SignInError("invalid_scope", 1002012, message);
}

function resourceOf({ view, audience }: TokenRequest, subject?: Assignee): ServicePrincipal {
  const appId = meansGraph(audience) ? GRAPH_APP_ID : view.find("application", "identifierUris", audience)?.appId;
  const resource = view.find("servicePrincipal", "appId", appId ?? audience.replace(/^api:\/\//, ""));
  if (resource?.appRoleAssignmentRequired && !(subject && isAssigned(view, subject, resource))) {
    const code = subject?.kind === "user" ? 50105 : 501051;
    throw new SignInError(
      "invalid_grant",
      code,
      `The caller is not assigned to a role for the application '${audience}'.`,
    );
  }
  if (resource) return resource;
  throw new SignInError(
    "invalid_scope",
    500011,
    `The resource principal named ${audience} was not found in the tenant.`,
  );
}

function missingPrincipal(appId: string): SignInError {
  return invalidClient(7000229, `The client application ${appId} is missing service principal in the tenant.`);
}

function checkEnabled(principal: ServicePrincipal): void {
  if (principal.accountEnabled) return;
  const message = `Application '${principal.appId}'(${principal.displayName}) is disabled.`;
  throw new SignInError("unauthorized_client", 7000112, message);
}

function tokenForApplication(request: TokenRequest, application: Application): string {
  const { world, view, form, audience } = request;
  const { appId } = application;
  authenticateClient(world, application, form);
  const isBlueprint = application.type === "agentIdentityBlueprint";
  const principal = view.find("servicePrincipal", "appId", appId);
  if (principal) checkEnabled(principal);
  else if (!isBlueprint || world.settings.unknowns.signInNeedsPrincipal) throw missingPrincipal(appId);

  const subject = { audience, appId, objectId: principal?.id ?? application.id };
  if (audience === EXCHANGE_AUDIENCE) {
    const claims = { fmi_path: form.get("fmi_path")?.toLowerCase() };
    return issueAccessToken(world, { ...subject, permissions: [], claims });
  }
  if (isBlueprint && !meansGraph(audience)) {
    const message = `Agentic application '${appId}' is not permitted to request app-only tokens for resource '${audience}'.`;
    throw new SignInError("unauthorized_client", 82001, message);
  }
  const resource = resourceOf(request, principal);
  return issueAccessToken(world, { ...subject, permissions: principal ? rolesOf(view, principal, resource) : [] });
}

function checkExchangeToken(world: World, token: string, expected: Json): void {
  const claims = readOwnToken(world, token);
  const wanted = Object.entries({ aud: EXCHANGE_AUDIENCE, ...expected });
  if (!claims || wanted.some(([name, value]) => claims[name] !== value)) {
    throw invalidClient(700213, "No matching federated identity record found for presented assertion subject.");
  }
  if (!isWithinLifetime(claims, world.now())) throw outsideLifetime();
}

/** An agent has no credentials: it shows a token that its blueprint got in its name. */
function authenticateAgent({ world, view, form }: TokenRequest, identity: ServicePrincipal, parentId: string): Agent {
  checkExchangeToken(world, assertionOf(form), { appid: parentId, fmi_path: identity.appId });
  const blueprint = view.find("application", "appId", parentId);
  if (!blueprint) throw unknownApplication(parentId);
  const principal = view.find("servicePrincipal", "appId", parentId);
  if (!principal) throw missingPrincipal(parentId);
  [principal, identity].forEach(checkEnabled);
  return { identity, blueprint, principal };
}

function authenticateAgentUser({ world, view, form }: TokenRequest, { identity }: Agent): User {
  checkExchangeToken(world, required(form, "user_federated_identity_credential"), { appid: identity.appId });
  const user = view.find("user", "userPrincipalName", required(form, "username"));
  if (user?.identityParentId !== identity.id) {
    throw new SignInError("invalid_grant", 50034, "The user account does not exist for this agent identity.");
  }
  if (!user.accountEnabled) throw new SignInError("invalid_grant", 50057, "The user account is disabled.");
  return user;
}

function tokenForAgent(request: TokenRequest, agent: Agent, user?: User): string {
  const { world, view, audience } = request;
  return issueAccessToken(world, {
    audience,
    appId: agent.identity.appId,
    objectId: (user ?? agent.identity).id,
    delegated: user !== undefined,
    permissions:
      audience === EXCHANGE_AUDIENCE
        ? []
        : permissionsOfAgent(view, agent, resourceOf(request, user ?? agent.identity), user?.id),
    claims: { xms_par_app_azp: agent.blueprint.appId, upn: user?.userPrincipalName },
  });
}

/** Answers a token request with an access token, or throws a `SignInError`. */
export function grantToken(world: World, view: View, form: URLSearchParams): string {
  const grantType = required(form, "grant_type");
  const clientId = required(form, "client_id");
  const request = { world, view, form, audience: audienceOf(required(form, "scope")) };

  const identity = view.find("servicePrincipal", "appId", clientId);
  const parentId = identity?.agentIdentityBlueprintId;
  if (grantType !== "client_credentials" && !(parentId && grantType === "user_fic")) {
    throw new SignInError("invalid_request", 70003, `The app requested an unsupported grant type '${grantType}'.`);
  }
  if (parentId) {
    const agent = authenticateAgent(request, identity, parentId);
    return tokenForAgent(request, agent, grantType === "user_fic" ? authenticateAgentUser(request, agent) : undefined);
  }
  const application = view.find("application", "appId", clientId);
  if (!application) throw unknownApplication(clientId);
  return tokenForApplication(request, application);
}
