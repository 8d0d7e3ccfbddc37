/** For reading ahead: where the other objects of a stack are listed, and how to tell them from other people's. */
import { where } from "../graph/odata";
import type { Listed, Query, Siblings } from "../graph/query";
import { madeByOneOf } from "./marker";
import { PERMISSIONS } from "./permissions";
import type { ServicePrincipal, User } from "./types";

function listOf<T extends Listed>(collection: string, select: string, filter = ""): Query<T[]> {
  const path = `${collection}${filter ? `${filter}&` : "?"}$select=id,${select}`;
  return { path, action: "list the objects to read ahead", permission: PERMISSIONS.readDirectory };
}

export const blueprintSiblings = (collection: string): Siblings<ServicePrincipal> => ({
  type: "AgentIdentityBlueprint",
  lists: () => [listOf(collection, "createdByAppId,tags")],
  ours: (_, addresses) => madeByOneOf("agentIdentityBlueprint", addresses),
});

export const principalSiblings = (collection: string): Siblings<ServicePrincipal> => ({
  type: "BlueprintPrincipal",
  lists: () => [listOf(collection, "createdByAppId,appId")],
  ours: (session) => (principal) => session.process.parentsSeen.has(principal.appId ?? ""),
});

export const agentSiblings = (collection: string): Siblings<ServicePrincipal> => ({
  type: "AgentIdentity",
  lists: (session) =>
    [...session.process.parentsSeen].map((appId) =>
      listOf(collection, "createdByAppId,tags", where({ agentIdentityBlueprintId: appId })),
    ),
  ours: (_, addresses) => madeByOneOf("agentIdentity", addresses),
});

export const userSiblings = (collection: string): Siblings<User> => ({
  type: "AgentUser",
  lists: () => [listOf(collection, "identityParentId")],
  ours: (session) => (user) => session.process.agentsSeen.has(user.identityParentId ?? ""),
});
