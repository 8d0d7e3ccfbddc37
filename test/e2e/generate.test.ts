import fc from "fast-check";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { addFamily, family } from "../cli/family";
import { cli } from "../cli/support";
import { toCommonJs } from "../support/compile";
import { writes } from "../support/world";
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
