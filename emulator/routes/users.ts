import { z } from "zod";
import { CREATE_OWN_USERS } from "../directory/apis";
import type { User } from "../directory/objects";
import { profile } from "../directory/profile";
import { guid } from "../directory/properties";
import { bodyOf, parse } from "../graph/body";
import { type Call, NO_CONTENT, type Reply, type Routes } from "../graph/call";
import { created, readRoutes } from "../graph/collections";
import { badRequest, valueTaken } from "../graph/errors";
import { referenced, target } from "../graph/lookup";
import { typeNamed } from "../graph/path";
import { authorize } from "../graph/permissions";
import { type Json } from "../json";
import { patchAttributes } from "../rules/attributes";
import { bindMembers } from "../rules/members";

const account = z.strictObject({
  accountEnabled: z.boolean(),
  displayName: z.string().min(1).max(256),
  mailNickname: z.string().regex(/^[\w!#$%&'*+/=?^`{|}~.-]{1,64}$/),
  userPrincipalName: z.string().regex(/^[\w'.!#^~-]{1,64}(?<!\.)@[^@]+$/),
});
const optional = z.object({ ...profile, usageLocation: z.string().regex(/^[A-Z]{2}$/) }).partial().shape;
const changes = account.partial().extend(optional);
const newAgentUser = account.extend({
  ...optional,
  identityParentId: guid,
  "sponsors@odata.bind": z.unknown().optional(),
});

/** Checks what must be unique among live users. Unlike a `uniqueName`, neither is held by a deleted one. */
function checkUserIsUnique(call: Call, user: User): void {
  const takenByAnother = (property: string, value = "") =>
    call.primary.findAll("user", property, value).some(({ id }) => id !== user.id);
  const { renamedUserHolds } = call.unknowns;
  if (takenByAnother("userPrincipalName", user.userPrincipalName)) throw valueTaken("userPrincipalName");
  if (takenByAnother("identityParentId", user.identityParentId)) throw valueTaken("identityParentId");
  if (renamedUserHolds !== "nothing" && takenByAnother("mailNickname", user.mailNickname))
    throw valueTaken("mailNickname");
  if (renamedUserHolds === "nicknameAndAddress" && takenByAnother("addresses", user.userPrincipalName))
    throw valueTaken("proxyAddresses");
}

export function checkedUser(call: Call, user: User): User {
  if (!call.world.domains.has(user.userPrincipalName.split("@")[1]?.toLowerCase() ?? "")) {
    throw badRequest(
      "The domain portion of the userPrincipalName property is invalid. You must use one of the verified domain names in your organization.",
    );
  }
  checkUserIsUnique(call, user);
  return user;
}

/** The properties of a body, with the optional ones in the user's `profile`. */
function withProfile<Given extends Json>(given: Given, current?: Json): Given & { profile: Json } {
  const entries = Object.entries(given);
  const own = Object.fromEntries(entries.filter(([name]) => !(name in profile))) as Given;
  return { ...own, profile: { ...current, ...Object.fromEntries(entries.filter(([name]) => name in profile)) } };
}

function isForOwnAgent({ caller, primary }: Call, { identityParentId }: Json): boolean {
  const parent = primary.get("servicePrincipal", String(identityParentId).toLowerCase());
  return caller.permissions.has(CREATE_OWN_USERS) && parent?.agentIdentityBlueprintId === caller.appId;
}

function createAgentUser(call: Call): Reply {
  const body = bodyOf(call);
  if ((call.cast ?? typeNamed(body["@odata.type"])) !== "agentUser") {
    throw badRequest("The emulator creates only agent users through Graph. Use addUser for others.");
  }
  if (!isForOwnAgent(call, body)) authorize(call, "create", "agentUser");
  const { "sponsors@odata.bind": binds, ...given } = parse(newAgentUser, body, "User");
  const parent = referenced(call, "servicePrincipal", given.identityParentId);
  if (!parent && call.unknowns.missingParentMessage === "objectWithId") {
    throw badRequest(`Object with id ${given.identityParentId} not found`);
  }
  if (parent?.type !== "agentIdentity") throw badRequest("Agent user IdentityParent does not exist.");
  const sponsors = bindMembers(call, [], binds, "sponsors", "agentUser");
  const user: User = {
    kind: "user",
    type: "agentUser",
    id: call.world.newId(),
    createdAt: call.world.now(),
    sponsors,
    ...withProfile(given),
  };
  return created(call, checkedUser(call, user));
}

function checkTypeIsGiven(call: Call, user: User): void {
  if (user.type !== "agentUser" || !call.unknowns.agentUserPatchNeedsType || call.caller.administrator) return;
  if (typeNamed(bodyOf(call)["@odata.type"]) === "agentUser") return;
  throw badRequest("The @odata.type #microsoft.graph.agentUser must be specified when updating an agent user.");
}

export const userRoutes: Routes = {
  ...readRoutes("user"),
  "POST users": createAgentUser,
  "PATCH users/{id}": (call, key) => {
    const user = target(call, "user", key, "update");
    checkTypeIsGiven(call, user);
    const { customSecurityAttributes, ...body } = bodyOf(call);
    const attributes = patchAttributes(call, user.attributes, customSecurityAttributes);
    const changed = { ...user, ...withProfile(parse(changes, body, "User"), user.profile), attributes };
    call.save((body.userPrincipalName ?? body.mailNickname) ? checkedUser(call, changed) : changed);
    return NO_CONTENT;
  },
};
