/** The command's options, files and exit codes. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Emulator, startEmulator } from "../../../emulator";
import { Administrator } from "../../../scripts/administrator";
import { ROOT } from "../../../scripts/engine/paths";
import { readState } from "../../../provider/cli/audit/input-files";
import { cli } from "../support";
import { HOSTILE_NAMES } from "./names";

let tenant: Emulator;
let admin: Administrator;
let people: { sponsors: string[]; owners: string[] };
let folder: string;

beforeAll(() => void (folder = mkdtempSync(join(tmpdir(), "audit-"))));
afterAll(() => rmSync(folder, { recursive: true }));
beforeEach(async () => {
  tenant = await startEmulator();
  admin = new Administrator(tenant);
  people = { sponsors: [tenant.addUser().id], owners: [tenant.addUser().id] };
});
afterEach(() => tenant.stop());

const audit = (...args: string[]) => cli(tenant.env, "audit", ...args);
const result = async (...args: string[]) => JSON.parse((await audit("--json", ...args)).stdout);

function saved(name: string, content: object | string | Buffer) {
  const isText = typeof content === "string" || Buffer.isBuffer(content);
  writeFileSync(join(folder, name), isText ? content : JSON.stringify(content, undefined, 2));
  return join(folder, name);
}

function mailer(name = "Mailer") {
  const family = admin.addFamily(name, people);
  const agentId = admin.addAgent(family.appId, name, people).id;
  admin.grantRole(agentId, "Mail.Send");
  return { ...family, agentId };
}

const resource = (type: string, id: string, more = {}) => ({
  type: `pulumi-nodejs:dynamic/agentid:${type}`,
  id,
  ...more,
});
const stateOf = (...resources: object[]) => ({ version: 3, deployment: { resources } });

test("--json has the families and the findings", async () => {
  const { id, appId, agentId } = mailer();
  const { blueprints, ...rest } = await result();
  expect(blueprints).toMatchObject([{ id, appId, displayName: "Mailer", agents: [{ id: agentId }] }]);
  expect(rest).toEqual({
    tenantId: tenant.tenantId,
    usersWithoutAgent: [],
    findings: [
      {
        ...{ check: "risky-permission", severity: "high", subjectId: agentId, blueprintAppId: appId },
        itemId: "00000003-0000-0000-c000-000000000000/role/mail.send/direct",
        message: expect.stringContaining(
          'Agent "Mailer" can send mail with the app role Mail.Send on Microsoft Graph, granted directly.',
        ),
        fix: expect.stringContaining("Revoke"),
      },
    ],
    accepted: [],
    unchecked: [],
  });
});

test("--fail-on exits with 3 for a finding that severe, and with 1 if a check could not run", async () => {
  const { appId, id } = admin.addFamily("Agents", people);
  const codes = () =>
    Promise.all(["high", " Medium", "low"].map(async (level) => (await audit("--fail-on", level)).code));
  expect(await codes()).toEqual([0, 0, 0]);
  admin.addAgent(appId, "Unowned", { sponsors: people.sponsors });
  expect(await codes()).toEqual([0, 0, 3]);
  admin.addPassword(id, "old", 0, 1);
  expect(await codes()).toEqual([0, 3, 3]);
  expect((await audit()).code).toBe(0);

  const { env } = tenant.addClient({ permissions: ["Application.Read.All"] });
  const [csv, html] = ["partial.csv", "partial.html"].map((name) => join(folder, name));
  const partial = await cli(env, "audit", "--fail-on", "high", "--csv", csv, "--html", html);
  expect(partial.code).toBe(1);
  for (const output of [partial.stdout, readFileSync(csv, "utf8"), readFileSync(html, "utf8")])
    expect(output).toMatch(/unchecked[^]*Directory\.Read\.All/);
});

test.each([
  [["--fail-on", "critical"], 2, "takes high, medium or low"],
  [["stack.json"], 2, "Unexpected argument"],
  [["--state", ""], 2, "--state is empty"],
  [["--html", "same", "--csv", "./same"], 2, "named twice"],
  [["--html", "accepted.json", "--accept", "accepted.json"], 2, "named twice"],
  [["--html", "no/such/report.html"], 1, 'no folder "no/such"'],
  [["--csv", "."], 1, "is a folder"],
  [["--state", "missing.json"], 1, '--state "missing.json" cannot be read'],
])("%j is refused before anything is read", async (args, code, message) => {
  expect(await audit(...args)).toEqual({ code, stdout: "", stderr: expect.stringContaining(message) });
  expect(tenant.requests).toEqual([]);
});

describe("--state", () => {
  test("finds the families that no stack manages or guards", async () => {
    const [managed, guarded, onlyRead, onlyPrincipal] = [1, 2, 3, 4].map(() => admin.addFamily("Agents", people));
    const [theirs, unwatched] = [1, 2].map(() => admin.addPrincipal(tenant.addExternalBlueprint().appId).id);
    const files = [
      saved("a.json", stateOf(resource("AgentIdentityBlueprint", managed.id), resource("BlueprintPrincipal", theirs))),
      saved("b.json", {
        version: 3,
        checkpoint: { latest: { resources: [resource("BlueprintGuard", `${guarded.id}/guard`)] } },
      }),
      saved(
        "c.json",
        stateOf(
          resource("AgentIdentityBlueprint", onlyRead.id, { external: true }),
          resource("BlueprintPrincipal", onlyPrincipal.principalId),
        ),
      ),
      saved("new.json", { version: 3, deployment: null }),
    ];
    const { stdout, stderr } = await audit("--state", files[0], files[1], "--json", "--state", files[2], files[3]);
    const subjects = JSON.parse(stdout).findings.map(({ check, subjectId }) => `${check} ${subjectId}`);
    expect(subjects.sort()).toEqual([onlyRead.id, onlyPrincipal.id, unwatched].map((id) => `unmanaged ${id}`).sort());
    expect(stderr.match(/warning: .*/g)).toEqual([expect.stringContaining("new.json")]);
  });

  test.each([1, 2])("reads a stack of format %i", (format) => {
    const fixture = JSON.parse(readFileSync(join(ROOT, `test/fixtures/stack-format-${format}.json`), "utf8"));
    const { managed, guarded } = readState(saved("old.json", fixture.state ?? fixture));
    expect(guarded.size).toBeGreaterThan(0);
    expect([...managed]).toEqual(expect.arrayContaining([...guarded]));
  });

  test("no output has a secret, or the start of one", async () => {
    const { id } = mailer();
    const { secretText, hint } = admin.addPassword(id, "runtime", 0, 10);
    const state = stateOf(
      resource("AgentIdentityBlueprint", id),
      resource("BlueprintPassword", "x", { outputs: { secretText } }),
    );
    const [csv, html] = ["secret.csv", "secret.html"].map((name) => join(folder, name));
    const outputs = [
      await audit("--state", saved("plain.json", state), "--json", "--csv", csv, "--html", html),
      await audit("--state", saved("broken.json", `{"secretText": ${secretText}}`)),
    ];
    const text = [JSON.stringify(outputs), readFileSync(csv, "utf8"), readFileSync(html, "utf8")].join();
    for (const secret of [secretText.slice(0, 8), tenant.client.secret, `\\"${hint}\\"`])
      expect(text).not.toContain(secret);
    expect(text).toContain("runtime");
  });
});

describe("--accept", () => {
  test("shows earlier findings apart, also after a rename and in a chain, and fails only on new ones", async () => {
    const { agentId } = mailer();
    const first = saved("first.json", await result());
    admin.call("PATCH", `/servicePrincipals/${agentId}/microsoft.graph.agentIdentity`, { displayName: "Renamed" });
    const second = saved("second.json", await result("--accept", first));
    expect(await audit("--accept", second, "--fail-on", "low")).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/accepted, high: risky-permission[^]*No new findings\. 1 finding was accepted/),
    });
    admin.consent(agentId, "Files.ReadWrite");
    const { findings, accepted } = await result("--accept", second);
    expect([findings, accepted]).toMatchObject([
      [{ itemId: expect.stringContaining("files") }],
      [{ itemId: expect.stringContaining("mail") }],
    ]);
    expect((await audit("--accept", second, "--fail-on", "high")).code).toBe(3);
  });

  test("consent for one more user is a new finding, and for one fewer is not", async () => {
    const agentId = admin.addAgent(admin.addFamily("Agents", people).appId, "Agent", people).id;
    admin.consent(agentId, "Mail.Send", people.sponsors[0]);
    const one = saved("one.json", await result());
    admin.consent(agentId, "Mail.Send", people.owners[0]);
    const two = saved("two.json", await result());
    expect((await audit("--accept", one, "--fail-on", "high")).code).toBe(3);
    admin.call("DELETE", `/oauth2PermissionGrants/${admin.call("GET", "/oauth2PermissionGrants").value[0].id}`);
    expect((await audit("--accept", two, "--fail-on", "high")).code).toBe(0);
  });

  test.each([
    ["UTF-8 with a mark", (text: string) => `\uFEFF${text}`],
    [
      "UTF-16, as Windows PowerShell's > writes it",
      (text: string) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"),
    ],
    ["a code page", (text: string) => Buffer.from(text, "latin1")],
    ["one finding in place of a list", (text: string) => ({ findings: JSON.parse(text).findings[0] })],
    ["findings without `itemId`", (text: string) => text.replace(/"itemId".*/, "")],
  ])("reads %s", async (_, save) => {
    mailer("Zoë 日本");
    const file = saved("saved.json", save((await audit("--json")).stdout));
    expect((await audit("--accept", file, "--fail-on", "low")).code).toBe(0);
  });
});

test.each([
  ["--state", "", "is empty"],
  ["--state", '{"version": 3, "deployment": {', "is not JSON"],
  ["--accept", '{\n"findings": []\n"accepted": []}', "is not JSON: see line 3"],
  ["--state", { tenantId: "x", findings: [] }, "is not the state of a Pulumi stack"],
  ["--state", { version: 3, deployment: { resources: ["@{type=x}"] } }, "has resources that were cut short"],
  ["--accept", stateOf(), "is not the result of an audit"],
  ["--accept", { findings: [{ check: "orphan" }] }, "has a finding without"],
  ["--accept", { tenantId: "11111111-2222-4333-8444-555555555555", findings: [] }, "is an audit of another tenant"],
])("%s names a file with %j", async (option, content, reason) => {
  const file = saved("wrong.json", content);
  expect(await audit(option, file)).toEqual({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining(`${option} ${JSON.stringify(file)} ${reason}`),
  });
});

test("names stay text in the terminal, the JSON and the CSV", async () => {
  for (const name of HOSTILE_NAMES) mailer(name);
  const file = join(folder, "names.csv");
  const [text, json] = [await audit("--csv", file), await audit("--json")];
  expect(text.stdout + text.stderr).not.toMatch(/[^\n\P{C}]|^forged/mu);
  expect(json.stdout).toMatch(/^[\n -~]+$/);
  expect(
    JSON.parse(json.stdout)
      .blueprints.map(({ displayName }) => displayName)
      .sort(),
  ).toEqual(HOSTILE_NAMES.toSorted());

  const [header, ...lines] = readFileSync(file, "utf8").split("\r\n").slice(0, -1);
  const rows = lines.map((line) =>
    [...line.matchAll(/"((?:[^"]|"")*)"(?:,|$)/gy)].map(([, cell]) => cell.replaceAll('""', '"')),
  );
  expect(header).toMatch(/^\uFEFFcheck,severity,status,subjectId,subjectName,/);
  expect(rows.map(({ length }) => length)).toEqual(HOSTILE_NAMES.map(() => header.split(",").length));
  expect(
    rows
      .flat()
      .flatMap((cell) => cell.split(";"))
      .filter((cell) => /^\s*[=+\-@]/.test(cell)),
  ).toEqual([]);
  expect(rows.map((cells) => cells[4])).toEqual(expect.arrayContaining(['Zoë "Müller", 日本', "'=1+1"]));
});
