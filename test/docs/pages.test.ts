import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { blueprint } from "../../provider/resources/blueprint";
import { properties, READ_ONLY } from "../../provider/resources/blueprint/fields";
import { ROOT } from "../../scripts/engine/paths";
import { compilerErrors } from "../support/compile";
import { readPage } from "../support/manual";
import { brokenLinks, pagesIn } from "./links";

const pages = pagesIn(ROOT);
const examples = readdirSync(join(ROOT, "examples"), { withFileTypes: true }).flatMap((entry) =>
  entry.isDirectory() ? `examples/${entry.name}` : [],
);

/** What a snippet may take for granted, unless it declares the name itself. */
const GLOBALS = `
declare const config: import("@pulumi/pulumi").Config;
declare const blueprint: import("pulumi-agent-id").AgentIdentityBlueprint;
declare const password: import("pulumi-agent-id").BlueprintPassword;
declare const principal: import("pulumi-agent-id").BlueprintPrincipal;
declare const agent: import("pulumi-agent-id").AgentIdentity;
declare const grant: import("pulumi-agent-id").AgentPermissionGrant;
`;
const IMPORT = 'import * as agentid from "pulumi-agent-id";';

/** The imports that the architecture page leaves out of its new resource. */
const RESOURCE_IMPORTS = `
import type { Input } from "@pulumi/pulumi";
import { BLUEPRINT } from "../directory/kinds";
import { readRelation } from "../directory/objects";
import { relatedList } from "../graph/call";
import { segment } from "../graph/odata";
import type { Query } from "../graph/query";
import type { WriteContext } from "../model/context";
import type { Definition } from "../model/definition";
import * as f from "../schema/fields";
import { type Plain, resourceClass } from "../sdk/resource";
import { type BlueprintChildArgs, parentId } from "./common";
`;

test("the code in the docs compiles", () => {
  const snippets = new Map(
    pages.flatMap((page) =>
      [...readPage(page).matchAll(/^```ts\n(.*?)^```/gms)].map(
        ([, code], index) =>
          [join(ROOT, `${page}.${index}.mts`), code.includes(IMPORT) ? code : IMPORT + code] as const,
      ),
    ),
  );
  snippets.set(join(ROOT, "globals.d.ts"), GLOBALS);
  const [, resource] = /```ts resource\n(.*?)```/s.exec(readPage("docs/architecture.md"));
  snippets.set(join(ROOT, "provider/resources/label.ts"), RESOURCE_IMPORTS + resource);
  expect(snippets.size).toBeGreaterThan(5);
  expect(compilerErrors(snippets)).toBe("");
});

test.each(pages)("every link in %s leads somewhere", (page) => {
  expect(brokenLinks(ROOT, page)).toEqual([]);
});

test("the README lists every page and every example", () => {
  expect(
    [...pages, ...examples].filter((path) => path !== "README.md" && !readPage("README.md").includes(`](${path}`)),
  ).toEqual([]);
});

// Given a folder, Pulumi would run the package's own `main`, and deploy nothing.
test("every Pulumi project names its program's file", () => {
  const projects = [".", ...examples].filter((folder) => folder !== "examples/pipelines");
  const programs = projects.map((folder) =>
    join(ROOT, folder, /^main: (.+\.ts)$/m.exec(readPage(`${folder}/Pulumi.yaml`))?.[1] ?? "missing"),
  );
  expect(programs.filter((file) => !existsSync(file))).toEqual([]);
});

test("the coverage page names every property, and the everything example every argument of a blueprint", () => {
  expect(
    [...Object.keys(properties), ...READ_ONLY].filter(
      (name) => !readPage("docs/graph-coverage.md").includes(`\`${name}\``),
    ),
  ).toEqual([]);
  const unused = Object.keys(blueprint.fields).filter(
    (name) => !new RegExp(`^  ${name}[:,]`, "m").test(readPage("examples/everything/index.ts")),
  );
  expect(unused).toEqual(["adoptExisting", "restoreIfDeleted"]);
});

test("the options page has a row for every option of a Pulumi resource", () => {
  const types = readPage("node_modules/@pulumi/pulumi/resource.d.ts");
  const options = [...types.matchAll(/^export interface (?:Custom)?ResourceOptions\b.*?^}/gms)]
    .flatMap(([body]) => [...body.matchAll(/^ {4}(\w+)\?:/gm)])
    .map(([, name]) => name);
  expect(options).toEqual(expect.arrayContaining(["protect", "import"]));
  const firstColumn = readPage("docs/options.md")
    .match(/^\|[^|]+/gm)
    .join();
  expect(options.filter((name) => !firstColumn.includes(`\`${name}\``))).toEqual([]);
});
