import { randomUUID } from "node:crypto";
import { AgentIdError, messageOf } from "../errors";
import type { GraphClient } from "../graph/client";
import { Journal } from "../graph/journal";
import { GraphReader } from "../graph/reader";
import { Session } from "../graph/session";
import { GraphWriter } from "../graph/writer";
import type { Writing } from "../lifecycle/outputs";
import type { ReadContext, Stage } from "../model/context";
import { type Logger, withoutRepeats } from "../model/logger";
import { Ownership } from "../model/ownership";
import type { Options, StateRecord } from "../model/record";
import type { ChannelInput, Log } from "../run/channel";
import type { RunState } from "../run/state";
import { addressOf } from "../schema/ids";
import type { Store } from "../store";
import { isBag } from "../values";
import { Diffs } from "./diff";
import { LastTasks } from "./last-tasks";
import { stageOfDelete } from "./stage";

/** One call of the engine for one resource. */
export interface Call {
  context: ReadContext;
  journal: Journal;
  /** Only a call that may change the tenant uses one of these two. */
  forWriting: () => Writing;
  forDeleting: () => Writing;
}

export interface Stores {
  journal: Store;
  openLog: (folder: string) => Log;
  /** The folder of the channel that this run's program has opened, if it has. */
  findLog: () => string | undefined;
}

const OLD_COPY = "a copy of pulumi-agent-id from before 0.3.0 declares the resources. Upgrade that copy";

/** One Pulumi command, in one provider process. The engine starts a process for each provider. */
export class Run {
  readonly diffs = new Diffs();
  readonly print: (line: string) => void;
  private readonly session: Session;
  private readonly lastTasks: LastTasks;
  private readonly journalKeys = new Set<string>();

  constructor(
    client: GraphClient,
    private readonly stores: Stores,
    print: (line: string) => void,
  ) {
    this.session = new Session(client);
    this.lastTasks = new LastTasks(this.session);
    this.print = withoutRepeats(print);
  }

  get state(): RunState {
    return this.session.run;
  }

  /** Each `check` says where the channel is. An older copy of the package sends the path of a channel of its own. */
  noteCheck({ address }: ReadContext, type: string, isNew: boolean, input: unknown): void {
    const given = isBag(input) ? (input as ChannelInput) : { problem: OLD_COPY };
    this.connect(given);
    if (isNew && !this.session.isPreview) this.state.toCreate.add(type, address);
    if (!this.state.events.has("check")) this.state.events.add("check");
    this.state.checked.add(address);
  }

  /** Without a `folder`, it looks for one. Finding none is fine unless there is a `problem`: a destroy has no program. */
  private connect(given: ChannelInput = {}): void {
    const { channel, events } = this.state;
    if (channel.isConnected || channel.problem !== undefined) return;
    let { problem } = given;
    try {
      const folder = given.folder ?? this.stores.findLog();
      if (folder !== undefined) channel.connect(this.stores.openLog(folder));
      this.session.isPreview = events.has("preview");
    } catch (error) {
      problem ??= `its file could not be opened (${messageOf(error)})`;
    }
    if (channel.isConnected || problem === undefined) return;
    channel.fail(problem);
    this.session.mayWriteWithoutLocks = given.problem !== undefined && !given.hasOwnProvider;
    this.print(
      `warning: pulumi-agent-id removes nothing in this run. Its channel to the program failed, as ${problem}.`,
    );
  }

  /**
   * After a failure under `--continue-on-error`, the engine still checks the resources that it will skip, without the
   * inputs that they never got. A failed check would stop the whole run, so the reasons are kept for a write instead.
   */
  postpone(address: string, reasons: string[]): string[] {
    if (reasons.length === 0 || !this.state.events.has("failure")) return reasons;
    this.session.process.invalid.set(address, reasons.join("; "));
    return [];
  }

  begin(type: string, options: Options, log: Logger, record?: StateRecord): Call {
    const { session } = this;
    const address = addressOf(type, options);
    const instance = record?.instance ?? randomUUID();
    const journal = new Journal(this.stores.journal, this.journalKeys, `${session.settings.graphEndpoint} ${address}`);
    const change = `/change/${instance}`;
    const writtenAt = record ? this.noteRecord(record, journal.interrupted(change) !== undefined) : 0;

    const writing = (stage: Stage, replacements?: string[]): Writing => ({
      ...context,
      stage,
      graph: new GraphWriter(session, log, writtenAt, journal),
      ownership: new Ownership(session.run, instance, replacements),
    });
    const context: ReadContext = {
      graph: new GraphReader(session, log, writtenAt),
      ownership: new Ownership(session.run, instance),
      log,
      address,
      options,
      atEnd: (task) =>
        this.lastTasks.add(() =>
          task({ ...writing("delete"), savePartial: () => undefined }).then(
            () => undefined,
            (error: unknown) => log.line(messageOf(error)),
          ),
        ),
    };
    const startWrite = (stage: Stage, replacements?: string[]): Writing => {
      const reasons = session.process.invalid.get(address);
      if (reasons) throw new AgentIdError("ERR_INVALID_INPUT", reasons);
      if (record) journal.begin(change);
      else session.run.created.add(address);
      return writing(stage, replacements);
    };
    const forDeleting = (): Writing => {
      // A provider whose resources have all left the program, or are not targeted, gets no `check`.
      this.connect();
      const { stage, replacements } = stageOfDelete(session.run, { type, instance, address });
      return startWrite(stage, replacements);
    };
    return { context, journal, forWriting: () => startWrite("edit"), forDeleting };
  }

  /** Returns when the resource was last written. A killed update or delete may have written just now. */
  private noteRecord(record: StateRecord, wasKilled: boolean): number {
    const { session } = this;
    if (wasKilled) record.incomplete ??= "update";
    const writtenAt = wasKilled ? Infinity : record.writtenAt;
    session.stackWrittenAt = Math.max(session.stackWrittenAt, writtenAt);
    session.stackTenantId ??= record.tenantId;
    return writtenAt;
  }
}
