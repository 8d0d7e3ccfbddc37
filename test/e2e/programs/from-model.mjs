// Declares a program of the model engine, from the JSON in PROGRAM, with the real resource classes.
import * as pulumi from "@pulumi/pulumi";
import * as agentid from "pulumi-agent-id";

/** The same provider as test/support/consumer.ts. */
const CONSUMER = `
const store = ({ value, fails }) => { if (fails) throw new Error("The consumer failed."); return { value: value ?? null }; };
exports.handler = () => ({
  diff: async (_, olds, news) => ({
    changes: olds.value !== news.value || Boolean(news.fails),
    replaces: news.replaces && olds.value !== news.value ? ["value"] : [],
  }),
  create: async (inputs) => ({ id: "consumer", outs: store(inputs) }),
  update: async (_, __, news) => ({ outs: store(news) }),
});`;

class Consumer extends pulumi.CustomResource {
  constructor(name, args, opts) {
    super("pulumi-nodejs:dynamic:Consumer", name, { ...args, __provider: CONSUMER }, opts);
  }
}

const resources = {};

function resolve(value) {
  if (Array.isArray(value)) return value.map(resolve);
  if (typeof value !== "object" || value === null) return value;
  if (["credentials", "permissions", "agents"].includes(value.output))
    return value.names.map((name) => resources[name]);
  if (value.names) return value.output.split(".").reduce((at, name) => at[name], resources[value.names[0]]);
  if ("secret" in value) return pulumi.secret(resolve(value.secret));
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, resolve(member)]));
}

for (const [name, { type, args, options }] of Object.entries(JSON.parse(process.env.PROGRAM))) {
  const { dependsOn, parent, id, ...rest } = options;
  const opts = { ...rest, dependsOn: dependsOn?.map((other) => resources[other]), parent: resources[parent] };
  const Resource = type === "Consumer" ? Consumer : agentid[type];
  if (!Resource) throw new Error(`${name} has the unknown type ${type}`);
  resources[name] = id ? Resource.get(name, id) : new Resource(name, resolve(args), opts);
}

const shown = ["id", "appId", "secretText", "keyId", "previousKeyIds", "value", "findings"];
export const outputs = Object.fromEntries(
  Object.entries(resources).map(([name, resource]) => [
    name,
    Object.fromEntries(shown.map((key) => [key, resource[key]])),
  ]),
);
