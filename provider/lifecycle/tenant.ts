import { AgentIdError } from "../errors";
import type { GraphReader } from "../graph/reader";
import type { Stored } from "../model/record";
import { isGuid } from "../text";

const FOR_EMULATOR =
  " An emulator starts with a new tenant each time, unless it has `--data <folder>`. If this stack's tenant is gone, remove the stack with `pulumi stack rm --force`.";

/** Refuses credentials for another tenant, where every object would look deleted. */
export async function requireTenant(graph: GraphReader, { record }: Stored, online: boolean = true): Promise<void> {
  const tenantId = online ? (await graph.caller()).tenantId : graph.settings.tenantId?.toLowerCase();
  if (tenantId === undefined || !isGuid(tenantId) || tenantId === record.tenantId) return;
  const problem = `It lives in tenant ${record.tenantId}, but the credentials are for tenant ${tenantId}.`;
  const isEmulator = new URL(graph.settings.graphEndpoint).hostname === "127.0.0.1";
  throw new AgentIdError("ERR_WRONG_TENANT", `${problem} Sign in to its tenant.${isEmulator ? FOR_EMULATOR : ""}`);
}
