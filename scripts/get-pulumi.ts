/** Makes sure of a Pulumi CLI: the one on PATH, or else the pinned version in `.tools/bin`. */
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { TOOLS } from "./engine/paths";

const VERSION = "v3.248.0";
const COMMAND = "github.com/pulumi/pulumi/pkg/v3/cmd/pulumi";
const BIN = join(TOOLS, "bin");

/** The engine starts dynamic providers through this executable, which an official install puts beside the CLI. */
const LAUNCHER = `#!/bin/sh
exec node -e 'process.argv.splice(1, 0, require.resolve("@pulumi/pulumi/cmd/dynamic-provider")); require(process.argv[1])' -- "$@"
`;

function isOnPath(command: string): boolean {
  return spawnSync(command, ["version"], { env: { ...process.env, PULUMI_SKIP_UPDATE_CHECK: "true" } }).status === 0;
}

function buildWithGo(): void {
  console.error(`Building the Pulumi CLI ${VERSION} with Go. The first time, this takes about 6 minutes on 2 cores...`);
  const cwd = join(TOOLS, "build");
  mkdirSync(cwd, { recursive: true });
  writeFileSync(join(cwd, "go.mod"), "module pulumi-cli\n\ngo 1.24\n");
  // The Automation API refuses a CLI that does not know its version.
  const flags = `-s -w -X github.com/pulumi/pulumi/sdk/v3/go/common/version.Version=${VERSION}`;
  execFileSync("go", ["get", "-tool", `${COMMAND}@${VERSION}`], { cwd, stdio: "pipe" });
  execFileSync("go", ["build", "-gcflags=all=-dwarf=false", "-ldflags", flags, "-o", join(BIN, "pulumi"), COMMAND], {
    cwd,
    stdio: "inherit",
  });
}

async function main(): Promise<void> {
  if (existsSync(join(BIN, process.platform === "win32" ? "pulumi.exe" : "pulumi")) || isOnPath("pulumi")) return;
  mkdirSync(BIN, { recursive: true });
  if (process.platform !== "win32" && isOnPath("go")) {
    writeFileSync(join(BIN, "pulumi-resource-pulumi-nodejs"), LAUNCHER, { mode: 0o755 });
    return buildWithGo();
  }
  console.error("Downloading the Pulumi CLI (about a minute)...");
  const { PulumiCommand } = await import("@pulumi/pulumi/automation/index.js");
  await PulumiCommand.install({ root: TOOLS });
}

main().catch((error: unknown) => {
  console.error(`Could not get the Pulumi CLI. Install it yourself, and run again.\n${String(error)}`);
  process.exitCode = 1;
});
