import { Random } from "./random";

const realTurn = setImmediate;
const realRandom = Math.random;
const realNow = Date.now;
let signing = 0;

/** Puts each test of the file on a virtual clock, where minutes of lag and months of age cost nothing. */
export function useVirtualClock() {
  beforeEach(() => {
    jest.useFakeTimers({ doNotFake: ["nextTick", "queueMicrotask", "performance", "hrtime"] });
    // The pauses between retries are jittered. With a seed, a test takes the same virtual time in each run.
    Math.random = new Random(1).next;
    // Signing a proof takes real time on another thread, and virtual time must not run meanwhile.
    const sign = crypto.subtle.sign.bind(crypto.subtle);
    jest.spyOn(crypto.subtle, "sign").mockImplementation((...args) => {
      signing++;
      return sign(...args).finally(() => signing--);
    });
  });
  afterEach(() => {
    jest.useRealTimers();
    Math.random = realRandom;
    jest.restoreAllMocks();
  });
}

/** Awaits `work`, jumping to the next timer whenever everything waits for one. */
export async function drive<T>(work: Promise<T>): Promise<T> {
  let settled = false;
  const settle = () => (settled = true);
  work.then(settle, settle);
  for (let idleSince = realNow(); !settled;) {
    await new Promise((resolve) => realTurn(resolve));
    if (!settled && signing === 0 && jest.getTimerCount() > 0) {
      jest.advanceTimersToNextTimer();
      idleSince = realNow();
    } else if (realNow() - idleSince > 20_000) {
      throw new Error("Deadlock: the run waits, and no timer is left.");
    }
  }
  // Timers die with the process. Clearing them also winds the clock back, which is undone.
  const now = Date.now();
  jest.clearAllTimers();
  jest.setSystemTime(now);
  return work;
}

export function pass(milliseconds: number) {
  jest.setSystemTime(Date.now() + milliseconds);
}
