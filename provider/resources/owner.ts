import type { Input } from "@pulumi/pulumi";
import { prefetchBlueprint, ownersOf } from "../directory/blueprints";
import { BLUEPRINT } from "../directory/kinds";
import {
  addMember,
  existingMembers,
  hasLeft,
  MEMBERSHIP_IDS,
  readMembers,
  removeMember,
  warnOfDisabled,
} from "../directory/members";
import type { Definition } from "../model/definition";
import { type Plain, resourceClass } from "../sdk/resource";
import { type BlueprintChildArgs, memberId, parentId } from "./common";

export interface BlueprintOwnerArgs extends BlueprintChildArgs {
  /**
   * A user's object id, principal name or mail address, or a service principal's object id. Another owner replaces the
   * resource.
   */
  ownerId: Input<string>;
}

export const owner: Definition<Plain<BlueprintOwnerArgs>, object> = {
  type: "BlueprintOwner",
  idFormat: MEMBERSHIP_IDS.owners.format,
  fields: { blueprintId: parentId, ownerId: memberId },
  outputs: [],
  whenGone: "update",
  goneMessage: ({ ownerId }) => `${ownerId} is no longer an owner of the blueprint. It is added again.`,
  keys: ({ blueprintId = "", ownerId = "" }) => [MEMBERSHIP_IDS.owners(blueprintId, ownerId)],

  async observe(context, { blueprintId, ownerId }, { byId }) {
    prefetchBlueprint(context.graph, blueprintId);
    const relation = ownersOf(blueprintId);
    const isOwner = (await readMembers(context.graph, relation)).some(({ id }) => id === ownerId);
    return isOwner || (!byId && (await hasLeft(context, relation, ownerId, ownerId))) ? {} : undefined;
  },

  warn: (context, { blueprintId, ownerId }) =>
    warnOfDisabled(context, { kind: BLUEPRINT, id: blueprintId, name: "owners" }, ownerId ? [ownerId] : []),

  findAlreadyGranted: async ({ graph }, { blueprintId, ownerId }) =>
    blueprintId && ownerId ? existingMembers(graph, ownersOf(blueprintId), [ownerId]) : [],

  async create(context, { blueprintId, ownerId }, { repairing }) {
    await addMember(context, ownersOf(blueprintId), { member: ownerId, memberId: ownerId, wasMember: !!repairing });
    return {};
  },

  delete: (context, { blueprintId, ownerId }) => removeMember(context, ownersOf(blueprintId), ownerId),
};

/**
 * One more owner of a blueprint, in addition to those in its `owners` argument.
 *
 * @example
 * ```ts
 * new agentid.BlueprintOwner("operator", { blueprintId: blueprint.id, ownerId: config.require("operatorId") });
 * ```
 *
 * @see https://learn.microsoft.com/graph/api/agentidentityblueprint-post-owners
 */
export class BlueprintOwner extends resourceClass<BlueprintOwnerArgs, object>(owner) {}
