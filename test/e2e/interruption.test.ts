import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { BLUEPRINTS } from "../support/world";
import { core } from "./support";

function descendants(pid: number): number[] {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid="], { encoding: "utf8" }).trim().split("\n");
  const pairs = rows.map((row) => row.trim().split(/\s+/).map(Number));
  const below = (parent: number): number[] =>
    pairs.filter(([, ppid]) => ppid === parent).flatMap(([child]) => [child, ...below(child)]);
  return below(pid);
}

async function until(condition: () => boolean) {
  while (!condition()) await new Promise((resolve) => setTimeout(resolve, 10));
}

test("up, an empty preview and a destroy pass back to back at 15 s of lag", async () => {
  const { w, stack } = await core({ lagMs: 15_000, seed: 3 }, 2);
  await stack.must("up");
  await stack.must("preview", { expectNoChanges: true });
  await stack.must("destroy");
  expect(w.everything()).toEqual([]);
});

test("after a SIGKILL between Graph's write and its answer, the next up converges and names the leftover", async () => {
  const { tenant, w, stack, certificates } = await core();
  const killAt = async (path: RegExp) => {
    tenant.requests.length = 0;
    w.failNext({ method: "POST", path, fault: "hangAfter" });
    const running = stack.run("up");
    await until(() => tenant.requests.some((request) => path.test(request.path)));
    for (const pid of descendants(stack.child?.pid as number)) process.kill(pid, "SIGKILL");
    const result = await running;
    // What `pulumi cancel` does.
    rmSync(`${stack.folder}/state/.pulumi/locks`, { recursive: true });
    return result;
  };

  await killAt(/Blueprint$/);
  const [leftover] = w.ids(BLUEPRINTS);
  expect((await killAt(/addPassword$/)).output).toContain(`already made the blueprint ${leftover}`);

  const { objectId, secret } = (await stack.must("up")).outputs as Record<string, string>;
  expect(w.admin("GET", w.path("", objectId))).toMatchObject({
    passwordCredentials: [{ hint: secret.slice(0, 3) }],
    keyCredentials: [{ customKeyIdentifier: certificates[0].thumbprint }],
  });
});

test("after Ctrl-C, the next up makes nothing twice", async () => {
  const { tenant, w, stack, certificates } = await core({ latencyMs: 300 });
  const running = stack.run("up");
  await until(() => tenant.requests.length > 0);
  process.kill(descendants(stack.child?.pid as number)[0], "SIGINT");
  expect((await running).ok).toBe(false);

  const { objectId, secret } = (await stack.must("up")).outputs as Record<string, string>;
  expect(w.list(BLUEPRINTS)).toMatchObject([
    {
      id: objectId,
      passwordCredentials: [{ hint: secret.slice(0, 3) }],
      keyCredentials: [{ customKeyIdentifier: certificates[0].thumbprint }],
    },
  ]);
});
