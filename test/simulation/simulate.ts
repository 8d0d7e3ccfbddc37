import { DAY, MINUTE } from "../../provider/duration";
import { pass } from "../support/clock";
import { isWrite, type Report, type RunOptions } from "../support/model-stack";
import type { Program } from "../support/program";
import { Random } from "../support/random";
import { AGENTS, BLUEPRINTS, world } from "../support/world";
import { AccessWatch, declaredBy } from "./access";
import { expectUpToFollow } from "./exact-preview";
import { expectTenantToMatch } from "./invariants";
import { Others } from "./others";
import { type Choices, createFixtures, edited, type Failure, PASSWORDS, programOf } from "./programs";
import { holds } from "./promises";

const ROUNDS = 4;
const FAULTS = [
  "throttle",
  "throttleWithoutRetryAfter",
  "concurrency",
  "serverErrorBefore",
  "serverErrorAfter",
  "dropBefore",
  "dropAfter",
];
const FAILURES: Failure[] = ["consumers", "consumers", "waiting", "uri", "owner", "policy"];

/** One seed: random programs, edits, failures, reverts, outside changes, faults and kills, with the promises checked throughout. */
export async function simulate(seed: number) {
  const now = Date.now();
  const history: string[] = [];
  Math.random = new Random(seed).next;
  try {
    await new Simulation(seed, new Random(seed), history).run();
  } catch (error) {
    (error as Error).message = `Seed ${seed}: ${(error as Error).message}\n\n${history.join("\n")}`;
    throw error;
  } finally {
    jest.setSystemTime(now);
  }
}

class Simulation {
  private readonly w;
  private readonly fixtures;
  private readonly others;
  private choices: Choices;
  /** What both the last program and the one being deployed declare. */
  private kept: string[] = [];
  /** The resources that have a reason to get a new id or secret in this round. */
  private mayChange = new Set<string>();
  /** A program of this round has had a guard, which removes planted credentials. */
  private mayHaveGuarded = false;

  constructor(
    seed: number,
    private readonly random: Random,
    private readonly history: string[],
  ) {
    const rate = random.pick([0, 0.01, 0.03]);
    const options = {
      seed,
      lagMs: random.pick([0, 3000, 15_000]),
      flap: random.chance(0.8),
      latencyMs: random.pick([1, 100]),
      pageSize: random.pick([2, 100]),
      clockSkewMs: random.pick([0, 0, -2000, 90_000, -90_000]),
      loseInheritableUpdates: true,
      faults: Object.fromEntries(FAULTS.map((fault) => [fault, rate])),
      unknowns: {
        idEqualsAppId: random.chance(0.5),
        addKeyHonoursMetadata: random.chance(0.5),
        cascadeOnDelete: random.pick(["none", "identities", "identitiesAndUsers"] as const),
      },
    };
    this.w = world(options);
    this.fixtures = createFixtures(this.w, random);
    this.others = new Others(this.w, this.fixtures);
    this.choices = edited(random);
    const { users, staff, skuIds, policies, publishers, ...settings } = this.fixtures;
    history.push(JSON.stringify({ ...options, faults: rate, ...settings }));
  }

  async run() {
    const { w, random } = this;
    if (random.chance(0.3)) await this.createBesideSecondStack();
    for (let round = 0; round < ROUNDS; round++) {
      const before = this.identities();
      const hadGuard = this.has("guard");
      this.mayHaveGuarded = false;
      if (round > 0) await this.startRound();
      this.history.push(`program ${JSON.stringify(this.choices)}`);
      if (random.chance(0.2)) this.succeeded(this.note("refresh", await w.stack.tryRefresh()));
      await this.deploy(() => this.program());
      await this.checkRound(before, hadGuard);
    }
    this.kept = [];
    await this.deploy(() => ({}));
    await this.others.checkAndDestroySecond();
    holds("a destroy leaves nothing", () => expect(w.everything()).toEqual([]));
  }

  private program = (failure?: Failure) => programOf(this.w, this.fixtures, this.choices, failure);
  private has = (name: string) => [...this.w.stack.state].some((entry) => entry.name === name);

  /** The first create of one of the two stacks gets a server error. */
  private async createBesideSecondStack() {
    const { w } = this;
    w.tenant.failNext({
      method: "POST",
      path: /Blueprint$/,
      fault: this.random.pick(["serverErrorBefore", "serverErrorAfter"]),
    });
    this.succeeded(await this.up({ bp: this.program().bp }, { alongside: this.others.deploySecond }));
  }

  /** Changes the world and the program, and perhaps tries the change in a way that fails or is partial. */
  private async startRound() {
    const { random, fixtures, choices: old } = this;
    const declaredBefore = declaredBy(old, fixtures);
    const next = edited(random, old);
    const { name, mayChange } = this.others.act(random, old, next);
    this.history.push(`outside: ${name}`);
    this.mayChange = new Set([...mayChange, ...PASSWORDS.filter((password) => old[password] !== next[password])]);
    this.kept = declaredBy(next, fixtures).filter((fact) => declaredBefore.includes(fact));
    this.choices = next;
    if (name === "deleteBlueprint" || random.chance(0.5)) return;

    this.history.push(`tried first: ${JSON.stringify(next)}`);
    if (random.chance(0.25)) return this.deployPart();
    const failure = random.pick(FAILURES);
    const options = { continueOnError: random.chance(0.3), refresh: random.chance(0.2) };
    const blueprintFails = failure === "uri" || failure === "owner";
    const first = await this.up(this.program(failure), options, failure);
    if (random.chance(0.5)) {
      // Long enough for an overlap to end.
      pass(8 * DAY);
      for (const password of PASSWORDS) this.mayChange.add(password);
      await this.up(this.program(failure), options, failure);
    }
    // A property whose update succeeded is the stack's from then on, even if another resource failed.
    if (!blueprintFails && next.identifierUris) this.others.portal.identifierUris = undefined;
    if (first.error === undefined || !(blueprintFails || random.chance(0.5))) return;
    this.history.push("reverted");
    this.choices = old;
    // Without a refresh, the guard records the agents of the failed `up` as findings, and is updated once more later.
    if (!old.guard) return;
    this.succeeded(await this.up(this.program(), { refresh: true }));
    pass(MINUTE);
  }

  /** An `up` with `--target`. A password takes its dependents along, as the manual says it must. */
  private async deployPart() {
    const program = this.program();
    // A new guard would fail over what has left the program, since its delete is not targeted.
    const target = Object.keys(program).filter(
      (name) => this.random.chance(0.4) && (name !== "guard" || this.has(name)),
    );
    if (target.includes("plainPassword")) target.push("plainPasswordUser");
    target.push(...PASSWORDS.filter((name) => target.includes(name)).map((name) => `${name}-previous`));
    const report = await this.up(program, { target });
    if (!report.error?.includes("not specified in --target")) this.succeeded(report);
    if (target.includes("bp") && this.choices.identifierUris) this.others.portal.identifierUris = undefined;
  }

  private async checkRound(before: Map<string, unknown>, hadGuard: boolean) {
    const { w, choices, others, mayChange } = this;
    if (choices.identifierUris) others.portal.identifierUris = undefined;
    holds("the tenant matches the program", () => expectTenantToMatch(w, this.fixtures, choices, others));
    const after = this.identities();
    for (const [name, identity] of before) {
      if (after.has(name) && !mayChange.has(name) && !mayChange.has("bp"))
        holds("ids and secrets change only with cause", () =>
          expect({ [name]: after.get(name) }).toEqual({ [name]: identity }),
        );
    }
    const left = this.credentialIds().filter((id) => others.planted.has(id));
    holds("only a guard removes others' credentials, and it removes all", () => {
      if (!this.mayHaveGuarded) expect(left.sort()).toEqual([...others.planted].sort());
      if (hadGuard && choices.guard) expect(left).toEqual([]);
    });
    for (const id of others.planted) if (!left.includes(id)) others.planted.delete(id);

    // Often the next `up` follows at once, while Graph is still behind.
    const awaitsRemoval = this.has("plainPassword") && w.stack.out("plainPassword").previousKeyIds.length > 0;
    if (this.random.chance(0.5) && !(choices.guard && left.length > 0) && !awaitsRemoval) {
      const preview = this.note("preview", await w.stack.tryPreview(this.program()));
      this.succeeded(preview);
      holds("a preview after an up is empty", () => {
        expect(preview.steps).toEqual({});
        expect(preview.output).not.toContain("drift:");
      });
    }
  }

  private credentialIds = () => [...this.w.keyIds("passwordCredentials"), ...this.w.keyIds("keyCredentials")];

  /** The id of each directory object, and the secret of each password. */
  private identities() {
    const entries = [...this.w.stack.state].filter(({ name }) =>
      /^(bp|principal|agent|user|helper\d)$|Password$/.test(name),
    );
    return new Map(entries.map(({ name, id, outputs }) => [name, outputs.secretText ?? id]));
  }

  private note(command: string, report: Report) {
    this.history.push(
      `${command}${report.killed ? " (killed)" : ""} ${JSON.stringify(report.steps)}`,
      ...[report.output, report.error ?? ""].filter(Boolean),
    );
    if (process.env.SIMULATION_REQUESTS)
      this.history.push(...report.requests.map(({ method, path, status }) => `  ${status} ${method} ${path}`));
    return report;
  }

  /** One `up`, which may fail or be killed. After each of its writes, whatever worked must still work. */
  private async up(program: Program, options: RunOptions = {}, failure?: Failure): Promise<Report> {
    const { stack } = this.w;
    const watch = new AccessWatch(this.w, this.kept);
    this.mayHaveGuarded ||= "guard" in program;
    const report = await stack.tryUp(program, { ...options, afterWrite: (state) => watch.look(state) });
    this.others.heard(this.note(`up ${JSON.stringify({ ...options, failure })}`, report));
    watch.look(stack.state, !report.killed);
    holds("nothing in use is taken away", () => expect([...watch.lost]).toEqual([]));
    if (!report.error?.includes("it is protected")) return report;
    // What `pulumi state unprotect` does, for a password that leaves the program or its blueprint.
    for (const entry of stack.state) entry.protect = false;
    this.fixtures.protect = false;
    for (const { options } of Object.values(program)) options.protect = false;
    const again = await this.up(program, options, failure);
    // The first run may have warned of a leftover.
    return { ...again, output: `${report.output}\n${again.output}` };
  }

  /** Runs `up` to its end: after a preview, after an `up` that is killed, or alone. */
  private async deploy(program: () => Program) {
    const { w, random } = this;
    if (random.chance(0.25)) return this.deployAfterKill(program);
    const refresh = random.chance(0.15);
    if (random.chance(0.6)) return this.succeeded(await this.up(program(), { refresh }));
    // What somebody changed must have replicated, or the two could see different tenants.
    pass(MINUTE);
    const { protect } = this.fixtures;
    const preview = this.note("preview", await w.stack.tryPreview(program(), { refresh }));
    const report = await this.up(program(), { refresh });
    this.succeeded(report);
    if (protect !== this.fixtures.protect)
      return holds("an up follows its preview", () => expect(preview.error ?? "").toContain("it is protected"));
    this.succeeded(preview);
    holds("an up follows its preview", () => expectUpToFollow(preview, report, program()));
  }

  /** Kills an `up`, runs another on the same machine or on a new one, and does what its messages ask. */
  private async deployAfterKill(program: () => Program) {
    const { w, random, fixtures, others } = this;
    let writesLeft = random.pick([1, 1, 2, 3, 4, 6, 9, 14]);
    this.succeeded(await this.up(program(), { killAfter: (request) => isWrite(request) && --writesLeft === 0 }));
    const onNewRunner = random.chance(0.4);
    if (onNewRunner) {
      this.history.push("on a new runner");
      w.stack.journal.clear();
      pass(MINUTE);
    }
    const reports = [await this.up(program())];
    while (reports.length < 6 && this.followAdvice(reports.at(-1), onNewRunner)) reports.push(await this.up(program()));
    this.succeeded(reports.at(-1));
    fixtures.imports = {};
    for (const [, id] of reports.flatMap(({ output }) => [
      ...output.matchAll(/already made the [a-z ]+ ([0-9a-f-]{36})/g),
    ])) {
      holds("the second stack is left alone", () => expect(id).not.toBe(others.secondBlueprintId));
      if (w.ids(BLUEPRINTS).includes(id)) w.admin("DELETE", `/v1.0/applications/${id}`);
      if (w.ids(AGENTS).includes(id)) w.admin("DELETE", `/v1.0/servicePrincipals/${id}`);
    }
    if (onNewRunner && this.has("bp")) this.removeUnknownCredentials();
  }

  private followAdvice({ error = "", output }: Report, onNewRunner: boolean) {
    const { fixtures } = this;
    if (output.includes("so the next `up` removes the old password")) return true;
    const leftovers = [...output.matchAll(/already made the agent identity ([0-9a-f-]{36})/g)].map(([, id]) => id);
    if (leftovers.some((id) => error.includes(`agent ${id}`))) {
      for (const id of leftovers) this.w.admin("DELETE", `/v1.0/servicePrincipals/${id}`);
      return true;
    }
    if (error.includes("set `adoptExisting: true`") && error.includes("uniqueName")) {
      // An adoption keeps the tenant's value of an ignored property.
      const { info } = this.w.list(BLUEPRINTS).find(({ uniqueName }) => uniqueName);
      if (fixtures.ignoreChanges) this.others.portal.supportUrl = (info as { supportUrl: string }).supportUrl;
      return (fixtures.adoptExisting = true);
    }
    const imports = onNewRunner ? [...error.matchAll(/^\w+ "(\w+)": .*`import: "([^"]+)"`/gm)] : [];
    for (const [, name, id] of imports) fixtures.imports[name] = id;
    return imports.length > 0;
  }

  /** Without the journal, a killed run's password, or its certificate with a proof, is left for a guard or a person. */
  private removeUnknownCredentials() {
    const { w } = this;
    const known = [...w.stack.state].flatMap(({ outputs }) => [outputs.keyId, outputs.previousKeyIds].flat());
    const isUnknown = (id: string) => !known.includes(id) && !this.others.planted.has(id);
    const [passwords, keys] = (["passwordCredentials", "keyCredentials"] as const).map((kind) =>
      w.keyIds(kind).filter(isUnknown),
    );
    holds("a kill leaves few unknown credentials", () => {
      expect(passwords.length).toBeLessThanOrEqual(PASSWORDS.length);
      expect(keys.length).toBeLessThanOrEqual(1);
    });
    for (const keyId of passwords) w.admin("POST", w.path("/removePassword"), { keyId });
    for (const keyId of keys) w.removeKey(keyId);
    pass(MINUTE);
  }

  private succeeded = ({ error }: Report) => holds("a command succeeds", () => expect(error).toBeUndefined());
}
