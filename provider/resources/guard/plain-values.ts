/** The plain values in a guard's `permissions` and `roleAssignments`. Each becomes keys, as a resource does. */
import { grantedKeys, grantId } from "../../directory/grants";
import { entryId } from "../../directory/inheritable";
import { resolveIds } from "../../directory/people";
import { assignmentId, DEFAULT_ACCESS } from "../../directory/role-assignments";
import type { GraphReader } from "../../graph/reader";
import * as f from "../../schema/fields";
import type { Plain } from "../../sdk/resource";
import { type Bag, unique } from "../../values";
import { type BlueprintInheritablePermissionArgs, inheritablePermission } from "../inheritable-permission";
import { permissionGrant } from "../permission-grant";
import { type BlueprintRoleAssignmentArgs, roleAssignment } from "../role-assignment";
import type { AllowedGrant } from "./args";

/** In a key, in place of a user's id. */
export const ANY_USER = "*";
const USER_NAME = /(?<=\/(?:users|roleAssignments)\/)[^/]+@[^/]+(?=\/)/i;

interface Form<Args> {
  fields: f.Fields;
  /** Why the arguments do not go together. */
  problem?(args: Args): string | false;
  keys(args: Args): string[];
}

const GRANT: Form<Plain<AllowedGrant>> = {
  fields: { ...permissionGrant.fields, anyUser: f.flag() },
  problem: ({ anyUser, userId }) => anyUser === true && userId !== undefined && "give `userId` or `anyUser`, not both",
  keys: ({ principalId, resourceAppId, roles, scopes, userId, anyUser }) => [
    ...grantedKeys(grantId(principalId, resourceAppId), { roles }),
    ...grantedKeys(grantId(principalId, resourceAppId, anyUser ? ANY_USER : userId), { scopes }),
  ],
};

/** No resource notices when the tenant's list of scopes grows, so each scope has a key. */
const INHERITABLE: Form<Plain<BlueprintInheritablePermissionArgs>> = {
  fields: inheritablePermission.fields,
  keys({ blueprintId, resourceAppId, roles, scopes }) {
    const id = entryId(blueprintId, resourceAppId).toLowerCase();
    const parts = [
      ...(roles === "all" ? ["roles"] : []),
      ...(scopes === "all" ? ["scopes"] : []),
      ...(Array.isArray(scopes) ? scopes.map((name) => `scopes/${name}`) : []),
    ];
    return [id, ...parts.map((part) => `${id}/${part}`)];
  },
};

const ASSIGNMENT: Form<Plain<BlueprintRoleAssignmentArgs>> = {
  fields: roleAssignment.fields,
  keys: ({ blueprintPrincipalId, assigneeId, role = DEFAULT_ACCESS }) => [
    assignmentId(blueprintPrincipalId, assigneeId, role),
  ],
};

/** By the argument that tells them apart. */
const FORMS = { principalId: GRANT, blueprintId: INHERITABLE, blueprintPrincipalId: ASSIGNMENT };

const formOf = (value: Bag): Form<unknown> | undefined => Object.entries(FORMS).find(([name]) => name in value)?.[1];

/** Why a value is not valid, if it is not. */
export async function problemOf(value: Bag): Promise<string | false | undefined> {
  const form = formOf(value);
  if (!form) return "it must have one of `principalId`, `blueprintId` and `blueprintPrincipalId`";
  // Loaded here, so that a program without such values does not pay for it.
  const { validate } = await import("../../schema/validate.js");
  const reasons = validate(form.fields, value).map(({ reason }) => reason);
  return reasons.join("; ") || form.problem?.(f.normalizeMembers(form.fields, value));
}

export function keysOfPlainValue(value: Bag): string[] {
  const form = formOf(value);
  return form?.keys(f.normalizeMembers(form.fields, value)) ?? [];
}

/** The keys, with ids for the users that they name. A name that finds nobody is an error, so that nothing is removed. */
export async function withUserIds(graph: GraphReader, keys: string[]): Promise<string[]> {
  const names = unique(keys.flatMap((key) => USER_NAME.exec(key)?.[0] ?? []));
  const ids = await resolveIds(graph, names);
  return keys.map((key) => key.replace(USER_NAME, (name) => ids[names.indexOf(name)] ?? name));
}
