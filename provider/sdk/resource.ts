import * as pulumi from "@pulumi/pulumi";
import type { AnyDefinition } from "../model/definition";
import { addressOf } from "../schema/ids";
import { type Bag, mapValues } from "../values";
import { type Declaring, tokenOf } from "./declarations";
import { typeTokenOf } from "./internals";
import { loaderFor } from "./loader";
import { forEngine, forProvider, secretsAmong } from "./options";
import { markOutputs, originsIn } from "./origins";
import { currentRun, DEFINITIONS } from "./program-run";
import { providerConfigOf, valueIfKnown } from "./provider";

/** Arguments as the provider gets them, with every `Input` resolved. */
export type Plain<Args> = pulumi.UnwrappedObject<Args>;

/** A resource whose arguments are all outputs too, beside the further outputs `Extra`. */
export type ResourceOf<Args, Extra> = pulumi.CustomResource & {
  readonly [K in keyof Required<Omit<Args, keyof Extra>>]: pulumi.Output<pulumi.Unwrap<Args[K]>>;
} & { readonly [K in keyof Required<Extra>]: pulumi.Output<Extra[K]> };

/** The part of a definition that the program needs. */
type ClassDefinition = Declaring & Pick<AnyDefinition, "outputs" | "secretOutputs" | "encrypted">;

export interface ResourceClass<Args, Extra> {
  new (name: string, args: Args, opts?: pulumi.CustomResourceOptions): ResourceOf<Args, Extra>;

  /** Reads an existing object by its id, without managing it. */
  get<T>(
    this: new (name: string, args: Args, opts?: pulumi.CustomResourceOptions) => T,
    name: string,
    id: pulumi.Input<pulumi.ID>,
    opts?: pulumi.CustomResourceOptions,
  ): T;

  /** Whether a value is this kind of resource, even one from another copy of the package. */
  isInstance(this: void, value: unknown): value is ResourceOf<Args, Extra>;
}

const onlyRead = new WeakSet<object>();
const declaredWith = new WeakMap<object, Bag>();

/** The arguments that the program gave a resource, unless it comes from `get`. */
export function argumentsOf(resource: object): Bag | undefined {
  return declaredWith.get(resource);
}

/** Whether a resource comes from `get`, so that this stack will never delete it. */
export function isOnlyRead(resource: object): boolean {
  return onlyRead.has(resource);
}

/** The base class of a resource: a Pulumi dynamic resource whose provider is the lifecycle. */
export function resourceClass<Args, Extra>(
  definition: ClassDefinition,
  prepare: (args: Args, name: string) => object = (args) => args as object,
): ResourceClass<Args, Extra> {
  const { type, fields, outputs, secretOutputs = [], encrypted = [] } = definition;
  const token = tokenOf(type);
  DEFINITIONS.push(definition);
  const alwaysSecret = Object.keys(fields).filter((argument) => fields[argument]?.secret);
  const placeholders = Object.fromEntries([...Object.keys(fields), ...outputs].map((key) => [key, undefined]));

  class Resource extends pulumi.CustomResource {
    constructor(name: string, args: Args, opts: pulumi.CustomResourceOptions = {}) {
      const given = mapValues(prepare(args ?? ({} as Args), name) as Bag, (value, key) =>
        alwaysSecret.includes(key) && value != null ? pulumi.secret(value) : value,
      );
      const marked = mapValues(given, (value, key) => (alwaysSecret.includes(key) ? undefined : value));
      // A `get` has no `check`, which is what keeps `__channel` out of the state.
      const run = opts.id === undefined ? currentRun() : undefined;
      const options = { ...forProvider(name, opts), parents: run?.parentTypes(opts) };
      const __options = secretsAmong(marked, opts.additionalSecretOutputs ?? []).then((secrets) =>
        JSON.stringify({ ...options, secrets }),
      );
      // A preview with unknown provider settings also skips `check`, so omit `__channel`.
      const config = providerConfigOf(opts);
      const channel = run && { ...run.channelInput(config !== undefined), origins: originsIn(given) };
      const __channel = config ? valueIfKnown(config).then((known) => known && channel) : channel;
      const props = { ...placeholders, ...given, __provider: loaderFor(type), __options, __channel };
      if (run?.updates) Object.assign(props, { __record: undefined });
      const engineOptions = forEngine(run?.updates?.withHook(opts) ?? opts, fields);
      const additionalSecretOutputs = [
        ...(opts.additionalSecretOutputs ?? []),
        ...alwaysSecret,
        ...secretOutputs,
        ...encrypted,
        "__overwritten",
      ];
      // The SDK formats four stack traces for each output, for its leak report alone. That slows a large preview by a tenth.
      const { stackTraceLimit } = Error;
      if (!process.env.PULUMI_DEBUG_PROMISE_LEAKS) Error.stackTraceLimit = 0;
      try {
        super(token, name, props, { ...engineOptions, additionalSecretOutputs });
      } catch (error) {
        Error.stackTraceLimit = stackTraceLimit;
        if (error instanceof Error) Error.captureStackTrace(error);
        throw error;
      }
      Error.stackTraceLimit = stackTraceLimit;
      // Mocks do not apply `additionalSecretOutputs`.
      for (const output of secretOutputs) Object.assign(this, { [output]: pulumi.secret((this as Bag)[output]) });
      if (opts.id !== undefined) onlyRead.add(this);
      else declaredWith.set(this, given);
      const address = addressOf(type, options);
      markOutputs(this, type, address);
      run?.updates?.correct(this, Object.keys(placeholders), additionalSecretOutputs);
      run?.add({ resource: this, definition, address, args: given, opts });
    }

    static get(name: string, id: pulumi.Input<pulumi.ID>, opts?: pulumi.CustomResourceOptions): Resource {
      return new this(name, {} as Args, { ...opts, id });
    }

    static override isInstance(value: unknown): value is Resource {
      return pulumi.CustomResource.isInstance(value) && typeTokenOf(value) === token;
    }
  }
  return Resource as unknown as ResourceClass<Args, Extra>;
}
