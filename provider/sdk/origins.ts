/** Marks outputs with the resource that they come from, so that a preview can judge an id that is not known yet. */
import * as pulumi from "@pulumi/pulumi";
import { type Origin, type Origins, outputsWithKind, referencesIn } from "../schema/id-kinds";
import type { Bag } from "../values";

/** Registered, so that another copy of this package finds it. */
const ORIGIN = Symbol.for("pulumi-agent-id.origin");

function originOf(value: unknown): Origin | undefined {
  const output: unknown = pulumi.CustomResource.isInstance(value) ? value.id : value;
  // An output is a proxy, which makes up any member that is read from it.
  return output ? (Object.getOwnPropertyDescriptor(output, ORIGIN)?.value as Origin | undefined) : undefined;
}

export function markOutputs(resource: pulumi.CustomResource, type: string, address: string): void {
  for (const output of outputsWithKind(type))
    Object.defineProperty((resource as unknown as Bag)[output], ORIGIN, { value: { type, output, address } });
}

/** For an output that takes the place of `original`. */
export function withOriginOf<T>(original: unknown, output: T): T {
  return Object.defineProperty(output, ORIGIN, { value: originOf(original) });
}

export function originsIn(args: Bag): Origins {
  const origins: Origins = {};
  for (const { name, value } of referencesIn(args)) {
    const origin = originOf(value);
    if (origin) (origins[name] ??= []).push(origin);
  }
  return origins;
}
