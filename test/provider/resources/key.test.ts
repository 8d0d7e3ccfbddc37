import { createCertificate } from "../../../emulator";
import { readCertificate } from "../../../provider/credentials/certificate";
import { toPfx } from "../../../provider/credentials/pfx";
import { DAY, MINUTE, SECOND } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { consumer } from "../../support/consumer";
import { credentials } from "../../support/program";
import { certificate, child, key, proofBy, withSettleTime, type World, world, writes } from "../../support/world";

useVirtualClock();

const thumbprints = (w: World) =>
  w
    .live()
    .keyCredentials.map(({ customKeyIdentifier }) => customKeyIdentifier)
    .sort();
const printsOf = (...indexes: number[]) => indexes.map((index) => certificate(index).thumbprint).sort();
const actions = (report: Parameters<typeof writes>[0]) =>
  writes(report).map(({ method, path }) => (method === "PATCH" ? method : path.split("/").at(-1)));
const withKey = (index: number) => certificate(index).certificate + certificate(index).privateKey;
const pfxOf = (index: number, password: string) =>
  toPfx(readCertificate(withKey(index)) as never, password).toString("base64");

test.each([0, 15_000])("five certificates at once all exist, beside somebody else's (lag %i)", async (lagMs) => {
  const w = world({ lagMs, latencyMs: 20 });
  await w.stack.up({ bp: w.blueprint() });
  w.plantKey(5);
  await w.stack.up({
    bp: w.blueprint(),
    ...Object.fromEntries([0, 1, 2, 3, 4].map((index) => [`key${index}`, key(index)])),
  });
  expect(thumbprints(w)).toEqual(printsOf(0, 1, 2, 3, 4, 5));
  await w.stack.up({ bp: w.blueprint(), key2: key(2) });
  expect(thumbprints(w)).toEqual(printsOf(2, 5));
});

test.each([{}, { addKeyWrappedInValue: true, addKeyHonoursMetadata: false, customKeyIdentifier: "base64" as const }])(
  "A rolls to B to C, each signing for the next (%j)",
  async (unknowns) => {
    const w = world({ unknowns });
    const roll = (index: number) => ({ bp: w.blueprint(), key: key(index, index > 0 ? proofBy(index - 1) : {}) });
    await w.stack.up(roll(0));
    for (const index of [1, 2]) {
      // The old key's own proof is gone by then, so its removal is a PATCH.
      expect(actions(await w.stack.up(roll(index)))).toEqual(["addKey", "PATCH"]);
      expect(w.keyIds("keyCredentials")).toEqual([w.stack.out("key").keyId]);
      expect(w.stack.out("key").thumbprint).toBe(certificate(index).thumbprint);
      expect((await w.stack.preview(roll(index))).steps).toEqual({});
    }
    w.admin("PATCH", w.path(), { keyCredentials: [] });
    await w.stack.up(roll(2), { refresh: true });
    expect(w.live().keyCredentials).toHaveLength(1);
  },
);

test("changing the proof replaces nothing, and the new proof signs the removal", async () => {
  const w = world();
  const base = { bp: w.blueprint(), a: key(0), b: key(1) };
  await w.stack.up({ ...base, c: key(2, proofBy(0), { dependsOn: ["a"] }) });
  const report = await w.stack.up({ bp: base.bp, b: base.b, c: key(2, proofBy(1)) });
  expect(report.steps).toEqual({ c: "update", a: "delete" });
  expect(actions(await w.stack.up({ bp: base.bp, b: base.b }))).toEqual(["removeKey"]);
  expect(thumbprints(w)).toEqual(printsOf(1));
});

test("a key whose proof has expired is removed by PATCH", async () => {
  const w = world();
  const short = createCertificate({ notAfter: new Date(Date.now() + 40 * DAY) });
  const base = { bp: w.blueprint(), a: key(0, { certificate: short.certificate }) };
  await w.stack.up({
    ...base,
    b: key(1, { proof: { certificate: short.certificate, privateKey: short.privateKey } }, { dependsOn: ["a"] }),
  });
  pass(11 * DAY);
  expect((await w.stack.preview(base)).output).toMatch(/^warning: BlueprintKey "a": the certificate expires at/);
  pass(30 * DAY);
  expect(actions(await w.stack.up(base))).toEqual(["PATCH"]);
  expect(thumbprints(w)).toEqual([short.thumbprint]);
});

test("a proof by a certificate that the blueprint lacks is explained", async () => {
  const w = world();
  expect((await w.stack.tryUp({ bp: w.blueprint(), key: key(1, proofBy(0)) })).error).toContain(
    "A blueprint's first certificate takes no `proof`",
  );
});

test("X509CertAndPassword goes through addKey, and its paired password is no finding", async () => {
  const w = world({ unknowns: { signingKeyAddsPassword: true } });
  const signing = key(
    1,
    { certificate: pfxOf(1, "open"), certificatePassword: "open", type: "X509CertAndPassword", ...proofBy(0) },
    { dependsOn: ["a"] },
  );
  const program = {
    bp: w.blueprint(),
    a: key(0),
    signing,
    guard: child("BlueprintGuard", { credentials: credentials("a", "signing") }),
  };
  await w.stack.up(program);
  expect(w.live().keyCredentials).toContainEqual(
    expect.objectContaining({
      type: "X509CertAndPassword",
      usage: "Sign",
      customKeyIdentifier: certificate(1).thumbprint,
    }),
  );
  expect((await w.stack.preview(program)).steps).toEqual({});
  await w.stack.up({ bp: program.bp, a: program.a });
  expect(thumbprints(w)).toEqual(printsOf(0));
  expect(w.live().passwordCredentials).toEqual([]);
});

test("every form of a certificate is the same key, and its private key is never sent", async () => {
  const w = world();
  const { der } = readCertificate(certificate(0).certificate);
  const report = await w.stack.up({
    bp: w.blueprint(),
    key: key(0, { certificate: pfxOf(0, "open"), certificatePassword: "open" }),
  });
  expect(writes(report).at(-1)?.body).toMatchObject({
    keyCredentials: [{ type: "AsymmetricX509Cert", key: der.toString("base64") }],
  });
  for (const form of [
    withKey(0),
    der.toString("hex"),
    `\ufeff${certificate(0).certificate.replaceAll("\n", "\r\n")}`,
  ]) {
    expect(
      (await w.stack.up({ bp: w.blueprint(), key: key(0, { certificate: form }) }, { refresh: true })).steps,
    ).toEqual({});
  }
});

test("a long name that Graph cuts is no drift", async () => {
  const w = world();
  const program = { bp: w.blueprint(), key: key(0, { displayName: "n".repeat(120) }) };
  await w.stack.up(program);
  expect((await w.stack.preview(program, { refresh: true })).steps).toEqual({});
});

test.each(["🔑", "👩‍💻", "e\u0301"])("a key's name is cut before a %s that crosses character 90", async (character) => {
  const w = world();
  const program = { bp: w.blueprint(), key: key(0, { displayName: `${"n".repeat(89)}${character} and more` }) };
  await w.stack.up(program);
  expect(w.live().keyCredentials).toMatchObject([{ displayName: "n".repeat(89) }]);
  expect((await w.stack.preview(program, { refresh: true })).steps).toEqual({});
});

test("a forced replacement, or a rename in the program, keeps the certificate", async () => {
  const w = world();
  await w.stack.up({ bp: w.blueprint(), key: key(0) });
  await w.stack.up({ bp: w.blueprint(), key: key(0) }, { replace: ["key"] });
  expect(thumbprints(w)).toEqual(printsOf(0));
  await w.stack.up({ bp: w.blueprint(), renamed: key(0) });
  expect(thumbprints(w)).toEqual(printsOf(0));
});

test("an import of another certificate is refused", async () => {
  const w = world();
  await w.stack.up({ bp: w.blueprint() });
  const id = `${w.stack.out("bp").id}/keys/${w.plantKey(1)}`;
  expect((await w.stack.tryPreview({ bp: w.blueprint(), key: key(0, {}, { import: id }) })).error).toContain(
    "it has another `certificate`",
  );
});

test.each([0, 15_000])("token encryption is set, rolled, repaired and cleared (lag %i)", async (lagMs) => {
  const w = world({ lagMs });
  const program = (index: number) => ({ bp: w.blueprint(), key: key(index, { tokenEncryption: true }) });
  for (const index of [0, 1]) {
    await w.stack.up(program(index));
    expect(w.live()).toMatchObject({
      tokenEncryptionKeyId: w.stack.out("key").keyId,
      keyCredentials: [{ usage: "Encrypt" }],
    });
  }
  w.admin("PATCH", w.path(), { tokenEncryptionKeyId: null });
  expect((await w.stack.up(program(1))).output).toContain("tokenEncryption: live false, declared true");
  expect(w.live().tokenEncryptionKeyId).toBe(w.stack.out("key").keyId);
  await w.stack.up({ bp: w.blueprint() });
  expect(w.live()).toMatchObject({ tokenEncryptionKeyId: null, keyCredentials: [] });
});

test.each([false, true])("another certificate under the same key id is drift (refresh: %s)", async (refresh) => {
  const w = world();
  const program = { bp: w.blueprint(), key: key(0) };
  await w.stack.up(program);
  const impostor = {
    keyId: w.stack.out("key").keyId,
    type: "AsymmetricX509Cert",
    usage: "Verify",
    key: readCertificate(certificate(1).certificate).der.toString("base64"),
  };
  for (const keyCredentials of [[], [impostor]]) w.admin("PATCH", w.path(), { keyCredentials });
  expect((await w.stack.up(program, { refresh })).output).toContain("is no longer certificate");
  expect(thumbprints(w)).toEqual(printsOf(0));
  expect((await w.stack.preview(program)).steps).toEqual({});
});

test("turning token encryption on takes an Encrypt key, and turning it off never makes that a sign-in key", async () => {
  const w = world();
  const up = async (args: object) => (await w.stack.up({ bp: w.blueprint(), key: key(0, args) })).steps;
  await up({ usage: "Verify" });
  expect(await up({})).toEqual({ key: "update" });
  expect(await up({ tokenEncryption: true })).toEqual({ key: "replace" });
  expect(await up({ tokenEncryption: false })).toEqual({ key: "update" });
  expect(w.live()).toMatchObject({ tokenEncryptionKeyId: null, keyCredentials: [{ usage: "Encrypt" }] });

  w.admin("PATCH", w.path(), { tokenEncryptionKeyId: w.stack.out("key").keyId });
  await w.stack.up({ bp: w.blueprint() });
  expect(thumbprints(w)).toEqual([]);
});

test("a new key waits until one that the last up added has been seen, so that a stale read cannot drop that one", async () => {
  const w = world({ lagMs: 15_000, flap: false });
  const first = { bp: w.blueprint(), anchor: key(0) };
  await w.stack.up(first);
  pass(DAY);
  const recent = key(1, {}, { dependsOn: ["anchor"] });
  await w.stack.up({ ...first, recent });
  const { keyId } = w.stack.out("recent");
  const afterWrite = () => expect(w.keyIds("keyCredentials")).toContain(keyId);
  await w.stack.up({ ...first, next: key(2), recent }, { afterWrite });
  expect(w.keyIds("keyCredentials")).toHaveLength(3);
});

describe("a key that the last up added, and that no replica shows yet, outlives", () => {
  const OFFLINE = { env: { AGENTID_DETECT_DRIFT: "false" } };
  const adding = () => ({ old: key(0), next: key(2) });
  const removing = () => ({});

  test.each([
    ["a new key, with drift detection off", adding, OFFLINE],
    ["a new key under another provider", adding, { second: "next" }],
    ["a new key under another provider, with drift detection off", adding, { ...OFFLINE, second: "next" }],
    ["a removal, with drift detection off", removing, OFFLINE],
    ["a removal that is the only target", removing, { target: ["old"] }],
    ["a removal by a provider that has left the program", removing, { second: "old" }],
  ])("%s", async (_, change, { env, second, target }: { env?: object; second?: string; target?: string[] }) => {
    const w = world({ lagMs: 15_000, flap: false });
    Object.assign(w.stack.env, env);
    w.stack.underSecondProvider = second;
    const [bp, recent] = [w.blueprint(), key(1)];
    await w.stack.up({ bp, old: key(0) });
    pass(DAY);
    await w.stack.up({ bp, old: key(0), recent });
    const { keyId } = w.stack.out("recent");
    await w.stack.up({ bp, ...change(), recent }, { target });
    expect(w.keyIds("keyCredentials")).toContain(keyId);
  });

  test("the addition of its own successor, with drift detection off", async () => {
    const w = world({ lagMs: 15_000, flap: false });
    Object.assign(w.stack.env, OFFLINE.env);
    await w.stack.up({ bp: w.blueprint() });
    pass(DAY);
    await w.stack.up({ bp: w.blueprint(), key: key(0) });
    const counts: number[] = [];
    const afterWrite = () => counts.push(w.keyIds("keyCredentials").length);
    await w.stack.up({ bp: w.blueprint(), key: key(1) }, { afterWrite });
    expect(counts).toEqual([2, 1]);
  });

  test("a new key, if it has left the program and a failure prevents its delete", async () => {
    const w = world({ lagMs: 15_000, flap: false });
    Object.assign(w.stack.env, OFFLINE.env);
    await w.stack.up({ bp: w.blueprint() });
    pass(DAY);
    const bp = w.blueprint({ description: "Changed with the key" });
    await w.stack.up({ bp, recent: key(0) });
    const { error } = await w.stack.tryUp({ bp, next: key(1), last: consumer("", true, { dependsOn: ["next"] }) });
    expect([error, thumbprints(w)]).toEqual(["The consumer failed.", printsOf(0, 1)]);
  });

  test("a removal by a guard that is targeted alone", async () => {
    const w = world({ lagMs: 15_000, flap: false });
    const base = { bp: w.blueprint(), guard: child("BlueprintGuard", { credentials: [], onUnmanaged: "remove" }) };
    await w.stack.up(base);
    w.plantKey(3);
    pass(DAY);
    await w.stack.up({ ...base, recent: key(1) }, { target: ["recent"] });
    await w.stack.up({ ...base, recent: key(1) }, { target: ["guard"] });
    expect(w.keyIds("keyCredentials")).toContain(w.stack.out("recent").keyId);
  });
});

test("a new key does not wait once the last up has replicated", async () => {
  const w = withSettleTime();
  const first = { bp: w.blueprint(), old: key(0) };
  await w.stack.up(first);
  pass(MINUTE + 2 * SECOND);
  expect((await w.stack.up({ ...first, next: key(1) })).elapsedMs).toBeLessThan(SECOND);
});

test("a destroy does not wait for the other keys", async () => {
  const w = world({ lagMs: 15_000 });
  await w.stack.up({ bp: w.blueprint(), a: key(0), b: key(1) });
  pass(DAY);
  expect((await w.stack.destroy()).output).not.toContain("the other certificates");
});

test.each([
  ["with drift detection off", { AGENTID_DETECT_DRIFT: "false" }, undefined],
  ["under another provider", {}, "b"],
])("a roll %s does not wait for keys that show already", async (_, env, underSecondProvider) => {
  const w = world({ lagMs: 15_000 });
  Object.assign(w.stack.env, env);
  w.stack.underSecondProvider = underSecondProvider;
  await w.stack.up({ bp: w.blueprint(), a: key(0), b: key(1) });
  pass(DAY);
  expect((await w.stack.up({ bp: w.blueprint(), a: key(0), b: key(2) })).elapsedMs).toBeLessThan(5000);
});

test("a certificate is not replaced by one that starts next week", async () => {
  const w = world();
  await w.stack.up({ bp: w.blueprint(), key: key(0) });
  const later = key(1, { startDateTime: new Date(Date.now() + 7 * DAY).toISOString() });
  expect((await w.stack.tryPreview({ bp: w.blueprint(), key: later })).error).toContain("as a second `BlueprintKey`");
  expect((await w.stack.up({ bp: w.blueprint(), key: key(0), later })).steps).toEqual({ later: "create" });
});
