import type { Input } from "@pulumi/pulumi";
import { blockedWarnings } from "../directory/blocked-permissions";
import {
  addEntry,
  changeEntry,
  entryId,
  type Inherited,
  INHERITED_PARTS,
  readInherited,
  removeEntry,
  restoreErased,
} from "../directory/inheritable";
import type { GraphReader } from "../graph/reader";
import type { ReadContext } from "../model/context";
import type { Definition } from "../model/definition";
import * as f from "../schema/fields";
import { type Plain, resourceClass } from "../sdk/resource";
import { type BlueprintChildArgs, parentId, permissionName } from "./common";

export interface BlueprintInheritablePermissionArgs extends BlueprintChildArgs {
  /** The appId of the API, such as `MICROSOFT_GRAPH_APP_ID`. A change replaces the resource. */
  resourceAppId: Input<string>;
  /**
   * Which of the principal's delegated scopes on that API its agents inherit.
   *
   * @default "none"
   */
  scopes?: Input<"all" | "none" | Input<string>[]>;
  /**
   * Whether its agents inherit the principal's app roles on that API.
   *
   * @default "none"
   */
  roles?: Input<"all" | "none">;
}

type Inputs = Plain<BlueprintInheritablePermissionArgs>;

const choice = f.oneOf(["all", "none"], { default: "none" });
const names = f.setOf(permissionName);

async function read(graph: GraphReader, { blueprintId, resourceAppId }: Inputs): Promise<Inherited | undefined> {
  return (await readInherited(graph, blueprintId)).get(resourceAppId);
}

/** The keys of an entry, and of each part of it that the program declares. */
export function inheritedKeys(id: string, parts: { roles?: unknown; scopes?: unknown }): string[] {
  const declared = INHERITED_PARTS.filter((part) => parts[part] != null);
  return [id, ...declared.map((part) => `${id}/${part}`)].map((key) => key.toLowerCase());
}

/** For the preview of a new grant, which says what no agent inherits. */
function notePassedOn({ graph, origins }: ReadContext, inputs: Partial<Inputs>, unknown: Set<string>): void {
  const [roles, scopes] = (["roles", "scopes"] as const).map((part) =>
    unknown.has(part) ? undefined : (inputs[part] ?? "none"),
  );
  const blueprint = inputs.blueprintId ?? origins?.blueprintId?.[0]?.address;
  graph.session.process.passedOn.push({ blueprint, resourceAppId: inputs.resourceAppId, roles, scopes });
}

export const inheritablePermission: Definition<Inputs, object> = {
  type: "BlueprintInheritablePermission",
  idFormat: entryId.format,
  fields: {
    blueprintId: parentId,
    resourceAppId: parentId,
    scopes: {
      default: "none",
      schema: (z) => z.union([choice.schema(z), names.schema(z)], 'must be "all", "none" or a list of scope names'),
      normalize: (value) =>
        !Array.isArray(value) ? choice.normalize(value) : value.length > 0 ? names.normalize(value) : "none",
      canonical: (value) => names.canonical?.(value, {}),
    },
    roles: choice,
  },
  outputs: [],
  writesBack: true,
  whenGone: "update",
  goneMessage: ({ resourceAppId }) =>
    `the blueprint no longer passes on permissions of ${resourceAppId}. The entry is added again.`,
  keys: (inputs) => inheritedKeys(entryId(inputs.blueprintId ?? "", inputs.resourceAppId ?? ""), inputs),
  observe: ({ graph }, state) => read(graph, state),

  rules({ resourceAppId }, { changed: { scopes }, warn }) {
    if (!Array.isArray(scopes)) return;
    blockedWarnings(resourceAppId, "scopes", scopes).forEach(warn);
    if (scopes.some((name) => /\*|^all$/i.test(name)))
      warn('a list in `scopes` has exact names only. For every scope, give "all" in place of the list.');
  },

  previewCreate(context, inputs, unknown) {
    notePassedOn(context, inputs, unknown);
    if (INHERITED_PARTS.every((part) => inputs[part] === undefined && !unknown.has(part)) && !context.options.import)
      context.log.info('it has neither `roles` nor `scopes`, so agents inherit nothing. Give "all" for one of them.');
  },

  plan(context, { inputs, unknown }) {
    notePassedOn(context, inputs, unknown);
    return {};
  },

  async findNameConflict({ graph }, inputs) {
    const live = inputs.resourceAppId && (await read(graph, inputs));
    if (!live) return undefined;
    const matches = INHERITED_PARTS.every((name) => {
      const field = inheritablePermission.fields[name];
      return f.fingerprint(field, live[name]) === f.fingerprint(field, inputs[name]);
    });
    const id = entryId(inputs.blueprintId, inputs.resourceAppId);
    return { id, description: `An inheritable permission for ${inputs.resourceAppId}`, matches };
  },

  async create({ graph, savePartial }, inputs) {
    const { blueprintId, resourceAppId, scopes = "none", roles = "none" } = inputs;
    try {
      await addEntry(graph, inputs, inputs);
      savePartial({ id: entryId(blueprintId, resourceAppId) });
    } finally {
      await restoreErased(graph, blueprintId);
    }
    return { scopes, roles };
  },

  async update({ graph }, { state, inputs, live, patch }) {
    if (Object.keys(patch).length > 0) await changeEntry(graph, state, { ...(live ?? inputs), ...patch } as Inherited);
  },

  delete: ({ graph }, state) => removeEntry(graph, state),
};

/**
 * Lets a blueprint's agents inherit what is granted to its principal on one API. It grants nothing by itself.
 *
 * @example
 * ```ts
 * new agentid.BlueprintInheritablePermission("graph", {
 *   blueprintId: blueprint.id,
 *   resourceAppId: agentid.MICROSOFT_GRAPH_APP_ID,
 *   roles: "all",
 *   scopes: ["User.Read"],
 * });
 * ```
 *
 * @see https://learn.microsoft.com/graph/api/resources/inheritablepermission
 */
export class BlueprintInheritablePermission extends resourceClass<BlueprintInheritablePermissionArgs, object>(
  inheritablePermission,
) {}
