import * as pulumi from "@pulumi/pulumi";
import type { DirectoryObject } from "../directory/types";
import { AgentIdError } from "../errors";
import type { GraphClient } from "../graph/client";
import { GraphReader } from "../graph/reader";
import { confirm } from "../graph/replication";
import { withoutRepeats } from "../model/logger";
import { type Fields, normalizeMembers } from "../schema/fields";
import { isMocked } from "../sdk/internals";
import { providerConfigOf, valueIfKnown } from "../sdk/provider";
import { type ConfigReader, readSettings } from "../settings/settings";
import { printable, quote } from "../text";
import { type Bag, compact, mapValues } from "../values";

/** The arguments of a function, each of which may be another resource's output. */
export type Inputs<Args> = { [K in keyof Args]: pulumi.Input<Args[K]> };

/** By their settings, since one process can run the inline programs of several stacks. */
const clients = new Map<string, GraphClient>();

/** The settings that a resource with these options would have: its provider's, or else the stack's config. */
async function configFor(name: string, opts: pulumi.InvokeOptions = {}): Promise<ConfigReader> {
  const config = providerConfigOf(opts);
  if (!config) return (key) => pulumi.runtime.getConfig(key);
  const known = await valueIfKnown(config);
  if (known) return (key) => known[key];
  throw new AgentIdError("ERR_CONFIG", `${name}: its provider's settings are not known yet. Use \`${name}Output\`.`);
}

/**
 * Runs a function in the program's own process, as a dynamic provider has no `invoke`. Under `setMocks`
 * it goes to the mocks' `call` instead, with the token `agentid:index:<name>`.
 */
export async function lookUp<Args extends object, Result>(
  name: string,
  fields: Fields,
  args: Args,
  opts: pulumi.InvokeOptions | undefined,
  find: (graph: GraphReader, args: Args) => Promise<Result>,
): Promise<Result> {
  // Loaded here, so that a program without functions does not pay for them.
  const { validate } = await import("../schema/validate.js");
  const problems = validate(fields, { ...(args as Bag) });
  const reasons = problems.map(({ reason }) => reason).join("; ");
  if (reasons) throw new AgentIdError("ERR_INVALID_INPUT", printable(`${name}: ${reasons}`));
  if (isMocked()) return pulumi.runtime.invoke(`agentid:index:${name}`, args, opts) as Promise<Result>;

  const { connect, Session } = await import("../graph/session.js");
  const settings = readSettings(await configFor(name, opts), process.env);
  const key = JSON.stringify(settings);
  const client = clients.get(key) ?? connect(settings);
  clients.set(key, client);
  const warn = withoutRepeats((text) => void pulumi.log.warn(printable(`${name}: ${text}`)));
  const graph = new GraphReader(new Session(client), { warn, info: warn });
  try {
    const given = mapValues(normalizeMembers(fields, args as Bag), (value) => value || undefined);
    return compact(await find(graph, given as Args));
  } catch (error) {
    throw error instanceof AgentIdError ? new AgentIdError(error.code, printable(`${name}: ${error.message}`)) : error;
  }
}

/** The form of a function that takes and gives outputs. A secret argument makes the result secret. */
export function lookUpOutput<Args, Result>(
  args: Inputs<Args>,
  opts: pulumi.InvokeOutputOptions = {},
  get: (args: Args, opts: pulumi.InvokeOptions) => Promise<Result>,
): pulumi.Output<Result> {
  const { dependsOn = [], ...rest } = opts;
  // A preview does not know the id of a resource that is yet to be made, and then the function is not called.
  const made = pulumi
    .output(dependsOn as pulumi.Resource[])
    .apply((resources) => pulumi.all([resources].flat().map((one) => (one as pulumi.CustomResource).id ?? one.urn)));
  return pulumi.all([args as Bag, made, providerConfigOf(rest)]).apply(([plain]) => get(plain as Args, rest));
}

/** Fails unless `args` has exactly one of `keys`. */
export function requireOne(args: object, keys: Fields): void {
  if (Object.keys(args).filter((name) => name in keys).length === 1) return;
  throw new AgentIdError("ERR_INVALID_INPUT", `give exactly one of ${Object.keys(keys).join(", ")}`);
}

/** The only object that `read` finds. `args` are what it was looked up by. */
export async function theOne<T extends DirectoryObject>(
  graph: GraphReader,
  noun: string,
  args: object,
  read: () => Promise<T[]>,
): Promise<T> {
  const description = Object.entries(args)
    .map(([name, value]) => `the ${name} ${quote(value)}`)
    .join(" and ");
  const what = `which ${noun} has ${description}`;
  const [first, ...others] = await confirm(graph, what, read, ({ length }) => length > 0);
  if (!first) throw new AgentIdError("ERR_NOT_FOUND", `no ${noun} has ${description}.`);
  if (others.length === 0) return first;
  const matches = [first, ...others].map(({ id, appId }) => `${id} (appId ${appId})`).join(", ");
  const problem = `${others.length + 1} ${noun.replace(/y$/, "ie")}s have ${description}: ${matches}.`;
  throw new AgentIdError("ERR_AMBIGUOUS", `${problem} Look it up by objectId.`);
}
