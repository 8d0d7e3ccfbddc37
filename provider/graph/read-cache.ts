import { subjectOf } from "./odata";

/** When a request was sent, at the earliest. */
export interface Stamp {
  startedAt: number;
  /** Orders reads that a clock cannot tell apart. */
  serial: number;
}

/** One read, shared by all who ask for its path. */
export interface Reading extends Stamp {
  value: Promise<unknown>;
}

/** A read that has just begun. It has a stamp if an earlier request may answer it. */
export type Started = Pick<Reading, "value"> & Partial<Stamp>;

type Unused = { reading: Reading; onUse: () => void };
type Edit = (value: unknown) => unknown;

/** What this process has read, overlaid with what it has written, which a replica may not show yet. */
export class ReadCache {
  private readonly readings = new Map<string, Reading>();
  /** By object and path: what was read ahead, until somebody asks for it. */
  private readonly unused = new Map<string, Map<string, Unused>>();
  private readonly edits = new Map<string, { at: number; serial: number; edit: Edit }[]>();
  /** The paths of the lists that came in several pages. */
  readonly multiPage = new Set<string>();
  /** The serial that the next read will get. */
  nextSerial = 0;

  constructor(private readonly settleTimeMs: number) {}

  stamp(): Stamp {
    return { startedAt: Date.now(), serial: this.nextSerial++ };
  }

  /** The last reading of a path, or a new one if there is none as late as `minimumSerial`. */
  reading(path: string, minimumSerial: number, read: () => Started): Reading {
    const last = this.readings.get(path);
    if (last && last.serial >= minimumSerial) return last;
    const early = this.takeUnused(path);
    const reading =
      early && early.serial >= minimumSerial
        ? { ...early, value: early.value.catch(() => read().value) }
        : { ...this.stamp(), ...read() };
    // Nobody awaits a prefetch yet, so its failure must not count as an unhandled rejection.
    reading.value.catch(() => undefined);
    this.readings.set(path, reading);
    return reading;
  }

  /** Starts a read about an object before anybody asks for it. If it fails, whoever asks sends their own. */
  readAhead(objectId: string, path: string, read: () => Started, onUse: () => void): void {
    if (this.readings.has(path)) return;
    const unused = this.unused.get(objectId) ?? new Map<string, Unused>();
    const reading = { ...this.stamp(), ...read() };
    reading.value.catch(() => unused.delete(path));
    this.unused.set(objectId, unused.set(path, { reading, onUse }));
  }

  /** Drops what was read ahead about an object. Not every write has an edit that would correct it. */
  dropUnused(objectId: string): void {
    this.unused.delete(objectId);
  }

  private takeUnused(path: string): Reading | undefined {
    const unused = this.unused.get(subjectOf(path) ?? "");
    const early = unused?.get(path);
    unused?.delete(path);
    early?.onUse();
    return early?.reading;
  }

  /** A reading's value, with the writes that it may have missed. */
  async current(path: string, reading: Reading): Promise<unknown> {
    const value = await reading.value;
    const missed = (this.edits.get(path) ?? []).filter(
      ({ at, serial }) => reading.serial < serial || reading.startedAt < at + this.settleTimeMs,
    );
    return missed.reduce((current, { edit }) => edit(current), value);
  }

  /** `edit` must be harmless on a value that already shows the write. */
  wrote(path: string, edit: Edit): void {
    this.edits.set(path, [...(this.edits.get(path) ?? []), { at: Date.now(), serial: this.nextSerial, edit }]);
  }

  has(path: string): boolean {
    return this.readings.has(path);
  }

  wasWritten(path: string): boolean {
    return this.edits.has(path);
  }

  /** Drops every reading about an object. */
  forget(objectId: string): void {
    this.dropUnused(objectId);
    for (const path of this.readings.keys()) if (path.includes(objectId)) this.readings.delete(path);
  }
}
