import { federatedQuery, prefetchBlueprint, readFederatedCredentials } from "../../directory/blueprints";
import { federatedId, isNamed, removeFederated } from "../../directory/federated";
import { PERMISSIONS } from "../../directory/permissions";
import type { FederatedCredential } from "../../directory/types";
import { AgentIdError } from "../../errors";
import { segment } from "../../graph/odata";
import type { Definition, Live } from "../../model/definition";
import * as f from "../../schema/fields";
import { resourceClass } from "../../sdk/resource";
import { quote } from "../../text";
import { compact } from "../../values";
import { option, parentId } from "../common";
import { addFederated, noteRenamed, trustOf, warnOfSameTrust } from "./add";
import type { BlueprintFederatedCredentialArgs, BlueprintFederatedCredentialOutputs as Outputs } from "./args";
import { type Inputs, properties, rules, whyNotAccepted } from "./fields";

const valuesOf = (credential: FederatedCredential): Live<Inputs, Outputs> => ({
  ...f.project(properties, credential),
  credentialId: credential.id,
});

export const federatedCredential: Definition<Inputs, Outputs> = {
  type: "BlueprintFederatedCredential",
  idFormat: federatedId.format,
  fields: {
    blueprintId: parentId,
    name: f.caseless(
      f.matching(
        /^[A-Za-z0-9][\w-]{2,119}$/,
        'must be 3 to 120 letters, digits, "-" and "_", the first a letter or digit',
        { required: true, replaces: true },
      ),
    ),
    ...properties,
    adoptExisting: option,
  },
  outputs: ["credentialId"],
  whenGone: "update",
  goneMessage: ({ name }) => `the federated credential ${name} is no longer on the blueprint. It is added again.`,
  stable: ["credentialId"],
  rules,
  keys: ({ blueprintId = "", name = "" }) => [federatedId(blueprintId, name)],

  async observe({ graph }, { blueprintId, name }) {
    prefetchBlueprint(graph, blueprintId);
    const credential = (await readFederatedCredentials(graph, blueprintId)).find(isNamed(name));
    return credential && valuesOf(credential);
  },

  plan({ graph }, { state, live, inputs, replaces, gone }) {
    const old = compact({ ...state, ...live }) as Inputs;
    if (gone || replaces.join() !== "name" || trustOf(old) !== trustOf(inputs)) return {};
    const reason = whyNotAccepted(inputs);
    if (reason) throw new AgentIdError("ERR_INVALID_INPUT", `A new \`name\` takes a new credential. ${reason}`);
    noteRenamed(graph, old);
    return {};
  },

  async previewCreate(context, inputs, unknown) {
    if (context.options.import) return;
    const reason = !inputs.adoptExisting && whyNotAccepted(inputs);
    if (reason) context.log.warn(reason);
    if (unknown.size === 0) await warnOfSameTrust(context, inputs as Inputs);
  },

  async findNameConflict({ graph }, inputs) {
    const credential = (await readFederatedCredentials(graph, inputs.blueprintId)).find(isNamed(inputs.name));
    return (
      credential && {
        id: federatedId(inputs.blueprintId, inputs.name.toLowerCase()),
        description: `A federated credential named ${quote(inputs.name)}`,
        matches: trustOf(credential) === trustOf(inputs),
      }
    );
  },

  async create(context, inputs) {
    const credential = await addFederated(context, inputs);
    context.ownership.keep(federatedId(inputs.blueprintId, inputs.name));
    return valuesOf(credential);
  },

  async update({ graph }, { state: { blueprintId, name }, live, patch }) {
    // Graph allows only one of the two, so the other is cleared if somebody set it.
    const excluded = patch.subject
      ? "claimsMatchingExpression"
      : patch.claimsMatchingExpression
        ? "subject"
        : undefined;
    const body = { ...patch, ...(excluded && live?.[excluded] && { [excluded]: null }) };
    if (Object.keys(body).length === 0) return;
    const query = federatedQuery(blueprintId);
    await graph.write({
      method: "PATCH",
      beta: "claimsMatchingExpression" in body || Boolean(live?.claimsMatchingExpression),
      path: `${query.path}/${segment(name)}`,
      body,
      action: `update the federated credential ${name} of blueprint ${blueprintId}`,
      permission: PERMISSIONS.credentials,
    });
    graph.cacheWrite(query, (all) =>
      all?.map((other) => (isNamed(name)(other) ? ({ ...other, ...body } as FederatedCredential) : other)),
    );
    return body;
  },

  async delete(context, { blueprintId, name }) {
    await removeFederated(context, blueprintId, name);
  },
};

/**
 * Lets a blueprint sign in with a token from an outside issuer, such as GitHub Actions. It needs no secret.
 *
 * @example
 * ```ts
 * new agentid.BlueprintFederatedCredential("github", {
 *   blueprintId: blueprint.id,
 *   name: "github-main",
 *   issuer: "https://token.actions.githubusercontent.com",
 *   // The numbers are the ids of the owner and of the repository.
 *   subject: "repo:contoso@1234/agents@5678:ref:refs/heads/main",
 * });
 * ```
 *
 * @see https://learn.microsoft.com/graph/api/resources/federatedidentitycredential
 */
export class BlueprintFederatedCredential extends resourceClass<BlueprintFederatedCredentialArgs, Outputs>(
  federatedCredential,
) {}
