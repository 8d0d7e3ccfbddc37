/**
 * The entry point that the loader in every stack's state calls. Its path and `provider` are part of the stored format.
 */
import type * as pulumi from "@pulumi/pulumi";
import { homedir } from "node:os";
import { join } from "node:path";
import { connect } from "./graph/session";
import { createProvider, providerOfUnknownType } from "./host/provider";
import { Run } from "./host/run";
import { ALL_DEFINITIONS } from "./resources";
import { findLogFolder, openLogFile } from "./run/log-file";
import { readSettings } from "./settings/settings";
import { fileStore } from "./store";

let config: pulumi.dynamic.Config | undefined;
let run: Run | undefined;

/** Made on first use, so that a bad setting is reported by the operation that needs it. */
function currentRun(): Run {
  if (run) return run;
  const client = connect(readSettings((key) => config?.get(key), process.env));
  const journal = fileStore(join(process.env.PULUMI_HOME || join(homedir(), ".pulumi"), "agentid-pending"));
  const engineAddress = process.argv.find((argument) => /:\d+$/.test(argument)) ?? "";
  // The engine shows the provider's stderr under Diagnostics, and has no other channel for it.
  return (run = new Run(
    client,
    { journal, openLog: openLogFile, findLog: () => findLogFolder(engineAddress) },
    console.error,
  ));
}

/** For the loader only. A program has no use for it. */
export function provider(type: string): pulumi.dynamic.ResourceProvider {
  const definition = ALL_DEFINITIONS.find((candidate) => candidate.type === type);
  if (!definition) return providerOfUnknownType(type);
  return {
    ...createProvider(definition, currentRun),
    // Other calls do not wait for this one, so it must not await anything.
    configure(request) {
      config = request.config;
      return Promise.resolve();
    },
  };
}
