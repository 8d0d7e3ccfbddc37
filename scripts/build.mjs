// Compiles into dist/, and bundles the declarations.
// package.json runs this as `postprepare`, for an install from git. With `prepare`, npm warns whoever installs the tarball.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { bundleDeclarations, bundleOf, ENTRY_POINTS } from "./declarations.mjs";

const bundles = Object.values(ENTRY_POINTS).map(bundleOf);
const filesIn = (folder) => (existsSync(folder) ? readdirSync(folder, { recursive: true }) : []);
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

// The compiler leaves the output of a deleted source file, which could shadow a folder of its name.
for (const file of filesIn("dist")) {
  const source = file.replace(/\.js$/, ".ts").replace(/^declarations.(.*)\.d\.ts$/, "$1.ts");
  const isBundle = bundles.some((bundle) => join(bundle) === join("dist", file));
  if (source.endsWith(".ts") && !isBundle && !existsSync(source)) rmSync(join("dist", file));
}

const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const { status } = spawnSync(process.execPath, [compiler], { stdio: "inherit" });
if (status !== 0) process.exit(status ?? 1);

const inputs = ["scripts/declarations.mjs", ...filesIn("dist/declarations").map((file) => `dist/declarations/${file}`)];
const isCurrent = Math.min(...bundles.map(modified)) > Math.max(...inputs.map(modified));
if (!isCurrent && !bundleDeclarations()) process.exit(1);
