/** Makes the tenant grant what one resource lists. */
import { CREATE_AS_MANAGER, isCreateAsManager } from "../../directory/blocked-permissions";
import { assignRole, changeScopes, grantId, includesName, peekGranted, revokeRoles } from "../../directory/grants";
import { withUserNames } from "../../directory/people";
import { apiQuery, offeredBy, resolveNames } from "../../directory/permission-names";
import { roleKeys } from "../../directory/role-assignments";
import { isGraphError } from "../../graph/graph-error";
import { createdInThisRun } from "../../graph/replication";
import type { ReadContext, WriteContext } from "../../model/context";
import { mayRemove } from "../../model/gate";
import { type AlreadyGranted, warnOfExisting } from "../../model/takeover";
import type { Plain } from "../../sdk/resource";
import { unique } from "../../values";
import type { AgentPermissionGrantArgs } from "./args";

export type Inputs = Plain<AgentPermissionGrantArgs>;

/** What we granted, or may have. It is kept by id, since an API can rename or withdraw a role. */
export interface Granted {
  resourceId?: string;
  roleIds?: string[];
  scopeNames?: string[];
}

/** The key of a role by its id, or of a scope by its name. The program knows a role only as `role/<name>`. */
export function keyOf({ principalId = "", resourceAppId = "", userId }: Partial<Inputs>, name: string): string {
  return `${grantId(principalId, resourceAppId, userId)}/${name}`;
}

const existingRole = (inputs: Partial<Inputs>, id: string, name: string): AlreadyGranted => ({
  key: keyOf(inputs, id),
  text: `the role ${name} is granted already`,
});
const existingScope = (inputs: Partial<Inputs>, name: string): AlreadyGranted => ({
  key: keyOf(inputs, name),
  text: `the scope ${name} is consented already`,
});

/** The listed permissions that are granted already. */
export async function findAlreadyGranted({ graph }: ReadContext, inputs: Partial<Inputs>): Promise<AlreadyGranted[]> {
  const { principalId, resourceAppId, userId, roles = [], scopes = [] } = inputs;
  if (!principalId || !resourceAppId || createdInThisRun(graph, principalId)) return [];
  const api = await graph.peek(apiQuery(resourceAppId));
  if (!api) return [];
  const kinds = { roles: roles.length > 0, scopes: scopes.length > 0 };
  const granted = await peekGranted(graph, { principalId, resourceId: api.id, userId }, kinds);
  return [
    ...offeredBy(api)
      .roles.filter(({ id, name }) => granted.roleIds.includes(id) && includesName(roles, name))
      .map(({ id, name }) => existingRole(inputs, id, name)),
    ...granted.scopes.filter((name) => includesName(scopes, name)).map((name) => existingScope(inputs, name)),
  ];
}

/** Whether a grant shows exactly the scopes that the stack has in it: those that this resource `holds`, and others'. */
function showsOnlyOurs(
  { ownership }: ReadContext,
  inputs: Inputs,
  { holds, add, offered }: Record<"holds" | "add" | "offered", string[]>,
): (shown: string[]) => boolean {
  const isOthers = (key: string): boolean =>
    ownership.isWanted(key) || (ownership.isManaged(key) && !ownership.wasRemoved(key));
  const isOurs = (name: string): boolean => includesName(holds, name) || isOthers(keyOf(inputs, name));
  return (shown) =>
    shown.every(isOurs) &&
    [...holds, ...offered].every((name) => includesName([...shown, ...add], name) || !isOurs(name));
}

/**
 * Revokes roles and scopes, and consents to `add` in the same write. What another resource wants stays. `holds` are all
 * the scopes that this resource has before.
 */
export async function revokeUnwanted(
  context: WriteContext,
  inputs: Inputs,
  { resourceId, roleIds, scopeNames }: Required<Granted>,
  { add = [], holds = scopeNames }: { add?: string[]; holds?: string[] } = {},
): Promise<void> {
  const { graph, ownership } = context;
  const api =
    roleIds.length + scopeNames.length + add.length > 0 ? await graph.get(apiQuery(inputs.resourceAppId)) : undefined;
  const nameOf = (id: string): string => (api && offeredBy(api).roles.find((role) => role.id === id)?.name) ?? id;
  const { principalId, resourceAppId: appId, userId } = inputs;
  const keysOfRole = (id: string): string[] =>
    roleKeys(principalId, { id: resourceId, appId }, { id, name: nameOf(id) });
  const grantee = { principalId, resourceId, userId };
  const scopes: string[] = [];
  for (const name of scopeNames)
    if (mayRemove(context, { keys: await withUserNames(graph, userId, [keyOf(inputs, name)]) })) scopes.push(name);
  const offered = api ? offeredBy(api).scopes.map(({ name }) => name) : [];
  const isExpected = showsOnlyOurs(context, inputs, { holds, add, offered });
  for (const name of await changeScopes(graph, grantee, { add, drop: scopes, isExpected }))
    warnOfExisting(context, existingScope(inputs, name));
  const roles = roleIds.filter((id) => mayRemove(context, { keys: keysOfRole(id) }));
  const mayBeBuiltIn = roles.filter((id) => isCreateAsManager(appId, nameOf(id)));
  await revokeRoles(
    graph,
    grantee,
    roles.filter((id) => !mayBeBuiltIn.includes(id)),
  );
  await revokeRoles(graph, grantee, mayBeBuiltIn).catch((error: unknown) => {
    if (!isGraphError(error) || !error.isUnexplained) throw error;
    context.log.warn(`${CREATE_AS_MANAGER} stays, as Entra may have given it by itself. ${error.message}`);
  });
  ownership.markRemoved(...roles.flatMap(keysOfRole), ...scopes.map((name) => keyOf(inputs, name)));
}

/**
 * Grants what is missing from `held`, and then revokes what is no longer listed. `before` is the state: a name in it
 * that the API has since withdrawn or renamed is no error, and whatever was granted under it stays.
 */
export async function applyGrant(
  context: WriteContext,
  inputs: Inputs,
  held: Granted,
  before?: Inputs,
): Promise<Granted> {
  const { graph, ownership } = context;
  const { resourceId, roles, scopes, withdrawn, offered } = await resolveNames(graph, inputs, before);
  const { roleIds = [], scopeNames = [] } = held.resourceId === resourceId ? held : {};
  const isListedUnderOldName = (id: string): boolean =>
    withdrawn.roles.length > 0 &&
    !offered.roles.some((role) => role.id === id && includesName(before?.roles ?? [], role.name));
  const wanted = {
    resourceId,
    roleIds: unique([...roles.map(({ id }) => id), ...roleIds.filter(isListedUnderOldName)]),
    scopeNames: [...scopes, ...scopeNames.filter((name) => includesName(withdrawn.scopes, name))],
  };
  ownership.keep(...[...wanted.roleIds, ...wanted.scopeNames].map((name) => keyOf(inputs, name)));
  // What was granted before must stay if this fails and the program is reverted.
  const preexisting = (await findAlreadyGranted(context, inputs)).map(({ key }) => key);
  const mayHaveAdded = (name: string): boolean => !includesName(preexisting, keyOf(inputs, name));
  const add = scopes.filter((name) => !includesName(scopeNames, name));

  return graph.withLock(inputs.principalId, async () => {
    try {
      for (const { id, name } of roles.filter(({ id }) => !roleIds.includes(id))) {
        if ((await assignRole(graph, { principalId: inputs.principalId, resourceId }, id, name)) === "written")
          continue;
        warnOfExisting(context, existingRole(inputs, id, name));
        preexisting.push(keyOf(inputs, id));
      }
      const outgoing = {
        resourceId,
        roleIds: roleIds.filter((id) => !wanted.roleIds.includes(id)),
        scopeNames: scopeNames.filter((name) => !includesName(wanted.scopeNames, name)),
      };
      await revokeUnwanted(context, inputs, outgoing, { add, holds: scopeNames });
      return wanted;
    } catch (error) {
      const partial = {
        roleIds: unique([...roleIds, ...wanted.roleIds.filter(mayHaveAdded)]),
        scopeNames: unique([...scopeNames, ...scopes.filter(mayHaveAdded)]),
      };
      if (graph.hasWritten) context.savePartial({ ...partial, resourceId, id: inputs.principalId });
      throw error;
    }
  });
}
