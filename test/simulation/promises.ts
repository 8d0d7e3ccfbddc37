export type PromiseName =
  | "a command succeeds"
  | "nothing in use is taken away"
  | "the tenant matches the program"
  | "ids and secrets change only with cause"
  | "only a guard removes others' credentials, and it removes all"
  | "a preview after an up is empty"
  | "an up follows its preview"
  | "the second stack is left alone"
  | "a kill leaves few unknown credentials"
  | "nothing that should go stays in silence"
  | "drift is found, and only drift"
  | "a destroy leaves nothing";

export class BrokenPromise extends Error {
  constructor(
    readonly promise: PromiseName,
    assertion: Error,
  ) {
    super(`This does not hold: ${promise}.\n${assertion.message}`);
  }
}

/** Names the promise that a failed `expect` in `check` breaks. Any other exception passes as it is. */
export function holds(promise: PromiseName, check: () => void) {
  try {
    check();
  } catch (error) {
    throw "matcherResult" in error ? new BrokenPromise(promise, error) : error;
  }
}
