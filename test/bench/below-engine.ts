/** Prints one measurement as JSON. It is a process of its own, so that no earlier run is in its heap. */
import { mock } from "node:test";
import { createTenant } from "../../emulator";
import { MICROSOFT_GRAPH_APP_ID } from "../../provider/directory/blocked-permissions";
import { connect } from "../../provider/graph/session";
import { createProvider } from "../../provider/host/provider";
import { Run } from "../../provider/host/run";
import { DEFINITIONS } from "../../provider/resources";
import { RunState } from "../../provider/run/state";
import { addressOf } from "../../provider/schema/ids";
import { readSettings } from "../../provider/settings/settings";
import type { Bag } from "../../provider/values";
import { memoryLog } from "../support/memory-log";
import { type Measurement, trafficOf } from "./on-engine";

/** Graph allows a blueprint no more. */
const AGENTS_EACH = 250;
const STACK = "bench";

function heapMegabytes(): number {
  globalThis.gc?.();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

/** Runs `work` on a clock that skips ahead, so that the pauses for Graph's rate limits take no time. */
async function withoutPauses<T>(work: () => Promise<T>): Promise<T> {
  mock.timers.enable({ apis: ["setTimeout", "Date"], now: Date.now() });
  const ticking = setInterval(() => mock.timers.tick(100));
  try {
    return await work();
  } finally {
    clearInterval(ticking);
    mock.timers.reset();
  }
}

/** Creates and then previews agents with a grant each, by calling the provider itself. The time is the processor's. */
function belowEngine(agents: number): Promise<Measurement> {
  return withoutPauses(async () => {
    const tenant = createTenant({ rateLimits: true });
    const sponsors = [{ user: tenant.addUser().id }];
    let openLog = memoryLog();
    const settings = readSettings(() => undefined, tenant.env);
    const newRun = (): Run => {
      const client = connect(settings, (request) => tenant.handle(request));
      return new Run(client, { journal: new Map(), openLog, findLog: () => STACK }, console.error);
    };
    let run = newRun();
    const providers = new Map(DEFINITIONS.map((one) => [one.type, createProvider(one, () => run)]));
    const previews: { type: string; address: string; preview: () => Promise<void> }[] = [];

    async function create(type: string, name: string, args: Bag): Promise<string> {
      const provider = providers.get(type);
      if (!provider) throw new Error(`No ${type}`);
      const inputs = { ...args, __options: JSON.stringify({ name, stack: STACK }) };
      await provider.check({}, inputs);
      const { id, outs = {} } = await provider.create(inputs);
      const preview = async (): Promise<void> => {
        await provider.check(inputs, inputs);
        if ((await provider.diff(id, outs, inputs)).changes) throw new Error(`${name} has changes`);
      };
      previews.push({ type, address: addressOf(type, { name, stack: STACK }), preview });
      return id;
    }

    const [heapBefore, start] = [heapMegabytes(), process.cpuUsage()];
    let blueprintPrincipalId = "";
    for (let index = 0; index < agents; index++) {
      const name = `${index}`;
      if (index % AGENTS_EACH === 0) {
        const blueprintId = await create("AgentIdentityBlueprint", name, { displayName: name, sponsors });
        blueprintPrincipalId = await create("BlueprintPrincipal", name, { blueprintId });
      }
      const principalId = await create("AgentIdentity", name, { blueprintPrincipalId, displayName: name, sponsors });
      const permissions = { resourceAppId: MICROSOFT_GRAPH_APP_ID, roles: ["User.Read.All"], scopes: ["User.Read"] };
      await create("AgentPermissionGrant", name, { principalId, ...permissions });
    }

    openLog = memoryLog();
    const runs = [run, (run = newRun())];
    // The engine takes the resources in the order of their dependencies.
    const types = [...new Set(previews.map(({ type }) => type))];
    const ofType = (type: string): typeof previews => previews.filter((resource) => resource.type === type);
    const program = new RunState();
    program.channel.connect(openLog());
    for (const type of types)
      program.resources.add(
        type,
        ofType(type).map(({ address }) => address),
      );
    for (const { preview } of types.flatMap(ofType)) await preview();
    const { user, system } = process.cpuUsage(start);
    const megabytes = heapMegabytes() - heapBefore;
    runs.length = 0;
    return { seconds: (user + system) / 1e6, megabytes, ...trafficOf(tenant) };
  });
}

void belowEngine(Number(process.argv[2])).then((result) => console.log(JSON.stringify(result)));
