/** Probes of passwords, certificates and federated credentials. */
import { randomUUID } from "node:crypto";
import { createCertificate } from "../../../emulator";
import { readCertificate } from "../../../provider/credentials/certificate";
import { readProofKey, signProof } from "../../../provider/credentials/proof";
import type { Blueprint, KeyCredential } from "../../../provider/directory/types";
import { DAY } from "../../../provider/duration";
import { entityOf } from "../../../provider/graph/call";
import { type Bag, isBag, valueAt } from "../../../provider/values";
import type { Probes, Scratch } from "./scratch";

const keyOf = (pem: string): Bag => ({
  type: "AsymmetricX509Cert",
  usage: "Verify",
  key: readCertificate(pem).der.toString("base64"),
});

/** Nobody can get a token from this issuer. */
const TRUST = {
  name: "probe",
  issuer: "https://issuer.example",
  subject: "probe",
  audiences: ["api://AzureADTokenExchange"],
};

/** A blueprint with a certificate of three years, and a proof that is signed with that. */
async function withKey(s: Scratch): Promise<{ path: string; key: KeyCredential; thumbprint: string; proof: string }> {
  const signer = createCertificate({ notAfter: new Date(Date.now() + 1000 * DAY) });
  const { id, path } = await s.blueprint();
  await s.write("PATCH", path, { keyCredentials: [keyOf(signer.certificate)] });
  const [key] = (await s.read<Blueprint>(path)).keyCredentials as [KeyCredential];
  return { path, key, thumbprint: signer.thumbprint, proof: await signProof(readProofKey(signer), id) };
}

async function addKey(s: Scratch, keyId = randomUUID()): Promise<unknown> {
  const { path, proof } = await withKey(s);
  const keyCredential = { ...keyOf(createCertificate().certificate), keyId };
  return (await s.tenant.send("POST", `${path}/addKey`, { keyCredential, passwordCredential: null, proof })).body;
}

export const CREDENTIAL_PROBES: Probes = {
  async addPasswordHonoursKeyId(s) {
    const passwordCredential = { keyId: randomUUID() };
    const added = await s.write("POST", `${(await s.blueprint()).path}/addPassword`, { passwordCredential });
    return added.keyId === passwordCredential.keyId;
  },
  async pastStartDateRefused(s) {
    const passwordCredential = { startDateTime: new Date(Date.now() - DAY).toISOString() };
    return !(await s.tenant.accepts("POST", `${(await s.blueprint()).path}/addPassword`, { passwordCredential }));
  },
  unknownKeyIdStatus: async (s) =>
    s.tenant.statusAmong([400, 404], "POST", `${(await s.blueprint()).path}/removePassword`, { keyId: randomUUID() }),
  addKeyWrappedInValue: async (s) => isBag(valueAt(await addKey(s), ["value"])),
  async addKeyHonoursMetadata(s) {
    const keyId = randomUUID();
    return entityOf<KeyCredential>(await addKey(s, keyId)).keyId === keyId;
  },
  async removeKeyAcceptsOwnProof(s) {
    const { path, key, proof } = await withKey(s);
    return s.tenant.accepts("POST", `${path}/removeKey`, { keyId: key.keyId, proof });
  },
  async encryptionKeyRemovable(s) {
    const [{ path }, keyId] = [await s.blueprint(), randomUUID()];
    await s.write("PATCH", path, {
      keyCredentials: [{ ...keyOf(createCertificate().certificate), usage: "Encrypt", keyId }],
    });
    await s.write("PATCH", path, { tokenEncryptionKeyId: keyId });
    return s.tenant.accepts("PATCH", path, { keyCredentials: [] });
  },
  defaultKeyEnd: async (s) =>
    Date.parse((await withKey(s)).key.endDateTime) > Date.now() + 500 * DAY ? "certificate" : "oneYear",
  async customKeyIdentifier(s) {
    const { key, thumbprint } = await withKey(s);
    return key.customKeyIdentifier?.toUpperCase() === thumbprint ? "hex" : "base64";
  },
  async federatedUpsertWithCast(s) {
    const path = `${(await s.blueprint()).path}/federatedIdentityCredentials(name='${TRUST.name}')`;
    return s.tenant.accepts("PATCH", path, TRUST, { headers: { Prefer: "create-if-missing" } });
  },
  federatedCreateWithoutCast: async (s) =>
    s.tenant.accepts("POST", `/applications/${(await s.blueprint()).id}/federatedIdentityCredentials`, TRUST),
};
