import { useVirtualClock } from "../../support/clock";
import type { Program } from "../../support/program";
import { agent, agentUser, child, type World, stepsAndOutput, world, writes } from "../../support/world";

useVirtualClock();

const ALL = { Risk: "low", Level: 0, Approved: false, Projects: ["a", "b"], Centres: [1, 2] };
const TYPES = {
  Risk: "String",
  Level: "Integer",
  Approved: "Boolean",
  Projects: "String",
  Centres: "Integer",
} as const;
const SET = { "@odata.type": "#Microsoft.DirectoryServices.CustomSecurityAttributeValue" };

describe.each(["principal", "agent", "user"])("the custom security attributes of the %s", (name) => {
  function program(w: World, Agents?: object, options = {}): Program {
    const all = { bp: w.blueprint(), principal: child("BlueprintPrincipal"), agent: agent(w), user: agentUser() };
    Object.assign(all[name], { options }).args.customSecurityAttributes = Agents && { Agents };
    return all;
  }

  async function deployed(options = {}) {
    const w = world(options);
    for (const [attribute, type] of Object.entries(TYPES))
      w.tenant.addAttribute({ set: "Agents", name: attribute, type, isCollection: Array.isArray(ALL[attribute]) });
    w.tenant.addAttribute({ set: "Agents", name: "Theirs" });
    await w.stack.up(program(w, ALL));
    const path = `/v1.0/${name === "user" ? "users" : "servicePrincipals"}/${w.stack.out(name).id}`;
    const set = (values: object) =>
      w.admin("PATCH", path, { customSecurityAttributes: { Agents: { ...SET, ...values } } });
    const live = async () =>
      (await w.stack.get([...w.stack.state].find((one) => one.name === name).type, w.stack.out(name).id))
        .customSecurityAttributes;
    return { w, set, live };
  }

  test("are written in every type, under lag, and compared without order", async () => {
    const { w, live } = await deployed({ lagMs: 15_000 });
    expect((await w.stack.preview(program(w, { ...ALL, Centres: [2, 1] }))).steps).toEqual({});
    expect(await live()).toEqual({ Agents: { ...ALL, Projects: ["b", "a"], Centres: [2, 1] } });
  });

  test.each([false, true])("are owned one by one (refresh %s)", async (refresh) => {
    const { w, set, live } = await deployed();
    set({ Theirs: "kept", Risk: "high", Projects: [] });
    const { output } = await w.stack.up(program(w, ALL), { refresh });
    expect(output).toContain('customSecurityAttributes.Agents.Risk: live "high", declared "low"');
    expect(await live()).toMatchObject({ Agents: { Risk: "low", Projects: ["b", "a"] } });
    await w.stack.up(program(w, { Level: 2 }), { refresh });
    expect(await live()).toEqual({ Agents: { Level: 2, Theirs: "kept" } });
    await w.stack.up(program(w), { refresh });
    expect(await live()).toEqual({ Agents: { Theirs: "kept" } });
    expect((await w.stack.preview(program(w))).steps).toEqual({});
  });

  test("are drift when all are gone, and none to a caller who may not read them", async () => {
    const { w, set } = await deployed();
    const { env } = w.stack;
    w.stack.env = w.tenant.addClient({ permissions: ["Application.Read.All", "User.Read.All"] }).env;
    for (const report of [await w.stack.refresh(), await w.stack.preview(program(w, ALL))])
      expect(stepsAndOutput(report)).toEqual({
        steps: {},
        output: expect.stringContaining("CustomSecAttributeAssignment.Read.All"),
      });
    w.stack.env = env;
    set({ Risk: null, Level: null, Approved: null, Projects: [], Centres: [] });
    expect((await w.stack.preview(program(w, ALL))).steps).toEqual({ [name]: "update" });
  });

  test("stay when a name is spelt in another case", async () => {
    const { w, live } = await deployed();
    const { Risk, ...rest } = ALL;
    const respelt = program(w, { ...rest, RISK: Risk });
    expect(writes(await w.stack.up(respelt))).toEqual([]);
    expect((await w.stack.preview(respelt)).steps).toEqual({});
    expect(await live()).toMatchObject({ Agents: { Risk } });
  });

  test("can be ignored one by one", async () => {
    const { w, set } = await deployed();
    set({ Risk: "high" });
    const ignoring = program(w, ALL, { ignoreChanges: ["customSecurityAttributes.Agents.Risk"] });
    expect(writes(await w.stack.up(ignoring))).toEqual([]);
  });

  test.each([
    [{ Level: 1.5 }, "`customSecurityAttributes.Agents.Level` must be a string"],
    [{ Projects: ["a", 1] }, "`customSecurityAttributes.Agents.Projects` must be a string"],
    [{ "a.b": "x" }, "must have a name of at most 32"],
  ])("refuse %j", async (values, message) => {
    const w = world();
    expect((await w.stack.tryPreview(program(w, values))).error).toContain(message);
  });
});
