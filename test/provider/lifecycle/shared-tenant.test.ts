/** A stack changes nothing that is somebody else's, and goes on when the directory changes around it. */
import { DAY, HOUR, MINUTE } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { consumer } from "../../support/consumer";
import { isWrite, ModelStack } from "../../support/model-stack";
import { credentials, type Program } from "../../support/program";
import {
  agent,
  AGENTS,
  BLUEPRINTS,
  child,
  federated,
  grant,
  GRAPH,
  MARKER,
  password,
  type World,
  stepsAndOutput,
  world,
  writes,
} from "../../support/world";

useVirtualClock();

function secondStack(w: World) {
  const stack = new ModelStack(w.tenant, { transport: (request) => w.tenant.handle(request) });
  stack.name = "model/second";
  return stack;
}

describe("beside a second stack with the same client and names", () => {
  describe.each(["serverErrorBefore", "serverErrorAfter"] as const)("after %s", (fault) => {
    test.each(["model/second", "model/dev"])("each has its own blueprint (the second is %s)", async (name) => {
      const w = world({ lagMs: 3000 });
      const second = Object.assign(secondStack(w), { name });
      w.failNext({ method: "POST", path: /Blueprint$/, fault });
      await w.stack.up({ bp: w.blueprint() }, { alongside: () => second.up({ bp: w.blueprint() }) });
      expect(w.ids(BLUEPRINTS)).toEqual([w.stack.out("bp").id, second.out("bp").id].sort());
    });

    test("each has its own agent", async () => {
      const w = world({ lagMs: 3000 });
      const second = secondStack(w);
      const base = { bp: w.blueprint(), principal: child("BlueprintPrincipal") };
      await w.stack.up(base);
      pass(HOUR);
      const it = agent(w, { blueprintPrincipalId: w.stack.out("principal").id });
      w.failNext({ method: "POST", path: /agentIdentity$/, fault });
      await w.stack.up({ ...base, it }, { alongside: () => second.up({ it }) });
      expect(w.ids(AGENTS)).toEqual([w.stack.out("it").id, second.out("it").id].sort());
    });

    test("only one gets a uniqueName, and the other writes nothing to it", async () => {
      const w = world({ latencyMs: 10 });
      const second = secondStack(w);
      w.failNext({ method: "PATCH", fault });
      let secondError: string | undefined;
      const later = async () => {
        await new Promise((resolve) => setTimeout(resolve, 40));
        secondError = (await second.tryUp({ bp: w.blueprint({ uniqueName: "one", displayName: "Second" }) })).error;
      };
      w.stack.env.AGENTID_SETTLE_TIME = "10s";
      const { error } = await w.stack.tryUp({ bp: w.blueprint({ uniqueName: "one" }) }, { alongside: later });
      expect([error, secondError].filter(Boolean)).toEqual([expect.stringContaining("already exists")]);
      const [winner, displayName] = fault === "serverErrorAfter" ? [w.stack, "Agents"] : [second, "Second"];
      expect(w.stack.state.size + second.state.size).toBe(1);
      expect(w.list(BLUEPRINTS)).toMatchObject([{ id: winner.out("bp").id, displayName }]);
    });
  });

  test.each([true, false])(
    "a password with the same dates is not taken for our lost one (own key ids: %s)",
    async (addPasswordHonoursKeyId) => {
      const w = world({ lagMs: 3000, unknowns: { addPasswordHonoursKeyId } });
      const second = secondStack(w);
      await w.stack.up({ bp: w.blueprint() });
      pass(HOUR);
      const pw = password({ blueprintId: w.stack.out("bp").id, endDateTime: "2090-01-01" });
      w.failNext({ path: /addPassword/, fault: "serverErrorBefore" });
      await w.stack.up({ bp: w.blueprint(), pw }, { alongside: () => second.up({ pw }) });
      expect(w.keyIds("passwordCredentials")).toEqual([w.stack.out("pw").keyId, second.out("pw").keyId].sort());
    },
  );

  test("a new runner names its own leftover, and not the other stack's blueprint", async () => {
    const w = world();
    const second = secondStack(w);
    await w.stack.up({ bp: w.blueprint() }, { killAfter: isWrite });
    const [leftover] = w.ids(BLUEPRINTS);
    await w.stack.up({}, { alongside: () => second.up({ bp: w.blueprint() }) });
    w.stack.journal.clear();
    const { output } = await w.stack.up({ bp: w.blueprint() });
    expect(output.split("\n")).toEqual([
      expect.stringContaining(`this resource already made the blueprint ${leftover}`),
    ]);
  });

  test("the tag that tells them apart is in no output, and is no drift", async () => {
    const w = world();
    const program = {
      bp: w.blueprint({ tags: ["a"] }),
      principal: child("BlueprintPrincipal", { tags: [] }),
      agent: agent(w),
    };
    await w.stack.up(program);
    expect(w.live().tags).toContainEqual(expect.stringMatching(MARKER));
    expect(stepsAndOutput(await w.stack.preview(program, { refresh: true }))).toEqual({ steps: {}, output: "" });
    await w.stack.refresh();
    const read = await w.stack.get("AgentIdentity", w.stack.out("agent").id);
    expect(JSON.stringify([...w.stack.state, read])).not.toContain("pulumi-agent-id:agent");
  });

  test("a guard that lists its password through `get` reports the successor, and does not remove it", async () => {
    const w = world();
    await w.stack.up({ bp: w.blueprint() });
    const ids = [w.plantPassword("first").keyId];
    const guard = child("BlueprintGuard", {
      credentials: ids,
      __plainIds: ids,
      __readsPassword: true,
      onUnmanaged: "remove",
    });
    await w.stack.up({ bp: w.blueprint(), guard });
    const { secretText } = w.plantPassword("rotated");
    expect((await w.stack.up({ bp: w.blueprint(), guard })).output).toContain(
      "may be the successor of a password from `get`",
    );
    expect(w.signsIn(secretText as string)).toBe(true);
  });
});

describe("what is there already is announced, in the preview and in the `up`:", () => {
  const base = (w: World, args = {}) => ({ bp: w.blueprint(args), principal: child("BlueprintPrincipal") });
  const cases: Record<string, (w: World) => Program> = {
    "an owner": (w) => (
      w.addMember("owners", w.sponsor.id),
      { it: child("BlueprintOwner", { ownerId: w.sponsor.id }) }
    ),
    "an inline owner": (w) => (w.addMember("owners", w.sponsor.id), base(w, { owners: [w.sponsor.id] })),
    "a sponsor": (w) => {
      const { id, userPrincipalName } = w.tenant.addUser();
      w.addMember("sponsors", id);
      return { it: child("BlueprintSponsor", { user: userPrincipalName }) };
    },
    "a policy": (w) => {
      const { id } = w.tenant.addPolicy();
      w.admin("POST", `/v1.0/applications/${w.stack.out("bp").id}/appManagementPolicies/$ref`, {
        "@odata.id": `https://graph.microsoft.com/v1.0/policies/appManagementPolicies/${id}`,
      });
      return { it: child("BlueprintPolicyAssignment", { policyId: id }) };
    },
    "a publisher": (w) => {
      const { verifiedPublisherId } = w.tenant.addPublisher();
      w.admin("POST", w.path("/setVerifiedPublisher"), { verifiedPublisherId });
      return { it: child("BlueprintVerifiedPublisher", { verifiedPublisherId }) };
    },
    "a role": (w) => (
      w.grantRole(w.stack.out("principal").id, "Mail.Read"),
      { it: grant({ roles: ["Mail.Read", "User.Read.All"] }) }
    ),
    "a scope": (w) => (
      w.consent(w.stack.out("principal").id, "User.Read"),
      { it: grant({ scopes: ["user.read", "Mail.Read"] }) }
    ),
  };
  const ANNOUNCEMENT =
    /^warning: .* already\. This resource takes that over: removing it from the program will remove it in Entra\.$/;

  test.each(Object.keys(cases))("%s", async (name) => {
    const w = world();
    await w.stack.up(base(w));
    const program = { ...base(w), ...cases[name](w) };
    for (const command of [w.stack.preview, w.stack.up]) {
      const lines = (await command(program)).output.split("\n").filter((line) => line.startsWith("warning:"));
      expect(lines).toEqual([expect.stringMatching(ANNOUNCEMENT)]);
    }
    expect((await w.stack.preview(program)).output).toBe("");
  });

  test("but not what moves between two resources of the stack", async () => {
    const w = world();
    await w.stack.up(base(w, { owners: [w.sponsor.id] }));
    const { output } = await w.stack.up({ ...base(w), it: child("BlueprintOwner", { ownerId: w.sponsor.id }) });
    expect(output).not.toContain("warning:");
  });
});

describe("when somebody leaves", () => {
  const READER = ["AgentIdentityBlueprint.ReadWrite.All", "Application.Read.All"];
  const ways: Record<string, (w: World, user: { id: string; userPrincipalName: string }) => Program> = {
    "an inline sponsor": (w, { id }) => ({ bp: w.blueprint({ sponsors: [{ user: id }, { user: w.sponsor.id }] }) }),
    "an inline owner": (w, { id }) => ({ bp: w.blueprint({ owners: [id] }) }),
    "a BlueprintSponsor": (w, { id }) => ({ bp: w.blueprint(), it: child("BlueprintSponsor", { user: id }) }),
    "a BlueprintOwner": (w, { id }) => ({ bp: w.blueprint(), it: child("BlueprintOwner", { ownerId: id }) }),
  };

  describe.each(Object.keys(ways))("who was %s", (way) => {
    test.each([true, false])("a warning names them, and a rotation goes on (may read users: %s)", async (mayRead) => {
      const w = world({ lagMs: 15_000 });
      const user = w.tenant.addUser();
      const program = { ...ways[way](w, user), pw: password({ lifetime: "90d", rotateAfter: "60d" }) };
      await w.stack.up(program);
      w.admin("DELETE", `/v1.0/users/${user.id}`);
      if (!mayRead) w.stack.env = w.tenant.addClient({ permissions: READER }).env;
      pass(61 * DAY);
      expect((await w.stack.preview(program)).output).toContain(user.id);
      const { steps, output, elapsedMs } = await w.stack.up(program);
      expect(steps.pw).toBe("replace");
      expect(output).toMatch(new RegExp(`^warning: .*${user.id} .* has been deleted from the tenant`, "m"));
      expect(elapsedMs).toBeLessThan(10_000);
    });
  });

  test("an inline sponsor by id who left is still passed over after a refresh that could not tell", async () => {
    const w = world();
    const user = w.tenant.addUser();
    const program = ways["an inline sponsor"](w, user);
    await w.stack.up(program);
    w.admin("DELETE", `/v1.0/users/${user.id}`);
    w.stack.env = w.tenant.addClient({ permissions: READER }).env;
    for (const refresh of [true, true, false])
      expect((await w.stack.up(program, { refresh })).output).toContain("has been deleted");
  });

  test.each(["DELETE", "PATCH"])("a sponsor by name stops neither the blueprint nor its guard (%s)", async (method) => {
    const w = world();
    const user = w.tenant.addUser();
    const sponsors = [{ user: user.userPrincipalName }, { user: w.sponsor.id }];
    const program = (description: string) => ({
      bp: w.blueprint({ sponsors, description }),
      guard: child("BlueprintGuard", { credentials: credentials(), sponsors, onUnmanaged: "remove" }),
    });
    await w.stack.up(program("one"));
    w.admin(
      method,
      `/v1.0/users/${user.id}`,
      method === "PATCH" ? { userPrincipalName: "new@contoso.example" } : undefined,
    );
    expect(writes(await w.stack.up(program("two"))).map(({ body }) => body)).toEqual([{ description: "two" }]);
    expect((await w.stack.preview(program("two"))).steps).toEqual({});
  });
});

test("a policy that was deleted gets a warning, and stops nothing", async () => {
  const w = world();
  const { id } = w.tenant.addPolicy();
  const program = { bp: w.blueprint(), it: child("BlueprintPolicyAssignment", { policyId: id }) };
  await w.stack.up(program);
  w.admin("DELETE", `/v1.0/applications/${w.stack.out("bp").id}/appManagementPolicies/${id}/$ref`);
  const message = `Resource '${id}' does not exist or one of its queried reference-property objects are not present.`;
  w.failNext({ method: "POST", path: /\$ref/, fault: { status: 404, code: "Request_ResourceNotFound", message } });
  expect((await w.stack.up(program)).output).toContain(`policy ${id} has been deleted`);
});

describe("clocks that differ", () => {
  test.each([-300_000, -2000, -400, 0, 300_000])(
    "a lifetime at a policy's limit passes, and works at once (Graph is ahead by %i ms)",
    async (clockSkewMs) => {
      const w = world({ clockSkewMs });
      const policy = child("BlueprintPolicyAssignment", {
        policyId: w.tenant.addPolicy({ passwordLifetime: "P90D" }).id,
      });
      await w.stack.up({ bp: w.blueprint(), policy, pw: password({ lifetime: "90d" }, { dependsOn: ["policy"] }) });
      pass(1000);
      expect(w.signsIn(w.stack.out("pw").secretText)).toBe(true);
      expect(Date.parse(w.stack.out("pw").endDateTime) - Date.now() - clockSkewMs).toBeGreaterThan(90 * DAY - MINUTE);
    },
  );

  test("a runner that is ahead of the last one does not take a new password for revoked", async () => {
    const w = world({ clockSkewMs: 5 * MINUTE });
    await w.stack.up({ bp: w.blueprint() });
    w.tenant.configure({ lagMs: 15_000, flap: false });
    Object.assign(w.stack.env, { AGENTID_SETTLE_TIME: "20s" });
    const program = { bp: w.blueprint(), pw: password() };
    await w.stack.up(program);
    const { writtenAt } = JSON.parse(w.stack.out("pw").__record);
    expect(Math.round((writtenAt - Date.now()) / MINUTE)).toBe(5);
    expect((await w.stack.preview(program)).steps).toEqual({});
  });
});

describe("an API that changes", () => {
  const base = (w: World) => ({ bp: w.blueprint(), principal: child("BlueprintPrincipal") });

  test("a role that another provider adds can be granted in the same change, with `dependsOn`", async () => {
    const w = world();
    const { appId } = w.tenant.addServicePrincipal({ roles: ["Old"] });
    const it = grant({ resourceAppId: appId, roles: ["New"] });
    expect((await w.stack.tryPreview({ ...base(w), it })).error).toContain("list that resource in `dependsOn`");
    const program = { ...base(w), api: consumer(""), it: { ...it, options: { dependsOn: ["api"] } } };
    expect((await w.stack.preview(program)).output).toContain("fails unless a resource in `dependsOn` adds it");
    w.tenant.addApiPermissions(appId, { roles: ["New"] });
    await w.stack.up(program);
    expect(w.rolesOf(w.stack.out("principal").id, appId)).toEqual(["New"]);
  });

  test("one without a service principal gets a warning that says how to make one", async () => {
    const w = world();
    const { appId } = w.tenant.addApplication({ roles: ["Use"] });
    const { output } = await w.stack.preview({ ...base(w), it: grant({ resourceAppId: appId, roles: ["Use"] }) });
    expect(output).toMatch(new RegExp(`^warning: .*No service principal .*az ad sp create --id ${appId}`));
  });

  async function grantedOnAnotherBlueprint() {
    const w = world();
    const appRoles = ["Kept", "Old"].map((value, index) => ({
      id: GRAPH.replace(/.$/, `${index}`),
      value,
      displayName: value,
      description: value,
      allowedMemberTypes: ["Application"],
    }));
    const api = w.foreignBlueprint({ appRoles });
    const apiPrincipal = w.admin("POST", "/v1.0/servicePrincipals/microsoft.graph.agentIdentityBlueprintPrincipal", {
      appId: api.appId,
    });
    const program = (...roles: string[]) => ({ ...base(w), it: grant({ resourceAppId: api.appId, roles }) });
    await w.stack.up(program("Kept", "Old"));
    return { w, api, apiPrincipal, appRoles, program };
  }

  test("a role that it renames gets a warning, and stays granted through other changes", async () => {
    const {
      w,
      api,
      appRoles: [kept, old],
      program,
    } = await grantedOnAnotherBlueprint();
    for (const change of [{ isEnabled: false }, { value: "New" }])
      w.admin("PATCH", w.path("", api.id), { appRoles: [kept, { ...old, ...change }] });
    expect(stepsAndOutput(await w.stack.preview(program("Kept", "Old")))).toEqual({
      steps: {},
      output: expect.stringContaining('no longer offers the role "Old"'),
    });
    await w.stack.up(program("Old"));
    expect(w.rolesOf(w.stack.out("principal").id, api.appId)).toEqual(["New"]);
    expect(writes(await w.stack.up(program("New")))).toEqual([]);
  });

  test("one that loses its service principal gets a warning, and stops nothing", async () => {
    const { w, apiPrincipal, program } = await grantedOnAnotherBlueprint();
    w.admin("DELETE", `/v1.0/servicePrincipals/${apiPrincipal.id}`);
    expect((await w.stack.up(program("Kept", "Old"))).output).toContain("No service principal has");
  });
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
