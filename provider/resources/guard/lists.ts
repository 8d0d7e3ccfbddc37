/** Turns the resources in a guard's lists into ids and keys. This runs in the program. */
import * as pulumi from "@pulumi/pulumi";
import { grantedKeys } from "../../directory/grants";
import { AgentIdError } from "../../errors";
import { currentRun } from "../../sdk/program-run";
import { valueIfKnown } from "../../sdk/provider";
import { argumentsOf, isOnlyRead } from "../../sdk/resource";
import { printable, quote } from "../../text";
import { type Bag, isBag, mapValues } from "../../values";
import { AgentIdentity } from "../agent-identity";
import { AgentUser } from "../agent-user";
import { BlueprintFederatedCredential } from "../federated-credential";
import { BlueprintInheritablePermission, inheritedKeys } from "../inheritable-permission";
import { BlueprintKey } from "../key";
import { BlueprintPassword } from "../password";
import { AgentPermissionGrant } from "../permission-grant";
import { BlueprintRoleAssignment } from "../role-assignment";
import type { BlueprintGuardArgs } from "./args";
import { keysOfPlainValue, problemOf } from "./plain-values";

type Convert = (entry: unknown) => pulumi.Input<unknown[]>;

/** Another kind of resource would reach the provider as its id, which may pass for a valid one. */
const other: Convert = (entry) => [pulumi.Resource.isInstance(entry) ? "another kind of resource" : entry];

const credentialIds: Convert = (entry) => {
  if (BlueprintPassword.isInstance(entry))
    return pulumi.all([entry.keyId, entry.previousKeyIds]).apply(([current, previous = []]) => [current, ...previous]);
  if (BlueprintKey.isInstance(entry)) return [entry.keyId];
  return BlueprintFederatedCredential.isInstance(entry) ? [entry.credentialId] : other(entry);
};

const agentIds: Convert = (entry) =>
  AgentIdentity.isInstance(entry) || AgentUser.isInstance(entry) ? [entry.id] : other(entry);

const permissionKeys: Convert = (entry) => {
  if (AgentPermissionGrant.isInstance(entry)) {
    // An output that the state lacks is unknown in every preview, so only those that the program gives are used.
    const [roles, scopes] = (["roles", "scopes"] as const).map((name) =>
      pulumi.output((argumentsOf(entry) ?? entry)[name] as object).apply((given) => given && entry[name]),
    );
    return pulumi.output({ id: entry.id, roles, scopes }).apply((grant) => grantedKeys(grant.id, grant));
  }
  if (BlueprintRoleAssignment.isInstance(entry)) return [entry.id];
  if (!BlueprintInheritablePermission.isInstance(entry)) return ["not a permission"];
  // Its outputs show the tenant's value for a part that the program leaves out.
  const { roles, scopes } = argumentsOf(entry) ?? entry;
  return pulumi.output({ id: entry.id, roles, scopes }).apply((parts) => inheritedKeys(parts.id, parts));
};

const isPlainValue = (entry: unknown): entry is Bag => isBag(entry) && !pulumi.Resource.isInstance(entry);

/** `where` names the list in an error. */
function permissionsIn(where: string): Convert {
  const checked = async (value: Bag): Promise<string[]> => {
    const problem = await problemOf(value);
    if (problem)
      throw new AgentIdError("ERR_INVALID_INPUT", printable(`${where} has an entry that is not valid: ${problem}.`));
    return keysOfPlainValue(value);
  };
  return (entry) => (isPlainValue(entry) ? checked(entry) : permissionKeys(entry));
}

const isManagedElsewhere = (entry: unknown): boolean => !pulumi.Resource.isInstance(entry) || isOnlyRead(entry);

/** A resource that `--target` leaves uncreated has no id. Pulumi then refuses the run, and names that resource. */
function withoutUncreated(convert: Convert): Convert {
  return (entry) => {
    if (pulumi.runtime.isDryRun() || !pulumi.CustomResource.isInstance(entry)) return convert(entry);
    return entry.urn
      .apply(() => valueIfKnown(entry.id))
      .apply((id) => pulumi.output(id === undefined ? [] : convert(entry)));
  };
}

function converted(list: unknown, convert: Convert, wanted: (entry: unknown) => boolean = () => true): unknown {
  return pulumi
    .output(list as object)
    .apply((entries: unknown) =>
      Array.isArray(entries) ? pulumi.all(entries.filter(wanted).map(convert)).apply((all) => all.flat()) : entries,
    );
}

/** In a preview, one value that is not known yet would make the whole list unknown. */
async function knownEntries(list: unknown): Promise<unknown> {
  if (!Array.isArray(list) || !pulumi.runtime.isDryRun()) return list;
  const isKnown = await Promise.all(list.map((entry: object) => valueIfKnown(pulumi.output(entry).apply(() => true))));
  return list.filter((_, index) => isKnown[index]);
}

export function withIds(args: BlueprintGuardArgs, guardName: string): object {
  const converters = {
    credentials: credentialIds,
    permissions: permissionsIn(`BlueprintGuard ${quote(guardName)}: \`permissions\``),
    roleAssignments: permissionsIn(`BlueprintGuard ${quote(guardName)}: \`roleAssignments\``),
    agents: agentIds,
  };
  const lists = (wanted?: typeof isManagedElsewhere): Record<string, unknown> =>
    mapValues(converters, (convert, name) => {
      const list = args[name as keyof typeof converters];
      return list && converted(wanted ? knownEntries(list) : list, withoutUncreated(convert as Convert), wanted);
    });
  const readsPassword = pulumi
    .output(args.credentials as object)
    .apply((list) => [list].flat().some((one) => BlueprintPassword.isInstance(one) && isOnlyRead(one)) || undefined);
  // After the other resources, the provider knows what they have, even if the lists leave one out.
  const others = currentRun()?.afterOtherResources();
  return {
    ...args,
    ...lists(),
    __plainIds: pulumi.all(Object.values(lists(isManagedElsewhere))).apply((all) => all.flatMap((ids) => ids ?? [])),
    __readsPassword: pulumi.all([readsPassword, others]).apply(([reads]) => reads),
  };
}
