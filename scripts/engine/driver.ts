/**
 * Runs one Pulumi command with an inline program, which needs no language host. It is a process of its
 * own, so that the program is loaded afresh and sees only the sandbox's environment.
 */
import type * as Automation from "@pulumi/pulumi/automation";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type { Job, Outcome } from "./job";

// A project outside the checkout has its own copy of the SDK, and the program must share it.
const fromProject = createRequire(`${process.cwd()}/`);
const { LocalWorkspace, PulumiCommand } = fromProject("@pulumi/pulumi/automation") as typeof Automation;

async function load(file: string): Promise<Record<string, unknown>> {
  return { ...((file.endsWith(".mjs") ? await import(pathToFileURL(file).href) : fromProject(file)) as object) };
}

/** The SDK starts the CLI for each of these around a command, which takes a third of the time. We use none of the answers. */
const UNUSED_CALLS = { "stack select": "", "stack output --json --stack": "{}", "stack history": "[]" };

/** Asks the CLI for its version only in a sandbox's first command. */
async function findCli({ cliVersion }: Job): Promise<Automation.PulumiCommand> {
  if (!cliVersion) return PulumiCommand.get();
  const semver = createRequire(fromProject.resolve("@pulumi/pulumi"))("semver") as { parse(text: string): unknown };
  return Reflect.construct(PulumiCommand, ["pulumi", semver.parse(cliVersion)]) as Automation.PulumiCommand;
}

function withoutUnusedCalls(command: Automation.PulumiCommand): Automation.PulumiCommand {
  const { run } = command as unknown as { run(args: string[], ...rest: unknown[]): Promise<object> };
  return Object.assign(command, {
    run(args: string[], ...rest: unknown[]): Promise<object> {
      const [, stdout] = Object.entries(UNUSED_CALLS).find(([call]) => args.join(" ").startsWith(call)) ?? [];
      return stdout === undefined ? run.call(command, args, ...rest) : Promise.resolve({ stdout, stderr: "", code: 0 });
    },
  });
}

const steps: Outcome["steps"] = {};
let changes: Outcome["changes"] = {};
let cliVersion: string | undefined;

/** A replacement is three steps to the engine, and the delete of a replaced resource can come in a later run. */
function noteEvent({ resourcePreEvent, summaryEvent }: Automation.EngineEvent): void {
  if (summaryEvent) changes = summaryEvent.resourceChanges;
  const { op, urn = "", type = "" } = resourcePreEvent?.metadata ?? {};
  const name = urn.split("::").at(-1) ?? "";
  if (!op || type.startsWith("pulumi:") || ["same", "refresh", "read"].includes(op)) return;
  if (op === "delete-replaced") steps[name] ??= "delete";
  else steps[name] = op === "create-replacement" ? "replace" : op;
}

async function run(job: Job): Promise<Omit<Outcome, "steps">> {
  const args = { projectName: job.project, stackName: "dev", program: () => load(job.program) };
  const options = {
    workDir: job.workDir,
    pulumiCommand: job.timed ? undefined : withoutUnusedCalls(await findCli(job)),
  };
  const stack = await (job.isNew
    ? LocalWorkspace.createStack(args, options)
    : LocalWorkspace.selectStack(args, options));
  cliVersion = stack.workspace.pulumiVersion;
  if (Object.keys(job.config).length > 0) await stack.setAllConfig(job.config);
  if (job.deployment) await stack.importStack(job.deployment as Automation.Deployment);

  const onOutput = (text: string): void => void process.stdout.write(text);
  const flags = { color: "never" as const, ...job.flags, onOutput, onError: onOutput, onEvent: noteEvent };
  try {
    if (job.command === "export") return { ok: true, changes: {}, outputs: { ...(await stack.exportStack()) } };
    if (job.command === "preview")
      return { ok: true, changes: (await stack.preview(flags)).changeSummary, outputs: {} };
    const result = await stack[job.command](flags);
    const outputs = Object.entries("outputs" in result ? (result.outputs as Automation.OutputMap) : {});
    return {
      ok: true,
      changes,
      outputs: Object.fromEntries(outputs.map(([name, { value }]) => [name, value as unknown])),
    };
  } catch (error) {
    // The CLI's own failures are in its output already.
    if (!(error instanceof Error && "commandResult" in error)) console.error(error);
    return { ok: false, changes: {}, outputs: {} };
  }
}

process.once("message", (job: Job) => {
  void run(job).then((outcome) =>
    process.send?.({ ...outcome, steps, cliVersion }, () => process.stdout.write("", () => process.exit(0))),
  );
});
