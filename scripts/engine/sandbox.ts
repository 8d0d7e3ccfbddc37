import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, sep } from "node:path";
import type { Command, Flags, Job, Outcome } from "./job";
import { ROOT, TOOLS } from "./paths";

/** Whatever could lead to a real tenant, or to the user's own stacks. */
const PERSONAL = /^(AZURE|ARM_|AGENTID_|PULUMI_|ACTIONS_ID_TOKEN|SYSTEM_|IDENTITY_|MSI_)/i;

const BUILT = join(ROOT, "dist/scripts/engine");

/** These processes are short-lived, so memory is cheaper than collecting it. */
const QUICK_START = {
  GOGC: "400",
  NODE_OPTIONS: [
    process.env.NODE_OPTIONS ?? "",
    "--max-semi-space-size=64",
    `--require ${JSON.stringify(join(BUILT, "defer-closures.js"))}`,
  ].join(" "),
};

/** The process's variables, without the user's credentials and Pulumi login. */
export function neutralEnv(): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !PERSONAL.test(name)));
}

export interface SandboxOptions {
  /** The file to run as the program. */
  program: string;
  /** The variables that lead to a tenant. */
  env: NodeJS.ProcessEnv;
  config?: Record<string, string>;
  /** The folder whose packages the program and the provider use. */
  cwd?: string;
  /** The Node.js executable to run them with. */
  node?: string;
  /** Shows Pulumi's output as it comes. */
  echo?: boolean;
  /** For a benchmark: runs as a user's Automation API program does, without the shortcuts that speed up tests. */
  timed?: boolean;
}

export type Result = Outcome & { output: string };

/** One stack on the real engine, with a state folder and a Pulumi home of its own. */
export class Sandbox {
  readonly folder = mkdtempSync(join(tmpdir(), "pulumi-agent-id-"));
  readonly env: NodeJS.ProcessEnv;
  program: string;
  /** The driver of the command that is running. */
  child?: ChildProcess;
  private pending: Pick<Job, "config" | "deployment" | "isNew" | "cliVersion"> = { config: {}, isNew: true };

  constructor(private readonly options: SandboxOptions) {
    for (const name of ["state", "home", "work", "tmp"]) mkdirSync(join(this.folder, name));
    this.program = options.program;
    this.env = {
      ...neutralEnv(),
      PATH: [dirname(options.node ?? process.execPath), join(TOOLS, "bin"), process.env.PATH].join(delimiter),
      ...Object.fromEntries(["TMPDIR", "TMP", "TEMP"].map((name) => [name, join(this.folder, "tmp")])),
      PULUMI_HOME: join(this.folder, "home"),
      // On Windows, Pulumi takes file://C:/…, and not the file:///C:/… that `pathToFileURL` gives.
      PULUMI_BACKEND_URL: `file://${join(this.folder, "state").replaceAll(sep, "/")}`,
      PULUMI_CONFIG_PASSPHRASE: "sandbox",
      PULUMI_SKIP_UPDATE_CHECK: "true",
      PULUMI_DISABLE_AUTOMATIC_PLUGIN_ACQUISITION: "true",
      ...(!options.timed && QUICK_START),
      ...options.env,
    };
    this.configure(options.config ?? {});
  }

  /** Sets stack config, from the next command on. */
  configure(config: Record<string, string>, secret = false): this {
    for (const [key, value] of Object.entries(config)) this.pending.config[key] = { value, secret };
    return this;
  }

  /** Replaces the stack's state, as `pulumi stack import` does. */
  importState(deployment: unknown): this {
    this.pending.deployment = deployment;
    return this;
  }

  async run(command: Command, flags: Flags = {}): Promise<Result> {
    const { cwd = ROOT, node, echo, timed } = this.options;
    const job: Job = {
      command,
      flags,
      program: this.program,
      project: "sandbox",
      workDir: join(this.folder, "work"),
      timed,
      ...this.pending,
    };
    this.pending = { config: {}, isNew: false };
    const child = fork(join(BUILT, "driver.js"), {
      cwd,
      env: this.env,
      execPath: node,
      execArgv: [],
      silent: true,
    });
    this.child = child;

    let output = "";
    let outcome: Outcome = { ok: false, changes: {}, steps: {}, outputs: {} };
    const collect = (chunk: Buffer): void => {
      output += chunk.toString();
      if (echo) process.stdout.write(chunk);
    };
    child.stdout?.on("data", collect);
    child.stderr?.on("data", collect);
    child.on("message", (message: Outcome) => (outcome = message));
    child.send(job);
    await once(child, "close");
    this.pending.cliVersion = outcome.cliVersion;
    return { ...outcome, output };
  }

  /** Runs a command that has to succeed. */
  async must(command: Command, flags?: Flags): Promise<Result> {
    const result = await this.run(command, flags);
    if (!result.ok) throw new Error(`pulumi ${command} failed${this.options.echo ? "." : `:\n${result.output}`}`);
    return result;
  }

  /** The text of every file that Pulumi has written: state, history, backups and config. */
  writtenText(): string {
    const entries = readdirSync(this.folder, { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    return entries.map((entry) => readFileSync(join(entry.parentPath, entry.name), "utf8")).join("\n");
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
