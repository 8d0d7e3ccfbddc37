/** The files that commands write. */
import { statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { AgentIdError, messageOf } from "../errors";
import { quote } from "../text";

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Is called first, so that a long read is not wasted. */
export function requireFolderOf(file: string): void {
  if (!isFolder(dirname(file)))
    throw new AgentIdError("ERR_INVALID_INPUT", `There is no folder ${quote(dirname(file))}.`);
}

export function save(file: string, text: string, flag: "w" | "wx" = "w"): void {
  try {
    writeFileSync(file, text, { flag });
  } catch (error) {
    throw new AgentIdError("ERR_INVALID_INPUT", `Could not write ${quote(file)}: ${messageOf(error)}`);
  }
}
