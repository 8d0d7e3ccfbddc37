import { memoryStore, type SharedStore } from "./store";

/** The start of a channel folder's name, in the temporary folder. */
export const CHANNEL_PREFIX = "pulumi-agent-id-run-";

/** What an update will do to a resource's outputs. An argument that is in none of these is as the program gave it. */
export interface ExpectedOutputs {
  same: string[];
  unknown: string[];
  values: Record<string, unknown>;
}

/** The program and the provider spell the host differently. */
const portOf = (address: string): string => address.replace(/.*:/, "");

/**
 * What the program and the provider process tell each other in one run, because the engine does not pass it on.
 * It holds no secret, and never reaches the state.
 */
export class Channel {
  constructor(private readonly store: SharedStore = memoryStore()) {}

  /** From the program: a resource wants these ownership keys, even if the engine never gets to it in this run. */
  declare(keys: string[]): void {
    for (const key of keys) this.store.set(`declared ${key.toLowerCase()}`, true);
  }

  /** False until the engine has checked a resource: `destroy --run-program` runs the program too, and checks none. */
  isDeclared(key: string): boolean {
    return this.store.get(`declared ${key.toLowerCase()}`) === true && this.store.get("checked") === true;
  }

  /** From the provider: the engine has called `check`. */
  reportCheck(): void {
    this.store.set("checked", true);
  }

  /** From any process: this channel belongs to the run of the engine at this address. */
  noteEngine(address: string): void {
    this.store.set(`engine ${portOf(address)}`, process.pid);
  }

  /** The id of the last process that noted this address. */
  processUsing(address: string): unknown {
    return this.store.get(`engine ${portOf(address)}`);
  }

  /** From the program: the addresses of more of its resources of one type. */
  addResources(type: string, addresses: string[]): void {
    this.store.set(`resources ${type}`, [...this.resources(type), ...addresses]);
  }

  resources(type: string): string[] {
    return (this.store.get(`resources ${type}`) as string[] | undefined) ?? [];
  }

  /** From the program: it has a `Provider`, so several provider processes serve it. */
  reportProvider(): void {
    this.store.set("provider", true);
  }

  get hasProvider(): boolean {
    return this.store.get("provider") === true;
  }

  /** From one provider process to all: adds to a list about a key, such as the resources that claim it. */
  share(what: string, key: string, entry: string): void {
    if (!this.shared(what, key).includes(entry)) this.store.append(`list ${what} ${key.toLowerCase()}`, entry);
  }

  shared(what: string, key: string): string[] {
    return this.store.list(`list ${what} ${key.toLowerCase()}`);
  }

  /** From one provider process to all: a fact about an object that another resource needs. */
  note(what: string, id: string, value: unknown): void {
    this.store.set(`note ${what} ${id.toLowerCase()}`, value);
  }

  noted(what: string, id: string): unknown {
    return this.store.get(`note ${what} ${id.toLowerCase()}`);
  }

  /** Takes a lock among the provider processes. False if another has it. */
  tryLock(key: string): boolean {
    return this.store.add(`lock ${key.toLowerCase()}`);
  }

  unlock(key: string): void {
    this.store.delete(`lock ${key.toLowerCase()}`);
  }

  /** From the provider: the result of a planned update. `record` is the resource's `__record` before it. */
  expectOutputs(record: string, expected: ExpectedOutputs): void {
    this.store.set(`expected ${record}`, expected);
  }

  expectedOutputs(record: string): ExpectedOutputs | undefined {
    return this.store.get(`expected ${record}`) as ExpectedOutputs | undefined;
  }

  /** From the program: this run is a preview. */
  reportPreview(): void {
    this.store.set("preview", true);
  }

  get isPreview(): boolean {
    return this.store.get("preview") === true;
  }

  /** From the program: a step has failed, and `--continue-on-error` lets the run go on. */
  reportFailure(): void {
    this.store.set("failed", true);
  }

  get hasFailure(): boolean {
    return this.store.get("failed") === true;
  }
}
