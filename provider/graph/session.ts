import { randomUUID } from "node:crypto";
import { createSignIn } from "../auth/sign-in";
import { ProcessState, RunState } from "../run/state";
import type { Settings } from "../settings/settings";
import { withRequestLog } from "../transport/request-log";
import { createTransport, type Transport } from "../transport/transport";
import { GraphClient } from "./client";
import type { GraphClock } from "./clock";
import { Queues } from "./queue";
import { ReadCache } from "./read-cache";

/** What all readers and writers of one Pulumi run share. */
export class Session {
  /** Tells this provider process from the run's others. */
  readonly id = randomUUID();
  readonly startedAt = Date.now();
  readonly settings: Settings;
  readonly cache: ReadCache;
  readonly clock: GraphClock;
  readonly locks = new Queues();
  hasWarnedOfSignIn = false;
  hasSentWrite = false;
  /** The run is known to be a preview, so nothing that it concludes leads to a write. */
  isPreview = false;
  /** The last write to any resource that this run has met so far, by Graph's clock. */
  stackWrittenAt = 0;
  /** The tenant of those resources, which is known without signing in. */
  stackTenantId?: string;
  /** The program could open no channel, and this is its default provider. */
  mayWriteWithoutLocks = false;
  readonly run = new RunState();
  readonly process: ProcessState;

  constructor(readonly client: GraphClient) {
    this.settings = client.settings;
    this.clock = client.connection.clock;
    this.process = new ProcessState(this.settings.settleTimeMs);
    this.cache = new ReadCache(this.settings.settleTimeMs);
  }
}

export function connect(
  settings: Settings,
  transport: Transport = createTransport(settings, process.env),
): GraphClient {
  const logged = withRequestLog(transport, settings.logFile);
  return new GraphClient(settings, createSignIn(settings, logged), logged);
}
