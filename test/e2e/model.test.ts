/** The simulation runs on our own model of Pulumi's engine. This holds the model to the real engine, step by step. */
import { createFixtures, edited, type Failure, programOf } from "../simulation/programs";
import { Random } from "../support/random";
import { seedsFromEnv } from "../simulation/seeds";
import { ModelStack } from "../support/model-stack";
import { certificate, type World } from "../support/world";
import { realStack } from "./real-stack";
import { served } from "./support";

/** After these, the order of steps that run side by side makes no difference to what is left. */
const FAILURES: Failure[] = ["consumers", "waiting", "uri", "owner"];

/** An error that is not a step's. It stops the engine wherever its parallel steps happen to be, so the tenants may differ. */
const ENGINE_REFUSAL = /not specified in --target|it is protected|marked for protection/;

/** The commands of one seed: a first `up`, a change that fails or is partial, and a preview and an `up` of it or of its revert. */
function commandsOf(seed: number, w: World) {
  const random = new Random(seed);
  const fixtures = { ...createFixtures(w, random), overlap: "0.001s" };
  const first = edited(random);
  const second = edited(random, first);
  const program = (choices = second, failure?: Failure) => programOf(w, fixtures, choices, failure);
  const failure = random.pick(FAILURES);
  const target = Object.keys(program()).filter(() => random.chance(0.5));
  const attempt = random.chance(0.25)
    ? { program: program(), flags: { target: ["anchor", ...target] } }
    : { program: program(second, failure), flags: { continueOnError: random.chance(0.5) } };
  // Of two steps that fail side by side, the real engine may never start the second.
  const { plainPasswordUser, overlapPasswordUser } = attempt.program;
  if (plainPasswordUser && !attempt.flags.continueOnError) {
    const dependsOn = overlapPasswordUser?.options.dependsOn;
    if (dependsOn) overlapPasswordUser.options = { dependsOn: [...dependsOn, "plainPasswordUser"] };
  }
  const last = { program: program(random.pick([first, second])), flags: { refresh: random.chance(0.3) } };
  return [
    { command: "up", program: program(first), flags: {} },
    { command: "up", ...attempt },
    { command: "preview", ...last },
    { command: "up", ...last },
  ] as const;
}

/** How many of each kind of thing the tenant has. Ids differ between the two tenants. */
function census(w: World) {
  const [blueprint] = w.list("/v1.0/applications/microsoft.graph.agentIdentityBlueprint");
  const count = (suffix: string) => w.list(w.path(suffix, blueprint.id)).length;
  return {
    objects: w.everything().length,
    passwords: blueprint.passwordCredentials.length,
    certificates: blueprint.keyCredentials.map((key) => key.customKeyIdentifier).sort(),
    federated: count("/federatedIdentityCredentials"),
    sponsors: count("/sponsors"),
    owners: count("/owners"),
    scopes: w
      .list("/v1.0/oauth2PermissionGrants")
      .flatMap(({ scope }) => String(scope).split(" "))
      .sort(),
  };
}

beforeAll(() => [0, 1, 2, 3, 4, 5, 6].forEach((index) => certificate(index)));

test.each(seedsFromEnv(4))("seed %i takes the same steps on the model and on the real engine", async (seed) => {
  const [model, real] = [await served({ seed }), await served({ seed })];
  const [modelStack, engine] = [new ModelStack(model.tenant), realStack(real.tenant)];
  const realCommands = commandsOf(seed, real.w);
  for (const [index, { command, program, flags }] of commandsOf(seed, model.w).entries()) {
    const expected = await (command === "up" ? modelStack.tryUp : modelStack.tryPreview)(program, flags);
    const actual = await engine.run(command, realCommands[index].program, flags);
    try {
      expect(actual.ok).toBe(expected.error === undefined);
      if (index === 0) expect(expected.error).toBeUndefined();
      if (ENGINE_REFUSAL.test(expected.error ?? "")) {
        expect(actual.output).toMatch(ENGINE_REFUSAL);
        process.stderr.write(`Seed ${seed}: both engines refuse command ${index + 1}, so the comparison ends there.\n`);
        break;
      }
      expect(actual.steps).toEqual(expected.steps);
      expect(census(real.w)).toEqual(census(model.w));
    } catch (error) {
      const what = `Command ${index + 1}, ${command} ${JSON.stringify(flags)}`;
      error.message = `${what}: ${error.message}\n\nModel: ${expected.error}\n${expected.output}\n\n${actual.output}`;
      throw error;
    }
  }
});
