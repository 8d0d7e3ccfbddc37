/** What a preview shows as known, on the real engine. */
import { join } from "node:path";
import { consumer } from "../support/consumer";
import { agents, declare, permissions, type Program, ref } from "../support/program";
import { agent, child, grant, GRAPH, key, password, role, type World } from "../support/world";
import { realStack } from "./real-stack";
import { sandbox, served } from "./support";

const USED = {
  appId: ref("bp", "appId"),
  tenantId: ref("bp", "tenantId"),
  roleId: ref("bp", "appRoleIds.Read"),
  agentAppId: ref("agent", "appId"),
  thumbprint: ref("key", "thumbprint"),
};
const EDITED = { bp: "update", agent: "update", pw: "update", key: "update" };

/** Its consumers are replaced on any change. */
function program(w: World, edited: boolean, more: object = {}): Program {
  const text = edited ? "after" : "before";
  const replaced = (value: unknown, options = {}) => declare("Consumer", { value, replaces: true }, options);
  const ids = Object.entries(USED).map(([name, value]) => [name, replaced(value, { protect: true })]);
  return {
    bp: w.blueprint({ description: text, appRoles: [role("Read", { description: text })] }),
    principal: child("BlueprintPrincipal"),
    agent: agent(w, { displayName: text }),
    pw: password({ lifetime: "90d", rotateAfter: edited ? "50d" : "60d", overlap: "7d", ...more }),
    key: key(0, { usage: "Encrypt", tokenEncryption: edited }),
    ...Object.fromEntries(ids),
    secret: replaced(ref("pw", "secretText")),
  };
}

test("harmless edits keep ids and the secret known, also offline and in a saved plan, and a rotation does not", async () => {
  const { tenant, w } = await served();
  const stack = realStack(tenant);
  const { secretText } = (await stack.must("up", program(w, false))).outputs.pw;
  const plan = join(stack.sandbox.folder, "plan.json");
  const preview = await stack.must("preview", program(w, true), { plan, diff: true });
  expect(preview.steps).toEqual(EDITED);
  expect([preview.output, stack.sandbox.writtenText()].filter((text) => text.includes(secretText))).toEqual([]);

  tenant.requests.length = 0;
  stack.sandbox.env.AGENTID_DETECT_DRIFT = "false";
  expect((await stack.must("preview", program(w, true))).steps).toEqual(EDITED);
  expect(tenant.requests).toEqual([]);
  delete stack.sandbox.env.AGENTID_DETECT_DRIFT;

  expect((await stack.must("up", program(w, true), { plan })).steps).toEqual(EDITED);
  const rotated = program(w, true, { rotateWhenChanged: { generation: "2" } });
  expect((await stack.must("preview", rotated)).steps).toEqual({
    pw: "update",

    secret: "replace",
  });
});

test("an edit of a password that was revoked does not show the old secret as known", async () => {
  const { tenant, w } = await served();
  const stack = realStack(tenant);
  const { bp, pw } = (await stack.must("up", program(w, false))).outputs;
  w.admin("POST", w.path("/removePassword", bp.id), { keyId: pw.keyId });
  const planned = (await stack.must("preview", program(w, true))).steps;
  expect(planned).toMatchObject({ secret: "replace" });
  expect((await stack.must("up", program(w, true))).steps).toEqual(planned);
});

test("a refresh without the program finds what was planted, and up --refresh removes it", async () => {
  const { tenant, w } = await served();
  const stack = realStack(tenant);
  const guarded = (roles: string[]) => ({
    bp: w.blueprint(),
    principal: child("BlueprintPrincipal"),
    agent: agent(w, { displayName: "Triage", owners: [w.sponsor.id] }),
    listed: grant({ roles }, "agent"),
    unlisted: grant({ scopes: ["User.Read"] }, "agent"),
    inherit: child("BlueprintInheritablePermission", { resourceAppId: GRAPH, roles: "all" }),
    guard: child("BlueprintGuard", {
      credentials: [],
      permissions: permissions("listed", "inherit"),
      agents: agents("agent"),
      agentOwners: [],
      memberships: [],
      onUnmanaged: "remove",
    }),
    user: consumer(ref("agent", "appId")),
  });
  const before = guarded(["Mail.Read"]);
  const { outputs } = await stack.must("up", before);
  const check = { previewOnly: true, expectNoChanges: true };
  await stack.must("preview", before, { expectNoChanges: true });
  await stack.must("refresh", before, check);

  w.grantRole(outputs.agent.id, "Mail.Send");
  const { keyId } = w.admin("POST", w.path("/addPassword", outputs.bp.id), { passwordCredential: {} });
  const found = await stack.run("refresh", before, check);
  expect(found.ok).toBe(false);
  expect(found.output).toContain('Mail.Send on Microsoft Graph, granted to agent "Triage"');
  expect(found.output).toContain(keyId);
  const repaired = await stack.must("up", before, { refresh: true });
  expect(new Set(repaired.output.match(/removed \w+/g))).toEqual(new Set(["removed password", "removed app"]));
  expect(repaired.outputs.guard.findings).toEqual([]);

  // The program now asks for a role that somebody has granted, and only the guard is targeted.
  w.grantRole(outputs.agent.id, "User.Read.All");
  const after = guarded(["Mail.Read", "User.Read.All"]);
  expect((await stack.must("up", after, { target: ["guard"] })).output).not.toContain('BlueprintGuard "guard"');
  expect(w.rolesOf(outputs.agent.id)).toEqual(["Mail.Read", "User.Read.All"]);
});

test("a guard does not wait for a resource that waits for it", async () => {
  const { tenant, w } = await served();
  const stack = sandbox({
    program: `${__dirname}/programs/component.mjs`,
    env: tenant.env,
    config: { sponsor: w.sponsor.id },
  });
  expect((await stack.must("up")).steps).toMatchObject({ principal: "create", guard: "create" });
});

test("the first preview names an output of the wrong resource, and one that was turned into text", async () => {
  const { tenant, w } = await served();
  const stack = sandbox({ program: join(__dirname, "programs/mistakes.mjs"), env: tenant.env });
  const preview = (mistake: string) => stack.configure({ sponsor: w.sponsor.id, mistake }).run("preview");
  const said = (ok: boolean, text: RegExp) => ({ ok, output: expect.stringMatching(text) });
  expect(await preview("parent")).toMatchObject(
    said(false, /`blueprintPrincipalId` has the `id` of AgentIdentityBlueprint "bp"/),
  );
  expect(await preview("text")).toMatchObject(said(false, /`displayName` has an output .* pulumi.interpolate/));
  expect(await preview("warnings")).toMatchObject(said(true, /Pass `blueprint.id`[^]*no agent inherits Mail.Read/));
});
