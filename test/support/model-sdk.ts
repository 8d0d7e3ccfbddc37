/** What the resource classes do in the program, for the model engine. */
import { Channel } from "../../provider/channel";
import { ALL_DEFINITIONS } from "../../provider/resources";
import { normalizeMembers } from "../../provider/schema/fields";
import { addressOf } from "../../provider/schema/ids";
import { UNKNOWN } from "../../provider/schema/unknown";
import { loaderFor } from "../../provider/sdk/loader";
import type { SharedStore } from "../../provider/store";
import { type Bag, stringsIn } from "../../provider/values";
import { type Declaration, declare, findAll, type Program, Ref, ref, resolved, Secret } from "./program";

const definitionOf = (type: string) => ALL_DEFINITIONS.find((definition) => definition.type === type);

export class ModelSdk {
  readonly channel: Channel;
  /** Each registered resource's outputs, as the program sees them. */
  readonly outputs = new Map<string, Bag>();
  private readonly args = new Map<string, Bag>();

  constructor(
    private readonly stack: string,
    store: SharedStore,
  ) {
    this.channel = new Channel(store);
  }

  inputsFor(name: string, { type, args, options }: Declaration): Bag {
    const secrets = Object.keys(args).filter((key) => findAll(args[key], Secret).length > 0);
    const __options = JSON.stringify({
      ...options,
      name,
      stack: this.stack,
      secrets,
      replaceOnChanges: options.replaceOnChanges && true,
      dependsOn: options.dependsOn && options.dependsOn.length > 0,
    });
    const inputs = { ...this.resolve(args), __provider: loaderFor(type), __options, __channel: "model" };
    return JSON.parse(JSON.stringify(inputs)) as Bag;
  }

  /** The paths that the engine is told to ignore. */
  ignoredBy({ type, options }: Declaration): string[] {
    return (options.ignoreChanges ?? []).flatMap((path) =>
      path === "*" ? Object.keys(definitionOf(type).fields) : path,
    );
  }

  construct(name: string, { type, args }: Declaration): void {
    this.args.set(name, args);
    this.channel.addResources(type, [addressOf(type, { stack: this.stack, name })]);
  }

  /** Declares a resource's keys. With `program`, before any id is known: a parent goes by its address. */
  declareKeys({ type, args }: Declaration, program?: Program): void {
    const { wantedKeys, fields } = definitionOf(type) ?? {};
    if (!wantedKeys) return;
    const address = ({ names: [name], output }: Ref) =>
      output === "id" ? addressOf(program[name].type, { stack: this.stack, name }) : UNKNOWN;
    const values = program ? (resolved(args, address) as Bag) : this.resolve(args);
    if (!stringsIn(values).includes(UNKNOWN)) this.channel.declare(wantedKeys(normalizeMembers(fields, values)));
  }

  /** Declares the keys that need a registered resource's id. */
  declareKeptKeys(name: string, { type, args }: Declaration): void {
    const { keptKeys, fields } = definitionOf(type) ?? {};
    const { id } = this.outputs.get(name) ?? {};
    const values = { ...this.resolve(args), id };
    if (keptKeys && id) this.channel.declare(keptKeys(normalizeMembers(fields, values)));
  }

  /** The outputs while an update is previewed. */
  previewUpdate(inputs: Bag, old: Bag): Bag {
    const { same = [], unknown = [], values = {} } = this.channel.expectedOutputs(String(old.__record)) ?? {};
    const entries = [...same.map((name) => [name, old[name]]), ...unknown.map((name) => [name, UNKNOWN])];
    return { ...inputs, ...Object.fromEntries(entries), ...values };
  }

  /** The resources that a registered one declares for itself. */
  childrenOf(name: string): Program {
    const { outgoingKeyIds } = this.outputs.get(name) ?? {};
    if (!Array.isArray(outgoingKeyIds) || name.endsWith("-previous")) return {};
    const args = { blueprintId: ref(name, "blueprintId"), outgoingKeyIds };
    return { [`${name}-previous`]: declare("BlueprintPreviousPasswords", args) };
  }

  private resolve(args: Bag): Bag {
    return resolved(args, (reference) => {
      const value = reference.resolve(
        reference.names.map((other) => ({ ...this.outputs.get(other), args: this.args.get(other) })),
      );
      return [value].flat().includes(undefined) || stringsIn(value).includes(UNKNOWN) ? UNKNOWN : value;
    }) as Bag;
  }
}
