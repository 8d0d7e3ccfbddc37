import type { Tenant } from "../../../emulator";
import { MINUTE } from "../../../provider/duration";
import { CASES } from "../../support/cases";
import { drive, useVirtualClock } from "../../support/clock";
import { isWrite, ModelStack } from "../../support/model-stack";
import { BLUEPRINTS, federated, key, password, proofBy, World, world, writes } from "../../support/world";

useVirtualClock();

type Request = Parameters<Tenant["handle"]>[0];

/** The same world, with a function that sees each request first and may answer it. */
function intercepted(w: World, intercept: (request: Request) => ReturnType<Tenant["handle"]> | undefined) {
  return new World(
    w.tenant,
    new ModelStack(w.tenant, { drive, transport: (request) => intercept(request) ?? w.tenant.handle(request) }),
  );
}

describe.each(CASES)("$type", (resource) => {
  test.each(["dropAfter", "serverErrorAfter", "serverErrorBefore", "hangAfter"] as const)(
    "ends as declared after %s on any one write",
    async (fault) => {
      for (let failing = 0, count = 1; failing < count; failing++) {
        count = 0;
        const plain = world({ lagMs: failing % 2 === 0 ? 3000 : 0 });
        const w = intercepted(plain, (request) => {
          if (isWrite(request) && count++ === failing)
            plain.failNext({ method: request.method, path: /^(?!.*\$batch)/, fault });
          return undefined;
        });
        const { first, second, read, expected } = resource.make(w);
        const base = { bp: w.blueprint(), ...resource.needs?.(w) };
        const programs = { first: { ...base, it: first }, second: { ...base, it: second }, none: base };
        for (const [stage, program] of Object.entries(programs)) {
          await w.stack.up(program);
          expect(read()).toEqual(expected[stage]);
        }
        await w.stack.destroy();
        expect(w.everything()).toEqual([]);
        expect(w.stack.journal.size).toBe(0);
      }
    },
  );
});

describe("after a lost answer", () => {
  test("a password that somebody else added meanwhile is not taken for ours", async () => {
    const plain = world();
    const theirs: string[] = [];
    const w = intercepted(
      plain,
      ({ url }) => void (url.endsWith("addPassword") && theirs.push(w.plantPassword("runtime").keyId)),
    );
    await w.stack.up({ bp: w.blueprint() });
    w.failNext({ path: /addPassword/, fault: "dropAfter" });
    await w.stack.up({ bp: w.blueprint(), pw: password({ displayName: "runtime", lifetime: "90d" }) });
    expect(theirs).not.toEqual([]);
    expect(w.keyIds("passwordCredentials")).toEqual([...theirs, w.stack.out("pw").keyId].sort());
  });

  test("several candidates stop the run, and are listed", async () => {
    const plain = world();
    const w = intercepted(plain, (request) => {
      if (!isWrite(request)) return undefined;
      return Promise.all([plain.tenant.handle(request), plain.tenant.handle(request)]).then(() =>
        Promise.reject(new Error("socket hang up")),
      );
    });
    const { error } = await w.stack.tryUp({ bp: w.blueprint() });
    expect(w.ids(BLUEPRINTS)).toHaveLength(2);
    for (const id of w.ids(BLUEPRINTS)) expect(error).toContain(id);
  });

  test("two blueprints of one name each get their own object", async () => {
    const w = world({ lagMs: 5000 });
    w.failNext({ method: "POST", path: /Blueprint$/, times: 2, fault: "dropAfter" });
    await w.stack.up({ a: w.blueprint(), b: w.blueprint() });
    expect(w.ids(BLUEPRINTS)).toEqual([w.stack.out("a").id, w.stack.out("b").id].sort());
  });

  test.each(["ignored", "refused"] as const)(
    "an upsert finds its own blueprint (binds on update: %s)",
    async (upsertBindsOnUpdate) => {
      const w = world({ unknowns: { upsertBindsOnUpdate } });
      w.failNext({ method: "PATCH", fault: "dropAfter" });
      await w.stack.up({ bp: w.blueprint({ uniqueName: "mine", description: "whole" }) });
      expect(w.list(BLUEPRINTS)).toMatchObject([{ id: w.stack.out("bp").id, description: "whole" }]);
    },
  );

  test("addKey leaves one key, although Graph chose its id", async () => {
    const w = world({ lagMs: 5000, unknowns: { addKeyHonoursMetadata: false } });
    w.failNext({ path: /addKey/, times: 3, fault: "serverErrorAfter" });
    await w.stack.up({ bp: w.blueprint(), a: key(0), b: key(1, proofBy(0), { dependsOn: ["a"] }) });
    expect(w.keyIds("keyCredentials")).toEqual([w.stack.out("a").keyId, w.stack.out("b").keyId].sort());
  });
});

describe("after a kill", () => {
  test.each([true, false])(
    "a second blueprint comes with a warning that has the leftover's id (same machine: %s)",
    async (sameMachine) => {
      const w = world({ lagMs: sameMachine ? 15_000 : 0, flap: false });
      await w.stack.up({ bp: w.blueprint() }, { killAfter: isWrite });
      const [leftover] = w.ids(BLUEPRINTS);
      if (!sameMachine) w.stack.journal.clear();
      expect((await w.stack.up({ bp: w.blueprint() })).output).toContain(
        `already made the blueprint ${leftover} with the same name`,
      );
    },
  );

  test("an update that reached Graph is undone if the program goes back, while replicas still show the old value", async () => {
    const w = world({ lagMs: 15_000, flap: false });
    const program = (description: string) => ({ bp: w.blueprint({ description }) });
    await w.stack.up(program("old"));
    await w.stack.up(program("new"), { killAfter: isWrite });
    await w.stack.up(program("old"));
    expect(w.live().description).toBe("old");
    expect(w.stack.journal.size).toBe(0);
  });

  test("with a uniqueName, the next up stops and says how to adopt", async () => {
    const w = world();
    await w.stack.up({ bp: w.blueprint({ uniqueName: "mine" }) }, { killAfter: isWrite });
    expect((await w.stack.tryUp({ bp: w.blueprint({ uniqueName: "mine" }) })).error).toContain(
      `${w.ids(BLUEPRINTS)[0]}. To manage it from here, set \`adoptExisting: true\``,
    );
  });

  test("the password that nobody knows is removed, and a federated credential is taken up", async () => {
    const w = world({ lagMs: 15_000 });
    const program = { bp: w.blueprint(), pw: password(), federated: federated() };
    await w.stack.up({ bp: program.bp });
    for (const route of ["addPassword", "federatedIdentityCredentials"]) {
      await w.stack.up(program, { killAfter: (request) => isWrite(request) && request.url.endsWith(route) });
    }
    await w.stack.up(program);
    expect(w.keyIds("passwordCredentials")).toEqual([w.stack.out("pw").keyId]);
    expect(w.ids(w.path("/federatedIdentityCredentials"))).toEqual([w.stack.out("federated").credentialId]);
  });
});

describe("retries", () => {
  test("Retry-After is honoured, inside a batch too, and only the throttled item is resent", async () => {
    const w = world({ retryAfterSeconds: 7.5 });
    await w.stack.up({ bp: w.blueprint() });
    w.failNext({ path: /sponsors\?/, fault: "throttle" });
    const { elapsedMs, requests, output } = await w.stack.preview({ bp: w.blueprint() });
    expect(elapsedMs).toBeGreaterThanOrEqual(7500);
    expect(requests.map(({ items }) => items?.length ?? 1)).toEqual([4, 1]);
    expect(output).toMatch(/waiting for Graph to let us read the sponsors.*TooManyRequests/);
  });

  test.each(["throttleWithoutRetryAfter", "concurrency", "serverErrorBefore", "hang"] as const)(
    "%s is retried until the timeout, and then reported",
    async (fault) => {
      const w = world();
      await w.stack.up({ bp: w.blueprint() });
      w.stack.env.AGENTID_TIMEOUT = "2m";
      w.failNext({ method: "PATCH", times: 10_000, fault });
      const report = await w.stack.tryUp({ bp: w.blueprint({ description: "new" }) });
      expect(report.error).toContain("Retried until `agentid:timeout` ran out.");
      expect(Math.round(report.elapsedMs / MINUTE)).toBe(2);
      expect(writes(report).length).toBeLessThan(60);
    },
  );

  test("a permanent error is sent once, and a create that never succeeded leaves no state", async () => {
    const w = world({ lagMs: 15_000 });
    const report = await w.stack.tryUp({ bp: w.blueprint({ managerApplications: [w.tenant.client.appId] }) });
    expect(writes(report)).toHaveLength(1);
    expect(w.stack.state.size).toBe(0);
    expect(w.stack.journal.size).toBe(0);
    expect(report.error).toMatch(
      /^AgentIdentityBlueprint "bp": Could not create the blueprint: .*first-party.*\(BadRequest, request /,
    );
  });

  test("a next page on another host gets no request", async () => {
    const plain = world({ pageSize: 1 });
    const urls: string[] = [];
    const w = intercepted(plain, (request) => {
      urls.push(request.url);
      return plain.tenant.handle(request).then((answer) => ({
        ...answer,
        body: answer.body.replace(/(nextLink":"https:\/\/localhost)/g, "$1.evil.example"),
      }));
    });
    const program = { bp: w.blueprint({ sponsors: [{ user: w.sponsor.id }, { user: plain.sponsor.id }] }) };
    await w.stack.up(program);
    expect((await w.stack.tryPreview(program)).error).toContain("so it gets no token");
    expect(urls.filter((url) => url.includes("evil"))).toEqual([]);
  });

  test("a redirect is an error, and is not followed", async () => {
    const w = world();
    w.failNext({
      method: "GET",
      fault: {
        status: 307,
        code: "Moved",
        message: "Go elsewhere.",
        headers: { location: "https://localhost/elsewhere" },
      },
    });
    expect(await w.stack.tryUp({ bp: w.blueprint() })).toMatchObject({
      error: expect.stringContaining("Moved"),
      requests: [expect.anything()],
    });
  });
});
