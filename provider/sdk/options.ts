/** Pulumi's resource options: what the engine gets of them, and what the provider is told. */
import * as pulumi from "@pulumi/pulumi";
import type { Options } from "../model/record";
import type { Fields } from "../schema/fields";
import { stepsOf } from "../schema/ignore";
import type { Bag } from "../values";
import { isProtected } from "./internals";

export function forEngine(opts: pulumi.CustomResourceOptions, fields: Fields): pulumi.CustomResourceOptions {
  // The engine's own import crashes a dynamic provider, so `create` adopts instead.
  const { import: importId, ignoreChanges, ...rest } = opts;
  // With "*" the engine would freeze our own inputs too, and the provider would never learn of the option.
  const expanded = ignoreChanges?.flatMap((path) => (stepsOf(path).join() === "*" ? Object.keys(fields) : path));
  return { ...rest, ignoreChanges: expanded };
}

export function forProvider(name: string, opts: pulumi.CustomResourceOptions): Options {
  return {
    name,
    stack: `${pulumi.getProject()}/${pulumi.getStack()}`,
    ignoreChanges: opts.ignoreChanges,
    // Unset config often arrives as an empty string.
    import: opts.import || undefined,
    protect: (opts.protect ?? isProtected(opts.parent)) === true || undefined,
    dependsOn: [opts.dependsOn ?? []].flat().length > 0 || undefined,
    replaceOnChanges: Boolean(opts.replaceOnChanges?.length) || undefined,
  };
}

/** The engine does not tell a dynamic provider which inputs are secret, so their names go in `__options`. */
export async function secretsAmong(args: Bag, alsoSecret: string[]): Promise<string[] | undefined> {
  const names = Object.keys(args).filter((name) => typeof args[name] === "object");
  const marks = await Promise.all(names.map((name) => pulumi.isSecret(pulumi.output(args[name]))));
  const secrets = [...names.filter((_, index) => marks[index]), ...alsoSecret];
  return secrets.length > 0 ? secrets : undefined;
}
