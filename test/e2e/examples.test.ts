import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { createCertificate } from "../../emulator";
import { ROOT } from "../../scripts/engine/paths";
import { hasLanguageHost } from "../support/language-host";
import { exampleOn, served, signIn } from "./support";

const run = promisify(execFile);

test("quickstart: the secret signs in", async () => {
  const { tenant } = await served({ unknowns: { signInNeedsPrincipal: true } });
  const { appId, clientSecret } = (await exampleOn(tenant, "quickstart").must("up")).outputs;
  expect(signIn(tenant, appId, clientSecret).appid).toBe(appId);
});

(hasLanguageHost() ? test : test.skip)(
  "the root project deploys with a plain `pulumi up` (needs pulumi-language-nodejs on PATH)",
  async () => {
    const { tenant, w } = await served();
    const { env, folder } = exampleOn(tenant, "quickstart");
    const pulumi = (...args: string[]) => run("pulumi", args, { cwd: ROOT, env: { ...env, SPONSOR_ID: w.sponsor.id } });
    const stack = `test-${folder.slice(-6)}`;
    await pulumi("stack", "init", stack);
    try {
      await pulumi("up", "--yes");
      expect(w.everything()).toHaveLength(2);
      await pulumi("preview", "--expect-no-changes");
      await pulumi("destroy", "--yes");
      expect(w.everything()).toEqual([]);
    } finally {
      await pulumi("stack", "rm", "--yes", "--force", stack);
    }
  },
);

test("rotation: both secrets work inside the overlap, and only the new one after it", async () => {
  const { tenant } = await served();
  const stack = exampleOn(tenant, "rotation", { overlap: "0.001s" });
  const { appId, clientSecret: old } = (await stack.must("up")).outputs;
  const { clientSecret: next } = (await stack.configure({ generation: "2" }).must("up")).outputs;
  expect(next).not.toBe(old);
  for (const secret of [old, next]) expect(signIn(tenant, appId, secret).appid).toBe(appId);

  expect((await stack.must("up")).outputs).toMatchObject({ clientSecret: next, previousKeyIds: [] });
  expect(() => signIn(tenant, appId, old)).toThrow("AADSTS");
  expect(signIn(tenant, appId, next).appid).toBe(appId);
});

test("certificate-rolling: A to B to C", async () => {
  const { tenant, w } = await served();
  const stack = exampleOn(tenant, "certificate-rolling");
  let proof = {};
  for (const { certificate, privateKey, thumbprint } of [1, 2, 3].map(() => createCertificate())) {
    const { outputs } = await stack.configure({ certificate, ...proof }, true).must("up");
    expect(w.admin("GET", w.path("", outputs.objectId as string)).keyCredentials).toMatchObject([
      { customKeyIdentifier: thumbprint },
    ]);
    expect(stack.writtenText()).not.toContain(privateKey.split("\n")[5]);
    proof = { proofCertificate: certificate, proofPrivateKey: privateKey };
  }
  expect(tenant.requests.filter(({ path }) => path.endsWith("/addKey"))).toHaveLength(2);
});

test("federated: a token from GitHub signs in, and there is no secret", async () => {
  const { tenant } = await served();
  const clientId = (await exampleOn(tenant, "federated", { repository: "contoso@1234/agents@5678" }).must("up")).outputs
    .appId as string;
  const clientAssertion = tenant.issueFederatedToken({
    issuer: "https://token.actions.githubusercontent.com",
    subject: "repo:contoso@1234/agents@5678:ref:refs/heads/main",
  });
  expect(tenant.signIn({ clientId, clientAssertion }).appid).toBe(clientId);
  expect(tenant.graph("GET", `/v1.0/applications(appId='${clientId}')`).body.passwordCredentials).toEqual([]);
});

test("adopt: the preview shows the changes, and the option can then go", async () => {
  const { tenant, w } = await served();
  const { id, appId } = w.foreignBlueprint({ tags: ["theirs"] });
  const stack = exampleOn(tenant, "adopt", { objectId: id });
  expect((await stack.must("preview")).output).toContain(
    'adopting changes displayName: live "Theirs", declared "Legacy agents"',
  );
  expect((await stack.must("up")).outputs).toMatchObject({ appId, owners: expect.any(Array) });
  expect(w.admin("GET", w.path("", id))).toMatchObject({ displayName: "Legacy agents", tags: ["theirs"] });
  await stack.configure({ objectId: "" }).must("preview", { expectNoChanges: true });
});

test("agent-family, under lag: the agent inherits a role until that is taken away, and stops with its principal", async () => {
  const { tenant, w } = await served({ lagMs: 1500 });
  const stack = exampleOn(tenant, "agent-family");
  const { appId, clientSecret, agentClientId } = (await stack.must("up")).outputs;
  const roles = () => (signIn(tenant, appId, clientSecret, agentClientId).roles as string[]).sort();
  expect(roles()).toEqual(["Mail.Read", "User.Read.All"]);
  await stack.configure({ inherit: "false" }).must("up");
  expect(roles()).toEqual(["Mail.Read"]);
  await stack.configure({ enabled: "false" }).must("up");
  expect(roles).toThrow("AADSTS");
  await stack.must("destroy");
  expect(w.everything()).toEqual([]);
  expect(w.list("/v1.0/oauth2PermissionGrants")).toEqual([]);
});

test("agent-user, under lag: a licensed user with a manager gets a scope that was consented for it alone", async () => {
  const { tenant, w } = await served({ lagMs: 1500 });
  const { skuId } = tenant.addLicense({ skuPartNumber: "SPE_E5", units: 1 });
  const stack = exampleOn(tenant, "agent-user", { sponsor: w.sponsor.userPrincipalName });
  await stack.must("preview");
  const outputs = (await stack.must("up")).outputs as Record<string, string>;
  const { appId: clientId, clientSecret, agentClientId: agentId, userPrincipalName: agentUser } = outputs;
  const user = w.admin("GET", `/beta/users/${agentUser}`);
  expect(user).toMatchObject({ usageLocation: "GB", assignedLicenses: [{ skuId }] });
  expect(w.admin("GET", `/v1.0/users/${user.id}/manager`).id).toBe(w.sponsor.id);
  expect(w.list("/v1.0/oauth2PermissionGrants")).toMatchObject([{ consentType: "Principal", principalId: user.id }]);
  expect(tenant.signIn({ clientId, clientSecret, agentId, agentUser }).scp).toBe("Mail.Send");
  await stack.must("preview", { expectNoChanges: true });
  await stack.must("destroy");
  expect([...w.everything(), ...w.list("/v1.0/oauth2PermissionGrants")]).toEqual([]);
});

test("testing: its own two tests pass", async () => {
  const { tenant } = await served();
  const files = ["mocks", "emulator"].map((name) => `dist/examples/testing/${name}.test.js`);
  const { stdout } = await run(process.execPath, ["--test", "--test-reporter=tap", ...files], {
    cwd: ROOT,
    env: exampleOn(tenant, "testing").env,
  });
  expect(stdout).toContain("# pass 2");
});
