/** The program that the README and the tutorial show, with the permissions that they name. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { cli } from "../cli/support";
import { projectFolder, sandbox, served, signIn } from "../e2e/support";
import { toCommonJs } from "../support/compile";
import { blocksIn, missingLines, readPage, section } from "../support/manual";
import { AGENTS } from "../support/world";

const readme = readPage("README.md");
const inTenant = section("docs/tutorial.md", "In a tenant");
const permissionsIn = (text: string) => text.match(/\b[A-Z]\w+\.\w+\.All\b/g);
const permissions = permissionsIn(section("README.md", "Install it"));

test("with the README's permissions, its program makes an agent that signs in, and its drift is as shown", async () => {
  const { tenant, w } = await served({ unknowns: { signInNeedsPrincipal: true } });
  tenant.addUser({ userPrincipalName: "sponsor@contoso.example" });
  const program = join(projectFolder(), "index.js");
  writeFileSync(program, toCommonJs(blocksIn(readme, "ts")[0]));
  const stack = sandbox({ program, env: { ...tenant.env, ...tenant.addClient({ permissions }).env } });

  const { blueprintAppId, clientSecret, agentAppId } = (await stack.must("up")).outputs;
  expect(signIn(tenant, blueprintAppId, clientSecret, agentAppId).roles).toEqual(["User.Read.All"]);

  w.admin("PATCH", `/v1.0/servicePrincipals/${w.ids(AGENTS)[0]}`, { displayName: "Renamed" });
  expect(missingLines((await stack.must("preview")).output, blocksIn(readme, "text")[0])).toEqual([]);
  await stack.must("up");
  expect(w.list(AGENTS)).toMatchObject([{ displayName: "Triage" }]);

  await stack.must("destroy");
  expect(w.everything()).toEqual([]);
});

test.each(["sh", "powershell"])("the tutorial grants the same permissions in %s", (language) => {
  expect(permissionsIn(blocksIn(inTenant, language)[0])).toEqual(permissions);
});

test("with them, doctor prints what the tutorial shows", async () => {
  const { tenant } = await served();
  const { stdout } = await cli({ ...tenant.env, ...tenant.addClient({ permissions }).env }, "doctor");
  expect(missingLines(stdout, blocksIn(inTenant, "text")[0])).toEqual([]);
});
