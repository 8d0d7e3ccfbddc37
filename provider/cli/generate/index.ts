/** `generate`: writes a program that adopts or watches one family, or all of them. */
import { AgentIdError } from "../../errors";
import { counted, printable, quote } from "../../text";
import { type Command, parse, UsageError } from "../command";
import { isFolder, requireFolderOf, save } from "../files";
import { openSession } from "../session";
import { adoptingProgram } from "./adopting";
import { allRoots, findRoot, type Root } from "./find";
import { Folder, managesObjects, refuseExisting } from "./folder";
import type { Extent } from "./guard";
import { Program, type ProgramOptions } from "./program";
import { Source } from "./source";
import { watchingProgram } from "./watching";

const FLAGS = {
  all: { type: "boolean" },
  watch: { type: "boolean" },
  protect: { type: "boolean" },
  "no-agents": { type: "boolean" },
  "no-user-consent": { type: "boolean" },
  output: { type: "string" },
  force: { type: "boolean" },
} as const;

const KEPT = "is kept, because Pulumi would delete the objects that it manages";

export interface Options extends Extent, ProgramOptions {
  watch?: boolean;
}

export function programFor(source: Source, root: Root, options: Options): Promise<string> {
  source.progress(`Reading the blueprint with the appId ${root.appId}.`);
  const write = options.watch ? watchingProgram : adoptingProgram;
  return write({ source, program: new Program(options) }, root, options);
}

/** Families are read side by side, so that their reads share batches. One that fails does not keep back the others. */
async function fillFolder(
  folder: Folder,
  roots: Root[],
  options: Options,
  { session, progress }: Source,
): Promise<number> {
  const programs = new Map<string, string>();
  let failures = 0;
  const add = async (root: Root): Promise<void> => {
    const prefix = folder.moduleOf(root);
    const file = folder.fileOf(prefix);
    if (options.watch && managesObjects(file)) return progress(`warning: ${file} ${KEPT}.`);
    const source = new Source(session, (line) => progress(line.replace(/^(warning: )?/, `$1${prefix}: `)));
    try {
      programs.set(prefix, await programFor(source, root, { ...options, prefix }));
    } catch (error) {
      if (!(error instanceof AgentIdError)) throw error;
      failures++;
      progress(`error: ${file} was not written. ${error.message}`);
    }
  };
  await Promise.all(roots.map(add));
  if (programs.size > 0 || failures === 0) folder.write(programs);
  progress(`Wrote ${counted(programs.size, "family", "families")}.`);
  return failures > 0 ? 1 : 0;
}

export const generate: Command = async (args, terminal) => {
  const { values, positionals } = parse(args, FLAGS, { most: 1, hint: "Put a name with spaces in quotes." });
  const { all, output, force, watch, protect } = values;
  const [target = ""] = positionals;
  if (all && positionals.length > 0) throw new UsageError("Give a blueprint or --all, and not both.");
  if (!all && !target.trim()) throw new UsageError("Give the blueprint's object id, appId or name, or --all.");
  if ((force || all) && output === undefined) throw new UsageError(`--${all ? "all" : "force"} needs --output.`);
  const options = { watch, protect, agents: !values["no-agents"], userConsent: !values["no-user-consent"] };
  const folder =
    output !== undefined && (all || isFolder(output) || /[\\/]$/.test(output)) ? new Folder(output) : undefined;
  if (output !== undefined && !folder) {
    if (!force) refuseExisting(output);
    requireFolderOf(output);
    if (watch && managesObjects(output))
      throw new AgentIdError("ERR_CONFLICT", `${quote(output)} ${KEPT}. Name another file.`);
  }

  const progress = (line: string): void => terminal.err(printable(line));
  const source = new Source(await openSession(terminal), progress);
  const roots = all ? await allRoots(source.reader()) : [await findRoot(source.reader(), target)];
  if (folder) {
    const modules = roots.map((root) => folder.moduleOf(root));
    if (!force) folder.refuseToOverwrite(modules);
    for (const module of all ? folder.modules.filter((one) => !modules.includes(one)) : [])
      progress(`warning: The family of ${quote(folder.fileOf(module))} is gone. Take it out of the program.`);
    return fillFolder(folder, roots, options, source);
  }
  const program = await programFor(source, roots[0] as Root, options);
  if (output === undefined) terminal.out(program);
  else save(output, `${program}\n`, force ? "w" : "wx");
  return 0;
};
