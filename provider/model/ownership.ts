import type { RunState } from "../run/state";

/** One resource's view of who has what in this run, by key. `gate.ts` decides from it what may be removed. */
export class Ownership {
  constructor(
    private readonly run: RunState,
    /** Tells this resource from another that has the same id or address. */
    readonly instance: string,
    /** In a delete ahead of this resource's replacement: the addresses that may be that. What they declare does not count. */
    private readonly replacements: string[] = [],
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
    return this.isKept(key) || this.declarersOf(key).length > 0;
  }

  /** The addresses of the program's resources that declare it. */
  declarersOf(key: string): string[] {
    return this.run.declared
      .get(key)
      .filter((address) => !this.run.withdrawn.has(address) && !this.replacements.includes(address));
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
