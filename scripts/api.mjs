// Copies the build's reports of the public API to api/. With `--check`, fails if one differs.
import { spawnSync } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import { ENTRY_POINTS, reportOf } from "./declarations.mjs";

for (const name of Object.keys(ENTRY_POINTS)) {
  const [built, committed] = [reportOf(name), `api/${name}.api.md`];
  if (!process.argv.includes("--check")) {
    copyFileSync(built, committed);
  } else if (readFileSync(built, "utf8") !== readFileSync(committed, "utf8")) {
    spawnSync("git", ["--no-pager", "diff", "--no-index", committed, built], { stdio: "inherit" });
    console.error(`The API differs from ${committed}. If no released program breaks, run \`npm run api\`.`);
    process.exitCode = 1;
  }
}
