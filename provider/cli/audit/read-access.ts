/** What principals, agents and their users hold: permissions and directory roles. */
import { type Api, granted, grantedRoles, related, type Subject } from "../../directory/family";
import { scopesOf } from "../../directory/grants";
import { ROLE_ASSIGNMENTS, roleDefinitionQuery } from "../../directory/memberships";
import { roleName } from "../../directory/permission-names";
import { PERMISSIONS } from "../../directory/permissions";
import type { GraphReader } from "../../graph/reader";
import { groupBy, unique } from "../../values";
import type { DirectoryRole, Path, Permission } from "./inventory";
import type { Lookup, TenantReader } from "./tenant-reader";

function permission(type: Permission["type"], name: string, api: Api, userId?: string | null): Permission {
  const path: Path = userId ? { via: "userConsent", userId } : { via: "direct" };
  return { type, name, resourceAppId: api.appId, resourceName: api.displayName ?? api.appId, paths: [path] };
}

async function roleEntries(graph: GraphReader, holders: Subject[]): Promise<[Subject, Permission][]> {
  const roles = await grantedRoles(graph, holders);
  return roles.map(([holder, { appRoleId }, api]) => [holder, permission("role", roleName(api, appRoleId), api)]);
}

async function scopeEntries(graph: GraphReader, holders: Subject[]): Promise<[Subject, Permission][]> {
  return (await granted(graph, holders, "scopes")).flatMap(([holder, grant, api]) =>
    unique(scopesOf(grant)).map((name): [Subject, Permission] => [
      holder,
      permission("scope", name, api, grant.principalId),
    ]),
  );
}

/** What is granted to each holder itself, as far as the client may read it. Each entry has one path. */
export async function readGranted(
  reader: TenantReader,
  holders: Subject[],
): Promise<(holder: Subject) => Permission[]> {
  const lookups = await Promise.all([
    reader.relation("app roles", PERMISSIONS.readApplications, holders, roleEntries),
    reader.relation("delegated scopes", PERMISSIONS.readDirectory, holders, scopeEntries),
  ]);
  return (holder) => lookups.flatMap((lookup) => lookup(holder) ?? []);
}

/** A group that can hold roles cannot have groups in it, so direct memberships are all that count. */
async function directoryRoleEntries(graph: GraphReader, subjects: Subject[]): Promise<[Subject, DirectoryRole][]> {
  const assignments = groupBy(await graph.list(ROLE_ASSIGNMENTS), ({ principalId }) => principalId);
  const groups = await related(graph, subjects, "containers");
  const ways: [Subject, DirectoryRole["group"]][] = [
    ...subjects.map((subject): [Subject, null] => [subject, null]),
    ...groups.map(([subject, { id, displayName = null }]): (typeof ways)[number] => [subject, { id, displayName }]),
  ];
  const entries = ways.flatMap(([subject, group]) =>
    (assignments.get((group ?? subject).id) ?? []).map(async (assignment): Promise<[Subject, DirectoryRole]> => {
      const id = assignment.roleDefinitionId;
      const displayName = (await graph.get(roleDefinitionQuery(id)))?.displayName ?? id;
      return [subject, { id, displayName, directoryScopeId: assignment.directoryScopeId ?? "/", group }];
    }),
  );
  return Promise.all(entries);
}

export function readDirectoryRoles(reader: TenantReader, subjects: Subject[]): Promise<Lookup<DirectoryRole>> {
  return reader.relation("directory roles", PERMISSIONS.readDirectory, subjects, directoryRoleEntries);
}
