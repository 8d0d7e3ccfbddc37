// An integration test: the real engine against the emulator. It needs `pulumi` on PATH.
import { LocalWorkspace } from "@pulumi/pulumi/automation";
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import { test } from "node:test";
import { startEmulator } from "pulumi-agent-id/emulator";
import { supportAgents } from "./support-agents";

void test("the deployed secret signs in", async (t) => {
  const tenant = await startEmulator();
  const folder = mkdtempSync(join(tmpdir(), "stack-"));
  t.after(async () => {
    await tenant.stop();
    rmSync(folder, { recursive: true });
  });

  // An inline program does not see the workspace's variables, so they go into this process.
  for (const name of Object.keys(process.env)) if (/^(ARM|AZURE|AGENTID)_/.test(name)) delete process.env[name];
  Object.assign(process.env, tenant.env, {
    // On Windows, Pulumi takes file://C:/…, and not the file:///C:/… that `pathToFileURL` gives.
    PULUMI_BACKEND_URL: `file://${folder.split(sep).join("/")}`,
    PULUMI_CONFIG_PASSPHRASE: "test",
  });

  const sponsor = tenant.addUser();
  const program = (): Promise<Record<string, unknown>> => {
    const { blueprint, password } = supportAgents(sponsor.id);
    return Promise.resolve({ appId: blueprint.appId, secret: password.secretText });
  };
  const stack = await LocalWorkspace.createStack(
    { projectName: "test", stackName: "test", program },
    { workDir: folder },
  );
  const { outputs } = await stack.up();

  const clientId = String(outputs.appId?.value);
  assert.equal(tenant.signIn({ clientId, clientSecret: String(outputs.secret?.value) }).appid, clientId);
});
