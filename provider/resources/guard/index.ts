import type { CustomResourceOptions } from "@pulumi/pulumi";
import { unlessDeleted } from "../../errors";
import type { WriteContext } from "../../model/context";
import type { Definition } from "../../model/definition";
import * as f from "../../schema/fields";
import { resourceClass } from "../../sdk/resource";
import { pick } from "../../values";
import { owners, sponsors } from "../common";
import type { BlueprintGuardArgs, BlueprintGuardOutputs, Finding } from "./args";
import { observeRoot } from "./family";
import { type Inputs, inspect, type Outputs } from "./inspect";
import type { Item } from "./item";
import { withIds } from "./lists";
import { withoutTrailingComma, blocks, mayBeRotated, refusal, report } from "./report";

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

async function removeItem(context: WriteContext, item: Item): Promise<void> {
  // A credential is claimed only when Graph has answered, under this lock, and perhaps by another provider process.
  await context.graph.withCrossProcessLock(item.lockKey ?? item.subjectId, async () => {
    if (typeof item.remove === "string" || item.keys.some((key) => context.ownership.isWanted(key))) return;
    await item.remove(context);
    context.log.warn(`removed ${withoutTrailingComma(item)}.`);
  });
}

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
    agentOwners: optionalList(f.setOf(f.guid())),
    memberships: optionalList(f.setOf(f.guid())),
    onUnmanaged: f.oneOf(["fail", "remove"], { providerOnly: true, default: "fail" }),
  },
  outputs: ["findings"],
  encrypted: ["sponsorIds", "retiring"],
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
    // This same `up` may restore the blueprint.
    const found = await inspect(context, { inputs, state: {}, unknown }).catch(unlessDeleted);
    if (found) report(context, found, inputs, true);
  },

  async plan(context, { state, inputs, live, replaces, unknown }) {
    const outputs = { findings: undefined };
    if (!live || replaces.length > 0) return { outputs };
    const found = await inspect(context, { inputs, state, unknown });
    report(context, found, inputs, false);
    // The `up` that created the guard may itself have deleted the first findings, and must be followed by an empty preview.
    const isOutdated = (state.findings ?? []).some(({ id }) => !state.firstFindings?.includes(id));
    return { update: isOutdated || found.unmanaged.length + found.overdue.length > 0, outputs };
  },

  async create(context, inputs) {
    const found = await inspect(context, { inputs, state: {} });
    const blocking = found.unmanaged.filter((item) => blocks(item, inputs));
    if (blocking.length > 0) throw refusal(blocking, inputs);
    report(context, found, inputs, true);
    return {
      ...pick(found, ["retiring", "sponsorIds"]),
      findings: findingsOf(found.unmanaged),
      firstFindings: found.unmanaged.map(({ id }) => id),
      deployerId: (await context.graph.caller()).objectId,
    };
  },

  async update(context, { state, inputs }) {
    const { retiring, unmanaged, sponsorIds } = await inspect(context, { inputs, state });
    // Even a failing guard must learn of a rotation, or the next one would leave a password that it does not know.
    context.savePartial({
      ...pick(inputs, ["credentials", "agents", "permissions", "roleAssignments", "__plainIds"]),
      retiring,
    });
    const blocking = unmanaged.filter((item) => blocks(item, inputs));
    const left = new Set(unmanaged);
    try {
      for (const item of unmanaged) {
        if (blocking.includes(item) || mayBeRotated(item, inputs)) continue;
        await removeItem(context, item);
        left.delete(item);
      }
      if (blocking.length > 0) throw refusal(blocking, inputs);
    } catch (error) {
      context.savePartial({ findings: findingsOf([...left]) });
      throw error;
    }
    return { retiring, sponsorIds, findings: findingsOf([...left]) };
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
