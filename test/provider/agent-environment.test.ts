import * as pulumi from "@pulumi/pulumi";
import * as agentid from "../../provider";
import { UNKNOWN } from "../../provider/schema/unknown";
import { check } from "../../provider/workload/check";

const guid = (digit: number) => `${digit}`.repeat(8) + "-aaaa-4bbb-8ccc-dddddddddddd";
const [TENANT, OTHER_TENANT, BLUEPRINT, AGENT, IDENTITY, STRANGER] = [1, 2, 3, 4, 5, 6].map(guid);
const SDK = "CONNECTIONS__SERVICE_CONNECTION__SETTINGS__";
const plain = { format: "agents-sdk", blueprint: { appId: BLUEPRINT }, agent: { appId: AGENT } } as const;
const valueOf = (output: pulumi.Output<object>) => (output as unknown as { promise(): Promise<object> }).promise();
const environment = (args: object) => agentid.agentEnvironment({ ...plain, ...args } as agentid.AgentEnvironmentArgs);

let count = 0;
const name = () => `resource${++count}`;
const newAgent = (opts?: pulumi.CustomResourceOptions) => new agentid.AgentIdentity(name(), {} as never, opts);
const newPassword = (blueprintId: string) => new agentid.BlueprintPassword(name(), { blueprintId });

beforeAll(() =>
  pulumi.runtime.setMocks({
    newResource: ({ type, inputs, id }) => ({
      id: BLUEPRINT,
      state: {
        ...inputs,
        appId: type.endsWith(":AgentIdentity") ? AGENT : BLUEPRINT,
        agentIdentityBlueprintId: BLUEPRINT,
        secretText: id ? undefined : "s3cret",
      },
    }),
    call: () => ({}),
  }),
);
beforeEach(() => void jest.replaceProperty(process, "env", { AZURE_TENANT_ID: TENANT }));
afterEach(() => jest.restoreAllMocks());

test("a password makes the result secret, and whatever takes it depends on that password", async () => {
  const password = newPassword(BLUEPRINT);
  const blueprint = new agentid.AgentIdentityBlueprint(name(), {} as never);
  const output = environment({ blueprint, agent: newAgent(), credential: password });
  expect(await valueOf(output)).toEqual({
    [`${SDK}CLIENTID`]: BLUEPRINT,
    [`${SDK}TENANTID`]: TENANT,
    [`${SDK}AUTHTYPE`]: "ClientSecret",
    [`${SDK}CLIENTSECRET`]: "s3cret",
    CONNECTIONSMAP__0__SERVICEURL: "*",
    CONNECTIONSMAP__0__CONNECTION: "SERVICE_CONNECTION",
    AGENT_CLIENT_ID: AGENT,
  });
  expect(await pulumi.isSecret(output)).toBe(true);
  const resources = await (output as unknown as { allResources(): Promise<Set<object>> }).allResources();
  expect(resources.has(password)).toBe(true);
});

test.each([
  [{ secretText: "s3cret" }, true, { SourceType: "ClientSecret", ClientSecret: "s3cret" }],
  [{ certificateFile: "/a.pfx" }, false, { SourceType: "Path", CertificateDiskPath: "/a.pfx" }],
  [
    { certificateFile: "/a.pfx", certificatePassword: "open" },
    true,
    { SourceType: "Path", CertificateDiskPath: "/a.pfx", CertificatePassword: "open" },
  ],
  [
    { managedIdentityClientId: ` ${IDENTITY.toUpperCase()}` },
    false,
    { SourceType: "SignedAssertionFromManagedIdentity", ManagedIdentityClientId: IDENTITY },
  ],
  [
    { workloadIdentity: true },
    false,
    {
      SourceType: "SignedAssertionFilePath",
      SignedAssertionFileDiskPath: "/var/run/secrets/azure/tokens/azure-identity-token",
    },
  ],
])("the sidecar's variables for %j", async (credential, isSecret, expected) => {
  const output = environment({ format: "sidecar", credential });
  expect(await valueOf(output)).toEqual({
    AzureAd__Instance: "https://login.microsoftonline.com/",
    AzureAd__TenantId: TENANT,
    AzureAd__ClientId: BLUEPRINT,
    ...Object.fromEntries(
      Object.entries(expected).map(([key, value]) => [`AzureAd__ClientCredentials__0__${key}`, value]),
    ),
    DownstreamApis__Graph__BaseUrl: "https://graph.microsoft.com/v1.0",
    DownstreamApis__Graph__Scopes__0: "https://graph.microsoft.com/.default",
    DownstreamApis__Graph__RequestAppToken: "true",
    DownstreamApis__GraphAsUser__BaseUrl: "https://graph.microsoft.com/v1.0",
    DownstreamApis__GraphAsUser__Scopes__0: "https://graph.microsoft.com/.default",
    Sidecar__AllowOverrides__GetAuthorizationHeaderUnauthenticated: "true",
    AGENT_CLIENT_ID: AGENT,
  });
  expect(await pulumi.isSecret(output)).toBe(isSecret);
});

test("the tenant and the cloud are those of the agent's provider, whose secret stays out", async () => {
  const settings = { tenantId: OTHER_TENANT, clientId: STRANGER, clientSecret: pulumi.secret("the deployer's") };
  const provider = new agentid.Provider(name(), { ...settings, environment: "usgovernment" });
  const output = environment({ agent: newAgent({ provider }), credential: { workloadIdentity: true } });
  expect(await valueOf(output)).toMatchObject({
    [`${SDK}TENANTID`]: OTHER_TENANT,
    [`${SDK}AUTHORITYENDPOINT`]: "https://login.microsoftonline.us",
  });
  expect(await pulumi.isSecret(output)).toBe(false);
});

test("`tenantId` stands in for settings that lack the tenant's id", async () => {
  process.env.AZURE_TENANT_ID = "contoso.example";
  const output = environment({ credential: { workloadIdentity: true }, tenantId: pulumi.output(OTHER_TENANT) });
  expect(await valueOf(output)).toMatchObject({ [`${SDK}TENANTID`]: OTHER_TENANT });
});

// A failed output would end the process, so these call its check. e2e/running.test.ts sees one fail a preview.
test.each([
  [{ format: "sdk" }, "format"],
  [{ agent: {} }, "`agent.appId` is required"],
  [{ credential: undefined }, "`credential` is required"],
  [{ credential: {} }, "exactly one of"],
  [{ credential: { secretText: "a", workloadIdentity: true } }, "exactly one of"],
  [{ credential: { managedIdentityClientId: "mine" } }, "credential.managedIdentityClientId"],
  [{ credential: { secretText: "a", tokenFile: "/t" } }, "needs `workloadIdentity: true`"],
  [{ credential: { certificateFile: "/a.pem" } }, "as PEM"],
  [{ format: "sidecar", credential: { certificateFile: "/a", privateKeyFile: "/k" } }, "path of a PFX"],
  [{ tenant: TENANT }, "`tenant` is not a known property"],
])("%j is refused", async (wrong, message) => {
  const args = { ...plain, credential: { workloadIdentity: true }, ...wrong };
  await expect(check(args as never, args)).rejects.toThrow(message);
});

test("an agent or a password of another blueprint is refused", async () => {
  const inputs = { ...plain, credential: { secretText: "s3cret" } };
  const other = { ...inputs, blueprint: { appId: STRANGER } };
  await expect(check({ ...other, agent: newAgent() }, other)).rejects.toThrow("`agent` is of another blueprint");
  const blueprint = new agentid.AgentIdentityBlueprint(name(), {} as never);
  await expect(check({ ...inputs, blueprint, credential: newPassword(STRANGER) }, inputs)).rejects.toThrow(
    "password of another blueprint",
  );
});

test("a component may stand for the agent and for the password", async () => {
  const component = Object.assign(new pulumi.ComponentResource("test:index:Agent", name()), {
    appId: AGENT,
    secretText: "own",
  });
  expect(await valueOf(environment({ agent: component, credential: component }))).toMatchObject({
    [`${SDK}CLIENTSECRET`]: "own",
    AGENT_CLIENT_ID: AGENT,
  });
});

test("a member that is not known yet is no second credential", async () => {
  const args = { ...plain, credential: { secretText: "s3cret", workloadIdentity: UNKNOWN, tokenFile: UNKNOWN } };
  await expect(check(args as never, args)).resolves.toBeUndefined();
});

test("a key or a federated credential is not what a workload has", () => {
  const credential = new agentid.BlueprintFederatedCredential(name(), {} as never);
  expect(() => environment({ credential })).toThrow("{ managedIdentityClientId }");
});
