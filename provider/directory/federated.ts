import { segment } from "../graph/odata";
import type { WriteContext } from "../model/context";
import { removeIfAllowed } from "../model/gate";
import { idBuilder } from "../schema/ids";
import { federatedQuery } from "./blueprints";
import { BLUEPRINT } from "./kinds";
import { PERMISSIONS } from "./permissions";
import type { FederatedCredential } from "./types";

export const federatedId = idBuilder("{blueprintId}/federatedCredentials/{name}");

export function isNamed(name: string): (credential: FederatedCredential) => boolean {
  return (credential) => credential.name.toLowerCase() === name.toLowerCase();
}

/** Returns whether it removed the credential. */
export async function removeFederated(context: WriteContext, blueprintId: string, name: string): Promise<boolean> {
  const key = federatedId(blueprintId, name);
  if (context.ownership.wasRemoved(key)) return false;
  const query = federatedQuery(blueprintId);
  return removeIfAllowed(context, { keys: [key], isCredential: true }, async () => {
    await context.graph.remove({
      method: "DELETE",
      path: `${query.path}/${segment(name)}`,
      action: `remove the federated credential ${name} from blueprint ${blueprintId}`,
      permission: `${BLUEPRINT.permissions.delete} or ${PERMISSIONS.credentials}`,
    });
    context.graph.cacheListWrite(query, isNamed(name));
  });
}
