/** The gate's rules, where they depend on the real SDK or engine. lifecycle/removal.test.ts has the others. */
import { join } from "node:path";
import { credentials, declare, permissions, ref } from "../support/program";
import { child, federated, grant, password, writes } from "../support/world";
import { vaultStack } from "./vault-stack";

const guard = (listed: unknown, onUnmanaged = "remove") =>
  child("BlueprintGuard", { credentials: listed, onUnmanaged });
const secret = ref("pw", "secretText");

test("a password outlives another provider's resource that is deleted first and then fails", async () => {
  const s = await vaultStack();
  const program = (value: string, fails = false) => ({
    bp: s.w.blueprint(),
    upstream: declare("Consumer", { value, fails, replaces: "first" }),
    pw: password({ rotateWhenChanged: { value: ref("upstream", "value") } }),
    vault: s.vault("vault", secret),
  });
  await s.must("up", program("1"));
  expect((await s.run("up", program("2", true))).output).toContain("The consumer failed");
  expect(s.signsIn("vault")).toBe(true);

  const replacedWith = { ...program("3"), pw: password({}, { replaceWith: ["upstream"] }) };
  await s.must("up", replacedWith);
  const { output } = await s.run("up", { ...replacedWith, upstream: program("4", true).upstream });
  expect({ output, signsIn: s.signsIn("vault") }).toEqual({
    output: expect.stringContaining("`replaceWith`"),
    signsIn: true,
  });
});

test("a targeted guard that lists resources which are not created yet is refused by their names", async () => {
  const s = await vaultStack();
  const before = { bp: s.w.blueprint(), principal: child("BlueprintPrincipal") };
  await s.must("up", { ...before, guard: guard([]) });
  const lists = { credentials: credentials("pw"), permissions: permissions("grant") };
  const program = {
    ...before,
    pw: password(),
    grant: grant({ roles: ["User.Read.All"] }),
    guard: child("BlueprintGuard", lists),
  };
  const { output } = await s.run("up", program, { target: ["guard"] });
  expect(output).toMatch(/::(pw|grant)' which was .*not specified in --target/);
});

test("a guard spares a password that a slow `apply` declares, and removes a planted one", async () => {
  const s = await vaultStack();
  const program = { bp: s.w.blueprint(), pw: password({}, { afterMs: 1500 }), guard: guard([]) };
  const { pw } = (await s.must("up", program)).outputs;
  const { keyId } = s.plantPassword();
  const earlier = s.tenant.requests.length;
  expect((await s.must("up", program)).output).toContain(`removed password ${keyId}`);
  expect(writes({ requests: s.tenant.requests.slice(earlier) })).toMatchObject([{ body: { keyId } }]);
  expect(s.passwordIds()).toEqual([pw.keyId]);
});

test("without a channel, an `up` says so and removes nothing, and a destroy works", async () => {
  const s = await vaultStack();
  const program = (generation: string, onUnmanaged?: string) => ({
    bp: s.w.blueprint(),
    pw: password({ rotateWhenChanged: { generation } }),
    principal: child("BlueprintPrincipal"),
    grant: grant({ scopes: ["User.Read"] }),
    guard: guard(credentials("pw"), onUnmanaged),
  });
  s.sandbox.env.PROGRAM_TMPDIR = join(s.sandbox.folder, "missing");
  expect((await s.must("up", program("1"))).output).toMatch(/removes nothing in this run.*temporary folder/);
  const { keyId } = s.plantPassword();
  const before = s.passwordIds();
  const { ok, output } = await s.run("up", program("2"));
  expect(output).toContain(`password ${keyId} (no name) stays, because the channel`);
  expect(output).toContain("It was not removed, because the provider cannot tell what the program still needs");
  expect({ ok, passwords: s.passwordIds() }).toEqual({ ok: false, passwords: expect.arrayContaining(before) });
  expect((await s.run("up", program("2", "fail"))).output).toContain("has what the program does not declare");
  await s.must("destroy", {});
  expect(s.w.everything()).toEqual([]);
});

test("with an SDK whose internals have changed, an `up` says so and removes nothing", async () => {
  const s = await vaultStack();
  await s.must("up", { bp: s.w.blueprint(), pw: password() });
  s.sandbox.env.ENGINE_LACKS = "getChannel";
  expect((await s.run("up", { bp: s.w.blueprint() })).output).toMatch(/It was not removed.*have no `getChannel`/);
  expect(s.passwordIds()).toHaveLength(1);
});

test("an owner leaves one component's `bp`, although another's of the same name declares them", async () => {
  const s = await vaultStack();
  const { id } = s.tenant.addUser();
  const program = (isMoved: boolean) => ({
    first: declare("Component", { type: "test:index:First" }),
    second: declare("Component", { type: "test:index:Second" }),
    a: s.w.blueprint({ displayName: "A", owners: isMoved ? [] : [id] }, { name: "bp", parent: "first" }),
    b: s.w.blueprint({ displayName: "B" }, { name: "bp", parent: "second" }),
    ...(isMoved && { owner: declare("BlueprintOwner", { blueprintId: ref("b"), ownerId: id }) }),
  });
  await s.must("up", program(false));
  await s.must("up", program(true));
  const owns = (name: string) => s.w.ids(s.w.path("/owners", s.blueprintNamed(name).id)).includes(id);
  expect({ a: owns("A"), b: owns("B") }).toEqual({ a: false, b: true });
});

test("a role of two grants stays when one is deleted alone, and goes with the last in a destroy with the program", async () => {
  const s = await vaultStack();
  const roles = () => grant({ roles: ["User.Read.All"] });
  const rest = {
    bp: s.w.blueprint(),
    principal: child("BlueprintPrincipal"),
    fic: federated(),
    b: roles(),
    c: roles(),
  };
  const { principal } = (await s.must("up", { ...rest, a: roles() })).outputs;
  expect((await s.must("up", rest, { target: ["a"] })).steps).toEqual({ a: "delete" });
  expect(s.w.rolesOf(principal.id)).toEqual(["User.Read.All"]);
  await s.must("destroy", rest, { runProgram: true, target: ["b", "c", "fic"] });
  expect(s.w.rolesOf(principal.id)).toEqual([]);
  expect(s.w.list(s.w.path("/federatedIdentityCredentials", s.blueprintNamed().id))).toEqual([]);
});

test("an inline program whose `apply` fails loses nothing, and can be destroyed after a failed rotation", async () => {
  const s = await vaultStack();
  const program = (generation: string, fails = false) => ({
    bp: s.w.blueprint(),
    pw: password({ rotateWhenChanged: { generation } }),
    vault: s.vault("vault", secret, { fails }),
    late: password(),
  });
  await s.must("up", program("1"));
  const before = s.passwordIds();
  expect((await s.run("up", { ...program("1"), late: password({}, { throws: true }) })).output).toContain(
    "look-up failed",
  );
  expect(s.passwordIds()).toEqual(before);

  expect((await s.run("up", program("2", true))).output).toContain("The consumer failed");
  await s.must("destroy", program("2"), { runProgram: true });
  expect(s.w.everything()).toEqual([]);
});

test("a renamed resource can be deleted before its replacement, and a destroy says what it leaves", async () => {
  const s = await vaultStack();
  const { id: blueprintId } = s.w.foreignBlueprint();
  const live = () => s.w.ids(s.w.path("/federatedIdentityCredentials", blueprintId));
  const renamed = { second: federated({ blueprintId }, { aliases: [{ name: "first" }], deleteBeforeReplace: true }) };
  await s.must("up", { first: federated({ blueprintId }) });
  await s.must("up", renamed);
  const [old] = live();
  await s.must("up", renamed, { replace: ["second"] });
  expect(live()).toEqual([expect.not.stringContaining(old)]);

  const { output } = await s.must("destroy", { third: federated({ blueprintId }) }, { runProgram: true });
  expect(output).toMatch(/stays in the tenant, because \S+third declares that too/);
});

test("a resource declares what it wants while its component still waits for a guard", async () => {
  const s = await vaultStack();
  const program = {
    bp: s.w.blueprint(),
    guard: guard([]),
    later: declare("Component", { type: "test:index:Later" }, { dependsOn: ["guard"] }),
    fic: federated({}, { parent: "later" }),
  };
  await s.must("up", program);
  expect((await s.must("preview", program)).steps).toEqual({});
});

test("a credential is deleted before its replacement, although another provider makes that", async () => {
  const s = await vaultStack();
  const [bp, deleteBeforeReplace] = [s.w.blueprint(), true];
  await s.must("up", { bp, fic: federated({}, { deleteBeforeReplace }) });
  const fic = federated({ name: "second" }, { deleteBeforeReplace, provider: "other" });
  await s.must("up", { other: declare("Provider", {}), bp, fic });
  const live = s.w.list(s.w.path("/federatedIdentityCredentials", s.blueprintNamed().id));
  expect(live.map(({ name }) => name)).toEqual(["second"]);
});

test("a destroy says that a role stays, if the program has moved it to a grant that never had it", async () => {
  const s = await vaultStack();
  const program = (b: string[], c: string[]) => ({
    bp: s.w.blueprint(),
    principal: child("BlueprintPrincipal"),
    b: grant({ roles: b }),
    c: { ...grant({ roles: c }), options: { dependsOn: ["b"] } },
  });
  await s.must("up", program([], ["Mail.Read"]));
  const { output } = await s.must("destroy", program(["Mail.Read"], []), { runProgram: true, target: ["b", "c"] });
  expect(output).toMatch(/stays in the tenant, because \S+\/b declares that too/);
});
