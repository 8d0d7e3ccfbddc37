import { type ProofKey, signProof } from "../credentials/proof";
import { AgentIdError } from "../errors";
import { createOnce } from "../graph/create-once";
import { isAnswer } from "../graph/graph-error";
import type { GraphReader } from "../graph/reader";
import { afterLastUp, confirm, createdInThisRun, readBack, readWhole } from "../graph/replication";
import type { GraphWriter } from "../graph/writer";
import type { WriteContext } from "../model/context";
import { idBuilder } from "../schema/ids";
import { readBlueprint, cacheBlueprintWrite } from "./blueprints";
import { BLUEPRINT } from "./kinds";
import { PERMISSIONS } from "./permissions";
import { keysSeen, noteBlueprint } from "./seen";
import type { CredentialMetadata, KeyCredential } from "./types";

export const KEY_TYPE = "BlueprintKey";
export const certificateId = idBuilder("{blueprintId}/keys/{keyId}");

/** Graph shows a thumbprint as hex or as base64, unless whoever added the key put something else there. */
export function thumbprintOf({ customKeyIdentifier: identifier }: CredentialMetadata): string | undefined {
  if (!identifier) return undefined;
  if (/^[0-9a-f]{40}$/i.test(identifier)) return identifier.toUpperCase();
  const bytes = Buffer.from(identifier, "base64");
  return bytes.length === 20 ? bytes.toString("hex").toUpperCase() : undefined;
}

/** A stale read can lack a key that the last `up` added, and a rewrite would then drop it. */
async function untilOthersSeen({ graph, ownership }: WriteContext, blueprintId: string, adds: boolean): Promise<void> {
  if (createdInThisRun(graph, blueprintId)) return;
  const seen = keysSeen(graph.session, blueprintId);
  const read = (): Promise<unknown> => readBlueprint(graph, blueprintId);
  const expected = (): readonly string[] => graph.session.run.expectedCertificateIds.get(blueprintId);
  const othersSeen = (): boolean => ownership.hasSeenAll(KEY_TYPE) && expected().every((keyId) => seen.hasSeen(keyId));
  if (!othersSeen()) await confirm(graph, "the other certificates", read, othersSeen);
  // Nothing names a key that has left the program. It must stay until its delete, which a failure prevents.
  if (adds) await afterLastUp(graph, "the certificates of the last `pulumi up`", read);
}

/**
 * Adds or removes one key by rewriting the list, which deletes whatever is left out. So each attempt reads
 * it again, and keeps what this run has seen. Other keys go back without their material: Graph then keeps
 * those that it has, and refuses to bring back one that somebody removed.
 */
export async function rewriteKeys(
  context: WriteContext,
  blueprintId: string,
  keyId: string,
  added?: KeyCredential,
): Promise<void> {
  const { graph, ownership } = context;
  const seen = keysSeen(graph.session, blueprintId);
  let others: KeyCredential[] = [];
  await untilOthersSeen(context, blueprintId, added !== undefined);
  return graph.withListLock(blueprintId, async () => {
    await graph.write({
      method: "PATCH",
      path: BLUEPRINT.path(blueprintId),
      body: async () => {
        const readAt = Date.now();
        noteBlueprint(await graph.fresh(() => readBlueprint(graph, blueprintId)), graph.session);
        others = seen.toKeep(readAt).filter((key) => key.keyId !== keyId);
        return { keyCredentials: [...others.map((key) => ({ ...key, key: null })), ...(added ? [added] : [])] };
      },
      isReplicationDelay: (error) =>
        others.length > 0 && error.status === 400 && error.graphCode === "Request_BadRequest" && error.mentions("key"),
      rewritesList: true,
      action: `${added ? "add the certificate to" : `remove key ${keyId} from`} blueprint ${blueprintId}`,
      permission: PERMISSIONS.credentials,
    });
    if (added) {
      ownership.keep(certificateId(blueprintId, keyId));
      seen.added(keyId, added);
    } else {
      seen.removed(keyId);
    }
    const keyCredentials = added ? [...others, { ...added, key: null }] : others;
    cacheBlueprintWrite(graph, blueprintId, () => ({ keyCredentials }));
  });
}

/** Whether the proof's certificate is valid and on the blueprint. A key whose thumbprint is hidden may be it. */
export async function canProve(graph: GraphReader, blueprintId: string, proof: ProofKey): Promise<boolean> {
  const isSigner = (key: KeyCredential): boolean =>
    Date.parse(key.endDateTime) > Date.now() && [proof.thumbprint, undefined].includes(thumbprintOf(key));
  return (
    proof.notAfter.getTime() > Date.now() && (await readBlueprint(graph, blueprintId)).keyCredentials.some(isSigner)
  );
}

/** Graph may pick its own id and dates for the key, so they come from its answer. */
export function addKey(
  { graph, ownership }: WriteContext,
  blueprintId: string,
  key: KeyCredential,
  details: { thumbprint: string; proof: ProofKey; password?: string },
): Promise<KeyCredential> {
  const path = `${BLUEPRINT.path(blueprintId)}/addKey`;
  const copies = async (): Promise<KeyCredential[]> =>
    (await readBlueprint(graph, blueprintId)).keyCredentials.filter(
      (other) => other.keyId === key.keyId || (thumbprintOf(other) === details.thumbprint && other.usage === key.usage),
    );
  return graph.withListLock(blueprintId, async () => {
    const interrupted = graph.journal.interrupted(path);
    const isNew = (known: string[]) => (copy: KeyCredential) =>
      !known.includes(copy.keyId) && !ownership.isManaged(certificateId(blueprintId, copy.keyId));
    // A copy that shows may have been removed just now, and one that a killed run added may not show yet.
    const isInDoubt = interrupted || (await copies()).length > 0;
    const before = isInDoubt ? await readWhole(graph, "the blueprint's certificates", copies, blueprintId) : [];
    const ours = before.find((copy) => copy.keyId === key.keyId || (interrupted && isNew(interrupted.clues)(copy)));
    const clues = before.map(({ keyId }) => keyId);
    const added =
      ours ??
      (await createOnce<KeyCredential>(graph, {
        method: "POST",
        path,
        body: async () => ({
          keyCredential: key,
          passwordCredential: details.password === undefined ? null : { secretText: details.password },
          proof: await signProof(details.proof, blueprintId, graph.session.clock.now()),
        }),
        clues,
        candidates: async () => (await copies()).filter(isNew(clues)),
        isReplicationDelay: ({ answer }) => answer === "proofRefused",
        action: `add the certificate to blueprint ${blueprintId}`,
        permission: PERMISSIONS.credentials,
      }));
    const stored = { ...added, key: null, "@odata.context": undefined, "@odata.type": undefined };
    ownership.keep(certificateId(blueprintId, stored.keyId));
    keysSeen(graph.session, blueprintId).added(stored.keyId, stored);
    cacheBlueprintWrite(graph, blueprintId, ({ keyCredentials }) => ({
      keyCredentials: [...keyCredentials.filter(({ keyId }) => keyId !== stored.keyId), stored],
    }));
    return stored;
  });
}

/** Removes a key, with removeKey where the proof still works, and otherwise by a rewrite. */
export function removeKey(context: WriteContext, blueprintId: string, keyId: string, proof?: ProofKey): Promise<void> {
  const { graph } = context;
  return graph.withListLock(blueprintId, async () => {
    if (!proof || !(await canProve(graph, blueprintId, proof))) return rewriteKeys(context, blueprintId, keyId);
    try {
      await graph.remove({
        method: "POST",
        path: `${BLUEPRINT.path(blueprintId)}/removeKey`,
        body: async () => ({ keyId, proof: await signProof(proof, blueprintId, graph.session.clock.now()) }),
        action: `remove key ${keyId} from blueprint ${blueprintId}`,
        permission: PERMISSIONS.credentials,
      });
    } catch (error) {
      if (!isAnswer(error, "proofRefused")) throw error;
      return rewriteKeys(context, blueprintId, keyId);
    }
    keysSeen(graph.session, blueprintId).removed(keyId);
    cacheBlueprintWrite(graph, blueprintId, ({ keyCredentials }) => ({
      keyCredentials: keyCredentials.filter((key) => key.keyId !== keyId),
    }));
  });
}

/** Makes a key the one that encrypts the blueprint's tokens, or makes sure that it is not. */
export function setTokenEncryption(
  graph: GraphWriter,
  blueprintId: string,
  keyId: string,
  enabled: boolean,
): Promise<void> {
  return graph.withLock(blueprintId, async () => {
    if (!enabled) {
      const current = async (): Promise<unknown> => (await readBlueprint(graph, blueprintId)).tokenEncryptionKeyId;
      if ((await readBack(graph, "the token encryption key", current, (id) => id === keyId)) !== keyId) return;
    }
    const body = { tokenEncryptionKeyId: enabled ? keyId : null };
    await graph.write({
      method: "PATCH",
      path: BLUEPRINT.path(blueprintId),
      body,
      isReplicationDelay: ({ answer }) => answer === "encryptionKeyMissing",
      action: `set the token encryption key of blueprint ${blueprintId}`,
      permission: BLUEPRINT.permissions.update,
    });
    cacheBlueprintWrite(graph, blueprintId, () => body);
  });
}

/** Removes a key that is not ours, even if it encrypts the blueprint's tokens. */
export async function dropKey(context: WriteContext, blueprintId: string, keyId: string): Promise<void> {
  const { graph } = context;
  if ((await readBlueprint(graph, blueprintId)).tokenEncryptionKeyId === keyId)
    await setTokenEncryption(graph, blueprintId, keyId, false);
  await rewriteKeys(context, blueprintId, keyId);
}

export function unusableProof(proof: ProofKey, blueprintId: string): AgentIdError {
  const problem = `The certificate in \`proof\` (${proof.thumbprint}) is not a valid certificate of blueprint ${blueprintId}.`;
  const advice =
    "Give one that is, and list its resource in `dependsOn`. A blueprint's first certificate takes no `proof`.";
  return new AgentIdError("ERR_INVALID_INPUT", `${problem} ${advice}`);
}
