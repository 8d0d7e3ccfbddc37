// Declares a program of the model engine, from the JSON in PROGRAM, with the real resource classes.
// test/support/program.ts lists the options that only this understands.
import * as pulumi from "@pulumi/pulumi";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import * as agentid from "pulumi-agent-id";

/** The same provider as test/support/consumer.ts, with the arguments of a vault. */
const CONSUMER = `
const digest = (value) => require("crypto").createHash("sha256").update(JSON.stringify(value ?? null)).digest("hex");
async function store({ value, fails, file, slowMs, writeOnly }) {
  await new Promise((resolve) => setTimeout(resolve, slowMs));
  if (fails) throw new Error("The consumer failed.");
  if (file) require("fs").writeFileSync(file, value);
  return { digest: digest(value), ...(!writeOnly && { value: value ?? null }) };
}
exports.handler = () => ({
  diff: async (_, olds, news) => ({
    changes: olds.digest !== digest(news.value) || Boolean(news.fails),
    replaces: news.replaces && olds.digest !== digest(news.value) ? ["value"] : [],
    deleteBeforeReplace: news.replaces === "first",
  }),
  create: async (inputs) => ({ id: "consumer", outs: await store(inputs) }),
  update: async (_, __, news) => ({ outs: await store(news) }),
});`;

class Consumer extends pulumi.CustomResource {
  constructor(name, args, opts) {
    super("pulumi-nodejs:dynamic:Consumer", name, { ...args, __provider: CONSUMER }, opts);
  }
}

class Component extends pulumi.ComponentResource {
  constructor(name, { type }, opts) {
    super(type, name, {}, opts);
  }
}

/** Gives each resource from here on these options, by the older way or by the engine's. */
class Transform {
  constructor(_, { inEngine, options }) {
    const transform = ({ type, props, opts }) =>
      type.startsWith("pulumi:") ? undefined : { props, opts: { ...opts, ...options } };
    (inEngine ? pulumi.runtime.registerResourceTransform : pulumi.runtime.registerStackTransformation)(transform);
  }
}

let library;

/** The package once more, as a library with a copy of its own has it. */
function secondCopy() {
  if (library) return library;
  const require = createRequire(import.meta.url);
  const folder = dirname(require.resolve("pulumi-agent-id"));
  for (const file of Object.keys(require.cache)) if (file.startsWith(folder)) delete require.cache[file];
  return (library = require("pulumi-agent-id"));
}

const resources = {};
const named = (names) => names?.map((name) => resources[name]);

// The Automation API has used the temporary folder by now, so this changes it for the program alone.
if (process.env.PROGRAM_TMPDIR) process.env.TMPDIR = process.env.PROGRAM_TMPDIR;
// Stands for a later SDK that lacks a method which the package uses.
if (process.env.ENGINE_LACKS) pulumi.runtime.getEngine()[process.env.ENGINE_LACKS] = undefined;

function resolve(value) {
  if (Array.isArray(value)) return value.map(resolve);
  if (typeof value !== "object" || value === null) return value;
  if (["credentials", "permissions", "agents"].includes(value.output))
    return value.names.map((name) => resources[name] ?? (/^[\da-f-]{36}$/.test(name) ? name : undefined));
  if (value.names) return value.output.split(".").reduce((at, name) => at[name], resources[value.names[0]]);
  if ("secret" in value) return pulumi.secret(resolve(value.secret));
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, resolve(member)]));
}

for (const [key, { type, args, options }] of Object.entries(JSON.parse(process.env.PROGRAM))) {
  const { dependsOn, replaceWith, parent, provider, id, name = key, fromLibrary, afterMs, throws, ...rest } = options;
  const related = { parent: resources[parent], provider: resources[provider] };
  const opts = { ...rest, ...related, dependsOn: named(dependsOn), replaceWith: named(replaceWith) };
  const Resource = { Consumer, Component, Transform }[type] ?? (fromLibrary ? secondCopy() : agentid)[type];
  if (!Resource) throw new Error(`${key} has the unknown type ${type}`);
  const make = () => (id ? Resource.get(name, id) : new Resource(name, resolve(args), opts));
  // Nothing uses this output, so the error is an unhandled rejection.
  if (throws) resources.bp.id.apply(() => Promise.reject(new Error("The look-up failed.")));
  else resources[key] = afterMs === undefined ? make() : pulumi.output(sleep(afterMs)).apply(make);
}

const shown = ["id", "appId", "secretText", "keyId", "previousKeyIds", "value", "findings"];
export const outputs = Object.fromEntries(
  Object.entries(resources).map(([name, resource]) => [
    name,
    Object.fromEntries(shown.map((key) => [key, resource[key]])),
  ]),
);
