/** What an id can stand for, which outputs have which kind, and which arguments take which. */

/** How a message names each kind. */
export const ID_KINDS = {
  blueprint: "a blueprint's object id",
  application: "the object id of an ordinary application",
  appId: "an appId",
  principal: "the id of a blueprint's principal",
  agent: "an agent identity's id",
  servicePrincipal: "the id of an ordinary service principal",
  user: "a user's id",
  agentUser: "an agent user's id",
  group: "a group's id",
  other: "not the id of a directory object",
};

export type IdKind = keyof typeof ID_KINDS;

/** The output of one of our resources that the program passed as an argument. */
export interface Origin {
  type: string;
  output: string;
  address: string;
}

/** By the name of the argument, or of its member. */
export type Origins = Record<string, Origin[] | undefined>;

const OUTPUTS: Record<string, Record<string, IdKind | undefined> | undefined> = {
  AgentIdentityBlueprint: { id: "blueprint", appId: "appId" },
  BlueprintPrincipal: { id: "principal", appId: "appId" },
  // An agent's appId is its object id.
  AgentIdentity: { id: "agent", appId: "agent", agentIdentityBlueprintId: "appId" },
  AgentUser: { id: "agentUser" },
};

/** The outputs of a type whose kind is known. */
export function outputsWithKind(type: string): string[] {
  return Object.keys(OUTPUTS[type] ?? { id: "other" });
}

export function kindOfOutput(type: string, output: string): IdKind {
  return OUTPUTS[type]?.[output] ?? "other";
}

export interface Expectation {
  kinds: IdKind[];
  /** What to pass. */
  advice: string;
  /** What it names, if the tenant must have that. */
  noun?: string;
  /** It works in a tenant that gives a blueprint one GUID as its object id and its appId. */
  mayBe?: IdKind;
}

const USERS: IdKind[] = ["user", "agentUser"];
const SERVICE_PRINCIPALS: IdKind[] = ["principal", "agent", "servicePrincipal"];
const APP_ID: Expectation = { kinds: ["appId"], advice: "an appId, such as `blueprint.appId`", mayBe: "blueprint" };
const USER: Expectation = { kinds: USERS, advice: "a user's object id, principal name or mail address", noun: "user" };
const OWNER: Expectation = {
  kinds: [...USERS, ...SERVICE_PRINCIPALS],
  advice: "a user, or the object id of a service principal (under Enterprise applications in the portal)",
  noun: "user or service principal",
};

/** By the name of an argument, or of a sponsor's member. A name means the same in every resource. */
export const EXPECTATIONS: Record<string, Expectation | undefined> = {
  blueprintId: { kinds: ["blueprint"], advice: "`blueprint.id`", noun: "blueprint", mayBe: "appId" },
  blueprintPrincipalId: { kinds: ["principal"], advice: "the `id` of a `BlueprintPrincipal`", noun: "principal" },
  principalId: {
    kinds: SERVICE_PRINCIPALS,
    advice: "the `id` of a `BlueprintPrincipal` or of an `AgentIdentity`",
    noun: "principal or agent",
  },
  agentIdentityId: { kinds: ["agent"], advice: "the `id` of an `AgentIdentity`", noun: "agent identity" },
  appId: APP_ID,
  resourceAppId: APP_ID,
  owners: OWNER,
  ownerId: OWNER,
  agentOwners: OWNER,
  assigneeId: {
    kinds: [...OWNER.kinds, "group"],
    advice: "a user, or the object id of a group or of a service principal",
    noun: "user, group or service principal",
  },
  userId: USER,
  manager: USER,
  user: { ...USER, advice: `${USER.advice}. A group goes in \`group\`` },
  group: { kinds: ["group"], advice: "a group's object id. A user goes in `user`", noun: "group" },
};

/** Each value in `args` that has an expectation, with the name of that. */
export function referencesIn(args: Record<string, unknown>): { argument: string; name: string; value: unknown }[] {
  return Object.entries(args).flatMap(([argument, given]) => {
    const values: unknown[] = [given ?? []].flat();
    if (Object.hasOwn(EXPECTATIONS, argument)) return values.map((value) => ({ argument, name: argument, value }));
    const sponsors = ["sponsors", "agentSponsors"].includes(argument) && Array.isArray(given) ? values : [];
    return sponsors.flatMap((sponsor) =>
      Object.entries(sponsor ?? {}).flatMap(([name, value]) =>
        (name === "user" || name === "group") && value != null ? { argument, name, value: value as unknown } : [],
      ),
    );
  });
}
