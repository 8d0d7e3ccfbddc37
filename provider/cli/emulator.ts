import { spawn } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { constants } from "node:os";
import type { Emulator, EmulatorOptions } from "../../emulator";
import { startWithFiles } from "../../emulator/files/start";
import { readTenantFile } from "../../emulator/files/tenant-file";
import { decodeText } from "../credentials/encoding";
import { AgentIdError, messageOf } from "../errors";
import { ownVariable, SETTING_NAMES, VARIABLES } from "../settings/sources";
import { printable, quote } from "../text";
import { type Command, parse, UsageError } from "./command";
import { shellNamed } from "./shell";

const TEXT = { type: "string" } as const;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const HARMLESS = ["apiVersion", "detectDrift", "timeout", "logFile"];
/** Left set, one of these could win over the emulator's variables, and lead to a real tenant. */
const SIGN_IN_VARIABLES = SETTING_NAMES.filter((setting) => !HARMLESS.includes(setting))
  .flatMap((setting) => [ownVariable(setting), ...VARIABLES[setting]])
  .filter((name) => /^(AGENTID|AZURE|ARM)_/.test(name));

function wholeNumber(flag: string, text: string | undefined, most = Number.MAX_SAFE_INTEGER): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
  throw new UsageError(`--${flag} must be a whole number${most < Number.MAX_SAFE_INTEGER ? ` up to ${most}` : ""}.`);
}

/** Runs a command to its end, and returns its exit code. */
function runCommand([file = "", ...args]: string[], env: NodeJS.ProcessEnv): Promise<number> {
  // On Windows, npm and many other commands are batch files, which only a shell can start.
  const line = [file, ...args].map((word) => (/^[\w:/\\.=-]+$/.test(word) ? word : `"${word.replaceAll('"', '""')}"`));
  const child =
    process.platform === "win32"
      ? spawn(line.join(" "), { env, stdio: "inherit", shell: true })
      : spawn(file, args, { env, stdio: "inherit" });
  // A terminal sends Ctrl-C to the command as well, and a second one would make Pulumi stop at once.
  for (const signal of SIGNALS)
    process.on(signal, () => (signal === "SIGINT" && process.stdin.isTTY) || child.kill(signal));
  return new Promise((resolve, reject) => {
    child.on("error", (error) =>
      reject(new AgentIdError("ERR_CONFIG", `Could not run ${quote(file)}: ${error.message}`)),
    );
    child.on("exit", (code, signal) => resolve(code ?? 128 + (signal ? constants.signals[signal] : 0)));
  });
}

async function start(options: EmulatorOptions, tenantFile?: string, dataFolder?: string): Promise<Emulator> {
  const isFolder = (path?: string): boolean | undefined =>
    statSync(path ?? "", { throwIfNoEntry: false })?.isDirectory();
  if (isFolder(tenantFile)) throw new UsageError(`--tenant must be a file, and ${quote(tenantFile)} is a folder.`);
  if (isFolder(dataFolder) === false)
    throw new UsageError(`--data must be a folder, and ${quote(dataFolder)} is a file.`);
  try {
    const file =
      tenantFile === undefined ? undefined : readTenantFile(tenantFile, decodeText(readFileSync(tenantFile)));
    return await startWithFiles(options, file, dataFolder);
  } catch (error) {
    const lines = messageOf(error).split("\n").map(printable);
    throw new AgentIdError("ERR_CONFIG", `Could not start the emulator: ${lines.join("\n")}`);
  }
}

function variablesOf(tenant: Emulator): Record<string, string> {
  const sponsor = tenant.graph("GET", `/v1.0/users/sponsor@${tenant.domain}`).body;
  return { ...tenant.env, SPONSOR_ID: sponsor.id };
}

export const emulator: Command = async (argv, { env, out, err }) => {
  const split = argv.includes("--") ? argv.indexOf("--") : argv.length;
  const command = argv.slice(split + 1);
  const flags = { shell: TEXT, tenant: TEXT, data: TEXT, port: TEXT, seed: TEXT, "lag-ms": TEXT, "latency-ms": TEXT };
  const { values } = parse(argv.slice(0, split), flags, { hint: "Put -- before a command to run." });
  if (split < argv.length && !command[0]) throw new UsageError("Give a command after --.");
  const shell = shellNamed(values.shell);
  const options = {
    port: wholeNumber("port", values.port, 65_535),
    seed: wholeNumber("seed", values.seed),
    lagMs: wholeNumber("lag-ms", values["lag-ms"]),
    latencyMs: wholeNumber("latency-ms", values["latency-ms"]),
    log: false,
  };
  const tenant = await start(options, values.tenant, values.data);

  try {
    const variables = variablesOf(tenant);
    const inTheWay = SIGN_IN_VARIABLES.filter((name) => env[name] !== undefined && !(name in variables));
    const others = Object.fromEntries(Object.entries(env).filter(([name]) => !inTheWay.includes(name)));
    if (command.length > 0) return await runCommand(command, { ...others, ...variables });

    // Not `once`: under npm, Ctrl-C arrives twice, and the second must not cut the clean-up short.
    const stopped = new Promise((resolve) => SIGNALS.forEach((signal) => process.on(signal, resolve)));
    const sets = Object.entries(variables).map(([name, value]) => shell.set(name, value));
    out([...inTheWay.map((name) => shell.unset(name)), ...sets].join("\n"));
    err(`\nThe emulator is at ${tenant.url}. Paste the lines above into another terminal. Ctrl-C stops it.`);
    await stopped;
    return 0;
  } finally {
    await tenant.stop();
  }
};
