/** Programs and stacks of earlier releases, in a project that has no TypeScript of its own. Pulumi then uses its 3.8. */
import { cpSync, existsSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { ROOT } from "../../scripts/engine/paths";
import { releaseFolder, RELEASES } from "../../scripts/engine/releases";
import { certificateSettings, emulatedSettings, laterSettings } from "../../scripts/everything";
import { brokenLinks, pagesIn } from "../docs/links";
import { served } from "../e2e/support";
import { writes } from "../support/world";
import { install, MANIFEST, runWith, scratchFolder, terminalEnv } from "./support";

jest.setTimeout(900_000);

const project = scratchFolder();
const installed = join(project, "node_modules/pulumi-agent-id");
const filesIn = (folder: string, ending: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(ending));

let npmOutput: string;
beforeAll(async () => {
  const packages = ["@pulumi/pulumi", "@pulumi/azuread", "@types/node"];
  npmOutput = await install(project, ...packages.map((name) => `${name}@${MANIFEST.devDependencies[name]}`));
  cpSync(join(ROOT, "test/fixtures/examples"), project, { recursive: true });
  cpSync(join(ROOT, "examples"), join(project, "today"), { recursive: true });
  cpSync(join(ROOT, "scripts/azure-native.d.ts"), join(project, "today/azure-native.d.ts"));
  // One file for Node's test runner calls this method of ES2021, which TypeScript 3.8 does not know.
  const es2021 = "interface String { replaceAll(from: string, to: string): string }";
  writeFileSync(join(project, "d8f3062/es2021.d.ts"), es2021);
});

const COMPILERS = {
  "Pulumi's own": () => join(project, "node_modules/@pulumi/pulumi/vendor/typescript@3.8.3/typescript.js"),
  "5.x": () => join(ROOT, "node_modules/typescript"),
};

/** The errors in these files alone. As in Pulumi's ts-node, those in a file that they import are not reported. */
function errorsIn(compiler: string, files: string[]) {
  const ts = createRequire(__filename)(COMPILERS[compiler]());
  // The tsconfig.json that `pulumi new typescript` writes.
  const given = { strict: true, target: "es2020", module: "commonjs", moduleResolution: "node" };
  const { options } = ts.convertCompilerOptionsFromJson({ ...given, esModuleInterop: true }, project);
  const program = ts.createProgram(files, { ...options, typeRoots: [join(project, "node_modules/@types")] });
  return files.flatMap((path) => {
    const file = program.getSourceFile(path);
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ start, messageText }) =>
        `${path.slice(project.length + 1)}:${file.getLineAndCharacterOfPosition(start).line + 1} ` +
        ts.flattenDiagnosticMessageText(messageText, "\n"),
    );
  });
}

test("installing prints no warning about this package, and brings no TypeScript", () => {
  expect(npmOutput).toMatch(/added \d+ packages/);
  expect(npmOutput.split("\n").filter((line) => /warn/i.test(line) && line.includes("pulumi-agent-id"))).toEqual([]);
  expect(existsSync(join(project, "node_modules/typescript"))).toBe(false);
});

test("the installed manual's links work", () => {
  expect(pagesIn(installed)).toEqual(pagesIn(ROOT));
  expect(pagesIn(installed).flatMap((page) => brokenLinks(installed, page))).toEqual([]);
});

describe.each(Object.keys(COMPILERS))("with %s TypeScript", (compiler) => {
  test("the one declaration file of each entry point has no error", () => {
    const files = filesIn(installed, ".d.ts").sort();
    expect(files).toEqual(["dist/emulator/index.d.ts", "dist/provider/index.d.ts", "dist/provider/runtime.d.ts"]);
    expect(
      errorsIn(
        compiler,
        files.map((file) => join(installed, file)),
      ),
    ).toEqual([]);
  });

  test.each([...RELEASES, "today"])("every example of %s compiles", (release) => {
    const files = filesIn(join(project, release), ".ts").map((file) => join(project, release, file));
    expect(files.length).toBeGreaterThan(10);
    expect(errorsIn(compiler, files)).toEqual([]);
  });

  test("a wrong argument or output is an error", () => {
    const blueprint = (more: string) =>
      `new agentid.AgentIdentityBlueprint("b", { displayName: "B", sponsors: [], ${more} });`;
    const right = [
      'import * as agentid from "pulumi-agent-id"; import { createTenant } from "pulumi-agent-id/emulator";',
      blueprint('groupMembershipClaims: "SecurityGroup, DirectoryRole", adoptExisting: true'),
    ];
    const wrong = [
      blueprint('adoptExisting: "yes"'),
      blueprint('signInAudience: "Everybody"'),
      blueprint("groupMembershipClaims: 1"),
      blueprint('descripton: "misspelt"'),
      'new agentid.BlueprintPassword("p", {});',
      'new agentid.BlueprintGuard("g", { onUnmanaged: "ignore" });',
      'agentid.BlueprintPassword.get("p", "id").secretText.apply((text: number) => text);',
      "agentid.getBlueprint({}).then(({ displayName }) => displayName.toFixed());",
      'createTenant({ lagMs: "1" });',
    ];
    writeFileSync(join(project, "wrong.ts"), [...right, ...wrong].join("\n"));
    const lines = errorsIn(compiler, [join(project, "wrong.ts")]).map((error) => Number(/:(\d+)/.exec(error)[1]));
    expect(lines).toEqual(wrong.map((_, index) => right.length + index + 1));
  });
});

/** Runs `work` while an earlier release is the installed package. */
async function withRelease(release: string, work: () => Promise<unknown>) {
  renameSync(installed, `${installed}-today`);
  try {
    cpSync(releaseFolder(release), installed, { recursive: true });
    await work();
  } finally {
    rmSync(installed, { recursive: true, force: true });
    renameSync(`${installed}-today`, installed);
  }
}

test.each(RELEASES)("a stack of the `everything` of %s upgrades with no change", async (release) => {
  const { tenant, w } = await served();
  const cwd = mkdtempSync(join(project, "stack-"));
  cpSync(join(project, release, "everything/index.ts"), join(cwd, "index.ts"));
  writeFileSync(join(cwd, "Pulumi.yaml"), "name: everything\nruntime: nodejs\nmain: index.ts\n");
  const env = { ...terminalEnv(cwd), ...tenant.env, PULUMI_BACKEND_URL: `file://${cwd}`, PULUMI_CONFIG_PASSPHRASE: "" };
  const pulumi = (...args: string[]) => runWith(env, cwd, "pulumi", "--non-interactive", ...args);
  const flags = (flag: string, settings: object) => Object.entries(settings).map((pair) => `${flag}=${pair.join("=")}`);
  const settings = { ...emulatedSettings(tenant), ...laterSettings(tenant), repository: "everything/agents" };
  await pulumi("stack", "init", "dev");
  await pulumi("config", "set-all", ...flags("--plaintext", settings), ...flags("--secret", certificateSettings()));

  // The types of d8f3062 are not all in the syntax of 3.8, so only today's package is held to them.
  const unchecked = { ...env, PULUMI_NODEJS_TRANSPILE_ONLY: "true" };
  await withRelease(release, () => runWith(unchecked, cwd, "pulumi", "up", "--yes", "--skip-preview"));
  const [deployed, earlier] = [w.everything(), tenant.requests.length];
  expect(deployed.length).toBeGreaterThanOrEqual(4);

  await pulumi("up", "--yes", "--expect-no-changes");
  await pulumi("refresh", "--yes", "--skip-preview", "--expect-no-changes");
  expect(writes({ requests: tenant.requests.slice(earlier) })).toEqual([]);
  await pulumi("destroy", "--yes", "--skip-preview");
  expect(w.everything()).toEqual([]);
});
