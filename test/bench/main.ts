/** Measures time, requests and memory. `npm run bench -- agents guard` runs only those parts. */
import { execFileSync } from "node:child_process";
import { cpus, totalmem } from "node:os";
import { join } from "node:path";
import { Administrator } from "../../scripts/administrator";
import type { Command } from "../../scripts/engine/job";
import { AuditedTenant } from "./audit";
import { BenchStack, type Measurement } from "./on-engine";
import type { Shape } from "./shape";

const LATENCY = { latencyMs: 100 };
const REPEATS = Number(process.env.BENCH_REPEATS ?? 5);

type Sides<T> = Record<"idle" | "ours", T>;

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
const medianOf = (runs: Measurement[], name: keyof Measurement): number => median(runs.map((run) => run[name]));
const printRow = (...cells: unknown[]): void => console.log(`| ${cells.join(" | ")} |`);

function printComparison(work: string, runs: Sides<Measurement[]>): void {
  const ratio = (name: keyof Measurement, unit: string, digits: number): string => {
    const [ours, idle] = [medianOf(runs.ours, name), medianOf(runs.idle, name)];
    return `${(ours / idle).toFixed(2)}× (${ours.toFixed(digits)} against ${idle.toFixed(digits)} ${unit})`;
  };
  const counts = (["requests", "items", "throttled"] as const).map((name) => medianOf(runs.ours, name));
  printRow(work, ratio("seconds", "s", 1), ...counts, ratio("megabytes", "MB", 0));
}

/** With `bothOurs`, the side to compare with is this library too. */
async function withStacks<T>(
  shape: Shape,
  work: (stacks: Sides<BenchStack>) => Promise<T>,
  bothOurs = false,
): Promise<T> {
  const stacks = {
    idle: await BenchStack.start(shape, !bothOurs, LATENCY),
    ours: await BenchStack.start(shape, false, LATENCY),
  };
  try {
    return await work(stacks);
  } finally {
    await Promise.all([stacks.idle.stop(), stacks.ours.stop()]);
  }
}

/** The two sides take turns, so that a change in the machine's load reaches both. */
async function repeated(work: string, measure: () => Promise<Sides<Measurement>>): Promise<void> {
  const runs = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) runs.push(await measure());
  printComparison(work, { idle: runs.map(({ idle }) => idle), ours: runs.map(({ ours }) => ours) });
}

async function onBoth({ idle, ours }: Sides<BenchStack>, command: Command): Promise<Sides<Measurement>> {
  return { idle: await idle.measure(command), ours: await ours.measure(command) };
}

const deployBoth = ({ idle, ours }: Sides<BenchStack>): Promise<unknown> => Promise.all([idle.deploy(), ours.deploy()]);

function addAgentsToEach(admin: Administrator, sponsor: string, count: number): void {
  for (const appId of admin.appIds())
    for (let index = 0; index < count; index++) admin.addAgent(appId, "Other", { sponsors: [sponsor] });
}

function unchanged(name: string, shape: Shape, commands: Command[], prepare?: (stack: BenchStack) => void): Part {
  return () =>
    withStacks(shape, async (stacks) => {
      await deployBoth(stacks);
      prepare?.(stacks.ours);
      for (const command of commands) await repeated(`${name}: ${command}`, () => onBoth(stacks, command));
    });
}

/** Fills the stack's blueprint up to 250 agents, and the tenant up to 2,000 blueprints. */
function crowd({ tenant, sponsor }: BenchStack): void {
  const admin = new Administrator(tenant);
  addAgentsToEach(admin, sponsor, 247);
  for (let count = 1; count < 2000; count++) admin.addBlueprint("Other", { sponsors: [sponsor] });
}

/** Compares guards over agents that were made at run time with the same guards over none. */
function watchedFleet(): Promise<void> {
  const work = async (stacks: Sides<BenchStack>): Promise<void> => {
    await deployBoth(stacks);
    const admin = new Administrator(stacks.ours.tenant);
    for (const [added, total] of [
      [20, "200"],
      [180, "2,000"],
    ] as const) {
      addAgentsToEach(admin, stacks.ours.sponsor, added);
      await repeated(`10 guards over ${total} agents, against none: preview`, () => onBoth(stacks, "preview"));
    }
  };
  return withStacks({ blueprints: 10, watched: true }, work, true);
}

/** Compares each way to take scopes away with adding one, on a stack that was written the day before. */
async function dropScopes(): Promise<void> {
  const steps: [string, Partial<Shape>, Command][] = [
    ["create", { agents: 40 }, "up"],
    ["add", { moreScopes: true }, "up"],
    ["drop a scope from each", { moreScopes: false }, "up"],
    ["remove 10", { agents: 30 }, "up"],
    ["refill", { agents: 40 }, "up"],
    ["destroy", {}, "destroy"],
  ];
  const runs = new Map(steps.map(([name]) => [name, [] as Measurement[]]));
  const stack = await BenchStack.start({ blueprints: 1 }, false, LATENCY);
  try {
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      for (const [name, changes, command] of steps) {
        stack.editNextDay(changes);
        runs.get(name)?.push(await stack.measure(command));
      }
    }
  } finally {
    await stack.stop();
  }
  for (const name of ["drop a scope from each", "remove 10", "destroy"])
    printComparison(`40 agents, against adding a scope: ${name}`, {
      idle: runs.get("add") ?? [],
      ours: runs.get(name) ?? [],
    });
}

/** Compares the audit of 40 blueprints of 50 agents with that of the same blueprints without agents. */
async function auditedFleet(): Promise<void> {
  const [idle, ours] = [await AuditedTenant.start(40, 0, LATENCY), await AuditedTenant.start(40, 50, LATENCY)];
  try {
    const measure = async (): Promise<Sides<Measurement>> => ({
      idle: await idle.measure(),
      ours: await ours.measure(),
    });
    await repeated("40 blueprints of 50 agents, against none: audit", measure);
  } finally {
    await Promise.all([idle.stop(), ours.stop()]);
  }
}

function belowEngine(agents: number): Measurement {
  const args = ["--expose-gc", "--no-warnings", join(__dirname, "below-engine.js"), `${agents}`];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" })) as Measurement;
}

function scale(): void {
  const [small, large] = [belowEngine(250), belowEngine(2500)];
  const growth = (name: keyof Measurement, unit = ""): string => {
    const [from, to] = [small, large].map((run) => Number(run[name].toFixed(1)));
    return `${(large[name] / small[name]).toFixed(1)}× (${from} to ${to}${unit})`;
  };
  const cells = [growth("seconds", " s"), growth("requests"), growth("items"), large.throttled];
  printRow("From 250 to 2,500 agents, without the engine", ...cells, growth("megabytes", " MB"));
}

type Part = () => Promise<void> | void;

const HUNDRED = { blueprints: 1, agents: 100 };
const PARTS: Record<string, Part> = {
  single: unchanged("1 blueprint with four children", { blueprints: 1, children: true }, ["preview"]),
  agents: unchanged("100 agents", HUNDRED, ["preview", "refresh"]),
  guard: unchanged("100 agents with users and a guard", { ...HUNDRED, guarded: true }, ["preview", "refresh"]),
  blueprints: unchanged("100 blueprints with four children", { blueprints: 100, children: true }, ["preview"]),
  families: unchanged("10 blueprints of 10 agents", { blueprints: 10, agents: 10 }, ["preview"]),
  crowded: unchanged("3 agents in a large tenant", { blueprints: 1, agents: 3 }, ["preview"], crowd),
  thousand: unchanged("1,000 agents", { blueprints: 4, agents: 250 }, ["preview", "refresh"]),
  fleet: watchedFleet,
  audit: auditedFleet,
  scopes: dropScopes,
  create: () => repeated("100 agents: create", () => withStacks(HUNDRED, (stacks) => onBoth(stacks, "up"))),
  scale,
};

async function main(): Promise<void> {
  const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
  const unknown = wanted.find((name) => !(name in PARTS));
  if (unknown) throw new Error(`There is no part "${unknown}". Choose from ${Object.keys(PARTS).join(", ")}.`);
  const memory = Math.round(totalmem() / 2 ** 30);
  console.log(`${cpus().length} × ${cpus()[0]?.model}, ${memory} GiB, Node ${process.version}\n`);
  printRow("Work", "Time", "Requests", "Items", "Throttled", "Peak memory");
  printRow(...Array<string>(6).fill("---"));
  for (const name of wanted) await PARTS[name]?.();
}

void main();
