import { hasUnknown } from "../../provider/schema/unknown";
import type { Report } from "../support/model-stack";
import { findAll, type Program, Ref } from "../support/program";

/** Holds an `up` to the preview just before it: the same steps, and no output that differs from what was shown. */
export function expectUpToFollow(preview: Report, up: Report, program: Program) {
  const isUnknown = (reference: Ref) => {
    const value = reference.resolve(
      reference.names.map((name) => ({ ...preview.outputs[name], args: program[name].args })),
    );
    return [value].flat().includes(undefined) || hasUnknown(value);
  };
  // With an input that was unknown, a preview must assume a change that `up` may not need.
  const hasUnknownInput = (name: string) => findAll(program[name]?.args, Ref).some(isUnknown);
  // So must it for what belongs to an object in deleted items, which cannot be read before the restore.
  const awaitsRestore = (name: string) => new RegExp(`"${name}": its .* is in deleted items`).test(preview.output);
  // If two resources declare a missing owner, the second finds that the first has added it.
  const sharesOwner = (name: string) =>
    name === "owner" && [program.bp?.args.owners].flat().includes(program.owner?.args.ownerId);
  const mayDoLess = (name: string) =>
    name in preview.steps && (hasUnknownInput(name) || awaitsRestore(name) || sharesOwner(name));
  const certain = (steps: Report["steps"]) => Object.entries(steps).filter(([name]) => !mayDoLess(name));
  expect({ up: Object.fromEntries(certain(up.steps)) }).toEqual({ up: Object.fromEntries(certain(preview.steps)) });

  for (const [name, step] of Object.entries(preview.steps)) {
    if (step !== "update") continue;
    // This output is not public. It must stay known before a restore, or the password's child would preview as deleted.
    const exempt = ["fails", awaitsRestore(name) && "outgoingKeyIds"];
    const shown = Object.entries(preview.outputs[name]).filter(
      ([key, value]) => !key.startsWith("__") && !exempt.includes(key) && !hasUnknown(value),
    );
    const actual = shown.map(([key]) => [key, up.outputs[name][key]]);
    expect({ [name]: Object.fromEntries(actual) }).toEqual({ [name]: Object.fromEntries(shown) });
  }
}
