import { findByUniqueName } from "../../directory/blueprints";
import { BLUEPRINT, PRINCIPAL } from "../../directory/kinds";
import type { DirectoryObject } from "../../directory/types";
import { AgentIdError } from "../../errors";
import type { GraphReader } from "../../graph/reader";
import { guid } from "../../schema/fields";
import { isGuid, quote } from "../../text";

/** A blueprint of this tenant, or else the principal of another tenant's. */
export interface Root {
  appId: string;
  name: string;
  blueprintId?: string;
  /** Only without `blueprintId`. */
  principalId?: string;
}

function rootOf({ id, appId, displayName }: DirectoryObject, as: "blueprintId" | "principalId"): Root {
  return { appId: appId ?? "", name: displayName ?? "", [as]: id };
}

const asList = <T>(object: T | undefined): T[] => (object ? [object] : []);

async function blueprintsNamed(graph: GraphReader, text: string, id?: string): Promise<DirectoryObject[]> {
  const reads = [
    async () => asList(id && (await graph.get(BLUEPRINT.byId(id)))),
    async () => (id ? graph.list(BLUEPRINT.list({ appId: id })) : []),
    () => graph.list(BLUEPRINT.list({ displayName: text })),
    async () => asList(await findByUniqueName(graph, text)),
  ] as (() => Promise<DirectoryObject[]>)[];
  for (const read of reads) {
    const found = await read();
    if (found.length > 0) return found;
  }
  return [];
}

async function principalsNamed(graph: GraphReader, text: string, id?: string): Promise<DirectoryObject[]> {
  const byId = id && (await graph.get(PRINCIPAL.byId(id)));
  return byId ? [byId] : graph.list(PRINCIPAL.list(id ? { appId: id } : { displayName: text }));
}

function onlyOne(found: DirectoryObject[], text: string): DirectoryObject | undefined {
  if (found.length < 2) return found[0];
  const ids = found.map(({ id, appId }) => `${id} (appId ${appId})`).join(", ");
  throw new AgentIdError("ERR_AMBIGUOUS", `${found.length} blueprints are named ${quote(text)}: ${ids}. Give an id.`);
}

/** It does not wait for replication: what is not found is far more often misspelt than seconds old. */
export async function findRoot(graph: GraphReader, text: string): Promise<Root> {
  const id = [guid().normalize(text) as string].find(isGuid);
  const blueprint = onlyOne(await blueprintsNamed(graph, text, id), text);
  if (blueprint) return rootOf(blueprint, "blueprintId");
  const principal = onlyOne(await principalsNamed(graph, text, id), text);
  if (principal?.appId) {
    const [own] = await graph.list(BLUEPRINT.list({ appId: principal.appId }));
    return own ? rootOf(own, "blueprintId") : rootOf(principal, "principalId");
  }
  const problem = `Tenant ${(await graph.caller()).tenantId} has no blueprint with the object id, appId or name ${quote(text)}.`;
  throw new AgentIdError("ERR_NOT_FOUND", `${problem} If it is very new, try again in a minute.`);
}

/** Every family that has a blueprint or a principal in the tenant. */
export async function allRoots(graph: GraphReader): Promise<Root[]> {
  const [blueprints, principals] = await Promise.all([graph.list(BLUEPRINT.list()), graph.list(PRINCIPAL.list())]);
  const appIds = new Set(blueprints.map(({ appId }) => appId));
  return [
    ...blueprints.map((blueprint) => rootOf(blueprint, "blueprintId")),
    ...principals.filter(({ appId }) => !appIds.has(appId ?? "")).map((principal) => rootOf(principal, "principalId")),
  ];
}
