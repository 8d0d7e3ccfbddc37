/** Which credential a `Provider` pairs with the tenant and the client that it names. */
import { createTenant } from "../../../emulator";
import { Provider } from "../../../provider";
import { chooseMethod } from "../../../provider/auth/method";
import { connect } from "../../../provider/graph/session";
import { EXPLICIT } from "../../../provider/settings/explicit";
import { readSettings } from "../../../provider/settings/settings";

const [HOME, OTHER, OURS, THEIRS] = [1, 2, 3, 4].map((digit) => `${`${digit}`.repeat(8)}-0000-4000-8000-000000000000`);
const SECRET = { AZURE_TENANT_ID: HOME, AZURE_CLIENT_ID: OURS, AZURE_CLIENT_SECRET: "ours" };
const GITHUB = { ACTIONS_ID_TOKEN_REQUEST_URL: "https://localhost/token", ACTIONS_ID_TOKEN_REQUEST_TOKEN: "request" };

const settingsOf = (args: Record<string, string>, env: Record<string, string>) =>
  readSettings((key) => (key === EXPLICIT ? "true" : args[key.replace(/^agentid:/, "")]), env);

test.each([
  ["nothing", {}, SECRET, { kind: "secret", tenantId: HOME, clientId: OURS }],
  ["the variables' own ids", { tenantId: HOME.toUpperCase(), clientId: OURS }, SECRET, { kind: "secret" }],
  [
    "its own secret",
    { tenantId: OTHER, clientId: THEIRS, clientSecret: "theirs" },
    { ...SECRET, AGENTID_ACCESS_TOKEN: "token" },
    { kind: "secret", clientSecret: "theirs" },
  ],
  [
    "another client, with OIDC",
    { clientId: THEIRS, useOidc: "true" },
    { ...SECRET, ...GITHUB },
    { kind: "gitHub", tenantId: HOME },
  ],
  [
    "the client of the ARM_ variables",
    { tenantId: OTHER, clientId: THEIRS },
    { ...SECRET, ARM_TENANT_ID: OTHER, ARM_CLIENT_ID: THEIRS, ARM_CLIENT_SECRET: "theirs" },
    { kind: "secret", clientSecret: "theirs" },
  ],
  ["only a tenant, with no variables", { tenantId: OTHER }, {}, { kind: "cli", tenantId: OTHER }],
])("a provider that names %s signs in", (_, args, env, expected) => {
  const settings = settingsOf(args, env);
  expect({ ...settings, ...chooseMethod(settings) }).toMatchObject(expected);
});

test.each([
  ["another tenant", { tenantId: OTHER }, SECRET, "does not use AZURE_CLIENT_ID, AZURE_CLIENT_SECRET"],
  ["another client", { clientId: THEIRS }, SECRET, "AZURE_CLIENT_SECRET"],
  [
    "another client than a secret's",
    { clientId: THEIRS },
    { AZURE_CLIENT_ID: OURS, AGENTID_CLIENT_SECRET: "ours" },
    "AGENTID_CLIENT_SECRET",
  ],
  [
    "another client than a workload's",
    { clientId: THEIRS },
    { AZURE_CLIENT_ID: OURS, AZURE_FEDERATED_TOKEN_FILE: "file" },
    "AZURE_FEDERATED_TOKEN_FILE",
  ],
  ["a client, with no variables", { tenantId: OTHER, clientId: THEIRS }, {}, "has no credential"],
  ["OIDC outside a pipeline", { tenantId: OTHER, clientId: THEIRS, useOidc: "true" }, SECRET, "id-token: write"],
  ["an empty tenant", { tenantId: " " }, SECRET, "`tenantId` is empty"],
])("a provider that names %s does not", (_, args, env, message) => {
  expect(() => chooseMethod(settingsOf(args, env))).toThrow(message);
});

test.each([
  [OTHER, "its credential is for"],
  ["customer.example", "cannot tell whether AGENTID_ACCESS_TOKEN is for that one"],
])("a token that may be for another tenant than %s is never sent", async (tenantId, message) => {
  const tenant = createTenant();
  const env = { AGENTID_ACCESS_TOKEN: tenant.issueToken(), AGENTID_GRAPH_ENDPOINT: "https://localhost" };
  const client = connect(settingsOf({ tenantId }, env), tenant.handle);
  const call = { method: "GET", path: "/applications", action: "read", permission: "" } as const;
  await expect(client.send(call, undefined, { repeatable: true })).rejects.toThrow(message);
  expect(tenant.requests).toEqual([]);
});

test("a misspelt setting is refused", () => {
  expect(() => new Provider("customer", { tenantID: OTHER } as object)).toThrow('Did you mean "tenantId"');
});
