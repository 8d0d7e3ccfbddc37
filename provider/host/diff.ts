import type { Deployed } from "../lifecycle/deployed";
import type { Observation } from "../lifecycle/observe";
import { plan, type Planned } from "../lifecycle/plan";
import { type Refreshed, reportRefresh } from "../lifecycle/refresh";
import type { ReadContext } from "../model/context";
import type { AnyDefinition } from "../model/definition";
import type { Properties } from "../model/record";

/** The engine asks three different questions through `diff`. Only the calls before it tell which. */
export class Diffs {
  /** By address: the resources that got a `check`, which only those in the program do. */
  private readonly declared = new Set<string>();
  /** By instance: what `read` found, until the `diff` that follows it. */
  readonly refreshed = new Map<string, Refreshed>();
  /** By instance: what a plan saw. The update repairs that, and not what another replica shows later. */
  readonly planned = new Map<string, Observation>();
  private someoneDeletesFirst = false;

  noteCheck({ address, options }: ReadContext, definition: AnyDefinition): void {
    this.declared.add(address);
    // What belongs to a directory object goes with it, so those dependents are planned as usual.
    this.someoneDeletesFirst ||= options.deleteBeforeReplace === true && !definition.restore;
  }

  async answer(context: ReadContext, resource: Deployed, program: Properties): Promise<Planned> {
    const { instance } = context.ownership;
    const isDeclared = this.declared.has(context.address);
    const refreshed = take(this.refreshed, instance);
    if (!isDeclared && refreshed)
      return { changes: await reportRefresh(context, resource, program, refreshed), replaces: [] };
    if (!isDeclared && this.someoneDeletesFirst) return mustDeleteFirst();

    const result = await plan(context, resource, program, isDeclared);
    if (result.observation) this.planned.set(instance, result.observation);
    return result;
  }
}

/**
 * Pulumi asks whether a dependent must be deleted early too. Say no: deleting a password early would cause an outage.
 */
function mustDeleteFirst(): Planned {
  return { changes: true, replaces: [] };
}

export function take<T>(map: Map<string, T>, key: string): T | undefined {
  const value = map.get(key);
  map.delete(key);
  return value;
}
