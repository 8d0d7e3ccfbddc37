/** What the program tells the providers about its resources. It knows nothing of Pulumi's SDK. */
import type { AnyDefinition } from "../model/definition";
import type { Options, StateRecord } from "../model/record";
import { isRunning } from "../run/log-file";
import type { RunState } from "../run/state";
import { addressOf } from "../schema/ids";
import { keysOfArguments, keysOfState } from "../schema/keys";
import { type Bag, stringsIn } from "../values";

export type Declaring = Pick<AnyDefinition, "type" | "fields" | "keys">;

/** The engine's answer about one resource, of any provider. */
export interface Registration {
  type: string;
  name: string;
  /** Its input `__options`, if it is ours. */
  options?: string;
  succeeded: boolean;
  /** Missing if it does not exist. */
  id?: string;
  /** What the program gave it, and what the state has. These are slow to get. */
  inputs(): Bag;
  outputs(): Bag;
}

export const tokenOf = (type: string): string => `pulumi-nodejs:dynamic/agentid:${type}`;

/** Text of the form that Entra's client secrets have. */
const SECRET_LIKE = /[\w~.-]{30,}/g;
const HINT_LENGTH = 3;

export class Declarations {
  /** The current secret of each password so far. */
  private readonly secrets: string[] = [];

  constructor(
    private readonly run: RunState,
    private readonly definitions: readonly Declaring[],
  ) {}

  /** A resource wants what these arguments name, even if the engine never gets to it in this run. */
  declare(address: string, definition: Declaring, args: Bag): void {
    for (const key of keysOfArguments(definition, args)) this.run.declared.add(key, address);
  }

  /** Returns the resource's address, if it is ours. */
  registered(registration: Registration): string | undefined {
    const isPreview = this.run.events.has("preview");
    if (!registration.succeeded && !isPreview) this.run.events.add("failure");
    const definition = this.definitions.find(({ type }) => tokenOf(type) === registration.type);
    if (!isPreview) this.followSecrets(registration);
    if (!definition || !registration.options) return undefined;
    const options = JSON.parse(registration.options) as Options;
    const address = addressOf(definition.type, options);
    if (!this.run.checked.has(address)) this.declareUnchecked(address, definition, registration, options);
    return address;
  }

  /** No provider has heard of this resource, because it is not targeted. What it has in the state must stay too. */
  private declareUnchecked(
    address: string,
    definition: Declaring,
    { id, ...registration }: Registration,
    options: Options,
  ): void {
    this.declare(address, definition, { ...registration.inputs(), id: id ?? options.import?.trim() });
    const outputs = registration.outputs();
    if (id === undefined || typeof outputs.__record !== "string") return;
    const { instance, declared } = JSON.parse(outputs.__record) as StateRecord;
    for (const key of keysOfState(definition, { ...outputs, id }, declared)) this.run.declared.add(key, address);
    this.run.unchecked.add(instance, address);
  }

  /**
   * Pulumi reports a resource that it left out as unchanged. So this looks for one that was given a password's secret,
   * and whose state has another in its place.
   */
  private followSecrets(registration: Registration): void {
    if (registration.type === tokenOf("BlueprintPassword"))
      return void this.secrets.push(...stringsIn(registration.outputs().secretText).filter(Boolean));
    if (this.secrets.length === 0 || registration.options !== undefined) return;
    const inputs = stringsIn(registration.inputs()).join(" ");
    const given = this.secrets.filter((secret) => inputs.includes(secret));
    if (given.length === 0) return;
    const outputs = stringsIn(registration.outputs()).join(" ");
    if (given.every((secret) => outputs.includes(secret))) return;
    this.run.events.add("consumer behind");
    for (const text of outputs.match(SECRET_LIKE) ?? [])
      this.run.consumersBehind.add(text.slice(0, HINT_LENGTH), registration.name);
  }

  /** Lets the providers do what they have put off until after Pulumi's deletes. Returns their errors. */
  async runLastTasks(): Promise<string[]> {
    const { channel, events, lastTasks } = this.run;
    const resultOf = (id: string): string[] | undefined =>
      lastTasks.get("done").find(({ sessionId }) => sessionId === id)?.errors;
    events.add("deletes finished");
    const workers = lastTasks.get("waiting");
    await channel.until(() => workers.every(({ sessionId, pid }) => resultOf(sessionId) ?? !isRunning(pid)));
    const unfinished = `pulumi-agent-id could not finish its guards and rotations, as ${channel.problem ?? "its provider has stopped"}.`;
    return workers.flatMap(({ sessionId }) => resultOf(sessionId) ?? unfinished);
  }
}
