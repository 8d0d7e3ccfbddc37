/**
 * Keeps a tenant in a folder between runs. Its file has one line of JSON for the tenant, and then one for each write to
 * the directory. A write is on disk before it is answered, so a killed emulator loses nothing.
 */
import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { AttributeOptions, Client } from "../api";
import type { DirectoryObject } from "../directory/objects";
import { isObject } from "../json";
import type { World } from "../world";

const FORMAT = 1;
/** The file holds the tenant's passwords. */
const OWNER_ONLY = { mode: 0o600 };

/** The clients that every tenant has. */
export type OwnClients = Record<"deployer" | "portal", Client>;

interface Header {
  format: number;
  /** How often the tenant has started. */
  runs: number;
  tenantId: string;
  port: number;
  clients: OwnClients;
  domains: string[];
  skus: [string, { skuPartNumber: string; units: number }][];
  attributes: [string, AttributeOptions][];
}

/** An object's id, and the object unless it was purged. */
type Write = [string, DirectoryObject | null];

export interface SavedTenant extends Header {
  objects: DirectoryObject[];
}

function withBuffers(name: string, value: unknown): unknown {
  return name === "der" && isObject(value) && value.type === "Buffer" ? Buffer.from(value.data as number[]) : value;
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

export class DataFolder {
  readonly path: string;
  /** What an earlier run has left. */
  readonly saved?: SavedTenant;
  private readonly file: string;
  private readonly lockFile: string;

  /** Takes the folder until `release`. */
  constructor(path: string) {
    this.path = resolve(path);
    this.file = join(this.path, "tenant.jsonl");
    this.lockFile = join(this.path, "tenant.lock");
    mkdirSync(this.path, { recursive: true });
    this.lock();
    try {
      this.saved = existsSync(this.file) ? this.read() : undefined;
    } catch (error) {
      this.release();
      throw error;
    }
  }

  /** Saves the tenant as it is, and each later write. */
  keep(world: World, clients: OwnClients, port: number): void {
    const header: Header = {
      format: FORMAT,
      runs: (this.saved?.runs ?? 0) + 1,
      tenantId: world.tenantId,
      port,
      clients,
      domains: [...world.domains],
      skus: [...world.skus],
      attributes: [...world.attributes],
    };
    const line = (value: Header | Write) => `${JSON.stringify(value)}\n`;
    const writes = world.store.everything().map((object) => line([object.id, object]));
    writeFileSync(`${this.file}.new`, line(header) + writes.join(""), OWNER_ONLY);
    renameSync(`${this.file}.new`, this.file);
    world.store.listeners.push((id, object) => appendFileSync(this.file, line([id, object ?? null]), OWNER_ONLY));
  }

  release(): void {
    rmSync(this.lockFile, { force: true });
  }

  private lock(): void {
    if (existsSync(this.lockFile)) {
      const pid = Number(readFileSync(this.lockFile, "utf8"));
      const advice = `Stop it, or delete ${this.lockFile} if that process is no emulator.`;
      if (isRunning(pid)) throw new Error(`Another emulator, process ${pid}, uses ${this.path}. ${advice}`);
      this.release();
    }
    writeFileSync(this.lockFile, String(process.pid), { flag: "wx" });
  }

  private read(): SavedTenant {
    const unreadable = (problem: string) => new Error(`${this.file} ${problem}. Delete it to start with a new tenant.`);
    // What follows the last line break is a write that was cut short, and never answered.
    const lines = readFileSync(this.file, "utf8").split("\n").slice(0, -1);
    const [header, ...writes] = lines.map((line, index): unknown => {
      try {
        const value: unknown = JSON.parse(line, withBuffers);
        if (index === 0 || Array.isArray(value)) return value;
      } catch {
        // Reported below.
      }
      throw unreadable(`is damaged in line ${index + 1}`);
    });
    if (!isObject(header) || header.format !== FORMAT) throw unreadable("is not from this version of the emulator");
    const objects = [...new Map(writes as Write[]).values()].filter((object) => object !== null);
    return { ...(header as unknown as Header), objects };
  }
}

/** Gives a new world what an earlier run has left. */
export function restore(world: World, { objects, domains, skus, attributes }: SavedTenant): void {
  for (const object of objects) world.store.put(object);
  for (const domain of domains) world.domains.add(domain);
  for (const [id, sku] of skus) world.skus.set(id, sku);
  for (const [name, attribute] of attributes) world.attributes.set(name, attribute);
}
