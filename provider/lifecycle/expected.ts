/** What a resource's outputs will be after the update that is planned. A preview shows these as known. */
import { isDeepStrictEqual } from "node:util";
import type { ExpectedOutputs } from "../run/state";
import type { Plan } from "../model/definition";
import { ignoredPaths, type Properties } from "../model/record";
import { compact, mapValues, merged } from "../values";
import type { Comparison } from "./compare";
import type { Deployed } from "./deployed";
import { valuesAfterWrite, withLive } from "./outputs";

export function expectedOutputs(
  { definition, stored }: Deployed,
  program: Properties,
  { change, observation }: Comparison,
  { outputs: planned = {} }: Plan,
): ExpectedOutputs {
  const { fields, outputs, stable = [] } = definition;
  const patched = merged(withLive(definition, stored.values, change.live), change.patch);
  const after = compact(valuesAfterWrite(definition, program, patched, ignoredPaths(stored, program)));
  // Without the tenant's values, only what no update can change is certain. A restore keeps an object's ids.
  const keepsIds = observation.status === "present" || (change.deleted && definition.restore !== undefined);
  const isCertain = (name: string): boolean => change.live !== undefined || (keepsIds && stable.includes(name));

  const expected: ExpectedOutputs = { same: [], unknown: [], values: mapValues(planned, (value) => value) };
  for (const name of [...Object.keys(fields), ...outputs].filter((name) => !(name in expected.values))) {
    const given = compact(program.values[name] ?? undefined);
    // The engine shows an argument as the program gave it, which is right unless Graph adds to it or overrules it.
    if (given !== undefined && (change.unknown.has(name) || isDeepStrictEqual(given, after[name]))) continue;
    const isSame = !(name in planned) && isCertain(name) && isDeepStrictEqual(after[name], stored.values[name]);
    expected[isSame ? "same" : "unknown"].push(name);
  }
  return expected;
}
