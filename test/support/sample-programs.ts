/** Programs that several test files deploy. */
import type { Program } from "./program";
import { agent, agentUser, child, federated, grant, GRAPH, key, password, proofBy, type World } from "./world";

export const withCredentials = (w: World, args: object = {}, options = {}) => ({
  bp: w.blueprint({ description: "ours", ...args }, options),
  pw: password(),
  key: key(),
});

export const withAgent = (w: World) => ({ bp: w.blueprint(), principal: child("BlueprintPrincipal"), agent: agent(w) });

export const wholeFamily = (w: World): Program => ({
  bp: w.blueprint({ identifierUris: ["api://{appId}"] }),
  pw: password(),
  key: key(0),
  proved: key(1, proofBy(0), { dependsOn: ["key"] }),
  federated: federated(),
  principal: child("BlueprintPrincipal"),
  inherit: child("BlueprintInheritablePermission", { resourceAppId: GRAPH }),
  grant: grant({ roles: ["User.Read.All"], scopes: ["User.Read"] }),
  agent: agent(w),
  user: agentUser(),
});
