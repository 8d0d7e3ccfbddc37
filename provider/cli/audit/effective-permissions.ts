import { includesName } from "../../directory/grants";
import { groupBy } from "../../values";
import type { Family, Permission } from "./inventory";

export const keyOf = ({ resourceAppId, type, name }: Permission): string =>
  `${resourceAppId}/${type}/${name}`.toLowerCase();

/** One entry for each permission, with all its paths. */
export function merged(permissions: Permission[]): Permission[] {
  return [...groupBy(permissions, keyOf)]
    .sort(([one], [other]) => (one < other ? -1 : 1))
    .map(([, same]) => ({ ...(same[0] as Permission), paths: same.flatMap(({ paths }) => paths) }));
}

type Parents = Pick<Family, "status" | "inheritablePermissions" | "principal">;

function isPassedOn({ inheritablePermissions }: Parents, { type, name, resourceAppId }: Permission): boolean {
  const entry = inheritablePermissions?.find((one) => one.resourceAppId === resourceAppId.toLowerCase());
  const extent = type === "role" ? entry?.roles : entry?.scopes;
  return Array.isArray(extent) ? includesName(extent, name) : extent === "all";
}

/** What each agent of a family gets from its principal. Consent for one user is never inherited. */
export function inherited(family: Parents): Permission[] {
  const { principal, status } = family;
  if (!principal) return [];
  const via = status === "otherTenant" ? "maybeInherited" : "inherited";
  return principal.permissions
    .filter(({ paths }) => paths.some((path) => path.via === "direct"))
    .filter((permission) => status === "otherTenant" || isPassedOn(family, permission))
    .map((permission) => ({ ...permission, paths: [{ via, principalId: principal.id }] }));
}
