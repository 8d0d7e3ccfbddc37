/** An agent user's `manager`. */
import { AGENT_USER } from "../../directory/kinds";
import { currentId, findId, nameOf, referenceTo, wasDeleted } from "../../directory/people";
import type { DirectoryObject } from "../../directory/types";
import type { ReadContext, WriteContext } from "../../model/context";
import type { Live } from "../../model/definition";

export interface Managed {
  manager?: string;
  /** The id of `manager`, for when a principal name no longer finds its user. */
  managerId?: string;
}

type State = Managed & { id: string };

const permission = AGENT_USER.permissions.update;
const pathOf = (id: string): string => `${AGENT_USER.basePath(id)}/manager`;
const recordedId = (state: Managed, name: string): string | undefined =>
  nameOf(name) === nameOf(state.manager ?? "") ? state.managerId : undefined;

export async function observeManager({ graph, log }: ReadContext, state: State): Promise<Live<Managed, unknown>> {
  const query = { path: `${pathOf(state.id)}?$select=id`, action: "read its manager", permission, optional: true };
  const read = await graph.ifAllowed(async () => [await graph.get<DirectoryObject>(query)]);
  if (!read) return {};
  const id = read[0]?.id ?? null;
  const { manager, managerId } = state;
  if (manager && id === managerId) return { manager, managerId };
  if (id || !manager || !managerId || !(await wasDeleted(graph, { user: manager }, managerId)))
    return { manager: id, managerId: id };
  log.warn(`its manager ${manager} has been deleted from the tenant. Name another.`);
  return { manager, managerId };
}

/** The manager by id, so that a principal name and an id are the same manager. */
export async function resolveManager(
  { graph }: ReadContext,
  { manager }: Managed,
  { state, online }: { state: Managed; online: boolean },
): Promise<Managed> {
  if (!manager) return {};
  return { manager: recordedId(state, manager) ?? (online ? await findId(graph, manager) : undefined) ?? manager };
}

/** Sets the manager, or with null removes it. */
export async function writeManager(
  { graph, savePartial }: WriteContext,
  state: State,
  manager: string | null | undefined,
): Promise<Live<Managed, unknown>> {
  const path = `${pathOf(state.id)}/$ref`;
  if (manager === undefined) return {};
  if (manager === null) {
    await graph.remove({ method: "DELETE", path, action: "remove its manager", permission });
    return { managerId: null };
  }
  const managerId = await currentId(graph, manager, recordedId(state, manager));
  const body = { "@odata.id": referenceTo(graph, { user: managerId }, managerId) };
  await graph.write({
    method: "PUT",
    path,
    body,
    sets: { manager: managerId },
    action: `make ${managerId} its manager`,
    permission,
  });
  // If a later step fails, a revert must know whom to remove.
  if (!state.manager) savePartial({ managerId });
  return { managerId };
}
