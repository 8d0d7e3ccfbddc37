import { spawnSync } from "node:child_process";

/** An official install of Pulumi has it. A CLI that was built with Go does not. */
export const hasLanguageHost = () => spawnSync("pulumi-language-nodejs", ["--help"]).error === undefined;
