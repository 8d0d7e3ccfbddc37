/** Why the engine deletes a resource, told from the calls before the delete. */
import { connect, Session } from "../../provider/graph/session";
import { stageOfDelete } from "../../provider/host/stage";
import { readSettings } from "../../provider/settings/settings";
import { memoryLog } from "../support/memory-log";

const type = "BlueprintPassword";
const at = (name: string, parents = "") => `project/stack/${parents}${type}/${name}`;

function during(program: string[], toCreate: string[] = []) {
  const session = new Session(connect(readSettings(() => undefined, {})));
  session.run.channel.connect(memoryLog()());
  session.run.resources.add(type, program);
  for (const address of toCreate) session.process.toCreate(type).add(address);
  return { ...session.run, stageOf: (address: string) => stageOfDelete(session, { type, instance: "old", address }) };
}

test("an `up` is no destroy, although an older state has the address of a resource that is not targeted", () => {
  const { events, unchecked, stageOf } = during([at("pw")]);
  unchecked.add(at("pw"), at("pw"));
  events.add("program finished");
  expect(stageOf(at("pw")).stage).toBe("destroy");
  events.add("check");
  expect(stageOf(at("pw")).stage).toBe("delete");
});

test("another new resource of its type does not make an early delete its own", () => {
  expect(during([at("pw"), at("new")], [at("new")]).stageOf(at("pw")).stage).toBe("early delete for another");
});

test.each([
  ["the same address", at("pw")],
  ["parents that an older state lacks", at("pw", "<Team>")],
  ["a new name", at("renamed")],
])("an early delete is its own if the replacement has %s", (_, successor) => {
  expect(during([successor], [successor]).stageOf(at("pw"))).toEqual({
    stage: "own early delete",
    replacements: [successor],
  });
});
