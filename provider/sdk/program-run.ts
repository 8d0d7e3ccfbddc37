/** The program's side of one Pulumi command. All copies of this package in a program share it. */
import * as pulumi from "@pulumi/pulumi";
import { rmSync } from "node:fs";
import { SECOND } from "../duration";
import { messageOf } from "../errors";
import type { ChannelInput } from "../run/channel";
import { createLogFolder, openLogFile } from "../run/log-file";
import { RunState } from "../run/state";
import { type Bag, isBag, mapValues } from "../values";
import { Declarations, type Declaring } from "./declarations";
import { currentMonitors, engineAddress, typesOf, watchEnd, watchRegistrations } from "./internals";
import { PreviewedUpdates } from "./preview";

/** One of our resources, as its constructor knows it. */
export interface Constructed {
  resource: pulumi.CustomResource;
  definition: Declaring;
  address: string;
  args: Bag;
  opts: pulumi.CustomResourceOptions;
}

/** Each way to remove a channel's folder. One process can run many inline programs, and a failed one has no end. */
const cleanUps = new Set<() => void>();
const collected = new FinalizationRegistry<() => void>((cleanUp) => cleanUp());
process.once("exit", () => cleanUps.forEach((cleanUp) => cleanUp()));

export class ProgramRun {
  /** Only in a preview. */
  readonly updates?: PreviewedUpdates;
  private readonly state = new RunState();
  private readonly declarations: Declarations;
  private folder?: string;
  private readonly watched = new WeakSet<object>();
  /** How many registrations the program has sent to the engine, and how many it has had answered. */
  private readonly activity = { sent: 0, answered: 0 };
  /** Our resources so far, by their `id` output. */
  private readonly constructed = new Map<object, Constructed & { isAnswered: Promise<void> }>();
  /** By address: what resolves its `isAnswered`. */
  private readonly onAnswer = new Map<string, () => void>();
  /** By type: the addresses that the channel does not have yet. */
  private readonly unannounced = new Map<string, string[]>();
  /** Set in a preview that has no guard so far: the declarations that are put off. Only a guard needs them, and they are slow. */
  private untilGuard = pulumi.runtime.isDryRun() ? ([] as (() => void)[]) : undefined;

  constructor(monitor: object, definitions: readonly Declaring[]) {
    this.declarations = new Declarations(this.state, definitions);
    this.attempt(() => this.open(monitor));
    if (!pulumi.runtime.isDryRun()) return;
    this.state.events.add("preview");
    this.updates = new PreviewedUpdates(this.state);
  }

  channelInput(hasOwnProvider: boolean): ChannelInput {
    return this.folder ? { folder: this.folder } : { problem: this.state.channel.problem ?? "", hasOwnProvider };
  }

  watch(monitor: object): void {
    if (this.watched.has(monitor)) return;
    this.watched.add(monitor);
    this.attempt(() =>
      watchRegistrations(monitor, {
        sent: () => void this.activity.sent++,
        answered: (read) => {
          this.activity.answered++;
          this.attempt(() => this.onAnswer.get(this.declarations.registered(read()) ?? "")?.());
        },
      }),
    );
  }

  parentTypes({ parent }: pulumi.CustomResourceOptions): string | undefined {
    return this.attempt(() => typesOf(parent).join("$")) || undefined;
  }

  add(constructed: Constructed): void {
    const { resource, definition, address, args } = constructed;
    const isAnswered = new Promise<void>((resolve) => this.onAnswer.set(address, resolve));
    this.constructed.set(resource.id, { ...constructed, isAnswered });
    this.announce(definition.type, address);
    if (constructed.opts.replaceWith?.length) this.state.typesWithReplaceWith.add(definition.type);
    if (!definition.keys) return;

    const declare = (values: Bag): void =>
      void pulumi
        .output(values)
        .apply((plain) => this.attempt(() => this.declarations.declare(address, definition, plain)));
    if (this.untilGuard) return void this.untilGuard.push(() => declare(args));
    declare(args);
    // A blueprint's id resolves only after its update, which may remove an owner whom this resource declares. So the
    // keys are also declared with the blueprint's address in place of its id, and `removeMember` asks for both.
    const byAddress = mapValues(args, (value) => (isBag(value) && this.constructed.get(value)?.address) || value);
    if (!pulumi.runtime.isDryRun() && Object.keys(args).some((name) => byAddress[name] !== args[name]))
      declare(byAddress);
  }

  /** Whether the engine has planned or run a step for a registered resource, which it does not for an untargeted one. */
  wasChecked(resource: pulumi.CustomResource): boolean {
    return this.state.checked.has(this.constructed.get(resource.id)?.address ?? "");
  }

  /**
   * For a guard: resolves when the engine is done with our other resources, so that the provider knows what they have.
   * Unlike `dependsOn`, it leaves nothing in the state.
   */
  async afterOtherResources(): Promise<void> {
    for (const declare of this.untilGuard ?? []) declare();
    this.untilGuard = undefined;
    const earlier = this.constructed.size;
    await new Promise((resolve) => setImmediate(resolve));
    // A later resource with `dependsOn` may well be waiting for the guard.
    const others = [...this.constructed.values()].filter(
      ({ definition, opts }, index) => definition.type !== "BlueprintGuard" && (index < earlier || !opts.dependsOn),
    );
    let timer: NodeJS.Timeout | undefined;
    // One may still wait for the guard in another way, such as through a component. Then the engine has nothing to do.
    const idle = new Promise<void>((resolve) => {
      let answeredBefore = -1;
      timer = setInterval(() => {
        if (this.activity.sent === answeredBefore) resolve();
        answeredBefore = this.activity.answered;
      }, 2 * SECOND);
    });
    await Promise.race([Promise.all(others.map(({ isAnswered }) => isAnswered)), idle]);
    clearInterval(timer);
  }

  private open(monitor: object): void {
    const address = engineAddress();
    let folder: string;
    try {
      folder = createLogFolder(address);
    } catch (error) {
      throw new Error(`the temporary folder is not writable (${messageOf(error)}). Set TMPDIR to one that is`, {
        cause: error,
      });
    }
    const log = openLogFile(folder);
    const cleanUp = cleanUpFor(folder, log);
    collected.register(monitor, cleanUp);
    this.state.channel.connect(log);
    watchEnd(monitor, {
      programFinished: (hasErrors) => {
        if (hasErrors) this.state.events.add("failure");
        this.state.events.add("program finished");
      },
      engineFinished: async (areDeletesToCome) => {
        const errors = await this.declarations.runLastTasks();
        if (areDeletesToCome) cleanUps.delete(cleanUp);
        else cleanUp();
        return errors;
      },
    });
    this.folder = folder;
  }

  /** A failure here must not stop the program. It breaks the channel, and the providers then remove nothing. */
  private attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      const isNews = this.folder !== undefined && this.state.channel.problem === undefined;
      if (isNews) void pulumi.log.warn(`pulumi-agent-id removes nothing in this run, as ${messageOf(error)}.`);
      this.state.channel.fail(messageOf(error));
      return undefined;
    }
  }

  /** Writes once for all the resources that the program makes before it next waits, which is before any is registered. */
  private announce(type: string, address: string): void {
    const pending = this.unannounced.get(type);
    if (pending) return void pending.push(address);
    const addresses = [address];
    this.unannounced.set(type, addresses);
    queueMicrotask(() => {
      this.unannounced.delete(type);
      this.state.resources.add(type, addresses);
    });
  }
}

/** Made outside the class, so that it holds nothing that keeps the run from being garbage-collected. */
function cleanUpFor(folder: string, log: { close(): void }): () => void {
  const cleanUp = (): void => {
    if (!cleanUps.delete(cleanUp)) return;
    log.close();
    rmSync(folder, { recursive: true, force: true });
  };
  cleanUps.add(cleanUp);
  return cleanUp;
}

/** Other copies of the package call the public methods of `ProgramRun`, so later versions must keep those. */
const RUN = Symbol.for("pulumi-agent-id.programRun");
/** Every resource class adds its definition, so that resources of other copies are understood too. */
export const DEFINITIONS: Declaring[] = [];

/** There is none under mocks. */
export function currentRun(): ProgramRun | undefined {
  const [main, own] = currentMonitors() ?? [];
  if (!main || !own) return undefined;
  const run = ((main as { [RUN]?: ProgramRun })[RUN] ??= new ProgramRun(main, DEFINITIONS));
  for (const monitor of [main, own]) run.watch(monitor);
  return run;
}
