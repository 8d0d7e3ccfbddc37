import { runInNewContext } from "node:vm";
import { programFor } from "../../provider/cli/generate";
import { Source } from "../../provider/cli/generate/source";
import { run } from "../../provider/cli/run";
import { connect, Session } from "../../provider/graph/session";
import { DEFINITIONS } from "../../provider/resources";
import { readSettings } from "../../provider/settings/settings";
import type { Bag } from "../../provider/values";
import { drive } from "../support/clock";
import { toCommonJs } from "../support/compile";
import { declare, type Program, Ref, ref } from "../support/program";
import { GRAPH, type World } from "../support/world";

/** Runs the command in this process. */
export async function cli(env: NodeJS.ProcessEnv, ...args: string[]) {
  const [out, err]: string[][] = [[], []];
  const code = await run(args, { env, out: (text) => out.push(text), err: (text) => err.push(text) });
  return { code, stdout: out.join("\n"), stderr: err.join("\n") };
}

/** Runs `generate` on a tenant in memory, as the stack's client. */
export async function generated(w: World, target: string, withAgents = true) {
  const settings = readSettings(() => undefined, w.stack.env);
  const lines: string[] = [];
  const source = new Source(new Session(connect(settings, w.tenant.handle)), (line) => lines.push(line));
  return { source: await drive(programFor(source, target, withAgents)), stderr: lines.join("\n") };
}

/** One of a guard's lists, with resources and ids. */
class GuardList extends Ref {
  constructor(
    private readonly entries: (string | { name: string })[],
    list: string,
  ) {
    super(
      entries.flatMap((entry) => (typeof entry === "string" ? [] : entry.name)),
      list === "roleAssignments" ? "permissions" : list,
    );
  }

  get ids() {
    return this.entries.filter((entry) => typeof entry === "string");
  }

  override resolve(all: Bag[]) {
    return [...(super.resolve(all) as unknown[]), ...this.ids];
  }
}

/** Runs a generated program with classes that only record their arguments, for the model engine. */
export function asModelProgram(source: string, config: Record<string, string> = {}): Program {
  const program: Program = {};
  const classOf = (type: string) =>
    function (name: string, args: Bag, options: { import?: string }) {
      if (name in program) throw new Error(`Two resources are named ${name}`);
      const lists = ["credentials", "permissions", "roleAssignments", "agents"]
        .filter((list) => type === "BlueprintGuard" && args[list])
        .map((list) => [list, new GuardList(args[list] as string[], list)] as const);
      const plain = lists.length > 0 && { __plainIds: lists.flatMap(([, list]) => list.ids) };
      program[name] = declare(type, { ...args, ...Object.fromEntries(lists), ...plain }, options);
      return { name, id: ref(name), appId: ref(name, "appId") };
    };
  const modules = {
    "pulumi-agent-id": {
      ...Object.fromEntries(DEFINITIONS.map(({ type }) => [type, classOf(type)])),
      MICROSOFT_GRAPH_APP_ID: GRAPH,
    },
    "@pulumi/pulumi": {
      Config: class {
        require = (key: string) => config[key];
      },
    },
  };
  runInNewContext(toCommonJs(source), { exports: {}, require: (name: string) => modules[name] });
  return program;
}
