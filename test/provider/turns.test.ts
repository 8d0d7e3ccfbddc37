/** What the provider processes of one run tell each other. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Channel } from "../../provider/channel";
import { abandonedBlueprints } from "../../provider/directory/agents";
import { MINUTE } from "../../provider/duration";
import { GraphReader } from "../../provider/graph/reader";
import { connect, Session } from "../../provider/graph/session";
import { exclusively, inTurn } from "../../provider/graph/turns";
import { readSettings } from "../../provider/settings/settings";
import { fileStore } from "../../provider/store";
import { drive, useVirtualClock } from "../support/clock";

useVirtualClock();

let folder: string;
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), "channel-"))));
afterEach(() => rmSync(folder, { recursive: true }));

function provider(stackTenantId = "home") {
  const session = new Session(connect(readSettings(() => undefined, {})));
  Object.assign(session, { channel: new Channel(fileStore(folder)), stackTenantId });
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
  void exclusively(provider(), "list", () => new Promise(() => undefined));
  await expect(drive(exclusively(provider(), "list", async () => "written"))).rejects.toThrow(
    "`agentid:timeout` ran out",
  );
});

test("it still sleeps between tries when its own time has long run out", async () => {
  void exclusively(provider(), "list", () => new Promise((resolve) => setTimeout(resolve, MINUTE)));
  const late = provider();
  late.budget.extend(-60 * MINUTE);
  expect(await drive(exclusively(late, "list", async () => "written"))).toBe("written");
});

test("a blueprint that one tenant gives up is not given up in another", () => {
  abandonedBlueprints(provider("customer").session).add("app");
  const seenIn = (tenant: string) => abandonedBlueprints(provider(tenant).session).has("app");
  expect({ customer: seenIn("customer"), home: seenIn("home") }).toEqual({ customer: true, home: false });
});
