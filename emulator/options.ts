import { z } from "zod";
import { UNKNOWN_ANSWERS, type Unknowns } from "./unknowns";

/** The chance, from 0 to 1, that a request to Graph meets each fault. */
export interface FaultRates {
  /** 429 with `Retry-After`. */
  throttle?: number;
  /** 429 without it. */
  throttleWithoutRetryAfter?: number;
  /** `Directory_ConcurrencyViolation`, on writes only. */
  concurrency?: number;
  /** 500, 502, 503 or 504, and nothing is written. */
  serverErrorBefore?: number;
  /** The same, although the write took effect. */
  serverErrorAfter?: number;
  /** The connection drops, and nothing is written. */
  dropBefore?: number;
  /** The connection drops, although the write took effect. */
  dropAfter?: number;
}

/** How a tenant behaves. By default it is strict, instant and reliable. */
export interface EmulatorOptions {
  /** Makes ids, lag and faults repeatable. Secrets are random whatever the seed. Read at start only. */
  seed?: number;
  /** The port on 127.0.0.1. Read at start only. @default a free one */
  port?: number;
  /** Whether to record requests in `requests`. @default true */
  log?: boolean;
  /** The delay of each HTTP request; a `$batch` pays it once. @default 0 */
  latencyMs?: number;
  /** How long a write may take to reach every replica. @default 0 */
  lagMs?: number;
  /** Whether each request meets a replica of random age. If false, a write is unseen for the whole lag. @default true */
  flap?: boolean;
  /** How far the tenant's clock is ahead of this process's; negative if it is behind. @default 0 */
  clockSkewMs?: number;
  /** How long an access token lasts. @default one hour */
  tokenLifetimeMs?: number;
  /** The most entries on a page, whatever `$top` asks for. @default Graph's own limits */
  pageSize?: number;
  /** Whether an empty page comes before each page of a list. @default false */
  emptyPages?: boolean;
  /** Random faults. `configure` replaces all the rates at once. */
  faults?: FaultRates;
  /** The `Retry-After` of a throttled request; may be fractional. @default 1 */
  retryAfterSeconds?: number;
  /** What the person does in a device-code sign-in. With "none" the client keeps waiting, and "blocked" is a new tenant's default policy. @default "approve" */
  deviceCodeAnswer?: "approve" | "decline" | "none" | "blocked";
  /** What the person does in a browser sign-in. With "none" the browser stays on Entra's page. @default "approve" */
  browserAnswer?: "approve" | "decline" | "none";
  /** Whether to throttle each client at Microsoft's documented limits for resource units and writes. @default false */
  rateLimits?: boolean;
  /** Whether a new inheritable permission erases those that its replica has not seen yet. @default false */
  loseInheritableUpdates?: boolean;
  /** Answers to open questions about Graph. `configure` changes only the switches that it names. */
  unknowns?: Partial<Unknowns>;
}

export type Settings = Required<Omit<EmulatorOptions, "seed" | "port" | "unknowns">> & { unknowns: Unknowns };

const answers = Object.entries(UNKNOWN_ANSWERS);

export const DEFAULT_SETTINGS: Settings = {
  log: true,
  latencyMs: 0,
  lagMs: 0,
  flap: true,
  clockSkewMs: 0,
  tokenLifetimeMs: 3_600_000,
  pageSize: 999,
  emptyPages: false,
  faults: {},
  retryAfterSeconds: 1,
  deviceCodeAnswer: "approve",
  browserAnswer: "approve",
  rateLimits: false,
  loseInheritableUpdates: false,
  unknowns: Object.fromEntries(answers.map(([name, values]) => [name, values[0]])) as unknown as Unknowns,
};

const amount = z.number().min(0);
const chance = amount.max(1).optional();
const optionsSchema = z
  .strictObject({
    seed: z.number(),
    port: z.int().min(0).max(65_535),
    log: z.boolean(),
    latencyMs: amount,
    lagMs: amount,
    flap: z.boolean(),
    clockSkewMs: z.int(),
    tokenLifetimeMs: amount,
    pageSize: z.int().min(1),
    emptyPages: z.boolean(),
    faults: z.strictObject({
      throttle: chance,
      throttleWithoutRetryAfter: chance,
      concurrency: chance,
      serverErrorBefore: chance,
      serverErrorAfter: chance,
      dropBefore: chance,
      dropAfter: chance,
    }),
    retryAfterSeconds: amount,
    deviceCodeAnswer: z.enum(["approve", "decline", "none", "blocked"]),
    browserAnswer: z.enum(["approve", "decline", "none"]),
    rateLimits: z.boolean(),
    loseInheritableUpdates: z.boolean(),
    unknowns: z.strictObject(Object.fromEntries(answers.map(([name, values]) => [name, z.literal(values).optional()]))),
  })
  .partial();

export function withoutUndefined<T extends object>(value: T): { [K in keyof T]?: Exclude<T[K], undefined> } {
  return Object.fromEntries(Object.entries(value).filter(([, member]) => member !== undefined)) as object;
}

/** Refuses a misspelt option, which would otherwise leave a test passing without the fault that it meant to try. */
export function applyOptions(settings: Settings, options: EmulatorOptions): Settings {
  const checked = optionsSchema.safeParse(options);
  if (!checked.success) throw new Error(`Bad emulator options:\n${z.prettifyError(checked.error)}`);
  const { seed, port, unknowns = {}, ...rest } = options;
  return { ...settings, ...withoutUndefined(rest), unknowns: { ...settings.unknowns, ...withoutUndefined(unknowns) } };
}
