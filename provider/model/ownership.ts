import type { Channel } from "../channel";

interface Entry {
  claimedBy: Set<string>;
  held?: boolean;
  released?: boolean;
}

/**
 * The run's one register of which resource owns what, by key. A key is a resource's id, its address, or one of its
 * `ownedKeys`.
 */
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
    private readonly run: { readonly channel: Channel },
  ) {}

  /** This resource keeps it after this run. */
  claim(...keys: string[]): void {
    for (const key of keys) this.entry(key).claimedBy.add(this.instance);
    // A provider that has left the program still runs its deletes, in a process of its own.
    if (!this.run.channel.isPreview || this.run.channel.hasProvider) this.share("claimed", keys);
  }

  /** A declared resource had it when the run began, whether or not it keeps it. */
  hold(...keys: string[]): void {
    for (const key of keys) this.entry(key).held = true;
    if (this.run.channel.hasProvider) this.share("held", keys);
  }

  /** This run has removed it from the tenant. */
  release(...keys: string[]): void {
    for (const key of keys) this.entry(key).released = true;
    if (this.run.channel.hasProvider) this.share("released", keys);
  }

  /** Whether another resource claims it. */
  isClaimed(key: string): boolean {
    const here = this.register.get(key.toLowerCase())?.claimedBy ?? [];
    return [...here, ...this.run.channel.shared("claimed", key)].some((instance) => instance !== this.instance);
  }

  /** Whether another resource claims it, or the program has one that will. That one may be waiting, or not targeted. */
  isWanted(key: string): boolean {
    return this.isClaimed(key) || this.run.channel.isDeclared(key);
  }

  was(what: "held" | "released", key: string): boolean {
    return this.register.get(key.toLowerCase())?.[what] === true || this.run.channel.shared(what, key).length > 0;
  }

  /** Whether the engine has asked about each of the program's resources of a type. */
  hasSeenAll(type: string): boolean {
    return this.run.channel.resources(type).every((address) => this.was("held", address));
  }

  isManaged(key: string): boolean {
    return this.isClaimed(key) || this.was("held", key);
  }

  private share(what: "claimed" | "held" | "released", keys: string[]): void {
    for (const key of keys) this.run.channel.share(what, key, this.instance);
  }

  private entry(key: string): Entry {
    const entry = this.register.get(key.toLowerCase()) ?? { claimedBy: new Set() };
    this.register.set(key.toLowerCase(), entry);
    return entry;
  }
}
