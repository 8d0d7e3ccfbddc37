import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { ROOT } from "../../scripts/engine/paths";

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

/** Packs this checkout into a folder, and returns the tarball's path. */
export async function pack(folder: string) {
  const printed = await run(ROOT, "npm", "pack", "--silent", "--pack-destination", folder);
  return join(folder, printed.trim().split("\n").at(-1));
}
