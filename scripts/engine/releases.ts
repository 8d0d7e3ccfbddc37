/** Earlier releases, built from this repository's history, so that a test can deploy with one and then upgrade. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ROOT, TOOLS } from "./paths";

/** The commit of each release. test/fixtures/examples/ has a folder for each. */
export const RELEASES = ["20d5b15", "d8f3062"];

function sourcesOf(commit: string): Buffer {
  const paths = ["provider", "emulator", "package.json", "tsconfig.json"];
  try {
    return execFileSync("git", ["archive", commit, ...paths], { cwd: ROOT, maxBuffer: Infinity, stdio: "pipe" });
  } catch (cause) {
    throw new Error(`This clone lacks the release ${commit}. Run \`git fetch --unshallow\`.`, { cause });
  }
}

/** The folder of a release's package, which is built once. It uses the dependencies of this checkout. */
export function releaseFolder(commit: string): string {
  const folder = join(TOOLS, "releases", commit);
  if (existsSync(folder)) return folder;
  mkdirSync(join(folder, ".."), { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  try {
    execFileSync("tar", ["-x"], { cwd: draft, input: sourcesOf(commit) });
    execFileSync(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc"), "--noCheck"], { cwd: draft });
    renameSync(draft, folder);
  } catch (error) {
    // Another test may have built it meanwhile.
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}
