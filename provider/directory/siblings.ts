/** For reading ahead: where the other objects of a stack are listed, and how to tell them from other people's. */
import type { Siblings } from "../graph/query";
import { agentsOf } from "./lists";
import { madeByOneOf } from "./marker";
import { noteListed } from "./seen";
import type { ServicePrincipal, User } from "./types";

export const blueprintSiblings = (list: string): Siblings<ServicePrincipal> => ({
  type: "AgentIdentityBlueprint",
  lists: () => [`${list}?$select=id,createdByAppId,tags`],
  ours: (_, addresses) => madeByOneOf("agentIdentityBlueprint", addresses),
});

export const principalSiblings = (list: string): Siblings<ServicePrincipal> => ({
  type: "BlueprintPrincipal",
  lists: () => [`${list}?$select=id,createdByAppId,appId`],
  ours: (session) => (principal) => session.process.parentsSeen.has(principal.appId ?? ""),
});

export const agentSiblings = (): Siblings<ServicePrincipal> => ({
  type: "AgentIdentity",
  lists: (session) => [...session.process.parentsSeen].map(agentsOf),
  onListed: noteListed,
  ours: (_, addresses) => madeByOneOf("agentIdentity", addresses),
});

export const userSiblings = (list: string): Siblings<User> => ({
  type: "AgentUser",
  lists: () => [list],
  ours: (session) => (user) => session.process.agentsSeen.has(user.identityParentId ?? ""),
});
