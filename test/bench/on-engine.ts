import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createCertificate, type Emulator, type EmulatorOptions, startEmulator, type Tenant } from "../../emulator";
import { DAY } from "../../provider/duration";
import type { Command } from "../../scripts/engine/job";
import { Sandbox } from "../../scripts/engine/sandbox";
import type { Job, Shape } from "./shape";

export interface Traffic {
  requests: number;
  /** A batch counts as its items. */
  items: number;
  throttled: number;
}

export interface Measurement extends Traffic {
  seconds: number;
  megabytes: number;
}

const { certificate } = createCertificate();

export function trafficOf({ requests }: Tenant): Traffic {
  const items = requests.flatMap((request) => request.items ?? request);
  return {
    requests: requests.length,
    items: items.length,
    throttled: items.filter(({ status }) => status === 429).length,
  };
}

/** One stack on the real engine, with a tenant of its own. It runs with Pulumi's default flags and our default settings. */
export class BenchStack {
  private days = 0;

  private constructor(
    readonly tenant: Emulator,
    readonly sponsor: string,
    private readonly sandbox: Sandbox,
  ) {}

  static async start(shape: Shape, idle: boolean, options: EmulatorOptions): Promise<BenchStack> {
    const tenant = await startEmulator({ rateLimits: true, ...options });
    const job: Job = { ...shape, idle, certificate, sponsor: tenant.addUser().id, extraSponsor: tenant.addUser().id };
    const env = { ...tenant.env, AGENTID_SETTLE_TIME: undefined, BENCH: JSON.stringify(job) };
    const sandbox = new Sandbox({ program: join(__dirname, "program.js"), env, timed: true });
    Object.assign(sandbox.env, {
      BENCH_MEMORY_FILE: join(sandbox.folder, "peak"),
      NODE_OPTIONS: `--require ${JSON.stringify(join(__dirname, "peak-memory.js"))}`,
    });
    // Makes the stack, which is no part of what is measured.
    await sandbox.must("export");
    return new BenchStack(tenant, job.sponsor, sandbox);
  }

  /** Changes the program, a day after the last command. */
  editNextDay(changes: Partial<Shape>): void {
    this.sandbox.env.BENCH = JSON.stringify({ ...(JSON.parse(this.sandbox.env.BENCH ?? "") as Job), ...changes });
    this.tenant.configure({ clockSkewMs: ++this.days * DAY });
  }

  /** An `up` that is not measured. Pulumi would write the whole state after each step, which takes most of its time. */
  async deploy(): Promise<void> {
    this.sandbox.env.PULUMI_SKIP_CHECKPOINTS = "true";
    await this.sandbox.must("up");
    delete this.sandbox.env.PULUMI_SKIP_CHECKPOINTS;
  }

  async measure(command: Command): Promise<Measurement> {
    const memoryFile = this.sandbox.env.BENCH_MEMORY_FILE ?? "";
    this.tenant.requests.length = 0;
    const start = performance.now();
    await this.sandbox.must(command, { expectNoChanges: command === "preview" || command === "refresh" });
    return {
      seconds: (performance.now() - start) / 1000,
      megabytes: existsSync(memoryFile) ? Number(readFileSync(memoryFile, "utf8")) / 1024 : NaN,
      ...trafficOf(this.tenant),
    };
  }

  async stop(): Promise<void> {
    this.sandbox.remove();
    await this.tenant.stop();
  }
}
