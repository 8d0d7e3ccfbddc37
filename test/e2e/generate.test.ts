import fc from "fast-check";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Administrator } from "../../scripts/administrator";
import { makeUntidy } from "../../scripts/untidy-tenant";
import { addFamily, family } from "../cli/family";
import { cli } from "../cli/support";
import { toCommonJs } from "../support/compile";
import { role, writes } from "../support/world";
import { projectFolder, sandbox, served } from "./support";

test("a generated program adopts a large family without a write, and then previews empty", async () => {
  const { tenant, w } = await served();
  const large = family.filter(
    ({ keys, passwords, principal }) =>
      keys.length * passwords.length > 0 && principal?.agents.some(({ user }) => user),
  );
  const { appId } = addFamily(w, fc.sample(large, { seed: 3, numRuns: 1 })[0]);
  const source = join(projectFolder(), "index.ts");
  const generate = (...more: string[]) => cli(tenant.env, "generate", appId, "--output", source, ...more);
  expect(await generate()).toMatchObject({ code: 0, stdout: "" });
  expect(await generate()).toMatchObject({ code: 1, stderr: expect.stringContaining("--force") });
  writeFileSync(source, "// The file of a new project.");
  expect(await generate("--force")).toMatchObject({ code: 0, stdout: "" });
  const program = source.replace(/ts$/, "js");
  writeFileSync(program, toCommonJs(readFileSync(source, "utf8")));

  const stack = sandbox({ program, env: tenant.env });
  expect((await stack.must("preview")).output).not.toMatch(/adopting changes|drift:/);
  expect((await stack.must("up")).outputs.appId).toBe(appId);
  expect(writes(tenant)).toEqual([]);
  await stack.must("preview", { expectNoChanges: true });
});

/** Compiles a folder that `generate` wrote, and returns its program. */
function compiled(folder: string) {
  for (const file of readdirSync(folder).filter((name) => name.endsWith(".ts")))
    writeFileSync(join(folder, file.replace(/ts$/, "js")), toCommonJs(readFileSync(join(folder, file), "utf8")));
  return join(folder, "index.js");
}

test("from an audit to a watched tenant, and on to an adopted family", async () => {
  const { tenant, w } = await served();
  const [agentId] = makeUntidy(tenant)["risky-permission"];
  const admin = new Administrator(tenant);
  admin.consent(agentId, "User.Read", w.sponsor.id);
  const [folder, before] = [projectFolder(), w.everything()];
  const generate = (...args: string[]) =>
    cli(tenant.env, "generate", ...args, "--no-user-consent", "--output", folder, "--force");
  const stack = sandbox({ program: join(folder, "index.js"), env: tenant.env });
  const unmanaged = async () => {
    const file = join(folder, "stack.json");
    writeFileSync(file, JSON.stringify((await stack.must("export")).outputs));
    const { findings } = JSON.parse((await cli(tenant.env, "audit", "--state", file, "--json")).stdout);
    return findings.filter(({ check }) => check === "unmanaged").length;
  };
  expect(await unmanaged()).toBe(11);

  expect(await generate("--all", "--watch")).toMatchObject({ code: 0, stderr: expect.not.stringContaining("warning") });
  compiled(folder);
  expect((await stack.must("up")).output).not.toContain("drift:");
  await stack.must("preview", { expectNoChanges: true });
  expect(await unmanaged()).toBe(0);

  admin.grantRole(agentId, "Mail.Read");
  expect((await stack.must("preview")).output).toContain(
    'app role Mail.Read on Microsoft Graph, granted to agent "Triage"',
  );

  expect((await generate("Support agents", "--protect")).code).toBe(0);
  compiled(folder);
  await stack.must("up");
  await stack.must("preview", { expectNoChanges: true });
  expect((await stack.run("destroy")).output).toContain("protect");
  expect([writes(tenant), w.everything()]).toEqual([[], before]);
});

test("--all adopts two families, of which one holds a role of the other", async () => {
  const { tenant, w } = await served();
  const admin = new Administrator(tenant);
  const people = { sponsors: [w.sponsor.id] };
  const appRoles = [{ ...role("Call", { allowedMemberTypes: ["Application"] }), id: w.sponsor.id }];
  const [caller, called] = [admin.addFamily("Agents", people), admin.addFamily("Agents", people, { appRoles })];
  admin.grantRole(admin.addAgent(caller.appId, "Caller", people).id, "Call", called.appId);
  const folder = projectFolder();
  expect((await cli(tenant.env, "generate", "--all", "--output", folder)).code).toBe(0);
  const stack = sandbox({ program: compiled(folder), env: tenant.env });
  await stack.must("up");
  await stack.must("preview", { expectNoChanges: true });
  expect(writes(tenant)).toEqual([]);
});
