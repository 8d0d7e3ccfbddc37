import { READ_PERMISSIONS } from "../../../provider/directory/operations";
import { startEmulator } from "../../../emulator";
import { DEFINITIONS } from "../../../provider/resources";
import { CASES, runLifecycle } from "../../support/cases";
import { useVirtualClock } from "../../support/clock";
import { ModelStack } from "../../support/model-stack";
import { section } from "../../support/manual";
import { READER, World, stepsAndOutput, world, writes } from "../../support/world";

const MANUALS_READER = [
  ...READ_PERMISSIONS,
  ...section("docs/permissions.md", "For previews only").match(/\w+\.\w+\.All/g),
];

test("every resource has a case", () => {
  expect(CASES.map(({ type }) => type).sort()).toEqual(DEFINITIONS.map(({ type }) => type).sort());
});

describe.each(["v1.0", "beta"])("over HTTPS on %s", (version) => {
  test.each(CASES)("$type is created, changed, repaired and deleted", async (resource) => {
    const tenant = await startEmulator();
    try {
      const w = new World(tenant, new ModelStack(tenant));
      w.stack.env.AGENTID_API_VERSION = version;
      await runLifecycle(w, resource);
      expect(tenant.requests.filter(({ path }) => !path.startsWith(`/${version}/`))).toEqual([]);
    } finally {
      await tenant.stop();
    }
  });
});

describe.each(CASES)("$type", (resource) => {
  useVirtualClock();

  async function deployed() {
    const w = world();
    const made = resource.make(w);
    const base = { bp: w.blueprint(), ...resource.needs?.(w) };
    await w.stack.up({ ...base, it: made.second });
    return { w, stack: w.stack, base, ...made };
  }

  test.each([
    ["stale for the whole lag", { lagMs: 15_000, flap: false }],
    ["replicas that flap", { lagMs: 15_000 }],
    ["short and empty pages", { pageSize: 1, emptyPages: true }],
    ["tokens that expire at once", { tokenLifetimeMs: 1500, latencyMs: 400 }],
  ])("goes through its lifecycle under %s", (_, options) => runLifecycle(world(options), resource));

  test("is read by `get`", async () => {
    const { stack, shown } = await deployed();
    const outputs = await stack.get(resource.type, stack.out("it").id);
    expect(outputs).toMatchObject(shown);
    expect(outputs).not.toHaveProperty("secretText");
  });

  test("is repaired after a refresh has recorded the drift", async () => {
    const { stack, base, second, tamper, read, expected } = await deployed();
    tamper();
    await stack.refresh();
    await stack.up({ ...base, it: second });
    expect(read()).toEqual(expected.second);
    expect((await stack.preview({ ...base, it: second })).steps).toEqual({});
  });

  test("shows its drift to a client that may only read", async () => {
    const { w, stack, base, second, tamper, repair } = await deployed();
    const program = { ...base, it: second };
    for (const permissions of [MANUALS_READER, READER]) {
      stack.env = w.tenant.addClient({ permissions }).env;
      expect(stepsAndOutput(await stack.preview(program, { refresh: true }))).toEqual({ steps: {}, output: "" });
    }
    tamper();
    expect((await stack.preview(program)).steps).toEqual({ it: repair });
  });

  test("tells a client that may not read it which permission to add", async () => {
    const { w, stack, base, second } = await deployed();
    const permissions: string[] = [];
    for (;;) {
      stack.env = w.tenant.addClient({ permissions }).env;
      const { output, error = "" } = await stack.tryPreview({ ...base, it: second });
      const said = output + error;
      if (said === "") break;
      const named = /(?:application permission|caller without) ((?:[A-Z][\w.]+\w(?: with )?)+)/
        .exec(said)?.[1]
        .split(" with ");
      expect({ said, isNew: named?.some((name) => !permissions.includes(name)) }).toEqual({ said, isNew: true });
      permissions.push(...named);
    }
    expect(permissions).toContain("AgentIdentityBlueprint.Read.All");
  });

  test("previews offline without a request", async () => {
    const { stack, base, first, second, step } = await deployed();
    stack.env = { AGENTID_DETECT_DRIFT: "false", AGENTID_USE_CLI: "false" };
    const same = await stack.preview({ ...base, it: second });
    const changed = await stack.preview({ ...base, it: first });
    expect([same.steps, changed.steps]).toEqual([{}, { it: step }]);
    expect([...same.requests, ...changed.requests]).toEqual([]);
  });

  test("refuses credentials for another tenant", async () => {
    const { w, stack } = await deployed();
    const other = world({ seed: 2 });
    other.stack.state = new Set([...stack.state].filter(({ name }) => name === "it"));
    for (const report of [await other.stack.tryRefresh(), await other.stack.tryUp({})]) {
      expect(report.error).toContain(
        `It lives in tenant ${w.tenant.tenantId}, but the credentials are for tenant ${other.tenant.tenantId}`,
      );
      expect(report.requests).toEqual([]);
    }
  });

  if (resource.importable === false) {
    test("says why it cannot be imported", async () => {
      const { stack, base, second } = await deployed();
      const { error } = await stack.tryPreview({
        ...base,
        other: { ...second, options: { import: stack.out("it").id } },
      });
      expect(error).toMatch(
        /cannot be imported: (Graph shows a password only once|a guard exists only in the program)/,
      );
    });
    return;
  }

  test("is imported under a new name, which deletes nothing, and the option can then go", async () => {
    const { stack, base, second, read, expected } = await deployed();
    const { id } = stack.out("it");
    const importing = { ...base, renamed: { ...second, options: { import: id } } };
    expect((await stack.preview(importing)).output).toContain(`warning: ${resource.type} "renamed": adopts ${id}`);
    const report = await stack.up(importing);
    expect(report.steps).toEqual({ renamed: "create", it: "delete" });
    expect(writes(report)).toEqual([]);
    expect(stack.out("renamed").id).toBe(id);
    expect((await stack.preview({ ...base, renamed: second })).steps).toEqual({});
    await stack.up(base);
    expect(read()).toEqual(expected.none);
  });

  test("explains an id that it cannot import", async () => {
    const { stack, base, second } = await deployed();
    const { error } = await stack.tryPreview({ ...base, other: { ...second, options: { import: "../users" } } });
    expect(error).toContain('"../users" is not an id of this resource. Give ');
  });
});
