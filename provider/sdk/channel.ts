/** The program's end of the channel to the provider process. */
import * as pulumi from "@pulumi/pulumi";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Channel, CHANNEL_PREFIX } from "../channel";
import { fileStore } from "../store";
import { type Activity, Declarations } from "./declare";
import { PreviewedUpdates } from "./preview";

/** The SDK's connection to the engine, as far as we use it. There is one for each run. */
interface Monitor {
  registerResource(request: unknown, done: (error: unknown, response?: { getResult?(): number }) => void): unknown;
}

/** The SDK's gRPC client for the engine. */
type Engine = { getChannel?(): { getTarget(): string } };

export interface OpenChannel {
  declarations: Declarations;
  /** The provider gets this as the input `__channel`. */
  folder: string;
  /** Only in a preview. */
  updates?: PreviewedUpdates;
}

const opened = new WeakMap<object, OpenChannel | undefined>();
const folders = new Set<string>();

function remove(folder: string): void {
  folders.delete(folder);
  rmSync(folder, { recursive: true, force: true });
}

/** One process can run many inline programs, so a folder also goes when its run has been garbage-collected. */
const collected = new FinalizationRegistry(remove);
process.once("exit", () => folders.forEach(remove));

export function isMocked(): boolean {
  return pulumi.runtime.getMonitor()?.constructor.name === "MockMonitor";
}

/** This run's channel. There is none under mocks, or if the temporary folder is not writable. */
export function currentChannel(): OpenChannel | undefined {
  const monitor = pulumi.runtime.getMonitor();
  if (!monitor || isMocked()) return undefined;
  if (!opened.has(monitor)) opened.set(monitor, open(monitor));
  return opened.get(monitor);
}

function open(monitor: Monitor): OpenChannel | undefined {
  let folder: string;
  try {
    folder = mkdtempSync(join(tmpdir(), CHANNEL_PREFIX));
  } catch {
    return undefined;
  }
  folders.add(folder);
  collected.register(monitor, folder);
  const channel = new Channel(fileStore(folder));
  const engine = pulumi.runtime.getEngine() as Engine | undefined;
  channel.noteEngine(engine?.getChannel?.().getTarget() ?? "none");
  const declarations = new Declarations(channel, watch(monitor, channel));
  if (!pulumi.runtime.isDryRun()) return { declarations, folder };
  channel.reportPreview();
  return { declarations, folder, updates: new PreviewedUpdates(channel) };
}

/**
 * The SDK has no public way to learn that a step is running or has failed, so this wraps each registration. A result of
 * zero is success.
 */
function watch(monitor: Monitor, channel: Channel): Activity {
  const activity = { sent: 0, answered: 0 };
  const register = monitor.registerResource.bind(monitor);
  monitor.registerResource = (request, done) => {
    activity.sent++;
    return register(request, (error, response) => {
      activity.answered++;
      if (response?.getResult?.() && !channel.isPreview) channel.reportFailure();
      done(error, response);
    });
  };
  return activity;
}
