/**
 * Removes old passwords when Pulumi itself would: in its deletes, which it runs last, and never for a resource that an
 * excluded one depends on. So a `BlueprintPassword` that rotates in place has this child, on which each user of its
 * secret depends. The child asks to be replaced while a password is due, and the delete of its old copy removes that.
 */
import * as pulumi from "@pulumi/pulumi";
import { observeBlueprint } from "../../directory/blueprints";
import { passwordKey, removePassword } from "../../directory/passwords";
import type { Definition } from "../../model/definition";
import { warnIfPostponed } from "../../model/gate";
import * as f from "../../schema/fields";
import { tokenOf } from "../../sdk/declarations";
import { isProtected } from "../../sdk/internals";
import { currentRun } from "../../sdk/program-run";
import { valueIfKnown } from "../../sdk/provider";
import { type Plain, resourceClass } from "../../sdk/resource";
import { type BlueprintChildArgs, parentId } from "../common";
import type { BlueprintPasswordArgs } from "./args";

interface Args extends BlueprintChildArgs {
  /** The passwords whose overlap has ended. */
  outgoingKeyIds: pulumi.Input<string[]>;
}

export const previousPasswords: Definition<Plain<Args>, { scheduled: string[] }> = {
  type: "BlueprintPreviousPasswords",
  idFormat: "{blueprintId}/previousPasswords",
  fields: {
    blueprintId: parentId,
    // Another list is no change by itself. `plan` decides.
    outgoingKeyIds: { ...f.setOf(f.guid(), { providerOnly: true }), canonical: () => undefined },
  },
  outputs: [],
  notImportable: "it is part of a `BlueprintPassword`.",
  whenGone: "replace",
  goneMessage: () => "its blueprint is gone.",
  keys: () => [],

  observe: ({ graph }, { blueprintId }) => observeBlueprint(graph, blueprintId).then(() => ({})),

  plan({ graph: { session }, ownership }, { state, inputs: { outgoingKeyIds = [] }, replaces }) {
    const due = outgoingKeyIds.filter((keyId) => session.run.duePasswords.has(passwordKey(state.blueprintId, keyId)));
    for (const keyId of due) session.run.passwordsToRemove.add(ownership.instance, keyId);
    return { replaces: due.length > 0 ? ["outgoingKeyIds"] : replaces };
  },

  // Format 2 has the output `scheduled`, which the release before 0.3.0 reads.
  create: () => Promise.resolve({ scheduled: [] }),

  async delete(context, { blueprintId }) {
    for (const keyId of context.graph.session.run.passwordsToRemove.get(context.ownership.instance))
      await removePassword(context, blueprintId, keyId).catch(warnIfPostponed(context, `password ${keyId}`));
  },
};

class BlueprintPreviousPasswords extends resourceClass<Args, object>(previousPasswords) {}

type Parent = pulumi.CustomResource &
  Record<"blueprintId" | "secretText", pulumi.Output<string>> &
  Record<"previousKeyIds", pulumi.Output<string[]>>;

/** The runs that have the transform below. */
const unprotected = new WeakSet<object>();

/**
 * A stack's transforms override a resource's own options, and a child that is protected or retained could remove
 * nothing. This one runs after them. It slows each later resource, so it is added only during an overlap.
 */
function overrideTransforms(): void {
  const run = currentRun();
  if (!run || unprotected.has(run)) return;
  unprotected.add(run);
  pulumi.runtime.registerResourceTransform(({ type, props, opts }) =>
    type === tokenOf(previousPasswords.type)
      ? { props, opts: { ...opts, protect: false, retainOnDelete: false } }
      : undefined,
  );
}

/** The child's `outgoingKeyIds`. Undefined for a password whose state has none, so that an upgrade adds no resource. */
async function outgoingOf(parent: Parent, { overlap }: BlueprintPasswordArgs): Promise<string[] | undefined> {
  const { outgoingKeyIds } = parent as Parent & { outgoingKeyIds: pulumi.Output<string[] | undefined> };
  const known = await valueIfKnown(outgoingKeyIds);
  if (known || (await valueIfKnown(parent.id)) !== undefined) return known;
  // The preview of a new password shows no outputs, so this repeats what `create` decides.
  const hasOverlap = overlap !== undefined && (await valueIfKnown(pulumi.output(overlap).apply(Boolean))) !== false;
  return hasOverlap || isProtected(parent) ? [] : undefined;
}

/** Declares the child if the password needs one, and makes its `secretText` depend on that. */
export function declarePrevious(name: string, parent: Parent, args: BlueprintPasswordArgs): void {
  const dependency = parent.urn.apply(async () => {
    const outgoingKeyIds = await outgoingOf(parent, args);
    if (!outgoingKeyIds) return undefined;
    if (outgoingKeyIds.length > 0 || (await valueIfKnown(parent.previousKeyIds))?.length) overrideTransforms();
    const options = { parent, protect: false, retainOnDelete: false };
    const child = new BlueprintPreviousPasswords(
      `${name}-previous`,
      { blueprintId: parent.blueprintId, outgoingKeyIds },
      options,
    );
    // Under `--target` the child may not be created, and Pulumi refuses a dependency on it then.
    const exists = (await valueIfKnown(child.id)) !== undefined || (await currentRun()?.wasChecked(child));
    return exists ? child.urn : undefined;
  });
  Object.assign(parent, { secretText: pulumi.all([parent.secretText, dependency]).apply(([text]) => text) });
}
