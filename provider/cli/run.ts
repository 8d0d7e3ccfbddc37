/** Picks the command, and turns its failure into an exit code. */
import { AgentIdError } from "../errors";
import { didYouMean, printable, quote } from "../text";
import { VERSION } from "../version";
import { type Command, type Terminal, UsageError } from "./command";

interface Entry {
  usage: string;
  summary: string;
  options: Record<string, string>;
  /** Each command is loaded on demand, since most need only a part of the package. */
  load(): Promise<Command>;
}

const SHELL = { "--shell <name>": "posix or powershell. The default is powershell on Windows, and otherwise posix" };

const COMMANDS: Record<string, Entry> = {
  audit: {
    usage: "audit",
    summary: "List every blueprint and agent of the tenant, and report what is dangerous",
    options: {
      "--json": "Print the result as JSON",
      "--html <file>": "Write a report to send round, as one page",
      "--csv <file>": "Write one row for each finding",
      "--state <file>...": "Report the families that none of these `pulumi stack export` files manages or guards",
      "--accept <file>": "Show the findings of this earlier --json result apart, and do not fail on them",
      "--fail-on <severity>":
        "Exit with 3 on a finding this severe (high, medium or low), or with 1 if a check could not run",
    },
    load: async () => (await import("./audit/index.js")).audit,
  },
  generate: {
    usage: "generate <object id, appId or name>",
    summary: "Print a TypeScript program that adopts or watches a blueprint and all under it",
    options: {
      "--all": "Take every family of the tenant, in place of one. It needs --output with a folder",
      "--watch": "Write only a guard that allows what is there today. It owns nothing, and so deletes nothing",
      "--protect": "Protect what the program adopts, so that Pulumi refuses to delete it",
      "--no-user-consent": "Leave out what people consented to for themselves",
      "--no-agents": "Leave out the agents and their users, as for agents that are made at run time",
      "--output <path>": "Write the program to a new file, or to a folder with one file for each family",
      "--force": "Overwrite what is there, such as the index.ts of a new Pulumi project",
    },
    load: async () => (await import("./generate/index.js")).generate,
  },
  doctor: {
    usage: "doctor",
    summary: "Check the sign-in, and show which operations its permissions allow",
    options: { "--json": "Print the result as JSON" },
    load: async () => (await import("./doctor/index.js")).doctor,
  },
  login: {
    usage: "login",
    summary: "Sign a person in through the browser, and print the line that sets AGENTID_ACCESS_TOKEN",
    options: {
      "--tenant-id <id>": "The tenant. The default is AZURE_TENANT_ID",
      "--client-id <id>":
        "Your own application, with the redirect URI http://localhost. The default is AZURE_CLIENT_ID",
      "--device-code": "Show a code to enter on another device. This is the default where no browser can open",
      ...SHELL,
    },
    load: async () => (await import("./login.js")).login,
  },
  emulator: {
    usage: "emulator [-- <command>]",
    summary: "Start a local tenant and print its variables, or run a command with them",
    options: {
      ...SHELL,
      "--tenant <file>": "Starts with the users, groups and other objects of a JSON or YAML file",
      "--data <folder>": "Keeps the tenant there between runs",
      "--port <number>": "The port on 127.0.0.1. The default is a free one",
      "--seed <number>": "Gives the same ids each time",
      "--lag-ms <number>": "The replication delay",
      "--latency-ms <number>": "The delay of each request",
    },
    load: async () => (await import("./emulator.js")).emulator,
  },
};

function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, text]) => `  ${name.padEnd(width)}  ${text}`).join("\n");
}

function helpFor(entry?: Entry): string {
  if (entry)
    return `Usage: pulumi-agent-id ${entry.usage}\n\n${entry.summary}.\n\n${columns(Object.entries(entry.options))}`;
  return [
    "Usage: pulumi-agent-id <command> [options]",
    columns(Object.values(COMMANDS).map(({ usage, summary }) => [usage, summary])),
    columns([
      ["--help", "Show this, or a command's options"],
      ["--version", "Show the version"],
    ]),
    "It signs in with the same variables as the provider, such as AZURE_TENANT_ID. It does not read stack config.",
  ].join("\n\n");
}

/** Returns the exit code: 0, 1 for a failure, 2 for a wrong call, or 3 for what `audit --fail-on` finds. */
export async function run(argv: string[], terminal: Terminal): Promise<number> {
  const [name, ...args] = argv;
  const wanted = name === "help" ? args[0] : name;
  const entry = wanted !== undefined && Object.hasOwn(COMMANDS, wanted) ? COMMANDS[wanted] : undefined;
  const own = argv.includes("--") ? argv.slice(0, argv.indexOf("--")) : argv;
  const wantsHelp = name === "help" || own.includes("--help") || own.includes("-h");
  if (wantsHelp || own.includes("--version") || name === "-v") {
    terminal.out(wantsHelp ? helpFor(entry) : VERSION);
    return 0;
  }
  try {
    if (name === undefined) throw new UsageError("Give a command.");
    if (!entry) throw new UsageError(`There is no command ${quote(name)}. ${didYouMean(name, Object.keys(COMMANDS))}`);
    const command = await entry.load();
    return await command(args, terminal);
  } catch (error) {
    if (error instanceof UsageError) {
      terminal.err(`error: ${printable(error.message.trim())}\n\n${helpFor(entry)}`);
      return 2;
    }
    // Anything else is a bug of ours, and keeps its stack.
    if (!(error instanceof AgentIdError)) throw error;
    terminal.err(`error: ${printable(error.message)}`);
    return 1;
  }
}
