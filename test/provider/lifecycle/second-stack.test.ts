/** A stack never takes what another stack made for its own. */
import { HOUR } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { isWrite, ModelStack } from "../../support/model-stack";
import {
  agent,
  AGENTS,
  BLUEPRINTS,
  child,
  MARKER,
  password,
  stepsAndOutput,
  type World,
  world,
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
