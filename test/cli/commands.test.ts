/** The commands against an emulator over HTTPS. test/package runs them from an installed package. */
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { OPERATIONS, READ_PERMISSIONS } from "../../provider/directory/operations";
import { ALL_PERMISSIONS } from "../../emulator";
import { canOpenBrowser } from "../../provider/auth/person";
import { MINUTE } from "../../provider/duration";
import { ROOT } from "../../scripts/engine/paths";
import { neutralEnv } from "../../scripts/engine/sandbox";
import { projectFolder, served } from "../e2e/support";
import { NOBODY, writes } from "../support/world";
import { cli } from "./support";

const MAIN = join(ROOT, "dist/provider/cli/main.js");
const doctor = async (env: NodeJS.ProcessEnv) => JSON.parse((await cli(env, "doctor", "--json")).stdout);
const withoutSecret = ({ AZURE_CLIENT_SECRET, ...env }: Record<string, string>) => env;

test.each([
  [[], "Give a command"],
  [["docter"], 'Did you mean "doctor"?'],
  [["constructor"], "There is no command"],
  [["doctor", "--jsn"], "--jsn"],
  [["generate"], "Give the blueprint's"],
  [["generate", "Support", "agents"], "Unexpected argument 'agents'. Put a name with spaces in quotes."],
  [["emulator", "pulumi", "preview"], "Put -- before a command"],
  [["login", "--tenant-id", ""], "--tenant-id is empty"],
  [["login"], "--tenant-id"],
  [["login", "--tenant-id", NOBODY, "--client-id", "mine"], "--client-id must be"],
  [["emulator", "--port", "70000"], "--port must be a whole number up to 65535"],
  [["emulator", "--shell", "cmd"], "posix or powershell"],
  [["emulator", "--tenant", ROOT], "--tenant must be a file"],
  [["emulator", "--data", __filename], "--data must be a folder"],
  [["emulator", "--"], "Give a command after --"],
])("%j is a wrong call", async (args, message) => {
  expect(await cli({}, ...args)).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("--help and --version answer on standard output", async () => {
  expect(await cli({}, "--help")).toMatchObject({ code: 0, stdout: expect.stringMatching(/generate[^]*emulator/) });
  expect((await cli({}, "generate", "--help")).stdout).toContain("--no-agents");
  expect((await cli({}, "help", "generate")).stdout).toContain("--no-agents");
  expect((await cli({}, "--version")).stdout).toMatch(/^\d+\.\d+\.\d+$/);
});

describe("doctor", () => {
  test("says who is signed in, writes nothing and prints no secret", async () => {
    const { tenant } = await served();
    const { code, stdout, stderr } = await cli(tenant.env, "doctor");
    expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
    for (const text of [tenant.tenantId, tenant.client.appId, "a client secret (AZURE_CLIENT_SECRET)"])
      expect(stdout).toContain(text);
    expect(stdout.match(/^yes /gm)).toHaveLength(Object.keys(OPERATIONS).length + 1);
    expect(stdout).not.toMatch(/^no |^az |warning|eyJ/m);
    expect(stdout).not.toContain(tenant.client.secret);
    expect(writes(tenant)).toEqual([]);
  });

  test("names what is missing, with the commands that grant it", async () => {
    const { tenant } = await served();
    const client = tenant.addClient({ permissions: [...READ_PERMISSIONS, "AgentIdentityBlueprint.ReadWrite.All"] });
    const { operations, commands } = await doctor(client.env);
    expect(operations).toContainEqual({ name: "Create a blueprint", allowed: true, missing: [] });
    expect(operations).toContainEqual({
      name: "Disable an agent",
      allowed: false,
      missing: ["AgentIdentity.EnableDisable.All"],
    });
    expect(commands).toContainEqual(
      expect.stringMatching(
        `^az rest .*/${client.servicePrincipalId}/appRoleAssignments .*'AgentIdentity.EnableDisable.All'`,
      ),
    );
    expect(commands.join()).not.toMatch(/AgentIdentityBlueprint\.|az ad app/);
  });

  test("does not take the permission to assign licences for the one to read them", async () => {
    const { tenant } = await served();
    const permissions = ALL_PERMISSIONS.filter((name) => /^(Agent|Application|LicenseAssignment.ReadWrite)/.test(name));
    expect((await doctor(tenant.addClient({ permissions }).env)).operations).toContainEqual({
      name: "Assign and remove licences",
      allowed: false,
      missing: ["LicenseAssignment.Read.All"],
    });
  });

  test("names the known traps", async () => {
    const { tenant, w } = await served({ clockSkewMs: -3 * MINUTE });
    const token = tenant.issueToken({ userId: w.sponsor.id, scopes: ["Directory.AccessAsUser.All"] });
    expect((await doctor({ ...tenant.env, AGENTID_ACCESS_TOKEN: token })).warnings).toEqual([
      expect.stringContaining("as the Azure CLI's tokens for users do"),
      expect.stringContaining("AGENTID_ACCESS_TOKEN is used, and AZURE_CLIENT_SECRET is not"),
      expect.stringContaining("needs an Entra role"),
      expect.stringMatching(/clock is 18\d seconds ahead of Graph's/),
    ]);
    expect((await doctor({ ...tenant.env, ARM_CLIENT_ID: NOBODY })).warnings[0]).toContain("ARM_CLIENT_ID names");
  });

  test("fails on a wrong secret, and does not repeat it", async () => {
    const { tenant } = await served();
    const { code, stdout, stderr } = await cli(
      { ...tenant.env, AZURE_CLIENT_SECRET: "not-the-one" },
      "doctor",
      "--json",
    );
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({ ok: false, error: expect.stringContaining("AADSTS7000215") });
    expect(stdout + stderr).not.toContain("not-the-one");
  });

  test("says so if the token does not show its permissions", async () => {
    const { tenant } = await served({ unknowns: { opaqueTokens: true } });
    const { ok, operations, warnings } = await doctor(tenant.env);
    expect({ ok, operations, warnings }).toEqual({ ok: true, warnings: [expect.stringContaining("opaque")] });
  });
});

describe("login", () => {
  const tokenIn = (stdout: string) => /^export AGENTID_ACCESS_TOKEN=(\S+)$/.exec(stdout)[1];

  test("prints a line whose token deploys as the person", async () => {
    const { tenant, w } = await served();
    const { code, stdout, stderr } = await cli(withoutSecret(tenant.env), "login", "--shell", "posix");
    expect(code).toBe(0);
    expect(stderr).toMatch(/enter the code \w{8}/);
    const { AZURE_TENANT_ID, AZURE_CLIENT_ID, ...addresses } = withoutSecret(tenant.env);
    w.stack.env = { ...addresses, AGENTID_ACCESS_TOKEN: tokenIn(stdout) };
    expect(await doctor(w.stack.env)).toMatchObject({ ok: true, identity: "user", clientId: AZURE_CLIENT_ID });
    expect((await w.stack.up({ bp: w.blueprint() })).steps).toEqual({ bp: "create" });
  });

  /** Runs the command with a browser that follows each redirect. */
  function loginInBrowser(env: NodeJS.ProcessEnv, ...args: string[]) {
    const BROWSER = join(__dirname, "browser.mjs");
    const own = { PATH: `${dirname(process.execPath)}:/usr/bin:/bin`, ...withoutSecret(env), BROWSER };
    return promisify(execFile)(process.execPath, [MAIN, "login", ...args], { env: own });
  }

  test("signs in through the browser, where the tenant blocks the device code", async () => {
    const { tenant } = await served({ deviceCodeAnswer: "blocked" });
    const token = tokenIn((await loginInBrowser(tenant.env)).stdout.trim());
    expect(await doctor({ ...withoutSecret(tenant.env), AGENTID_ACCESS_TOKEN: token })).toMatchObject({
      ok: true,
      identity: "user",
    });
    await expect(loginInBrowser(tenant.env, "--device-code")).rejects.toThrow(/AADSTS530035.*without --device-code/);
  });

  test("ends if the person declines in the browser, or never comes back", async () => {
    const { tenant } = await served({ browserAnswer: "decline" });
    await expect(loginInBrowser(tenant.env)).rejects.toThrow("AADSTS65004");
    tenant.configure({ browserAnswer: "none" });
    await expect(loginInBrowser({ ...tenant.env, AGENTID_TIMEOUT: "1s" })).rejects.toThrow("did not come back in time");
  });

  test.each([
    ["linux", {}, false],
    ["linux", { DISPLAY: ":0" }, true],
    ["linux", { BROWSER: "open", ACC_CLOUD: "PROD" }, false],
    ["darwin", {}, true],
    ["win32", { SSH_CONNECTION: "a" }, false],
  ] as const)("on %s with %j, a browser can open: %s", (platform, env, expected) => {
    expect(canOpenBrowser(env, platform)).toBe(expected);
  });

  test("waits for the person, and writes the line for PowerShell", async () => {
    const { tenant } = await served({ deviceCodeAnswer: "none" });
    setTimeout(() => tenant.configure({ deviceCodeAnswer: "approve" }), 500);
    const { stdout } = await cli(tenant.env, "login", "--shell", "PowerShell");
    expect(stdout).toMatch(/^\$env:AGENTID_ACCESS_TOKEN = 'eyJ\S+'$/);
  });

  test("explains a refusal", async () => {
    const { tenant } = await served();
    const { appId } = tenant.addClient({ publicClient: false });
    const failure = (text: string) => ({ code: 1, stdout: "", stderr: expect.stringContaining(text) });
    expect(await cli(tenant.env, "login", "--client-id", appId)).toEqual(failure("Allow public client flows"));
    expect(await cli(tenant.env, "login", "--client-id", NOBODY)).toEqual(failure("AADSTS700016"));
    tenant.configure({ deviceCodeAnswer: "decline" });
    expect(await cli(tenant.env, "login")).toEqual(failure("declined"));
  });

  test("a token for another tenant than the stack's own setting deploys nothing", async () => {
    const { tenant, w } = await served();
    w.stack.env.AGENTID_ACCESS_TOKEN = tenant.issueToken();
    w.stack.config["agentid:tenantId"] = NOBODY;
    expect((await w.stack.tryUp({ bp: w.blueprint() })).error).toContain(`is for tenant ${tenant.tenantId}`);
    expect(tenant.requests).toEqual([]);
  });

  test.each([false, true])("an expired token says to log in again (opaque: %s)", async (opaqueTokens) => {
    const { tenant, w } = await served({ clockSkewMs: -120 * MINUTE, unknowns: { opaqueTokens } });
    const token = tenant.issueToken({ userId: w.sponsor.id });
    tenant.configure({ clockSkewMs: 0 });
    w.stack.env.AGENTID_ACCESS_TOKEN = token;
    const { error } = await w.stack.tryUp({ bp: w.blueprint() });
    expect(error).toMatch(/expired.*Log in again with `npx pulumi-agent-id login`/);
    expect(error).not.toContain(token);
  });
});

describe("emulator", () => {
  const env = { ...neutralEnv(), AGENTID_CLIENT_SECRET: "for a real tenant" };

  test("runs a command with its variables alone, and exits as that does", async () => {
    const run = (...args: string[]) =>
      promisify(execFile)(process.execPath, [MAIN, "emulator", "--", ...args], { env });
    expect(JSON.parse((await run(process.execPath, MAIN, "doctor", "--json")).stdout).ok).toBe(true);
    await expect(run(process.execPath, "-e", "process.exit(7)")).rejects.toMatchObject({ code: 7 });
    await expect(run("no-such-command")).rejects.toMatchObject({ code: 1, stderr: expect.stringContaining("no-such") });
  });

  test("with --data, a second run has the tenant of the first, and a tenant file may be UTF-16", async () => {
    const cwd = projectFolder();
    writeFileSync(join(cwd, "t.json"), '\uFEFF{ "users": ["zoë@fabrikam.example"] }', "utf16le");
    const print = [process.execPath, "-p", "[process.env.AZURE_TENANT_ID, process.env.SPONSOR_ID].join()"];
    const run = (...flags: string[]) =>
      promisify(execFile)(process.execPath, [MAIN, "emulator", "--data", "d", ...flags, "--", ...print], { env, cwd });
    const { stdout } = await run("--tenant", "t.json");
    expect(stdout).toMatch(/^[\w-]{36},[\w-]{36}\n$/);
    expect((await run()).stdout).toBe(stdout);
    expect(readFileSync(join(cwd, "d/tenant.jsonl"), "utf8")).toContain("zoë@fabrikam.example");
    await expect(run("--tenant", "none.yaml")).rejects.toMatchObject({
      code: 1,
      stderr: expect.stringContaining("none.yaml"),
    });
  });

  test.each([
    ["posix", /^unset AGENTID_CLIENT_SECRET\n(export \w+=\S+\n)+$/],
    ["powershell", /^\$env:AGENTID_CLIENT_SECRET = \$null\n(\$env:\w+ = '[^']+'\n)+$/],
  ])("prints its variables for %s, and stops when told to", async (shell, lines) => {
    const child = spawn(process.execPath, [MAIN, "emulator", "--shell", shell], { env });
    const [printed] = await once(child.stdout, "data");
    child.kill();
    expect(String(printed)).toMatch(lines);
    expect(await once(child, "exit")).toEqual([0, null]);
  });
});
