import { readCertificate } from "../../credentials/certificate";
import { toPfx } from "../../credentials/pfx";
import { readProofKey } from "../../credentials/proof";
import { observeBlueprint } from "../../directory/blueprints";
import {
  addKey,
  canProve,
  dropKey,
  KEY_TYPE,
  certificateId,
  removeKey,
  rewriteKeys,
  setTokenEncryption,
  thumbprintOf,
  unusableProof,
} from "../../directory/keys";
import { BLUEPRINT } from "../../directory/kinds";
import { readObject, selectQuery } from "../../directory/objects";
import type { KeyCredential } from "../../directory/types";
import { findRecent } from "../../graph/replication";
import type { WriteContext } from "../../model/context";
import type { Definition, Live } from "../../model/definition";
import { removeIfAllowed } from "../../model/gate";
import { derivedGuid, withoutParents } from "../../schema/ids";
import { resourceClass } from "../../sdk/resource";
import { pick, stringsIn } from "../../values";
import type { BlueprintKeyArgs, BlueprintKeyOutputs } from "./args";
import { fields, type Inputs, refuseGap, rules, shortName, tryReading, usageOf } from "./fields";

interface Outputs extends BlueprintKeyOutputs {
  /** What Graph showed of the key at first. Whoever adds a key chooses its id, so the id alone proves little. */
  registered: { identifier?: string; endDateTime: string };
  /** Another key has taken its id. */
  displaced?: boolean;
}

function isDisplaced(live: KeyCredential, { registered, usage }: Inputs & Outputs): boolean {
  const identifier = thumbprintOf(live) ?? registered.identifier;
  return (
    identifier !== (registered.identifier ?? identifier) ||
    live.usage !== usage ||
    Date.parse(live.endDateTime) > Date.parse(registered.endDateTime)
  );
}

const METADATA = ["keyId", "displayName", "type", "usage", "startDateTime", "endDateTime"] as const;

/** The key as it is sent. Its id follows from what it is, so that adding it twice leaves one. */
function credentialFor(address: string, inputs: Inputs): KeyCredential {
  const certificate = readCertificate(inputs.certificate, inputs.certificatePassword);
  const { privateKey, thumbprint } = certificate;
  const { type = "AsymmetricX509Cert", certificatePassword = "" } = inputs;
  const details = {
    type,
    usage: usageOf(inputs),
    displayName: shortName(inputs.displayName || certificate.subject) || undefined,
    startDateTime: `${(inputs.startDateTime ?? certificate.notBefore.toISOString()).slice(0, 19)}Z`,
    endDateTime: `${(inputs.endDateTime ?? certificate.notAfter.toISOString()).slice(0, 19)}Z`,
  };
  const bytes =
    type === "X509CertAndPassword" && privateKey
      ? toPfx({ ...certificate, privateKey }, certificatePassword)
      : certificate.der;
  return {
    ...details,
    keyId: derivedGuid(withoutParents(address), inputs.blueprintId, thumbprint, details),
    key: bytes.toString("base64"),
  };
}

async function add(
  context: WriteContext,
  inputs: Inputs,
  thumbprint: string,
  repairing: boolean,
): Promise<KeyCredential> {
  const { graph } = context;
  const { blueprintId } = inputs;
  const credential = credentialFor(context.address, inputs);
  const signs = credential.type === "X509CertAndPassword";
  if (inputs.proof) {
    const proof = readProofKey(inputs.proof);
    const read = (): Promise<boolean> => canProve(graph, blueprintId, proof);
    const mayBeNew = !repairing && proof.notAfter.getTime() > Date.now();
    const password = signs ? inputs.certificatePassword : undefined;
    if (await (mayBeNew ? findRecent(graph, "the proof's certificate", read, Boolean) : read()))
      return addKey(context, blueprintId, credential, { thumbprint, proof, password });
    // The proof's certificate is often removed once its successor is in place. That must not stop a repair.
    if (signs || !repairing) throw unusableProof(proof, blueprintId);
  }
  await rewriteKeys(context, blueprintId, credential.keyId, credential);
  return credential;
}

async function create(context: WriteContext, inputs: Inputs, repairing: boolean): Promise<Live<Inputs, Outputs>> {
  const { blueprintId } = inputs;
  const { thumbprint } = readCertificate(inputs.certificate, inputs.certificatePassword);
  const added = await add(context, inputs, thumbprint, repairing);
  const outputs = {
    ...pick(added, METADATA),
    thumbprint,
    registered: { identifier: thumbprint, endDateTime: added.endDateTime },
  };
  context.savePartial({ ...outputs, id: certificateId(blueprintId, added.keyId) });
  if (inputs.tokenEncryption) await setTokenEncryption(context.graph, blueprintId, added.keyId, true);
  return outputs;
}

export const key: Definition<Inputs, Outputs> = {
  type: KEY_TYPE,
  idFormat: certificateId.format,
  fields,
  outputs: ["keyId", "thumbprint"],
  stable: ["keyId", "thumbprint", "startDateTime", "endDateTime"],
  whenGone: "update",
  keptWhenGone: ({ proof }) => proof !== undefined,
  goneMessage: ({ keyId, thumbprint }) =>
    `certificate ${thumbprint} (key ${keyId}) is no longer on the blueprint. It is added again.`,
  rules,
  keys: ({ blueprintId = "", keyId, id }) => stringsIn(keyId ? certificateId(blueprintId, keyId) : id),

  async observe({ graph }, state, { inputs }) {
    const { blueprintId, keyId, thumbprint } = state;
    const blueprint = await observeBlueprint(graph, blueprintId);
    const live = blueprint.keyCredentials.find((other) => other.keyId === keyId);
    if (!live) return undefined;
    const values = { ...pick(live, METADATA), tokenEncryption: blueprint.tokenEncryptionKeyId === keyId };
    if (thumbprint !== undefined)
      return isDisplaced(live, state) ? { displaced: true } : { ...values, displaced: null };

    // For `get` and `import` only, as Graph allows few reads of key material.
    const withMaterial = selectQuery(BLUEPRINT, blueprintId, ["keyCredentials"]);
    const { keyCredentials } = await readObject(graph, BLUEPRINT, blueprintId, withMaterial);
    const stored = keyCredentials.find((other) => other.keyId === keyId)?.key;
    const print = stored ? readCertificate(stored).thumbprint : thumbprintOf(live);
    const given = inputs?.certificate && readCertificate(inputs.certificate, inputs.certificatePassword).thumbprint;
    return {
      ...values,
      thumbprint: print,
      registered: { identifier: thumbprintOf(live), endDateTime: live.endDateTime },
      ...(given === print && inputs ? pick(inputs, ["certificate", "certificatePassword"]) : { certificate: stored }),
    };
  },

  plan({ graph: { session }, log }, { state, inputs, live, replaces, patch, gone }) {
    if (!gone && !session.isPreview) session.run.expectedCertificateIds.add(state.blueprintId, state.keyId);
    const { displaced } = { ...state, ...live };
    if (displaced)
      log.drift(`key ${state.keyId} is no longer certificate ${state.thumbprint} as it was added. It is put back.`);
    const needsEncryptKey = patch.tokenEncryption === true && usageOf(inputs) !== state.usage;
    const others = replaces.filter(
      (name) => name !== "usage" || inputs.usage !== undefined || usageOf(inputs) !== state.usage,
    );
    if (others.length > 0 && !gone && !displaced && !others.includes("blueprintId")) refuseGap(state, inputs);
    // A key that is added again is the same certificate, and Graph may give it another id and other dates.
    const readded = { ...Object.fromEntries(METADATA.map((name) => [name, undefined])), thumbprint: state.thumbprint };
    const outputs = gone || displaced ? readded : {};
    return { update: displaced === true, replaces: needsEncryptKey ? [...others, "tokenEncryption"] : others, outputs };
  },

  create: (context, inputs, { repairing }) => create(context, inputs, repairing !== undefined),

  async update(context, { state: { blueprintId, keyId, usage }, inputs, live, patch }) {
    if (live?.displaced) {
      await dropKey(context, blueprintId, keyId);
      return { ...(await create(context, { ...inputs, usage }, true)), displaced: null };
    }
    if (patch.tokenEncryption !== undefined)
      await setTokenEncryption(context.graph, blueprintId, keyId, patch.tokenEncryption === true);
    return {};
  },

  async delete(context, { blueprintId, keyId, proof, tokenEncryption, usage }) {
    const { graph } = context;
    await removeIfAllowed(context, { keys: [certificateId(blueprintId, keyId)], isCredential: true }, () =>
      graph.withLock(blueprintId, async () => {
        if (tokenEncryption || usage === "Encrypt") await setTokenEncryption(graph, blueprintId, keyId, false);
        await removeKey(context, blueprintId, keyId, proof && tryReading(() => readProofKey(proof)));
      }),
    );
  },
};

/**
 * A certificate of a blueprint, for signing in or for encrypting its tokens. The blueprint's other keys are kept.
 *
 * @example
 * ```ts
 * new agentid.BlueprintKey("signing", {
 *   blueprintId: blueprint.id,
 *   certificate: config.require("certificatePem"),
 * });
 * ```
 *
 * @see https://learn.microsoft.com/graph/api/resources/keycredential
 */
export class BlueprintKey extends resourceClass<BlueprintKeyArgs, BlueprintKeyOutputs>(key) {}
