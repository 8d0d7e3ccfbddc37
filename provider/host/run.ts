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
import { perKey } from "../run/tables";
import { addressOf } from "../schema/ids";
import type { Store } from "../store";
import { isBag } from "../values";
import { Diffs } from "./diff";
import { LastTasks } from "./last-tasks";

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
  /** By address: why a resource's check failed, where that was postponed. */
  readonly invalid = new Map<string, string>();
  private readonly session: Session;
  private readonly lastTasks: LastTasks;
  /** By type: the addresses that were checked as new or as replacements, and are not created yet. */
  private readonly toCreate = perKey(() => new Set<string>());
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
    if (isNew) this.toCreate(type).add(address);
    this.diffs.checked.add(address);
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
    this.invalid.set(address, reasons.join("; "));
    return [];
  }

  private stageOfDelete(type: string, names: string[]): Stage {
    // A provider whose resources have all left the program, or are not targeted, gets no `check`.
    this.connect();
    const { channel, events, unchecked } = this.state;
    // An `up` deletes nothing that it has left out, so this is `destroy --run-program`.
    if (names.some((name) => unchecked.has(name))) return "destroy";
    if (!channel.isConnected || events.has("program finished")) return "delete";
    // Pulumi checks a replacement before it deletes the old resource, which the state may know by an earlier name.
    return this.toCreate(type).size > 0 ? "own early delete" : "early delete for another";
  }

  begin(type: string, options: Options, log: Logger, record?: StateRecord): Call {
    const { session } = this;
    const address = addressOf(type, options);
    const instance = record?.instance ?? randomUUID();
    const journal = new Journal(this.stores.journal, this.journalKeys, `${session.settings.graphEndpoint} ${address}`);
    // A killed update or delete may have written something, just now, that the state does not show.
    const change = `/change/${instance}`;
    const wasKilled = record !== undefined && journal.interrupted(change) !== undefined;
    if (wasKilled) record.incomplete ??= "update";
    const writtenAt = wasKilled ? Infinity : (record?.writtenAt ?? 0);
    session.stackWrittenAt = Math.max(session.stackWrittenAt, writtenAt);
    session.stackTenantId ??= record?.tenantId;

    const writing = (stage: Stage): Writing => ({
      ...context,
      stage,
      graph: new GraphWriter(session, log, writtenAt, journal),
      ownership: new Ownership(session.run, instance, stage === "own early delete" ? [...this.toCreate(type)] : []),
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
    const forStage = (stage: Stage): Writing => {
      const reasons = this.invalid.get(address);
      if (reasons) throw new AgentIdError("ERR_INVALID_INPUT", reasons);
      if (record) journal.begin(change);
      else this.toCreate(type).delete(address);
      return writing(stage);
    };
    return {
      context,
      journal,
      forWriting: () => forStage("edit"),
      forDeleting: () => forStage(this.stageOfDelete(type, [instance, address])),
    };
  }
}
