import { useVirtualClock } from "../../support/clock";
import { credentials } from "../../support/program";
import { child, federated, password, type World, world, writes } from "../../support/world";

useVirtualClock();

const listed = (w: World) => w.list(w.path("/federatedIdentityCredentials").replace("v1.0", "beta"));

test("its token signs the blueprint in", async () => {
  const w = world();
  await w.stack.up({ bp: w.blueprint(), it: federated() });
  const clientAssertion = w.tenant.issueFederatedToken({ issuer: "https://issuer.example", subject: "main" });
  expect(w.tenant.signIn({ clientId: w.stack.out("bp").appId, clientAssertion }).appid).toBe(w.stack.out("bp").appId);
});

test.each([
  [{ name: "renamed" }, ["POST", "DELETE", "POST"]],
  [{ name: "renamed", subject: "dev" }, ["POST", "DELETE"]],
])("the change %j removes the old one first only after Graph has refused the pair", async (args, methods) => {
  const w = world();
  await w.stack.up({ bp: w.blueprint(), it: federated() });
  expect(writes(await w.stack.up({ bp: w.blueprint(), it: federated(args) })).map(({ method }) => method)).toEqual(
    methods,
  );
  expect(listed(w)).toMatchObject([args]);
});

test("a name that is taken is an error, and adoptExisting makes it an upsert", async () => {
  const w = world();
  await w.stack.up({ bp: w.blueprint(), it: federated() });
  const { credentialId } = w.stack.out("it");
  expect((await w.stack.tryUp({ bp: w.blueprint(), renamed: federated() })).error).toContain(
    'A federated credential named "github" already exists',
  );
  await w.stack.up({ bp: w.blueprint(), renamed: federated({ subject: "dev", adoptExisting: true }) });
  expect(listed(w)).toMatchObject([{ id: credentialId, subject: "dev" }]);
});

test("on beta, a subject and a claims expression replace each other in place", async () => {
  const w = world();
  w.stack.env.AGENTID_API_VERSION = "beta";
  const issuer = "https://token.actions.githubusercontent.com";
  const value = "claims['sub'] matches 'repo:contoso/agents:*' and claims['repository_id'] eq '42'";
  const byExpression = {
    bp: w.blueprint(),
    it: federated({ issuer, subject: undefined, claimsMatchingExpression: { value } }),
  };
  await w.stack.up(byExpression);
  await w.stack.up({ bp: w.blueprint(), it: federated({ issuer, description: "plain" }) });
  expect(listed(w)).toMatchObject([{ subject: "main", claimsMatchingExpression: null }]);
  expect((await w.stack.up(byExpression)).steps).toEqual({ it: "update" });
  expect(listed(w)).toMatchObject([
    { subject: null, description: null, claimsMatchingExpression: { value, languageVersion: 1 } },
  ]);
  expect((await w.stack.preview(byExpression)).steps).toEqual({});
});

test("a replacement can import the credential that is in its way, as its error advises", async () => {
  const w = world();
  await w.stack.up({ bp: w.blueprint(), it: federated() });
  const trust = { name: "renamed", issuer: "https://issuer.example", subject: "dev" };
  w.admin("POST", w.path("/federatedIdentityCredentials"), { ...trust, audiences: ["api://AzureADTokenExchange"] });
  const { error } = await w.stack.tryUp({ bp: w.blueprint(), it: federated(trust) });
  const [, id] = /`import: "([^"]+)"`/.exec(error);
  await w.stack.up({ bp: w.blueprint(), it: federated(trust, { import: id }) });
  expect(w.list(w.path("/federatedIdentityCredentials"))).toMatchObject([{ name: "renamed" }]);
});

describe.each(["itemFails", "itemIsBase64", "batchBreaksOff"] as const)(
  "a federated credential with an expression (%s)",
  (brokenAnswerInBatch) => {
    const trust = {
      issuer: "https://issuer.example",
      claimsMatchingExpression: { value: "claims['sub'] matches 'a*'", languageVersion: 1 },
    };

    test("that somebody else adds is found on beta, at once", async () => {
      const w = world({ unknowns: { brokenAnswerInBatch } });
      const program = {
        bp: w.blueprint(),
        it: federated(),
        guard: child("BlueprintGuard", { credentials: credentials("it"), onUnmanaged: "remove" }),
      };
      await w.stack.up(program);
      w.admin("POST", w.path("/federatedIdentityCredentials").replace("v1.0", "beta"), {
        name: "theirs",
        audiences: ["a"],
        ...trust,
      });
      expect(await w.stack.preview(program)).toMatchObject({
        output: expect.stringContaining('"theirs" is not declared'),
        elapsedMs: 0,
      });
      await w.stack.up(program);
      expect(w.ids(w.path("/federatedIdentityCredentials"))).toEqual([w.stack.out("it").credentialId]);
    });

    test("is declared in a stack that stays on v1.0", async () => {
      const w = world({ unknowns: { brokenAnswerInBatch } });
      const program = (description: string) => ({
        bp: w.blueprint(),
        pw: password(),
        it: federated({ ...trust, subject: undefined, description }),
      });
      for (const description of ["one", "two"]) await w.stack.up(program(description));
      expect((await w.stack.preview(program("two"), { refresh: true })).steps).toEqual({});
      await w.stack.destroy();
      const onBeta = w.tenant.requests.filter(({ path }) => path.startsWith("/beta/"));
      expect(onBeta).not.toEqual([]);
      expect(onBeta.filter(({ path }) => !path.includes("/federatedIdentityCredentials"))).toEqual([]);
    });
  },
);
