/** `Provider` on the real engine. */
import type { Emulator } from "../../emulator";
import type { Command, Flags } from "../../scripts/engine/job";
import { BLUEPRINTS, writes } from "../support/world";
import { exampleOn, sandbox, served, signIn } from "./support";

const addressOf = ({ env }: Emulator) => ({
  graphEndpoint: env.AGENTID_GRAPH_ENDPOINT,
  authorityHost: env.AZURE_AUTHORITY_HOST,
  caCertificatePath: env.AGENTID_CA_CERTIFICATE_PATH,
});

function settingsOf(tenant: Emulator) {
  const { appId: clientId, secret: clientSecret } = tenant.addClient();
  return { tenantId: tenant.tenantId, clientId, clientSecret, ...addressOf(tenant) };
}

/** A stack whose variables lead to `home`. */
function stackAt(home: Emulator, sponsor: string, config: Record<string, string> = {}) {
  const stack = sandbox({ program: `${__dirname}/programs/providers.mjs`, env: home.env, config });
  const must = (command: Command, plan: object, flags?: Flags) => {
    stack.env.PLAN = JSON.stringify({ sponsor, ...plan });
    return stack.must(command, flags);
  };
  return { stack, must };
}

test("two-tenants: the blueprint's secret signs in as an agent of the other tenant", async () => {
  const [publisher, customer] = [await served(), await served({ lagMs: 500 })];
  publisher.tenant.publishTo(customer.tenant);
  const { tenantId, client, env, url } = customer.tenant;
  const stack = exampleOn(publisher.tenant, "two-tenants", {
    customerTenantId: tenantId,
    customerClientId: client.appId,
    customerSponsor: customer.w.sponsor.id,
    customerEndpoint: url,
    customerCaCertificatePath: env.AGENTID_CA_CERTIFICATE_PATH,
  }).configure({ customerClientSecret: client.secret }, true);
  stack.env.AGENTID_SETTLE_TIME = env.AGENTID_SETTLE_TIME;
  await stack.must("preview");
  const { appId, clientSecret, agentClientId, customerTenantId } = (await stack.must("up")).outputs;
  expect(customerTenantId).toBe(tenantId);
  expect(signIn(customer.tenant, appId, clientSecret, agentClientId).tid).toBe(tenantId);
  expect({ publisher: publisher.w.everything().length, customer: customer.w.everything().length }).toEqual({
    publisher: 1,
    customer: 2,
  });
  await stack.must("preview", { expectNoChanges: true });
  await stack.must("destroy");
  expect([...publisher.w.everything(), ...customer.w.everything()]).toEqual([]);
});

test("unknown settings, inherited from a component, with default providers disabled", async () => {
  const [home, other] = [await served(), await served()];
  const { stack, must } = stackAt(home.tenant, other.w.sponsor.id, { "pulumi:disable-default-providers": '["*"]' });
  const plan = { settings: settingsOf(other.tenant), unknown: "first", inComponent: true };
  expect((await must("preview", plan)).steps).toMatchObject({ bp: "create", password: "create" });
  const { outputs } = await must("up", plan);
  expect(outputs).toMatchObject({ clientId: plan.settings.clientId, foundName: "Agents" });

  const unknownAgain = { ...plan, unknown: "second" };
  expect((await must("preview", unknownAgain)).steps).toEqual({});
  // A rotation declares a further resource, which must inherit the provider.
  await must("up", { ...unknownAgain, generation: "2" });
  await must("up", { ...unknownAgain, generation: "2" });
  expect(() => signIn(other.tenant, outputs.appId, outputs.secret)).toThrow("AADSTS");
  expect(stack.writtenText()).not.toMatch(/pulumi-agent-id-run-/);
  expect(stack.writtenText()).not.toContain(plan.settings.clientSecret);
  expect(home.tenant.requests).toEqual([]);
});

test("a move to a provider of the same tenant, or a new secret, writes nothing; another tenant is refused", async () => {
  const [{ tenant, w }, other] = [await served(), await served()];
  const { must } = stackAt(tenant, w.sponsor.id);
  const { secret } = (await must("up", {})).outputs;
  tenant.requests.length = 0;
  for (const settings of [settingsOf(tenant), settingsOf(tenant)])
    expect((await must("up", { settings })).outputs.secret).toBe(secret);
  await expect(must("up", { settings: settingsOf(other.tenant) })).rejects.toThrow(
    `lives in tenant ${tenant.tenantId}`,
  );
  expect((await must("up", {})).outputs.secret).toBe(secret);
  expect([...writes(tenant), ...writes(other.tenant)]).toEqual([]);
});

test("the old provider does not delete what a resource of the new one has just adopted", async () => {
  const { tenant, w } = await served();
  const { must } = stackAt(tenant, w.sponsor.id);
  const { id } = (await must("up", {})).outputs;
  const { outputs } = await must("up", { settings: settingsOf(tenant), inComponent: true, importId: id });
  expect(w.ids(BLUEPRINTS)).toEqual([id]);
  expect(signIn(tenant, outputs.appId, outputs.secret).appid).toBe(outputs.appId);
});
