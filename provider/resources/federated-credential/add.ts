/** Adds a federated credential, also in place of one that has the same issuer and subject. */
import { federatedQuery } from "../../directory/blueprints";
import { federatedId, isNamed, removeFederated } from "../../directory/federated";
import { PERMISSIONS } from "../../directory/permissions";
import type { FederatedCredential } from "../../directory/types";
import { AlreadyExistsError } from "../../errors";
import { createOnce } from "../../graph/create-once";
import { isAnswer } from "../../graph/graph-error";
import type { GraphReader } from "../../graph/reader";
import type { ReadContext, WriteContext } from "../../model/context";
import type { Live } from "../../model/definition";
import { compact, pick } from "../../values";
import { AUDIENCES, type Inputs } from "./fields";

/** Equal for two credentials that Graph does not allow side by side. */
export function trustOf({ issuer, subject, claimsMatchingExpression }: Live<Inputs, object>): string {
  return JSON.stringify([issuer, subject ?? null, claimsMatchingExpression?.value]);
}

export function noteRenamed({ session }: GraphReader, old: Inputs): void {
  session.process.renamedFederated(old.blueprintId).set(trustOf(old), old);
}

/** Pulumi deletes a resource that has left the program last, so a new one cannot take over what that one trusts. */
export async function warnOfSameTrust({ graph, log }: ReadContext, inputs: Inputs): Promise<void> {
  const { blueprintId, name } = inputs;
  const { isPreview, process } = graph.session;
  if (!isPreview || process.renamedFederated(blueprintId).has(trustOf(inputs))) return;
  const all = (await graph.peek(federatedQuery(blueprintId))) ?? [];
  const other = all.find((one) => !isNamed(name)(one) && trustOf(one) === trustOf(inputs));
  if (!other) return;
  const problem = `the federated credential ${other.name} has the same \`issuer\` and \`subject\`, so \`pulumi up\` fails unless it changes that one first.`;
  log.warn(`${problem} If this is its rename, give this resource \`aliases: [{ name: "<its old name>" }]\`.`);
}

async function post({ graph }: WriteContext, inputs: Inputs, roomWasMade: boolean): Promise<FederatedCredential> {
  const { blueprintId, name } = inputs;
  const query = federatedQuery(blueprintId);
  const given = pick(inputs, ["name", "issuer", "subject", "claimsMatchingExpression", "audiences"]);
  const credential = await createOnce<FederatedCredential>(graph, {
    method: "POST",
    path: query.path,
    beta: Boolean(inputs.claimsMatchingExpression),
    body: compact({ audiences: AUDIENCES, ...given, description: inputs.description || undefined }),
    unique: true,
    isReplicationDelay: (error) => roomWasMade && error.answer === "trustTaken",
    action: `add the federated credential ${name} to blueprint ${blueprintId}`,
    permission: PERMISSIONS.credentials,
  });
  graph.cacheListWrite(query, isNamed(name), credential);
  return credential;
}

/**
 * In a rename, the old credential goes only once Graph has no other objection to the new one, and comes back on a
 * failure.
 */
export async function addFederated(context: WriteContext, inputs: Inputs): Promise<FederatedCredential> {
  const { graph, ownership } = context;
  const old = graph.session.process.renamedFederated(inputs.blueprintId).get(trustOf(inputs)) as Inputs | undefined;
  if (!old) return post(context, inputs, graph.session.cache.wasWritten(federatedQuery(inputs.blueprintId).path));
  if (!ownership.wasRemoved(federatedId(old.blueprintId, old.name))) {
    try {
      return await post(context, inputs, false);
    } catch (error) {
      if (!(error instanceof AlreadyExistsError) || !isAnswer(error.cause, "trustTaken")) throw error;
    }
    await removeFederated(context, old.blueprintId, old.name);
  }
  const add = (credential: Inputs) => () => post(context, credential, true);
  return graph.orUndo(add(inputs), `the federated credential ${old.name}`, add(old));
}
