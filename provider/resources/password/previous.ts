/**
 * Removes old passwords at the end of an `up` in which nothing failed, when whatever used them has the new one.
 * Only Pulumi's deletes run at that point. So each `BlueprintPassword` that has rotated in place gets this child,
 * which asks to be replaced when a password is due, and removes the password as its old copy is deleted.
 */
import * as pulumi from "@pulumi/pulumi";
import { observeBlueprint } from "../../directory/blueprints";
import { revokePassword } from "../../directory/passwords";
import { sharedLists } from "../../graph/run-store";
import type { Definition } from "../../model/definition";
import * as f from "../../schema/fields";
import { type Plain, resourceClass } from "../../sdk/resource";
import { type BlueprintChildArgs, parentId } from "../common";

interface Args extends BlueprintChildArgs {
  /** The passwords whose overlap has ended. */
  outgoingKeyIds: pulumi.Input<string[]>;
}

interface Outputs {
  /** Those for which an old copy's delete has run, or is pending. */
  scheduled: string[];
}

/** The passwords that this run has found due. The copy that is deleted may not know them, and may have another provider. */
const due = sharedLists("due");

export const previousPasswords: Definition<Plain<Args>, Outputs> = {
  type: "BlueprintPreviousPasswords",
  idFormat: "{blueprintId}/previousPasswords",
  fields: {
    blueprintId: parentId,
    // A shorter list is no change, and `plan` decides about a longer one.
    outgoingKeyIds: { ...f.setOf(f.guid(), { providerOnly: true }), canonical: () => undefined },
  },
  outputs: [],
  notImportable: "it is part of a `BlueprintPassword`.",
  whenGone: "replace",
  goneMessage: () => "its blueprint is gone.",
  deletesByKey: true,

  observe: ({ graph }, { blueprintId }) => observeBlueprint(graph, blueprintId).then(() => ({})),

  plan({ graph }, { state, inputs: { outgoingKeyIds = [] }, replaces }) {
    for (const keyId of outgoingKeyIds) due(graph.session, state.blueprintId).add(keyId);
    const isNew = (keyId: string): boolean => !state.scheduled.includes(keyId);
    return { replaces: outgoingKeyIds.some(isNew) ? ["outgoingKeyIds"] : replaces };
  },

  create({ graph, log }, { blueprintId, outgoingKeyIds }) {
    const dueNow = due(graph.session, blueprintId).all();
    const scheduled = outgoingKeyIds.filter((keyId) => dueNow.includes(keyId));
    if (scheduled.length < outgoingKeyIds.length) log.info("it is new, so the next `up` removes the old password.");
    return Promise.resolve({ scheduled });
  },

  async delete(context, { blueprintId, scheduled }) {
    for (const keyId of due(context.graph.session, blueprintId).all())
      if (!scheduled.includes(keyId)) await revokePassword(context, blueprintId, keyId);
  },
};

class BlueprintPreviousPasswords extends resourceClass<Args, object>(previousPasswords) {}

type Parent = pulumi.CustomResource & Record<"blueprintId" | "secretText", pulumi.Output<string>>;

/** Declares the child if the password's state has `outgoingKeyIds`, so that no other stack gains a resource. */
export function declarePrevious(name: string, parent: Parent): void {
  const { blueprintId, secretText, outgoingKeyIds } = parent as Parent & { outgoingKeyIds: pulumi.Output<string[]> };
  const registered = outgoingKeyIds.apply((keyIds?: string[]) => {
    if (!keyIds) return undefined;
    const options = { parent, protect: false, retainOnDelete: false };
    const child = new BlueprintPreviousPasswords(`${name}-previous`, { blueprintId, outgoingKeyIds: keyIds }, options);
    // A promise for the child's creation. Its output would make every user of the secret depend on the child.
    return pulumi.isSecret(child.blueprintId);
  });
  // A user of the new secret that fails must not cancel the child's creation.
  if (!pulumi.runtime.isDryRun())
    Object.assign(parent, { secretText: pulumi.all([secretText, registered]).apply(([text]) => text) });
}
