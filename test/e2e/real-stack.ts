import type { Emulator } from "../../emulator";
import type { Command, Flags } from "../../scripts/engine/job";
import type { SandboxOptions } from "../../scripts/engine/sandbox";
import type { Program } from "../support/program";
import { sandbox } from "./support";

export const PROGRAM = `${__dirname}/programs/from-model.mjs`;

type Outputs = Record<string, Record<string, string>>;

/** A stack on the real engine that takes the model engine's programs. */
export function realStack(tenant: Emulator, options: Partial<SandboxOptions> = {}) {
  const stack = sandbox({ program: PROGRAM, env: tenant.env, ...options });
  const run = async (command: Command, program: Program, flags: Flags = {}) => {
    stack.env.PROGRAM = JSON.stringify(program);
    const urnOf = (name: string) => (name.includes("::") ? name : `urn:pulumi:dev::sandbox::**::${name}`);
    const result = await stack.run(command, {
      ...flags,
      target: flags.target?.map(urnOf),
      exclude: flags.exclude?.map(urnOf),
      replace: flags.replace?.map(urnOf),
    });
    return { ...result, outputs: result.outputs.outputs as Outputs };
  };
  const must = async (...args: Parameters<typeof run>) => {
    const result = await run(...args);
    if (!result.ok) throw new Error(`pulumi ${args[0]} failed:\n${result.output}`);
    return result;
  };
  return { sandbox: stack, run, must };
}
