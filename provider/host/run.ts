import { randomUUID } from "node:crypto";
import { Channel } from "../channel";
import { AgentIdError } from "../errors";
import type { GraphClient } from "../graph/client";
import { Journal } from "../graph/journal";
import { GraphReader } from "../graph/reader";
import { Session } from "../graph/session";
import { GraphWriter } from "../graph/writer";
import type { ReadContext } from "../model/context";
import { type Logger, withoutRepeats } from "../model/logger";
import { Ownership, type OwnershipRegister } from "../model/ownership";
import type { Options, StateRecord } from "../model/record";
import { addressOf } from "../schema/ids";
import type { SharedStore, Store } from "../store";
import { Diffs } from "./diff";

/** One call of the engine for one resource. */
export interface Call {
  context: ReadContext;
  journal: Journal;
  /** Only a call that may change the tenant uses this. */
  forWriting: () => ReadContext & { graph: GraphWriter };
}

export interface Stores {
  journal: Store;
  channel: (folder: string) => SharedStore;
  /** The folder of the channel that another process of this run uses. */
  findChannel?: () => string | undefined;
}

/** One Pulumi command, in one provider process. The engine starts a process for each provider. */
export class Run {
  readonly diffs = new Diffs();
  readonly print: (line: string) => void;
  /** By address: why a resource's check failed, where that was postponed. */
  readonly invalid = new Map<string, string>();
  private checkedIn?: string;
  private isConnected = false;
  private readonly session: Session;
  private readonly register: OwnershipRegister = new Map();
  private readonly journalKeys = new Set<string>();

  constructor(
    client: GraphClient,
    private readonly stores: Stores,
    print: (line: string) => void,
  ) {
    this.session = new Session(client);
    this.print = withoutRepeats(print);
  }

  get channel(): Channel {
    return this.session.channel;
  }

  /** Each `check` names the channel. */
  connectInCheck(folder: unknown): void {
    if (typeof folder !== "string" || folder === this.checkedIn) return;
    this.checkedIn = folder;
    this.connect(folder);
    this.channel.reportCheck();
  }

  /** A delete needs what the program and the other processes know, even if this process has had no `check`. */
  connectBeforeDelete(): void {
    const folder = this.isConnected ? undefined : this.stores.findChannel?.();
    if (folder !== undefined) this.connect(folder);
  }

  private connect(folder: string): void {
    this.isConnected = true;
    this.session.channel = new Channel(this.stores.channel(folder));
    this.session.isPreview = this.channel.isPreview;
  }

  /**
   * After a failure under `--continue-on-error`, the engine still checks the resources that it will skip, without the
   * inputs that they never got. A failed check would stop the whole run, so the reasons are kept for a write instead.
   */
  postpone(address: string, reasons: string[]): string[] {
    if (reasons.length === 0 || !this.channel.hasFailure) return reasons;
    this.invalid.set(address, reasons.join("; "));
    return [];
  }

  begin(type: string, options: Options, log: Logger, record?: StateRecord): Call {
    const { session } = this;
    const address = addressOf(type, options);
    const ownership = new Ownership(this.register, record?.instance ?? randomUUID(), this);
    const journal = new Journal(this.stores.journal, this.journalKeys, `${session.settings.graphEndpoint} ${address}`);
    // A killed update or delete may have written something, just now, that the state does not show.
    const change = `/change/${ownership.instance}`;
    const wasKilled = record !== undefined && journal.interrupted(change) !== undefined;
    if (wasKilled) record.incomplete ??= "update";
    const writtenAt = wasKilled ? Infinity : (record?.writtenAt ?? 0);
    session.stackWrittenAt = Math.max(session.stackWrittenAt, writtenAt);
    session.stackTenantId ??= record?.tenantId;
    const context = { graph: new GraphReader(session, log, writtenAt), log, ownership, address, options };
    const forWriting: Call["forWriting"] = () => {
      const reasons = this.invalid.get(address);
      if (reasons) throw new AgentIdError("ERR_INVALID_INPUT", reasons);
      if (record) journal.begin(change);
      return { ...context, graph: new GraphWriter(session, log, writtenAt, journal) };
    };
    return { context, journal, forWriting };
  }
}
