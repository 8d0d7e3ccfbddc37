import type { Deployed } from "../lifecycle/deployed";
import type { Observation } from "../lifecycle/observe";
import { plan, type Planned } from "../lifecycle/plan";
import { type Refreshed, reportRefresh } from "../lifecycle/refresh";
import { withUserIfKnown } from "../lifecycle/user-names";
import type { ReadContext } from "../model/context";
import type { Properties } from "../model/record";

/** The engine asks three different questions through `diff`. Only the calls before it tell which. */
export class Diffs {
  /** By instance: what `read` found, until the `diff` that follows it. */
  readonly refreshed = new Map<string, Refreshed>();
  /** By instance: what a plan saw. The update repairs that, and not what another replica shows later. */
  readonly planned = new Map<string, Observation>();

  async answer(context: ReadContext, resource: Deployed, program: Properties): Promise<Planned> {
    const { instance } = context.ownership;
    const refreshed = take(this.refreshed, instance);
    if (!context.graph.session.run.checked.has(context.address)) {
      if (!refreshed) return declineEarlyDelete();
      const oldInputs = await withUserIfKnown(context, resource.definition, program, resource);
      return { changes: await reportRefresh(context, resource, oldInputs, refreshed), replaces: [] };
    }
    const result = await plan(context, resource, program);
    if (result.observation) this.planned.set(instance, result.observation);
    return result;
  }
}

/**
 * Something that this resource depends on is deleted before its replacement, and Pulumi asks whether this one must go
 * first. It never must: if the replacement then failed, it would be gone. It is planned as usual later.
 */
function declineEarlyDelete(): Planned {
  return { changes: true, replaces: [] };
}

export function take<T>(map: Map<string, T>, key: string): T | undefined {
  const value = map.get(key);
  map.delete(key);
  return value;
}
