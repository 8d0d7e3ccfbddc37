/** A tour on the real Pulumi engine, against the emulator. */
import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { startEmulator, type Emulator } from "../emulator";
import { MICROSOFT_GRAPH_APP_ID } from "../provider/directory/blocked-permissions";
import { connect } from "../provider/graph/session";
import { readSettings } from "../provider/settings/settings";
import { example, ROOT } from "./engine/paths";
import { Sandbox } from "./engine/sandbox";
import { auditUntidyTenant } from "./untidy-tenant";

const REPORT = join(ROOT, "demo-audit.html");
const flags = { color: process.stdout.isTTY ? ("always" as const) : ("never" as const) };

function step(title: string): void {
  console.log(`\n=== ${title} ===\n`);
}

/** Signs in over HTTPS with the Azure SDK, as a workload would. */
async function signIn(tenant: Emulator, clientId: string, secret: string): Promise<void> {
  const env = { ...tenant.env, AZURE_CLIENT_ID: clientId, AZURE_CLIENT_SECRET: secret };
  const caller = await connect(readSettings(() => undefined, env)).caller();
  assert.equal(caller.clientId, clientId);
  console.log(`Signed in as ${caller.clientId} in tenant ${caller.tenantId}.`);
}

async function quickstart(tenant: Emulator, stack: Sandbox): Promise<void> {
  step("pulumi up: a blueprint with its password, principal and guard");
  const { objectId, appId, clientSecret } = (await stack.must("up", flags)).outputs as Record<
    "objectId" | "appId" | "clientSecret",
    string
  >;
  const blueprint = `/v1.0/applications/${objectId}/microsoft.graph.agentIdentityBlueprint`;

  step("Sign in with the new secret");
  await signIn(tenant, appId, clientSecret);

  step("pulumi preview: nothing to do");
  await stack.must("preview", { ...flags, expectNoChanges: true });

  step("Rename it, and pulumi up: one update, and the same secret");
  const renamed = await stack.configure({ displayName: "Helpdesk agents" }).must("up", flags);
  assert.equal(renamed.outputs.clientSecret, clientSecret);

  step("Somebody edits the description and plants a password. A plain pulumi preview finds both");
  tenant.graph("PATCH", blueprint, { description: "Edited in the portal" });
  const planted = tenant.graph("POST", `${blueprint}/addPassword`, {
    passwordCredential: { displayName: "planted" },
  }).body;
  assert.ok((await stack.must("preview", flags)).output.includes(planted.keyId));

  step("pulumi up repairs both, and the secret still works");
  await stack.must("up", flags);
  assert.equal(tenant.graph("GET", blueprint).body.passwordCredentials.length, 1);
  await signIn(tenant, appId, clientSecret);

  step("pulumi destroy");
  await stack.must("destroy", flags);
}

async function agentFamily(tenant: Emulator, stack: Sandbox): Promise<void> {
  step("pulumi up: from a blueprint to an agent that can sign in");
  const outputs = (await stack.must("up", flags)).outputs as Record<
    "appId" | "clientSecret" | "agentId" | "agentClientId",
    string
  >;
  const claims = (): Record<string, unknown> =>
    tenant.signIn({ clientId: outputs.appId, clientSecret: outputs.clientSecret, agentId: outputs.agentClientId });

  step("The claims of the agent's token");
  console.log(claims());

  step("Somebody gives the agent Mail.Send. A plain pulumi preview names it");
  const api = tenant.graph<{ id: string; appRoles: { id: string; value: string }[] }>(
    "GET",
    `/v1.0/servicePrincipals(appId='${MICROSOFT_GRAPH_APP_ID}')`,
  ).body;
  tenant.graph("POST", `/v1.0/servicePrincipals/${outputs.agentId}/appRoleAssignments`, {
    principalId: outputs.agentId,
    resourceId: api.id,
    appRoleId: api.appRoles.find(({ value }) => value === "Mail.Send")?.id,
  });
  assert.match((await stack.must("preview", flags)).output, /Mail\.Send on Microsoft Graph/);

  step("pulumi up takes it away");
  await stack.must("up", flags);
  assert.doesNotMatch(String(claims().roles), /Mail\.Send/);

  step("pulumi destroy");
  await stack.must("destroy", flags);
}

async function main(): Promise<void> {
  const tenant = await startEmulator();
  const config = { sponsor: tenant.addUser().userPrincipalName, domain: tenant.domain };
  const [first, second] = ["quickstart", "agent-family"].map(
    (name) => new Sandbox({ program: example(name), env: tenant.env, config, echo: true }),
  ) as [Sandbox, Sandbox];
  // Ctrl-C reaches Pulumi too, which fails the step, so the clean-up below still runs.
  process.once("SIGINT", () => (process.exitCode = 130));
  try {
    await quickstart(tenant, first);
    await agentFamily(tenant, second);
    assert.deepEqual(tenant.graph("GET", "/v1.0/applications/microsoft.graph.agentIdentityBlueprint").body.value, []);
    step("pulumi-agent-id audit: another tenant, whose agents were made outside Pulumi");
    assert.equal(await auditUntidyTenant("--html", REPORT, "--fail-on", "high"), 3);
    step("Done. All of this ran against the local emulator");
    console.log(`Open the audit's report in a browser: ${pathToFileURL(REPORT)}`);
  } finally {
    first.remove();
    second.remove();
    await tenant.stop();
  }
}

main().catch((error: unknown) => {
  console.error(String(error));
  process.exitCode ??= 1;
});
