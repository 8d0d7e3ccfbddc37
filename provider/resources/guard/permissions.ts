/** What the principal and the agents have been granted, and what the blueprint passes on. */
import { isDeepStrictEqual } from "node:util";
import { granted, grantedRoles, related } from "../../directory/family";
import { changeScopes, grantedKeys, grantId, includesName, revokeRoles, scopesOf } from "../../directory/grants";
import {
  changeEntry,
  entriesOf,
  entryId,
  type Inherited,
  INHERITED_PARTS,
  readInherited,
  removeEntry,
} from "../../directory/inheritable";
import { apiQuery, roleName } from "../../directory/permission-names";
import { assignmentId, roleKeys, unassign } from "../../directory/role-assignments";
import type { GraphReader } from "../../graph/reader";
import { readToWriteBack } from "../../graph/replication";
import { quote } from "../../text";
import { unique } from "../../values";
import { holdersIn, type Labelled, type Scope } from "./family";
import { type Item, shown } from "./item";
import { ANY_USER } from "./plain-values";

/** A plain value may give a role's id where a resource's key has its name, and the other way round. */
const otherRoleKeys: typeof roleKeys = (holderId, api, { id, name = id }) => [
  assignmentId(api.id, holderId, name),
  ...grantedKeys(grantId(holderId, api.appId), { roles: id }),
];

async function roleItems(graph: GraphReader, holders: Labelled[]): Promise<Item[]> {
  const assignments = await grantedRoles(graph, holders);
  return assignments.map(([holder, { id, appRoleId, resourceId }, api]) => {
    const name = roleName(api, appRoleId);
    return {
      kind: "appRole",
      subjectId: holder.id,
      id,
      name,
      label: `app role ${name} on ${shown(graph, api.displayName)}, granted to ${holder.label},`,
      keys: roleKeys(holder.id, api, { id: appRoleId, name }),
      otherIds: otherRoleKeys(holder.id, api, { id: appRoleId, name }),
      remove: (context) => revokeRoles(context.graph, { principalId: holder.id, resourceId }, [appRoleId]),
    };
  });
}

async function scopeItems(graph: GraphReader, holders: Labelled[]): Promise<Item[]> {
  const grants = await granted(graph, holders, "scopes");
  return grants.flatMap(([holder, grant, api]) => {
    const userId = grant.principalId ?? undefined;
    const grantee = { principalId: holder.id, resourceId: grant.resourceId, userId };
    const whom = userId ? `user ${userId}` : "all users";
    return unique(scopesOf(grant)).map((name) => ({
      kind: "delegatedScope",
      subjectId: holder.id,
      id: grant.id,
      name,
      label: `delegated scope ${name} on ${shown(graph, api.displayName)}, granted to ${holder.label} for ${whom},`,
      keys: grantedKeys(grantId(holder.id, api.appId, userId), { scopes: [name] }),
      otherIds: userId ? grantedKeys(grantId(holder.id, api.appId, ANY_USER), { scopes: [name] }) : [],
      remove: (context) => changeScopes(context.graph, grantee, { drop: [name] }),
    }));
  });
}

/** What is left of an entry's scopes, once those that are not `allowed` have gone. */
function narrowed(scopes: Required<Inherited>["scopes"], allowed: string[]): Required<Inherited>["scopes"] {
  if (scopes === "none" || scopes.length === 0) return scopes;
  const left = scopes === "all" ? allowed : scopes.filter((one) => includesName(allowed, one));
  return left.length > 0 ? left : "none";
}

/** An entry that is `listed` gives an item for each part that it passes on, since the program may declare only one. */
async function inheritableItems(graph: GraphReader, blueprintId: string, listed: string[]): Promise<Item[]> {
  const entries = [...(await readInherited(graph, blueprintId))];
  const items = entries.map(async ([resourceAppId, inherited]): Promise<Item[]> => {
    const entry = { blueprintId, resourceAppId };
    const key = entryId(blueprintId, resourceAppId);
    const name = shown(graph, (await graph.get(apiQuery(resourceAppId)))?.displayName) || resourceAppId;
    const item = (itemKey: string, parts: readonly ("roles" | "scopes")[]): Omit<Item, "remove"> => {
      const extent = parts.map((part) => `${part}: ${[inherited[part]].flat().join(" ")}`).join(", ");
      const label = `inheritable permission on ${name} (${extent})`;
      const ids = { subjectId: blueprintId, id: resourceAppId, keys: [itemKey] };
      return { kind: "inheritablePermission", ...ids, name, label };
    };
    if (!listed.includes(key.toLowerCase()))
      return [{ ...item(key, INHERITED_PARTS), remove: (context) => removeEntry(context.graph, entry) }];
    const prefix = `${key}/scopes/`.toLowerCase();
    const allowed = listed.filter((one) => one.startsWith(prefix)).map((one) => one.slice(prefix.length));
    const reduced = ({ roles, scopes }: Required<Inherited>, part: "roles" | "scopes"): Inherited =>
      part === "roles" ? { roles: "none", scopes } : { roles, scopes: narrowed(scopes, allowed) };
    return INHERITED_PARTS.filter((part) => !isDeepStrictEqual(reduced(inherited, part), inherited)).map((part) => ({
      ...item(`${key}/${part}`, [part]),
      remove: ({ graph }) =>
        graph.withListLock(entriesOf(blueprintId).path, async () => {
          const current = (await readToWriteBack(graph, () => readInherited(graph, blueprintId))).get(resourceAppId);
          if (current) await changeEntry(graph, entry, reduced(current, part));
        }),
    }));
  });
  return (await Promise.all(items)).flat();
}

export async function permissionItems(graph: GraphReader, scope: Scope, listed: string[]): Promise<Item[]> {
  const holders = await holdersIn(graph, scope);
  return [
    ...(await roleItems(graph, holders)),
    ...(await scopeItems(graph, holders)),
    ...(scope.blueprintId ? await inheritableItems(graph, scope.blueprintId, listed) : []),
  ];
}

/** Who holds the blueprint's own roles. */
export async function assignmentItems(graph: GraphReader, scope: Scope): Promise<Item[]> {
  const assignments = await related(graph, await holdersIn(graph, scope), "assignees");
  return assignments.map(([principal, assignment]) => {
    const { id, principalId, appRoleId } = assignment;
    const name = roleName(principal, appRoleId);
    const api = { id: principal.id, appId: principal.appId ?? "" };
    return {
      kind: "roleAssignment",
      subjectId: principal.id,
      id,
      name,
      label: `role assignment of ${name} to ${principalId} ${quote(shown(graph, assignment.principalDisplayName))}`,
      keys: roleKeys(principalId, api, { id: appRoleId, name }),
      otherIds: otherRoleKeys(principalId, api, { id: appRoleId, name }),
      remove: (context) => unassign(context.graph, principal.id, assignment),
    };
  });
}
