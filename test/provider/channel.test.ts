/** What the provider processes of one run tell each other. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { MINUTE } from "../../provider/duration";
import { GraphReader } from "../../provider/graph/reader";
import { connect, Session } from "../../provider/graph/session";
import { inTurn } from "../../provider/graph/turns";
import { createLogFolder, findLogFolder, openLogFile } from "../../provider/run/log-file";
import { readSettings } from "../../provider/settings/settings";
import { ROOT } from "../../scripts/engine/paths";
import { drive, useVirtualClock } from "../support/clock";

useVirtualClock();

const ENGINE = `127.0.0.1:${process.pid}`;
let folder: string;
beforeEach(() => void (folder = createLogFolder(ENGINE)));
afterEach(() => rmSync(folder, { recursive: true }));

function provider(log = openLogFile(folder)) {
  const session = new Session(connect(readSettings(() => undefined, {})));
  session.run.channel.connect(log);
  return new GraphReader(session, { info: () => undefined, warn: () => undefined }, 0);
}

test("a provider waits for another's change to replicate, and never for its own", async () => {
  const [first, second, start] = [provider(), provider(), Date.now()];
  const minutesUntilTurn = (graph: GraphReader) =>
    drive(inTurn(graph, "list", async () => (Date.now() - start) / MINUTE));
  expect(await minutesUntilTurn(first)).toBeCloseTo(0);
  expect(await minutesUntilTurn(first)).toBeCloseTo(0);
  expect(await minutesUntilTurn(second)).toBeCloseTo(1);
});

test("it gives up if the other never ends its turn", async () => {
  void inTurn(provider(), "list", () => new Promise(() => undefined));
  await expect(drive(inTurn(provider(), "list", async () => "written"))).rejects.toThrow("`agentid:timeout` ran out");
});

test("it still sleeps between tries when its own time has long run out", async () => {
  void inTurn(provider(), "list", () => new Promise((resolve) => setTimeout(resolve, MINUTE)));
  const late = provider();
  late.budget.extend(-60 * MINUTE);
  expect(await drive(inTurn(late, "list", async () => "written"))).toBe("written");
});

test("a lock that cannot be written is not taken, and the other processes learn of that", async () => {
  const append = () => {
    throw new Error("ENOSPC");
  };
  const [full, other, change] = [provider({ ...openLogFile(folder), append }), provider(), jest.fn()];
  await expect(drive(inTurn(full, "list", change))).rejects.toThrow(/not changed.*could not be written \(ENOSPC\)/);
  await expect(drive(inTurn(other, "list", change))).rejects.toThrow(/not changed.*was lost/);
  expect(change).not.toHaveBeenCalled();
});

test("a blueprint that one tenant gives up is not given up in another", () => {
  provider().session.run.abandonedBlueprints("customer").add("app");
  const seenIn = (tenant: string) => provider().session.run.abandonedBlueprints(tenant).has("app");
  expect({ customer: seenIn("customer"), home: seenIn("home") }).toEqual({ customer: true, home: false });
});

test("a process finds the folder of its own engine, however that spells the host", () => {
  expect([findLogFolder(`localhost:${process.pid}`), findLogFolder(`${ENGINE}0`)]).toEqual([folder, undefined]);
});

test("the file keeps every line that two processes add at once", async () => {
  const script = `const log = require("./dist/provider/run/log-file").openLogFile(process.argv[1]);
    process.stdin.once("data", () => { for (let i = 0; i < 2000; i++) log.append(process.pid + " é " + i); });
    console.log();`;
  const writers = [0, 1].map(() => spawn(process.execPath, ["-e", script, folder], { cwd: ROOT }));
  await Promise.all(writers.map(({ stdout }) => once(stdout, "data")));
  await Promise.all(writers.map((writer) => (writer.stdin.end("go"), once(writer, "exit"))));
  const lines = openLogFile(folder).read();
  expect(new Set(lines.filter((line) => /^\d+ é \d+$/.test(line))).size).toBe(4000);
});
