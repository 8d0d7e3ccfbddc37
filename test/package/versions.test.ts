/** The provider leans on internals of Pulumi's SDK, so this tries both ends of the range that we allow. */
import { cpSync, mkdtempSync } from "node:fs";
import { join } from "node:path";
import { realStack } from "../e2e/real-stack";
import { served } from "../e2e/support";
import { consumer } from "../support/consumer";
import { credentials, ref } from "../support/program";
import { child, password } from "../support/world";
import { install, MANIFEST, run, scratchFolder } from "./support";

jest.setTimeout(900_000);

const folder = scratchFolder();
const oldest = MANIFEST.peerDependencies["@pulumi/pulumi"].replace("^", "");

test.each([
  [`@pulumi/pulumi@${oldest}`, "node@20"],
  ["@pulumi/pulumi@latest", "node@22"],
])("a stack deploys, rotates and is destroyed with %s and %s", async (sdk, nodePackage) => {
  const cwd = mkdtempSync(join(folder, "project-"));
  await install(cwd, sdk, nodePackage);
  const node = join(cwd, "node_modules/node/bin/node");
  expect(await run(cwd, node, "--version")).toMatch(`v${nodePackage.slice(-2)}.`);
  cpSync(join(__dirname, "../e2e/programs"), cwd, { recursive: true });

  const { tenant, w } = await served();
  const stack = realStack(tenant, { cwd, node, program: join(cwd, "from-model.mjs") });
  const program = (generation: string, fails = false) => ({
    bp: w.blueprint(),
    password: password({ overlap: "0.001s", rotateWhenChanged: { generation } }),
    vault: consumer(ref("password", "secretText"), fails),
    guard: child("BlueprintGuard", { credentials: credentials("password"), onUnmanaged: "remove" }),
  });
  const { bp, password: first } = (await stack.must("up", program("1"))).outputs;
  const keyIds = () => w.admin("GET", w.path("", bp.id)).passwordCredentials.map(({ keyId }) => keyId);

  expect((await stack.must("preview", program("2"))).steps).toMatchObject({ password: "update", vault: "update" });
  for (const continueOnError of [false, true]) {
    expect((await stack.run("up", program("2", true), { continueOnError })).output).toContain("The consumer failed");
    expect(keyIds()).toContain(first.keyId);
  }

  w.admin("POST", w.path("/addPassword", bp.id), { passwordCredential: { displayName: "planted" } });
  const { outputs, output } = await stack.must("up", program("2"));
  expect(output).not.toContain("internals");
  expect(keyIds()).toEqual([outputs.password.keyId]);
  expect(tenant.signIn({ clientId: bp.appId, clientSecret: outputs.vault.value }).appid).toBe(bp.appId);
  expect((await stack.must("preview", program("2"))).steps).toEqual({});
  await stack.must("destroy", {});
  expect(w.everything()).toEqual([]);
});
