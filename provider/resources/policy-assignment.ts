import type { Input } from "@pulumi/pulumi";
import { policyQuery } from "../directory/blueprints";
import { BLUEPRINT } from "../directory/kinds";
import { readRelation } from "../directory/objects";
import { PERMISSIONS } from "../directory/permissions";
import { AgentIdError } from "../errors";
import { isGraphError, isMissing } from "../graph/graph-error";
import type { GraphReader } from "../graph/reader";
import { createdInThisRun } from "../graph/replication";
import type { WriteContext } from "../model/context";
import type { Definition } from "../model/definition";
import { type AlreadyGranted, warnOfExisting } from "../model/takeover";
import * as f from "../schema/fields";
import { idBuilder } from "../schema/ids";
import { type Plain, resourceClass } from "../sdk/resource";
import { type BlueprintChildArgs, parentId } from "./common";

export interface BlueprintPolicyAssignmentArgs extends BlueprintChildArgs {
  /** The id of an app management policy. A blueprint has at most one, so a change removes the old one first. */
  policyId: Input<string>;
}

type Inputs = Plain<BlueprintPolicyAssignmentArgs>;

const assignmentId = idBuilder("{blueprintId}/policy");
const permission = `${PERMISSIONS.policies} with ${PERMISSIONS.readApplications}`;

const existing = (blueprintId: string, policyId?: string): AlreadyGranted => ({
  key: assignmentId(blueprintId),
  text: `policy ${policyId} is assigned already`,
});

async function assignedTo(graph: GraphReader, blueprintId: string): Promise<string | undefined> {
  return (await readRelation(graph, BLUEPRINT, blueprintId, policyQuery(blueprintId)))[0]?.id;
}

async function unassign({ graph }: WriteContext, { blueprintId, policyId }: Inputs): Promise<void> {
  const query = policyQuery(blueprintId);
  const action = `remove policy ${policyId} from blueprint ${blueprintId}`;
  const path = `${query.path}/${policyId}/$ref`;
  await graph.remove({ method: "DELETE", path, action, permission });
  graph.cacheListWrite(query, ({ id }) => id === policyId);
}

/** If it `wasAssigned` and has since been deleted, this only warns, so that the rest of the `up` goes on. */
async function assign(context: WriteContext, inputs: Inputs, wasAssigned = false): Promise<Inputs> {
  const { graph, log } = context;
  const { blueprintId, policyId } = inputs;
  const isDeleted = (error: unknown): boolean => wasAssigned && isMissing(error, policyId);
  try {
    const outcome = await graph.write({
      method: "POST",
      path: `${policyQuery(blueprintId).path}/$ref`,
      body: { "@odata.id": `${graph.settings.graphEndpoint}/v1.0/policies/appManagementPolicies/${policyId}` },
      isFinal: isDeleted,
      isDone: async () => (await graph.peek(policyQuery(blueprintId)))?.some(({ id }) => id === policyId) === true,
      action: `assign policy ${policyId} to blueprint ${blueprintId}`,
      permission,
    });
    if (outcome === "already") warnOfExisting(context, existing(blueprintId, policyId));
    return { blueprintId, policyId };
  } catch (error) {
    if (isDeleted(error)) {
      log.warn(`policy ${policyId} has been deleted, so the blueprint has no policy. Give another \`policyId\`.`);
      return { blueprintId, policyId };
    }
    const other =
      (isGraphError(error, 400) || isGraphError(error, 409)) &&
      (await graph.fresh(() => assignedTo(graph, blueprintId)));
    if (!other || other === policyId) throw error;
    const advice = "To swap policies, change `policyId` on the resource that assigned it, or remove it in Entra.";
    const problem = `Blueprint ${blueprintId} has policy ${other}, and can have only one.`;
    throw new AgentIdError("ERR_CONFLICT", `${problem} ${advice}`);
  }
}

export const policyAssignment: Definition<Inputs, object> = {
  type: "BlueprintPolicyAssignment",
  idFormat: assignmentId.format,
  fields: { blueprintId: parentId, policyId: f.guid({ required: true }) },
  outputs: [],
  whenGone: "update",
  goneMessage: ({ policyId }) => `policy ${policyId} is no longer assigned. It is assigned again.`,

  async observe({ graph }, { blueprintId }) {
    const policyId = await assignedTo(graph, blueprintId);
    return policyId === undefined ? undefined : { policyId };
  },

  async findAlreadyGranted({ graph }, { id, blueprintId, policyId }) {
    if (id !== undefined || blueprintId === undefined || createdInThisRun(graph, blueprintId)) return [];
    const assigned = (await graph.peek(policyQuery(blueprintId)))?.some((policy) => policy.id === policyId);
    return assigned ? [existing(blueprintId, policyId)] : [];
  },

  create: (context, inputs, { repairing }) => assign(context, inputs, repairing?.policyId === inputs.policyId),

  // Under one lock, so that no credential of ours is added while there is no policy.
  update: (context, { state, inputs, live, patch }) =>
    context.graph.withLock(state.blueprintId, async () => {
      if (!patch.policyId) return;
      const old = { ...state, policyId: live?.policyId ?? state.policyId };
      await unassign(context, old);
      await context.graph.orUndo(
        () => assign(context, inputs),
        `policy ${old.policyId}`,
        () => assign(context, old),
      );
    }),

  delete: unassign,
};

/**
 * Puts a blueprint under an app management policy, which limits its credentials. List this resource in the `dependsOn`
 * of those credentials.
 *
 * @example
 * ```ts
 * const policy = new agentid.BlueprintPolicyAssignment("short-lived", {
 *   blueprintId: blueprint.id,
 *   policyId: config.require("policyId"),
 * });
 * new agentid.BlueprintPassword("runtime", { blueprintId: blueprint.id, lifetime: "30d" }, { dependsOn: policy });
 * ```
 *
 * @see https://learn.microsoft.com/graph/api/resources/appmanagementpolicy
 */
export class BlueprintPolicyAssignment extends resourceClass<BlueprintPolicyAssignmentArgs, object>(policyAssignment) {}
