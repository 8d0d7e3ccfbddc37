/** What leaves one resource stays in the tenant while another resource declares it. */
import { DAY } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { consumer } from "../../support/consumer";
import { credentials, permissions, ref } from "../../support/program";
import { agent, AGENTS, child, federated, grant, password, world, writes } from "../../support/world";

useVirtualClock();

describe("what moves to a resource that never gets its turn", () => {
  const blocked = { dependsOn: ["blocker"] };

  test("a role and a scope stay granted", async () => {
    const w = world();
    const shared = { roles: ["User.Read.All"], scopes: ["User.Read"] };
    const program = (first: object, fails: boolean) => ({
      bp: w.blueprint(),
      principal: child("BlueprintPrincipal"),
      first: grant(first),
      blocker: consumer("", fails, { dependsOn: ["first"] }),
      second: { ...grant(shared), options: blocked },
    });
    await w.stack.up(program(shared, false));
    const report = await w.stack.tryUp(program({}, true));
    expect(report.steps).toEqual({ first: "update", blocker: "update" });
    expect(report.error).toBe("The consumer failed.");
    expect(writes(report)).toEqual([]);
  });

  test("an owner stays an owner", async () => {
    const w = world();
    await w.stack.up({ bp: w.blueprint({ owners: [w.sponsor.id] }) });
    const owner = child("BlueprintOwner", { ownerId: w.sponsor.id }, blocked);
    expect((await w.stack.tryUp({ bp: w.blueprint(), blocker: consumer(ref("bp"), true), owner })).error).toContain(
      "The consumer failed.",
    );
    expect(w.ids(w.path("/owners"))).toContain(w.sponsor.id);
  });
});

test("a sponsor whom the blueprint lists by name stays when only a resource for the same user is targeted", async () => {
  const w = world();
  const bp = w.blueprint({ sponsors: [{ user: w.sponsor.userPrincipalName }, { user: w.tenant.addUser().id }] });
  await w.stack.up({ bp, extra: child("BlueprintSponsor", { user: w.sponsor.id }) });
  await w.stack.up({ bp, extra: child("BlueprintSponsor", { user: w.tenant.addUser().id }) }, { target: ["extra"] });
  expect(w.ids(w.path("/sponsors"))).toContain(w.sponsor.id);
});

test("a sponsor can move between the inline list and a resource", async () => {
  const w = world();
  const { id } = w.tenant.addUser();
  const inline = { bp: w.blueprint({ sponsors: [{ user: w.sponsor.id }, { user: id }] }) };
  for (const program of [inline, { bp: w.blueprint(), extra: child("BlueprintSponsor", { user: id }) }, inline]) {
    await w.stack.up(program);
    expect(w.ids(w.path("/sponsors"))).toContain(id);
  }
});

test("with detectDrift off, an owner who leaves the inline list stays for the resource that declares them", async () => {
  const w = world();
  const owner = child("BlueprintOwner", { ownerId: w.sponsor.id });
  await w.stack.up({ bp: w.blueprint({ owners: [w.sponsor.id] }), owner });
  w.stack.env.AGENTID_DETECT_DRIFT = "false";
  await w.stack.up({ bp: w.blueprint(), owner });
  expect(w.ids(w.path("/owners"))).toContain(w.sponsor.id);
});

const removing = (lists: object) => child("BlueprintGuard", { credentials: [], onUnmanaged: "remove", ...lists });

describe("a password that was made by hand, and that a managed one takes over from,", () => {
  async function swapped() {
    const w = world();
    await w.stack.up({ bp: w.blueprint() });
    const { keyId, secretText } = w.plantPassword();
    await w.stack.up({
      bp: w.blueprint(),
      vault: consumer(secretText),
      guard: removing({ credentials: [keyId], __plainIds: [keyId] }),
    });
    const withGuard = (fails = false) => ({
      bp: w.blueprint(),
      pw: password(),
      guard: removing({ credentials: credentials("pw") }),
      vault: consumer(ref("pw", "secretText"), fails, { dependsOn: ["guard"] }),
    });
    return { w, secretText, withGuard };
  }

  test.each([false, true])("stays if the vault fails (continueOnError: %s)", async (continueOnError) => {
    const { w, secretText, withGuard } = await swapped();
    expect((await w.stack.tryUp(withGuard(true), { continueOnError })).error).toBe("The consumer failed.");
    expect(w.signsIn(secretText)).toBe(true);
    await w.stack.up(withGuard());
    expect([w.signsIn(secretText), w.signsIn(w.stack.out("vault").value)]).toEqual([false, true]);
  });

  test("stays if the vault is not targeted, and the `up` says why", async () => {
    const { w, secretText, withGuard } = await swapped();
    const { output } = await w.stack.up(withGuard(), { target: ["pw", "guard"] });
    expect(output).toContain('stays, because "vault" still holds it');
    expect(w.signsIn(secretText)).toBe(true);
  });
});

test("a replaced password stays, with its delete pending, while its vault is not targeted", async () => {
  const w = world();
  const program = (generation: string) => ({
    bp: w.blueprint(),
    pw: password({ rotateWhenChanged: { generation } }),
    vault: consumer(ref("pw", "secretText")),
  });
  await w.stack.up(program("1"));
  const { secretText } = w.stack.out("pw");
  expect((await w.stack.tryUp(program("2"), { target: ["pw"] })).error).toContain('"vault" still holds it');
  expect(w.signsIn(secretText)).toBe(true);
  expect((await w.stack.up(program("2"))).steps).toEqual({ pw: "delete", vault: "update" });
  expect(w.signsIn(secretText)).toBe(false);
});

test("a targeted guard spares the credentials that are declared and not listed, and removes a planted one", async () => {
  const w = world();
  const program = { bp: w.blueprint(), guard: removing({}), pw: password(), fic: federated() };
  await w.stack.up(program);
  const { keyId } = w.plantPassword();
  const { output } = await w.stack.preview(program, { target: ["guard"] });
  expect(output.split("\n")).toEqual([expect.stringContaining(keyId)]);
  await w.stack.up(program, { target: ["guard"] });
  expect(w.keyIds("passwordCredentials")).toEqual([w.stack.out("pw").keyId]);
  expect(w.list(w.path("/federatedIdentityCredentials"))).toHaveLength(1);
});

test.each([true, false])(
  "a resource that imports an agent keeps it from a targeted delete (imported yet: %s)",
  async (isImported) => {
    const w = world();
    const family = { bp: w.blueprint(), principal: child("BlueprintPrincipal") };
    await w.stack.up({ ...family, agent: agent(w) });
    const { id } = w.stack.out("agent");
    const program = { ...family, renamed: agent(w, {}, { import: id }) };
    if (isImported) await w.stack.up(program, { target: ["renamed"] });
    expect((await w.stack.up(program, { target: ["agent", "principal"] })).steps).toEqual({ agent: "delete" });
    expect(w.ids(AGENTS)).toEqual([id]);
  },
);

test.each(["fail", "remove"])(
  "a scope that is put back a month after it left is a finding (%s)",
  async (onUnmanaged) => {
    const w = world();
    const family = { bp: w.blueprint(), principal: child("BlueprintPrincipal") };
    const guard = (...names: string[]) => removing({ permissions: permissions(...names), onUnmanaged });
    await w.stack.up({ ...family, mail: grant({ scopes: ["Mail.Send"] }), guard: guard("mail") });
    const program = { ...family, guard: guard() };
    for (let week = 0; week < 4; week++) {
      await w.stack.up(program);
      pass(7 * DAY);
    }
    w.consent(w.stack.out("principal").id, "Mail.Send");
    expect((await w.stack.preview(program)).output).toMatch(/^drift: .*Mail\.Send.* is not declared/);
    const { error } = await w.stack.tryUp(program);
    expect({
      fails: error?.includes("Mail.Send") ?? false,
      grants: w.list("/v1.0/oauth2PermissionGrants").length,
    }).toEqual(onUnmanaged === "fail" ? { fails: true, grants: 1 } : { fails: false, grants: 0 });
  },
);

test("a guard that fails stops neither its own removals nor Pulumi's deletes", async () => {
  const w = world();
  const program = (generation: string) => ({
    bp: w.blueprint(),
    principal: child("BlueprintPrincipal"),
    pw: password({ rotateWhenChanged: { generation } }),
    guard: removing({ credentials: credentials("pw"), agents: [] }),
  });
  await w.stack.up(program("1"));
  w.plantPassword();
  const { id } = w.foreignAgent("Rogue");
  expect((await w.stack.tryUp(program("2"))).error).toContain(`agent ${id}`);
  expect(w.keyIds("passwordCredentials")).toEqual([w.stack.out("pw").keyId]);
});

test("with detectDrift off, a guard that has failed fails again", async () => {
  const w = world();
  await w.stack.up({ bp: w.blueprint() });
  const { keyId } = w.plantPassword();
  w.stack.config["agentid:detectDrift"] = "false";
  const program = { bp: w.blueprint(), guard: removing({ onUnmanaged: "fail" }) };
  for (let attempt = 0; attempt < 2; attempt++) expect((await w.stack.tryUp(program)).error).toContain(keyId);
});
