import type { Store } from "../store";
import { isBag } from "../values";

/** A write that was started, and whose result Pulumi has not been told. It holds no secret. */
export interface JournalEntry {
  sentAt: number;
  /** Values by which the next run can recognise the object. */
  clues: string[];
}

/**
 * One operation's entries. They outlive a killed process, so the next run can tell its own leftovers from others'
 * objects.
 */
export class Journal {
  /** A create was sent, and nobody knows yet whether Graph carried it out. */
  outcomeUnknown = false;
  private readonly keys: string[] = [];

  constructor(
    private readonly store: Store,
    /** The keys that this process wrote. Those are no sign of an interrupted run. */
    private readonly writtenInRun: Set<string>,
    /** Names the resource. */
    private readonly prefix: string,
  ) {}

  /** The write to this path that an earlier run on this machine started and never finished. */
  interrupted(path: string): JournalEntry | undefined {
    const key = `${this.prefix} ${path}`;
    const entry = this.writtenInRun.has(key) ? undefined : this.store.get(key);
    if (!isBag(entry) || typeof entry.sentAt !== "number" || !Array.isArray(entry.clues)) return undefined;
    return { sentAt: entry.sentAt, clues: entry.clues.map(String) };
  }

  /** Records a write before it is sent. */
  begin(path: string, entry: JournalEntry = { sentAt: Date.now(), clues: [] }): void {
    const key = `${this.prefix} ${path}`;
    this.keys.push(key);
    this.writtenInRun.add(key);
    this.store.set(key, entry);
  }

  /** Removes the entries, unless a create may have left an object that the state does not have. */
  close(stateWasSaved: boolean): void {
    if (stateWasSaved || !this.outcomeUnknown) for (const key of this.keys) this.store.delete(key);
  }
}
