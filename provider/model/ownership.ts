import type { Channel } from "../channel";

interface Entry {
  claimedBy: Set<string>;
  held?: boolean;
  released?: boolean;
}

/** The run's one register of which resource owns what, by key. A key is a resource's id, its address, or one of its `ownedKeys`. */
export type OwnershipRegister = Map<string, Entry>;

/**
 * One resource's view of the register. Pulumi creates a replacement before it deletes the old resource, even when both
 * are the same object in Graph. So a delete skips whatever another resource has claimed.
 */
export class Ownership {
  constructor(
    private readonly register: OwnershipRegister,
    /** Tells this resource from another that has the same id. */
    readonly instance: string,
    private readonly program: Channel,
  ) {}

  /** This resource keeps it after this run. */
  claim(...keys: string[]): void {
    for (const key of keys) this.entry(key).claimedBy.add(this.instance);
  }

  /** A declared resource had it when the run began, whether or not it keeps it. */
  hold(...keys: string[]): void {
    for (const key of keys) this.entry(key).held = true;
  }

  /** This run has removed it from the tenant. */
  release(...keys: string[]): void {
    for (const key of keys) this.entry(key).released = true;
  }

  /** Whether another resource claims it. */
  isClaimed(key: string): boolean {
    return [...(this.register.get(key.toLowerCase())?.claimedBy ?? [])].some((instance) => instance !== this.instance);
  }

  /** Whether another resource claims it, or the program has one that will. That one may be waiting, or not targeted. */
  isWanted(key: string): boolean {
    return this.isClaimed(key) || this.program.isDeclared(key);
  }

  was(what: "held" | "released", key: string): boolean {
    return this.register.get(key.toLowerCase())?.[what] === true;
  }

  /** Whether the engine has asked about each of the program's resources of a type. */
  hasSeenAll(type: string): boolean {
    return this.program.resources(type).every((address) => this.was("held", address));
  }

  isManaged(key: string): boolean {
    return this.isClaimed(key) || this.was("held", key);
  }

  private entry(key: string): Entry {
    const entry = this.register.get(key.toLowerCase()) ?? { claimedBy: new Set() };
    this.register.set(key.toLowerCase(), entry);
    return entry;
  }
}
