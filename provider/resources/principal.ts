import type { Input } from "@pulumi/pulumi";
import { movedToAnotherBlueprint, warnOfRemainingAgents } from "../directory/agents";
import { observeAttributes, writeAttributes } from "../directory/attributes";
import { readBlueprint } from "../directory/blueprints";
import { createObject, mayBeCallers } from "../directory/creation";
import {
  inlineMembers,
  type MemberIds,
  observeMembers,
  prefetchWithMembers,
  writeMembers,
} from "../directory/inline-members";
import { BLUEPRINT, PRINCIPAL, SERVICE_PRINCIPAL } from "../directory/kinds";
import { deleteObject, findByAppId, listDeleted, patchObject, restoreObject } from "../directory/objects";
import { PERMISSIONS } from "../directory/permissions";
import { readWithOwnTags } from "../directory/tags";
import type { ServicePrincipal } from "../directory/types";
import { AlreadyExistsError, unlessDeleted } from "../errors";
import { allows } from "../graph/forbidden";
import { isAnswer } from "../graph/graph-error";
import type { GraphReader } from "../graph/reader";
import { createdInThisRun, readWhole } from "../graph/replication";
import type { ReadContext, WriteContext } from "../model/context";
import type { Change, Definition, NameConflict } from "../model/definition";
import * as f from "../schema/fields";
import { type Plain, resourceClass } from "../sdk/resource";
import { pick } from "../values";
import type { AttributedArgs, RestorableArgs, Sponsor } from "./common";
import * as common from "./common";

export interface BlueprintPrincipalArgs extends RestorableArgs, AttributedArgs {
  /** The object id of a blueprint in this tenant. Give this or `appId`. Another blueprint replaces the principal. */
  blueprintId?: Input<string>;
  /** The appId of a blueprint that another tenant publishes. Give this or `blueprintId`. */
  appId?: Input<string>;
  /**
   * False stops every agent of the blueprint from signing in.
   *
   * @default true
   */
  accountEnabled?: Input<boolean>;
  /**
   * Whether only those who hold one of its roles can get tokens for it.
   *
   * @default false
   */
  appRoleAssignmentRequired?: Input<boolean>;
  /** Its own labels. Those that it inherits from the blueprint are left out, and are never drift. */
  tags?: Input<Input<string>[]>;
  /** Users, by object id, principal name or mail address, and service principals, by object id. Others are left alone. */
  owners?: Input<Input<string>[]>;
  /** Sponsors that are not listed are left alone. */
  sponsors?: Input<Input<Sponsor>[]>;
}

export interface BlueprintPrincipalOutputs {
  /** The blueprint's appId. */
  appId: string;
  /** The blueprint's object id. It is undefined for a principal that was made by `appId`. */
  blueprintId: string;
}

type Inputs = Plain<BlueprintPrincipalArgs>;
type Outputs = Pick<BlueprintPrincipalOutputs, "appId"> & MemberIds;

const properties = {
  accountEnabled: f.flag({ default: true }),
  appRoleAssignmentRequired: f.flag(),
  tags: common.tags,
};
const PROPERTIES = ["accountEnabled", "appRoleAssignmentRequired", "tags"] as const;

async function appIdOf(graph: GraphReader, { appId, blueprintId = "" }: Inputs): Promise<string> {
  return appId ?? (await readBlueprint(graph, blueprintId)).appId;
}

/** Whether the program still names the same blueprint, perhaps in the other way. */
async function keepsBlueprint(
  graph: GraphReader,
  { state, inputs, online }: Change<Inputs, Outputs>,
): Promise<boolean> {
  if (inputs.appId) return inputs.appId === state.appId;
  if (!inputs.blueprintId || state.blueprintId) return inputs.blueprintId === state.blueprintId;
  return !online || (await appIdOf(graph, inputs)) === state.appId;
}

async function findNameConflict({ graph }: ReadContext, inputs: Inputs): Promise<NameConflict | undefined> {
  const appId = await appIdOf(graph, inputs).catch(unlessDeleted);
  if (appId === undefined) return undefined;
  const [live] = await graph.list(PRINCIPAL.list({ appId }));
  const deleted = live ? [] : (await listDeleted(graph, PRINCIPAL)).filter((other) => other.appId === appId);
  const holder = live ?? deleted.sort((a, b) => String(b.deletedDateTime).localeCompare(String(a.deletedDateTime)))[0];
  const matches = holder !== undefined && (await mayBeCallers(graph, holder));
  const description = "The blueprint's principal";
  return holder && { ...pick(holder, ["id", "createdDateTime"]), description, deleted: !live, matches };
}

/** Graph may keep the cast route, with its narrow permission, for this tenant's own blueprints. */
async function createPrincipal(
  context: WriteContext,
  appId: string,
  mayBeExternal: boolean,
): Promise<ServicePrincipal> {
  const permission = PERMISSIONS.writeApplications;
  const hasOtherRoute = mayBeExternal && allows(await context.graph.caller(), permission);
  const isFinal = (error: unknown): boolean => hasOtherRoute && isAnswer(error, "blueprintNotLocal");
  try {
    return await createObject(context, PRINCIPAL, { body: { appId }, unique: true, isFinal });
  } catch (error) {
    if (!isFinal(error)) throw error;
    const body = { "@odata.type": PRINCIPAL.type, appId };
    return createObject(context, PRINCIPAL, { path: SERVICE_PRINCIPAL.collection, body, unique: true, permission });
  }
}

export const principal: Definition<Inputs, Outputs> = {
  type: "BlueprintPrincipal",
  idFormat: "{id}",
  fields: {
    blueprintId: f.guid({ replaces: true }),
    appId: f.guid({ replaces: true }),
    ...properties,
    owners: common.owners,
    sponsors: common.sponsors(),
    customSecurityAttributes: common.customSecurityAttributes,
    restoreIfDeleted: common.option,
  },
  outputs: ["appId"],
  stable: ["appId"],
  whenGone: "replace",
  goneMessage: () =>
    "the principal was deleted. A new one gets a new id, and none of the permissions that were granted outside this stack.",
  ...inlineMembers(PRINCIPAL),
  findNameConflict,

  rules(_, { has, fail }) {
    if (has("blueprintId") === has("appId")) fail("give exactly one of `blueprintId` and `appId`");
  },

  async observe(context, state, { inputs, showAll, byId }) {
    const { graph } = context;
    prefetchWithMembers(graph, PRINCIPAL, state);
    const live = await readWithOwnTags(graph, PRINCIPAL, state.id, {
      recorded: state.tags,
      isDeclared: !!inputs?.tags,
    });
    const appId = live.appId ?? "";
    const { tenantId } = await graph.caller();
    const isAtHome = (live.appOwnerOrganizationId ?? tenantId) === tenantId;
    const blueprint = byId && isAtHome && (await findByAppId(graph, BLUEPRINT, appId));
    return {
      ...f.project(properties, live),
      appId,
      ...(blueprint && { blueprintId: blueprint.id }),
      ...(await observeMembers(context, PRINCIPAL, state, showAll)),
      ...(await observeAttributes(context, PRINCIPAL, state.id, showAll ? "all" : [state, inputs])),
    };
  },

  previewCreate({ graph, address, origins }, { blueprintId }) {
    graph.session.process.blueprintsOfNewPrincipals.set(address, blueprintId ?? origins?.blueprintId?.[0]?.address);
  },

  async plan({ graph }, change) {
    const { state, replaces, unknown } = change;
    const keys = replaces.filter((name) => name === "blueprintId" || name === "appId");
    if (keys.length === 0) return {};
    const isKnown = !keys.some((name) => unknown.has(name));
    if (isKnown && (await keepsBlueprint(graph, change))) return { replaces: replaces.filter((name) => name === "id") };
    graph.session.run.abandonedBlueprints(graph.session.stackTenantId).add(state.appId);
    return {};
  },

  async create(context, inputs) {
    const { graph } = context;
    const appId = await appIdOf(graph, inputs);
    const blueprintId = inputs.blueprintId ?? appId;
    // Graph may allow a second principal beside a deleted one, so no refusal would tell us of it.
    if (inputs.restoreIfDeleted && !createdInThisRun(graph, blueprintId)) {
      const existing = await readWhole(graph, "whether a deleted principal exists", () =>
        findNameConflict(context, inputs),
      );
      if (existing?.deleted) throw new AlreadyExistsError("The blueprint's principal is in deleted items.");
    }
    const created = await graph.withLock(blueprintId, () => createPrincipal(context, appId, !inputs.blueprintId));
    const { id } = created;
    await patchObject(graph, PRINCIPAL, id, f.nonDefault(properties, inputs));
    await writeAttributes(context, PRINCIPAL, id, { patch: inputs, isNew: true });
    const members = await writeMembers(context, PRINCIPAL, { state: { id }, inputs });
    return { ...f.project(properties, { ...created, tags: [] }), ...members, id, appId };
  },

  async update(context, change) {
    if (!(await keepsBlueprint(context.graph, change))) throw movedToAnotherBlueprint("blueprintId", "principal");
    await patchObject(context.graph, PRINCIPAL, change.state.id, pick(change.patch, PROPERTIES));
    await writeAttributes(context, PRINCIPAL, change.state.id, change);
    return writeMembers(context, PRINCIPAL, change);
  },

  restore: ({ graph }, id) => restoreObject(graph, PRINCIPAL, id),

  async delete(context, { id, appId }) {
    await warnOfRemainingAgents(context, appId);
    await deleteObject(context, PRINCIPAL, id);
  },
};

/**
 * A blueprint's service principal in one tenant. The tenant needs it before it can have agents of that blueprint.
 *
 * @example
 * ```ts
 * const principal = new agentid.BlueprintPrincipal("support", { blueprintId: blueprint.id });
 * ```
 *
 * @see https://learn.microsoft.com/graph/api/resources/agentidentityblueprintprincipal
 */
export class BlueprintPrincipal extends resourceClass<BlueprintPrincipalArgs, BlueprintPrincipalOutputs>(principal) {}
