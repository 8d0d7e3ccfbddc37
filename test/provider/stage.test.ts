/** Why the engine deletes a resource, told from the calls before the delete. */
import { stageOfDelete } from "../../provider/host/stage";
import { RunState } from "../../provider/run/state";
import { memoryLog } from "../support/memory-log";

const type = "BlueprintPassword";
const at = (name: string, parents = "") => `project/stack/${parents}${type}/${name}`;

function during(program: string[], toCreate: string[] = []) {
  const run = new RunState();
  run.channel.connect(memoryLog()());
  run.resources.add(type, program);
  for (const address of toCreate) run.toCreate.add(type, address);
  return { ...run, stageOf: (address: string) => stageOfDelete(run, { type, instance: "old", address }) };
}

test("an `up` is no destroy, although an older state has the address of a resource that is not targeted", () => {
  const { events, unchecked, stageOf } = during([at("pw")]);
  unchecked.add(at("pw"), at("pw"));
  events.add("program finished");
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

test("once one delete has shown a destroy, that holds for a resource which has left the program too", () => {
  const { unchecked, stageOf } = during([at("pw")]);
  unchecked.add(at("pw"), at("pw"));
  expect([stageOf(at("pw")).stage, stageOf(at("left")).stage]).toEqual(["destroy", "destroy"]);
});

test("a renamed resource is not taken for its own replacement where `replaceWith` could explain the delete", () => {
  const { typesWithReplaceWith, stageOf } = during([at("renamed"), at("other")], [at("other")]);
  typesWithReplaceWith.add(type);
  expect(stageOf(at("pw")).stage).toBe("early delete for another");
});
