import type { Input } from "@pulumi/pulumi";
import { movedToAnotherBlueprint } from "../directory/agents";
import { observeAttributes, writeAttributes } from "../directory/attributes";
import { createWithoutUniqueName } from "../directory/creation";
import {
  bindSponsors,
  inlineMembers,
  type MemberIds,
  observeMembers,
  prefetchWithMembers,
  writeMembers,
} from "../directory/inline-members";
import { AGENT, PRINCIPAL } from "../directory/kinds";
import { deleteObject, findByAppId, patchObject, readObject, restoreObject } from "../directory/objects";
import { noteServicePrincipal } from "../directory/seen";
import { readWithOwnTags } from "../directory/tags";
import type { GraphReader } from "../graph/reader";
import type { Change, Definition } from "../model/definition";
import * as f from "../schema/fields";
import { type Plain, resourceClass } from "../sdk/resource";
import { pick } from "../values";
import type { AttributedArgs, PurgeableArgs, Sponsor } from "./common";
import * as common from "./common";

export interface AgentIdentityArgs extends PurgeableArgs, AttributedArgs {
  /**
   * The `id` of a `BlueprintPrincipal`. A change replaces the agent only if the new principal is another blueprint's.
   */
  blueprintPrincipalId: Input<string>;
  /** The name that people see, of at most 256 characters. */
  displayName: Input<string>;
  /** At least one. Sponsors that are not listed are left alone. */
  sponsors: Input<Input<Sponsor>[]>;
  /** Users, by object id, principal name or mail address, and service principals, by object id. Others are left alone. */
  owners?: Input<Input<string>[]>;
  /**
   * False stops this agent from signing in.
   *
   * @default true
   */
  accountEnabled?: Input<boolean>;
  /** Its own labels. Those that it inherits from the blueprint are left out, and are never drift. */
  tags?: Input<Input<string>[]>;
}

export interface AgentIdentityOutputs {
  /** The client id that the agent signs in with. */
  appId: string;
  /** Its blueprint's appId. */
  agentIdentityBlueprintId: string;
}

type Inputs = Plain<AgentIdentityArgs>;
type Outputs = AgentIdentityOutputs & MemberIds;

const settings = { accountEnabled: f.flag({ default: true }), tags: common.tags };
const properties = { displayName: common.displayName, ...settings };

async function blueprintOf(graph: GraphReader, principalId: string): Promise<string> {
  return (await readObject(graph, PRINCIPAL, principalId)).appId ?? "";
}

/** An agent belongs to a blueprint, not to one principal of it. */
async function changesBlueprint(graph: GraphReader, change: Change<Inputs, Outputs>): Promise<boolean> {
  const { state, inputs, replaces, unknown, online } = change;
  if (!replaces.includes("blueprintPrincipalId")) return false;
  if (unknown.has("blueprintPrincipalId") || !online)
    return graph.session.run.abandonedBlueprints(graph.session.stackTenantId).has(state.agentIdentityBlueprintId);
  return (await blueprintOf(graph, inputs.blueprintPrincipalId)) !== state.agentIdentityBlueprintId;
}

export const agentIdentity: Definition<Inputs, Outputs> = {
  type: "AgentIdentity",
  idFormat: "{id}",
  fields: {
    blueprintPrincipalId: common.parentId,
    ...properties,
    sponsors: common.sponsors({ required: true }),
    owners: common.owners,
    customSecurityAttributes: common.customSecurityAttributes,
    restoreIfDeleted: common.option,
    purgeOnDelete: common.option,
  },
  outputs: ["appId", "agentIdentityBlueprintId"],
  stable: ["appId", "agentIdentityBlueprintId"],
  whenGone: "replace",
  goneMessage: ({ appId }) =>
    `the agent identity was deleted. A new one gets a new appId, so whatever signs in as ${appId} must be updated.`,
  ...inlineMembers(AGENT),

  async observe(context, state, { inputs, showAll }) {
    const { graph } = context;
    // With this, the other agents can be listed before the first has been read.
    if (state.agentIdentityBlueprintId) noteServicePrincipal(state, graph.session);
    prefetchWithMembers(graph, AGENT, state);
    const live = await readWithOwnTags(graph, AGENT, state.id, { recorded: state.tags, isDeclared: !!inputs?.tags });
    const { agentIdentityBlueprintId = "" } = live;
    const parent = state.appId ? undefined : await findByAppId(graph, PRINCIPAL, agentIdentityBlueprintId);
    const ids = {
      appId: live.appId ?? live.id,
      agentIdentityBlueprintId,
      ...(parent && { blueprintPrincipalId: parent.id }),
    };
    return {
      ...f.project(properties, live),
      ...ids,
      ...(await observeMembers(context, AGENT, state, showAll)),
      ...(await observeAttributes(context, AGENT, state.id, showAll ? "all" : [state, inputs])),
    };
  },

  plan: async ({ graph }, change) => (change.gone || (await changesBlueprint(graph, change)) ? {} : { replaces: [] }),

  async create(context, inputs) {
    const { graph } = context;
    const agentIdentityBlueprintId = await blueprintOf(graph, inputs.blueprintPrincipalId);
    const name = { agentIdentityBlueprintId, displayName: inputs.displayName };
    const { bind, sponsorIds } = await bindSponsors(graph, inputs.sponsors);
    const created = await createWithoutUniqueName(context, AGENT, name, () =>
      Promise.resolve({ ...name, ...bind, tags: [] }),
    );
    const { id } = created;
    const ids = { id, appId: created.appId ?? id, agentIdentityBlueprintId, sponsorIds };
    const outputs = { ...f.project(properties, { ...created, tags: [] }), ...ids };
    context.savePartial(outputs);
    await patchObject(graph, AGENT, id, f.nonDefault(settings, inputs));
    await writeAttributes(context, AGENT, id, { patch: inputs, isNew: true });
    const state = { id, sponsors: inputs.sponsors, sponsorIds };
    return { ...outputs, ...(await writeMembers(context, AGENT, { state, inputs })) };
  },

  async update(context, change) {
    if (await changesBlueprint(context.graph, change)) throw movedToAnotherBlueprint("blueprintPrincipalId", "agent");
    await patchObject(
      context.graph,
      AGENT,
      change.state.id,
      pick(change.patch, ["displayName", "accountEnabled", "tags"]),
    );
    await writeAttributes(context, AGENT, change.state.id, change);
    return writeMembers(context, AGENT, change);
  },

  restore: ({ graph }, id) => restoreObject(graph, AGENT, id),
  delete: (context, { id, purgeOnDelete }) => deleteObject(context, AGENT, id, purgeOnDelete),
};

/**
 * The identity of one agent. It has no credentials of its own, and signs in with those of its blueprint.
 *
 * @example
 * ```ts
 * const agent = new agentid.AgentIdentity("triage", {
 *   blueprintPrincipalId: principal.id,
 *   displayName: "Triage",
 *   sponsors: [{ user: "sponsor@contoso.example" }],
 * });
 * ```
 *
 * @see https://learn.microsoft.com/graph/api/resources/agentidentity
 */
export class AgentIdentity extends resourceClass<AgentIdentityArgs, AgentIdentityOutputs>(agentIdentity) {}
