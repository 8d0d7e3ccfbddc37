// Packs the checkout once, for all the test files.
import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";

export default function pack() {
  mkdirSync(".tools", { recursive: true });
  execFileSync("npm", ["pack", "--silent", "--pack-destination", ".tools"]);
}
