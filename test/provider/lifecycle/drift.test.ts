import { HOUR } from "../../../provider/duration";
import { FORMAT } from "../../../provider/model/record";
import { pass, useVirtualClock } from "../../support/clock";
import { credentials, secret } from "../../support/program";
import { child, federated, key, password, type World, stepsAndOutput, world, writes } from "../../support/world";

useVirtualClock();

const full = (w: World, args: object = {}, options = {}) => ({
  bp: w.blueprint({ description: "ours", ...args }, options),
  pw: password(),
  key: key(),
});

test("a preview prints one line for each difference, and the repair touches nothing else", async () => {
  const w = world();
  const program = full(w, { tags: ["a"], web: { homePageUrl: "https://a.example" } });
  await w.stack.up(program);
  w.admin("PATCH", w.path(), { description: "theirs", tags: ["a", "b"] });
  const preview = await w.stack.preview(program);
  expect(preview.output.split("\n")).toEqual([
    'drift: AgentIdentityBlueprint "bp": description: live "theirs", declared "ours"',
    expect.stringMatching(/^drift: AgentIdentityBlueprint "bp": tags: live \["[ab]","[ab]"\], declared \["a"\]$/),
  ]);
  expect(preview.steps).toEqual({ bp: "update" });
  expect(writes(preview)).toEqual([]);
  expect(writes(await w.stack.up(program)).map(({ body }) => body)).toEqual([{ description: "ours" }, { tags: ["a"] }]);
});

test("a removed inline sponsor or owner is drift", async () => {
  const w = world();
  const other = w.tenant.addUser();
  const program = full(w, {
    sponsors: [{ user: other.userPrincipalName }, { user: w.sponsor.id }],
    owners: [other.id],
  });
  await w.stack.up(program);
  for (const relation of ["sponsors", "owners"]) w.admin("DELETE", w.path(`/${relation}/${other.id}/$ref`));
  expect((await w.stack.preview(program)).output).toMatch(/sponsors: live .*\n.*owners: live \[\]/);
  await w.stack.up(program, { refresh: true });
  for (const relation of ["sponsors", "owners"]) expect(w.ids(w.path(`/${relation}`))).toContain(other.id);
  expect((await w.stack.preview(program)).steps).toEqual({});
});

test("a change in the program is not called drift", async () => {
  const w = world();
  await w.stack.up(full(w));
  expect(stepsAndOutput(await w.stack.preview(full(w, { description: "new" })))).toEqual({
    steps: { bp: "update" },
    output: "",
  });
});

test("a refresh shows both values and records the live one, and later previews still show it", async () => {
  const w = world();
  await w.stack.up(full(w));
  w.admin("PATCH", w.path(), { description: "theirs" });
  const line = 'drift: AgentIdentityBlueprint "bp": description: live "theirs", declared "ours"';
  expect(stepsAndOutput(await w.stack.refresh())).toEqual({ steps: { bp: "update" }, output: line });
  expect([...w.stack.state][0]).toMatchObject({
    inputs: { description: "theirs" },
    outputs: { description: "theirs" },
  });
  expect((await w.stack.preview(full(w))).output).toBe(line);
});

describe.each([false, true])("ignoreChanges (refresh: %s)", (refresh) => {
  const role = { value: "R", displayName: "R", description: "ours", allowedMemberTypes: ["User"] };

  test.each([["description"], ['["description"]'], ["*"]])(
    "%s holds, also when another property is updated",
    async (path) => {
      const w = world();
      await w.stack.up(full(w));
      w.admin("PATCH", w.path(), { description: "theirs" });
      const options = { ignoreChanges: [path] };
      await w.stack.up(full(w, {}, options));
      expect(stepsAndOutput(await w.stack.preview(full(w, {}, options), { refresh }))).toEqual({
        steps: {},
        output: "",
      });
      await w.stack.up(full(w, { tags: ["new"] }, options), { refresh });
      expect(w.live().description).toBe("theirs");
      await w.stack.up(full(w));
      expect(w.live().description).toBe("ours");
    },
  );

  test("holds for a member of a complex value and of a list's entries", async () => {
    const w = world();
    const program = (name: string) =>
      full(
        w,
        {
          info: { supportUrl: "https://ours.example", marketingUrl: `https://${name}.example` },
          appRoles: [{ ...role, displayName: name }],
        },
        { ignoreChanges: ["info.supportUrl", "appRoles[*].description"] },
      );
    await w.stack.up(program("a"));
    const [{ origin, ...live }] = w.live().appRoles as Record<string, unknown>[];
    w.admin("PATCH", w.path(), {
      info: { supportUrl: "https://theirs.example" },
      appRoles: [{ ...live, description: "theirs" }],
    });
    expect((await w.stack.preview(program("a"), { refresh })).steps).toEqual({});
    await w.stack.up(program("b"), { refresh });
    expect(w.live()).toMatchObject({
      info: { supportUrl: "https://theirs.example", marketingUrl: "https://b.example" },
      appRoles: [{ displayName: "b", description: "theirs" }],
    });
  });

  test("holds for sponsors", async () => {
    const w = world();
    const options = { ignoreChanges: ["sponsors"] };
    await w.stack.up(full(w, {}, options));
    const { id } = w.tenant.addUser();
    w.addMember("sponsors", id);
    w.admin("DELETE", w.path(`/sponsors/${w.sponsor.id}/$ref`));
    for (const tag of ["a", "b"]) await w.stack.up(full(w, { tags: [tag] }, options), { refresh });
    expect(w.ids(w.path("/sponsors"))).toEqual([id]);
  });
});

test("a secret prints as [secret], and so does the tenant's value for it", async () => {
  const w = world();
  const program = full(w, { description: secret("classified") });
  await w.stack.up(program);
  w.admin("PATCH", w.path(), { description: "classified too" });
  for (const { output } of [await w.stack.preview(program), await w.stack.refresh()]) {
    expect(output).toBe('drift: AgentIdentityBlueprint "bp": description: live [secret], declared [secret]');
  }
});

test("text from the tenant cannot forge a line or drive the terminal", async () => {
  const w = world();
  const program = { ...full(w), guard: child("BlueprintGuard", { credentials: credentials("pw", "key") }) };
  await w.stack.up(program);
  const hostile = "a\nerror: b\u001b[2J\u009b\u2028\u202e<{%fg 1%}>";
  w.admin("PATCH", w.path(), { description: hostile });
  w.plantPassword(hostile);
  const { output, error } = await w.stack.tryUp(program);
  const lines = `${output}\n${error}`.split("\n");
  expect(lines).toHaveLength(3);
  for (const line of lines) expect(line).toMatch(/^(?!.*<\{%)[ -~]*\\nerror: b[ -~]*$/);
});

describe("absence must be proved:", () => {
  test.each([
    { status: 403, code: "Authorization_RequestDenied", message: "Insufficient privileges." },
    { status: 404, code: "UnknownError", message: "No such route." },
    { status: 500, code: "InternalServerError", message: "Oops." },
  ])("a read that fails with $status $code is an error", async (fault) => {
    const w = world();
    await w.stack.up(full(w));
    w.failNext({ method: "GET", times: 10_000, fault });
    for (const report of [await w.stack.tryPreview(full(w)), await w.stack.tryRefresh()]) {
      expect(report.error).toContain(fault.code);
      expect(report.steps).toEqual({});
    }
    expect(w.stack.state.size).toBe(3);
  });

  test("a 404 for the whole batch says nothing about its items", async () => {
    const w = world();
    await w.stack.up(full(w));
    w.failNext({
      method: "POST",
      path: /\$batch/,
      times: 100,
      fault: { status: 404, code: "Request_ResourceNotFound", message: "No." },
    });
    const { steps, error } = await w.stack.tryPreview(full(w));
    expect({ steps, error }).toEqual({ steps: {}, error: expect.stringContaining("HTTP 404") });
  });

  test("a passing 404, long after our last write, replaces nothing", async () => {
    const w = world({ lagMs: 15_000 });
    await w.stack.up(full(w));
    pass(HOUR);
    w.failNext({
      method: "GET",
      times: 12,
      fault: { status: 404, code: "Request_ResourceNotFound", message: "No." },
    });
    expect((await w.stack.preview(full(w))).steps).toEqual({});
  });

  test("a relation that the caller may not read gets a warning, and keeps its state", async () => {
    const w = world();
    const program = { ...full(w), sponsor: child("BlueprintSponsor", { user: w.tenant.addUser().id }) };
    await w.stack.up(program);
    w.stack.env = w.tenant.addClient({ permissions: ["AgentIdentityBlueprint.Read.All"] }).env;
    const { steps, output } = await w.stack.preview(program, { refresh: true });
    expect(steps).toEqual({});
    expect(output).toMatch(
      /^warning: BlueprintSponsor "sponsor": Could not read the sponsors.*Application\.Read\.All/m,
    );
  });
});

test("a blueprint with its children costs at most 9 requests to create, 1 to preview, 1 to refresh and 7 to destroy", async () => {
  const w = world();
  const sponsors = [{ user: w.sponsor.userPrincipalName }];
  const program = {
    ...full(w, { sponsors }),
    federated: federated(),
    sponsor: child("BlueprintSponsor", { user: w.tenant.addUser().userPrincipalName }),
  };
  expect((await w.stack.up(program)).requests.length).toBeLessThanOrEqual(9);
  expect((await w.stack.refresh()).requests).toHaveLength(1);
  const guarded = {
    ...program,
    owner: child("BlueprintOwner", { ownerId: w.sponsor.id }),
    guard: child("BlueprintGuard", { credentials: credentials("pw", "key", "federated"), owners: [w.sponsor.id] }),
  };
  await w.stack.up(guarded);
  expect((await w.stack.preview(guarded)).requests).toHaveLength(1);
  await w.stack.up(program);
  expect((await w.stack.destroy()).requests.length).toBeLessThanOrEqual(7);
});

test("state from a newer format is refused", async () => {
  const w = world();
  await w.stack.up(full(w));
  for (const { outputs } of w.stack.state) outputs.__record = JSON.stringify({ format: FORMAT + 1 });
  expect((await w.stack.tryUp({})).error).toContain("Upgrade the package");
});

test("a value that is marked secret later is masked from then on, in a refresh too", async () => {
  const w = world();
  await w.stack.up(full(w, { description: "classified" }));
  expect(writes(await w.stack.up(full(w, { description: secret("classified") })))).toEqual([]);
  for (const description of ["classified 2", "classified 3"]) {
    w.admin("PATCH", w.path(), { description });
    expect((await w.stack.refresh()).output).toMatch(/live \[secret\], [a-z ]+ \[secret\]$/);
  }
});

test("a property that left the program after a refresh is left alone from then on", async () => {
  const w = world();
  await w.stack.up(full(w));
  w.admin("PATCH", w.path(), { description: null });
  await w.stack.up({ bp: w.blueprint() }, { refresh: true });
  w.admin("PATCH", w.path(), { description: "theirs" });
  await w.stack.up({ bp: w.blueprint() }, { refresh: true });
  expect(w.live().description).toBe("theirs");
});

test("an ignored property is still written if the create stopped before it", async () => {
  const w = world();
  const program = {
    bp: w.blueprint(),
    it: child("BlueprintPrincipal", { accountEnabled: false }, { ignoreChanges: ["accountEnabled"] }),
  };
  w.failNext({ method: "PATCH", fault: { status: 400, code: "Request_BadRequest", message: "No." } });
  expect((await w.stack.tryUp(program)).error).toContain("No.");
  await w.stack.up(program);
  expect(w.admin("GET", `/v1.0/servicePrincipals/${w.stack.out("it").id}`).accountEnabled).toBe(false);
});

test("an import shows the tenant's value for what it ignores, and writes it once that ends", async () => {
  const w = world();
  const { id } = w.foreignBlueprint();
  const other = w.tenant.addUser().id;
  const args = { description: "ours", sponsors: [{ user: other }, { user: w.sponsor.id }] };
  await w.stack.up({ bp: w.blueprint(args, { import: id, ignoreChanges: ["description", "sponsors"] }) });
  expect(w.stack.out("bp")).not.toHaveProperty("description");
  await w.stack.up({ bp: w.blueprint(args) });
  expect(w.live().description).toBe("ours");
  expect(w.ids(w.path("/sponsors"))).toEqual([other, w.sponsor.id].sort());
});

test("with detectDrift off, an owner who leaves the inline list stays for the resource that declares them", async () => {
  const w = world();
  const owner = child("BlueprintOwner", { ownerId: w.sponsor.id });
  await w.stack.up({ bp: w.blueprint({ owners: [w.sponsor.id] }), owner });
  w.stack.env.AGENTID_DETECT_DRIFT = "false";
  await w.stack.up({ bp: w.blueprint(), owner });
  expect(w.ids(w.path("/owners"))).toContain(w.sponsor.id);
});

test("a `get` of something deleted fails, and a refresh drops an earlier one", async () => {
  const w = world();
  const { id } = w.foreignBlueprint();
  const outputs = await w.stack.get("AgentIdentityBlueprint", id);
  w.stack.state.add({ name: "read", type: "AgentIdentityBlueprint", id, inputs: {}, outputs, dependencies: [] });
  w.admin("DELETE", w.path("", id));
  await expect(w.stack.get("AgentIdentityBlueprint", id)).rejects.toThrow("was deleted at");
  expect((await w.stack.refresh()).steps).toEqual({ read: "delete" });
});
