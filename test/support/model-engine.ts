import { Queues } from "../../provider/graph/queue";
import type { Provider } from "../../provider/host/provider";
import { type Bag, valueAt, withValueAt } from "../../provider/values";
import type { ModelSdk } from "./model-sdk";
import { type Declaration, findAll, type Program, Ref } from "./program";

export interface Entry {
  name: string;
  type: string;
  id: string;
  inputs: Bag;
  outputs: Bag;
  dependencies: string[];
  protect?: boolean;
  failed?: boolean;
  /** It has been replaced, and awaits its delete. */
  pendingDelete?: boolean;
}

export type Step = "create" | "update" | "replace" | "delete";

/** The CLI's flags. */
export interface EngineOptions {
  replace?: string[];
  target?: string[];
  continueOnError?: boolean;
}

/** How many resources the engine refreshes at a time, on 2 cores. */
const PARALLEL = 8;

/** As gRPC would: a copy, and an error for `undefined` and for half a character. */
function overTheWire<T>(value: T): T {
  return JSON.parse(
    JSON.stringify(value, (key, member: unknown) => {
      if (member === undefined) throw new Error(`Unexpected struct type at "${key}"`);
      if (typeof member === "string" && /\p{Surrogate}/u.test(member)) throw new Error(`Invalid UTF-8 at "${key}"`);
      return member;
    }),
  ) as T;
}

const failure = (message: string) => Object.assign(new Error(message), { stack: "" });
const referencesOf = ({ args }: Declaration) => findAll(args, Ref).flatMap(({ names }) => names);

/**
 * One run of a model of Pulumi's engine, for the many cases that would be too slow on the real one. It calls the
 * provider in the engine's order: diffs one at a time, steps side by side, and deletes last.
 * `test/e2e/model.test.ts` compares it with the real engine.
 */
export class ModelRun {
  readonly steps: Record<string, Step> = {};
  readonly errors: Error[] = [];
  private readonly serial = new Queues();
  /** The resources that stay in the state. */
  private readonly kept = new Set<string>();
  /** With `continueOnError`: the resources whose step failed, and those that were skipped for it. */
  private readonly failed = new Set<string>();
  private readonly errored = new Set<string>();
  private readonly before = new Map<string, { entry: Entry; dependencies: string[] }>();
  private stopped = false;

  constructor(
    private readonly state: Set<Entry>,
    private readonly providerOf: (resource: Pick<Entry, "type" | "name">) => Provider,
    private readonly sdk: ModelSdk,
    private readonly options: EngineOptions & { dryRun: boolean },
  ) {}

  async refresh(): Promise<void> {
    const refresh = async (entry: Entry): Promise<void> => {
      const provider = this.providerOf(entry);
      const result = await provider.read(entry.id, overTheWire(entry.outputs));
      if (!result.id) {
        this.steps[entry.name] = "delete";
        return void this.state.delete(entry);
      }
      const { inputs } = entry;
      Object.assign(entry, overTheWire({ outputs: result.props, inputs: result.inputs ?? inputs }));
      if ((await provider.diff(entry.id, entry.outputs, inputs)).changes) this.steps[entry.name] = "update";
    };
    const targets = [...this.state].filter(({ name }) => this.isTargeted(name));
    const queue = targets.values();
    const work = async () => {
      for (const entry of queue) await this.attempt(() => refresh(entry));
    };
    await Promise.all(Array.from({ length: PARALLEL }, work));
  }

  async deploy(program: Program): Promise<void> {
    this.checkFlags(program);
    for (const entry of this.state)
      if (!entry.pendingDelete) this.before.set(entry.name, { entry, dependencies: entry.dependencies });
    const hasGuard = Object.values(program).some(({ type }) => type === "BlueprintGuard");
    const done = new Map<string, Promise<void>>();
    const after = (names: string[]) =>
      Promise.all(names.map((name) => done.get(name) ?? Promise.reject(new Error(`${name} is not declared`))));
    const others = Object.keys(program).filter((name) => program[name].type !== "BlueprintGuard");
    const register = async (name: string, declaration: Declaration, dependencies: string[]): Promise<void> => {
      await this.attempt(() => this.register(name, declaration, dependencies));
      this.sdk.registered(name, declaration, !this.stopped && !this.failed.has(name));
    };
    const start = async (name: string, declaration: Declaration): Promise<void> => {
      const dependencies = [...referencesOf(declaration), ...(declaration.options.dependsOn ?? [])];
      this.sdk.construct(name, declaration);
      if (!this.options.dryRun) this.sdk.declareKeys(name, declaration, program);
      const earlier = [...done.keys()];
      await after(referencesOf(declaration));
      if (!this.options.dryRun || hasGuard) this.sdk.declareKeys(name, declaration);
      if (declaration.type === "BlueprintGuard")
        await after(others.filter((other) => earlier.includes(other) || !program[other].options.dependsOn));
      await after(dependencies);
      await register(name, declaration, [...dependencies, ...this.sdk.childrenUsedBy(declaration)]);
      for (const [child, childDeclaration] of Object.entries(this.sdk.childrenOf(name, declaration))) {
        this.sdk.construct(child, childDeclaration);
        await register(child, childDeclaration, [name]);
      }
    };
    for (const [name, declaration] of Object.entries(program)) done.set(name, start(name, declaration));
    await Promise.all(done.values());
    this.sdk.run.events.add("program finished");
    await this.deleteTheRest();
    if (this.errors.length === 0) this.errors.push(...(await this.sdk.declarations.runLastTasks()).map(failure));
  }

  /** A misspelt name would make its flag do nothing. A password's child is in no program. */
  private checkFlags(program: Program): void {
    const { target = [], replace = [] } = this.options;
    const known = [...Object.keys(program), ...[...this.state].map(({ name }) => name)];
    const unknown = [...target, ...replace].find((name) => !known.includes(name.replace(/-previous$/, "")));
    if (unknown) throw new Error(`Neither the program nor the state has ${unknown}`);
  }

  private async deleteTheRest(): Promise<void> {
    const unwanted = [...this.state].filter(({ name, pendingDelete }) => pendingDelete || !this.kept.has(name));
    const untargeted = unwanted.find(({ name }) => !this.isTargeted(name) && this.dependsOnTarget(name));
    if (untargeted)
      await this.attempt(() =>
        Promise.reject(failure(`${untargeted.name} will be destroyed but was not specified in --target`)),
      );
    const toDelete = new Set(unwanted.filter(({ name }) => this.isTargeted(name)));
    while (toDelete.size > 0 && !this.stopped) {
      const needed = new Set([...toDelete].flatMap(({ dependencies }) => dependencies));
      const wave = [...toDelete].filter(({ name }) => !needed.has(name));
      for (const entry of wave) toDelete.delete(entry);
      const spared = this.neededByFailedSteps();
      await Promise.all(
        wave
          .filter((entry) => !spared.has(entry))
          .map((entry) => this.attempt(() => this.step(entry.name, () => this.delete(entry)))),
      );
    }
  }

  /** What the resources whose step failed depended on before this run. That never includes an earlier pending delete. */
  private neededByFailedSteps(): Set<Entry> {
    const direct = [...this.errored].flatMap((name) => this.before.get(name)?.dependencies ?? []);
    return new Set([...this.withOldDependencies(direct)].map((name) => this.before.get(name)?.entry));
  }

  private isTargeted(name: string): boolean {
    return this.options.target?.includes(name) ?? true;
  }

  /** A resource that is not targeted keeps its old dependencies in the state, even those that have left the program. */
  private leaveAlone({ name, id, outputs, dependencies }: Entry): void {
    this.sdk.outputs.set(name, { ...outputs, id });
    for (const other of this.withOldDependencies(dependencies)) this.kept.add(other);
  }

  private withOldDependencies(first: string[]): Set<string> {
    const names = new Set(first);
    for (const name of names) for (const other of this.before.get(name)?.dependencies ?? []) names.add(other);
    return names;
  }

  private dependsOnTarget(name: string): boolean {
    const dependencies = [...this.state].flatMap((entry) => (entry.name === name ? entry.dependencies : []));
    return dependencies.some((other) => this.isTargeted(other) || this.dependsOnTarget(other));
  }

  private async attempt(work: () => Promise<void>): Promise<void> {
    if (this.stopped) return;
    await work().catch((error: Error) => {
      this.errors.push(error);
      this.stopped = true;
    });
  }

  /** Only the failure of a create, an update or a delete can be passed over. */
  private async step(name: string, work: () => Promise<void>): Promise<void> {
    await work().catch((error: Error) => {
      if (!this.options.continueOnError) throw error;
      this.errors.push(error);
      this.failed.add(name);
      this.errored.add(name);
    });
  }

  private async register(name: string, declaration: Declaration, dependencies: string[]): Promise<void> {
    const { type, options } = declaration;
    const provider = this.providerOf({ type, name });
    const old = [...this.state].find((entry) => entry.name === name && !entry.pendingDelete);
    this.kept.add(name);
    if (!this.isTargeted(name)) return old && this.leaveAlone(old);
    if (dependencies.some((other) => this.failed.has(other))) return void this.failed.add(name);
    const skipped = dependencies.find((other) => !this.sdk.outputs.has(other));
    if (skipped) throw failure(`${name} depends on ${skipped}, which was not specified in --target`);

    let inputs = this.sdk.inputsFor(name, declaration);
    for (const path of (old ? this.sdk.ignoredBy(declaration) : []).filter((path) => /^[\w.]+$/.test(path)))
      inputs = JSON.parse(JSON.stringify(withValueAt(inputs, path.split("."), valueAt(old?.inputs, path.split(".")))));
    const check = async (olds: Bag, news: Bag): Promise<void> => {
      const { failures = [], inputs: checked } = await provider.check(olds, news);
      if (failures.length > 0) throw failure(failures.map(({ reason }) => reason).join("\n"));
      inputs = checked;
    };
    const diff = await this.serial.run("steps", async () => {
      const forced = this.options.replace?.includes(name);
      await check((!forced && old?.inputs) || {}, forced ? this.sdk.inputsFor(name, declaration) : inputs);
      if (!old || forced) return { replaces: ["id"] };
      const result = await provider.diff(old.id, overTheWire(old.outputs), inputs);
      if (result.replaces?.length && old.protect && options.protect)
        throw failure(`unable to replace ${name}: it is protected`);
      if (result.replaces?.length) await check({}, this.sdk.inputsFor(name, declaration));
      return result;
    });

    const entry = { name, type, inputs, dependencies, protect: options.protect };
    if (old && !diff.replaces?.length && !diff.changes && !old.failed) {
      Object.assign(old, entry);
      return void this.sdk.outputs.set(name, { ...old.outputs, id: old.id });
    }
    const step = (this.steps[name] = !old ? "create" : diff.replaces?.length ? "replace" : "update");
    if (!this.options.dryRun) return this.step(name, () => this.write(step, entry, old, options.deleteBeforeReplace));
    this.sdk.outputs.set(
      name,
      step === "update" ? { ...this.sdk.previewUpdate(inputs, old.outputs), id: old.id } : inputs,
    );
  }

  private async write(step: Step, entry: Omit<Entry, "id" | "outputs">, old?: Entry, deleteFirst?: boolean) {
    const provider = this.providerOf(entry);
    if (step === "replace" && deleteFirst) await this.delete(old);
    const save = (id: string, outputs: Bag, failed: boolean): void => {
      if (step === "update") this.state.delete(old);
      else if (old) old.pendingDelete = true;
      this.state.add({ ...entry, id, outputs: overTheWire(outputs), failed });
    };
    try {
      const { id, outs = {} } =
        step === "update"
          ? { id: old.id, ...(await provider.update(old.id, overTheWire(old.outputs), entry.inputs)) }
          : await provider.create(entry.inputs);
      save(id, outs, false);
      this.sdk.outputs.set(entry.name, { ...outs, id });
    } catch (error) {
      const { id, properties } = error as { id?: string; properties: Bag };
      if (id) save(id, properties, true);
      throw error;
    }
  }

  private async delete(entry: Entry): Promise<void> {
    if (entry.protect && !entry.pendingDelete) throw failure(`unable to delete ${entry.name}: it is protected`);
    this.steps[entry.name] ??= "delete";
    if (this.options.dryRun) return;
    await this.providerOf(entry).delete(entry.id, overTheWire(entry.outputs));
    this.state.delete(entry);
  }
}
