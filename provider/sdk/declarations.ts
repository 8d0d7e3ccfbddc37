/** What the program tells the providers about its resources. It knows nothing of Pulumi's SDK. */
import type { AnyDefinition } from "../model/definition";
import type { Options, StateRecord } from "../model/record";
import { isRunning } from "../run/log-file";
import type { RunState } from "../run/state";
import { addressOf } from "../schema/ids";
import { keysOfArguments, keysOfState } from "../schema/keys";
import type { Bag } from "../values";
import { Consumers } from "./consumers";
import type { Registration } from "./registration";

export type Declaring = Pick<AnyDefinition, "type" | "idFormat" | "fields" | "keys">;

export const tokenOf = (type: string): string => `pulumi-nodejs:dynamic/agentid:${type}`;

export class Declarations {
  private readonly consumers: Consumers;

  constructor(
    private readonly run: RunState,
    private readonly definitions: readonly Declaring[],
  ) {
    this.consumers = new Consumers(run);
  }

  /** A resource wants what these arguments name, even if the engine never gets to it in this run. */
  declare(address: string, definition: Declaring, args: Bag): void {
    for (const key of keysOfArguments(definition, args)) this.run.declared.add(key, address);
  }

  /** Returns the resource's address, if it is ours. */
  registered(registration: Registration): string | undefined {
    const isPreview = this.run.events.has("preview");
    if (!registration.succeeded && !isPreview) this.run.events.add("failure");
    const definition = this.definitions.find(({ type }) => tokenOf(type) === registration.type);
    if (!isPreview && definition?.type === "BlueprintPassword")
      this.consumers.addSecret(registration.outputs().secretText);
    if (!isPreview && !definition) this.consumers.check(registration);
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
    const outputs = registration.outputs();
    const record =
      id !== undefined && typeof outputs.__record === "string"
        ? (JSON.parse(outputs.__record) as StateRecord)
        : undefined;
    const held = record ? keysOfState(definition, { ...outputs, id }, record.declared) : [];
    const wanted = keysOfArguments(definition, { ...registration.inputs(), id: id ?? options.import?.trim() });
    for (const key of [...wanted, ...held]) this.run.declared.add(key, address);
    for (const key of wanted.filter((one) => !held.includes(one))) this.run.undeployed.add(key, address);
    if (!record) return;
    // A replaced copy that awaits its delete has the same address, and another instance.
    for (const name of [record.instance, address]) this.run.unchecked.add(name, address);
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
