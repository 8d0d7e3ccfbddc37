/** What a client can do with few Graph permissions, and what it is told after a 403. */
import { useVirtualClock } from "../../support/clock";
import type { Declaration } from "../../support/program";
import { withAgent } from "../../support/sample-programs";
import { agent, AGENTS, agentUser, child, federated, key, password, type World, world } from "../../support/world";

useVirtualClock();

const as = (w: World, ...permissions: string[]) => void (w.stack.env = w.tenant.addClient({ permissions }).env);

test("an agent is still created by a client that may not list agents, after a warning", async () => {
  const w = world();
  const { agent: it, ...base } = withAgent(w);
  await w.stack.up(base);
  as(w, "Application.Read.All", "AgentIdentity.Create.All");
  expect((await w.stack.up({ ...base, it })).output).toContain("the application permission AgentIdentity.Read.All");
  expect(w.ids(AGENTS)).toEqual([w.stack.out("it").id]);
});

test.each(["Application.Read.All", "AgentIdentity.ReadWrite.All"])(
  "a reader with %s sees an agent's swapped sponsor",
  async (permission) => {
    const w = world();
    await w.stack.up(withAgent(w));
    const sponsors = `/v1.0/servicePrincipals/${w.stack.out("agent").id}/microsoft.graph.agentIdentity/sponsors`;
    w.admin("POST", `${sponsors}/$ref`, {
      "@odata.id": `https://graph.microsoft.com/v1.0/users/${w.tenant.addUser().id}`,
    });
    w.admin("DELETE", `${sponsors}/${w.sponsor.id}/$ref`);
    as(w, permission, "AgentIdentityBlueprint.Read.All", "AgentIdentityBlueprintPrincipal.Read.All");
    expect((await w.stack.preview(withAgent(w))).steps).toEqual({ agent: "update" });
  },
);

test.each([
  { held: [], named: "AgentIdentityBlueprint.DeleteRestore.All or AgentIdentityBlueprint.AddRemoveCreds.All," },
  { held: ["AgentIdentityBlueprint.AddRemoveCreds.All"], named: "AgentIdentityBlueprint.DeleteRestore.All," },
])("removing a federated credential with $held asks for $named", async ({ held, named }) => {
  const w = world();
  await w.stack.up({ bp: w.blueprint(), it: federated() });
  as(w, "Application.Read.All", ...held);
  expect((await w.stack.tryUp({ bp: w.blueprint() })).error).toContain(`the application permission ${named}`);
});

test("AgentIdentityBlueprint.ReadWrite.All alone removes a federated credential", async () => {
  const w = world();
  await w.stack.up({ bp: w.blueprint(), it: federated() });
  as(w, "AgentIdentityBlueprint.ReadWrite.All");
  await w.stack.up({ bp: w.blueprint() });
  expect(w.ids(w.path("/federatedIdentityCredentials"))).toEqual([]);
});

test.each<[string, (w: World) => Declaration]>([
  ["a blueprint", (w) => w.blueprint({ displayName: "Other" })],
  ["a password", () => password()],
  ["a key", () => key()],
  ["a federated credential", () => federated()],
  ["an owner", (w) => child("BlueprintOwner", { ownerId: w.sponsor.id })],
  ["an agent", (w) => agent(w, { displayName: "Other" })],
  ["an agent user", () => agentUser()],
])("a 403 for %s beside Directory.ReadWrite.All names that, and asks for nothing", async (_, declaration) => {
  const w = world({ unknowns: { directoryWriteHidesAgentPermissions: true } });
  await w.stack.up(withAgent(w));
  const kinds = ["AgentIdentityBlueprint", "AgentIdentityBlueprintPrincipal", "AgentIdentity", "AgentIdUser"];
  as(w, ...[...kinds, "Directory"].map((kind) => `${kind}.ReadWrite.All`));
  const { error } = await w.stack.tryUp({ ...withAgent(w), it: declaration(w) });
  expect(error).toContain("also has Directory.ReadWrite.All: take that one away");
  expect(error).not.toContain("This needs");
});

test.each([
  [false, "The token has the permission that should allow this"],
  [true, "cannot be read. Check that it has AgentIdentityBlueprint.Create"],
])("a 403 does not ask for a permission that the client has (opaque token: %s)", async (opaqueTokens, advice) => {
  const w = world({ unknowns: { opaqueTokens } });
  const fault = { status: 403, code: "Authorization_RequestDenied", message: "Insufficient privileges." };
  w.failNext({ method: "POST", path: /Blueprint$/, times: Infinity, fault });
  const { error } = await w.stack.tryUp({ bp: w.blueprint() });
  expect(error).toContain(advice);
  expect(error).not.toContain("This needs");
});

test("a 403 names the permission and the kind of token, and never replaces the blueprint", async () => {
  const w = world();
  await w.stack.up({ bp: w.blueprint() });
  w.stack.env = w.tenant.addClient({ permissions: ["Application.ReadWrite.All"] }).env;
  const sponsors = await w.stack.tryUp({ bp: w.blueprint({ sponsors: [{ user: w.tenant.addUser().id }] }) });
  expect(sponsors.steps).toEqual({ bp: "update" });
  expect(sponsors.error).toContain("the application permission AgentIdentityBlueprint.UpdateSponsors.All");
  expect((await w.stack.tryUp({ bp: w.blueprint(), it: child("BlueprintPrincipal") })).error).toContain(
    "AgentIdentityBlueprintPrincipal.Create",
  );
});

test("a permission that was granted a moment ago works with a new token", async () => {
  const w = world();
  w.failNext({
    method: "POST",
    path: /Blueprint$/,
    fault: { status: 403, code: "Authorization_RequestDenied", message: "Insufficient privileges." },
  });
  const handle = jest.spyOn(w.tenant, "handle");
  await w.stack.up({ bp: w.blueprint() });
  const tokens = handle.mock.calls
    .filter(([{ method, url }]) => method === "POST" && url.endsWith("Blueprint"))
    .map(([{ headers }]) => headers.Authorization);
  expect(new Set(tokens).size).toBe(2);
});
