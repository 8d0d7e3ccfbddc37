/** Tells the provider early what a resource wants, so that no other resource removes it meanwhile. */
import * as pulumi from "@pulumi/pulumi";
import type { Channel } from "../channel";
import { SECOND } from "../duration";
import type { AnyDefinition } from "../model/definition";
import { normalizeMembers } from "../schema/fields";
import { type Bag, isBag, mapValues, pick } from "../values";

export type Declaring = Pick<AnyDefinition, "type" | "fields" | "wantedKeys" | "keptKeys">;

/** How many registrations the program has sent to the engine, and how many it has had answered. */
export type Activity = Record<"sent" | "answered", number>;

/** The resources of one run of the program. */
export class Declarations {
  /** The address of each, by its `id` output. */
  private readonly addresses = new Map<object, string>();
  private readonly urns: pulumi.Output<string>[] = [];
  /** By type: the addresses that the channel does not have yet. */
  private readonly unannounced = new Map<string, string[]>();
  /**
   * In a preview only a guard needs the keys. They are put off until the program has one, because outputs are slow to
   * make.
   */
  private forGuard = pulumi.runtime.isDryRun() ? ([] as (() => void)[]) : undefined;

  constructor(
    private readonly channel: Channel,
    private readonly activity: Activity,
  ) {}

  add(resource: pulumi.CustomResource, address: string, definition: Declaring, args: Bag): void {
    const { type, fields, wantedKeys, keptKeys } = definition;
    this.addresses.set(resource.id, address);
    this.urns.push(resource.urn);
    this.announce(type, address);
    const declare = (keysOf: (values: Bag) => string[], values: Bag): void =>
      void pulumi.output(values).apply((plain) => this.channel.declare(keysOf(normalizeMembers(fields, plain))));

    if (keptKeys) this.whenNeeded(() => declare(keptKeys, { ...pick(args, ["owners", "sponsors"]), id: resource.id }));
    if (!wantedKeys) return;
    this.whenNeeded(() => declare(wantedKeys, args));
    if (pulumi.runtime.isDryRun()) return;
    // A parent's id resolves only after the parent's own update, so its address stands in for the id until then.
    const byAddress = mapValues(args, (value) => (isBag(value) && this.addresses.get(value)) || value);
    if (Object.keys(args).some((name) => byAddress[name] !== args[name])) declare(wantedKeys, byAddress);
  }

  addProvider(): void {
    this.channel.reportProvider();
  }

  addGuard(): void {
    for (const declare of this.forGuard ?? []) declare();
    this.forGuard = undefined;
  }

  /** Settles when the engine is done with the resources so far. Unlike `dependsOn`, it leaves nothing in the state. */
  async registered(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    // A resource may wait for the guard that waits for it, through a component. Then the engine has nothing to do.
    const idle = new Promise<void>((resolve) => {
      let answeredBefore = -1;
      timer = setInterval(() => {
        if (this.activity.sent === answeredBefore) resolve();
        answeredBefore = this.activity.answered;
      }, 2 * SECOND);
    });
    const done = this.urns.map((urn) => pulumi.isSecret(urn.apply(String)));
    await Promise.race([Promise.allSettled(done), idle]);
    clearInterval(timer);
  }

  /**
   * Writes once for all the resources that the program makes before it next waits, which is before any is registered.
   */
  private announce(type: string, address: string): void {
    const pending = this.unannounced.get(type);
    if (pending) return void pending.push(address);
    const addresses = [address];
    this.unannounced.set(type, addresses);
    queueMicrotask(() => {
      this.unannounced.delete(type);
      this.channel.addResources(type, addresses);
    });
  }

  private whenNeeded(declare: () => void): void {
    if (this.forGuard) this.forGuard.push(declare);
    else declare();
  }
}
