/** Runs every resource against the configured tenant, and reports which of our assumptions about Graph hold. */
import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { createInterface } from "node:readline/promises";
import { parseArgs } from "node:util";
import { startEmulator } from "../../emulator";
import { messageOf } from "../../provider/errors";
import { readSettings } from "../../provider/settings/settings";
import { compact } from "../../provider/values";
import { example } from "../engine/paths";
import { Sandbox } from "../engine/sandbox";
import { certificateSettings, emulatedSettings, laterSettings, type Settings } from "../everything";
import { probeAssumptions, reportLines } from "./assumptions";
import { runLifecycle } from "./lifecycle";
import { LiveTenant } from "./tenant";

const USAGE = `Usage: npm run test:live -- --sponsor <user's object id> --domain <verified domain>
         [--colleague <another user's object id>] [--policy <policy id>] [--publisher <partner id>]
         [--license <SKU part number>] [--attribute <set.name>] [--external <appId>] [--output <file>] [--yes]
       npm run test:live -- --emulator`;

const OPTIONAL = {
  colleagueId:
    "sponsors, owners, role assignments, a manager, consent for one user and the family's guard (--colleague)",
  license: "licences (--license)",
  attribute: "custom security attributes (--attribute)",
  externalAppId: "a principal for another tenant's blueprint (--external)",
  policyId: "BlueprintPolicyAssignment (--policy)",
  verifiedPublisherId: "BlueprintVerifiedPublisher (--publisher)",
};

async function confirmed(question: string): Promise<boolean> {
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  const closed = new Promise<string>((resolve) => terminal.once("close", () => resolve("")));
  const answer = await Promise.race([terminal.question(`${question} Type "yes" to go on: `), closed]);
  terminal.close();
  return answer.trim().toLowerCase() === "yes";
}

async function check(env: NodeJS.ProcessEnv, settings: Settings, ask: boolean, output: string): Promise<boolean> {
  const tenant = new LiveTenant(readSettings(() => undefined, env));
  const prefix = `agentid-live-${randomBytes(4).toString("hex")}`;
  const { tenantId } = await tenant.client.caller();
  const plan = `This creates and then purges objects named "${prefix} ..." in tenant ${tenantId}, and grants them User.Read and User.Read.All.`;
  if (ask && !(await confirmed(plan))) {
    console.log("\nNothing was done.");
    return false;
  }

  const stack = new Sandbox({
    program: example("everything"),
    env,
    config: { ...settings, prefix },
    echo: true,
  }).configure(certificateSettings(), true);
  const report: string[] = [];
  let ok = true;
  let interrupted = false;
  const attempt = async (stage: string, work: () => Promise<unknown>): Promise<boolean> =>
    work().then(
      () => true,
      (error: unknown) => {
        report.push(`FAILED        ${stage}: ${messageOf(error)}`);
        return (ok = false);
      },
    );
  // Ctrl-C stops Pulumi too, and this process goes on to clean up.
  process.on("SIGINT", () => (interrupted = true));

  const lived = await attempt("the lifecycle", () =>
    runLifecycle(stack, tenant, (stage) => report.push(`passed        ${stage}`)),
  );
  if (!lived) await attempt("the destroy after that", () => stack.must("destroy"));
  if (!interrupted) {
    await attempt("the probes", async () => {
      const found = await probeAssumptions(tenant, prefix, { sponsor: "", domain: "", ...settings });
      report.push(...reportLines(found));
      const about = { date: new Date().toISOString(), apiVersion: tenant.client.settings.apiVersion };
      writeFileSync(output, `${JSON.stringify({ ...about, ...found }, undefined, 2)}\n`);
      report.push(`written       the answers, to ${output}`);
    });
  }
  await attempt(`the clean-up of "${prefix} ..."`, async () => {
    const left = await tenant.sweep(prefix);
    if (left.length > 0) throw new Error(`delete these yourself: ${left.join(", ")}`);
  });
  stack.remove();

  for (const [setting, resources] of Object.entries(OPTIONAL))
    if (!settings[setting]) report.push(`not tried     ${resources}`);
  console.log(
    `\n${report.join("\n")}\n\nThe names of the assumptions are the emulator's switches: see docs/emulator-behaviour.md.`,
  );
  return ok;
}

async function main(): Promise<boolean> {
  const [text, flag] = [{ type: "string" }, { type: "boolean" }] as const;
  const options = {
    sponsor: text,
    domain: text,
    colleague: text,
    policy: text,
    publisher: text,
    license: text,
    attribute: text,
    external: text,
    output: text,
    yes: flag,
    emulator: flag,
  };
  const { output = "live-answers.json", yes, emulator, ...given } = parseArgs({ options }).values;
  const { sponsor, domain, colleague, policy, publisher, license, attribute, external } = given;
  if (emulator) {
    const tenant = await startEmulator();
    return check(tenant.env, { ...emulatedSettings(tenant), ...laterSettings(tenant) }, false, output).finally(() =>
      tenant.stop(),
    );
  }
  if (!sponsor || !domain) throw new Error(USAGE);
  // The user's sign-in is wanted here, but not their Pulumi login.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(PULUMI_|PATH$|TMPDIR$)/i.test(name)),
  );
  const settings = {
    sponsor,
    domain,
    colleagueId: colleague,
    policyId: policy,
    verifiedPublisherId: publisher,
    operatorId: colleague,
    license,
    attribute,
    externalAppId: external,
  };
  return check(env, compact(settings) as Settings, !yes, output);
}

main().then(
  (ok) => (process.exitCode = ok ? 0 : 1),
  (error: unknown) => {
    console.error(messageOf(error));
    process.exitCode = 1;
  },
);
