/** Follows the tutorial's first half as a reader does: it saves each file, runs each command and checks each output. */
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { codeBlocks, missingLines, section } from "../support/manual";
import { runWith, TARBALL, terminalEnv } from "./support";

const folder = mkdtempSync(join(tmpdir(), "tutorial-"));
const [project, envFile] = ["project", "env"].map((name) => join(folder, name));
let emulator: ChildProcess | undefined;

/** The variables of the reader's first terminal. */
let env = terminalEnv(folder);

/** Runs commands in the first terminal, which keeps the variables that they set. */
async function type(commands: string) {
  const saveEnv = `node -p "JSON.stringify(process.env)" > "$0"`;
  const output = await runWith(env, project, "sh", "-ec", `${commands}\n${saveEnv}`, envFile);
  env = JSON.parse(readFileSync(envFile, "utf8"));
  return output;
}

/** Starts the emulator in a second terminal, and returns the lines to paste. */
async function startEmulator(command: string) {
  emulator = spawn("sh", ["-c", command], { cwd: project, env, detached: true, stdio: ["ignore", "pipe", "inherit"] });
  for await (const lines of emulator.stdout.iterator({ destroyOnReturn: false })) return String(lines);
  throw new Error("The emulator ended without printing its variables.");
}

beforeAll(() => {
  mkdirSync(project);
  copyFileSync(TARBALL, join(project, basename(TARBALL)));
});

afterAll(async () => {
  if (emulator?.exitCode === null) {
    // As Ctrl-C does, to npx and the emulator both.
    process.kill(-emulator.pid, "SIGINT");
    await once(emulator, "close");
  }
  rmSync(folder, { recursive: true });
});

test("the tutorial and the page on running an agent work on the emulator, from their own code blocks", async () => {
  const [tutorial, cleanUp] = section("docs/tutorial.md", "On the emulator").split("### 7.");
  const page = tutorial + section("docs/running.md", "Try it on the emulator") + cleanUp;
  let output = "";
  const checked: string[] = [];
  for (const { file, language, code } of codeBlocks(page)) {
    if (file) writeFileSync(join(project, file), code, { flag: "a" });
    else if (code.includes("pulumi-agent-id emulator")) await type(await startEmulator(code));
    else if (language === "sh") output = await type(code);
    else if (language === "text") {
      expect({ output, missing: missingLines(output, code) }).toEqual({ output, missing: [] });
      checked.push(code);
    }
  }
  expect(checked.join("")).toMatch(/created.*roles.*drift:.*unchanged.*User.Read.*Its user.*for its agent.*roles/s);
});
