/** `generate`: prints a program that adopts a blueprint and all under it. */
import { existsSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { AgentIdError, messageOf } from "../../errors";
import { connect, Session } from "../../graph/session";
import { membershipItems, ownerItems, type Scope } from "../../resources/guard/family";
import type { Item } from "../../resources/guard/item";
import { readSettings } from "../../settings/settings";
import { printable, quote } from "../../text";
import { type Bag, unique } from "../../values";
import { type Command, parse, UsageError } from "../command";
import { Adopter } from "./adopter";
import { adoptAgents, adoptPrincipal, type Declared } from "./agents";
import { adoptBlueprint } from "./blueprint";
import { findRoot } from "./find";
import { adoptAssignments, adoptGrants, adoptInheritable, type Listed } from "./permissions";
import type { Code } from "./print";
import { Program } from "./program";
import { Source } from "./source";

const NOUNS: Partial<Record<Item["kind"], string>> = { group: "group", directoryRole: "role" };

/** The ids of what one of the guard's checks finds today. */
async function allowing({ source, program }: Adopter, read: typeof ownerItems, scope: Scope): Promise<unknown> {
  const items = await source.ifAllowed((graph) => read(graph, scope));
  for (const { id, name, kind } of items ?? []) program.defineConstant(id, name, NOUNS[kind] ?? "owner");
  return items && unique(items.map(({ id }) => id)).map((id) => program.reference(id));
}

/** A check that would fail on what the tenant has today is left off. */
const ifComplete = (...lists: Listed[]): Code[] | undefined =>
  lists.every(({ complete }) => complete) ? lists.flatMap(({ resources }) => resources) : undefined;

function addGuard({ source, program }: Adopter, own: Bag | undefined, checks: Bag): void {
  if (!own) return source.note("There is no guard, because it could not read the blueprint's credentials.");
  const off = Object.keys(checks).filter((name) => checks[name] === undefined);
  if (off.length > 0) {
    const names = off.map((name) => `\`${name}\``).join(", ");
    source.note(`The guard does not check ${names}, because this program does not declare all of those.`);
  }
  const guard = program.addResource("BlueprintGuard", ["", "guard"], { ...own, ...checks });
  guard.description = "The guard allows what is there today. A preview reports whatever is added outside this program.";
}

/** The program for the blueprint that `target` names. */
export async function programFor(source: Source, target: string, withAgents: boolean): Promise<string> {
  const adopter = new Adopter(source, new Program());
  const root = await findRoot(source.reader(), target);
  const { blueprintId } = root;
  source.progress(`Reading the blueprint with the appId ${root.appId}.`);
  const blueprint = blueprintId ? await adoptBlueprint(adopter, blueprintId) : undefined;
  const declared: Declared = new Map();
  const { id: principalId, isAbsent: hasNoPrincipal = false } = await adoptPrincipal(adopter, root, declared);
  const main = blueprint?.resource ?? declared.get(principalId ?? "")?.resource;
  if (!main) throw new AgentIdError("ERR_GRAPH", `Could not declare the principal of ${root.appId}.`);

  const scope = blueprintId ? { blueprintId } : { blueprintPrincipalId: principalId };
  const inheritable = blueprintId ? [await adoptInheritable(adopter, blueprintId)] : [];
  const agents = withAgents && { agents: await adoptAgents(adopter, root, declared) };
  if (hasNoPrincipal && agents && agents.agents?.length)
    source.note("Its agents cannot be declared, because it has no principal. Restore or create that, and run again.");
  source.progress("Reading permissions, owners and memberships.");
  const grants = await adoptGrants(adopter, scope, declared, principalId);
  const assignments = principalId
    ? await adoptAssignments(adopter, principalId)
    : { resources: [], complete: hasNoPrincipal };
  // An agent can hold one of the blueprint's own roles, which both lists would find.
  const mayHoldOwnRole = { ...assignments, resources: [] };
  addGuard(adopter, blueprint ? blueprint.guarded : (adopter.withReferences(scope) as Bag), {
    permissions: ifComplete(...inheritable, grants, mayHoldOwnRole),
    roleAssignments: ifComplete(assignments),
    ...agents,
    agentOwners: await allowing(adopter, ownerItems, scope),
    memberships: await allowing(adopter, membershipItems, scope),
  });
  adopter.noteMissingSponsors();
  return adopter.program.print(source.notes, main.use("appId"));
}

function save(file: string, program: string, force?: boolean): void {
  try {
    writeFileSync(file, `${program}\n`, { flag: force ? "w" : "wx" });
  } catch (error) {
    throw new AgentIdError("ERR_INVALID_INPUT", `Could not write ${quote(file)}: ${messageOf(error)}`);
  }
}

export const generate: Command = async (args, { env, out, err }) => {
  const flags = { "no-agents": { type: "boolean" }, output: { type: "string" }, force: { type: "boolean" } } as const;
  const { values, positionals } = parse(args, flags, { most: 1, hint: "Put a name with spaces in quotes." });
  const [target] = positionals;
  if (!target?.trim()) throw new UsageError("Give the blueprint's object id, appId or name.");
  const { output, force } = values;
  if (force && output === undefined) throw new UsageError("--force needs --output.");
  // Checked first, so that a long read is not wasted.
  if (output !== undefined && existsSync(output) && !force)
    throw new AgentIdError(
      "ERR_CONFLICT",
      `${quote(output)} exists already. Name another file, or overwrite it with --force.`,
    );
  if (output !== undefined && !existsSync(dirname(output)))
    throw new AgentIdError("ERR_INVALID_INPUT", `There is no folder ${quote(dirname(output))}.`);
  const source = new Source(new Session(connect(readSettings(() => undefined, env))), (line) => err(printable(line)));
  for (const warning of (await source.session.client.caller()).warnings) err(`warning: ${warning}`);
  source.session.hasWarnedOfSignIn = true;
  const program = await programFor(source, target, !values["no-agents"]);
  if (output === undefined) out(program);
  else save(output, program, force);
  return 0;
};
