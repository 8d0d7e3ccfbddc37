import type { CustomResourceOptions } from "@pulumi/pulumi";
import { unlessDeleted } from "../../errors";
import type { Definition } from "../../model/definition";
import * as f from "../../schema/fields";
import { resourceClass } from "../../sdk/resource";
import { pick } from "../../values";
import { owners, sponsor, sponsors, user } from "../common";
import type { BlueprintGuardArgs, BlueprintGuardOutputs, Finding } from "./args";
import { enforce } from "./enforce";
import { observeRoot, peekRoot } from "./family";
import { type Inputs, inspect, type Outputs } from "./inspect";
import type { Item } from "./item";
import { withIds } from "./lists";
import { report } from "./report";

/** An empty list allows nothing, and so is not the same as none. */
const optionalList = (field: f.Field): f.Field => ({
  ...field,
  providerOnly: true,
  canonical: (value) => ["checked", field.canonical?.(value, {})],
});

const permissionKey = f.matching(
  /^[\da-f-]{36}\/(grants|inheritablePermissions|roleAssignments)\//i,
  "must be an `AgentPermissionGrant` or another resource that gives permissions",
);

const findingsOf = (items: Item[]): Finding[] =>
  items.map((item) => pick(item, ["kind", "subjectId", "id", "name"]) as Finding);

export const guard: Definition<Inputs, Outputs> = {
  type: "BlueprintGuard",
  idFormat: "{blueprintId}/guard or {blueprintPrincipalId}/guard",
  fields: {
    blueprintId: f.guid({ replaces: true }),
    blueprintPrincipalId: f.guid({ replaces: true }),
    credentials: f.setOf(f.guid(), { providerOnly: true }),
    // The lists that these come from report whatever is wrong with them.
    __plainIds: { ...f.setOf(f.guid(), { providerOnly: true }), schema: (z) => z.unknown() },
    __readsPassword: { ...f.flag({ providerOnly: true }), canonical: () => undefined },
    owners: optionalList(owners),
    sponsors: optionalList(sponsors()),
    permissions: optionalList(f.setOf(permissionKey)),
    roleAssignments: optionalList(f.setOf(permissionKey)),
    agents: optionalList(f.setOf(f.guid())),
    agentOwners: optionalList(f.setOf(user())),
    agentSponsors: optionalList(f.setOf(sponsor)),
    memberships: optionalList(f.setOf(f.guid())),
    onUnmanaged: f.oneOf(["fail", "remove"], { providerOnly: true, default: "fail" }),
  },
  outputs: ["findings"],
  encrypted: ["sponsorIds", "ownerIds", "agentOwnerIds", "agentSponsorIds", "retiring"],
  notImportable: "a guard exists only in the program. Declare it without the `import` option.",
  whenGone: "replace",
  goneMessage: () => "its blueprint is gone.",

  rules(inputs, { has, fail }) {
    if (has("blueprintId") === has("blueprintPrincipalId"))
      fail("give exactly one of `blueprintId` and `blueprintPrincipalId`");
    else if (has("blueprintId") && !has("credentials")) fail("`credentials` is required");
    else if (!has("blueprintId") && (inputs.credentials?.length || has("owners") || has("sponsors")))
      fail("`credentials`, `owners` and `sponsors` are the blueprint's own, and need `blueprintId`");
  },

  async observe({ graph }, state) {
    await observeRoot(graph, state);
    return {};
  },

  async audit(context, state) {
    const found = await inspect(context, { inputs: state, state });
    report(context, found, state, false);
    const outputs = { findings: findingsOf(found.unmanaged) };
    return { outputs, differs: found.unmanaged.length + found.overdue.length > 0 };
  },

  async previewCreate(context, inputs, unknown) {
    if (!inputs.blueprintId && !inputs.blueprintPrincipalId) return;
    // This same `up` may restore the blueprint. If there is none, the check of the arguments has said so.
    if (context.graph.session.isPreview && !(await peekRoot(context.graph, inputs))) return;
    const found = await inspect(context, { inputs, state: {}, unknown }).catch(unlessDeleted);
    if (found) report(context, found, inputs, true);
  },

  async plan(context, { state, inputs, live, online, replaces, unknown }) {
    const outputs = { findings: undefined };
    // A guard fails after its own step has been saved. Offline, only its findings tell the next `up` to look again.
    const hasFailed = (state.findings ?? []).some(
      ({ kind }) => inputs.onUnmanaged !== "remove" || kind.startsWith("agent"),
    );
    if (!live || replaces.length > 0) return { update: !online && hasFailed, outputs };
    const found = await inspect(context, { inputs, state, unknown });
    // An `up` need not guess whether Pulumi will delete an item: it reports the item at its end, if it is still there.
    const isCertain = (item: Item): boolean => context.graph.session.isPreview || !found.mayBeDeleted.includes(item);
    report(context, { ...found, unmanaged: found.unmanaged.filter(isCertain) }, inputs, false);
    // The `up` that created the guard may itself have deleted the first findings, and must be followed by an empty preview.
    const isOutdated = (state.findings ?? []).some(({ id }) => !state.firstFindings?.includes(id));
    return { update: isOutdated || found.unmanaged.length + found.overdue.length > 0, outputs };
  },

  async create(context, inputs) {
    const found = await inspect(context, { inputs, state: {} });
    report(context, found, inputs, true);
    enforce(context, found.unmanaged, inputs, true);
    return {
      ...found.memberIds,
      retiring: found.retiring,
      findings: findingsOf(found.unmanaged),
      firstFindings: found.unmanaged.map(({ id }) => id),
      deployerId: (await context.graph.caller()).objectId,
    };
  },

  async update(context, { state, inputs }) {
    const { retiring, unmanaged, mayBeDeleted, memberIds } = await inspect(context, { inputs, state });
    // Pulumi may be about to delete what has left the program, and the preview after that must be empty.
    const staying = enforce(context, unmanaged, inputs, false).filter((item) => !mayBeDeleted.includes(item));
    return { ...memberIds, retiring, findings: findingsOf(staying) };
  },

  delete: () => Promise.resolve(),
};

/**
 * Finds the credentials, permissions, members and agents of a blueprint that the program does not declare. It exists
 * only in Pulumi, and not in Entra.
 *
 * @example
 * ```ts
 * new agentid.BlueprintGuard("support", {
 *   blueprintId: blueprint.id,
 *   credentials: [password],
 *   permissions: [grant],
 *   agents: [agent],
 * });
 * ```
 *
 * @see https://learn.microsoft.com/graph/api/resources/agentidentityblueprint
 */
export class BlueprintGuard extends resourceClass<BlueprintGuardArgs, BlueprintGuardOutputs>(guard, withIds) {
  constructor(name: string, args: BlueprintGuardArgs, opts?: CustomResourceOptions) {
    super(name, args, opts);
    // A state in format 1 has none.
    Object.assign(this, { findings: this.findings.apply((findings?: Finding[]) => findings ?? []) });
  }
}
