/** Microsoft's own libraries for Node, on the emulator. test/package runs the one for Python. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { agentEnvironment, type WorkloadCredential } from "../../provider";
import { projectFolder } from "../e2e/support";
import { NOBODY } from "../support/world";
import { claimsOf, deployedFamily, expectEverySignIn } from "./cases";

afterEach(() => jest.restoreAllMocks());

test("MSAL signs in as the agent, as its user and for a person, with each kind of credential", () =>
  expectEverySignIn(process.execPath, join(__dirname, "msal.mjs")));

describe("the Agents SDK, with the variables of agentEnvironment", () => {
  async function setUp() {
    const { tenant, given, run } = await deployedFamily();
    jest.replaceProperty(process, "env", tenant.env);
    const folder = projectFolder();
    const file = (name: "certificate" | "privateKey" | "federatedToken") => {
      writeFileSync(join(folder, name), given[name]);
      return join(folder, name);
    };
    const start = async (credential: WorkloadCredential, more = {}) => {
      const family = { blueprint: { appId: given.blueprintId }, agent: { appId: given.agentId } };
      const output = agentEnvironment({ format: "agents-sdk", ...family, credential });
      const variables = await new Promise<object>((resolve) => output.apply(resolve));
      return run([process.execPath, join(__dirname, "agents-sdk.mjs")], { ...variables, ...more });
    };
    return { tenant, given, file, start };
  }

  test.each(["a password", "a certificate", "sendX5C", "a Kubernetes token"])("signs in with %s", async (kind) => {
    const { given, file, start } = await setUp();
    const credential = {
      "a password": { secretText: given.secret },
      "a Kubernetes token": { workloadIdentity: true, tokenFile: file("federatedToken") },
    }[kind] ?? { certificateFile: file("certificate"), privateKeyFile: file("privateKey") };
    const more = kind === "sendX5C" ? { CONNECTIONS__SERVICE_CONNECTION__SETTINGS__SENDX5C: "true" } : {};
    const { settings, token } = await start(credential, more);
    expect(Boolean(settings.sendX5C)).toBe(kind === "sendX5C");
    expect(claimsOf(token)).toMatchObject({
      aud: "api://AzureADTokenExchange",
      appid: given.blueprintId,
      fmi_path: given.agentId,
    });
  });

  test("loads a managed identity", async () => {
    const { tenant, given, start } = await setUp();
    expect((await start({ managedIdentityClientId: NOBODY })).settings).toMatchObject({
      authType: "FederatedCredentials",
      clientId: given.blueprintId,
      tenantId: tenant.tenantId,
      federatedClientId: NOBODY,
      connectionsMap: [{ serviceUrl: "*", connection: "SERVICE_CONNECTION" }],
    });
  });
});
