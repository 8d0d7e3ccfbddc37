import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { ROOT } from "../../scripts/engine/paths";
import { neutralEnv } from "../../scripts/engine/sandbox";
import { served } from "./support";

const answers = join(mkdtempSync(join(tmpdir(), "agentid-live-")), "answers.json");
afterAll(() => rmSync(dirname(answers), { recursive: true }));

async function live(input: string, prepare: (world: Awaited<ReturnType<typeof served>>) => void = () => undefined) {
  const world = await served({ unknowns: { complexValues: "replace" } });
  const { tenant, w } = world;
  prepare(world);
  const args = ["dist/scripts/live/main.js", "--sponsor", w.sponsor.id, "--domain", tenant.domain, "--output", answers];
  return new Promise<{ failed: boolean; stdout: string } & typeof world>((resolve) => {
    const options = { cwd: ROOT, env: { ...neutralEnv(), ...tenant.env } };
    execFile(process.execPath, args, options, (error, stdout) =>
      resolve({ failed: error !== null, stdout, ...world }),
    ).stdin?.end(input);
  });
}

test.each(["no\n", ""])("the live check does nothing unless it is told yes (%j)", async (input) => {
  const { failed, stdout, tenant } = await live(input);
  expect(failed).toBe(true);
  expect(stdout).toContain("Nothing was done.");
  expect(tenant.requests).toEqual([]);
});

test("it cleans up after a failure, and says which assumptions held", async () => {
  let theirs = "";
  const { failed, stdout, w } = await live("yes\n", ({ w }) => {
    theirs = w.foreignBlueprint().id;
    const fault = { status: 400, code: "Request_BadRequest", message: "Refused." };
    w.failNext({ method: "POST", path: /agentUser/, fault });
    w.failNext({ method: "DELETE", path: /agentIdentity$/, fault });
  });
  expect(failed).toBe(true);
  expect(w.everything()).toEqual([theirs]);
  for (const line of [
    /^FAILED +the lifecycle/m,
    /^FAILED +the destroy/m,
    /^held +idEqualsAppId/m,
    /^did not hold +complexValues/m,
    /^not tried +BlueprintPolicyAssignment/m,
  ]) {
    expect(stdout).toMatch(line);
  }
  expect(JSON.parse(readFileSync(answers, "utf8"))).toMatchObject({
    answers: { complexValues: "replace", createAsManager: "hidden" },
    notTried: { externalPrincipalOnCast: "it needs --external" },
  });
});
