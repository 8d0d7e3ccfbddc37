import type { Tenant } from "../../emulator";
import type { JournalEntry } from "../../provider/graph/journal";
import { connect } from "../../provider/graph/session";
import { createProvider, type Provider } from "../../provider/host/provider";
import { Run } from "../../provider/host/run";
import { ALL_DEFINITIONS } from "../../provider/resources";
import { loaderFor } from "../../provider/sdk/loader";
import { readSettings } from "../../provider/settings/settings";
import type { Store } from "../../provider/store";
import type { Transport } from "../../provider/transport/transport";
import type { Bag } from "../../provider/values";
import { consumerProvider } from "./consumer";
import { memoryLog } from "./memory-log";
import { type EngineOptions, type Entry, ModelRun, type Step } from "./model-engine";
import { ModelSdk } from "./model-sdk";
import type { Program } from "./program";

export interface Report {
  /** What was done or planned, for each resource that is not the same. */
  steps: Record<string, Step>;
  /** Each resource's outputs as the program saw them. In a preview, some are unknown. */
  outputs: Record<string, Bag>;
  /** What the provider printed. */
  output: string;
  error?: string;
  /** HTTP requests to Graph. */
  requests: Tenant["requests"];
  elapsedMs: number;
  killed: boolean;
}

export interface RunOptions extends EngineOptions {
  refresh?: boolean;
  /** Runs at the same time, on the same clock. If it throws, so does the command. */
  alongside?: () => Promise<unknown>;
  /** Is called after each write that Graph has carried out, with the state at that moment. If it throws, so does the command. */
  afterWrite?: (state: Set<Entry>) => void;
  /** Kills the process once Graph has carried out the first request for which this is true. `up` throws if there is none. */
  killAfter?: (request: { method: string; url: string }) => boolean;
}

export interface StackOptions {
  /** Instead of HTTPS. */
  transport?: Transport;
  /** Waits for a run, moving a virtual clock if there is one. */
  drive?: <T>(work: Promise<T>) => Promise<T>;
}

export const isWrite = ({ method, url }: { method: string; url: string }) =>
  method !== "GET" && !/\$batch|oauth2\/v2/.test(url);

/**
 * A stack on the model engine. Each command gets a provider that starts from nothing, like a new process.
 * The `try` commands report a failure that is meant for the user. A bug, such as a TypeError, makes them throw too.
 */
export class ModelStack {
  state = new Set<Entry>();
  env: Record<string, string>;
  config: Record<string, string> = {};
  name = "model/dev";
  /** The name of a resource that gets a provider process of its own. */
  underSecondProvider?: string;
  readonly journal = new Map<string, JournalEntry>();

  constructor(
    private readonly tenant: Tenant,
    private readonly options: StackOptions = {},
  ) {
    this.env = { ...tenant.env };
  }

  /** A resource's outputs, with its id. */
  out<T = Record<string, string>>(name: string): T {
    const entry = [...this.state].find((other) => other.name === name && !other.pendingDelete);
    if (!entry) throw new Error(`The state has no ${name}`);
    return { ...entry.outputs, id: entry.id } as T;
  }

  preview = (program: Program, options: RunOptions = {}): Promise<Report> => must(this.tryPreview(program, options));
  up = async (program: Program, options: RunOptions = {}): Promise<Report> => {
    const report = await must(this.tryUp(program, options));
    if (options.killAfter && !report.killed) throw new Error("No request matched `killAfter`.");
    return report;
  };
  destroy = (options: RunOptions = {}): Promise<Report> => this.up({}, options);
  refresh = (): Promise<Report> => must(this.tryRefresh());
  tryPreview = (program: Program, options: RunOptions = {}): Promise<Report> => this.command(program, true, options);
  tryUp = (program: Program, options: RunOptions = {}): Promise<Report> => this.command(program, false, options);
  tryRefresh = (): Promise<Report> => this.command(undefined, false, { refresh: true });

  /** What `X.get` gives. */
  async get(type: string, id: string): Promise<Bag> {
    const { providerOf } = this.start(this.options.transport, this.journal, []);
    const read = providerOf({ type, name: "read" }).read(id, {
      __provider: loaderFor(type),
      __options: JSON.stringify({ name: "read", stack: this.name }),
    });
    return (await this.drive(read)).props ?? {};
  }

  private drive<T>(work: Promise<T>): Promise<T> {
    return this.options.drive?.(work) ?? work;
  }

  private start(transport: Transport | undefined, journal: Store, lines: string[], program: Program = {}) {
    const openLog = memoryLog();
    const stores = { journal, openLog, findLog: () => (Object.keys(program).length > 0 ? "model" : undefined) };
    const settings = () => readSettings((key) => this.config[key], this.env);
    const [first, second] = [0, 1].map(() => {
      let run: Run | undefined;
      return providersOf(() => (run ??= new Run(connect(settings(), transport), stores, (line) => lines.push(line))));
    });
    const providerOf = ({ type, name }: Pick<Entry, "type" | "name">): Provider => {
      const provider = (name === this.underSecondProvider ? second : first).get(type);
      if (!provider) throw new Error(`${name} has the unknown type ${type}`);
      return provider;
    };
    return { providerOf, sdk: new ModelSdk(this.name, openLog()) };
  }

  private async command(program: Program | undefined, dryRun: boolean, options: RunOptions): Promise<Report> {
    const [startedAt, firstRequest] = [Date.now(), this.tenant.requests.length];
    const state = new Set([...this.state].map((entry) => ({ ...entry })));
    const journal = new Map(this.journal);
    const lines: string[] = [];
    let ended = false;
    const end = (): void => {
      if (ended) return;
      ended = true;
      if (!dryRun) this.state = new Set([...state].map((entry) => ({ ...entry })));
      this.journal.clear();
      for (const [key, entry] of journal) this.journal.set(key, entry);
    };

    let kill = (): void => undefined;
    const killed = new Promise<boolean>((resolve) => (kill = () => resolve(true)));
    const { transport } = this.options;
    if (!transport && (options.afterWrite || options.killAfter))
      throw new Error("`afterWrite` and `killAfter` need a stack with a `transport`.");
    // The provider would take an exception from its transport for a lost answer, and retry.
    const thrownAfterWrite: unknown[] = [];
    const afterWrite = (): void => {
      try {
        options.afterWrite?.(state);
      } catch (error) {
        thrownAfterWrite.push(error);
      }
    };
    const never = new Promise<never>(() => undefined);
    const killable: Transport | undefined =
      transport &&
      (async (request) => {
        if (ended) return never;
        const answer = transport(request).finally(() => isWrite(request) && afterWrite());
        if (!options.killAfter?.(request)) return answer;
        await answer.catch(() => undefined);
        end();
        kill();
        return never;
      });

    const { providerOf, sdk } = this.start(killable, journal, lines, program);
    if (dryRun) sdk.run.events.add("preview");
    const run = new ModelRun(state, providerOf, sdk, { ...options, dryRun });
    const work = async (): Promise<boolean> => {
      if (options.refresh) await run.refresh();
      if (program && options.refresh) for (const name of Object.keys(run.steps)) delete run.steps[name];
      if (program) await run.deploy(program);
      return false;
    };
    const wasKilled = await this.drive(
      Promise.all([Promise.race([work(), killed]), options.alongside?.()]).then(([wasKilled]) => wasKilled),
    );
    end();
    // An error that is meant for the user has no stack.
    const unexpected = [...thrownAfterWrite, ...run.errors.filter(({ stack }) => stack)];
    if (unexpected.length > 0) throw unexpected[0];
    const error = run.errors.length > 0 ? run.errors.map(({ message }) => message).join("\n") : undefined;
    const requests = this.tenant.requests.slice(firstRequest);
    return {
      steps: run.steps,
      outputs: Object.fromEntries(sdk.outputs),
      output: lines.join("\n"),
      error,
      requests,
      elapsedMs: Date.now() - startedAt,
      killed: wasKilled,
    };
  }
}

/** The providers of one process, by resource type. */
function providersOf(run: () => Run): Map<string, Provider> {
  const providers = new Map([["Consumer", consumerProvider]]);
  for (const definition of ALL_DEFINITIONS) providers.set(definition.type, createProvider(definition, run));
  return providers;
}

async function must(pending: Promise<Report>): Promise<Report> {
  const report = await pending;
  if (report.error) throw new Error(`${report.error}\n${report.output}`);
  return report;
}
