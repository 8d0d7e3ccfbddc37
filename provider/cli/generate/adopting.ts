/** The program that adopts a family. */
import { AgentIdError } from "../../errors";
import { membershipItems, ownerItems } from "../../resources/guard/family";
import type { Bag } from "../../values";
import { Adopter } from "./adopter";
import { adoptAgents, adoptPrincipal, type Declared } from "./agents";
import { adoptBlueprint } from "./blueprint";
import type { Root } from "./find";
import { readGrants } from "./grants";
import { addGuard, allowing, allowingSponsors, type Draft, type Extent } from "./guard";
import { adoptAssignments, adoptGrants, adoptInheritable, type Listed } from "./permissions";

const ifComplete = (...lists: Listed[]): Listed["resources"] | undefined =>
  lists.every(({ complete }) => complete) ? lists.flatMap(({ resources }) => resources) : undefined;

export async function adoptingProgram({ source, program }: Draft, root: Root, extent: Extent): Promise<string> {
  const adopter = new Adopter(source, program);
  const { blueprintId } = root;
  const blueprint = blueprintId ? await adoptBlueprint(adopter, blueprintId) : undefined;
  const declared: Declared = new Map();
  const { id: principalId, isAbsent: hasNoPrincipal = false } = await adoptPrincipal(adopter, root, declared);
  const main = blueprint?.resource ?? declared.get(principalId ?? "")?.resource;
  if (!main) throw new AgentIdError("ERR_GRAPH", `Could not declare the principal of ${root.appId}.`);

  const scope = blueprintId ? { blueprintId } : { blueprintPrincipalId: principalId };
  const inheritable = blueprintId ? [await adoptInheritable(adopter, blueprintId)] : [];
  const agents = extent.agents && { agents: await adoptAgents(adopter, root, declared) };
  if (hasNoPrincipal && agents && agents.agents?.length)
    source.note("Its agents cannot be declared, because it has no principal. Restore or create that, and run again.");
  source.progress("Reading permissions, owners and memberships.");
  const grants = adoptGrants(adopter, await readGrants(source, scope, extent.userConsent), declared, principalId);
  const assignments = principalId
    ? await adoptAssignments(adopter, principalId)
    : { resources: [], complete: hasNoPrincipal };
  // An agent can hold one of the blueprint's own roles, which both lists would find.
  const mayHoldOwnRole = { ...assignments, resources: [] };
  const own = blueprint ? blueprint.guarded : (adopter.withReferences(scope) as Bag);
  const checks = {
    permissions: ifComplete(...inheritable, grants, mayHoldOwnRole),
    roleAssignments: ifComplete(assignments),
    ...agents,
    agentOwners: await allowing(adopter, ownerItems, scope),
    ...(extent.agentSponsors && { agentSponsors: await allowingSponsors(adopter, scope) }),
    memberships: await allowing(adopter, membershipItems, scope),
  };
  if (own) addGuard(adopter, own, checks, "this program does not declare all of those");
  else source.note("There is no guard, because it could not read the blueprint's credentials.");
  adopter.noteMissingSponsors();
  return program.print(source.notes, main.use("appId"));
}
