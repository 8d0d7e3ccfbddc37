import { RunState } from "../../provider/run/state";
import { Consumers } from "../../provider/sdk/consumers";

const [OLD, NEW] = ["old", "new"].map((hint) => `${hint}8Q~${"x".repeat(34)}`);
const base64 = (text: string) => Buffer.from(text).toString("base64");

test.each([
  ["holds the old secret", { value: NEW }, { stored: OLD }, [], true],
  ["holds it inside a text", { url: `https://x/?secret=${NEW}` }, { url: `https://x/?secret=${OLD}` }, [], true],
  ["holds it as base64", { stringData: { a: NEW } }, { data: { a: base64(OLD) } }, [], true],
  ["ignores another member", { data: { a: NEW, b: "" } }, { data: { a: OLD } }, ["data.b"], true],
  ["ignores the secret", { data: [{ a: NEW }] }, { data: [{ a: OLD }] }, ["data[*].a"], false],
  ["keeps the old secret beside the new", { value: NEW }, { versions: [OLD, NEW] }, [], false],
  ["shows only a mask", { value: NEW }, { value: "***" }, [], false],
  ["was not given the new secret", { value: "other" }, { value: OLD }, [], false],
])("a resource that %s", (_, inputs, outputs, ignoreChanges, needsOld) => {
  const run = new RunState();
  const consumers = new Consumers(run);
  consumers.addSecret(NEW);
  consumers.check({
    type: "",
    name: "vault",
    ignoreChanges,
    succeeded: true,
    inputs: () => inputs,
    outputs: () => outputs,
  });
  expect(run.consumersBehind.get("old")).toEqual(needsOld ? ["vault"] : []);
});
