import type { CustomResourceOptions, Input } from "@pulumi/pulumi";
import { warnOfRemainingAgents } from "../../directory/agents";
import { observeBlueprint, prefetchBlueprint } from "../../directory/blueprints";
import {
  inlineMembers,
  type MemberIds,
  observeMembers,
  resolveMembers,
  writeMembers,
} from "../../directory/inline-members";
import { BLUEPRINT } from "../../directory/kinds";
import { deleteObject, readObject, restoreObject, selectQuery } from "../../directory/objects";
import { AgentIdError, heldByDeleted } from "../../errors";
import { isAnswer } from "../../graph/graph-error";
import type { GraphReader } from "../../graph/reader";
import type { Definition } from "../../model/definition";
import { resourceClass } from "../../sdk/resource";
import { compact, merged } from "../../values";
import type { AgentIdentityBlueprintArgs, AgentIdentityBlueprintOutputs } from "./args";
import { fields, type Inputs, READ_ONLY, rules, unmodelled } from "./fields";
import { remainder } from "./steps";
import { filledIn, fromGraph, idsByValue, type Properties, type Values, writable } from "./wire";
import { createBlueprint, findNameConflict, patchBlueprint } from "./write";

/** Reads the blueprint, with those of the `wanted` properties that Graph returns only on request. */
async function read(graph: GraphReader, id: string, wanted: Partial<Inputs>[], showAll?: boolean): Promise<Values> {
  const managers = showAll || wanted.some((values) => values.managerApplications) ? ["managerApplications"] : [];
  prefetchBlueprint(graph, id);
  if (managers.length > 0) graph.prefetch(selectQuery(BLUEPRINT, id, managers));
  const blueprint = await observeBlueprint(graph, id);
  const extras = wanted.flatMap((values) => Object.keys(values.additionalProperties ?? {}));
  const names = [...new Set([...managers, ...extras.filter((name) => !(name in blueprint))])];
  return fromGraph({
    ...blueprint,
    ...(names.length > 0 && (await readObject(graph, BLUEPRINT, id, selectQuery(BLUEPRINT, id, names)))),
  });
}

function withIdMaps<T extends Properties>(values: T): T & Pick<Values, "appRoleIds" | "scopeIds"> {
  return {
    ...values,
    appRoleIds: idsByValue(values.appRoles),
    scopeIds: idsByValue(values.api?.oauth2PermissionScopes),
  };
}

export const blueprint: Definition<Inputs, AgentIdentityBlueprintOutputs & MemberIds> = {
  type: "AgentIdentityBlueprint",
  idFormat: "{id}",
  fields,
  outputs: [...READ_ONLY, "objectId", "tenantId", "appRoleIds", "scopeIds"],
  stable: ["objectId", "appId", "tenantId", "createdByAppId", "createdDateTime", "appRoleIds", "scopeIds"],
  whenGone: "replace",
  goneMessage: ({ appId }) =>
    `the blueprint was deleted. A new one gets a new appId, so whatever signs in as ${appId} must be updated.`,
  writesBack: true,
  rules,
  findNameConflict,
  ...inlineMembers(BLUEPRINT),

  async resolve(context, values, known) {
    const { state, live } = known;
    const appRoleIds = { ...live?.appRoleIds, ...state.appRoleIds };
    const scopeIds = { ...live?.scopeIds, ...state.scopeIds };
    const members = await resolveMembers(context, values, known);
    return { ...filledIn(values, { ...state, appRoleIds, scopeIds }), ...members };
  },

  async observe(context, state, { inputs = {}, showAll }) {
    const { graph } = context;
    const values = await read(graph, state.id, [state, inputs], showAll);
    if (showAll) values.additionalProperties = unmodelled(values.additionalProperties);
    // The answer to a create has more digits than a read, and an update must not change this output.
    values.createdDateTime = state.createdDateTime ?? values.createdDateTime;
    const { tenantId } = await graph.caller();
    return { ...values, tenantId, ...(await observeMembers(context, BLUEPRINT, state, showAll)) };
  },

  plan({ graph }, { state, changed, replaces, gone, deleted, inputs, live, patch, unknown }) {
    if (changed.has("appRoles") || changed.has("api")) graph.session.run.changingApis.add(state.appId);
    // An agent can show a new tag before any read of the blueprint does.
    for (const tag of inputs.tags ?? []) graph.session.process.tagsSeen(state.appId).add(tag);
    if (gone && deleted && inputs.uniqueName !== undefined && !replaces.includes("uniqueName"))
      throw heldByDeleted("Its `uniqueName`", state.id);
    if (gone) return {};
    if (replaces.length > 0 && inputs.uniqueName !== undefined) {
      const advice = "Put it back as it was: a new blueprint would have a new appId and none of the agents.";
      const problem = "`uniqueName` cannot be set or changed on an existing blueprint.";
      throw new AgentIdError("ERR_INVALID_INPUT", `${problem} ${advice}`);
    }
    const { appRoleIds, scopeIds } = withIdMaps(merged({ ...state, ...live } as Properties, patch));
    const outputs = {
      ...(changed.has("appRoles") && { appRoleIds: unknown.has("appRoles") ? undefined : appRoleIds }),
      ...(changed.has("api") && { scopeIds: unknown.has("api") ? undefined : scopeIds }),
    };
    return { replaces: [], outputs };
  },

  async create(context, inputs) {
    const { created, sent, sponsorIds } = await createBlueprint(context, inputs);
    const { id } = created;
    const { tenantId } = await context.graph.caller();
    const live = { ...merged(fromGraph(created), { managerApplications: sent.managerApplications }), tenantId };
    context.savePartial(live);
    const rest = remainder(sent, compact(filledIn(writable(inputs), live)));
    const values = await patchBlueprint(context.graph, id, live, rest);
    const members = await writeMembers(context, BLUEPRINT, {
      state: { id, sponsors: inputs.sponsors, sponsorIds },
      inputs,
    });
    return { ...withIdMaps(values), ...members, id };
  },

  async update(context, change) {
    const { graph } = context;
    const { state, patch } = change;
    const live = (change.live as Values | undefined) ?? (await read(graph, state.id, [state]));
    const { sponsors, owners, sponsorIds, ownerIds, ...current } = live as Values & Partial<Inputs> & MemberIds;
    const wanted = writable(patch as Partial<Inputs>);
    const values = await patchBlueprint(graph, state.id, current, wanted).catch(async (error: unknown) => {
      if (!isAnswer(error, "stillEnabled")) throw error;
      // The plan came from a stale read that lacked a role or scope. The retries have outlasted any replication delay.
      return patchBlueprint(graph, state.id, await graph.fresh(() => read(graph, state.id, [state])), wanted);
    });
    return { ...withIdMaps(values), ...(await writeMembers(context, BLUEPRINT, change)) };
  },

  restore: ({ graph }, id) => restoreObject(graph, BLUEPRINT, id),

  async delete(context, { id, appId, purgeOnDelete }) {
    await warnOfRemainingAgents(context, appId);
    await deleteObject(context, BLUEPRINT, id, purgeOnDelete);
  },
};

/**
 * The template for one kind of agent. It holds the credentials that its agents sign in with. Changing an argument never
 * replaces it.
 *
 * @example
 * ```ts
 * const blueprint = new agentid.AgentIdentityBlueprint("support", {
 *   displayName: "Support agents",
 *   description: "Agents that answer support tickets",
 *   sponsors: [{ user: "sponsor@contoso.example" }],
 * });
 * ```
 *
 * @see https://learn.microsoft.com/graph/api/resources/agentidentityblueprint
 */
export class AgentIdentityBlueprint extends resourceClass<AgentIdentityBlueprintArgs, AgentIdentityBlueprintOutputs>(
  blueprint,
) {
  constructor(name: string, args: AgentIdentityBlueprintArgs, opts?: CustomResourceOptions) {
    super(name, args, opts);
    // In the preview of a create, an argument shows as it was written, and `appId` is unknown.
    const filled = (uris?: string[]): Input<string[] | undefined> =>
      uris?.some((uri) => uri.includes("{")) ? this.appId.apply(() => uris) : uris;
    Object.assign(this, { objectId: this.id, identifierUris: this.identifierUris.apply(filled) });
  }
}
