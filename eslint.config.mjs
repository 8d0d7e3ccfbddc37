import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

const UTILITIES = ["duration", "errors", "store", "text", "values", "version"];

/** What each folder of provider/ may import, besides the utilities. docs/architecture.md explains the layers. */
const LAYERS = {
  credentials: [],
  settings: ["credentials"],
  transport: ["settings", "credentials"],
  auth: ["settings", "transport", "credentials"],
  schema: [],
  run: [],
  graph: ["run", "auth", "transport", "settings"],
  model: ["run", "schema", "graph", "settings"],
  directory: ["run", "schema", "graph", "model", "credentials"],
  lifecycle: ["run", "schema", "graph", "model", "directory"],
  host: ["run", "lifecycle", "model", "graph", "schema"],
  sdk: ["run", "schema", "model", "settings"],
  resources: ["schema", "graph", "model", "directory", "sdk", "credentials"],
  lookups: ["schema", "graph", "model", "directory", "sdk", "settings", "resources"],
  workload: ["schema", "sdk", "settings", "resources"],
  cli: [
    "credentials",
    "settings",
    "transport",
    "auth",
    "schema",
    "graph",
    "model",
    "directory",
    "lifecycle",
    "resources",
  ],
};

const forbid = (files, ...patterns) => ({ files, rules: { "no-restricted-imports": ["error", { patterns }] } });

const layers = Object.entries(LAYERS).map(([folder, allowed]) => {
  const others = [...Object.keys(LAYERS), "index", "runtime"].filter((name) => ![folder, ...allowed].includes(name));
  return forbid(
    [`provider/${folder}/**`],
    {
      regex: `^(\\.\\./)+(${others.join("|")})(/|$)`,
      message: `${folder}/ may import: ${[...allowed, ...UTILITIES].join(", ")}.`,
    },
    ...(folder === "sdk" ? [{ regex: "^\\.\\./model/", allowTypeImports: true, message: "Only types." }] : []),
  );
});

const PARTIAL_MATCH = "CallExpression[callee.property.name=/^(toMatchObject|objectContaining)$/]";
const EMPTY_OBJECT = "ObjectExpression[properties.length=0]";

/** Ways to write a test that cannot fail. */
const VACUOUS_CHECKS = [
  {
    // The argument itself, or anything inside it.
    selector: `${PARTIAL_MATCH} > ${EMPTY_OBJECT}.arguments, ${PARTIAL_MATCH} > .arguments ${EMPTY_OBJECT}`,
    message:
      "Here `{}` matches any object. Compare that value with `toEqual({})`, or name the members that it must have.",
  },
  {
    selector:
      "ExpressionStatement > AwaitExpression > CallExpression[callee.property.name=/^try(Up|Preview|Refresh)$/]",
    message: "This passes whether the command fails or not. Check the `error` of its report.",
  },
];

export default defineConfig(
  { ignores: ["dist", ".tools", "coverage"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ["provider/**/*.ts", "emulator/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error" },
  },
  { rules: { "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }] } },
  {
    files: ["**/*.js", "**/*.mjs"],
    languageOptions: {
      globals: { module: "writable", process: "readonly", console: "readonly", fetch: "readonly", URL: "readonly" },
    },
  },
  { files: ["test/**"], rules: { "no-restricted-syntax": ["error", ...VACUOUS_CHECKS] } },
  forbid(["emulator/**"], { group: ["**/provider/**"], message: "One misreading of Graph must not be on both sides." }),
  forbid(
    UTILITIES.map((name) => `provider/${name}.ts`),
    { regex: "^\\./\\w+/", message: "A utility imports no folder." },
  ),
  layers,
  {
    files: ["provider/{directory,lifecycle,host,resources,lookups,cli}/**"],
    rules: {
      "no-restricted-properties": [
        "error",
        ...["poll", "settleTimeMs", "budget"].map((property) => ({
          property,
          message: "Ask graph/replication.ts, which alone decides how long to wait.",
        })),
      ],
    },
  },
);
