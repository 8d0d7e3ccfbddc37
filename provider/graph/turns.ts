/**
 * Keeps the provider processes of one run out of each other's way. Even a program without a `Provider` needs this:
 * one that has just left it still runs its deletes.
 */
import { AgentIdError } from "../errors";
import type { GraphReader } from "./reader";
import { afterOthers, lockAbandonedAt } from "./replication";

type Turn = { sessionId: string; endedAt: number };

const REASON = "another provider's change to the same object";

const lastTurn = ({ session }: GraphReader, key: string): Turn | undefined =>
  session.channel.noted("turn", key) as Turn | undefined;

/** Runs `task` while no other provider process holds `key`. */
export async function exclusively<T>(graph: GraphReader, key: string, task: () => Promise<T>): Promise<T> {
  const { channel } = graph.session;
  const since = Date.now();
  while (!channel.tryLock(key)) {
    // The other process may have died with the lock.
    if (Date.now() >= lockAbandonedAt(graph, Math.max(since, lastTurn(graph, key)?.endedAt ?? 0)))
      throw new AgentIdError("ERR_TIMEOUT", `\`agentid:timeout\` ran out while waiting for ${REASON}.`);
    await graph.budget.pauseInQueue(REASON, since);
  }
  try {
    return await task();
  } finally {
    channel.unlock(key);
  }
}

/**
 * Changes a list that is rewritten whole, for a caller that holds `key`. A process knows only its own writes, so it
 * first waits for another's to replicate.
 */
export async function inTurn<T>(graph: GraphReader, key: string, change: () => Promise<T>): Promise<T> {
  const { channel, id: sessionId } = graph.session;
  const last = lastTurn(graph, key);
  if (last && last.sessionId !== sessionId) await afterOthers(graph, REASON, last.endedAt);
  try {
    return await change();
  } finally {
    channel.note("turn", key, { sessionId, endedAt: Date.now() } satisfies Turn);
  }
}
