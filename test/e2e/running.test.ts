import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { ROOT } from "../../scripts/engine/paths";
import { codeBlocks, readPage } from "../support/manual";
import { sandbox, served } from "./support";

const AGENT = codeBlocks(readPage("docs/tutorial.md")).find(({ file }) => file === "agent.mjs").code;

test("the tutorial's agent gets tokens before, during and after a rotation", async () => {
  const { tenant, w } = await served();
  const config = { sponsor: w.sponsor.id, format: "agent-sdk" };
  const stack = sandbox({ program: `${__dirname}/programs/running.mjs`, env: tenant.env, config });
  const start = async (variables: unknown) => {
    const env = { NODE_EXTRA_CA_CERTS: tenant.env.NODE_EXTRA_CA_CERTS, ...(variables as object) };
    const args = ["--import", `${ROOT}/test/clients/loopback.mjs`, "--input-type=module", "--eval", AGENT];
    return (await promisify(execFile)(process.execPath, args, { cwd: ROOT, env })).stdout;
  };
  const SIGNED_IN = "The agent's roles: Tasks.Read.All\n";

  // The first preview knows no id yet, and still names the mistake.
  expect(await stack.run("preview")).toMatchObject({
    ok: false,
    output: expect.stringContaining("agentEnvironment: `format`"),
  });

  const { outputs: before, output } = await stack.configure({ format: "agents-sdk" }).must("up");
  expect(output).toMatch(/env: \[secret\]/);
  expect(await start(before.env)).toBe(SIGNED_IN);
  expect((await stack.configure({ displayName: "Renamed" }).must("preview")).output).not.toMatch(/env *:/);

  const { outputs: during } = await stack.configure({ generation: "2" }).must("up");
  expect(during.env).not.toEqual(before.env);
  expect([await start(before.env), await start(during.env)]).toEqual([SIGNED_IN, SIGNED_IN]);

  const { outputs: after } = await stack.must("up");
  expect(await start(after.env)).toBe(SIGNED_IN);
  await expect(start(before.env)).rejects.toThrow("AADSTS7000215");
});
