import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { useVirtualClock } from "../../support/clock";
import { secret } from "../../support/program";
import { certificate, key, password, proofBy, world } from "../../support/world";

useVirtualClock();

const folder = mkdtempSync(join(tmpdir(), "agentid-log-"));
afterAll(() => rmSync(folder, { recursive: true }));

function logged(name: string) {
  const w = world();
  const file = (w.stack.env.AGENTID_LOG_FILE = join(folder, name, "requests.log"));
  const text = () => readFileSync(file, "utf8");
  return {
    w,
    text,
    lines: () =>
      text()
        .trimEnd()
        .split("\n")
        .map((line) => JSON.parse(line)),
  };
}

test("it has a line for each request and each part of a batch, and nothing secret", async () => {
  const { w, text, lines } = logged("all");
  const program = {
    bp: w.blueprint({ displayName: secret("Project O'Nightjar"), sponsors: [{ user: w.sponsor.userPrincipalName }] }),
    pw: password(),
    first: key(0),
    second: key(1, proofBy(0), { dependsOn: ["first"] }),
  };
  const message = "The name 'Project O'Nightjar' is busy. eyJhbGciOi.eyJzdWIi.c2ln";
  w.failNext({ method: "POST", path: /Blueprint$/, fault: { status: 429, code: "Busy", message } });
  w.failNext({ method: "POST", path: /addKey/, fault: "dropBefore" });
  await w.stack.up(program);
  await w.stack.preview(program);

  const sent = w.tenant.requests.flatMap(({ status, items = [] }) => [status, ...items.map((item) => item.status)]);
  const toGraph = lines().filter(({ path }) => !path.startsWith(`/${w.tenant.tenantId}`));
  expect(toGraph.map(({ status }) => status).sort()).toEqual(sent.sort());
  expect(lines()).toContainEqual(expect.objectContaining({ path: expect.stringMatching(/token$/), status: 200 }));
  expect(lines()).toContainEqual({
    time: expect.stringMatching(/^20.*Z$/),
    durationMs: 0,
    method: "POST",
    host: "localhost",
    path: "/v1.0/applications/microsoft.graph.agentIdentityBlueprint",
    status: 429,
    requestId: expect.stringMatching(/^[\da-f-]{36}$/),
    error: { code: "Busy", message: "The name '[removed]' is busy. [removed]" },
  });
  const secrets = [w.tenant.client.secret, w.stack.out("pw").secretText, certificate(0).certificate.split("\n")[1]];
  for (const one of [...secrets, "eyJ", "Nightjar", w.sponsor.userPrincipalName.split("@")[0]])
    expect(text()).not.toContain(one);
});

test("a value stays out in another letter case, in part and in double quotes", async () => {
  const { w, lines } = logged("parts");
  const message = `Property 'tags' can't have "Owl", 'nightjar.example' or api://project-nightjar.example/x.`;
  w.failNext({ method: "POST", path: /Blueprint$/, fault: { status: 429, code: "Busy", message } });
  await w.stack.up({ bp: w.blueprint({ displayName: "Owl", description: "api://Project-Nightjar.example/x" }) });
  expect(lines().find(({ status }) => status === 429).error.message).toBe(
    `Property 'tags' can't have "[removed]", '[removed]' or [removed].`,
  );
});

test("it has Entra's refusal, without the secret", async () => {
  const { w, text, lines } = logged("refused");
  w.failNext({
    signIn: true,
    fault: { status: 400, code: "invalid_client", message: `Bad: ${w.tenant.client.secret}` },
  });
  expect((await w.stack.tryUp({ bp: w.blueprint() })).error).toContain("Could not sign in");
  expect(lines().at(-1)).toMatchObject({ status: 400, error: { message: expect.stringContaining("Bad: [removed]") } });
  expect(text()).not.toContain(w.tenant.client.secret);
});

test("a file that cannot be written warns once, and costs no password", async () => {
  const { w } = logged("blocked");
  writeFileSync(join(folder, "blocked"), "");
  const printed = jest.spyOn(console, "error").mockImplementation(() => undefined);
  await w.stack.up({ bp: w.blueprint(), pw: password() });
  expect(printed.mock.calls).toEqual([[expect.stringContaining("could not write the `logFile`")]]);
  expect(w.signsIn(w.stack.out("pw").secretText)).toBe(true);
});
