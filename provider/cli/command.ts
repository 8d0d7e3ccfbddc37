/** What all commands share. */
import { parseArgs, type ParseArgsConfig } from "node:util";
import { messageOf } from "../errors";

/** The surroundings of a command, so that a test can give its own. */
export interface Terminal {
  env: NodeJS.ProcessEnv;
  /** For results. */
  out: (text: string) => void;
  /** For progress, warnings and errors. */
  err: (text: string) => void;
}

/** Returns the exit code. */
export type Command = (args: string[], terminal: Terminal) => Promise<number>;

/** A wrong call, which exits with 2. */
export class UsageError extends Error {}

type Options = NonNullable<ParseArgsConfig["options"]>;
type Parsed<T extends Options> = ReturnType<typeof parseArgs<{ options: T; allowPositionals: true }>>;

export function parse<T extends Options>(args: string[], options: T, mostPositionals = 0): Parsed<T> {
  let parsed: Parsed<T>;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new UsageError(messageOf(error).replace(/\. To specify a positional.*/s, "."));
  }
  const extra = parsed.positionals[mostPositionals];
  if (extra !== undefined) throw new UsageError(`Unexpected argument '${extra}'.`);
  return parsed;
}
