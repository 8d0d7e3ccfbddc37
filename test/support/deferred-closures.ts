/** Does inside jest what scripts/engine/defer-closures.ts does in a process. */
const deferred =
  (file: string, name: string) =>
  (...args: unknown[]) =>
    jest.requireActual(`@pulumi/pulumi/runtime/closure/${file}`)[name](...args);

export const serializeFunction = deferred("serializeClosure", "serializeFunction");
export const serializeFunctionAsync = deferred("serializeClosure", "serializeFunctionAsync");
export const computeCodePaths = deferred("codePaths", "computeCodePaths");
