#!/usr/bin/env node
import { run } from "./run";

// A reader such as `head` may close the pipe early.
process.stdout.on("error", () => process.exit(1));

const terminal = { env: process.env, out: console.log, err: console.error };
void run(process.argv.slice(2), terminal).then((code) => {
  // After a failed `login`, MSAL may still be listening for the browser.
  if (code !== 0) setTimeout(() => process.stdout.write("", () => process.exit(code)), 100).unref();
  process.exitCode = code;
});
