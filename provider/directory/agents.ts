import { AgentIdError } from "../errors";
import type { ReadContext } from "../model/context";
import { quote } from "../text";
import { AGENT } from "./kinds";

/** Warns of the agents that stop working when their blueprint or its principal is deleted. */
export async function warnOfRemainingAgents({ graph, log, ownership }: ReadContext, appId?: string): Promise<void> {
  if (appId === undefined) return;
  const action = "look for agent identities that would be affected";
  const query = { ...AGENT.list({ agentIdentityBlueprintId: appId }), optional: true, action };
  const agents = (await graph.ifAllowed(() => graph.list(query))) ?? [];
  const remaining = agents.filter(({ id }) => !ownership.wasRemoved(id) && !ownership.isKept(id));
  if (remaining.length === 0) return;
  const names = remaining.map(({ id, displayName }) => `${quote(displayName)} (${id})`).join(", ");
  log.warn(`these agent identities stop working with it, and Graph may delete them: ${names}`);
}

/** For an update that turns out to need a replacement. */
export function movedToAnotherBlueprint(argument: string, noun: string): AgentIdError {
  const problem = `\`${argument}\` belongs to another blueprint, which an offline preview cannot see.`;
  return new AgentIdError(
    "ERR_INVALID_INPUT",
    `${problem} Run with \`agentid:detectDrift\` on to replace the ${noun}.`,
  );
}
