/** One seed of the random workflows: the real SDK on the real engine, with both directions checked after each command. */
import type { Flags } from "../../scripts/engine/job";
import { type VaultStack, vaultStack } from "../e2e/vault-stack";
import { holds } from "../simulation/promises";
import { Random } from "../support/random";
import { DRIFT_CHECK } from "../support/nightly";
import { AGENTS, PRINCIPALS } from "../support/world";
import { type Choices, FIRST_CHOICES, type Fixtures, programOf, ROLE, SCOPE, type Shape, shapeOf } from "./plan";

/** The first rotation hides faults, because the password's id still names the first key. */
const ROTATIONS = 3;
const VAULTS = ["lappedVault", "plainVault", "legacyVault"];
/** How Pulumi, or the gate, refuses a partial run. */
const REFUSAL = /not specified in --target|still holds it, and did not get the new password/;

type Result = Awaited<ReturnType<VaultStack["run"]>>;

/** `release` runs an earlier release in place of this checkout. */
export async function runWorkflow(seed: number, release?: string) {
  const history: string[] = [];
  try {
    await new Workflow(await vaultStack(release), new Random(seed), history).run();
  } catch (error) {
    error.message = `Seed ${seed}: ${error.message}\n\n${history.join("\n")}`;
    throw error;
  }
}

class Workflow {
  private readonly shape: Shape;
  private readonly fixtures: Fixtures;
  private choices: Choices = FIRST_CHOICES;
  /** What somebody has added by hand, and is still to be found. */
  private planted: { password?: string; scope?: boolean } = {};
  /** The ids that never change: of the agent, and of the credentials that the guard does not list. */
  private lastingIds?: string[];

  constructor(
    private readonly s: VaultStack,
    private readonly random: Random,
    private readonly history: string[],
  ) {
    this.shape = shapeOf(random);
    const { appId: clientId, secret: clientSecret } = s.tenant.addClient();
    this.fixtures = { ownerId: s.tenant.addUser().id, client: { clientId, clientSecret } };
    history.push(JSON.stringify(this.shape));
  }

  async run() {
    const { s, random, shape } = this;
    await this.deploy();
    this.lastingIds = this.readLastingIds();
    if (shape.legacy) {
      const { keyId, secretText } = s.plantPassword();
      this.fixtures.legacy = { keyId, secretText };
      await this.deploy();
    }
    for (let round = 0; round < ROTATIONS; round++) {
      const before = this.choices;
      this.edit();
      if (random.chance(0.75)) await this.attempt(before);
      await this.deploy();
      if (round < ROTATIONS - 1 && random.chance(0.3)) await this.tamper();
    }
    await this.tamper();
    await this.settle();
    if (shape.protectedBy) return;
    await this.must("destroy", { runProgram: random.chance(0.5) });
    holds("a destroy leaves nothing", () => expect(s.w.everything()).toEqual([]));
  }

  private edit() {
    const { random, choices: c } = this;
    const agentId = this.shape.agent && random.chance(0.5) ? this.s.w.ids(AGENTS)[0] : undefined;
    this.choices = {
      lapped: c.lapped + 1,
      upstream: c.upstream + Number(random.chance(0.6)),
      hasFirstGrant: c.hasFirstGrant !== random.chance(0.5),
      hasScope: c.hasScope && random.chance(0.4),
      isOwnerMoved: c.isOwnerMoved !== random.chance(0.6),
      agentImport: c.agentImport ?? agentId,
      isMigrated: c.isMigrated || random.chance(0.5),
    };
    this.history.push(`edit ${JSON.stringify(this.choices)}`);
  }

  /** Tries the edit in a way that fails or is partial. */
  private async attempt(before: Choices) {
    const { random, shape, choices: c } = this;
    const names = Object.keys(this.program());
    const vaults = VAULTS.filter((name) => names.includes(name));
    const isMigrating = shape.legacy && c.isMigrated && !before.isMigrated;
    const vault = isMigrating && random.chance(0.7) ? "legacyVault" : random.pick(vaults);
    const some = () => names.filter((name) => random.chance(0.4) && !["a", "b"].includes(name));
    const ways = [
      async () => {
        await this.failIn(vault);
        await this.partly({ exclude: [vault] });
      },
      async () => {
        for (let count = 0; count < 2; count++) await this.partly({ exclude: [vault] });
      },
      () =>
        this.partly({ target: [random.pick(["guard", "lapped"]), ...some()], targetDependents: random.chance(0.3) }),
      shape.unlisted && shape.guard && (() => this.partly({ target: ["guard"] })),
      shape.plain && c.upstream > before.upstream && (() => this.failIn("upstream")),
      shape.grants && before.hasFirstGrant && !c.hasFirstGrant && (() => this.partly({ target: ["firstGrant"] })),
      c.agentImport !== before.agentImport &&
        (async () => {
          await this.partly({ target: ["newAgent"] });
          await this.partly({ target: ["agent", "principal"] });
        }),
    ];
    await random.pick(ways.filter(Boolean) as (() => Promise<unknown>)[])();
  }

  private async failIn(failing: string) {
    const { output } = await this.command("up", { continueOnError: this.random.chance(0.4) }, failing);
    holds("a command succeeds", () => expect(output).toContain("The consumer failed"));
  }

  private async partly(flags: Flags) {
    const { ok, output } = await this.command("up", flags);
    // A guard that fails does so over a grant whose delete is left out.
    const isRefused = REFUSAL.test(output) || (this.shape.guard === "fail" && output.includes("does not declare"));
    holds("a command succeeds", () => expect(ok || isRefused).toBe(true));
  }

  /** Somebody adds a password, and puts back a scope that has left the program. Then the nightly pipeline runs. */
  private async tamper() {
    const { s, random, shape } = this;
    if (!shape.guard) return;
    const scope = shape.grants && !this.choices.hasScope;
    this.planted = { scope, password: random.chance(0.5) ? s.plantPassword().keyId : undefined };
    if (scope) s.w.consent(this.principalId(), SCOPE);
    this.history.push(`tamper ${JSON.stringify(this.planted)}`);
    const hasDrift = scope || this.planted.password !== undefined;
    if (random.chance(0.5)) {
      const check = await this.command("refresh", DRIFT_CHECK);
      // A refresh does not run the program, so these two shapes may report what the guard does not list.
      const mayReportUnlisted = shape.unlisted === "in apply" || (shape.unlisted && shape.secondProvider === "guard");
      const drift = check.output.match(/drift: .*/g) ?? [];
      const isOnlyUnlisted = drift.length > 0 && drift.every((line) => /"(Unlisted|github)" is not/.test(line));
      holds("drift is found, and only drift", () =>
        expect(check.ok || Boolean(mayReportUnlisted && isOnlyUnlisted)).toBe(!hasDrift),
      );
      if (hasDrift) this.succeeded(this.check("nightly up", await s.rotateOnly(this.program())));
      holds("nothing in use is taken away", () => expect(this.readPlanted()).toEqual(this.planted));
    }
    if (!hasDrift) return;
    const { ok } = await this.command("up");
    holds("drift is found, and only drift", () => expect(ok).toBe(shape.guard === "remove"));
    const left = this.readPlanted();
    if (ok)
      holds("only a guard removes others' credentials, and it removes all", () =>
        expect(left).toEqual({ scope: false }),
      );
    else holds("nothing in use is taken away", () => expect(left).toEqual(this.planted));
    const grants = `/v1.0/oauth2PermissionGrants`;
    if (left.password) s.w.admin("POST", s.w.path("/removePassword", s.blueprintNamed().id), { keyId: left.password });
    if (left.scope) s.w.admin("DELETE", `${grants}/${s.w.ids(grants)[0]}`);
    this.planted = {};
    if (!ok) await this.deploy();
  }

  /** A whole `up`, after which nothing that should go stays in silence. */
  private async deploy() {
    const { s, shape, choices: c, fixtures } = this;
    const { outputs } = await this.must("up", { refresh: this.random.chance(0.2) });
    const passwords = ["lapped", "plain", "managed", "unlisted"].flatMap((name) => outputs[name] ?? []);
    const wanted = [...passwords.flatMap(({ keyId, previousKeyIds }) => [keyId, ...previousKeyIds])];
    // Only a guard that removes takes away the password that was made by hand.
    const legacy = !c.isMigrated || shape.guard !== "remove" ? fixtures.legacy?.keyId : undefined;
    const extra = s.passwordIds().filter((id) => !wanted.includes(id) && id !== legacy);
    const preview = extra.length > 0 ? await this.must("preview") : undefined;
    const owns = (name: string) => s.w.ids(s.w.path("/owners", s.blueprintNamed(name).id)).includes(fixtures.ownerId);
    holds("nothing that should go stays in silence", () =>
      expect({
        passwords: extra.filter((id) => !preview.output.includes(id)),
        scope: this.hasScope(),
        owners: shape.components && [owns("A"), owns("B")],
      }).toEqual({
        passwords: [],
        scope: shape.grants && c.hasScope,
        owners: shape.components && [!c.isOwnerMoved, c.isOwnerMoved],
      }),
    );
    holds("the tenant matches the program", () => expect(s.secretIn("lappedVault")).toBe(outputs.lapped.secretText));
    return outputs;
  }

  /** With the last overlap over, one more `up` leaves only what the program has. */
  private async settle() {
    const { lapped } = await this.deploy();
    const { steps, output } = await this.must("preview");
    // A preview cannot wait for a resource that an `apply` may still make, so it reports the unlisted one.
    const expected = this.shape.unlisted === "in apply" && this.shape.guard ? ["guard"] : [];
    holds("a preview after an up is empty", () => {
      expect(Object.keys(steps).filter((name) => !expected.includes(name))).toEqual([]);
      expect({ previous: lapped.previousKeyIds, isPending: /overlap|is pending/.test(output) }).toEqual({
        previous: [],
        isPending: false,
      });
    });
  }

  private program = (failing?: string) => programOf(this.s, this.shape, this.fixtures, this.choices, failing);
  private principalId = () => this.s.w.ids(PRINCIPALS)[0];
  private hasScope = () => this.s.w.list("/v1.0/oauth2PermissionGrants").some(({ scope }) => scope === SCOPE);

  private readPlanted() {
    const password = this.s.passwordIds().find((id) => id === this.planted.password);
    return { password, scope: this.planted.scope && this.hasScope() };
  }

  private readLastingIds() {
    const { w, blueprintNamed } = this.s;
    const { id, passwordCredentials } = blueprintNamed();
    const unlisted = passwordCredentials
      .filter(({ displayName }) => displayName === "Unlisted")
      .map(({ keyId }) => keyId);
    return [...w.ids(AGENTS), ...unlisted, ...w.ids(w.path("/federatedIdentityCredentials", id))];
  }

  private async must(command: "up" | "preview" | "destroy", flags?: Flags) {
    const result = await this.command(command, flags);
    // A guard that only fails cannot take away the password that was made by hand.
    const { legacy } = this.fixtures;
    if (!result.ok && this.shape.guard === "fail" && this.choices.isMigrated && result.output.includes(legacy?.keyId)) {
      this.s.w.admin("POST", this.s.w.path("/removePassword", this.s.blueprintNamed().id), { keyId: legacy.keyId });
      return this.succeeded(await this.command(command, flags));
    }
    return this.succeeded(result);
  }

  private succeeded(result: Result) {
    holds("a command succeeds", () => expect(result.ok).toBe(true));
    return result;
  }

  private async command(command: "up" | "preview" | "refresh" | "destroy", flags: Flags = {}, failing?: string) {
    const result = await this.s.run(command, this.program(failing), flags);
    return this.check(`${command} ${JSON.stringify({ ...flags, failing })}`, result, command === "destroy");
  }

  /** After any command, nothing that is needed has gone. */
  private check(title: string, result: Result, isDestroy = false) {
    const { s, shape } = this;
    const diagnostics = /^Diagnostics:.*?(?=^(Outputs|Resources):|$(?![^]))/ms.exec(result.output)?.[0] ?? "";
    this.history.push(`${title} ${result.ok ? "ok" : "failed"} ${JSON.stringify(result.steps)}\n${diagnostics}`.trim());
    if (isDestroy || !this.lastingIds) return result;
    holds("nothing in use is taken away", () =>
      expect({
        lockedOut: VAULTS.filter((name) => s.secretIn(name) !== undefined && !s.signsIn(name)),
        roles: s.w.rolesOf(this.principalId()),
        lastingIds: this.readLastingIds(),
        scope: shape.grants && this.choices.hasScope && this.hasScope(),
      }).toEqual({
        lockedOut: [],
        roles: shape.grants ? [ROLE] : [],
        lastingIds: this.lastingIds,
        scope: shape.grants && this.choices.hasScope,
      }),
    );
    return result;
  }
}
