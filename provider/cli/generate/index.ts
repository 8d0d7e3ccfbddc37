/** `generate`: writes a program that adopts or watches one family, or all of them. */
import { AgentIdError } from "../../errors";
import { counted, printable, quote } from "../../text";
import { groupBy } from "../../values";
import { type Command, parse, UsageError } from "../command";
import { isFolder, requireFolderOf, save } from "../files";
import { openSession } from "../session";
import { adoptingProgram } from "./adopting";
import { allRoots, findRoot, type Root } from "./find";
import { Folder } from "./folder";
import type { Extent } from "./guard";
import { lossFrom, refuseExisting } from "./overwriting";
import { Program, type ProgramOptions } from "./program";
import { Source, withoutIds } from "./source";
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
  const notes: [module: string, text: string][] = [];
  let failures = 0;
  const add = async (root: Root): Promise<void> => {
    const prefix = folder.moduleOf(root);
    const file = folder.fileOf(prefix);
    const source = new Source(session, (line) =>
      line.startsWith("warning:") ? notes.push([prefix, line]) : progress(line),
    );
    try {
      const program = await programFor(source, root, { ...options, prefix, agentSponsors: true });
      const loss = lossFrom(file, program);
      if (!loss) programs.set(prefix, program);
      else if (options.watch) progress(`warning: ${file} is kept, because it manages resources.`);
      else throw new AgentIdError("ERR_CONFLICT", `${loss} If you want that, delete the file first.`);
    } catch (error) {
      if (!(error instanceof AgentIdError)) throw error;
      failures++;
      progress(`error: ${file} was not written. ${error.message}`);
    }
  };
  await Promise.all(roots.map(add));
  // One missing permission is refused for every family.
  for (const same of groupBy(notes, ([, text]) => withoutIds(text)).values()) {
    const modules = same.map(([module]) => module).sort();
    progress(`${same[0]?.[1]} (In ${modules.join(", ")}.)`);
  }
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
  if (all && /\.[cm]?ts$/.test(output ?? "")) throw new UsageError("With --all, --output names a folder.");
  const options = { watch, protect, agents: !values["no-agents"], userConsent: !values["no-user-consent"] };
  const folder =
    output !== undefined && (all || isFolder(output) || /[\\/]$/.test(output)) ? new Folder(output) : undefined;
  if (output !== undefined && !folder) {
    if (!force) refuseExisting(output);
    requireFolderOf(output);
  }

  const progress = (line: string): void => terminal.err(printable(line));
  const source = new Source(await openSession(terminal), progress);
  const roots = all ? await allRoots(source.reader()) : [await findRoot(source.reader(), target)];
  if (folder) {
    const modules = roots.map((root) => folder.moduleOf(root));
    if (!force) for (const module of modules) refuseExisting(folder.fileOf(module));
    for (const module of all ? folder.modules.filter((one) => !modules.includes(one)) : [])
      progress(`warning: The family of ${quote(folder.fileOf(module))} is gone. Take it out of the program.`);
    return fillFolder(folder, roots, options, source);
  }
  const program = await programFor(source, roots[0] as Root, options);
  const loss = output && lossFrom(output, program);
  if (loss && watch) throw new AgentIdError("ERR_CONFLICT", `${quote(output)} is kept. ${loss} Name another file.`);
  if (loss) progress(`warning: ${loss}`);
  if (output === undefined) terminal.out(program);
  else save(output, `${program}\n`, force ? "w" : "wx");
  return 0;
};
