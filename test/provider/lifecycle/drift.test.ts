/** How a change from outside is reported, repaired or ignored. */
import { useVirtualClock } from "../../support/clock";
import { credentials, secret } from "../../support/program";
import { wholeFamily, withCredentials } from "../../support/sample-programs";
import { child, key, password, role, stepsAndOutput, world, writes } from "../../support/world";

useVirtualClock();

test("a preview prints one line for each difference, and the repair touches nothing else", async () => {
  const w = world();
  const program = withCredentials(w, { tags: ["a"], web: { homePageUrl: "https://a.example" } });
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
  const program = withCredentials(w, {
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
  await w.stack.up(withCredentials(w));
  expect(stepsAndOutput(await w.stack.preview(withCredentials(w, { description: "new" })))).toEqual({
    steps: { bp: "update" },
    output: "",
  });
});

test("a refresh shows both values and records the live one, and later previews still show it", async () => {
  const w = world();
  await w.stack.up(withCredentials(w));
  w.admin("PATCH", w.path(), { description: "theirs" });
  const line = 'drift: AgentIdentityBlueprint "bp": description: live "theirs", declared "ours"';
  expect(stepsAndOutput(await w.stack.refresh())).toEqual({ steps: { bp: "update" }, output: line });
  expect([...w.stack.state][0]).toMatchObject({
    inputs: { description: "theirs" },
    outputs: { description: "theirs" },
  });
  expect((await w.stack.preview(withCredentials(w))).output).toBe(line);
});

describe.each([false, true])("ignoreChanges (refresh: %s)", (refresh) => {
  const role = { value: "R", displayName: "R", description: "ours", allowedMemberTypes: ["User"] };

  test.each([["description"], ['["description"]'], ["*"]])(
    "%s holds, also when another property is updated",
    async (path) => {
      const w = world();
      await w.stack.up(withCredentials(w));
      w.admin("PATCH", w.path(), { description: "theirs" });
      const options = { ignoreChanges: [path] };
      await w.stack.up(withCredentials(w, {}, options));
      expect(stepsAndOutput(await w.stack.preview(withCredentials(w, {}, options), { refresh }))).toEqual({
        steps: {},
        output: "",
      });
      await w.stack.up(withCredentials(w, { tags: ["new"] }, options), { refresh });
      expect(w.live().description).toBe("theirs");
      await w.stack.up(withCredentials(w));
      expect(w.live().description).toBe("ours");
    },
  );

  test("holds for a member of a complex value and of a list's entries", async () => {
    const w = world();
    const program = (name: string) =>
      withCredentials(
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
    await w.stack.up(withCredentials(w, {}, options));
    const { id } = w.tenant.addUser();
    w.addMember("sponsors", id);
    w.admin("DELETE", w.path(`/sponsors/${w.sponsor.id}/$ref`));
    for (const tag of ["a", "b"]) await w.stack.up(withCredentials(w, { tags: [tag] }, options), { refresh });
    expect(w.ids(w.path("/sponsors"))).toEqual([id]);
  });
});

test("a secret prints as [secret], and so does the tenant's value for it", async () => {
  const w = world();
  const program = withCredentials(w, { description: secret("classified") });
  await w.stack.up(program);
  w.admin("PATCH", w.path(), { description: "classified too" });
  for (const { output } of [await w.stack.preview(program), await w.stack.refresh()]) {
    expect(output).toBe('drift: AgentIdentityBlueprint "bp": description: live [secret], declared [secret]');
  }
});

test("text from the tenant cannot forge a line or drive the terminal", async () => {
  const w = world();
  const program = { ...withCredentials(w), guard: child("BlueprintGuard", { credentials: credentials("pw", "key") }) };
  await w.stack.up(program);
  const hostile = "a\nerror: b\u001b[2J\u009b\u2028\u202e<{%fg 1%}>";
  w.admin("PATCH", w.path(), { description: hostile });
  w.plantPassword(hostile);
  const { output, error } = await w.stack.tryUp(program);
  const lines = `${output}\n${error}`.split("\n");
  expect(lines).toHaveLength(3);
  for (const line of lines) expect(line).toMatch(/^(?!.*<\{%)[ -~]*\\nerror: b[ -~]*$/);
});

test("a value that is marked secret later is masked from then on, in a refresh too", async () => {
  const w = world();
  await w.stack.up(withCredentials(w, { description: "classified" }));
  expect(writes(await w.stack.up(withCredentials(w, { description: secret("classified") })))).toEqual([]);
  for (const description of ["classified 2", "classified 3"]) {
    w.admin("PATCH", w.path(), { description });
    expect((await w.stack.refresh()).output).toMatch(/live \[secret\], [a-z ]+ \[secret\]$/);
  }
});

test("a property that left the program after a refresh is left alone from then on", async () => {
  const w = world();
  await w.stack.up(withCredentials(w));
  w.admin("PATCH", w.path(), { description: null });
  await w.stack.up({ bp: w.blueprint() }, { refresh: true });
  w.admin("PATCH", w.path(), { description: "theirs" });
  await w.stack.up({ bp: w.blueprint() }, { refresh: true });
  expect(w.live().description).toBe("theirs");
});

test("a certificate that Graph lost after acknowledging it is found by the next preview", async () => {
  const w = world();
  await w.stack.up(wholeFamily(w));
  w.removeKey(w.stack.out("key").keyId);
  expect((await w.stack.preview(wholeFamily(w))).steps).toEqual({ key: "update" });
});

test("Graph's own spelling of dates, order and added fields is no change", async () => {
  const w = world({ unknowns: { idEqualsAppId: true } });
  const program = {
    bp: w.blueprint({
      appRoles: [role("A"), role("B")],
      web: { redirectUris: ["https://a.example", "https://b.example"] },
    }),
    pw: password({ startDateTime: "2089-01-01T17:05:26.1557753+08:00" }),
    key: key(),
  };
  await w.stack.up(program);
  expect(stepsAndOutput(await w.stack.preview(program, { refresh: true }))).toEqual({ steps: {}, output: "" });
});

test("half a character in the tenant does not fail a refresh", async () => {
  const w = world();
  await w.stack.up({ bp: w.blueprint() });
  w.admin("PATCH", w.path(), { description: "cut \ud83d" });
  await w.stack.refresh();
  expect(w.stack.out("bp").description).toBe("cut \ufffd");
});
