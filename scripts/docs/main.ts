/** Writes the generated parts of the manual. With `--check`, fails if one is out of date. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CHECKS } from "../../provider/cli/audit/checks";
import { OPERATIONS, READ_PERMISSIONS } from "../../provider/directory/operations";
import { VERSION } from "../../provider/version";
import { ROOT } from "../engine/paths";
import { referencePage } from "./reference";

const GENERATED = /(?<=<!-- prettier-ignore-start -->\n).*?(?=<!-- prettier-ignore-end -->)/s;

function permissionsTable(): string {
  const names = (permissions: string[]): string => permissions.map((name) => `\`${name}\``).join(", ");
  const rows = Object.entries(OPERATIONS).map(([operation, permissions]) => `| ${operation} | ${names(permissions)} |`);
  const intro = `Every command reads, and so needs these permissions: ${names(READ_PERMISSIONS)}.`;
  return ["", intro, "", "| Operation | Also needs |", "| --- | --- |", ...rows, "", ""].join("\n");
}

function checksTable(): string {
  const rows = Object.entries(CHECKS).map(([name, { severity, finds }]) => `| \`${name}\` | ${severity} | ${finds} |`);
  return ["", "| Check | Severity | Finds |", "| --- | --- | --- |", ...rows, "", ""].join("\n");
}

const withTarballName = (old: string): string =>
  old.replace(/pulumi-agent-id-[\w.-]+\.tgz/g, `pulumi-agent-id-${VERSION}.tgz`);

const PAGES: Record<string, (old: string) => string> = {
  "README.md": withTarballName,
  "docs/tutorial.md": withTarballName,
  "docs/pipelines.md": withTarballName,
  "docs/audit.md": (old) => old.replace(GENERATED, checksTable),
  "docs/resources.md": referencePage,
  "docs/permissions.md": (old) => old.replace(GENERATED, permissionsTable),
};

for (const [page, write] of Object.entries(PAGES)) {
  const old = readFileSync(join(ROOT, page), "utf8");
  const text = write(old);
  if (!process.argv.includes("--check")) {
    writeFileSync(join(ROOT, page), text);
  } else if (text !== old) {
    console.error(`${page} is out of date. Run \`npm run docs\`.`);
    process.exitCode = 1;
  }
}
