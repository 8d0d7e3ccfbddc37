/** The command's `--tenant` and `--data`. */
import { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "yaml";
import { createCertificate, type Emulator, type EmulatorOptions, GRAPH_APP_ID } from "../../emulator";
import { startWithFiles } from "../../emulator/files/start";
import { readTenantFile } from "../../emulator/files/tenant-file";
import { blocksIn, readPage } from "../support/manual";
import { BLUEPRINTS, NOBODY } from "../support/world";

const [EXAMPLE] = blocksIn(readPage("docs/emulator.md"), "yaml");
const example = parse(EXAMPLE);
let folder: string;
let running: Emulator | undefined;

const stop = () => running?.stop().then(() => (running = undefined));
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), "data-"))));
afterEach(async () => {
  await stop();
  rmSync(folder, { recursive: true });
});

async function start(source?: string, options: EmulatorOptions = {}) {
  await stop();
  const tenant = (running = await startWithFiles(options, source && readTenantFile("t.yaml", source), folder));
  return { tenant, get: (path: string) => tenant.graph("GET", `/v1.0/${path}`).body };
}

function addBlueprint(tenant: Emulator, more = {}) {
  const sponsor = `${tenant.url}/v1.0/users/${example.users[1].id}`;
  return tenant.graph("POST", BLUEPRINTS, { displayName: "Agents", "sponsors@odata.bind": [sponsor], ...more }).body;
}

describe("a tenant file", () => {
  test("gives the tenant what the manual's example names", async () => {
    const { tenant, get } = await start(EXAMPLE);
    expect(get("users/bo@fabrikam.example")).toMatchObject({
      id: example.users[1].id,
      mail: "bo.lind@fabrikam.example",
    });
    expect(get(`groups/${example.groups[0].id}/members`).value).toMatchObject([{ displayName: "ana" }]);
    const seats = get("subscribedSkus").value.filter(({ skuPartNumber }) => skuPartNumber === "SPE_E5");
    expect(seats).toMatchObject([{ skuId: "06ebc4ee-1bb5-47dd-8120-11324bc54e06", prepaidUnits: { enabled: 2 } }]);
    expect(get(`servicePrincipals(appId='${example.apis[0].appId}')`).appRoles).toMatchObject([
      { value: "Tickets.Read" },
    ]);

    const blueprint = addBlueprint(tenant, { identifierUris: ["https://agents.fabrikam.example"] });
    const policy = { "@odata.id": `${tenant.url}/v1.0/policies/appManagementPolicies/${example.policies[0].id}` };
    expect(tenant.graph("POST", `/v1.0/applications/${blueprint.id}/appManagementPolicies/$ref`, policy).status).toBe(
      204,
    );
    expect(
      tenant.graph("POST", `/v1.0/applications/${blueprint.id}/addPassword`, { passwordCredential: {} }).status,
    ).toBe(400);
  });

  test("sets the tenant's id, and adds to Graph's permissions", async () => {
    const { tenant, get } = await start(`tenantId: ${NOBODY}\napis: [{ appId: ${GRAPH_APP_ID}, roles: Next.Year }]`);
    expect(tenant.env.AZURE_TENANT_ID).toBe(NOBODY);
    const graph = get(`servicePrincipals(appId='${GRAPH_APP_ID}')`);
    expect(graph.displayName).toBe("Microsoft Graph");
    expect((graph.appRoles as { value: string }[]).map(({ value }) => value)).toEqual(
      expect.arrayContaining(["Next.Year", "Tasks.Read.All"]),
    );
  });

  const pascalCase = (text: string) =>
    text.replace(/"([a-z])(\w*)":/g, (_, first, rest) => `"${first.toUpperCase()}${rest}":`);
  test.each([
    ["JSON with tabs", JSON.stringify(example, null, "\t")],
    ["a byte-order mark and CRLF", `\uFEFF${EXAMPLE.replaceAll("\n", "\r\n")}`],
    ["JSON with a comment, and empty text", `// Ours.\n${JSON.stringify({ ...example, tenantId: "" })}`],
    ["upper-case ids", EXAMPLE.replace(/[\da-f]{8}-[\da-f-]{27}/g, (id) => id.toUpperCase())],
    ["PowerShell's JSON", pascalCase(JSON.stringify({ ...example, tenantId: null, groups: example.groups[0] }))],
  ])("reads the same as %s", (_, source) => {
    expect(readTenantFile("t", source).contents).toEqual(readTenantFile("t", EXAMPLE).contents);
  });

  test("names a group's members by address too, and may name the sponsor", async () => {
    const members = "[sponsor@contoso.example, A@b.example]";
    const { get } = await start(
      `users: { userPrincipalName: u@b.example, mail: a@b.example }\ngroups: { id: ${NOBODY}, members: ${members} }`,
    );
    expect(get(`groups/${NOBODY}/members`).value).toMatchObject([{ displayName: "sponsor" }, { displayName: "u" }]);
  });

  test("keeps a name that looks like a number", () => {
    expect(readTenantFile("t", `groups: [{ id: ${NOBODY}, displayName: 007 }]`).contents.groups[0].displayName).toBe(
      "007",
    );
  });

  test.each([
    ["# Nothing yet.", "t.yaml is empty"],
    ["name,mail", "line 1: the file must be an object with tenantId, "],
    ['{\n"users": [\n}', "line 3: this is not valid JSON or YAML"],
    ["users:\n  - id:\u00A0x\n    mail: y", "no-break spaces"],
    [`apis:\n  - appId: ${NOBODY}\n    roles: Read, Write`, "line 3: apis[0].roles[0] must be one name"],
    ["users: []\n---\n", "line 2: a second document"],
    ["users: []\nUsers: []", "line 2: this is not valid JSON or YAML"],
    ["users:\n  - *ana", "line 2: this alias has no anchor"],
    ["users:\n  - Jos\uFFFD@a.example", "line 2: this is not UTF-8"],
    ["users: []\nlicences: [SPE_E5]", "line 2: licences is not one of tenantId, "],
    ["users:\n  - a@b.example\n  - ana", "line 3: users[1].userPrincipalName must have the form name@domain"],
    ["groups:\n  - displayName: Team", "line 2: groups[0].id is required"],
    ["Licenses:\n  - SkuPartNumber: X\n    Units: many", "line 3: licenses[0].units must be a whole number"],
    [`policies:\n  - id: ${NOBODY}\n    keyLifetime: 90d`, "line 3: policies[0].keyLifetime must be an ISO 8601"],
    ["users:\n  - a@b.example\n  - A@B.example", "line 3: users[1] repeats users[0]"],
    [`groups: { id: ${NOBODY} }\npolicies:\n  - id: ${NOBODY}`, "line 3: policies[0].id repeats groups[0]"],
    [
      `groups:\n  - id: ${NOBODY}\n    members: [a@b.example]`,
      "line 3: groups[0].members[0] is not the principal name",
    ],
  ])("%j is refused, and nothing is kept", async (source, message) => {
    await expect(start(source)).rejects.toThrow(message);
    expect((await start()).get("users").value).toMatchObject([{ displayName: "sponsor" }]);
  });
});

describe("a data folder", () => {
  test("keeps the tenant, its address and its secrets, and what was deleted", async () => {
    const first = await start(EXAMPLE, { seed: 1 });
    const key = {
      type: "AsymmetricX509Cert",
      usage: "Verify",
      key: createCertificate().certificate.replace(/-.*-|\n/g, ""),
    };
    const kept = addBlueprint(first.tenant, { passwordCredentials: [{}], keyCredentials: [key] });
    const [deleted, purged] = [addBlueprint(first.tenant), addBlueprint(first.tenant)];
    for (const { id } of [deleted, purged]) first.tenant.graph("DELETE", `/v1.0/applications/${id}`);
    first.tenant.graph("DELETE", `/v1.0/directory/deletedItems/${purged.id}`);
    const paths = ["applications", `applications/${kept.id}?$select=keyCredentials`, "subscribedSkus", "organization"];
    const [before, env] = [paths.map(first.get), first.tenant.env];

    const { tenant, get } = await start(undefined, { seed: 1 });
    expect([paths.map(get), tenant.env]).toEqual([before, env]);
    const clientSecret = kept.passwordCredentials[0].secretText;
    expect(tenant.signIn({ clientId: kept.appId, clientSecret }).appid).toBe(kept.appId);
    expect(get("directory/deletedItems/microsoft.graph.application").value).toMatchObject([{ id: deleted.id }]);
    expect(statSync(join(folder, "tenant.jsonl")).mode & 0o077).toBe(0);

    const saved = readFileSync(join(folder, "tenant.jsonl"), "utf8");
    expect([1, 2, 3, 4, 5, 6].filter(() => saved.includes(addBlueprint(tenant).id))).toEqual([]);
  });

  test("takes the same tenant file again, and a changed one", async () => {
    const users = (await start(EXAMPLE)).get("users").value;
    expect((await start(EXAMPLE)).get("users").value).toEqual(users);
    const { get } = await start("users: { userPrincipalName: ana@fabrikam.example, displayName: Ana }");
    expect(get("users").value).toEqual([users[0], { ...users[1], displayName: "Ana" }, users[2]]);
    await expect(start(`tenantId: ${NOBODY}`)).rejects.toThrow("which the data folder has");
    await expect(start(`users: { userPrincipalName: ana@fabrikam.example, id: ${NOBODY} }`)).rejects.toThrow("differs");
  });

  test("survives a kill in the middle of a write, and names other damage without touching it", async () => {
    const { id } = addBlueprint((await start(EXAMPLE)).tenant);
    await stop();
    const file = join(folder, "tenant.jsonl");
    appendFileSync(file, '["cut');
    writeFileSync(join(folder, "tenant.lock"), String(2 ** 30));
    expect((await start()).get(`applications/${id}`).id).toBe(id);
    await stop();
    appendFileSync(file, "<<<<<<< HEAD\n");
    await expect(start()).rejects.toThrow(/tenant.jsonl is damaged in line \d+/);
    expect(readFileSync(file, "utf8")).toContain(id);
  });

  test("has files to trust that keep what the terminal trusted before", async () => {
    const [own, { certificate }] = [join(folder, "ca.pem"), createCertificate()];
    writeFileSync(own, certificate);
    const before = jest.replaceProperty(process, "env", { NODE_EXTRA_CA_CERTS: own, REQUESTS_CA_BUNDLE: own });
    const { tenant } = await start().finally(() => before.restore());
    for (const name of ["NODE_EXTRA_CA_CERTS", "REQUESTS_CA_BUNDLE"])
      expect(readFileSync(tenant.env[name], "utf8")).toBe(`${tenant.caCertificate}\n${certificate.trim()}`);
    expect(readFileSync(own, "utf8")).toBe(certificate);
  });

  test("is refused while another emulator has it", async () => {
    writeFileSync(join(folder, "tenant.lock"), String(process.ppid));
    await expect(start()).rejects.toThrow(`Another emulator, process ${process.ppid}`);
  });
});
