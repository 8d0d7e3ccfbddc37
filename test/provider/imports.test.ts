import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import ts from "typescript";
import { ROOT } from "../../scripts/engine/paths";

const folder = join(ROOT, "provider");
const files = (readdirSync(folder, { recursive: true }) as string[]).filter((file) => file.endsWith(".ts"));

/** The provider's files that a file imports, for types too. */
function importsOf(file: string) {
  const { importedFiles } = ts.preProcessFile(readFileSync(join(folder, file), "utf8"));
  const targets = importedFiles.map(({ fileName }) =>
    relative(folder, join(folder, dirname(file), fileName.replace(/\.js$/, ""))),
  );
  return files.filter((other) => targets.some((target) => [`${target}.ts`, join(target, "index.ts")].includes(other)));
}

test("no file of the provider imports itself, directly or through others", () => {
  const done = new Set<string>();
  const circles: string[] = [];
  const visit = (file: string, path: string[]) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" > "));
    else if (!done.has(file)) for (const other of importsOf(file)) visit(other, [...path, file]);
    done.add(file);
  };
  for (const entry of ["index.ts", "runtime.ts"]) visit(entry, []);
  expect({ loadedByPrograms: [...done].filter((file) => file.startsWith("cli")) }).toEqual({ loadedByPrograms: [] });
  visit(join("cli", "main.ts"), []);
  expect({ circles, unused: files.filter((file) => !done.has(file)) }).toEqual({ circles: [], unused: [] });
});
