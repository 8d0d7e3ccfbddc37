// Runs many seeds of a random test: `node scripts/simulate.mjs <suite> [count] [first seed]`.
import { spawn } from "node:child_process";
import { once } from "node:events";

/** `batch` is the number of seeds in one process, which keeps memory flat and shows progress. */
const SUITES = {
  simulation: { tests: 'test/simulation -t "keeps every promise"', seeds: 2000, batch: 250 },
  model: { tests: "test/e2e/model.test", seeds: 100, batch: 25 },
  workflows: { tests: "test/workflows", seeds: 200, batch: 10 },
};
const WORKERS = 2;

const [suite, ...numbers] = process.argv.slice(2);
const { tests, seeds, batch } = SUITES[suite];
const [count = seeds, first = 1] = numbers.map(Number);
if (!Number.isInteger(count) || !Number.isInteger(first) || count < 1)
  throw new Error("Give a count and a first seed, as whole numbers.");

let started = 0;

async function work() {
  while (started < count) {
    const [size, from] = [Math.min(batch, count - started), first + started];
    started += size;
    const env = { ...process.env, SIMULATION_SEEDS: `${size}`, SIMULATION_FIRST_SEED: `${from}` };
    const [status] = await once(spawn(`jest ${tests} --verbose=false`, { env, stdio: "inherit", shell: true }), "exit");
    console.log(`${size} seeds from ${from}: ${status === 0 ? "passed" : "FAILED"}`);
    if (status !== 0) process.exitCode = 1;
  }
}

await Promise.all(Array.from({ length: WORKERS }, work));
