import type { InvokeOptions, InvokeOutputOptions, Output } from "@pulumi/pulumi";
import { lookUp, lookUpOutput } from "./lookup";

export interface GetClientConfigResult {
  /** The tenant that the credentials are for. */
  tenantId: string;
  /** The appId of the signed-in client. */
  clientId: string;
  /** The object id of the signed-in service principal or user. */
  objectId: string;
}

/** Who the provider signs in as. It asks nothing of Graph, and needs no permission. */
export function getClientConfig(opts?: InvokeOptions): Promise<GetClientConfigResult> {
  return lookUp("getClientConfig", {}, {}, opts, async (graph) => {
    const { tenantId, clientId = "", objectId = "" } = await graph.caller();
    return { tenantId, clientId, objectId };
  });
}

/** `getClientConfig`, as an output. */
export function getClientConfigOutput(opts?: InvokeOutputOptions): Output<GetClientConfigResult> {
  return lookUpOutput({}, opts, (_, options) => getClientConfig(options));
}
