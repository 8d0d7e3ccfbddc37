/** The program that watches a family: one guard, whose lists have only ids and plain values. */
import { related, type Subject } from "../../directory/family";
import { readInherited } from "../../directory/inheritable";
import { AGENT, BLUEPRINT } from "../../directory/kinds";
import { apiQuery, offeredBy } from "../../directory/permission-names";
import { DEFAULT_ACCESS } from "../../directory/role-assignments";
import { AgentIdError } from "../../errors";
import { credentialItems } from "../../resources/guard/credentials";
import { agentItems, holdersIn, membershipItems, ownerItems, type Scope } from "../../resources/guard/family";
import type { Item } from "../../resources/guard/item";
import { quote } from "../../text";
import { type Bag, mapValues } from "../../values";
import type { Root } from "./find";
import { asPlainValue, readGrants } from "./grants";
import { addGuard, allowing, allowingSponsors, type Draft, type Extent, membersOf } from "./guard";
import { Code, Commented, literal } from "./print";

const NOUNS: Partial<Record<Item["kind"], string>> = {
  federatedCredential: "federated credential",
  agentUser: "agent user",
};

const withComment = ({ id, kind, name }: Item): Commented =>
  new Commented(id, `The ${NOUNS[kind] ?? kind} ${quote(name)}`);

async function inheritable({ source, program }: Draft, blueprintId: string): Promise<Bag[] | undefined> {
  const entries = await source.ifAllowed((graph) => readInherited(graph, blueprintId));
  const values: Bag[] = [];
  for (const [appId, parts] of entries ?? []) {
    program.defineConstant(appId, (await source.reader().peek(apiQuery(appId)))?.displayName, "api");
    const ids = { blueprintId: program.reference(blueprintId), resourceAppId: program.reference(appId) };
    values.push({ ...ids, ...mapValues(parts, (extent) => (extent === "none" ? undefined : extent)) });
  }
  return entries && values;
}

async function permissions(draft: Draft, scope: Scope, extent: Extent): Promise<Bag[] | undefined> {
  const passedOn = scope.blueprintId ? await inheritable(draft, scope.blueprintId) : [];
  const { grants, complete } = await readGrants(draft.source, scope, extent.userConsent);
  return passedOn && complete ? [...passedOn, ...grants.map((grant) => asPlainValue(draft.program, grant))] : undefined;
}

async function roleAssignments({ source, program }: Draft, scope: Scope): Promise<Bag[] | undefined> {
  const entries = await source.ifAllowed(async (graph) => related(graph, await holdersIn(graph, scope), "assignees"));
  return entries?.map(([principal, { principalId, principalDisplayName, appRoleId }]) => {
    program.defineConstant(principalId, principalDisplayName, "assignee");
    const name = offeredBy(principal).roles.find(({ id }) => id === appRoleId)?.name;
    const role = appRoleId === DEFAULT_ACCESS ? undefined : (name ?? appRoleId);
    return { blueprintPrincipalId: program.reference(principal.id), assigneeId: program.reference(principalId), role };
  });
}

/** The guard's arguments that are about the blueprint itself. */
async function ofBlueprint(draft: Draft, id: string): Promise<Record<"own" | "checks", Bag>> {
  const credentials = await draft.source.ifAllowed((graph) => credentialItems(graph, id));
  if (!credentials) throw new AgentIdError("ERR_GRAPH", `Could not read the credentials of blueprint ${id}.`);
  const blueprint = (): Subject[] => [{ id, kind: BLUEPRINT }];
  return {
    own: { blueprintId: draft.program.reference(id), credentials: credentials.map(withComment) },
    checks: {
      owners: await membersOf(draft, "owners", blueprint),
      sponsors: await membersOf(draft, "sponsors", blueprint),
    },
  };
}

export async function watchingProgram(draft: Draft, root: Root, extent: Extent): Promise<string> {
  const { source, program } = draft;
  const { blueprintId, principalId = "" } = root;
  const scope = blueprintId ? { blueprintId } : { blueprintPrincipalId: principalId };
  program.defineConstant(blueprintId ?? principalId, root.name, blueprintId ? "blueprint" : "principal");
  const { own, checks } = blueprintId
    ? await ofBlueprint(draft, blueprintId)
    : { own: { blueprintPrincipalId: program.reference(principalId) }, checks: {} };
  for (const { id, displayName, kind } of (await source.ifAllowed((graph) => holdersIn(graph, scope))) ?? [])
    program.defineConstant(id, displayName, kind === AGENT ? "agent" : "principal");
  const agents = extent.agents && {
    agents: (await source.ifAllowed((graph) => agentItems(graph, scope)))?.map(withComment),
  };
  const lists = {
    ...checks,
    permissions: await permissions(draft, scope, extent),
    roleAssignments: await roleAssignments(draft, scope),
    ...agents,
    agentOwners: await allowing(draft, ownerItems, scope),
    agentSponsors: await allowingSponsors(draft, scope),
    memberships: await allowing(draft, membershipItems, scope),
  };
  addGuard(draft, own, lists, "those could not be read");
  return program.print(source.notes, new Code(literal(root.appId)));
}
