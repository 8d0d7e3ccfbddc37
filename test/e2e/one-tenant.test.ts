/** Two providers of one tenant. Each has a process of its own, which knows only its own writes. */
import { setTimeout as sleep } from "node:timers/promises";
import { createCertificate, type EmulatorOptions } from "../../emulator";
import type { Command, Flags } from "../../scripts/engine/job";
import { GRAPH } from "../support/world";
import { sandbox, served } from "./support";

async function setUp(options?: EmulatorOptions) {
  const { tenant, w } = await served(options);
  const { appId: clientId, secret: clientSecret } = tenant.addClient();
  const stack = sandbox({ program: `${__dirname}/programs/one-tenant.mjs`, env: tenant.env });
  const must = (command: Command, plan: object, flags?: Flags) => {
    stack.env.PLAN = JSON.stringify({ settings: { clientId, clientSecret }, sponsor: w.sponsor.id, ...plan });
    return stack.must(command, flags);
  };
  return { tenant, w, must };
}

test("under lag, neither erases the certificates, scopes or inheritable permissions of the other", async () => {
  const lagMs = 1500;
  const { tenant, w, must } = await setUp({ lagMs, flap: false, loseInheritableUpdates: true });
  const id = (await must("up", { scopes: ["User.Read"] })).outputs.blueprintId as string;
  const [scopes, apis] = [
    ["User.Read", "Mail.Read", "Mail.Send"],
    [GRAPH, tenant.addServicePrincipal().appId],
  ];
  await must("up", { scopes, apis, certificates: [0, 1].map(() => createCertificate().certificate) });
  await sleep(lagMs);
  expect({
    certificates: (w.admin("GET", w.path("", id)).keyCredentials as unknown[]).length,
    scopes: w
      .list("/v1.0/oauth2PermissionGrants")
      .flatMap(({ scope }) => (scope as string).split(" "))
      .sort(),
    apis: w
      .list(w.path("/inheritablePermissions", id))
      .map(({ resourceAppId }) => resourceAppId)
      .sort(),
  }).toEqual({ certificates: 2, scopes: scopes.toSorted(), apis: apis.toSorted() });
});

test("a preview under one knows of a new role and a replaced blueprint under the other", async () => {
  const { must } = await setUp();
  await must("up", { roles: ["Ask"] });
  expect((await must("preview", { roles: ["Ask", "Operate"] })).steps).toMatchObject({ Operate: "create" });
  const replace = ["urn:pulumi:dev::sandbox::pulumi-nodejs:dynamic/agentid:AgentIdentityBlueprint::bp"];
  expect((await must("preview", { roles: ["Ask"] }, { replace })).steps).toMatchObject({ agent: "replace" });
});

test("an old password is removed even if its resource moves to the other provider in that `up`", async () => {
  const { w, must } = await setUp();
  const id = (await must("up", { password: { generation: "1" } })).outputs.blueprintId as string;
  const keyIds = () => w.admin("GET", w.path("", id)).passwordCredentials.map(({ keyId }) => keyId);
  const [old] = keyIds();
  await must("up", { password: { generation: "2" } });
  const next = keyIds().find((keyId) => keyId !== old);
  expect(keyIds().sort()).toEqual([old, next].sort());
  await must("up", { password: { generation: "2", moved: true } });
  expect(keyIds()).toEqual([next]);
});
