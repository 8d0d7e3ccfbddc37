import type { Session } from "../graph/session";

/** Returns the message that fails the `up`, if there is one. */
type Task = () => Promise<string | undefined>;

/**
 * Work that has to wait until Pulumi has run every step, its deletes too. The engine makes no call at that point, but
 * it waits for the program to end. So the program says when, waits for the results, and fails if they have an error.
 */
export class LastTasks {
  private readonly tasks: Task[] = [];

  constructor(private readonly session: Session) {}

  /** False if no program will say when. */
  add(task: Task): boolean {
    const { channel, events, lastTasks } = this.session.run;
    if (!channel.isConnected || channel.problem !== undefined) return false;
    if (this.tasks.push(task) > 1) return true;
    const worker = { sessionId: this.session.id, pid: process.pid };
    lastTasks.add("waiting", worker);
    void channel
      .until(() => events.has("deletes finished"))
      .then(async () => {
        // Otherwise the channel has failed, or the program has crashed.
        if (!events.has("deletes finished")) return;
        const errors = await Promise.all(this.tasks.map((one) => one()));
        lastTasks.add("done", { ...worker, errors: errors.flatMap((error) => error ?? []) });
      });
    return true;
  }
}
