/**
 * Pulumi starts one process for each provider, and only `check` tells a process where the channel is. One whose
 * resources have all left the program, or are not targeted, gets no `check`. It finds the folder by a note there.
 */
import { readdirSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Channel, CHANNEL_PREFIX } from "../channel";
import { fileStore, type SharedStore } from "../store";

const engineAddress = (): string => process.argv.find((argument) => /:\d+$/.test(argument)) ?? "";

export function openChannelFolder(folder: string): SharedStore {
  const store = fileStore(folder);
  new Channel(store).noteEngine(engineAddress());
  return store;
}

function isOfThisRun(folder: string): boolean {
  try {
    const isOwn = process.getuid === undefined || statSync(folder).uid === process.getuid();
    const pid = isOwn && new Channel(fileStore(folder)).processUsing(engineAddress());
    // A later run can get the same address, so the process that left the note must still be there. Signal 0 only asks.
    return typeof pid === "number" && process.kill(pid, 0);
  } catch {
    return false;
  }
}

export function findChannelFolder(): string | undefined {
  try {
    const names = readdirSync(tmpdir()).filter((name) => name.startsWith(CHANNEL_PREFIX));
    return names.map((name) => join(tmpdir(), name)).find(isOfThisRun);
  } catch {
    return undefined;
  }
}
