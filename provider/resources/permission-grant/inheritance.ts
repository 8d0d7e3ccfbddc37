/** Tells the preview of a new grant to a principal which of its permissions no agent will inherit. */
import { includesName } from "../../directory/grants";
import { seenKind } from "../../directory/identify";
import { type Inherited, readInherited } from "../../directory/inheritable";
import { BLUEPRINT, PRINCIPAL } from "../../directory/kinds";
import { isGraphError } from "../../graph/graph-error";
import type { ReadContext } from "../../model/context";
import { isGuid } from "../../text";
import type { Inputs } from "./apply";

/** The blueprint's id, or its address if it is new. Undefined for an agent, and if the blueprint is not known. */
async function blueprintOf({ graph, origins }: ReadContext, principalId?: string): Promise<string | undefined> {
  const { blueprintsOfNewPrincipals } = graph.session.process;
  if (principalId === undefined) return blueprintsOfNewPrincipals.get(origins?.principalId?.[0]?.address ?? "");
  const principal = seenKind(graph, principalId) === "principal" && (await graph.get(PRINCIPAL.byId(principalId)));
  return principal ? (await graph.list(BLUEPRINT.list({ appId: principal.appId ?? "" })))[0]?.id : undefined;
}

async function notInherited(context: ReadContext, blueprint: string, inputs: Partial<Inputs>): Promise<string[]> {
  const { graph } = context;
  const { resourceAppId = "", roles = [], scopes = [] } = inputs;
  const declared = graph.session.process.passedOn.filter(
    (entry) => (entry.blueprint ?? blueprint) === blueprint && (entry.resourceAppId ?? resourceAppId) === resourceAppId,
  );
  const live = isGuid(blueprint) ? (await readInherited(graph, blueprint)).get(resourceAppId) : undefined;
  const entries = [...declared, ...(live ? [live] : [])] as Partial<Inherited>[];
  const passesOn = (kind: keyof Inherited, name: string): boolean =>
    entries.some(({ [kind]: part = "all" }) => part === "all" || (part !== "none" && includesName(part, name)));
  return [
    // The blueprint itself uses these, to make agents and their users.
    ...roles.filter((name) => !/^AgentId/i.test(name) && !passesOn("roles", name)),
    ...scopes.filter((name) => !passesOn("scopes", name)),
  ];
}

export async function noteIfNotInherited(context: ReadContext, inputs: Partial<Inputs>): Promise<void> {
  const unlessRefused = (error: unknown): undefined => {
    if (!isGraphError(error, 403)) throw error;
  };
  if (!context.graph.session.isPreview || !inputs.resourceAppId) return;
  const blueprint = await blueprintOf(context, inputs.principalId).catch(unlessRefused);
  if (blueprint === undefined) return;
  // The program may declare the inheritable permission later.
  context.atEnd(async ({ log }) => {
    const names = await notInherited(context, blueprint, inputs).catch(() => []);
    if (names.length === 0) return;
    const advice = "Pass that on with a `BlueprintInheritablePermission` for this API, or grant it to each agent.";
    log.info(`no agent inherits ${names.join(", ")} from the principal. ${advice}`);
  });
}
