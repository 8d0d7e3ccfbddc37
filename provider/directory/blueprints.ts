import { relatedList } from "../graph/call";
import { isGraphError } from "../graph/graph-error";
import type { Query } from "../graph/query";
import type { GraphReader } from "../graph/reader";
import type { GraphWriter } from "../graph/writer";
import { merged } from "../values";
import { BLUEPRINT } from "./kinds";
import { type Relation, relationQuery } from "./members";
import { readObject, readRelation } from "./objects";
import { PERMISSIONS } from "./permissions";
import type { Blueprint, DirectoryObject, FederatedCredential } from "./types";

export function federatedQuery(id: string): Query<FederatedCredential[]> {
  const path = `${BLUEPRINT.path(id)}/federatedIdentityCredentials`;
  // Only beta knows a credential that has an expression in place of a subject.
  const needsBeta = (credentials: FederatedCredential[]): boolean => credentials.some(({ subject }) => !subject);
  return { ...relatedList(path, `federated credentials of blueprint ${id}`, BLUEPRINT.permissions.read), needsBeta };
}

export function policyQuery(id: string): Query<DirectoryObject[]> {
  return relatedList(
    `/applications/${id}/appManagementPolicies`,
    `policies of blueprint ${id}`,
    `${PERMISSIONS.readPolicies} with ${PERMISSIONS.readApplications}`,
  );
}

export const sponsorsOf = (id: string): Relation => ({ kind: BLUEPRINT, id, name: "sponsors" });
export const ownersOf = (id: string): Relation => ({ kind: BLUEPRINT, id, name: "owners" });

/** The engine asks about resources one by one, so the first to ask fetches what all of them need, in one batch. */
export function prefetchBlueprint(graph: GraphReader, id: string): void {
  graph.prefetch(BLUEPRINT.byId(id), federatedQuery(id), relationQuery(sponsorsOf(id)), relationQuery(ownersOf(id)));
}

export function readBlueprint(graph: GraphReader, id: string): Promise<Blueprint> {
  return readObject(graph, BLUEPRINT, id);
}

/** Applies a write to later reads of the blueprint. */
export function cacheBlueprintWrite(graph: GraphWriter, id: string, edit: (blueprint: Blueprint) => object): void {
  graph.cacheWrite(BLUEPRINT.byId(id), (blueprint) => blueprint && merged(blueprint, edit(blueprint)));
}

export function observeBlueprint(graph: GraphReader, id: string): Promise<Blueprint> {
  prefetchBlueprint(graph, id);
  return readBlueprint(graph, id);
}

export function readFederatedCredentials(graph: GraphReader, id: string): Promise<FederatedCredential[]> {
  return readRelation(graph, BLUEPRINT, id, federatedQuery(id));
}

export function hasUniqueName(blueprint: Blueprint, uniqueName: string): boolean {
  return blueprint.uniqueName?.toLowerCase() === uniqueName.toLowerCase();
}

export async function findByUniqueName(graph: GraphReader, uniqueName: string): Promise<Blueprint | undefined> {
  // Microsoft does not say that this property can be filtered on.
  const blueprints = await graph.list(BLUEPRINT.list({ uniqueName })).catch((error: unknown) => {
    if (!isGraphError(error, 400)) throw error;
    return graph.list(BLUEPRINT.list());
  });
  return blueprints.find((blueprint) => hasUniqueName(blueprint, uniqueName));
}
