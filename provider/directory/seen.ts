/** What a run has seen of an object, in any read of it. */
import type { Session } from "../graph/session";
import type { RecentlySeen } from "../run/recently-seen";
import type { Blueprint, KeyCredential, ServicePrincipal } from "./types";

export function keysSeen(session: Session, blueprintId: string): RecentlySeen<KeyCredential> {
  return session.process.keysSeen(blueprintId) as RecentlySeen<KeyCredential>;
}

/** Says which list has an agent. */
export function noteListed({ id, agentIdentityBlueprintId }: ServicePrincipal, { process }: Session): void {
  if (agentIdentityBlueprintId) process.objects(id).blueprintAppId = agentIdentityBlueprintId;
}

export function noteServicePrincipal(object: ServicePrincipal, session: Session): void {
  const { id, appId, agentIdentityBlueprintId } = object;
  noteListed(object, session);
  session.process.parentsSeen.add(agentIdentityBlueprintId ?? appId ?? "");
  if (agentIdentityBlueprintId) session.process.agentsSeen.add(id);
}

export function noteBlueprint({ id, appId, keyCredentials, tags = [] }: Blueprint, session: Session): void {
  for (const key of keyCredentials) keysSeen(session, id).saw(key.keyId, key);
  session.process.appIdsSeen.add(appId);
  session.process.parentsSeen.add(appId);
  for (const tag of tags) session.process.tagsSeen(appId).add(tag);
}
