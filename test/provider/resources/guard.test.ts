import { DAY } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { credentials, type Program } from "../../support/program";
import { child, federated, key, NOBODY, password, type World, world, writes } from "../../support/world";

useVirtualClock();

const guarded = (w: World, args: object = {}, resources: Program = { pw: password(), key: key() }): Program => ({
  bp: w.blueprint(),
  ...resources,
  guard: child("BlueprintGuard", { credentials: credentials(...Object.keys(resources)), ...args }),
});

function plantAll(w: World) {
  const intruder = w.tenant.addUser({ displayName: "Intruder" }).id;
  w.addMember("owners", intruder);
  w.addMember("sponsors", intruder);
  const trust = {
    name: "backdoor",
    issuer: "https://evil.example",
    subject: "x",
    audiences: ["api://AzureADTokenExchange"],
  };
  return [
    `password ${w.plantPassword().keyId} "planted"`,
    `certificate ${w.plantKey(1)} "CN=test-1"`,
    `federated credential ${w.admin("POST", w.path("/federatedIdentityCredentials"), trust).id} "backdoor"`,
    `owner ${intruder} "Intruder"`,
    `sponsor ${intruder} "Intruder"`,
  ];
}

test("a preview names each finding, and up fails without a write", async () => {
  const w = world();
  const program = guarded(w, { owners: [], sponsors: [{ user: w.sponsor.userPrincipalName }] });
  await w.stack.up(program);
  const labels = plantAll(w);
  const preview = await w.stack.preview(program);
  const up = await w.stack.tryUp(program);
  for (const label of labels) {
    expect(preview.output).toContain(label);
    expect(up.error).toContain(label);
  }
  expect(preview.steps).toEqual({ guard: "update" });
  expect(writes(up)).toEqual([]);
});

test("it removes nothing in the up that creates it, and then all but the caller and the creator", async () => {
  const w = world();
  const program = guarded(w, { owners: [], sponsors: [], onUnmanaged: "remove" });
  await w.stack.up({ bp: program.bp, pw: program.pw, key: program.key });
  const labels = plantAll(w);
  const other = w.tenant.addClient();
  w.addMember("owners", other.servicePrincipalId);
  w.stack.env = other.env;
  expect((await w.stack.preview(program)).output.split("\n")).toEqual(
    labels.map((label) => expect.stringContaining(label)),
  );
  expect(writes(await w.stack.up(program))).toEqual([]);

  await w.stack.up(program);
  expect(w.keyIds("passwordCredentials")).toEqual([w.stack.out("pw").keyId]);
  expect(w.keyIds("keyCredentials")).toEqual([w.stack.out("key").keyId]);
  expect(w.ids(w.path("/federatedIdentityCredentials"))).toEqual([]);
  expect(w.ids(w.path("/owners"))).toEqual([w.tenant.client.servicePrincipalId, other.servicePrincipalId].sort());
  expect(w.ids(w.path("/sponsors"))).toEqual([w.sponsor.id]);
  expect((await w.stack.preview(program)).steps).toEqual({});
});

test("owners and sponsors are not checked unless their lists are given", async () => {
  const w = world();
  await w.stack.up(guarded(w));
  w.addMember("owners", w.tenant.addUser().id);
  expect((await w.stack.preview(guarded(w))).steps).toEqual({});
  expect((await w.stack.tryUp(guarded(w, { owners: [] }))).error).toContain("owner ");
});

describe.each(["fail", "remove"])("with onUnmanaged %s", (onUnmanaged) => {
  test.each([0, 15_000])("an overlap, a replacement and a deletion are no findings (lag %i)", async (lagMs) => {
    const w = world({ lagMs });
    const resources = (n: number) => ({
      plain: password({ displayName: `${n}` }),
      lapped: password({ displayName: `${n}`, overlap: "1d" }),
      key: key(n),
    });
    await w.stack.up(guarded(w, { onUnmanaged }, { ...resources(0), leaving: federated() }));
    const program = guarded(w, { onUnmanaged }, resources(1));
    const reports = [await w.stack.preview(program), await w.stack.up(program), await w.stack.preview(program)];
    expect(w.live().passwordCredentials).toHaveLength(3);
    pass(2 * DAY);
    reports.push(await w.stack.up(program), await w.stack.preview(program));
    expect(reports.map(({ output }) => output).join("\n")).not.toMatch(/(drift|warning): BlueprintGuard/);
    expect(reports[2].steps).toEqual({});
    expect(reports[4].steps).toEqual({});
  });

  test("a password whose delete Pulumi postponed is left for Pulumi", async () => {
    const w = world();
    const program = (n: number) => guarded(w, { onUnmanaged }, { pw: password({ displayName: `${n}` }) });
    await w.stack.up(program(1));
    const old = w.stack.out("pw").secretText;
    const broken = { ...program(2), consumer: child("BlueprintOwner", { ownerId: NOBODY }, { dependsOn: ["guard"] }) };
    for (const attempt of [1, 2, 3])
      expect({ attempt, ...(await w.stack.tryUp(broken)) }).toMatchObject({
        error: expect.stringContaining("BlueprintOwner"),
      });
    expect(w.signsIn(old)).toBe(true);
    expect((await w.stack.up(program(2))).output).toContain("left the program but is still there");
    expect(w.signsIn(old)).toBe(false);
    expect((await w.stack.preview(program(2))).steps).toEqual({});
  });
});

test("rotations while the guard is failing are still no findings", async () => {
  const w = world();
  const program = (n: number) => guarded(w, {}, { pw: password({ displayName: `${n}` }) });
  await w.stack.up(program(1));
  const { keyId } = w.plantPassword();
  for (const n of [2, 3, 4])
    expect((await w.stack.tryUp(program(n))).error?.match(/password [0-9a-f-]{36}/g)).toEqual([`password ${keyId}`]);
  w.admin("POST", w.path("/removePassword"), { keyId });
  await w.stack.up(program(4));
  expect(w.keyIds("passwordCredentials")).toEqual([w.stack.out("pw").keyId]);
});

test("a list that it may not read is an error", async () => {
  const w = world();
  const program = guarded(w, { owners: [] });
  await w.stack.up(program);
  w.stack.env = w.tenant.addClient({ permissions: ["AgentIdentityBlueprint.ReadWrite.All"] }).env;
  expect((await w.stack.tryPreview(program)).error).toMatch(
    /BlueprintGuard "guard": Could not read the owners.*Application\.Read\.All/,
  );
});

test("a plain id allows a credential from elsewhere, until it leaves the list", async () => {
  const w = world();
  const allowing = (...ids: string[]) => guarded(w, { credentials: ids, __plainIds: ids, onUnmanaged: "remove" }, {});
  await w.stack.up({ bp: w.blueprint() });
  const { keyId } = w.plantPassword();
  await w.stack.up(allowing(keyId));
  expect((await w.stack.up(allowing(keyId))).steps).toEqual({});
  await w.stack.up(allowing());
  expect(w.live().passwordCredentials).toEqual([]);
});
