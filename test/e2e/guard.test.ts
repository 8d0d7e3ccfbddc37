import { sandbox, served } from "./support";

test("a rename that deletes first takes no password with it, and the guard removes an id once it is withdrawn", async () => {
  const { tenant, w } = await served({ latencyMs: 50 });
  const owner = tenant.addUser().id;
  const env = { ...tenant.env, AGENTID_SETTLE_TIME: "20s" };
  const stack = sandbox({
    program: `${__dirname}/programs/guarded.mjs`,
    env,
    config: { sponsor: w.sponsor.id },
  }).configure({ owner }, true);
  const first = await stack.must("up");
  expect(first.output).not.toContain("interrupted run");
  expect(stack.writtenText().includes(owner)).toBe(false);
  stack.env.AGENTID_SETTLE_TIME = "0s";

  const path = w.path("", first.outputs.objectId as string);
  const keyIds = () =>
    w
      .admin("GET", path)
      .passwordCredentials.map(({ keyId }) => keyId)
      .sort();
  const ours = keyIds();
  expect(ours).toHaveLength(2);
  const { keyId } = w.admin("POST", `${path}/addPassword`, {});
  const renamed = await stack.configure({ name: "second", foreign: keyId }).must("up");
  expect(renamed.changes.replace).toBe(1);
  expect(renamed.outputs).toEqual(first.outputs);
  expect(keyIds()).toEqual([...ours, keyId].sort());

  const preview = await stack.configure({ foreign: "", displayName: "Renamed" }).must("preview", { diff: true });
  expect(preview.output).toContain(`password ${keyId} (no name) is not declared`);
  expect(preview.output).not.toContain('=> "api://{appId}"');
  await stack.must("up");
  expect(keyIds()).toEqual(ours);
});

test("plain values and declared sponsors hold while a new agent is unknown, and in a refresh. A typo removes nothing", async () => {
  const { tenant, w } = await served();
  const config = { sponsor: w.sponsor.userPrincipalName };
  const stack = sandbox({ program: `${__dirname}/programs/allowing.mjs`, env: tenant.env, config });
  const agentId = (await stack.must("up")).outputs.agentId as string;
  w.grantRole(agentId, "Mail.Read");
  stack.configure({ agents: "3" });
  for (const command of ["preview", "up"] as const) expect((await stack.must(command)).output).not.toContain("drift:");
  await stack.must("refresh", { expectNoChanges: true });

  const narrowed = await stack.configure({ agents: "4", name: "User.Read.All" }).must("preview");
  expect(narrowed.output).toMatch(/drift: .*app role Mail.Read .* `pulumi up` removes it/);

  const failed = await stack.configure({ member: "role" }).run("up");
  expect(failed.output + failed.error).toMatch(/`permissions` has an entry that is not valid: .*Did you mean "roles"/);
  expect(w.rolesOf(agentId)).toEqual(["Mail.Read"]);
});
