/**
 * How long to wait for Graph's replicas. Only `new-objects.ts` decides a part of that too.
 *
 * Graph answers each request from one of several replicas. A write can take up to `settleTime` to reach them all, and
 * no answer says which replica gave it. So a read can miss a new object, show a deleted one, or show an old value
 * after an earlier read showed the new one.
 *
 * A caller says what it wants to know. The question decides which write could still be missing, and so the deadline:
 *
 * | Question                       | Function            | Deadline: `settleTime` after | Ends sooner if           |
 * | ------------------------------ | ------------------- | ---------------------------- | ------------------------ |
 * | Is it there?                   | `find`              | The start of the run         | It shows                 |
 * | ...or in deleted items?        | `findLiveOrDeleted` | The first 404                | It shows                 |
 * | ...if it may be seconds old?   | `findRecent`        | Now                          | It shows                 |
 * | Does my write show?            | `readBack`          | This resource's last write   | It shows                 |
 * | Is this unexpected value real? | `confirm`           | The start of the run         | It goes away             |
 * | ...to report it?               | `confirmDrift`      | The same, or never (below)   | It goes away             |
 * | ...if only we remove it?       | `confirmLeftover`   | The start of the run         | The stack is long unused |
 * | The whole list                 | `readWhole`         | The start of the run         | Never                    |
 * | ...to rewrite it               | `readToRewrite`     | The start of the run         | See the function         |
 * | ...after a lost answer         | `readAfterConflict` | Now                          | Never                    |
 * | ...to repeat part of it        | `readToWriteBack`   | None: it only reads again    |                          |
 * | Does the last `up` show?       | `afterLastUp`       | The stack's last write       | Never                    |
 * | May I add to this list yet?    | `beforeAdding`      | The list's last write        | Never                    |
 * | May I rewrite this list yet?   | `afterOthers`       | Another provider's write     | Never                    |
 * | What did my additions leave?   | `readAfterAdding`   | Now                          | The last one shows       |
 *
 * "The start of the run" allows for anybody's write just before it, such as the previous `up`. It moves later if this
 * run wrote the resource, or created or restored the object. `what` names the thing in the "waiting for" message.
 *
 * A preview only reports, and the `up` asks again before it writes. So on a stack that was last written long ago, a
 * preview believes at once that something has drifted or is in deleted items.
 */
import { SECOND } from "../duration";
import type { Call } from "./call";
import type { GraphError } from "./graph-error";
import { unexplainedUntil } from "./new-objects";
import type { Accept, GraphReader } from "./reader";

type Reads<T> = () => Promise<T>;

/** Each request may reach another replica, so several that agree say more than one. */
const AGREEING_READS = 5;
const LONGEST_READ_AGE = 2 * SECOND;

export function noteAppeared({ session }: GraphReader, objectId: string, how: "created" | "restored" | "found"): void {
  if (how === "created") session.process.objects(objectId).created = true;
  session.run.appearedAt.add(objectId, Date.now());
}

/** If so, nothing about the object can date from an earlier run. */
export function createdInThisRun({ session }: GraphReader, objectId: string): boolean {
  return session.process.objects(objectId).created === true;
}

const replicatedAt = (graph: GraphReader, writtenAt: number): number => writtenAt + graph.settings.settleTimeMs;
const ownWriteReplicatedAt = (graph: GraphReader): number => replicatedAt(graph, graph.lastWriteAt);

function notFoundTrustedAt(graph: GraphReader, objectId?: string): number {
  // Another provider of this run may have made it a moment ago.
  const appearedAt = graph.session.run.appearedAt.get(objectId ?? "").at(-1) ?? 0;
  return replicatedAt(graph, Math.max(graph.session.startedAt, graph.lastWriteAt, appearedAt));
}

/** Deletes run after the last recorded write, so allow one more `timeout`. */
function wasWrittenLongAgo(graph: GraphReader): boolean {
  const { clock, stackWrittenAt, startedAt } = graph.session;
  return replicatedAt(graph, clock.toLocal(stackWrittenAt) + graph.settings.timeoutMs) < startedAt;
}

export const mayTrustFirstRead = (graph: GraphReader): boolean => graph.session.isPreview && wasWrittenLongAgo(graph);

/** Whether a read that is sent now shows all that was written before the run. */
export const isSettled = (graph: GraphReader): boolean => Date.now() >= notFoundTrustedAt(graph);

function untilFound<T>(graph: GraphReader, what: string, read: Reads<T>, until: number, found?: Accept<T>): Promise<T> {
  const reason = `Graph to show ${what}, or to confirm its absence`;
  return graph.poll(reason, read, found ?? ((value) => value !== undefined), () => until);
}

function untilReplicated<T>(graph: GraphReader, what: string, read: Reads<T>, until: number): Promise<T> {
  const never = (): boolean => false;
  return graph.poll(`Graph to confirm ${what}`, read, never, () => until);
}

/** Is it there? `read` returns undefined while it is not. `objectId` is the object that it is, or belongs to. */
export function find<T>(graph: GraphReader, what: string, read: Reads<T>, objectId?: string): Promise<T> {
  return untilFound(graph, what, read, notFoundTrustedAt(graph, objectId));
}

/** Is it there, when this same `up` may have made it a moment ago, perhaps through another provider? */
export function findRecent<T>(graph: GraphReader, what: string, read: Reads<T>, found?: Accept<T>): Promise<T> {
  return untilFound(graph, what, read, replicatedAt(graph, Date.now()), found);
}

/** After a 404 for an object: is it there after all, or in deleted items? */
export async function findLiveOrDeleted<T>(
  graph: GraphReader,
  noun: string,
  id: string,
  read: Record<"live" | "deleted", Reads<T | undefined>>,
): Promise<{ live?: T; deleted?: T }> {
  const known = graph.session.process.objects(id);
  // If it was deleted, that was before the first 404.
  const missedAt = (known.firstMissedAt ??= Date.now());
  const deleted = mayTrustFirstRead(graph) ? await read.deleted() : undefined;
  if (deleted) return { deleted };
  // A preview waits once for all objects.
  const listedAt = replicatedAt(graph, mayTrustFirstRead(graph) ? graph.session.startedAt : missedAt);
  const live = await find(graph, `${noun} ${id}`, read.live, id);
  return live ? { live } : { deleted: await untilFound(graph, `${id} in deleted items`, read.deleted, listedAt) };
}

/** Does my write show? Returns the first value that `shows` accepts, or one that can no longer be stale. */
export function readBack<T>(graph: GraphReader, what: string, read: Reads<T>, shows: Accept<T>): Promise<T> {
  // Any recent write, also this run's for another resource, can make a list of several pages skip an item.
  const since = Date.now();
  const anyWriteReplicatedAt = (): number =>
    Math.max(notFoundTrustedAt(graph), graph.session.hasSentWrite ? replicatedAt(graph, since) : 0);
  const deadline = (): number => (graph.hasReadMultiPage ? anyWriteReplicatedAt() : ownWriteReplicatedAt(graph));
  return graph.poll(`Graph to show ${what}`, read, shows, deadline);
}

/** Whether one of its reads so far may have missed this resource's last write. */
export function mayMissOwnWrite(graph: GraphReader): boolean {
  return graph.hasReadBefore(ownWriteReplicatedAt(graph));
}

/** Is this unexpected value real? Returns the first value that is `ok`, or one that can no longer be stale. */
export function confirm<T>(graph: GraphReader, what: string, read: Reads<T>, ok: Accept<T>, id?: string): Promise<T> {
  return graph.poll(`Graph to confirm ${what}`, read, ok, () => notFoundTrustedAt(graph, id));
}

/** The same, for drift that a preview only reports. */
export const confirmDrift: typeof confirm = (graph, what, read, ok, id) =>
  confirm(graph, what, read, (value) => ok(value) || mayTrustFirstRead(graph), id);

/** The same, for something that only the stack's last `up` can have removed. */
export const confirmLeftover: typeof confirm = (graph, what, read, ok, id) =>
  confirm(graph, what, read, (value) => ok(value) || wasWrittenLongAgo(graph), id);

/**
 * A value of which a write repeats parts that are not ours. If it was read ahead or in a refresh, others may have
 * written since, so it is read again.
 */
export async function readToWriteBack<T>(graph: GraphReader, read: Reads<T>, isWritten?: Accept<T>): Promise<T> {
  const value = await read();
  const isOld = !graph.session.isPreview && graph.hasReadBefore(Date.now() - LONGEST_READ_AGE);
  return isOld && isWritten?.(value) !== false ? graph.fresh(read) : value;
}

/** The whole list, for a decision that a missing or stale item would make wrong. */
export function readWhole<T>(graph: GraphReader, what: string, read: Reads<T>, objectId?: string): Promise<T> {
  return untilReplicated(graph, what, read, notFoundTrustedAt(graph, objectId));
}

/**
 * The whole list of an object, read just before it is written back. It does not wait if this run made the object, or
 * if the stack was last written long ago and several reads all show what is `expected`.
 */
export async function readToRewrite<T>(
  graph: GraphReader,
  what: string,
  read: Reads<T>,
  objectId: string,
  expected: Accept<T>,
): Promise<T> {
  if (createdInThisRun(graph, objectId)) return graph.fresh(read);
  for (let count = 1; wasWrittenLongAgo(graph); count++) {
    const value = await graph.fresh(read);
    if (!expected(value)) break;
    if (count === AGREEING_READS) return value;
  }
  return graph.fresh(() => readWhole(graph, what, read));
}

/** The whole list, after a lost answer or an "already exists" has shown that it may have changed just now. */
export function readAfterConflict<T>(graph: GraphReader, what: string, read: Reads<T>): Promise<T> {
  return graph.fresh(() => untilReplicated(graph, what, read, replicatedAt(graph, Date.now())));
}

/** Waits until every replica has what earlier runs wrote, as far as the resources that this run has met tell. */
export async function afterLastUp(graph: GraphReader, what: string, read: Reads<unknown>): Promise<void> {
  const { clock, stackWrittenAt, startedAt } = graph.session;
  const until = replicatedAt(graph, Math.min(clock.toLocal(stackWrittenAt), startedAt));
  if (Date.now() < until) await untilReplicated(graph, what, read, until);
}

/** Waits until every replica has a list's last write, for a list that Graph itself rewrites whole on each addition. */
export async function beforeAdding(graph: GraphReader, what: string, read: Reads<unknown>, list: List): Promise<void> {
  const before = createdInThisRun(graph, list.objectId) ? 0 : graph.session.startedAt;
  const until = replicatedAt(graph, graph.session.process.listsWrittenAt.get(list.path) ?? before);
  if (Date.now() < until) await untilReplicated(graph, what, read, until);
}

/** Such a list as this run's additions left it. Only a replica that has them all can show the last one. */
export function readAfterAdding<T>(graph: GraphReader, what: string, read: Reads<T>, showsLast: Accept<T>): Promise<T> {
  return graph.fresh(() => findRecent(graph, what, read, showsLast));
}

type List = Record<"path" | "objectId", string>;

export function noteListWritten({ session }: GraphReader, path: string): void {
  session.process.listsWrittenAt.set(path, Date.now());
}

/** Waits until every replica has what another provider process wrote at `writtenAt`. */
export async function afterOthers(graph: GraphReader, reason: string, writtenAt: number): Promise<void> {
  const [since, until] = [Date.now(), replicatedAt(graph, writtenAt)];
  while (Date.now() < until) await graph.budget.pauseInQueue(reason, since, until, "settleTime");
}

/** When to stop waiting for a lock whose holder was last heard of at `since`. It may wait for replicas and then retry. */
export function lockAbandonedAt(graph: GraphReader, since: number): number {
  return replicatedAt(graph, since) + graph.settings.timeoutMs;
}

/** What a write's errors may mean. */
export interface DelayHints {
  /** Errors of this write, beyond the usual ones, that a replica may give when it is behind. */
  isReplicationDelay?: (error: GraphError) => boolean;
  /** Errors that look like replication delay, and cannot be that for this write. */
  isFinal?: (error: GraphError) => boolean;
  /** The body repeats members from `RecentlySeen`. */
  rewritesList?: boolean;
}

/** For a write that starts now: until when each error may be replication delay. */
export function retryDeadlines(
  graph: GraphReader,
  hints: Call & DelayHints,
  removal?: { objectId?: string },
): Deadlines {
  const replicated = replicatedAt(graph, Date.now());
  // A removed member can show for one `settleTime`, and `RecentlySeen` then keeps it for another.
  const hinted = hints.rewritesList ? replicatedAt(graph, replicated) + SECOND : replicated;
  return (error) => {
    if (hints.isReplicationDelay?.(error)) return hinted;
    if (error.isUnexplained) return unexplainedUntil(graph.session, hints)(error);
    if (!removal) return error.couldBeReplicationDelay ? replicated : 0;
    if (error.means === "already") return ownWriteReplicatedAt(graph);
    return error.notFound ? notFoundTrustedAt(graph, removal.objectId) : 0;
  };
}

type Deadlines = (error: GraphError) => number;
