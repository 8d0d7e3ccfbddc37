import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { type Emulator, type EmulatorOptions, startEmulator } from "../../emulator";
import { ROOT } from "../../scripts/engine/paths";
import { neutralEnv } from "../../scripts/engine/sandbox";
import { addFleet } from "./fleet";
import { type Measurement, trafficOf } from "./on-engine";

/** A tenant that the command audits, in a process of its own. */
export class AuditedTenant {
  private readonly folder = mkdtempSync(join(tmpdir(), "pulumi-agent-id-"));

  private constructor(private readonly tenant: Emulator) {}

  static async start(blueprints: number, agentsEach: number, options: EmulatorOptions): Promise<AuditedTenant> {
    const tenant = await startEmulator({ rateLimits: true, ...options });
    addFleet(tenant, blueprints, agentsEach);
    return new AuditedTenant(tenant);
  }

  async measure(): Promise<Measurement> {
    const memoryFile = join(this.folder, "peak");
    const env = { ...neutralEnv(), ...this.tenant.env, AGENTID_SETTLE_TIME: undefined, BENCH_MEMORY_FILE: memoryFile };
    const command = [join(ROOT, "dist/provider/cli/main.js"), "audit", "--html", join(this.folder, "audit.html")];
    this.tenant.requests.length = 0;
    const start = performance.now();
    await promisify(execFile)(process.execPath, ["--require", join(__dirname, "peak-memory.js"), ...command], { env });
    const seconds = (performance.now() - start) / 1000;
    return { seconds, megabytes: Number(readFileSync(memoryFile, "utf8")) / 1024, ...trafficOf(this.tenant) };
  }

  async stop(): Promise<void> {
    rmSync(this.folder, { recursive: true });
    await this.tenant.stop();
  }
}
