/** What a run has seen of an object, in any read of it. */
import { RecentlySeen } from "../graph/recently-seen";
import { runStore } from "../graph/run-store";
import type { Session } from "../graph/session";
import type { Blueprint, KeyCredential, ServicePrincipal } from "./types";

/** By the blueprint's object id. */
export const keysSeen = runStore(({ settings }) => new RecentlySeen<KeyCredential>(settings));

/** By the blueprint's appId. Its principal and its agents show these tags as their own. */
export const tagsSeen = runStore(() => new Set<string>());

/** The appIds of the blueprints that this run has read, which are therefore in this tenant. */
export const appIdsSeen = runStore(() => new Set<string>());

/** The appIds of the blueprints that this run has read, or whose principal or agents it has. */
export const parentsSeen = runStore(() => new Set<string>());

/** The ids of the agents that this run has read. */
export const agentsSeen = runStore(() => new Set<string>());

export function noteServicePrincipal(
  { id, appId, agentIdentityBlueprintId }: ServicePrincipal,
  session: Session,
): void {
  parentsSeen(session).add(agentIdentityBlueprintId ?? appId ?? "");
  if (agentIdentityBlueprintId) agentsSeen(session).add(id);
}

export function noteBlueprint({ id, appId, keyCredentials, tags = [] }: Blueprint, session: Session): void {
  for (const key of keyCredentials) keysSeen(session, id).saw(key.keyId, key);
  appIdsSeen(session).add(appId);
  parentsSeen(session).add(appId);
  for (const tag of tags) tagsSeen(session, appId).add(tag);
}
