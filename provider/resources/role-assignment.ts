import type { Input } from "@pulumi/pulumi";
import { ROLES_PERMISSION } from "../directory/grants";
import { identify } from "../directory/identify";
import { PRINCIPAL } from "../directory/kinds";
import { readObject } from "../directory/objects";
import { wasDeleted } from "../directory/people";
import { lookUp, mayBeVeryNew, offeredBy, UNLESS_VERY_NEW } from "../directory/permission-names";
import {
  type AssignedTo,
  assignedToQuery,
  assignmentId,
  DEFAULT_ACCESS,
  readAssignedTo,
  roleKeys,
  unassign,
} from "../directory/role-assignments";
import type { Permission, ServicePrincipal } from "../directory/types";
import { AgentIdError } from "../errors";
import type { GraphReader } from "../graph/reader";
import { createdInThisRun, findRecent, mayTrustFirstRead, readBack } from "../graph/replication";
import type { ReadContext } from "../model/context";
import type { Definition } from "../model/definition";
import { removeIfAllowed } from "../model/gate";
import { EXPECTATIONS } from "../schema/id-kinds";
import { type Plain, resourceClass } from "../sdk/resource";
import { didYouMean, quote } from "../text";
import { stringsIn } from "../values";
import { memberId, neverEmpty, parentId, permissionName } from "./common";

export interface BlueprintRoleAssignmentArgs {
  /** The `id` of the `BlueprintPrincipal` whose role this is. A change replaces the resource. */
  blueprintPrincipalId: Input<string>;
  /**
   * The object id of a user, a group or a client's service principal, or a user's principal name or mail address.
   * Another assignee replaces the resource.
   */
  assigneeId: Input<string>;
  /**
   * The `value` of one of the blueprint's `appRoles`, or its id if it has none. A change replaces the resource.
   *
   * @default Default access, which lets the assignee in without a role.
   */
  role?: Input<string>;
}

export interface BlueprintRoleAssignmentOutputs {
  /** The role's id. That of default access is all zeros. */
  appRoleId: string;
}

type Inputs = Plain<BlueprintRoleAssignmentArgs>;
/** `resourceAppId` is the blueprint's appId. */
type Outputs = BlueprintRoleAssignmentOutputs & { resourceAppId?: string };

function roleNamed({ appRoles = [] }: ServicePrincipal, name: string | undefined): Permission | undefined {
  if (name === undefined) return { id: DEFAULT_ACCESS };
  return lookUp(
    appRoles.map((role) => ({ ...role, name: role.value || role.id })),
    name,
  );
}

const isUsable = (role: Permission | undefined): boolean => role !== undefined && role.isEnabled !== false;

/** Whether `role` now has another id than the one that was assigned. The old assignment then gives nothing. */
async function hasNewId(
  { graph, log }: ReadContext,
  state: Inputs & Outputs,
  role: string | undefined,
): Promise<boolean> {
  const read = async (): Promise<string | undefined> =>
    roleNamed(await readObject(graph, PRINCIPAL, state.blueprintPrincipalId), role)?.id;
  const id = await readBack(graph, "the role", read, (found) => found === state.appRoleId);
  if (id === undefined)
    log.warn(`the blueprint no longer has the role ${quote(role)}. Name another, or take this resource out.`);
  else if (id !== state.appRoleId) log.drift(`the role has the id ${id}, and the assignment is of ${state.appRoleId}.`);
  return id !== undefined && id !== state.appRoleId;
}

const roleNames = ({ appRoles = [] }: ServicePrincipal): string[] => appRoles.flatMap(({ value }) => value ?? []);

const noSuchRole = (role?: string): string =>
  `\`role\` is ${quote(role)}, which is not among the blueprint's \`appRoles\`.`;

/** The role, which this same `up` may have just added to the blueprint. */
async function findRole(graph: GraphReader, { blueprintPrincipalId, role }: Inputs): Promise<Permission> {
  const read = (): Promise<ServicePrincipal> => readObject(graph, PRINCIPAL, blueprintPrincipalId);
  const isAnswer = (one: ServicePrincipal): boolean => isUsable(roleNamed(one, role)) || mayTrustFirstRead(graph);
  const principal = await findRecent(graph, `the role ${quote(role)}`, read, isAnswer);
  const found = roleNamed(principal, role);
  if (found && isUsable(found)) return found;
  if (found)
    throw new AgentIdError("ERR_INVALID_INPUT", `The role ${quote(role)} is disabled, so nobody can be given it.`);
  throw new AgentIdError(
    "ERR_INVALID_INPUT",
    `${noSuchRole(role)} ${didYouMean(role ?? "", roleNames(principal))}`.trim(),
  );
}

async function refuseWrongAssignee(
  graph: GraphReader,
  inputs: Inputs,
  { allowedMemberTypes }: Permission,
): Promise<void> {
  const { assigneeId: id, role } = inputs;
  if (!id || !allowedMemberTypes) return;
  const kind = await identify(graph, id, EXPECTATIONS.assigneeId?.kinds ?? []);
  const needed = /user|group/i.test(kind ?? "") ? "User" : "Application";
  if (!kind || allowedMemberTypes.includes(needed)) return;
  const problem = `The role ${quote(role)} cannot be given to ${id}.`;
  throw new AgentIdError("ERR_INVALID_INPUT", `${problem} Add "${needed}" to the role's \`allowedMemberTypes\`.`);
}

const isOf =
  (assigneeId: string, appRoleId: string) =>
  (assignment: AssignedTo): boolean =>
    assignment.principalId === assigneeId && assignment.appRoleId === appRoleId;

export const roleAssignment: Definition<Inputs, Outputs> = {
  type: "BlueprintRoleAssignment",
  idFormat: assignmentId.format,
  fields: {
    blueprintPrincipalId: parentId,
    assigneeId: memberId,
    role: neverEmpty({ ...permissionName, replaces: true }),
  },
  outputs: ["appRoleId"],
  stable: ["appRoleId"],
  whenGone: "update",
  goneMessage: ({ assigneeId }) => `${assigneeId} no longer has the role. It is assigned again.`,
  keys: ({ blueprintPrincipalId = "", assigneeId = "", appRoleId, id }) =>
    stringsIn(appRoleId ? assignmentId(blueprintPrincipalId, assigneeId, appRoleId) : id),

  async observe({ graph, log }, { blueprintPrincipalId, assigneeId, appRoleId }, { byId }) {
    const principal = await readObject(graph, PRINCIPAL, blueprintPrincipalId);
    const role = offeredBy(principal).roles.find(({ id }) => id === appRoleId)?.name;
    const outputs = { resourceAppId: principal.appId, ...(byId && { role }) };
    if ((await readAssignedTo(graph, blueprintPrincipalId)).some(isOf(assigneeId, appRoleId))) return outputs;
    if (byId || !(await wasDeleted(graph, assigneeId, assigneeId, ["users", "groups", "servicePrincipals"])))
      return undefined;
    log.warn(`${assigneeId} has been deleted from the tenant. Take this resource out of the program.`);
    return outputs;
  },

  async previewCreate({ graph, log }, known, unknown) {
    const inputs = known as Inputs;
    if (!inputs.blueprintPrincipalId || unknown.has("role")) return;
    const principal = await graph.get(PRINCIPAL.byId(inputs.blueprintPrincipalId));
    if (!principal || graph.session.run.changingApis.has(principal.appId ?? "")) return;
    if (!roleNamed(principal, inputs.role) && mayBeVeryNew(graph, inputs.role ?? "", roleNames(principal)))
      return log.warn(`${noSuchRole(inputs.role)} ${UNLESS_VERY_NEW}`);
    await refuseWrongAssignee(graph, inputs, await findRole(graph, inputs));
  },

  async findAlreadyGranted({ graph }, { blueprintPrincipalId: id, assigneeId, role }) {
    if (!id || !assigneeId || createdInThisRun(graph, id)) return [];
    const [principal, all] = await Promise.all([graph.peek(PRINCIPAL.byId(id)), graph.peek(assignedToQuery(id))]);
    const appRoleId = principal && roleNamed(principal, role)?.id;
    if (!appRoleId || !all?.some(isOf(assigneeId, appRoleId))) return [];
    return [{ key: assignmentId(id, assigneeId, appRoleId), text: `${assigneeId} has the role already` }];
  },

  audit: async (context, state) => ({ outputs: {}, differs: await hasNewId(context, state, state.role) }),

  async plan(context, { state, inputs, live, replaces, gone }) {
    // A role that is assigned again may have been made again, with another id.
    if (gone) return { outputs: { appRoleId: undefined } };
    return live && replaces.length === 0 && (await hasNewId(context, state, inputs.role)) ? { replaces: ["role"] } : {};
  },

  async create({ graph, ownership }, inputs) {
    const { blueprintPrincipalId: resourceId, assigneeId: principalId } = inputs;
    const { id: appRoleId } = await findRole(graph, inputs);
    ownership.keep(assignmentId(resourceId, principalId, appRoleId));
    await graph.write({
      method: "POST",
      path: assignedToQuery(resourceId).path,
      body: { principalId, resourceId, appRoleId },
      isDone: async () => (await graph.peek(assignedToQuery(resourceId)))?.some(isOf(principalId, appRoleId)) === true,
      action: `give ${principalId} ${inputs.role ? `the role ${inputs.role}` : "default access"}`,
      permission: ROLES_PERMISSION,
    });
    return { appRoleId, resourceAppId: (await readObject(graph, PRINCIPAL, resourceId)).appId };
  },

  async delete(context, { blueprintPrincipalId: id, assigneeId, appRoleId, role, resourceAppId: appId = "" }) {
    const { graph } = context;
    await removeIfAllowed(
      context,
      { keys: roleKeys(assigneeId, { id, appId }, { id: appRoleId, name: role }) },
      async () => {
        const read = async (): Promise<AssignedTo | undefined> =>
          (await readAssignedTo(graph, id)).find(isOf(assigneeId, appRoleId));
        const assignment = await readBack(graph, "the role to take away", read, Boolean);
        if (assignment) await unassign(graph, id, assignment);
      },
    );
  },
};

/**
 * Gives a user, a group or a client one of the blueprint's roles. If the principal has `appRoleAssignmentRequired`,
 * only those with an assignment get tokens for the blueprint's API.
 *
 * @example
 * ```ts
 * new agentid.BlueprintRoleAssignment("operators", {
 *   blueprintPrincipalId: principal.id,
 *   assigneeId: config.require("operatorsGroupId"),
 *   role: "Agent.Operate",
 * });
 * ```
 *
 * @see https://learn.microsoft.com/graph/api/resources/approleassignment
 */
export class BlueprintRoleAssignment extends resourceClass<BlueprintRoleAssignmentArgs, BlueprintRoleAssignmentOutputs>(
  roleAssignment,
) {}
