import { createHash } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Small JSON values by key. */
export interface Store {
  get(key: string): unknown;
  set(key: string, value: unknown): void;
  delete(key: string): void;
}

/** A store that several processes write at once. */
export interface SharedStore extends Store {
  /** Sets a key that has no value yet, in one step. False if it has one. */
  add(key: string): boolean;
  /** Adds to a list in one step. Only `list` reads it. */
  append(key: string, entry: string): void;
  list(key: string): string[];
}

export function memoryStore(): SharedStore {
  const values = new Map<string, unknown>();
  const list = (key: string): string[] => (values.get(key) as string[] | undefined) ?? [];
  return {
    get: (key) => values.get(key),
    set: (key, value) => values.set(key, value),
    delete: (key) => values.delete(key),
    add(key) {
      if (values.has(key)) return false;
      values.set(key, true);
      return true;
    },
    append: (key, entry) => values.set(key, [...list(key), entry]),
    list,
  };
}

function createFile(file: string): boolean {
  try {
    writeFileSync(file, "true", { flag: "wx" });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}

/** A line without its end is still being written. */
function wholeLines(text: string): string[] {
  const lines = text.split("\n").slice(0, -1);
  return lines.map((line) => JSON.parse(line) as string);
}

/** One file for each key, named by its hash. File errors are ignored, so a caller must work without the value too. */
export function fileStore(folder: string): SharedStore {
  const use = <T>(key: string, action: (file: string) => T): T | undefined => {
    try {
      return action(join(folder, createHash("sha256").update(key).digest("hex")));
    } catch {
      return undefined;
    }
  };
  // Most keys have no file, and asking is much faster than an exception.
  const read = <T>(key: string, parse: (text: string) => T): T | undefined =>
    use(key, (file) => (existsSync(file) ? parse(readFileSync(file, "utf8")) : undefined));
  const write = (key: string, action: (file: string) => void): void =>
    use(key, (file) => {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      action(file);
    });
  return {
    get: (key) => read(key, (text): unknown => JSON.parse(text)),
    set: (key, value) =>
      write(key, (file) => {
        // Another process may read the file at any moment, and must not find it half-written.
        const draft = `${file}.${process.pid}`;
        writeFileSync(draft, JSON.stringify(value));
        renameSync(draft, file);
      }),
    delete: (key) => use(key, (file) => rmSync(file)),
    add: (key) => use(key, createFile) ?? true,
    append: (key, entry) => write(key, (file) => appendFileSync(file, `${JSON.stringify(entry)}\n`)),
    list: (key) => read(key, wholeLines) ?? [],
  };
}
