import { CREATE_AS_MANAGER, isBlockedForAgents } from "../directory/apis";
import type { ServicePrincipal } from "../directory/objects";
import { badRequest } from "../graph/errors";

export function checkNotBlocked(
  holder: ServicePrincipal,
  resource: ServicePrincipal,
  type: "Role" | "Scope",
  name: string | null,
): void {
  if (holder.type === "agentIdentityBlueprintPrincipal" && name === CREATE_AS_MANAGER) return;
  if (holder.type !== "servicePrincipal" && isBlockedForAgents(resource.appId, type, name)) {
    throw badRequest(`The permission '${name}' cannot be granted to agent identities.`);
  }
}
