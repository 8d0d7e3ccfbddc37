import type { Subject } from "../../directory/family";
import { SECOND } from "../../duration";
import { isGraphError } from "../../graph/graph-error";
import { GraphReader } from "../../graph/reader";
import type { Session } from "../../graph/session";
import { groupBy, unique } from "../../values";
import type { Gap, Part } from "./inventory";

const PROGRESS_EVERY = 5 * SECOND;

/** The entries of a subject's relation, or null if the client may not read it. */
export type Lookup<T> = (subject: Subject) => T[] | null;

/** Makes the audit's reads. It notes those that Graph refuses, and shows progress. */
export class TenantReader {
  readonly gaps: Gap[] = [];
  private readonly begun: Part[] = [];
  private readonly pending: Part[] = [];

  constructor(
    readonly session: Session,
    readonly progress: (line: string) => void,
  ) {}

  /** A reader for one piece of work, which has its own `timeout`. */
  graph(): GraphReader {
    return new GraphReader(this.session, { info: this.progress, warn: this.progress });
  }

  /** Runs `work`, and says every few seconds what it is waiting for. */
  async withProgress<T>(work: () => Promise<T>): Promise<T> {
    const report = (): void => {
      const done = `${this.begun.length - this.pending.length} of ${this.begun.length} steps are done`;
      this.progress(`Still reading ${unique(this.pending).join(", ") || "the tenant"}: ${done}.`);
    };
    const timer = setInterval(report, PROGRESS_EVERY);
    return work().finally(() => clearInterval(timer));
  }

  noteGap(part: Part, permission: string): void {
    if (!this.gaps.some((gap) => gap.part === part && gap.permission === permission))
      this.gaps.push({ part, permission });
  }

  /** Null if the client lacks `permission`. Any other failure ends the audit. */
  async ifAllowed<T>(part: Part, permission: string, read: (graph: GraphReader) => Promise<T>): Promise<T | null> {
    this.begun.push(part);
    this.pending.push(part);
    try {
      return await read(this.graph());
    } catch (error) {
      if (!isGraphError(error, 403)) throw error;
      this.noteGap(part, permission);
      return null;
    } finally {
      this.pending.splice(this.pending.indexOf(part), 1);
    }
  }

  /** One relation of many subjects. Each kind is read by itself, because the client may be allowed only some. */
  async relation<T>(
    part: Part,
    permission: string,
    subjects: Subject[],
    read: (graph: GraphReader, subjects: Subject[]) => Promise<[Subject, T][]>,
  ): Promise<Lookup<T>> {
    const reads = [...groupBy(subjects, ({ kind }) => kind)].map(async ([kind, ofKind]) => {
      const entries = await this.ifAllowed(part, permission, (graph) => read(graph, ofKind));
      return [kind, entries && groupBy(entries, ([{ id }]) => id)] as const;
    });
    const byKind = new Map(await Promise.all(reads));
    return ({ kind, id }) => {
      const byId = byKind.get(kind);
      return byId ? (byId.get(id) ?? []).map(([, entry]) => entry) : null;
    };
  }
}
