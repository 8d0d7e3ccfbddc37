/** What leaves one resource stays in the tenant while another resource declares it. */
import { useVirtualClock } from "../../support/clock";
import { consumer } from "../../support/consumer";
import { ref } from "../../support/program";
import { child, grant, world, writes } from "../../support/world";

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
