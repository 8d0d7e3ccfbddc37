/** A principal that is declared by its blueprint's appId. */
import { DAY } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { agents, declare, permissions, ref } from "../../support/program";
import { agent, BLUEPRINTS, child, grant, stepsAndOutput, world } from "../../support/world";

useVirtualClock();

function external(options = {}) {
  const w = world(options);
  const { appId, secret } = w.tenant.addExternalBlueprint({ tags: ["vendor"] });
  const lists = { permissions: permissions("mail"), agents: agents("agent"), onUnmanaged: "remove" };
  const program = {
    principal: declare("BlueprintPrincipal", { appId, tags: ["ours"], restoreIfDeleted: true }),
    agent: agent(w, { tags: ["own"] }),
    mail: grant({ roles: ["Mail.Read"] }, "agent"),
    guard: declare("BlueprintGuard", { blueprintPrincipalId: ref("principal"), ...lists }),
  };
  return { w, appId, secret, program };
}

test("its agent signs in, the publisher's tags are no drift, and a guard watches it", async () => {
  const { w, appId, secret, program } = external({ lagMs: 15_000 });
  await w.stack.preview(program);
  await w.stack.up(program);
  expect(w.list(BLUEPRINTS)).toEqual([]);
  pass(DAY);
  for (const report of [await w.stack.refresh(), await w.stack.preview(program)])
    expect(stepsAndOutput(report)).toEqual({ steps: {}, output: "" });
  const agentId = w.stack.out("agent").appId;
  w.grantRole(w.stack.out("agent").id, "Mail.Send");
  expect((await w.stack.up(program)).steps).toEqual({ guard: "update" });
  expect(w.tenant.signIn({ clientId: appId, clientSecret: secret, agentId }).roles).toEqual(["Mail.Read"]);
  await w.stack.destroy();
  expect(w.everything()).toEqual([]);
});

test("it is read, imported and restored", async () => {
  const { w, appId, program } = external();
  await w.stack.up({ principal: program.principal });
  const { id } = w.stack.out("principal");
  expect(await w.stack.get("BlueprintPrincipal", id)).toMatchObject({ appId });
  const imported = { renamed: { ...program.principal, options: { import: id } } };
  await w.stack.up(imported);
  w.admin("DELETE", `/v1.0/servicePrincipals/${id}`);
  await w.stack.up(imported);
  expect(w.everything()).toEqual([id]);
});

test("naming a blueprint of this tenant in the other way replaces nothing", async () => {
  const w = world();
  const byId = { bp: w.blueprint(), principal: child("BlueprintPrincipal") };
  const byAppId = { ...byId, principal: declare("BlueprintPrincipal", { appId: ref("bp", "appId") }) };
  await w.stack.up(byAppId);
  w.stack.env.AGENTID_DETECT_DRIFT = "false";
  expect((await w.stack.preview(byId)).steps).toEqual({ principal: "update" });
  delete w.stack.env.AGENTID_DETECT_DRIFT;
  for (const program of [byId, byAppId]) {
    expect((await w.stack.up(program)).steps).toEqual({ principal: "update" });
    expect((await w.stack.preview(program)).steps).toEqual({});
  }
});

test.each([{}, { appId: ref("bp", "appId"), blueprintId: ref("bp") }])(
  "it needs exactly one of the two",
  async (args) => {
    const w = world();
    const { error } = await w.stack.tryPreview({ bp: w.blueprint(), it: declare("BlueprintPrincipal", args) });
    expect(error).toContain("exactly one of `blueprintId` and `appId`");
  },
);
