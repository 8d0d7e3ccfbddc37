/** Turns the names of an API's permissions into what Graph wants. */
import { AgentIdError } from "../errors";
import { literal } from "../graph/odata";
import type { Query } from "../graph/query";
import type { GraphReader } from "../graph/reader";
import { findRecent, isSettled, mayTrustFirstRead } from "../graph/replication";
import type { ReadContext } from "../model/context";
import { didYouMean, isGuid, nearMatches, quote } from "../text";
import { unique } from "../values";
import { MICROSOFT_GRAPH_APP_ID } from "./blocked-permissions";
import { includesName } from "./grants";
import { PERMISSIONS } from "./permissions";
import { DEFAULT_ACCESS } from "./role-assignments";
import type { Permission, ServicePrincipal } from "./types";

interface Named {
  id: string;
  name: string;
}

interface Request {
  resourceAppId: string;
  roles?: string[];
  scopes?: string[];
}

const KINDS = ["roles", "scopes"] as const;
type Kind = (typeof KINDS)[number];

export function apiQuery(appId: string): Query<ServicePrincipal> {
  const action = `read the permissions that ${appId} offers`;
  return { path: `/servicePrincipals(appId=${literal(appId)})`, action, permission: PERMISSIONS.readApplications };
}

type Offered = Record<Kind, Named[]>;

/** Graph has some 1,500 permissions, which each grant would otherwise sort and keep for itself. */
const offers = new WeakMap<ServicePrincipal, Offered>();

export function offeredBy(resource: ServicePrincipal): Offered {
  const offered = offers.get(resource) ?? namesOf(resource);
  offers.set(resource, offered);
  return offered;
}

/** A role without a `value` goes by its id. An API can have one name twice, so what an agent can be given comes first. */
function namesOf(resource: ServicePrincipal): Offered {
  const rank = ({ isEnabled, allowedMemberTypes }: Permission): number =>
    Number(isEnabled === false) + Number(allowedMemberTypes?.includes("Application") === false);
  const named = (permissions: Permission[] = []): Named[] =>
    permissions.toSorted((a, b) => rank(a) - rank(b)).map(({ id, value }) => ({ id, name: value || id }));
  return {
    roles: named(resource.appRoles),
    scopes: named(
      (resource.oauth2PermissionScopes ?? resource.publishedPermissionScopes)?.filter(({ value }) => value),
    ),
  };
}

export function roleName(api: ServicePrincipal, id: string): string {
  return offeredBy(api).roles.find((role) => role.id === id)?.name ?? (id === DEFAULT_ACCESS ? "default access" : id);
}

/** Two names can differ in case alone. */
export function lookUp<T extends { name: string }>(offered: T[], name: string): T | undefined {
  return offered.find((other) => other.name === name) ?? offered.find((other) => includesName([other.name], name));
}

/**
 * For a name that an API does not show. Another stack may have added it a moment ago, and a preview does not wait for
 * that. So it only warns, unless the name looks misspelt.
 */
export function mayBeVeryNew(graph: GraphReader, name: string, offered: string[]): boolean {
  return mayTrustFirstRead(graph) && !isSettled(graph) && nearMatches(name, offered).length === 0;
}

export const UNLESS_VERY_NEW = "`pulumi up` fails unless it was added in the last minute.";

function misspellings(resource: ServicePrincipal, request: Request): string[] {
  const offered = offeredBy(resource);
  return KINDS.flatMap((kind) =>
    (request[kind] ?? [])
      .filter((name) => !lookUp(offered[kind], name))
      .map((name) => {
        const other = kind === "roles" ? "scopes" : "roles";
        const names = offered[kind].map((permission) => permission.name);
        const hints = [
          lookUp(offered[other], name) && `It is one of its \`${other}\`.`,
          isGuid(name) && "Give the name, not the id.",
          didYouMean(name, names),
        ];
        return [`\`${kind}\` has ${quote(name)}, which ${quote(resource.displayName)} does not offer.`, ...hints]
          .filter(Boolean)
          .join(" ");
      }),
  );
}

/** `request` without the names that `before` has too. Those were valid once, so they are no misspellings. */
export function newNames(request: Request, before: Partial<Request> = {}): Request {
  const added = (kind: Kind): string[] =>
    (request[kind] ?? []).filter((name) => !includesName(before[kind] ?? [], name));
  return { ...request, roles: added("roles"), scopes: added("scopes") };
}

/**
 * The API, once it offers every name or cannot be behind. Its permissions may be as new as this run, unless it is
 * Graph.
 */
function readApi(graph: GraphReader, request: Request): Promise<ServicePrincipal | undefined> {
  const { resourceAppId } = request;
  const read = (): Promise<ServicePrincipal | undefined> => graph.get(apiQuery(resourceAppId));
  const offersAll = (found?: ServicePrincipal): boolean => !!found && misspellings(found, request).length === 0;
  if (resourceAppId === MICROSOFT_GRAPH_APP_ID) return read();
  return findRecent(graph, `the permissions of ${resourceAppId}`, read, offersAll);
}

function noPrincipal(appId: string): string {
  const advice = `Check that it is the API's appId. To create its service principal, declare an \`azuread.ServicePrincipal\` or run \`az ad sp create --id ${appId}\`.`;
  return `No service principal has the \`resourceAppId\` ${appId}. ${advice}`;
}

/** Fails a preview on a misspelt name, or warns if the same `up` may yet create the API or add the name to it. */
export async function checkNames(context: ReadContext, inputs: Partial<Request>, before?: Request): Promise<void> {
  const { graph, log, options } = context;
  const { resourceAppId } = inputs;
  if (!resourceAppId || graph.session.run.changingApis.has(resourceAppId)) return;
  const request = newNames({ ...inputs, resourceAppId }, before);
  const api = await graph.get(apiQuery(resourceAppId));
  if (!api) return log.warn(`${noPrincipal(resourceAppId)} Until then nothing can be granted.`);
  const isGraph = resourceAppId === MICROSOFT_GRAPH_APP_ID;
  if (options.dependsOn && !isGraph) {
    const condition = "`pulumi up` fails unless a resource in `dependsOn` adds it.";
    return misspellings(api, request).forEach((problem) => log.warn(`${problem} ${condition}`));
  }
  const problems = misspellings(mayTrustFirstRead(graph) ? api : ((await readApi(graph, request)) ?? api), request);
  const names = Object.values(offeredBy(api)).flatMap((all) => all.map(({ name }) => name));
  const missing = KINDS.flatMap((kind) => (request[kind] ?? []).filter((name) => !lookUp(offeredBy(api)[kind], name)));
  if (!isGraph && missing.every((name) => mayBeVeryNew(graph, name, names)))
    return problems.forEach((problem) => log.warn(`${problem} ${UNLESS_VERY_NEW}`));
  const advice = isGraph ? [] : ["If this same change adds it to the API, list that resource in `dependsOn`."];
  if (problems.length > 0) throw new AgentIdError("ERR_INVALID_INPUT", [...problems, ...advice].join(" "));
}

interface Resolved {
  resourceId: string;
  roles: Named[];
  scopes: string[];
  offered: Record<Kind, Named[]>;
  /** The names in `before` that the API no longer offers. */
  withdrawn: Record<Kind, string[]>;
}

export async function resolveNames(graph: GraphReader, request: Request, before?: Request): Promise<Resolved> {
  const { resourceAppId } = request;
  // If this run changes the API, an old name may be on its way back.
  const required = graph.session.run.changingApis.has(resourceAppId) ? request : newNames(request, before);
  const api = await readApi(graph, required);
  if (!api) throw new AgentIdError("ERR_NOT_FOUND", noPrincipal(resourceAppId));
  const problems = misspellings(api, required);
  if (problems.length > 0) throw new AgentIdError("ERR_INVALID_INPUT", problems.join(" "));
  const offered = offeredBy(api);
  const found = (kind: Kind): Named[] =>
    unique((request[kind] ?? []).flatMap((name) => lookUp(offered[kind], name) ?? []));
  const missing = (kind: Kind): string[] => (request[kind] ?? []).filter((name) => !lookUp(offered[kind], name));
  const withdrawn = { roles: missing("roles"), scopes: missing("scopes") };
  return {
    resourceId: api.id,
    roles: found("roles"),
    scopes: found("scopes").map(({ name }) => name),
    offered,
    withdrawn,
  };
}
