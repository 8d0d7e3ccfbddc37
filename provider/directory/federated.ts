import { segment } from "../graph/odata";
import type { WriteContext } from "../model/context";
import { idBuilder } from "../schema/ids";
import { federatedQuery } from "./blueprints";
import { BLUEPRINT } from "./kinds";
import { PERMISSIONS } from "./permissions";
import type { FederatedCredential } from "./types";

export const federatedId = idBuilder("{blueprintId}/federatedCredentials/{name}");

export function isNamed(name: string): (credential: FederatedCredential) => boolean {
  return (credential) => credential.name.toLowerCase() === name.toLowerCase();
}

/** Removes a federated credential, unless another resource claims it. */
export async function removeFederated(context: WriteContext, blueprintId: string, name: string): Promise<void> {
  const key = federatedId(blueprintId, name);
  if (context.ownership.isClaimed(key) || context.ownership.was("released", key)) return;
  const query = federatedQuery(blueprintId);
  await context.graph.remove({
    method: "DELETE",
    path: `${query.path}/${segment(name)}`,
    action: `remove the federated credential ${name} from blueprint ${blueprintId}`,
    permission: `${BLUEPRINT.permissions.delete} or ${PERMISSIONS.credentials}`,
  });
  context.ownership.release(key);
  context.graph.cacheListWrite(query, isNamed(name));
}
