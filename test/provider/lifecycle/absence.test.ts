/** Only a clear answer from Graph shows that an object is missing. */
import { HOUR } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { withCredentials } from "../../support/sample-programs";
import { BLUEPRINTS, child, password, world } from "../../support/world";

useVirtualClock();

describe("absence must be proved:", () => {
  test.each([
    { status: 403, code: "Authorization_RequestDenied", message: "Insufficient privileges." },
    { status: 404, code: "UnknownError", message: "No such route." },
    { status: 500, code: "InternalServerError", message: "Oops." },
  ])("a read that fails with $status $code is an error", async (fault) => {
    const w = world();
    await w.stack.up(withCredentials(w));
    w.failNext({ method: "GET", times: 10_000, fault });
    for (const report of [await w.stack.tryPreview(withCredentials(w)), await w.stack.tryRefresh()]) {
      expect(report.error).toContain(fault.code);
      expect(report.steps).toEqual({});
    }
    expect(w.stack.state.size).toBe(3);
  });

  test("a 404 for the whole batch says nothing about its items", async () => {
    const w = world();
    await w.stack.up(withCredentials(w));
    w.failNext({
      method: "POST",
      path: /\$batch/,
      times: 100,
      fault: { status: 404, code: "Request_ResourceNotFound", message: "No." },
    });
    const { steps, error } = await w.stack.tryPreview(withCredentials(w));
    expect({ steps, error }).toEqual({ steps: {}, error: expect.stringContaining("HTTP 404") });
  });

  test("a passing 404, long after our last write, replaces nothing", async () => {
    const w = world({ lagMs: 15_000 });
    await w.stack.up(withCredentials(w));
    pass(HOUR);
    w.failNext({
      method: "GET",
      times: 12,
      fault: { status: 404, code: "Request_ResourceNotFound", message: "No." },
    });
    expect((await w.stack.preview(withCredentials(w))).steps).toEqual({});
  });

  test("a relation that the caller may not read gets a warning, and keeps its state", async () => {
    const w = world();
    const program = { ...withCredentials(w), sponsor: child("BlueprintSponsor", { user: w.tenant.addUser().id }) };
    await w.stack.up(program);
    w.stack.env = w.tenant.addClient({ permissions: ["AgentIdentityBlueprint.Read.All"] }).env;
    const { steps, output } = await w.stack.preview(program, { refresh: true });
    expect(steps).toEqual({});
    expect(output).toMatch(
      /^warning: BlueprintSponsor "sponsor": Could not read the sponsors.*Application\.Read\.All/m,
    );
  });
});

describe("an answer that is not an absence", () => {
  const fault = {
    status: 404,
    code: "Directory_ObjectNotFound",
    message: "Unable to read the company information from the directory.",
  };

  test("does not leave a removed password working", async () => {
    const w = world();
    await w.stack.up({ bp: w.blueprint(), pw: password() });
    const { secretText } = w.stack.out("pw");
    w.failNext({ path: /removePassword/, fault });
    await w.stack.up({ bp: w.blueprint() });
    expect(w.signsIn(secretText)).toBe(false);
  });

  test("does not make a blueprint look deleted", async () => {
    const w = world();
    await w.stack.up({ bp: w.blueprint() });
    w.failNext({ method: "GET", times: 12, fault });
    expect((await w.stack.preview({ bp: w.blueprint() })).steps).toEqual({});
  });

  test("is an error if nobody knows what it means", async () => {
    const w = world();
    await w.stack.up({ bp: w.blueprint(), pw: password() });
    w.failNext({ path: /removePassword/, fault: { ...fault, code: "Gateway_RouteNotFound", message: "No route." } });
    expect((await w.stack.tryUp({ bp: w.blueprint() })).error).toContain("Gateway_RouteNotFound");
  });
});

test("a failed look-up before a create is an error, and makes no second blueprint", async () => {
  const w = world();
  w.failNext({ method: "GET", times: 999, fault: "serverErrorBefore" });
  expect((await w.stack.tryUp({ bp: w.blueprint() })).error).toContain("Could not look for the blueprint");
  expect(w.ids(BLUEPRINTS)).toEqual([]);
});

test("a `get` of something deleted fails, and a refresh drops an earlier one", async () => {
  const w = world();
  const { id } = w.foreignBlueprint();
  const outputs = await w.stack.get("AgentIdentityBlueprint", id);
  w.stack.state.add({ name: "read", type: "AgentIdentityBlueprint", id, inputs: {}, outputs, dependencies: [] });
  w.admin("DELETE", w.path("", id));
  await expect(w.stack.get("AgentIdentityBlueprint", id)).rejects.toThrow("was deleted at");
  expect((await w.stack.refresh()).steps).toEqual({ read: "delete" });
});
