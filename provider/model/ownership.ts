import type { RunState } from "../run/state";
import { withoutParents } from "../schema/ids";

/** One resource's view of who has what in this run, by key. `gate.ts` decides from it what may be removed. */
export class Ownership {
  constructor(
    private readonly run: RunState,
    /** Tells this resource from another that has the same id or address. */
    readonly instance: string,
    /** Set while Pulumi deletes this resource ahead of its replacement. What the replacement declares must not stop that. */
    private readonly deletedEarlyAs?: string,
  ) {}

  /** This resource has it after this run. */
  keep(...keys: string[]): void {
    for (const key of keys) this.run.kept.add(key, this.instance);
  }

  /** A resource of the stack had it when the run began, whether or not it keeps it. */
  markExisting(...keys: string[]): void {
    for (const key of keys) this.run.existing.add(key);
  }

  /** This run has removed it from the tenant. */
  markRemoved(...keys: string[]): void {
    for (const key of keys) this.run.removed.add(key);
  }

  /** Whether the program still has this resource although Pulumi deletes it, as in `destroy --run-program`. */
  get isDestroyed(): boolean {
    return this.run.unchecked.has(this.instance);
  }

  /** For a delete: what this resource declares no longer counts. */
  withdraw(): void {
    for (const address of this.run.unchecked.get(this.instance)) this.run.withdrawn.add(address);
  }

  /** Whether another resource has it after this run. */
  isKept(key: string): boolean {
    return this.run.kept.get(key).some((instance) => instance !== this.instance);
  }

  /** Whether another resource keeps it, or the program declares it. That resource may be waiting, or not targeted. */
  isWanted(key: string): boolean {
    // A state from before 0.3.0 does not name a resource's parents.
    const isOwn = (address: string): boolean => [address, withoutParents(address)].includes(this.deletedEarlyAs ?? "");
    const counts = (address: string): boolean => !this.run.withdrawn.has(address) && !isOwn(address);
    return this.isKept(key) || this.run.declared.get(key).some(counts);
  }

  existed(key: string): boolean {
    return this.run.existing.has(key);
  }

  wasRemoved(key: string): boolean {
    return this.run.removed.has(key);
  }

  /** Whether it is this stack's, or was when the run began. */
  isManaged(key: string): boolean {
    return this.isKept(key) || this.existed(key);
  }

  /** Whether the engine has asked about each of the program's resources of a type. */
  hasSeenAll(type: string): boolean {
    const addresses = this.run.resources.get(type).flat();
    return addresses.every((address) => this.existed(address) || this.run.withdrawn.has(address));
  }
}
