/**
 * An argument such as `assigneeId` is part of its resource's id, and may name a user. Definitions see only the user's
 * object id, and the outputs keep the program's spelling.
 */
import { idOfNewUser, isBeingCreated, peekUsers, resolveIds, userQuery } from "../directory/people";
import type { GraphReader } from "../graph/reader";
import { confirmDrift } from "../graph/replication";
import type { ReadContext } from "../model/context";
import type { AnyDefinition } from "../model/definition";
import type { Properties } from "../model/record";
import { userNameIn } from "../schema/keys";
import { UNKNOWN } from "../schema/unknown";
import { quote } from "../text";
import type { Bag } from "../values";
import { type Deployed, stateOf } from "./deployed";

function withValue<T extends Properties>(properties: T, argument: string, value: unknown): T {
  return { ...properties, values: { ...properties.values, [argument]: value } };
}

/** Whether the program has a name that the state lacks. Storing it lets the resource keep its user through a rename. */
export function hasNewUserName({ definition, stored }: Deployed, { values }: Properties): boolean {
  const name = userNameIn(definition, values)?.name;
  return name !== undefined && name !== userNameIn(definition, stored.values)?.name;
}

async function onlyUser(graph: GraphReader, name: string): Promise<string | undefined> {
  const users = await peekUsers(graph, name);
  return users?.length === 1 ? users[0]?.id : undefined;
}

/** A name keeps the user that it was deployed as, who may have been renamed since, for as long as that user exists. */
function followUser(graph: GraphReader, name: string, deployedId: string): Promise<string> {
  const read = async (): Promise<string> => {
    const id = (await onlyUser(graph, name)) ?? deployedId;
    return id !== deployedId && (await graph.peek(userQuery(deployedId))) === undefined ? id : deployedId;
  };
  return confirmDrift(graph, `who ${quote(name)} is`, read, (id) => id === deployedId);
}

async function plannedId(graph: GraphReader, name: string, deployedId?: string): Promise<string | undefined> {
  if (isBeingCreated(graph, name)) return undefined;
  const ownId = idOfNewUser(graph, name);
  if (ownId) return ownId;
  const { detectDrift } = graph.settings;
  if (deployedId) return detectDrift ? followUser(graph, name, deployedId) : deployedId;
  // An `up` always asks, because an unknown user would replace the resource.
  return detectDrift || !graph.session.isPreview ? onlyUser(graph, name) : undefined;
}

/** For a plan. A user who cannot be found now is an unknown value. */
export async function withUserIfKnown(
  { graph }: ReadContext,
  definition: AnyDefinition,
  program: Properties,
  resource?: Deployed,
): Promise<Properties> {
  const { argument = "", name } = userNameIn(definition, program.values) ?? {};
  if (name === undefined) return program;
  const deployedId = resource && !hasNewUserName(resource, program) ? String(stateOf(resource)[argument]) : undefined;
  return withValue(program, argument, (await plannedId(graph, name, deployedId)) ?? UNKNOWN);
}

/** For a write. */
export async function withUser(
  context: ReadContext,
  definition: AnyDefinition,
  program: Properties,
  resource?: Deployed,
): Promise<Properties> {
  const { argument = "", name } = userNameIn(definition, program.values) ?? {};
  if (name === undefined) return program;
  const id = resource ? stateOf(resource)[argument] : (await resolveIds(context.graph, [name]))[0];
  return withValue(program, argument, id);
}

/** Puts back the name that `given` has. */
export function withUserName<T extends Properties>(definition: AnyDefinition, state: T, given: Bag): T {
  const { argument } = userNameIn(definition, given) ?? {};
  return argument === undefined ? state : withValue(state, argument, given[argument]);
}
