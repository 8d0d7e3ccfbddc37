import { GRAPH_APP_ID } from "../directory/app-ids";
import type { Application, Assignee, ServicePrincipal, User } from "../directory/objects";
import type { View } from "../directory/store";
import type { Json } from "../json";
import type { World } from "../world";
import { assertionOf, authenticateClient, checkExchangeToken } from "./client-credentials";
import { invalidClient, required, SignInError, unknownApplication } from "./errors";
import { type Agent, isAssigned, permissionsOfAgent, rolesOf } from "./granted";
import { accountOf } from "./person";
import { readScopes, type RequestedScopes } from "./scopes";
import { EXCHANGE_AUDIENCE, issueAccessToken, meansGraph } from "./tokens";
import { issueRefreshToken, requireActive, USER_GRANTS } from "./user-grants";

interface TokenRequest extends RequestedScopes {
  world: World;
  view: View;
  form: URLSearchParams;
}

type Tokens = Json & { access_token: string };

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

function tokenForAgent(request: TokenRequest, agent: Agent, permissions: string[], user?: User): string {
  return issueAccessToken(request.world, {
    audience: request.audience,
    appId: agent.identity.appId,
    objectId: (user ?? agent.identity).id,
    delegated: user !== undefined,
    permissions,
    claims: { xms_par_app_azp: agent.blueprint.appId, upn: user?.userPrincipalName },
  });
}

function permissionsFor(request: TokenRequest, agent: Agent, user?: User): string[] {
  if (request.audience === EXCHANGE_AUDIENCE) return [];
  return permissionsOfAgent(request.view, agent, resourceOf(request, user ?? agent.identity), user?.id);
}

/** The token has every scope that has consent, and not only those that were asked for. */
function tokensForUser(request: TokenRequest, agent: Agent, user: User): Tokens {
  const { world, names, openId } = request;
  const granted = permissionsFor(request, agent, user);
  const lacking = names.find((name) => !granted.some((one) => one.toLowerCase() === name.toLowerCase()));
  if (lacking) {
    const message = `The user or administrator has not consented to '${lacking}' for the application '${agent.identity.appId}'.`;
    throw new SignInError("invalid_grant", 65001, message);
  }
  return {
    access_token: tokenForAgent(request, agent, granted, user),
    ...(openId.includes("openid") && accountOf(world, agent.identity.appId, user)),
    ...(openId.includes("offline_access") && { refresh_token: issueRefreshToken(world, agent, user) }),
  };
}

/** Answers a token request, or throws a `SignInError`. */
export function grantTokens(world: World, view: View, form: URLSearchParams): Tokens {
  const grantType = required(form, "grant_type");
  const clientId = required(form, "client_id");
  const userGrant = USER_GRANTS.get(grantType);
  const request = { world, view, form, ...readScopes(required(form, "scope"), userGrant !== undefined) };

  const identity = view.find("servicePrincipal", "appId", clientId);
  const parentId = identity?.agentIdentityBlueprintId;
  if (grantType !== "client_credentials" && !(parentId && userGrant)) {
    throw new SignInError("invalid_request", 70003, `The app requested an unsupported grant type '${grantType}'.`);
  }
  if (parentId) {
    const agent = authenticateAgent(request, identity, parentId);
    if (userGrant) return tokensForUser(request, agent, requireActive(userGrant(request, agent)));
    return { access_token: tokenForAgent(request, agent, permissionsFor(request, agent)) };
  }
  const application = view.find("application", "appId", clientId);
  if (!application) throw unknownApplication(clientId);
  return { access_token: tokenForApplication(request, application) };
}
