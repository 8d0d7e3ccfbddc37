import * as pulumi from "@pulumi/pulumi";
import { observeBlueprint } from "../../directory/blueprints";
import { addPassword, outgoingKey, passwordKey, removePassword } from "../../directory/passwords";
import type { PasswordCredential } from "../../directory/types";
import { AgentIdError } from "../../errors";
import { isAnswer } from "../../graph/graph-error";
import { confirm, readBack } from "../../graph/replication";
import type { ReadContext, WriteContext } from "../../model/context";
import type { Change, Definition, Live } from "../../model/definition";
import * as f from "../../schema/fields";
import { resourceClass } from "../../sdk/resource";
import { pick, stringsIn } from "../../values";
import { expiryNotice, parentId } from "../common";
import type { BlueprintPasswordArgs, BlueprintPasswordOutputs } from "./args";
import { declarePrevious } from "./previous";
import {
  hasEnded,
  isLost,
  latest,
  needsChild,
  needsNewPassword,
  previousAfterUpdate,
  rotatesInPlace,
  withPrevious,
} from "./rotation";
import { dueBy, hasFixedEnd, type Inputs, lengthOf, lifetimeOf, type Outputs, rules } from "./schedule";

const METADATA = ["keyId", "hint", "displayName", "startDateTime", "endDateTime"] as const;
const CURRENT = ["secretText", ...METADATA] as const;

const FROM_GET =
  "It may have been rotated, as a password's id keeps its first key id. Its outputs are empty. To follow rotations, use the `keyId` output of the stack that manages it.";

async function issue(context: WriteContext, inputs: Inputs): Promise<Live<Inputs, Outputs>> {
  const request = { ...pick(inputs, ["startDateTime", "endDateTime"]), displayName: inputs.displayName || undefined };
  const issued = await addPassword(context, inputs.blueprintId, request, lifetimeOf(inputs));
  return { ...pick(issued, CURRENT), issuedAt: new Date().toISOString(), revoked: null, postponed: null };
}

function report({ log }: ReadContext, change: Change<Inputs, Outputs>): void {
  const { state, inputs } = change;
  const { revoked, previousPasswords } = latest(change);
  const due = dueBy(change);
  if (revoked) log.drift(password.goneMessage(state));
  else if (due === "lifetime") log.info("the password has expired, and is renewed.");
  else if (due) log.info("the password is older than `rotateAfter`, and is rotated.");
  for (const { keyId } of previousPasswords.filter(hasEnded))
    log.info(
      `the overlap of password ${keyId} has ended. It is removed at the end of an \`up\` in which nothing fails or is left out.`,
    );
  if (needsNewPassword(change) || hasFixedEnd(inputs) || inputs.rotateAfter) return;
  const notice = expiryNotice("password", state.endDateTime);
  if (notice) log.warn(`${notice}, and will not renew itself before then. Set \`rotateAfter\`.`);
}

function refuseGap(change: Change<Inputs, Outputs>): void {
  const { state, inputs } = change;
  const now = Date.now();
  const worksNow = !isLost(change) && Date.parse(state.startDateTime) <= now && now < Date.parse(state.endDateTime);
  if (!worksNow || !inputs.startDateTime || Date.parse(inputs.startDateTime) <= now + lengthOf(inputs.overlap)) return;
  const problem = "`startDateTime` is after the old password would be removed, so nothing could sign in until then.";
  throw new AgentIdError("ERR_INVALID_INPUT", `${problem} Use an earlier start or a longer \`overlap\`.`);
}

export const password: Definition<Inputs, Outputs> = {
  type: "BlueprintPassword",
  idFormat: "{blueprintId}/passwords/{keyId}",
  fields: {
    blueprintId: parentId,
    displayName: f.text(256, { replaces: true }),
    startDateTime: f.instant({ replaces: true }),
    endDateTime: f.instant({ replaces: true }),
    lifetime: f.duration({ replaces: true, providerOnly: true }),
    rotateWhenChanged: f.custom((z) => z.record(z.string(), z.string()), { replaces: true, providerOnly: true }),
    rotateAfter: f.duration({ providerOnly: true }),
    overlap: f.duration({ providerOnly: true }),
  },
  outputs: ["secretText", "keyId", "hint", "previousKeyIds", "outgoingKeyIds"],
  secretOutputs: ["secretText"],
  stable: [...CURRENT],
  notImportable:
    "Graph shows a password only once, when it is made. Declare a new one, give it to whatever signs in, and remove the old one.",
  whenGone: "replace",
  goneMessage: ({ keyId }) => `password ${keyId} is no longer on the blueprint. A new one takes its place.`,
  rules,
  keys: ({ blueprintId = "", keyId, previousKeyIds, outgoingKeyIds = [] }) => [
    ...stringsIn([keyId, previousKeyIds]).map((id) => passwordKey(blueprintId, id)),
    ...outgoingKeyIds.map((id) => outgoingKey(blueprintId, id)),
  ],

  async observe({ graph, log }, { blueprintId, keyId, previousPasswords = [], outgoingKeyIds }, { byId }) {
    const read = async (): Promise<PasswordCredential[]> =>
      (await observeBlueprint(graph, blueprintId)).passwordCredentials;
    const isCurrent = (other: PasswordCredential): boolean => other.keyId === keyId;
    const passwords = await (byId ? confirm : readBack)(graph, "the password", read, (all) => all.some(isCurrent));
    const exists = (id: string): boolean => passwords.some((other) => other.keyId === id);
    const current = passwords.find(isCurrent);
    const previous = previousPasswords.filter((old) => exists(old.keyId));
    const outgoing = outgoingKeyIds?.filter(exists);
    if (byId && !current && passwords.length > 0) {
      log.warn(`the blueprint has no password ${keyId}. ${FROM_GET}`);
      return withPrevious([]);
    }
    if (!current && previous.length === 0 && !outgoing?.length) return undefined;
    const earlier = { ...withPrevious(previous), outgoingKeyIds: outgoing };
    return { ...(current && pick(current, METADATA)), ...earlier, revoked: current ? null : true };
  },

  plan(context, change) {
    const { state, inputs, replaces } = change;
    const rotates = needsNewPassword(change);
    const earlier = previousAfterUpdate(change, rotates, context.options);
    if (!change.gone && !replaces.includes("blueprintId")) {
      report(context, change);
      if (rotates) refuseGap(change);
    }
    // A blueprint in deleted items does not show which it still has. The child resource needs `outgoingKeyIds` anyway.
    const lists = {
      ...pick(earlier, ["previousKeyIds", "outgoingKeyIds"]),
      ...(change.deleted && { previousKeyIds: undefined }),
    };
    // Offline, only the update's own read can show that a password is gone.
    const isUnseen = !change.online && Boolean(state.outgoingKeyIds?.length);
    if (!rotates) return { update: isUnseen || latest(change).previousPasswords.some(hasEnded), outputs: lists };
    // As a replacement, the old password goes only after whatever uses it has the new one.
    if (!rotatesInPlace(change, context.options)) return { replaces: [...replaces, dueBy(change) ?? "keyId"] };
    if (!isLost(change) && lengthOf(inputs.overlap) === 0)
      context.log.info("it is protected, so it rotates in place. The `up` after that removes the old password.");
    return {
      update: true,
      replaces: [],
      outputs: { ...lists, ...Object.fromEntries(CURRENT.map((name) => [name, undefined])) },
    };
  },

  create: async (context, inputs) => ({
    ...(await issue(context, inputs)),
    ...withPrevious([]),
    ...(needsChild(inputs.overlap !== undefined, context.options.protect) && { outgoingKeyIds: [] }),
  }),

  async update(context, change) {
    const unrotated = previousAfterUpdate(change, false, context.options);
    const mayRotate = isLost(change) || change.replaces.length > 0 || rotatesInPlace(change, context.options);
    if (!needsNewPassword(change) || !mayRotate) return unrotated;
    try {
      return { ...(await issue(context, change.inputs)), ...previousAfterUpdate(change, true, context.options) };
    } catch (error) {
      // Failing here would also stop the removal that frees a place.
      if (!isAnswer(error, "tooManyPasswords") || !unrotated.outgoingKeyIds?.length) throw error;
      context.log.warn(
        "the blueprint has no free place for a new password until this `up` ends. The next `up` rotates.",
      );
      return { ...unrotated, postponed: true };
    }
  },

  async delete(context, { blueprintId, keyId, previousKeyIds, outgoingKeyIds = [] }) {
    for (const id of [...outgoingKeyIds, ...previousKeyIds, keyId]) await removePassword(context, blueprintId, id);
  },
};

/**
 * A client secret of a blueprint. A rotation always adds the new password before it removes the old one. After a
 * rotation with an `overlap`, the resource's id still contains the first key id. The `keyId` output has the current
 * one.
 *
 * @example
 * ```ts
 * const password = new agentid.BlueprintPassword("runtime", {
 *   blueprintId: blueprint.id,
 *   lifetime: "90d",
 *   rotateAfter: "60d",
 *   overlap: "7d",
 * });
 * export const clientSecret = password.secretText;
 * ```
 *
 * @see https://learn.microsoft.com/graph/api/agentidentityblueprint-addpassword
 */
export class BlueprintPassword extends resourceClass<BlueprintPasswordArgs, BlueprintPasswordOutputs>(password) {
  constructor(name: string, args: BlueprintPasswordArgs, opts?: pulumi.CustomResourceOptions) {
    super(name, args, opts);
    if (opts?.id === undefined) declarePrevious(name, this, args ?? {});
  }
}
