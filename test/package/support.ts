import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { ROOT, TOOLS } from "../../scripts/engine/paths";
import { neutralEnv } from "../../scripts/engine/sandbox";
import { hasLanguageHost } from "../support/language-host";

export const MANIFEST = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

/** This checkout, as `pack.mjs` packed it. */
export const TARBALL = join(TOOLS, `${MANIFEST.name}-${MANIFEST.version}.tgz`);

/** A project's own package manager must not inherit the settings of the `npm run` that started these tests. */
export const withoutNpmRun = (env: NodeJS.ProcessEnv) =>
  Object.fromEntries(
    Object.entries(env).filter(([name]) => !/^npm_(package|lifecycle|config_local|config_prefix)/i.test(name)),
  );

/** Runs a command that has to succeed, and returns what it printed. */
export async function runWith(env: NodeJS.ProcessEnv, cwd: string, command: string, ...args: string[]) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${(error as Error).message}\n${(error as { stdout: string }).stdout}`, { cause: error });
  }
}

export const run = (cwd: string, command: string, ...args: string[]) =>
  runWith(withoutNpmRun(process.env), cwd, command, ...args);

/** A folder that is removed after the file's tests. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "stranger-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** Installs the tarball and `packages` into a folder with npm, and returns all that npm printed. */
export function install(cwd: string, ...packages: string[]) {
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ name: "stranger", private: true }));
  return run(cwd, "sh", "-c", 'npm install "$@" 2>&1', "sh", TARBALL, ...packages);
}

/** The variables of a terminal in which `pulumi` runs a project folder. It keeps its own files in `folder`. */
export function terminalEnv(folder: string): NodeJS.ProcessEnv {
  const bin = join(folder, "bin");
  mkdirSync(bin);
  const host = `#!/bin/sh\nexec node "${__dirname}/language-host.mjs" "$@"\n`;
  if (!hasLanguageHost()) writeFileSync(join(bin, "pulumi-language-nodejs"), host, { mode: 0o755 });
  return {
    ...withoutNpmRun(neutralEnv()),
    PATH: [join(TOOLS, "bin"), process.env.PATH, bin].join(delimiter),
    PULUMI_HOME: join(folder, "home"),
    PULUMI_SKIP_UPDATE_CHECK: "true",
    PULUMI_DISABLE_AUTOMATIC_PLUGIN_ACQUISITION: "true",
  };
}
