/** A blueprint's credentials, as a guard checks them. */
import { observeBlueprint, readFederatedCredentials } from "../../directory/blueprints";
import { federatedId, removeFederated } from "../../directory/federated";
import { certificateId, dropKey } from "../../directory/keys";
import { outgoingKey, ownPasswords, passwordKey, removePassword } from "../../directory/passwords";
import type { GraphReader } from "../../graph/reader";
import { type Item, naming } from "./item";

export async function credentialItems(graph: GraphReader, subjectId: string): Promise<Item[]> {
  const blueprint = await observeBlueprint(graph, subjectId);
  const passwords = ownPasswords(blueprint).map(({ keyId: id, displayName }): Item => ({
    ...naming(graph, "password", { id, displayName }),
    kind: "password",
    subjectId,
    keys: [passwordKey(subjectId, id), outgoingKey(subjectId, id)],
    remove: (context) => removePassword(context, subjectId, id),
  }));
  const keys = blueprint.keyCredentials.map(({ keyId: id, displayName }): Item => ({
    ...naming(graph, "certificate", { id, displayName }),
    kind: "certificate",
    subjectId,
    keys: [certificateId(subjectId, id)],
    remove: (context) => dropKey(context, subjectId, id),
  }));
  const federated = (await readFederatedCredentials(graph, subjectId)).map(({ id, name }): Item => ({
    ...naming(graph, "federated credential", { id, displayName: name }),
    kind: "federatedCredential",
    subjectId,
    keys: [federatedId(subjectId, name)],
    remove: (context) => removeFederated(context, subjectId, name),
  }));
  return [...passwords, ...keys, ...federated];
}
