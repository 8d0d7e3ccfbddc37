import { hash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Small JSON values by key. */
export interface Store {
  get(key: string): unknown;
  set(key: string, value: unknown): void;
  delete(key: string): void;
}

/** One file for each key, named by its hash. File errors are ignored, so a caller must work without the value too. */
export function fileStore(folder: string): Store {
  const use = <T>(key: string, action: (file: string) => T): T | undefined => {
    try {
      return action(join(folder, hash("sha256", key, "hex")));
    } catch {
      return undefined;
    }
  };
  return {
    // Most keys have no file, and asking is much faster than an exception.
    get: (key) => use(key, (file): unknown => (existsSync(file) ? JSON.parse(readFileSync(file, "utf8")) : undefined)),
    set: (key, value) =>
      use(key, (file) => {
        mkdirSync(folder, { recursive: true, mode: 0o700 });
        // Another process may read the file at any moment, and must not find it half-written.
        const draft = `${file}.${process.pid}`;
        writeFileSync(draft, JSON.stringify(value));
        renameSync(draft, file);
      }),
    delete: (key) => use(key, (file) => rmSync(file)),
  };
}
