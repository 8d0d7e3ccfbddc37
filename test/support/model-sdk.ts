/** What the resource classes do in the program, for the model engine. */
import { ALL_DEFINITIONS } from "../../provider/resources";
import type { Log } from "../../provider/run/channel";
import { RunState } from "../../provider/run/state";
import { type Origins, outputsWithKind, referencesIn } from "../../provider/schema/id-kinds";
import { addressOf } from "../../provider/schema/ids";
import { UNKNOWN } from "../../provider/schema/unknown";
import { Declarations, tokenOf } from "../../provider/sdk/declarations";
import { loaderFor } from "../../provider/sdk/loader";
import { type Bag, stringsIn } from "../../provider/values";
import { type Declaration, declare, findAll, type Program, Ref, ref, resolved, Secret } from "./program";

const definitionOf = (type: string) => ALL_DEFINITIONS.find((definition) => definition.type === type);

export class ModelSdk {
  readonly run = new RunState();
  readonly declarations = new Declarations(this.run, ALL_DEFINITIONS);
  /** Each registered resource's outputs, as the program sees them. */
  readonly outputs = new Map<string, Bag>();
  private readonly args = new Map<string, Bag>();
  private readonly types = new Map<string, string>();

  constructor(
    private readonly stack: string,
    log: Log,
  ) {
    this.run.channel.connect(log);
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
    const __channel = { folder: "model", origins: this.originsIn(args) };
    const inputs = { ...this.resolve(args), __provider: loaderFor(type), __options, __channel };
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
    this.types.set(name, type);
    this.run.resources.add(type, [this.addressOf(type, name)]);
  }

  /** Declares a resource's keys. With `program`, before any id is known: a parent goes by its address. */
  declareKeys(name: string, { type, args }: Declaration, program?: Program): void {
    const definition = definitionOf(type);
    if (!definition?.keys) return;
    const address = ({ names: [other], output }: Ref) =>
      output === "id" ? this.addressOf(program[other].type, other) : UNKNOWN;
    const values = program ? (resolved(args, address) as Bag) : this.resolve(args);
    if (!stringsIn(values).includes(UNKNOWN)) this.declarations.declare(this.addressOf(type, name), definition, values);
  }

  /** What the real SDK's monitor reports once the engine has answered. */
  registered(name: string, declaration: Declaration, succeeded: boolean): void {
    const [inputs, outputs] = [this.inputsFor(name, declaration), this.outputs.get(name) ?? {}];
    const isOurs = definitionOf(declaration.type) !== undefined;
    this.declarations.registered({
      type: isOurs ? tokenOf(declaration.type) : declaration.type,
      name,
      ignoreChanges: declaration.options.ignoreChanges ?? [],
      options: isOurs ? String(inputs.__options) : undefined,
      succeeded,
      id: outputs.id as string | undefined,
      inputs: () => inputs,
      outputs: () => outputs,
    });
  }

  /** The outputs while an update is previewed. */
  previewUpdate(inputs: Bag, old: Bag): Bag {
    const { same = [], unknown = [], values = {} } = this.run.expectedOutputs.get(String(old.__record)).at(-1) ?? {};
    const entries = [...same.map((name) => [name, old[name]]), ...unknown.map((name) => [name, UNKNOWN])];
    return { ...inputs, ...Object.fromEntries(entries), ...values };
  }

  /** The resources that a registered one declares for itself. */
  childrenOf(name: string, { type, args: { overlap }, options }: Declaration): Program {
    const { id, outgoingKeyIds: known } = this.outputs.get(name) ?? {};
    const outgoingKeyIds = known ?? (id === undefined && (overlap || options.protect) ? [] : undefined);
    if (type !== "BlueprintPassword" || !Array.isArray(outgoingKeyIds)) return {};
    const args = { blueprintId: ref(name, "blueprintId"), outgoingKeyIds };
    return { [`${name}-previous`]: declare("BlueprintPreviousPasswords", args) };
  }

  /** The children whose parents' secrets a resource uses, and on which it therefore depends. */
  childrenUsedBy({ args }: Declaration): string[] {
    const parents = findAll(args, Ref).flatMap(({ names, output }) => (output === "secretText" ? names : []));
    return parents.map((name) => `${name}-previous`).filter((child) => this.outputs.has(child));
  }

  private originsIn(args: Bag): Origins {
    const origins: Origins = {};
    for (const { name, value } of referencesIn(args)) {
      const type = value instanceof Ref && this.types.get(value.names[0]);
      if (!type || !definitionOf(type) || !outputsWithKind(type).includes(value.output)) continue;
      (origins[name] ??= []).push({ type, output: value.output, address: this.addressOf(type, value.names[0]) });
    }
    return origins;
  }

  private addressOf(type: string, name: string): string {
    return addressOf(type, { stack: this.stack, name });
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
