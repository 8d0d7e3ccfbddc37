/** What all commands share. */
import { parseArgs, type ParseArgsConfig } from "node:util";
import { messageOf } from "../errors";
import { stringsIn } from "../values";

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

/** `most` is the number of positional arguments. `hint` is the advice for one too many. */
export function parse<T extends Options>(args: string[], options: T, { most = 0, hint = "" } = {}): Parsed<T> {
  let parsed: Parsed<T>;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new UsageError(messageOf(error).replace(/\. To specify a positional.*/s, "."));
  }
  const extra = parsed.positionals[most];
  if (extra !== undefined) throw new UsageError(`Unexpected argument '${extra}'. ${hint}`);
  // An unset shell variable must not fall back to a default.
  const empty = Object.entries(parsed.values).find(([, value]) => stringsIn(value).some((text) => text.trim() === ""));
  if (empty) throw new UsageError(`--${empty[0]} is empty.`);
  return parsed;
}
