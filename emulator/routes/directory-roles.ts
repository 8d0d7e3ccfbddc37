import { z } from "zod";
import { guid } from "../directory/properties";
import { bodyOf, parse } from "../graph/body";
import { type Call, NO_CONTENT, type Reply, type Routes } from "../graph/call";
import { created, readRoutes } from "../graph/collections";
import { badRequest, notFound } from "../graph/errors";
import { objectId, target } from "../graph/lookup";
import { authorize } from "../graph/permissions";
import { entityReply } from "../graph/query";
import { directoryRoleName } from "../graph/render-assignments";

const ASSIGNMENT = "unifiedRoleAssignment";
const ROLES = "roleManagement/directory";

const newAssignment = z.strictObject({
  principalId: guid,
  roleDefinitionId: guid,
  directoryScopeId: z.string().startsWith("/"),
});

function assign(call: Call): Reply {
  authorize(call, "create", ASSIGNMENT);
  const given = parse(newAssignment, bodyOf(call), "UnifiedRoleAssignment");
  const { principalId, roleDefinitionId, directoryScopeId } = given;
  if (!call.replica.live(principalId) || !call.primary.live(principalId)) throw notFound(principalId);
  const siblings = call.primary.findAll(ASSIGNMENT, "principalId", principalId);
  if (siblings.some((one) => one.roleDefinitionId === roleDefinitionId && one.directoryScopeId === directoryScopeId))
    throw badRequest(
      "A conflicting object with one or more of the specified property values is present in the directory.",
    );
  const entry = { id: call.world.newOpaqueId(), createdAt: call.world.now() };
  return created(call, { kind: ASSIGNMENT, type: ASSIGNMENT, ...entry, ...given });
}

export const directoryRoleRoutes: Routes = {
  ...readRoutes(ASSIGNMENT),
  [`POST ${ROLES}/roleAssignments`]: assign,
  [`DELETE ${ROLES}/roleAssignments/{id}`]: (call, key) => {
    call.purge(target(call, ASSIGNMENT, key, "delete").id);
    return NO_CONTENT;
  },
  [`GET ${ROLES}/roleDefinitions/{id}`]: (call, key) => {
    authorize(call, "read", ASSIGNMENT);
    const id = objectId(key.text);
    return entityReply(call, 200, `${ROLES}/roleDefinitions`, {
      id,
      templateId: id,
      displayName: directoryRoleName(id),
    });
  },
};
