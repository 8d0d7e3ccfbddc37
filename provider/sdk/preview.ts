/**
 * While a resource previews as an update, the engine shows only its id and its arguments as known. Whatever uses
 * another output then previews as changed. This puts back the outputs that the provider says the update keeps.
 */
import * as pulumi from "@pulumi/pulumi";
import { randomUUID } from "node:crypto";
import type { ExpectedOutputs, RunState } from "../run/state";
import type { Bag } from "../values";
import { ignoreIfUnsupported } from "./internals";
import { withOriginOf } from "./origins";

export class PreviewedUpdates {
  private readonly byUrn = new Map<string, { expected: ExpectedOutputs; old: Bag }>();
  private readonly hook: pulumi.ResourceHook;

  constructor(run: RunState) {
    // The hook is the only way for a program to see a resource's old outputs. Secrets arrive as secrets.
    const note = ({ urn, oldOutputs: old = {} }: pulumi.ResourceHookArgs): void => {
      const expected = run.expectedOutputs.get(String(old.__record)).at(-1);
      if (expected) this.byUrn.set(urn, { expected, old });
    };
    this.hook = new pulumi.ResourceHook(`agentid-${randomUUID()}`, note, { onDryRun: true });
    ignoreIfUnsupported(this.hook);
  }

  withHook(opts: pulumi.CustomResourceOptions): pulumi.CustomResourceOptions {
    return { ...opts, hooks: { ...opts.hooks, beforeUpdate: [...(opts.hooks?.beforeUpdate ?? []), this.hook] } };
  }

  /** Replaces each named output when it is first used, because most never are and an output is slow to make. */
  correct(resource: pulumi.CustomResource, names: string[], secrets: string[]): void {
    const outputs = resource as unknown as Record<string, pulumi.Output<unknown>>;
    for (const name of names) {
      const original = outputs[name];
      let corrected: unknown;
      const choose = (urn: string): unknown => {
        const { expected, old } = this.byUrn.get(urn) ?? {};
        // The record is no argument, so in an update's preview it is always unknown.
        if (expected?.unknown.includes(name)) return outputs.__record;
        if (!expected || !(expected.same.includes(name) || name in expected.values)) return original;
        const value = name in expected.values ? expected.values[name] : old?.[name];
        return secrets.includes(name) ? pulumi.secret(value) : value;
      };
      Object.defineProperty(resource, name, {
        enumerable: true,
        configurable: true,
        get: () => (corrected ??= withOriginOf(original, resource.urn.apply(choose))),
        set: (value: unknown) => void (corrected = value),
      });
    }
  }
}
