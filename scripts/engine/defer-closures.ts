/**
 * Preloaded into the sandbox's processes. The SDK loads TypeScript and npm's resolver to serialize functions, which
 * is half of its start-up and which our resources never ask for. This puts that off until something does.
 */
import { Module } from "node:module";

type Functions = Record<PropertyKey, (...args: unknown[]) => unknown>;

const SERIALIZERS = ["./closure/serializeClosure", "./closure/codePaths"];
const { require: load } = Module.prototype as { require: (this: Module, id: string) => Functions };

Module.prototype.require = function (this: Module, id: string): Functions {
  if (!SERIALIZERS.includes(id)) return load.call(this, id);
  const deferred =
    (name: PropertyKey) =>
    (...args: unknown[]): unknown =>
      load.call(this, id)[name]?.(...args);
  return new Proxy({}, { get: (_, name) => deferred(name) });
};
