import type { Input } from "@pulumi/pulumi";
import { observeBlueprint, readBlueprint } from "../directory/blueprints";
import { BLUEPRINT } from "../directory/kinds";
import { PERMISSIONS } from "../directory/permissions";
import type { VerifiedPublisher } from "../directory/types";
import { findRecent } from "../graph/replication";
import type { WriteContext } from "../model/context";
import type { Definition } from "../model/definition";
import * as f from "../schema/fields";
import { idBuilder } from "../schema/ids";
import { type Plain, resourceClass } from "../sdk/resource";
import { quote } from "../text";
import { type BlueprintChildArgs, parentId } from "./common";

export interface BlueprintVerifiedPublisherArgs extends BlueprintChildArgs {
  /** The partner id of a verified Microsoft AI Cloud Partner Program account. */
  verifiedPublisherId: Input<string>;
}

export interface BlueprintVerifiedPublisherOutputs {
  /** The publisher's name in Partner Center. */
  displayName: string;
  /** When the publisher was set. */
  addedDateTime: string;
}

type Inputs = Plain<BlueprintVerifiedPublisherArgs>;

const publisherKey = idBuilder("{blueprintId}/verifiedPublisher");
const permission = `${PERMISSIONS.writeApplications} (Microsoft documents it for signed-in users only)`;

async function set(context: WriteContext, { blueprintId, verifiedPublisherId }: Inputs): Promise<VerifiedPublisher> {
  const { graph } = context;
  const path = `${BLUEPRINT.path(blueprintId)}/setVerifiedPublisher`;
  const action = `set the publisher of blueprint ${blueprintId}`;
  await graph.write({ method: "POST", path, body: { verifiedPublisherId }, action, permission });
  context.savePartial({ id: blueprintId, verifiedPublisherId });
  // The answer has no body, so the name must be read.
  const read = async (): Promise<VerifiedPublisher | undefined> => {
    const publisher = (await readBlueprint(graph, blueprintId)).verifiedPublisher;
    return publisher?.verifiedPublisherId === verifiedPublisherId ? publisher : undefined;
  };
  return { ...(await graph.fresh(() => findRecent(graph, "the publisher", read))), verifiedPublisherId };
}

export const verifiedPublisher: Definition<Inputs, BlueprintVerifiedPublisherOutputs> = {
  type: "BlueprintVerifiedPublisher",
  idFormat: publisherKey.format,
  fields: {
    blueprintId: parentId,
    verifiedPublisherId: f.matching(/^\S+$/, "must be a partner id", { required: true }),
  },
  outputs: ["displayName", "addedDateTime"],
  whenGone: "update",
  goneMessage: () => "the blueprint no longer has a verified publisher. It is set again.",

  async observe({ graph }, { blueprintId }) {
    const publisher = (await observeBlueprint(graph, blueprintId)).verifiedPublisher;
    return publisher?.verifiedPublisherId ? publisher : undefined;
  },

  plan: (_, { patch }) =>
    patch.verifiedPublisherId ? { outputs: { displayName: undefined, addedDateTime: undefined } } : {},

  async findAlreadyGranted({ graph }, { id, blueprintId }) {
    if (id !== undefined || blueprintId === undefined) return [];
    const publisherId = (await graph.peek(BLUEPRINT.byId(blueprintId)))?.verifiedPublisher?.verifiedPublisherId;
    const text = `the blueprint has the verified publisher ${quote(publisherId)} already`;
    return publisherId ? [{ key: publisherKey(blueprintId), text }] : [];
  },

  create: set,
  update: async (context, { inputs, patch }) => (patch.verifiedPublisherId ? set(context, inputs) : undefined),

  async delete({ graph }, { blueprintId }) {
    const path = `${BLUEPRINT.path(blueprintId)}/unsetVerifiedPublisher`;
    await graph.remove({ method: "POST", path, action: `unset the publisher of blueprint ${blueprintId}`, permission });
  },
};

/**
 * The verified publisher that a blueprint shows on consent screens.
 *
 * @example
 * ```ts
 * new agentid.BlueprintVerifiedPublisher("contoso", { blueprintId: blueprint.id, verifiedPublisherId: "1234567" });
 * ```
 *
 * @see https://learn.microsoft.com/graph/api/agentidentityblueprint-setverifiedpublisher
 */
export class BlueprintVerifiedPublisher extends resourceClass<
  BlueprintVerifiedPublisherArgs,
  BlueprintVerifiedPublisherOutputs
>(verifiedPublisher) {}
