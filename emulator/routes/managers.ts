import { bodyOf } from "../graph/body";
import { NO_CONTENT, type Routes } from "../graph/call";
import { notFound } from "../graph/errors";
import { asSeen, parseReference, referenced, target } from "../graph/lookup";
import { applySelect, entityReply } from "../graph/query";
import { renderMember } from "../graph/relations";

export const managerRoutes: Routes = {
  "GET users/{id}/manager": (call, key) => {
    const { managerId } = target(call, "user", key, "readProfile");
    const manager = managerId && call.replica.get("user", managerId);
    if (!manager) throw notFound("manager");
    return entityReply(call, 200, "directoryObjects", applySelect(call, renderMember(call, manager)));
  },

  "PUT users/{id}/manager/$ref": (call, key) => {
    const user = target(call, "user", key, "update");
    const { collection, id } = parseReference(bodyOf(call)["@odata.id"]);
    if (!["users", "directoryobjects"].includes(collection) || !referenced(call, "user", id)) throw notFound(id);
    call.save({ ...user, managerId: id });
    return NO_CONTENT;
  },

  "DELETE users/{id}/manager/$ref": (call, key) => {
    const user = target(call, "user", key, "update");
    if (!user.managerId || !asSeen(call, user).managerId) throw notFound("manager");
    call.save({ ...user, managerId: undefined });
    return NO_CONTENT;
  },
};
