/** A folder with one file for each family, and an `index.ts` that imports them. */
import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { AgentIdError, messageOf } from "../../errors";
import { quote } from "../../text";
import { unique } from "../../values";
import { isFolder, requireFolderOf, save } from "../files";
import type { Root } from "./find";
import { textOf } from "./overwriting";
import { wordsOf } from "./program";

const INDEX = "index.ts";
const INDEX_COMMENT = "// Each file declares one family: a blueprint, and all under it.";
/** Its name, and the start of its appId. */
const FAMILY_FILE = /^(.+-[0-9a-f]{8})\.ts$/;
const FAMILY_IMPORT = /^\s*import\s+["']\.\/([\w-]+-[0-9a-f]{8})(?:\.[jt]s)?["']/gm;

export class Folder {
  /** The modules of the families that it had before. One whose file was deleted is still in the index. */
  readonly modules: string[];

  constructor(private readonly path: string) {
    if (existsSync(path) && !isFolder(path))
      throw new AgentIdError("ERR_INVALID_INPUT", `${quote(path)} is a file. Name a folder.`);
    requireFolderOf(path);
    const files = (isFolder(path) ? readdirSync(path) : []).flatMap((file) => FAMILY_FILE.exec(file)?.[1] ?? []);
    const imported = [...textOf(join(path, INDEX)).matchAll(FAMILY_IMPORT)].flatMap(([, module]) => module ?? []);
    this.modules = unique([...files, ...imported]);
  }

  /** A family that has been renamed keeps its module, because that is in the names of its resources. */
  moduleOf({ appId, name }: Root): string {
    const suffix = `-${appId.slice(0, 8).toLowerCase()}`;
    const fresh = (wordsOf(name).join("-") || "family") + suffix;
    return this.modules.includes(fresh) ? fresh : (this.modules.find((module) => module.endsWith(suffix)) ?? fresh);
  }

  fileOf(module: string): string {
    return join(this.path, `${module}.ts`);
  }

  /** `programs` are by module. The index only gains lines, because what it has may be deployed. */
  write(programs: Map<string, string>): void {
    try {
      mkdirSync(this.path, { recursive: true });
    } catch (error) {
      throw new AgentIdError("ERR_INVALID_INPUT", `Could not make ${quote(this.path)}: ${messageOf(error)}`);
    }
    for (const [module, program] of programs) save(this.fileOf(module), `${program}\n`);
    const file = join(this.path, INDEX);
    const earlier = textOf(file).trimEnd();
    const modules = new Set([...(earlier ? [] : this.modules), ...programs.keys()]);
    const added = [...modules].filter((module) => !earlier.includes(`./${module}`)).sort();
    if (earlier && added.length === 0) return;
    save(file, [earlier || INDEX_COMMENT, ...added.map((module) => `import "./${module}";`), ""].join("\n"));
  }
}
