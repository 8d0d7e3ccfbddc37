/** The functions that find one principal, agent or agent user. */
import type { InvokeOptions, InvokeOutputOptions, Output } from "@pulumi/pulumi";
import { readBlueprint } from "../directory/blueprints";
import { AGENT, AGENT_USER, type Kind, PRINCIPAL } from "../directory/kinds";
import { withoutMarkers } from "../directory/marker";
import { readObject } from "../directory/objects";
import type { DirectoryObject } from "../directory/types";
import { AgentIdError } from "../errors";
import type { GraphReader } from "../graph/reader";
import * as f from "../schema/fields";
import { compact, pick } from "../values";
import { type AgentIdentitySummary, agentSummary } from "./agents";
import { type Inputs, lookUp, lookUpOutput, requireOne, theOne } from "./lookup";

/** Give exactly one. */
export interface GetBlueprintPrincipalArgs {
  /** The principal's object id. */
  objectId?: string;
  /** Its blueprint's object id. */
  blueprintId?: string;
  /** Its blueprint's appId. That blueprint may be another tenant's. */
  appId?: string;
}

export interface GetBlueprintPrincipalResult {
  /** Its object id. */
  id: string;
  /** Its blueprint's appId. */
  appId: string;
  /** Its blueprint's name. */
  displayName: string;
  /** The tenant that publishes its blueprint. */
  appOwnerOrganizationId?: string;
  /** Whether the blueprint's agents may sign in. */
  accountEnabled: boolean;
  /** Whether only those who hold one of its roles can get tokens for it. */
  appRoleAssignmentRequired: boolean;
  /** Its labels, with those that it inherits. */
  tags: string[];
}

/** Give exactly one of the ids. */
export interface GetAgentIdentityArgs {
  /** The agent's object id. */
  objectId?: string;
  /** Its blueprint's object id. */
  blueprintId?: string;
  /** The object id of its blueprint's principal. */
  blueprintPrincipalId?: string;
  /** Its blueprint's appId. */
  blueprintAppId?: string;
  /** Picks one of a blueprint's agents by its whole name, in any letter case. */
  displayName?: string;
}

/** Give exactly one. */
export interface GetAgentUserArgs {
  /** The user's object id. */
  objectId?: string;
  /** Its agent's object id. */
  agentIdentityId?: string;
  /** Its sign-in name. */
  userPrincipalName?: string;
}

export interface GetAgentUserResult {
  /** Its object id. */
  id: string;
  /** Its agent's object id. */
  agentIdentityId: string;
  /** The name that people see. */
  displayName: string;
  /** Its sign-in name. */
  userPrincipalName: string;
  /** Its mail alias. */
  mailNickname?: string;
  /** Whether it may sign in. */
  accountEnabled?: boolean;
  /** The country in which it is used. */
  usageLocation?: string;
  /** Its first name. */
  givenName?: string;
  /** Its last name. */
  surname?: string;
  /** Its job title. */
  jobTitle?: string;
  /** Its department. */
  department?: string;
  /** Its company. */
  companyName?: string;
}

const id = f.guid();
const principalKeys = { objectId: id, blueprintId: id, appId: id };
const agentKeys = { objectId: id, blueprintId: id, blueprintPrincipalId: id, blueprintAppId: id };
const userKeys = { objectId: id, agentIdentityId: id, userPrincipalName: f.text(256) };

/** The object with `args.objectId`, or else the one that `filter` matches. */
function findOne<T extends DirectoryObject>(
  graph: GraphReader,
  kind: Kind<T>,
  args: { objectId?: string },
  filter: Record<string, string | undefined>,
): Promise<T> {
  if (args.objectId) return readObject(graph, kind, args.objectId);
  return theOne(graph, kind.noun, args, () => graph.list(kind.list(compact(filter) as Record<string, string>)));
}

/** A blueprint's principal in this tenant. */
export function getBlueprintPrincipal(
  args: GetBlueprintPrincipalArgs,
  opts?: InvokeOptions,
): Promise<GetBlueprintPrincipalResult> {
  return lookUp("getBlueprintPrincipal", principalKeys, args, opts, async (graph, given) => {
    requireOne(given, principalKeys);
    const appId = given.blueprintId ? (await readBlueprint(graph, given.blueprintId)).appId : given.appId;
    const principal = await findOne(graph, PRINCIPAL, given, { appId });
    return {
      id: principal.id,
      appId: principal.appId ?? "",
      displayName: principal.displayName ?? "",
      appOwnerOrganizationId: principal.appOwnerOrganizationId ?? undefined,
      accountEnabled: principal.accountEnabled !== false,
      appRoleAssignmentRequired: principal.appRoleAssignmentRequired === true,
      tags: withoutMarkers(principal.tags),
    };
  });
}

/** `getBlueprintPrincipal`, for arguments that are outputs. */
export function getBlueprintPrincipalOutput(
  args: Inputs<GetBlueprintPrincipalArgs>,
  opts?: InvokeOutputOptions,
): Output<GetBlueprintPrincipalResult> {
  return lookUpOutput(args, opts, getBlueprintPrincipal);
}

/** One agent identity. It fails if several match. */
export function getAgentIdentity(args: GetAgentIdentityArgs, opts?: InvokeOptions): Promise<AgentIdentitySummary> {
  return lookUp("getAgentIdentity", { ...agentKeys, displayName: f.text(256) }, args, opts, async (graph, given) => {
    const { objectId, blueprintId, blueprintPrincipalId, blueprintAppId, displayName } = given;
    requireOne(given, agentKeys);
    if (objectId && displayName) throw new AgentIdError("ERR_INVALID_INPUT", "give `objectId` without `displayName`");
    const parent = blueprintId
      ? await readBlueprint(graph, blueprintId)
      : blueprintPrincipalId && (await readObject(graph, PRINCIPAL, blueprintPrincipalId));
    const agentIdentityBlueprintId = parent ? (parent.appId ?? "") : blueprintAppId;
    return agentSummary(await findOne(graph, AGENT, given, { agentIdentityBlueprintId, displayName }));
  });
}

/** `getAgentIdentity`, for arguments that are outputs. */
export function getAgentIdentityOutput(
  args: Inputs<GetAgentIdentityArgs>,
  opts?: InvokeOutputOptions,
): Output<AgentIdentitySummary> {
  return lookUpOutput(args, opts, getAgentIdentity);
}

/** An agent's user. `AgentUser.get` also gives its manager, licences and attributes. */
export function getAgentUser(args: GetAgentUserArgs, opts?: InvokeOptions): Promise<GetAgentUserResult> {
  return lookUp("getAgentUser", userKeys, args, opts, async (graph, given) => {
    requireOne(given, userKeys);
    const filter = { identityParentId: given.agentIdentityId, userPrincipalName: given.userPrincipalName?.trim() };
    const user = await findOne(graph, AGENT_USER, given, filter);
    const profile = ["usageLocation", "givenName", "surname", "jobTitle", "department", "companyName"] as const;
    const shown = pick(user, ["id", "displayName", "userPrincipalName", "mailNickname", "accountEnabled", ...profile]);
    return { ...shown, agentIdentityId: user.identityParentId } as GetAgentUserResult;
  });
}

/** `getAgentUser`, for arguments that are outputs. */
export function getAgentUserOutput(
  args: Inputs<GetAgentUserArgs>,
  opts?: InvokeOutputOptions,
): Output<GetAgentUserResult> {
  return lookUpOutput(args, opts, getAgentUser);
}
