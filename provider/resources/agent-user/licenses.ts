/** An agent user's `licenses`. It manages those that it lists, where they are assigned directly. */
import { includesName } from "../../directory/grants";
import { AGENT_USER } from "../../directory/kinds";
import { readProperties } from "../../directory/objects";
import { PERMISSIONS } from "../../directory/permissions";
import { AgentIdError } from "../../errors";
import type { GraphError } from "../../graph/graph-error";
import type { GraphReader } from "../../graph/reader";
import { confirmDrift, createdInThisRun } from "../../graph/replication";
import type { ReadContext, WriteContext } from "../../model/context";
import type { Live, ObserveRequest } from "../../model/definition";
import { mayRemove } from "../../model/gate";
import type { AlreadyGranted } from "../../model/takeover";
import { quote } from "../../text";
import { unique } from "../../values";
import { freeSeats, nameOfSku, type Sku, skuNamed, SKUS, skusNamed, whyNoSku } from "./skus";

export interface Licensed {
  licenses?: string[];
  /** The SKU ids of what we assigned, or may have. */
  licenseIds?: string[];
}

interface Assignment {
  skuId: string;
  assignedByGroup?: string | null;
  disabledPlans?: string[];
}

const isDirect = ({ assignedByGroup }: Assignment): boolean => !assignedByGroup;

export const licenseKey = (userId: string, skuId: string): string => `${userId}/licenses/${skuId}`;

async function assignmentsOf(graph: GraphReader, id: string | undefined): Promise<Assignment[]> {
  if (id === undefined || createdInThisRun(graph, id)) return [];
  const { licenseAssignmentStates } = await readProperties(graph, AGENT_USER, id, ["licenseAssignmentStates"]);
  return (licenseAssignmentStates ?? []) as Assignment[];
}

/**
 * What we assigned of subscriptions that the tenant no longer has. While there are any, a name that is unknown is no
 * misspelling.
 */
const endedIds = (skus: Sku[], { licenseIds = [] }: Licensed): string[] =>
  licenseIds.filter((id) => !skuNamed(skus, id));

/** The listed licences that the user still has, or with `showAll` every direct one. */
export async function observeLicenses(
  { graph, log }: ReadContext,
  state: Licensed & { id: string },
  { inputs, showAll }: ObserveRequest<Licensed>,
): Promise<Live<Licensed, unknown>> {
  const { id, licenses = [], licenseIds = [] } = state;
  if (!showAll && licenses.length + licenseIds.length === 0 && !inputs?.licenses?.length) return {};
  graph.prefetch(SKUS);
  const direct = (await assignmentsOf(graph, id)).filter(isDirect).map(({ skuId }) => skuId);
  if (showAll) {
    const skus = (await graph.peek(SKUS)) ?? [];
    return { licenses: direct.map((skuId) => nameOfSku(skus, skuId)) };
  }
  const skus = await graph.ifAllowed(() => graph.list(SKUS));
  if (!skus) return {};
  // A subscription that has ended is no drift: nobody could assign it.
  const ended = endedIds(skus, state).length > 0 ? licenses.filter((name) => skusNamed(skus, name).length === 0) : [];
  for (const name of ended)
    log.warn(`the tenant no longer has the licence ${quote(name)}. Take it out of \`licenses\`.`);
  const idOf = (name: string): string => skuNamed(skus, name, [...licenseIds, ...direct])?.skuId ?? "";
  const listedIds = licenses.map(idOf);
  return {
    licenses: licenses.filter((name) => ended.includes(name) || direct.includes(idOf(name))),
    licenseIds: unique([
      ...direct.filter((sku) => [...listedIds, ...licenseIds].includes(sku)),
      ...endedIds(skus, state),
    ]),
  };
}

/** Licences by SKU id, so that a part number and an id are the same licence. */
export async function resolveLicenses(
  { graph }: ReadContext,
  { licenses }: Licensed,
  { state, live, online }: { state: Licensed; live?: Live<Licensed, unknown>; online: boolean },
): Promise<Licensed> {
  const skus = licenses?.length && online ? await graph.peek(SKUS) : undefined;
  const held = [...(state.licenseIds ?? []), ...(live?.licenseIds ?? [])];
  return skus ? { licenses: licenses?.map((name) => skuNamed(skus, name, held)?.skuId ?? name) } : {};
}

/** The SKUs of `licenses`, but for those whose subscription has ended. */
async function skusOf(
  graph: GraphReader,
  skus: Sku[],
  licenses: string[],
  state: Licensed & { id?: string },
): Promise<Sku[]> {
  const before = endedIds(skus, state).length > 0 ? (state.licenses ?? []) : [];
  const hasEnded = (name: string): boolean => includesName(before, name) && skusNamed(skus, name).length === 0;
  const isAmbiguous = licenses.some((name) => skusNamed(skus, name).length > 1);
  const assigned = isAmbiguous ? await assignmentsOf(graph, state.id) : [];
  const held = [...(state.licenseIds ?? []), ...assigned.map(({ skuId }) => skuId)];
  const problems = licenses.filter((name) => !skuNamed(skus, name, held) && !hasEnded(name));
  if (problems.length > 0)
    throw new AgentIdError("ERR_INVALID_INPUT", problems.map((name) => whyNoSku(skus, name)).join(" "));
  return unique(licenses.flatMap((name) => skuNamed(skus, name, held) ?? []));
}

async function takeSeat({ graph, address }: ReadContext, { skuId, skuPartNumber }: Sku): Promise<void> {
  const { size: wanted } = graph.session.process.seatsTaken(skuId).add(address);
  const read = async (): Promise<number> => {
    const sku = skuNamed(await graph.list(SKUS), skuId);
    return sku ? freeSeats(sku) : 0;
  };
  const free = await confirmDrift(graph, "the free licences", read, (count) => count >= wanted);
  if (free >= wanted) return;
  const problem = `The licence ${quote(skuPartNumber)} has no free seat for this user: ${free} free, and ${wanted} wanted.`;
  throw new AgentIdError("ERR_CONFLICT", `${problem} Buy more, or free one in an earlier \`up\`.`);
}

/** Warns of each licence that goes. Without the tenant's SKUs, it goes by the names. */
export async function warnOfRemovals(
  { graph, log }: ReadContext,
  state: Licensed,
  licenses: string[],
  online: boolean,
): Promise<void> {
  if (!state.licenseIds?.length) return;
  const skus = online ? await graph.peek(SKUS) : undefined;
  const keyOf = (name: string): string => (skus && skuNamed(skus, name, state.licenseIds)?.skuId) ?? name.toLowerCase();
  const held = skus
    ? state.licenseIds.flatMap((id) => (skuNamed(skus, id) ? nameOfSku(skus, id) : []))
    : (state.licenses ?? []);
  for (const name of held.filter((one) => !licenses.map(keyOf).includes(keyOf(one))))
    log.warn(
      `the licence ${log.show("licenses", name)} is removed. Unless another provides them, the mailbox and files go with it.`,
    );
}

/** Fails on an unknown SKU, and in a preview on one without a free seat. */
export async function checkLicenses(
  context: ReadContext,
  licenses: string[] = [],
  state: Licensed & { id?: string } = {},
): Promise<void> {
  const { graph } = context;
  const skus = licenses.length > 0 ? await graph.ifAllowed(() => graph.list(SKUS)) : undefined;
  if (!skus) return;
  const wanted = await skusOf(graph, skus, licenses, state);
  // An `up` takes seats while it reads, so only a preview can count them.
  if (!graph.session.isPreview) return;
  const had = await assignmentsOf(graph, state.id);
  for (const sku of wanted) if (!had.some(({ skuId }) => skuId === sku.skuId)) await takeSeat(context, sku);
}

export async function preexistingLicenses(
  graph: GraphReader,
  id?: string,
  names: string[] = [],
): Promise<AlreadyGranted[]> {
  if (id === undefined || names.length === 0) return [];
  const direct = (await assignmentsOf(graph, id)).filter(isDirect);
  const skus = (await graph.peek(SKUS)) ?? [];
  return names
    .flatMap(
      (name) =>
        skuNamed(
          skus,
          name,
          direct.map(({ skuId }) => skuId),
        ) ?? [],
    )
    .filter((sku) => direct.some(({ skuId }) => skuId === sku.skuId))
    .map(({ skuId, skuPartNumber }) => ({
      key: licenseKey(id, skuId),
      text: `it has the licence ${skuPartNumber} already`,
    }));
}

/**
 * Adds and removes in one request, since Graph refuses some licences beside each other and a gap could cost the
 * mailbox.
 */
export async function writeLicenses(
  context: WriteContext,
  state: Licensed & { id: string },
  licenses: string[] = [],
): Promise<Live<Licensed, unknown>> {
  const { graph, savePartial } = context;
  const { id, licenseIds: held = [] } = state;
  const skus = licenses.length > 0 ? await graph.list(SKUS) : [];
  const ended = licenses.some((name) => skusNamed(skus, name).length === 0) ? endedIds(skus, state) : [];
  const wanted = [...(await skusOf(graph, skus, licenses, state)).map(({ skuId }) => skuId), ...ended];
  const added = wanted.filter((skuId) => !held.includes(skuId));
  const removeLicenses = held.filter(
    (skuId) => !wanted.includes(skuId) && mayRemove(context, { keys: [licenseKey(id, skuId)] }),
  );
  if (removeLicenses.length > 0) await warnOfRemovals(context, state, licenses, true);
  const direct = added.length > 0 ? (await assignmentsOf(graph, id)).filter(isDirect) : [];
  const had = (skuId: string): Assignment | undefined => direct.find((other) => other.skuId === skuId);
  // Assigning a licence again would switch on the plans that somebody has switched off.
  const addLicenses = added.map((skuId) => ({ skuId, disabledPlans: had(skuId)?.disabledPlans ?? [] }));
  const call = {
    method: "POST" as const,
    path: `${AGENT_USER.basePath(id)}/assignLicense`,
    action: "change its licences",
    permission: `${AGENT_USER.permissions.update} or ${PERMISSIONS.licenses}`,
    isReplicationDelay: ({ answer }: GraphError) => answer === "noUsageLocation",
  };
  let hasAdded = false;
  try {
    const both = removeLicenses.length > 0 && (await graph.remove({ ...call, body: { addLicenses, removeLicenses } }));
    // If one of those to remove was gone already, Graph has refused the whole request.
    if (both !== "removed") {
      const isDone = (): Promise<boolean> => Promise.resolve(added.every(had));
      if (added.length > 0) await graph.write({ ...call, body: { addLicenses, removeLicenses: [] }, isDone });
      hasAdded = true;
      for (const skuId of removeLicenses.length > 1 ? removeLicenses : [])
        await graph.remove({ ...call, body: { addLicenses: [], removeLicenses: [skuId] } });
    }
  } catch (error) {
    if (hasAdded || graph.hasWriteInDoubt)
      savePartial({ licenseIds: [...held, ...added.filter((skuId) => !had(skuId))] });
    throw error;
  }
  return { licenseIds: wanted.length > 0 ? wanted : null };
}
