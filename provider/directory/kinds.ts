import { AgentIdError } from "../errors";
import { where, withOption } from "../graph/odata";
import type { Query, Siblings } from "../graph/query";
import { type Bag, pick, stringsIn } from "../values";
import { listedObject } from "./lists";
import { PERMISSIONS } from "./permissions";
import { noteBlueprint, noteListed, noteServicePrincipal } from "./seen";
import { agentSiblings, blueprintSiblings, principalSiblings, userSiblings } from "./siblings";
import type { Blueprint, DirectoryObject, ServicePrincipal, User } from "./types";

export type Verb = "read" | "create" | "update" | "enable" | "delete" | "purge" | "members" | "sponsors" | "owners";

/** One type of directory object: its routes and its permissions. */
export interface Kind<T extends DirectoryObject> {
  noun: string;
  /** Graph's name of the type, and that name in `@odata.type`. */
  name: string;
  type: string;
  collection: string;
  /** The type under which deleted items list it. */
  deletedAs: string;
  path(id: string): string;
  /** The path for deleting it, and the start of the paths of its sponsors and owners. */
  basePath(id: string): string;
  permissions: Record<Verb, string>;
  byId(id: string): Query<T>;
  /** The objects whose properties equal these. */
  list(filter?: Record<string, string>): Query<T[]>;
}

export type AnyKind = Kind<DirectoryObject>;

function kind<T extends DirectoryObject>(
  noun: string,
  deletedAs: string,
  type: string,
  permissions: Record<Verb, string>,
  overrides: Partial<Pick<Kind<T>, "path" | "basePath" | "collection">> & {
    select?: string;
    onRead?: Query<T>["onRead"];
    siblings?: (list: string) => Siblings;
    /** A list shows all that its own read does, and a stack may have hundreds. */
    isListed?: true;
  } = {},
): Kind<T> {
  const collection = overrides.collection ?? `/${deletedAs}s/microsoft.graph.${type}`;
  const path = overrides.path ?? ((id: string): string => `/${deletedAs}s/${id}/microsoft.graph.${type}`);
  const permission = permissions.read;
  const { onRead, select } = overrides;
  const selecting = (url: string): string => withOption(url, select && `$select=${select}`);
  const bulk = overrides.isListed && listedObject<T>(collection, select);
  const hooks = { onRead, siblings: overrides.siblings?.(selecting(collection)), bulk };
  // Graph has been seen to answer a cast route for an object of the base type.
  const isPlain = (object: T): boolean =>
    type !== deletedAs &&
    object["@odata.type"] === `#microsoft.graph.${deletedAs}` &&
    !stringsIn(pick(object as Bag, ["agentIdentityBlueprintId", "identityParentId"])).length;
  const checked = (object: T): T => {
    if (!isPlain(object)) return object;
    const problem = `${object.id} is an ordinary ${deletedAs.replace("P", " p")}, and no ${noun}.`;
    throw new AgentIdError("ERR_INVALID_INPUT", `${problem} Check the id.`);
  };
  return {
    noun,
    name: type,
    type: `#microsoft.graph.${type}`,
    collection,
    deletedAs,
    path,
    basePath: overrides.basePath ?? path,
    permissions,
    byId: (id) => ({ path: selecting(path(id)), action: `read ${noun} ${id}`, permission, checked, ...hooks }),
    list: (filter = {}) => ({
      path: selecting(collection + where(filter)),
      paged: true,
      action: `look for the ${noun}`,
      permission,
      checked: (objects) => objects.filter((object) => !isPlain(object)),
      onRead: (objects, session) => objects.forEach((object) => noteListed(object, session)),
    }),
  };
}

function permissionsOf(prefix: string, particular: Partial<Record<Verb, string>>): Record<Verb, string> {
  const all = `${prefix}.ReadWrite.All`;
  return {
    read: `${prefix}.Read.All`,
    create: `${prefix}.Create`,
    enable: `${prefix}.EnableDisable.All`,
    delete: `${prefix}.DeleteRestore.All`,
    members: PERMISSIONS.readApplications,
    sponsors: `${prefix}.UpdateSponsors.All`,
    update: all,
    purge: all,
    owners: all,
    ...particular,
  };
}

export const BLUEPRINT: Kind<Blueprint> = kind(
  "blueprint",
  "application",
  "agentIdentityBlueprint",
  permissionsOf("AgentIdentityBlueprint", {}),
  { onRead: noteBlueprint, siblings: blueprintSiblings },
);

export const PRINCIPAL: Kind<ServicePrincipal> = kind(
  "blueprint principal",
  "servicePrincipal",
  "agentIdentityBlueprintPrincipal",
  permissionsOf("AgentIdentityBlueprintPrincipal", { sponsors: "AgentIdentityBlueprintPrincipal.ReadWrite.All" }),
  { onRead: noteServicePrincipal, siblings: principalSiblings, isListed: true },
);

export const AGENT: Kind<ServicePrincipal> = kind(
  "agent identity",
  "servicePrincipal",
  "agentIdentity",
  permissionsOf("AgentIdentity", { create: "AgentIdentity.Create.All" }),
  { onRead: noteServicePrincipal, siblings: agentSiblings, isListed: true },
);

/** Graph returns most of a user's properties only on request. */
export const USER_PROPERTIES =
  "id,displayName,userPrincipalName,mailNickname,accountEnabled,identityParentId,createdDateTime,usageLocation,givenName,surname,jobTitle,department,companyName";

const USERS = "AgentIdUser.ReadWrite.All";
export const AGENT_USER: Kind<User> = kind(
  "agent user",
  "user",
  "agentUser",
  permissionsOf("AgentIdUser", {
    read: `${PERMISSIONS.readUsers} or ${USERS}`,
    create: USERS,
    enable: USERS,
    delete: USERS,
    members: USERS,
    sponsors: USERS,
  }),
  {
    path: (id) => `/users/microsoft.graph.agentUser/${id}`,
    basePath: (id) => `/users/${id}`,
    siblings: userSiblings,
    isListed: true,
    select: USER_PROPERTIES,
  },
);

/** A service principal of any type. It is only ever read. */
export const SERVICE_PRINCIPAL: Kind<ServicePrincipal> = kind(
  "service principal",
  "servicePrincipal",
  "servicePrincipal",
  permissionsOf("Application", {}),
  { collection: "/servicePrincipals", path: (id) => `/servicePrincipals/${id}`, isListed: true },
);
