/**
 * Keeps the provider processes of one run from rewriting one list at the same time. Even a program without a `Provider`
 * needs this: one that has just left it still runs its deletes.
 */
import { randomUUID } from "node:crypto";
import { AgentIdError } from "../errors";
import type { GraphReader } from "./reader";
import { afterOthers, lockAbandonedAt } from "./replication";

const REASON = "another provider's change to the same object";

/**
 * Runs `change` while no other process changes the list `key`. A process knows only its own writes, so it first waits
 * for another's to replicate.
 */
export async function inTurn<T>(graph: GraphReader, key: string, change: () => Promise<T>): Promise<T> {
  const { run, id: sessionId } = graph.session;
  const [ticket, since] = [randomUUID(), Date.now()];
  const ended = (): { sessionId: string; endedAt?: number }[] => run.turns.get(key).filter(({ endedAt }) => endedAt);
  // A ticket is in the table once while it waits or holds the lock, and twice after that.
  const holder = (): string | undefined => {
    const open = new Set<string>();
    for (const turn of run.turns.get(key)) if (!open.delete(turn.ticket)) open.add(turn.ticket);
    return [...open][0];
  };

  run.turns.add(key, { ticket, sessionId });
  let hasStarted = false;
  try {
    requireLocks(graph);
    while (holder() !== ticket) {
      // The other process may have died with the lock.
      const until = lockAbandonedAt(graph, Math.max(since, ended().at(-1)?.endedAt ?? 0));
      if (Date.now() >= until)
        throw new AgentIdError("ERR_TIMEOUT", `\`agentid:timeout\` ran out while waiting for ${REASON}.`);
      await graph.budget.pauseInQueue(REASON, since, until, "timeout");
      requireLocks(graph);
    }
    const last = ended().at(-1);
    if (last?.endedAt && last.sessionId !== sessionId) await afterOthers(graph, REASON, last.endedAt);
    hasStarted = true;
    return await change();
  } finally {
    run.turns.add(key, { ticket, sessionId, endedAt: hasStarted ? Date.now() : undefined });
  }
}

/** Without a channel no lock works. The default provider alone goes on then, so that one process at most writes. */
function requireLocks({ session }: GraphReader): void {
  const { problem } = session.run.channel;
  if (problem === undefined || session.mayWriteWithoutLocks) return;
  const risk = "The list was not changed, because that could undo another provider's change to it.";
  throw new AgentIdError("ERR_CONFLICT", `${risk} The channel between them failed, as ${problem}.`);
}
