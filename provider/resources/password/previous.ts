/**
 * A `BlueprintPassword` that rotates in place has this child, which removes its old passwords. The child asks to be
 * replaced while one is due, and the delete of its old copy removes that password.
 *
 * Pulumi's rules for deletes then protect the password. It runs them last, and only if nothing has failed. It also skips
 * the delete while `--exclude` leaves out a resource that depends on the child, as each user of the secret does.
 */
import * as pulumi from "@pulumi/pulumi";
import { observeBlueprint } from "../../directory/blueprints";
import { passwordKey, removePassword } from "../../directory/passwords";
import type { GraphReader } from "../../graph/reader";
import { confirmLeftover } from "../../graph/replication";
import type { WriteContext } from "../../model/context";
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
import { needsChild } from "./rotation";

interface Args extends BlueprintChildArgs {
  /** The passwords whose overlap has ended. */
  outgoingKeyIds: pulumi.Input<string[]>;
}

/** Those of `keyIds` that the blueprint has. One that the last `up` removed can still show on a replica. */
function stillThere(graph: GraphReader, last: Plain<Args>, keyIds: string[]): Promise<string[]> {
  const read = async (): Promise<string[]> => {
    const { passwordCredentials } = await observeBlueprint(graph, last.blueprintId);
    return keyIds.filter((id) => passwordCredentials.some(({ keyId }) => keyId === id));
  };
  const showsRemoval = (ids: string[]): boolean => !ids.some((id) => last.outgoingKeyIds?.includes(id));
  return confirmLeftover(graph, "the removal of an old password", read, showsRemoval);
}

/** The engine does not say that it has skipped a delete. */
function warnIfLeft({ ownership, log }: WriteContext, blueprintId: string, keyId: string): Promise<void> {
  const reason =
    "this `up` left out a resource that uses the secret. The next `up` without `--target` or `--exclude` removes it";
  if (!ownership.wasRemoved(passwordKey(blueprintId, keyId)))
    log.warn(`password ${keyId} still works, because ${reason}.`);
  return Promise.resolve();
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

  async plan(context, { state, inputs: { outgoingKeyIds = [] }, live, online, replaces }) {
    const { graph, log, ownership } = context;
    if (replaces.length > 0) return {};
    const due = live ? await stillThere(graph, state, outgoingKeyIds) : online ? [] : outgoingKeyIds;
    for (const keyId of due) {
      log.info(`the removal of password ${keyId} is pending.`);
      graph.session.run.passwordsToRemove.add(ownership.instance, keyId);
      if (!graph.session.isPreview) context.atEnd((atEnd) => warnIfLeft(atEnd, state.blueprintId, keyId));
    }
    return { replaces: due.length > 0 ? ["outgoingKeyIds"] : [] };
  },

  create({ graph, log, address }, { outgoingKeyIds }) {
    const isNew = graph.session.process.replacedIds(address).length === 0;
    for (const keyId of isNew ? outgoingKeyIds : [])
      log.info(`it is new, so the next \`up\` removes the old password ${keyId}.`);
    // Format 2 has the output `scheduled`, which the release before 0.3.0 reads.
    return Promise.resolve({ scheduled: [] });
  },

  async delete(context, { blueprintId }) {
    for (const keyId of context.graph.session.run.passwordsToRemove.get(context.ownership.instance))
      await removePassword(context, blueprintId, keyId).catch(warnIfPostponed(context, `password ${keyId}`));
  },
};

class BlueprintPreviousPasswords extends resourceClass<Args, object>(previousPasswords) {}

type Parent = pulumi.CustomResource &
  Record<"blueprintId" | "secretText", pulumi.Output<string>> &
  Record<"previousKeyIds", pulumi.Output<string[]>>;

/** A child that is protected or retained could remove nothing, and one that is deleted first would not wait for consumers. */
const CHILD_OPTIONS = { protect: false, retainOnDelete: false, deleteBeforeReplace: false };

/** The runs that have the transform below. */
const unprotected = new WeakSet<object>();

/**
 * A stack's transforms override a resource's own options. This one runs after them. It slows each later resource, so it
 * is added only during an overlap.
 */
function overrideTransforms(): void {
  const run = currentRun();
  if (!run || unprotected.has(run)) return;
  unprotected.add(run);
  pulumi.runtime.registerResourceTransform(({ type, props, opts }) =>
    type === tokenOf(previousPasswords.type) ? { props, opts: { ...opts, ...CHILD_OPTIONS } } : undefined,
  );
}

/** The child's `outgoingKeyIds`. Undefined for a password whose state has none, so that an upgrade adds no resource. */
async function outgoingOf(parent: Parent, { overlap }: BlueprintPasswordArgs): Promise<string[] | undefined> {
  const { outgoingKeyIds } = parent as Parent & { outgoingKeyIds: pulumi.Output<string[] | undefined> };
  const known = await valueIfKnown(outgoingKeyIds);
  if (known || (await valueIfKnown(parent.id)) !== undefined) return known;
  // The preview of a new password shows no outputs, so the arguments decide.
  const hasOverlap = overlap !== undefined && (await valueIfKnown(pulumi.output(overlap).apply(Boolean))) !== false;
  return needsChild(hasOverlap, isProtected(parent)) ? [] : undefined;
}

/** Declares the child if the password needs one, and makes its `secretText` depend on that. */
export function declarePrevious(name: string, parent: Parent, args: BlueprintPasswordArgs): void {
  const dependency = parent.urn.apply(async () => {
    const outgoingKeyIds = await outgoingOf(parent, args);
    if (!outgoingKeyIds) return undefined;
    if (outgoingKeyIds.length > 0 || (await valueIfKnown(parent.previousKeyIds))?.length) overrideTransforms();
    const options = { parent, ...CHILD_OPTIONS };
    const child = new BlueprintPreviousPasswords(
      `${name}-previous`,
      { blueprintId: parent.blueprintId, outgoingKeyIds },
      options,
    );
    // Under `--target` the child may not be created, and Pulumi refuses a dependency on it then.
    const exists = (await valueIfKnown(child.id)) !== undefined || currentRun()?.wasChecked(child);
    return exists ? child.urn : undefined;
  });
  Object.assign(parent, { secretText: pulumi.all([parent.secretText, dependency]).apply(([text]) => text) });
}
