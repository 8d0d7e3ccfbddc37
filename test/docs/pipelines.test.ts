import { NoOperationTraceWriter, parseWorkflow } from "@actions/workflow-parser";
import { parse } from "yaml";
import { readPage } from "../support/manual";
import { ROTATE_ONLY } from "../support/nightly";

const github = readPage("examples/pipelines/github-actions.yml");
const azure = readPage("examples/pipelines/azure-pipelines.yml");
const manual = readPage("docs/pipelines.md");

/** What GitHub's own parser finds, with the schema of workflows. */
function errorsIn(content: string) {
  const { context } = parseWorkflow({ name: "agents.yml", content }, new NoOperationTraceWriter());
  return context.errors.getErrors().map(({ message }) => message);
}

test.each(["examples/pipelines/github-actions.yml", ".github/workflows/ci.yml", ".github/workflows/publish.yml"])(
  "%s fits GitHub's schema",
  (file) => expect(errorsIn(readPage(file))).toEqual([]),
);

test.each([
  ["runs-on:", "run-on:", "Unexpected value 'run-on'"],
  ["vars.PULUMI_STACK", "variables.PULUMI_STACK", "Unrecognized named-value: 'variables'"],
])("the schema check notices %s written as %s", (right, wrong, message) => {
  expect(errorsIn(github.replace(right, wrong)).join("\n")).toContain(message);
});

test("the manual names every variable, environment and service connection that the two files need", () => {
  const needed = [
    ...github.matchAll(/(?:vars\.|environment: )([\w-]+)/g),
    ...azure.matchAll(/(?:\$\(?(?=PULUMI)|environment: |azureSubscription: )([\w-]+)/g),
  ].map(([, name]) => name);
  expect(needed).toEqual(expect.arrayContaining(["READER_CLIENT_ID", "PULUMI_ACCESS_TOKEN", "agents-deployer"]));
  expect(needed.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});

test("both files are scheduled, and Azure's runs even when main has not changed", () => {
  expect(parse(github).on.schedule).toHaveLength(1);
  expect(parse(azure).schedules).toMatchObject([{ always: true }]);
});

test("after a failed nightly check, both files run the `up` that only rotates", () => {
  const [excluded, { env }] = [expect.stringContaining(`--exclude '${ROTATE_ONLY.exclude}'`), ROTATE_ONLY];
  const { deploy } = parse(github).jobs;
  expect(deploy.if).not.toContain("needs.check");
  expect(deploy.steps.slice(-2)).toMatchObject([
    { if: "needs.check.result != 'failure'" },
    { if: "needs.check.result == 'failure'", env, run: excluded },
  ]);
  const { steps } = parse(azure).stages[0].jobs[0].strategy.runOnce.deploy;
  const [check, rotate, up] = steps.slice(-3).flatMap(Object.values).flat();
  expect(rotate).toMatchObject({ condition: "failed()", env, inputs: { inlineScript: excluded } });
  expect([check.continueOnError, up.condition]).toEqual([undefined, undefined]);
});

test("both files audit at night as the reader, keep the report of a failed audit, and deploy whatever it finds", () => {
  const command = "npx pulumi-agent-id audit --html audit.html --fail-on high";
  const { audit, deploy } = parse(github).jobs;
  expect(audit).toMatchObject({
    if: expect.stringContaining("schedule"),
    env: { ARM_CLIENT_ID: expect.stringContaining("READER") },
  });
  expect(audit.steps.slice(-2)).toMatchObject([
    { run: command },
    { if: "${{ !cancelled() }}", with: { path: "audit.html" } },
  ]);
  expect(deploy.needs).toBe("check");
  const [, stage] = parse(azure).stages;
  expect(stage).toMatchObject({ dependsOn: [], condition: expect.stringContaining("Schedule") });
  expect(stage.jobs[0].steps.slice(-2)).toMatchObject([
    { inputs: { azureSubscription: "agents-reader", inlineScript: command } },
    { publish: "audit.html", condition: "succeededOrFailed()" },
  ]);
});
