import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { inventoryOf } from "../../provider/cli/audit";
import { runChecks } from "../../provider/cli/audit/findings";
import { type Options, programFor } from "../../provider/cli/generate";
import { findRoot } from "../../provider/cli/generate/find";
import { Source } from "../../provider/cli/generate/source";
import { run } from "../../provider/cli/run";
import { connect, Session } from "../../provider/graph/session";
import { DEFINITIONS } from "../../provider/resources";
import { readSettings } from "../../provider/settings/settings";
import type { Bag } from "../../provider/values";
import { ROOT } from "../../scripts/engine/paths";
import { drive } from "../support/clock";
import { compilerErrors, toCommonJs } from "../support/compile";
import { Listed, withGuardLists } from "../support/guard-lists";
import { type Declaration, declare, type Program, ref } from "../support/program";
import { GRAPH, type World } from "../support/world";

/** Runs the command in this process. */
export async function cli(env: NodeJS.ProcessEnv, ...args: string[]) {
  const [out, err]: string[][] = [[], []];
  const code = await run(args, { env, out: (text) => out.push(text), err: (text) => err.push(text) });
  return { code, stdout: out.join("\n"), stderr: err.join("\n") };
}

/** A session on a tenant in memory. */
export function sessionOf({ tenant, stack }: World, env = stack.env) {
  return new Session(
    connect(
      readSettings(() => undefined, env),
      tenant.handle,
    ),
  );
}

/** Audits a tenant in memory, as a client with these permissions. `found` has the subjects' ids, by check. */
export async function audited(w: World, permissions?: string[]) {
  const progress: string[] = [];
  const session = sessionOf(w, permissions && w.tenant.addClient({ permissions }).env);
  const audit = runChecks(await drive(inventoryOf(session, (line) => progress.push(line))));
  const found: Record<string, string[]> = {};
  for (const { check, subject } of audit.findings) (found[check] ??= []).push(subject.id);
  return { ...audit, found, progress };
}

/** Runs `generate` on a tenant in memory, as the stack's client. */
export async function generated(w: World, target: string, options: Partial<Options> = {}) {
  const lines: string[] = [];
  const source = new Source(sessionOf(w), (line) => lines.push(line));
  const root = await drive(findRoot(source.reader(), target));
  const program = await drive(programFor(source, root, { agents: true, userConsent: true, ...options }));
  return { source: program, stderr: lines.join("\n") };
}

/** Runs a generated program with classes that only record their arguments, for the model engine. */
export function asModelProgram(source: string, config: Record<string, string> = {}): Program {
  const program: Program = {};
  const classOf = (type: string) =>
    function (name: string, args: Bag, options: Declaration["options"]) {
      if (name in program) throw new Error(`Two resources are named ${name}`);
      program[name] = declare(type, type === "BlueprintGuard" ? withGuardLists(args) : args, options);
      return Object.assign(new Listed(name), { id: ref(name), appId: ref(name, "appId") });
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

export function expectToCompile(...sources: string[]) {
  const files = new Map(sources.map((source, index) => [join(ROOT, `generated.${index}.mts`), source]));
  expect(compilerErrors(files, { noUnusedLocals: true })).toBe("");
}
