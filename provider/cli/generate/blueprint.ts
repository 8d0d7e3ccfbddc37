/** The blueprint, and what is on it. */
import { X509Certificate } from "node:crypto";
import { readCertificate } from "../../credentials/certificate";
import { readBlueprint, readFederatedCredentials } from "../../directory/blueprints";
import { federatedId } from "../../directory/federated";
import { certificateId } from "../../directory/keys";
import { BLUEPRINT } from "../../directory/kinds";
import { withoutMarkers } from "../../directory/marker";
import { ownPasswords } from "../../directory/passwords";
import type { KeyCredential } from "../../directory/types";
import { AgentIdError } from "../../errors";
import type { Values } from "../../resources/blueprint/wire";
import { shortName, tryReading } from "../../resources/key/fields";
import { isGuid, quote } from "../../text";
import type { Bag } from "../../values";
import type { Adopter } from "./adopter";
import { Code, Commented } from "./print";
import type { Resource } from "./program";

const MOVE_OVER =
  "A password cannot be adopted, because Graph shows it only once. To move over, declare a `BlueprintPassword`, add " +
  "it to this list, and give its `secretText` to whatever signs in. Then remove the old password, here and in Entra.";

/** Roles and scopes keep their ids without naming them, and the blueprint's own ids have placeholders. */
function inOwnWords(live: Values & { tenantId: string }): Bag {
  const { api, appRoles, identifierUris, appId, tenantId } = live;
  const withoutId = <T extends { id?: string }>({ id, ...entry }: T): object => entry;
  const scopeNamed = (id: string): string =>
    api?.oauth2PermissionScopes?.find((scope) => scope.id === id && !isGuid(scope.value ?? id))?.value ?? id;
  return {
    ...live,
    additionalProperties: undefined,
    identifierUris: identifierUris?.map((uri) => uri.replaceAll(appId, "{appId}").replaceAll(tenantId, "{tenantId}")),
    appRoles: appRoles?.map((role) => (role.value ? withoutId(role) : { ...role, value: "" })),
    api: api && {
      ...api,
      oauth2PermissionScopes: api.oauth2PermissionScopes?.map(withoutId),
      preAuthorizedApplications: api.preAuthorizedApplications?.map((client) => ({
        ...client,
        delegatedPermissionIds: client.delegatedPermissionIds?.map(scopeNamed),
      })),
    },
  };
}

/** A key's name and dates are its certificate's own, unless the program gives others. */
function keyArguments(live: Bag, key: KeyCredential): { live: Bag; written?: Bag } {
  const certificate =
    typeof live.certificate === "string" && tryReading(() => readCertificate(live.certificate as string));
  if (!certificate) return { live };
  const [start, end] = [Date.parse(key.startDateTime), Date.parse(key.endDateTime)];
  const own = {
    displayName: key.displayName === shortName(certificate.subject) ? undefined : key.displayName,
    usage: key.usage === (live.tokenEncryption ? "Encrypt" : "Verify") ? undefined : key.usage,
    startDateTime: start > certificate.notBefore.getTime() ? key.startDateTime : undefined,
    endDateTime: end < certificate.notAfter.getTime() ? key.endDateTime : undefined,
  };
  // PEM is made here from the certificate's bytes, so it holds only base64.
  const pem = new X509Certificate(certificate.der).toString().trim();
  return { live: { ...live, ...own }, written: { certificate: new Code(`\`${pem}\``) } };
}

/** Returns each credential as the guard lists it. `complete` is false if the caller may not read them all. */
async function adoptCredentials(adopter: Adopter, id: string): Promise<{ listed: unknown[]; complete: boolean }> {
  const blueprint = await readBlueprint(adopter.source.reader(), id);
  const listed: unknown[] = [];
  const list = (resource: Resource | undefined, ownId: string, description: string): void =>
    void listed.push(resource?.use() ?? new Commented(ownId, `${description}, which this program does not manage.`));

  for (const key of blueprint.keyCredentials) {
    const [type, keyId] = ["BlueprintKey", certificateId(id, key.keyId)];
    const live = await adopter.read(type, keyId);
    const label = key.displayName?.replace(/^CN=/, "") ?? "";
    const resource =
      live && adopter.adopt({ type, id: keyId, naming: [label, "certificate"], ...keyArguments(live, key) });
    list(resource, key.keyId, `The certificate ${quote(label)}`);
  }
  const federated = await adopter.source.ifAllowed((graph) => readFederatedCredentials(graph, id));
  for (const credential of federated ?? []) {
    const { name } = credential;
    const live = { ...credential, blueprintId: id };
    const type = "BlueprintFederatedCredential";
    const resource = adopter.adopt({ type, id: federatedId(id, name), naming: [name, "credential"], live });
    list(resource, credential.id, `The federated credential ${quote(name)}`);
  }
  for (const [index, { keyId, displayName, endDateTime }] of ownPasswords(blueprint).entries()) {
    const description = `The password ${quote(displayName ?? "")}, which ends on ${endDateTime.slice(0, 10)}.`;
    listed.push(new Commented(keyId, index === 0 ? `${MOVE_OVER} ${description}` : description));
  }
  return { listed, complete: federated !== undefined };
}

export interface AdoptedBlueprint {
  resource: Resource;
  /** The guard's arguments that are about the blueprint itself. Undefined if a guard could not read its credentials. */
  guarded?: Bag;
}

export async function adoptBlueprint(adopter: Adopter, id: string): Promise<AdoptedBlueprint> {
  const { source, program } = adopter;
  const type = "AgentIdentityBlueprint";
  const live = (await adopter.readWithMembers(type, BLUEPRINT, id)) as
    (Values & Bag & { tenantId: string }) | undefined;
  const resource = live && adopter.adopt({ type, id, naming: ["", "blueprint"], live: inOwnWords(live) });
  if (!resource) throw new AgentIdError("ERR_GRAPH", `Could not declare blueprint ${id}. See the warning above.`);
  program.defineReference(id, () => resource.use("id"));
  program.defineReference(live.appId, () => resource.use("appId"));
  const { tags = [] } = await readBlueprint(source.reader(), id);
  if (withoutMarkers(tags).length < tags.length)
    source.note("A Pulumi stack created this blueprint. If that stack still manages it, do not adopt it as well.");

  const singles = { policy: "BlueprintPolicyAssignment", verifiedPublisher: "BlueprintVerifiedPublisher" };
  for (const [part, partType] of Object.entries(singles)) {
    const values = await adopter.read(partType, `${id}/${part}`);
    const noun = part === "policy" ? part : "publisher";
    if (values) adopter.adopt({ type: partType, id: `${id}/${part}`, naming: ["", noun], live: values });
  }
  const { listed, complete } = await adoptCredentials(adopter, id);
  const sponsors = Array.isArray(live.sponsors) && live.sponsors.length > 0 ? live.sponsors : undefined;
  const people = adopter.withReferences({ blueprintId: id, sponsors, owners: live.owners }) as Bag;
  return { resource, guarded: complete ? { ...people, credentials: listed } : undefined };
}
