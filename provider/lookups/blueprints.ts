import type { InvokeOptions, InvokeOutputOptions, Output } from "@pulumi/pulumi";
import {
  findByUniqueName,
  observeBlueprint,
  ownersOf,
  policyQuery,
  readFederatedCredentials,
  sponsorsOf,
} from "../directory/blueprints";
import { BLUEPRINT } from "../directory/kinds";
import { readMembers } from "../directory/members";
import { deletedItem, isOfKind, listDeleted, readObject, readRelation, selectQuery } from "../directory/objects";
import { asSponsor } from "../directory/people";
import type { Blueprint, FederatedCredential } from "../directory/types";
import type { GraphReader } from "../graph/reader";
import type { AgentIdentityBlueprintArgs, AgentIdentityBlueprintOutputs } from "../resources/blueprint/args";
import { fromGraph } from "../resources/blueprint/wire";
import * as f from "../schema/fields";
import type { Plain } from "../sdk/resource";
import { pick } from "../values";
import { type Inputs, lookUp, lookUpOutput, requireOne, theOne } from "./lookup";

/** Give exactly one. */
export interface GetBlueprintArgs {
  /** The blueprint's object id. */
  objectId?: string;
  /** Its client id. */
  appId?: string;
  /** Its unique name. */
  uniqueName?: string;
  /** Its whole display name, in any letter case. More than one match is an error. */
  displayName?: string;
}

export interface GetBlueprintsArgs {
  /** Only those with this whole display name, in any letter case. */
  displayName?: string;
}

/** The arguments that Graph keeps apart from the blueprint, or not at all. */
type NotStored =
  "sponsors" | "owners" | "additionalProperties" | "adoptExisting" | "restoreIfDeleted" | "purgeOnDelete";

/**
 * A blueprint's `id`, and each argument and output of `AgentIdentityBlueprint` that Graph stores on the object itself.
 */
export type BlueprintSummary = Partial<Plain<Omit<AgentIdentityBlueprintArgs, NotStored>>> &
  Omit<AgentIdentityBlueprintOutputs, "tenantId"> & { id: string; displayName: string };

/** A list that the signed-in client may not read is left out, with a warning. */
export interface BlueprintRelations {
  /** Each sponsor, by object id. */
  sponsors?: { user?: string; group?: string }[];
  /** The object id of each owner. */
  owners?: string[];
  /** Its federated credentials. */
  federatedIdentityCredentials?: FederatedCredential[];
  /** The policy that is assigned to it, if any. */
  appManagementPolicies?: { id: string; displayName?: string | null }[];
}

export type GetBlueprintResult = BlueprintSummary & BlueprintRelations;

export interface GetBlueprintsResult {
  /** Every match, from every page. */
  blueprints: BlueprintSummary[];
}

const byName = { displayName: f.text(256) };
const byKey = { objectId: f.guid(), appId: f.guid(), uniqueName: f.text(Infinity), ...byName };

function summaryOf(blueprint: Blueprint): BlueprintSummary {
  const { additionalProperties, ...values } = fromGraph(blueprint);
  return { ...values, id: blueprint.id, displayName: blueprint.displayName ?? "" };
}

function matching(args: GetBlueprintArgs): (blueprint: Blueprint) => boolean {
  const wanted = Object.entries(args) as [string, string][];
  return (blueprint) =>
    wanted.every(
      ([key, value]) => String(blueprint[key === "objectId" ? "id" : key]).toLowerCase() === value.toLowerCase(),
    );
}

/** The one blueprint among `candidates` that the arguments name. */
function theBlueprint(
  graph: GraphReader,
  noun: string,
  args: GetBlueprintArgs,
  candidates: () => Promise<Blueprint[]>,
): Promise<Blueprint> {
  requireOne(args, byKey);
  return theOne(graph, noun, args, async () => (await candidates()).filter(matching(args)));
}

async function findBlueprint(graph: GraphReader, args: GetBlueprintArgs): Promise<GetBlueprintResult> {
  const { id } = await theBlueprint(graph, "blueprint", args, async () => {
    if (args.objectId) return [await observeBlueprint(graph, args.objectId)];
    if (args.uniqueName) return [(await findByUniqueName(graph, args.uniqueName)) ?? []].flat();
    return graph.list(BLUEPRINT.list(args as Record<string, string>));
  });
  const managers = selectQuery(BLUEPRINT, id, ["managerApplications"]);
  graph.prefetch(managers, policyQuery(id));
  const blueprint = { ...(await observeBlueprint(graph, id)), ...(await readObject(graph, BLUEPRINT, id, managers)) };
  const policies = await graph.ifAllowed(() => readRelation(graph, BLUEPRINT, id, policyQuery(id)));
  return {
    ...summaryOf(blueprint),
    sponsors: (await graph.ifAllowed(() => readMembers(graph, sponsorsOf(id))))?.map(asSponsor),
    owners: (await graph.ifAllowed(() => readMembers(graph, ownersOf(id))))?.map((owner) => owner.id),
    federatedIdentityCredentials: await graph.ifAllowed(() => readFederatedCredentials(graph, id)),
    appManagementPolicies: policies?.map((policy) => pick(policy, ["id", "displayName"])),
  };
}

/** One blueprint, with its sponsors, owners, federated credentials, policy and credential metadata. */
export function getBlueprint(args: GetBlueprintArgs, opts?: InvokeOptions): Promise<GetBlueprintResult> {
  return lookUp("getBlueprint", byKey, args, opts, findBlueprint);
}

/** The tenant's blueprints. */
export function getBlueprints(args: GetBlueprintsArgs = {}, opts?: InvokeOptions): Promise<GetBlueprintsResult> {
  return lookUp("getBlueprints", byName, args, opts, async (graph, filter) => ({
    blueprints: (await graph.list(BLUEPRINT.list(filter as Record<string, string>))).map(summaryOf),
  }));
}

/** One blueprint in deleted items. */
export function getDeletedBlueprint(args: GetBlueprintArgs, opts?: InvokeOptions): Promise<BlueprintSummary> {
  return lookUp("getDeletedBlueprint", byKey, args, opts, async (graph, key) =>
    summaryOf(
      await theBlueprint(graph, "deleted blueprint", key, async () => {
        if (!key.objectId) return listDeleted(graph, BLUEPRINT);
        const item = await graph.get(deletedItem(BLUEPRINT, key.objectId));
        return item && isOfKind(BLUEPRINT, item) ? [item] : [];
      }),
    ),
  );
}

/** The blueprints in deleted items. */
export function getDeletedBlueprints(args: GetBlueprintsArgs = {}, opts?: InvokeOptions): Promise<GetBlueprintsResult> {
  return lookUp("getDeletedBlueprints", byName, args, opts, async (graph, filter) => ({
    blueprints: (await listDeleted(graph, BLUEPRINT)).filter(matching(filter)).map(summaryOf),
  }));
}

/** `getBlueprint`, for arguments that are outputs. */
export function getBlueprintOutput(
  args: Inputs<GetBlueprintArgs>,
  opts?: InvokeOutputOptions,
): Output<GetBlueprintResult> {
  return lookUpOutput(args, opts, getBlueprint);
}

/** `getBlueprints`, for arguments that are outputs. */
export function getBlueprintsOutput(
  args: Inputs<GetBlueprintsArgs> = {},
  opts?: InvokeOutputOptions,
): Output<GetBlueprintsResult> {
  return lookUpOutput<GetBlueprintsArgs, GetBlueprintsResult>(args, opts, getBlueprints);
}

/** `getDeletedBlueprint`, for arguments that are outputs. */
export function getDeletedBlueprintOutput(
  args: Inputs<GetBlueprintArgs>,
  opts?: InvokeOutputOptions,
): Output<BlueprintSummary> {
  return lookUpOutput(args, opts, getDeletedBlueprint);
}

/** `getDeletedBlueprints`, for arguments that are outputs. */
export function getDeletedBlueprintsOutput(
  args: Inputs<GetBlueprintsArgs> = {},
  opts?: InvokeOutputOptions,
): Output<GetBlueprintsResult> {
  return lookUpOutput<GetBlueprintsArgs, GetBlueprintsResult>(args, opts, getDeletedBlueprints);
}
