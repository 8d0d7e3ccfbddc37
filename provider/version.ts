import { readFileSync } from "node:fs";

const manifest = readFileSync(require.resolve("pulumi-agent-id/package.json"), "utf8");

/** This package's version. Only package.json spells it. */
export const VERSION = (JSON.parse(manifest) as { version: string }).version;
