import type { Input } from "@pulumi/pulumi";
import { prefetchBlueprint, sponsorsOf } from "../directory/blueprints";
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
import { asSponsor, currentId, findId, nameOf } from "../directory/people";
import { isAnswer } from "../graph/graph-error";
import type { Definition } from "../model/definition";
import * as f from "../schema/fields";
import { type Plain, resourceClass } from "../sdk/resource";
import { stringsIn, unique } from "../values";
import { type BlueprintChildArgs, parentId, user } from "./common";

export interface BlueprintSponsorArgs extends BlueprintChildArgs {
  /** A user's object id, principal name or mail address. Give this or `group`. Another user replaces the resource. */
  user?: Input<string>;
  /** The object id of a dynamic group, or of a Microsoft 365 group that cannot hold roles. Give this or `user`. */
  group?: Input<string>;
}

export interface BlueprintSponsorOutputs {
  /** The object id of the user or group. */
  sponsorId: string;
}

interface Outputs extends BlueprintSponsorOutputs {
  /** The blueprint is a resource of the same stack. */
  ownsBlueprint?: boolean;
}

export const sponsor: Definition<Plain<BlueprintSponsorArgs>, Outputs> = {
  type: "BlueprintSponsor",
  idFormat: MEMBERSHIP_IDS.sponsors.format,
  fields: { blueprintId: parentId, user: user({ replaces: true }), group: f.guid({ replaces: true }) },
  outputs: ["sponsorId"],
  stable: ["sponsorId"],
  whenGone: "update",
  goneMessage: ({ sponsorId }) => `${sponsorId} is no longer a sponsor of the blueprint. It is added again.`,
  keys: ({ blueprintId = "", sponsorId, user, group }) =>
    unique(stringsIn([sponsorId, user, group])).map((member) => MEMBERSHIP_IDS.sponsors(blueprintId, member)),

  rules(_, { has, fail }) {
    if (has("user") === has("group")) fail("give exactly one of `user` and `group`");
  },

  async resolve({ graph }, values, { state, online }) {
    if (values.user === undefined) return {};
    if (nameOf(values) === nameOf(state)) return { user: state.sponsorId };
    return { user: (online ? await findId(graph, values) : undefined) ?? values.user };
  },

  async observe(context, state, { byId }) {
    const { blueprintId, sponsorId } = state;
    prefetchBlueprint(context.graph, blueprintId);
    const relation = sponsorsOf(blueprintId);
    const member = (await readMembers(context.graph, relation)).find(({ id }) => id === sponsorId);
    if (member) return asSponsor(member);
    return !byId && (await hasLeft(context, relation, state, sponsorId)) ? {} : undefined;
  },

  warn: (context, inputs) =>
    warnOfDisabled(context, { kind: BLUEPRINT, id: inputs.blueprintId, name: "sponsors" }, [inputs]),

  findAlreadyGranted: async ({ graph }, inputs) =>
    inputs.blueprintId && nameOf(inputs) ? existingMembers(graph, sponsorsOf(inputs.blueprintId), [inputs]) : [],

  async create(context, inputs, { repairing }) {
    const memberId = await currentId(context.graph, inputs, repairing?.sponsorId);
    const wasMember = memberId === repairing?.sponsorId;
    await addMember(context, sponsorsOf(inputs.blueprintId), { member: inputs, memberId, wasMember });
    return { sponsorId: memberId, ownsBlueprint: context.ownership.isWanted(inputs.blueprintId) };
  },

  async delete(context, { blueprintId, sponsorId, ownsBlueprint }) {
    try {
      await removeMember(context, sponsorsOf(blueprintId), sponsorId);
    } catch (error) {
      // Failing here would stop a destroy just before it deletes the blueprint.
      const goesWithBlueprint =
        ownsBlueprint && (context.stage === "destroy" || !context.ownership.isWanted(blueprintId));
      if (!goesWithBlueprint || !isAnswer(error, "lastSponsor")) throw error;
      context.log.warn(`${sponsorId} is the last sponsor, and stays one until the blueprint is deleted.`);
    }
  },
};

/**
 * One more sponsor of a blueprint, in addition to those in its `sponsors` argument.
 *
 * @example
 * ```ts
 * new agentid.BlueprintSponsor("deputy", { blueprintId: blueprint.id, user: "deputy@contoso.example" });
 * ```
 *
 * @see https://learn.microsoft.com/graph/api/agentidentityblueprint-post-sponsors
 */
export class BlueprintSponsor extends resourceClass<BlueprintSponsorArgs, BlueprintSponsorOutputs>(sponsor) {}
