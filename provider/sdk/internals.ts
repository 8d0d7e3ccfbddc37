/** Everything that this package uses of Pulumi's SDK beyond its public API. Each shape is checked before it is used. */
import * as pulumi from "@pulumi/pulumi";
import { createRequire } from "node:module";
import { type Bag, isBag, mapValues } from "../values";
import type { Registration } from "./registration";

type Callback<T> = (error: { code?: number } | null, response?: T) => void;
type Struct = { toJavaScript(): Bag; getFieldsMap(): Map<string, { getStringValue(): string }> };
type Request = { getType(): string; getName(): string; getIgnorechangesList(): string[]; getObject(): Struct };
type Response = { getId(): string; getResult(): number; getObject(): Struct | undefined };

/** The SDK's connection to the engine. There is one for each run and copy of the SDK. */
export interface Monitor {
  registerResource(request: Request, done: Callback<Response>): unknown;
  signalAndWaitForShutdown(request: unknown, done: Callback<unknown>): unknown;
}

const GRPC_UNIMPLEMENTED = 12;
/** Tells Pulumi's language host that the program has printed its error already. */
const EXIT_CODE_AFTER_MESSAGE = 32;
const RUNNER = /cmd[\\/]run[\\/]index\.js$/;

const changedShape = (name: string): Error =>
  new Error(`the internals of this version of @pulumi/pulumi have no \`${name}\`. Upgrade pulumi-agent-id`);

/** Throws unless `value` has all these methods. */
function withMethods<T>(value: unknown, ...names: (keyof T & string)[]): T {
  const missing = names.find((name) => typeof (value as Bag | undefined)?.[name] !== "function");
  if (missing === undefined) return value as T;
  throw changedShape(missing);
}

/** The script through which the Pulumi CLI runs a program. An inline program has none. */
const runner = RUNNER.test(require.main?.filename ?? "") ? require.main?.filename : undefined;
/** The copy of the SDK that runs the program. A library may have brought this package another. */
const runnerSdk = runner ? (createRequire(runner)("../..") as typeof pulumi) : pulumi;

export function isMocked(): boolean {
  return pulumi.runtime.getMonitor()?.constructor.name === "MockMonitor";
}

/** The connection that ends the run, and the one that registers this copy's resources. They are usually the same. */
export function currentMonitors(): [object, object] | undefined {
  const [main, own] = [runnerSdk.runtime.getMonitor(), pulumi.runtime.getMonitor()];
  return main && own && !isMocked() ? [main, own] : undefined;
}

export function engineAddress(): string {
  const engine = withMethods<{ getChannel(): unknown }>(pulumi.runtime.getEngine(), "getChannel");
  return withMethods<{ getTarget(): string }>(engine.getChannel(), "getTarget").getTarget();
}

/** The engine wraps each secret in an object. */
function unwrapped(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(unwrapped);
  if (!isBag(value)) return value;
  return pulumi.runtime.isRpcSecret(value) ? unwrapped(value.value) : mapValues(value, unwrapped);
}

function registrationOf(request: Request, response: Response | undefined): Registration {
  const inputs = withMethods<Request>(request, "getType", "getName", "getIgnorechangesList", "getObject").getObject();
  const outputs = response && withMethods<Response>(response, "getId", "getResult", "getObject").getObject();
  return {
    type: request.getType(),
    name: request.getName(),
    ignoreChanges: request.getIgnorechangesList(),
    options: withMethods<Struct>(inputs, "getFieldsMap", "toJavaScript")
      .getFieldsMap()
      .get("__options")
      ?.getStringValue(),
    // Any other result says that the step failed, or was skipped under `--continue-on-error`.
    succeeded: response?.getResult() === 0,
    id: response?.getId() || undefined,
    inputs: () => unwrapped(inputs.toJavaScript()) as Bag,
    outputs: () => unwrapped(outputs?.toJavaScript() ?? {}) as Bag,
  };
}

export interface RegistrationListener {
  sent(): void;
  /** `read` throws if the SDK's messages have changed shape. */
  answered(read: () => Registration): void;
}

/** Reports the registration of each resource, of any provider, before the SDK sees the engine's answer. */
export function watchRegistrations(connection: object, listener: RegistrationListener): void {
  const monitor = withMethods<Monitor>(connection, "registerResource");
  const register = monitor.registerResource.bind(monitor);
  monitor.registerResource = (request, done) => {
    listener.sent();
    return register(request, (error, response) => {
      listener.answered(() => registrationOf(request, error ? undefined : response));
      done(error, response);
    });
  };
}

export interface EndListener {
  /** An inline program finishes even after an error in an `apply`. */
  programFinished(hasErrors: boolean): void;
  /** Returns the errors that fail the run. An engine older than 3.182 does not wait, and `areDeletesToCome` then. */
  engineFinished(areDeletesToCome: boolean): Promise<string[]>;
}

/** The SDK tells the engine when the program has finished. The engine answers after its deletes, and then waits for the exit. */
export function watchEnd(connection: object, listener: EndListener): void {
  const monitor = withMethods<Monitor>(connection, "signalAndWaitForShutdown");
  const signal = monitor.signalAndWaitForShutdown.bind(monitor);
  const finish = async (error: { code?: number } | null): Promise<void> => {
    if (error && error.code !== GRPC_UNIMPLEMENTED) return;
    for (const message of await listener.engineFinished(error !== null)) {
      // An inline program fails by a logged error, and a process of its own by its exit code.
      await runnerSdk.log.error(message);
      if (runner) process.exitCode = EXIT_CODE_AFTER_MESSAGE;
    }
  };
  monitor.signalAndWaitForShutdown = (request, done) => {
    listener.programFinished(runnerSdk.log.hasErrors());
    return signal(request, (error, response) => void finish(error).finally(() => done(error, response)));
  };
}

export function typeTokenOf(resource: pulumi.Resource): unknown {
  return (resource as unknown as Bag).__pulumiType;
}

/** The types of a resource's parent and of that one's parents, as in its URN. The URN itself may come too late. */
export function typesOf(parent: pulumi.Resource | undefined): string[] {
  if (parent === undefined) return [];
  const type = typeTokenOf(parent);
  if (typeof type !== "string") throw changedShape("__pulumiType");
  if (type === "pulumi:pulumi:Stack") return [];
  return [...typesOf((parent as { __parentResource?: pulumi.Resource }).__parentResource), type];
}

/** Whether its children inherit `protect`. If the SDK no longer says, Pulumi refuses to replace them, which is safe. */
export function isProtected(resource: pulumi.Resource | undefined): boolean {
  return (resource as Bag | undefined)?.__protect === true;
}

/** A CLI older than 3.182 has no hooks. Its previews are less exact, and must still work. */
export function ignoreIfUnsupported(hook: pulumi.ResourceHook): void {
  const registration = hook as { __registered?: unknown };
  if (registration.__registered instanceof Promise)
    registration.__registered = registration.__registered.catch(() => undefined);
}
