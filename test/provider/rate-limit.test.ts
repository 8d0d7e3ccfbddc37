import { SECOND } from "../../provider/duration";
import { RateLimit } from "../../provider/graph/rate-limit";
import { drive, useVirtualClock } from "../support/clock";

useVirtualClock();

const READ = { method: "GET", path: "/servicePrincipals" } as const;
const WRITE = { method: "PATCH", path: "/applications/1" } as const;

async function secondsToAdmit(limit: RateLimit, request: typeof READ | typeof WRITE) {
  const start = Date.now();
  await drive(limit.admit([request]));
  return Math.round((Date.now() - start) / SECOND);
}

test.each([
  { throttled: READ, next: READ, seconds: 5 },
  { throttled: READ, next: WRITE, seconds: 0 },
  { throttled: WRITE, next: READ, seconds: 0 },
  { throttled: WRITE, next: WRITE, seconds: 0 },
])("after a throttled $throttled.method, a $next.method waits $seconds s", async ({ throttled, next, seconds }) => {
  const limit = new RateLimit();
  limit.noteThrottled(throttled, 5 * SECOND);
  expect(await secondsToAdmit(limit, next)).toBe(seconds);
});

test("429s that keep coming hold a read back for 10 seconds in all", async () => {
  const limit = new RateLimit();
  limit.noteThrottled(READ, 60 * SECOND);
  setInterval(() => limit.noteThrottled(READ, 60 * SECOND), 3 * SECOND);
  expect(await secondsToAdmit(limit, READ)).toBe(10);
});
