import type { InvokeOptions, InvokeOutputOptions, Output } from "@pulumi/pulumi";
import { readBlueprint } from "../directory/blueprints";
import { AGENT } from "../directory/kinds";
import { withoutMarkers } from "../directory/marker";
import type { ServicePrincipal } from "../directory/types";
import { AgentIdError } from "../errors";
import * as f from "../schema/fields";
import { compact } from "../values";
import { type Inputs, lookUp, lookUpOutput } from "./lookup";

/** With no argument, every agent identity of the tenant matches. */
export interface GetAgentIdentitiesArgs {
  /** Only the agents of the blueprint with this object id. */
  blueprintId?: string;
  /** Only the agents of the blueprint with this appId. */
  blueprintAppId?: string;
  /** Only those with this whole display name, in any letter case. */
  displayName?: string;
}

export interface AgentIdentitySummary {
  /** Its object id. */
  id: string;
  /** The client id that it signs in with. */
  appId: string;
  /** The name that people see. */
  displayName: string;
  /** Its blueprint's appId. */
  agentIdentityBlueprintId: string;
  /** Whether it may sign in. */
  accountEnabled: boolean;
  /** Its labels, with those that it inherits. */
  tags: string[];
}

export interface GetAgentIdentitiesResult {
  /** Every match, from every page. */
  agentIdentities: AgentIdentitySummary[];
}

const fields = { blueprintId: f.guid(), blueprintAppId: f.guid(), displayName: f.text(256) };

export function agentSummary(agent: ServicePrincipal): AgentIdentitySummary {
  return {
    id: agent.id,
    appId: agent.appId ?? agent.id,
    displayName: agent.displayName ?? "",
    agentIdentityBlueprintId: agent.agentIdentityBlueprintId ?? "",
    accountEnabled: agent.accountEnabled !== false,
    tags: withoutMarkers(agent.tags),
  };
}

/** The agent identities of a blueprint, or of the whole tenant. */
export function getAgentIdentities(
  args: GetAgentIdentitiesArgs = {},
  opts?: InvokeOptions,
): Promise<GetAgentIdentitiesResult> {
  return lookUp(
    "getAgentIdentities",
    fields,
    args,
    opts,
    async (graph, { blueprintId, blueprintAppId, displayName }) => {
      if (blueprintId && blueprintAppId)
        throw new AgentIdError("ERR_INVALID_INPUT", "give `blueprintId` or `blueprintAppId`, not both");
      const appId = blueprintId ? (await readBlueprint(graph, blueprintId)).appId : blueprintAppId;
      const filter = compact({ agentIdentityBlueprintId: appId, displayName }) as Record<string, string>;
      return { agentIdentities: (await graph.list(AGENT.list(filter))).map(agentSummary) };
    },
  );
}

/** `getAgentIdentities`, for arguments that are outputs. */
export function getAgentIdentitiesOutput(
  args: Inputs<GetAgentIdentitiesArgs> = {},
  opts?: InvokeOutputOptions,
): Output<GetAgentIdentitiesResult> {
  return lookUpOutput<GetAgentIdentitiesArgs, GetAgentIdentitiesResult>(args, opts, getAgentIdentities);
}
