/** What `generate` does to a folder. */
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Emulator, startEmulator } from "../../emulator";
import { Administrator } from "../../scripts/administrator";
import { cli } from "./support";

let [tenant, admin, folder]: [Emulator, Administrator, string] = [undefined, undefined, ""];

beforeEach(async () => {
  tenant = await startEmulator();
  admin = new Administrator(tenant);
  folder = join(mkdtempSync(join(tmpdir(), "generate-")), "families");
});
afterEach(async () => {
  rmSync(join(folder, ".."), { recursive: true });
  await tenant.stop();
});

const add = (name: string) => admin.addFamily(name, { sponsors: [tenant.addUser().id] });
const generate = (...args: string[]) => cli(tenant.env, "generate", ...args, "--output", folder);
const files = () =>
  Object.fromEntries(readdirSync(folder).map((file) => [file, readFileSync(join(folder, file), "utf8")]));
const imports = () => [...files()["index.ts"].matchAll(/^import "\.\/(.*)";/gm)].map(([, module]) => `${module}.ts`);

test("any name gives a file of its own inside the folder, and the index imports each", async () => {
  const names = { "../../etc": "etc", index: "index", Index: "index", 日本: "family", "Zoë's: agents": "zoe-s-agents" };
  const expected = Object.entries(names)
    .map(([name, start]) => `${start}-${add(name).appId.slice(0, 8)}.ts`)
    .sort();
  expect((await generate("--all", "--watch")).code).toBe(0);
  expect([Object.keys(files()).filter((file) => file !== "index.ts"), imports()]).toEqual([expected, expected]);
});

test("nothing is overwritten without --force", async () => {
  add("First");
  await generate("--all", "--watch");
  const before = files();
  add("Second");
  expect(await generate("--all")).toMatchObject({ code: 1, stderr: expect.stringContaining("--force") });
  expect(files()).toEqual(before);
  expect((await generate("Second", "--watch")).code).toBe(0);
  expect(imports()).toHaveLength(2);
});

test("a later call keeps edits of the index, a renamed family's file, and what has been adopted", async () => {
  const [renamed, gone] = ["Renamed", "Gone", "Adopted"].map(add);
  await generate("--all", "--watch");
  await generate("Adopted", "--force");
  writeFileSync(join(folder, "index.ts"), `${files()["index.ts"]}export const mine = 1;\n`);
  const before = files();
  admin.onBlueprint(renamed.id, "PATCH", "", { displayName: "Other" });
  admin.onBlueprint(gone.id, "DELETE", "");
  const { code, stderr } = await generate("--all", "--watch", "--force");
  expect([code, stderr.match(/warning: .*/g)]).toEqual([
    0,
    [expect.stringMatching(/gone-.* is gone/), expect.stringMatching(/adopted-.* is kept/)],
  ]);
  expect(files()).toEqual({
    ...before,
    [`renamed-${renamed.appId.slice(0, 8)}.ts`]: expect.stringContaining("otherBlueprint"),
  });
});

test("a watching program never takes the place of one that manages objects", async () => {
  const module = `agents-${add("Agents").appId.slice(0, 8)}`;
  const index = join(folder, "index.ts");
  mkdirSync(folder);
  await cli(tenant.env, "generate", "Agents", "--output", index);
  const before = files()["index.ts"];
  expect((await cli(tenant.env, "generate", "Agents", "--watch", "--output", index, "--force")).code).toBe(1);
  await generate("--all", "--watch", "--force");
  expect(files()["index.ts"]).toBe(`${before}import "./${module}";\n`);
});

test("an adopting file is written again only if the new one has all its resources", async () => {
  const { appId } = add("Agents");
  const people = { sponsors: [tenant.addUser().id] };
  admin.addAgent(appId, "First", people);
  await generate("--all");
  admin.addAgent(appId, "Second", people);
  expect((await generate("--all", "--protect", "--force")).code).toBe(0);
  const before = files();
  expect(Object.values(before).join()).toMatch(/"Second"[^]*agentSponsors/);
  const { code, stderr } = await generate("--all", "--no-agents", "--force");
  expect([code, stderr, files()]).toEqual([
    1,
    expect.stringMatching(/lacks AgentIdentity "agents-\w+-first-agent", /),
    before,
  ]);
});

test("a file that is deleted and written again keeps its name, and the index keeps its lines", async () => {
  const { id } = add("Agents");
  mkdirSync(folder);
  writeFileSync(join(folder, "index.ts"), 'import "./vault";');
  await generate("--all");
  const before = files();
  expect(before["index.ts"]).toMatch(/^import ".\/vault";\nimport ".\/agents-\w+";\n$/);
  const [, file] = imports();
  rmSync(join(folder, file));
  admin.onBlueprint(id, "PATCH", "", { displayName: "Helpers" });
  await generate("--all", "--watch");
  expect(files()).toEqual({ ...before, [file]: expect.stringContaining("BlueprintGuard") });
});

describe("a file that was edited", () => {
  /** Returns what `generate --force` prints, and whether the edit is still there. */
  async function afterEdit(edit: (text: string) => string, ...flags: string[]) {
    add("Our new Agent(beta)");
    await generate("--all", ...flags);
    const [file] = imports();
    const edited = edit(files()[file]);
    writeFileSync(join(folder, file), edited);
    const { stderr } = await generate("--all", "--force", ...flags);
    return { stderr, isKept: files()[file] === edited };
  }

  test.each([
    ['new azure.keyvault.Secret("stored", {});', 'lacks Secret "stored"'],
    ["const pw = new BlueprintPassword(\n  'pw',\n  {},\n);", 'lacks BlueprintPassword "pw"'],
    ['fetch("https://example.com"); new ResourceGroup(name);', "lacks ResourceGroup name"],
  ])("is kept with %j", async (line, message) => {
    expect(await afterEdit((text) => text + line)).toEqual({ stderr: expect.stringContaining(message), isKept: true });
  });

  test("is kept with a resource, also if it only watched", async () => {
    expect((await afterEdit((text) => `${text}new keyvault.Secret("stored", {});`, "--watch")).isKept).toBe(true);
  });

  test.each(["protect", "retainOnDelete"])("is kept with the option %s", async (option) => {
    expect(await afterEdit((text) => text.replace("{ import:", `{ ${option}: true, import:`))).toEqual({
      stderr: expect.stringContaining(`lacks the option \`${option}\` of AgentIdentityBlueprint "our-`),
      isKept: true,
    });
  });

  test.each([
    '// new agentid.AgentIdentity("old", {});',
    'const made = [new Date(0), new pulumi.Config("other"), "new Secret(text)"];',
  ])("is written again with %j", async (line) => {
    expect((await afterEdit((text) => text + line)).isKept).toBe(false);
  });
});

test("a resource's name does not pass to another object", async () => {
  const { appId } = add("Agents");
  const people = { sponsors: [tenant.addUser().id] };
  const { id } = admin.addAgent(appId, "Worker", people);
  await generate("--all");
  const before = files();
  admin.call("PATCH", `/servicePrincipals/${id}`, { displayName: "Old worker" });
  admin.addAgent(appId, "Worker", people);
  const { code, stderr } = await generate("--all", "--force");
  expect([code, stderr, files()]).toEqual([
    1,
    expect.stringMatching(/adopts other objects as AgentIdentity "agents-\w+-worker-agent"/),
    before,
  ]);
});

test("a missing permission is named once, with the families that it concerns", async () => {
  ["First", "Second"].map(add);
  const { env } = tenant.addClient({ permissions: ["Application.Read.All"] });
  const { stderr } = await cli(env, "generate", "--all", "--watch", "--output", folder);
  expect(stderr.match(/.*needs the application permission.*/g)).toEqual([
    expect.stringMatching(/\(In first-\w+, second-\w+\.\)$/),
  ]);
});

test("a family that cannot be read is named, and the others are written", async () => {
  const [, broken] = ["Good", "Broken"].map(add);
  const path = new RegExp(`${broken.id}.*inheritablePermissions`);
  tenant.failNext({ path, times: Infinity, fault: { status: 400, code: "BadRequest", message: "No" } });
  expect(await generate("--all", "--watch")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/error: .*broken-\w+\.ts was not written/),
  });
  expect(imports()).toEqual([expect.stringMatching(/^good-/)]);
});

test.each([
  [["--all"], "--all needs --output"],
  [["--all", "--output", "index.ts"], "names a folder"],
  [["Agents", "--all", "--output", "x"], "not both"],
])("%j is a wrong call", async (args, message) => {
  expect(await cli(tenant.env, "generate", ...args)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});
