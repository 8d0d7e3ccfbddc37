/** The channel's file. The name of its folder has the engine's port and the program's process id. */
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Log } from "./channel";

const POLL_INTERVAL = 20;
const NEWLINE = 10;

/** The program and the provider spell the engine's host differently, so only its port counts. */
const prefixFor = (engineAddress: string): string => `pulumi-agent-id-channel-${engineAddress.replace(/.*:/, "")}-`;

export function isRunning(pid: number): boolean {
  try {
    // Signal 0 only asks.
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

export function createLogFolder(engineAddress: string): string {
  // One process can run many inline programs, and an engine can get the port of one that failed.
  const stale = findLogFolder(engineAddress);
  if (stale) fs.rmSync(stale, { recursive: true, force: true });
  const folder = fs.mkdtempSync(join(tmpdir(), `${prefixFor(engineAddress)}${process.pid}-`));
  fs.writeFileSync(join(folder, "log"), "");
  return folder;
}

/** The folder of the program that this engine runs. */
export function findLogFolder(engineAddress: string): string | undefined {
  const prefix = prefixFor(engineAddress);
  const isOwn = (name: string): boolean =>
    [undefined, fs.statSync(join(tmpdir(), name)).uid].includes(process.getuid?.());
  try {
    const names = fs.readdirSync(tmpdir()).filter((name) => name.startsWith(prefix));
    const name = names.find((one) => isRunning(parseInt(one.slice(prefix.length))) && isOwn(one));
    return name && join(tmpdir(), name);
  } catch {
    return undefined;
  }
}

export function openLogFile(folder: string): Log & { close(): void } {
  const file = join(folder, "log");
  // Without O_CREAT, so that a discarded log stays discarded.
  let descriptor = fs.openSync(file, fs.constants.O_RDWR | fs.constants.O_APPEND);
  let position = 0;
  return {
    // With O_APPEND, the lines of several processes do not mix.
    append: (line) => fs.writeFileSync(descriptor, `${line}\n`),
    read() {
      const bytes = Buffer.alloc(fs.fstatSync(descriptor).size - position);
      if (bytes.length === 0) return [];
      const count = fs.readSync(descriptor, bytes, 0, bytes.length, position);
      // A line without its end is still being written.
      const whole = bytes.subarray(0, count).lastIndexOf(NEWLINE) + 1;
      position += whole;
      return bytes.toString("utf8", 0, whole).split("\n").slice(0, -1);
    },
    watch(listener) {
      const timer = setInterval(listener, POLL_INTERVAL);
      return () => clearInterval(timer);
    },
    isIntact: () => fs.existsSync(file),
    // Unlike a write, this works on a full disk.
    discard: () => fs.rmSync(file, { force: true }),
    close() {
      fs.closeSync(descriptor);
      // The system gives the number to the next file that is opened.
      descriptor = -1;
    },
  };
}
