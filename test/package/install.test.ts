import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createCertificate } from "../../emulator";
import { ROOT } from "../../scripts/engine/paths";
import { sandbox, served, signIn } from "../e2e/support";
import { MANIFEST, run, runWith, scratchFolder, TARBALL, withoutNpmRun } from "./support";

jest.setTimeout(900_000);

const folder = scratchFolder();
const bin = (name: string) => join(ROOT, "node_modules/.bin", name);

const PROGRAM = `
import * as agentid from "pulumi-agent-id";
import type { Emulator } from "pulumi-agent-id/emulator";

const { SPONSOR = "", EXTRA = "", CERTIFICATE = "" }: Emulator["env"] = process.env as Record<string, string>;
const blueprint = new agentid.AgentIdentityBlueprint("mine", { displayName: "Mine", sponsors: [{ user: SPONSOR }] });
const password: agentid.BlueprintPassword = new agentid.BlueprintPassword("mine", { blueprintId: blueprint.id, lifetime: "90d" });
new agentid.BlueprintKey("mine", { blueprintId: blueprint.id, certificate: CERTIFICATE });
new agentid.BlueprintSponsor("mine", { blueprintId: blueprint.id, user: EXTRA });

// @ts-expect-error The types must be real, not \`any\`.
export const wrong: () => number = () => blueprint.appId;
export const appId = blueprint.appId.apply((id) => id.toLowerCase());
export const secret = password.secretText;
`;

async function runEveryCommand(cwd: string, manager: string, variables: NodeJS.ProcessEnv, appId: string) {
  const [launcher, ...start] = manager === "pnpm" ? [bin("pnpm"), "exec"] : ["npx", "--no", "--"];
  const command = (...args: string[]) =>
    runWith(withoutNpmRun(variables), cwd, launcher, ...start, "pulumi-agent-id", ...args);
  expect(await command("--version")).toBe(`${MANIFEST.version}\n`);
  expect(JSON.parse(await command("doctor", "--json"))).toMatchObject({
    ok: true,
    tenantId: variables.AZURE_TENANT_ID,
  });
  expect(await command("login", "--shell", "posix")).toMatch(/^export AGENTID_ACCESS_TOKEN=eyJ/);
  expect(await command("emulator", "--", "node", "-p", "process.env.SPONSOR_ID")).toMatch(/^[\da-f-]{36}\n$/);
  writeFileSync(join(cwd, "adopted.ts"), await command("generate", appId));
  const strict = ["--strict", "--noEmit", "--skipLibCheck", "--module", "nodenext", "--listFiles"];
  expect(await run(cwd, bin("tsc"), ...strict, "adopted.ts")).toContain("pulumi-agent-id/dist/provider/index.d.ts");
}

test("publint and attw find nothing wrong", async () => {
  expect(await run(ROOT, bin("publint"), "run", TARBALL, "--strict")).not.toMatch(/Errors|Warnings/);
  expect(await run(ROOT, bin("attw"), TARBALL)).toContain("No problems found");
});

test.each([
  ["npm", "the tarball", "commonjs", "node"],
  ["pnpm", "the tarball", "nodenext", "nodenext"],
  ["npm", "a git URL", "nodenext", "nodenext"],
  ["pnpm", "a git URL", "commonjs", "node"],
])(
  "with %s, from %s, as %s with moduleResolution %s, a project deploys",
  async (manager, source, module, moduleResolution) => {
    const cwd = mkdtempSync(join(folder, "project-"));
    const { devDependencies } = MANIFEST;
    const gitUrl = `git+${pathToFileURL(ROOT).href}#${(await run(ROOT, "git", "rev-parse", "HEAD")).trim()}`;
    const dependencies = {
      "pulumi-agent-id": source === "a git URL" ? gitUrl : `file:${TARBALL}`,
      "@pulumi/pulumi": devDependencies["@pulumi/pulumi"],
      "@types/node": devDependencies["@types/node"],
    };
    // A package from git is built when it is installed, which pnpm does only when told to.
    const manifest = {
      name: "stranger",
      private: true,
      dependencies,
      pnpm: { onlyBuiltDependencies: [`pulumi-agent-id@${gitUrl}`] },
    };
    const file = module === "nodenext" ? "index.mts" : "index.ts";
    const compilerOptions = {
      module,
      moduleResolution,
      target: "es2020",
      strict: true,
      outDir: "bin",
    };
    writeFileSync(join(cwd, "package.json"), JSON.stringify(manifest));
    writeFileSync(join(cwd, "tsconfig.json"), JSON.stringify({ compilerOptions, files: [file] }));
    writeFileSync(join(cwd, file), PROGRAM);
    await run(cwd, manager === "pnpm" ? bin("pnpm") : "npm", "install");
    expect(await run(cwd, bin("tsc"), "--listFiles")).not.toMatch(/node_modules\/(zod|@azure|@microsoft)\//);
    expect(
      await run(
        cwd,
        "node",
        "--input-type=module",
        "-e",
        'import { startEmulator } from "pulumi-agent-id/emulator"; console.log(typeof startEmulator)',
      ),
    ).toBe("function\n");

    const { tenant, w } = await served();
    const variables = {
      SPONSOR: w.sponsor.id,
      EXTRA: tenant.addUser().id,
      CERTIFICATE: createCertificate().certificate,
    };
    const stack = sandbox({
      program: join(cwd, "bin", file.replace("ts", "js")),
      cwd,
      env: { ...tenant.env, ...variables },
    });
    const { outputs, changes } = await stack.must("up");
    expect(changes).toEqual({ create: 5 });
    expect(signIn(tenant, outputs.appId, outputs.secret).appid).toEqual(outputs.appId);
    await runEveryCommand(cwd, manager, { ...stack.env, ...tenant.env }, outputs.appId as string);
    await stack.must("destroy");
    expect(w.everything()).toEqual([]);
  },
);
