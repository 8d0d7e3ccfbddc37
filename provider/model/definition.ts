import type { Field } from "../schema/fields";
import type { Settings } from "../settings/settings";
import type { ReadContext, WriteContext } from "./context";
import type { AlreadyGranted } from "./takeover";

/** A resource as stored: its normalized arguments, its further outputs and its id. */
export type State<I, O> = I & O & { id: string };

/** Values from Graph. Null says "empty", and undefined "not read". */
export type Live<I, O> = { [K in keyof (I & O)]?: (I & O)[K] | null };

export interface Change<I, O> {
  state: State<I, O>;
  /** The program's arguments. In a preview, those that are not known yet are left out. */
  inputs: I;
  /** Undefined where the tenant was not asked, or no longer has the object. */
  live?: Live<I, O>;
  /** False in a preview with `detectDrift` off, which must send no request. */
  online: boolean;
  /** The object no longer exists, and will not be restored. */
  gone: boolean;
  /** It, or what it belongs to, is in deleted items. */
  deleted: boolean;
  /** The arguments that differ from the state or from the tenant. */
  changed: Set<string>;
  /** Those that Graph cannot change in place. */
  replaces: string[];
  unknown: Set<string>;
  /** The arguments that `ignoreChanges` covers whole. */
  ignored: Set<string>;
  /** What to send: the properties to write, with Graph's default for those that left the program. */
  patch: Live<I, unknown>;
}

/** What a comparison knows before it starts. */
export type Known<I, O> = Pick<Change<I, O>, "state" | "live" | "online">;

export interface ObserveRequest<I> {
  /** The program's known arguments. A refresh has none. */
  inputs?: Partial<I>;
  /** For `X.get`: return all members of a list, and not only those that the state names. */
  showAll?: boolean;
  /** For `X.get` and adoption: the state is only what the id says. */
  byId?: boolean;
}

/** What a resource adds to, or overrules in, the plan that follows from its fields. */
export interface Plan {
  update?: boolean;
  replaces?: string[];
  /** The outputs that `update` sets by itself: the new value, or undefined if it is not known yet. Never a secret. */
  outputs?: Record<string, unknown>;
}

export interface RuleContext<I> {
  /** The arguments last deployed, if the resource exists. */
  previous?: Partial<I>;
  /** The arguments that differ from those. A warning about something that may be meant is for these only. */
  changed: Partial<I>;
  /** It neither exists nor has the `import` option. */
  isNew: boolean;
  /** Whether the program gives an argument, even one whose value is not known yet. */
  has: (argument: keyof I & string) => boolean;
  unknown: Set<string>;
  settings: Settings;
  fail: (reason: string) => void;
  warn: (text: string) => void;
}

/** An object that already holds the name or place that a create wants. */
export interface NameConflict {
  id: string;
  /** Completes "… already exists". */
  description: string;
  deleted?: boolean;
  /** It is exactly what our create would have made. */
  matches: boolean;
  createdDateTime?: string | null;
}

/** Everything that is particular to one kind of resource. `I` are its arguments, and `O` its further outputs. */
export interface Definition<I, O> {
  /** The class name, and the last part of the type token. */
  type: string;
  fields: Record<keyof I, Field>;
  outputs: (keyof O & string)[];
  secretOutputs?: (keyof O & string)[];
  /** The outputs that an update keeps, unless `plan` says otherwise. They are known even in an offline preview. */
  stable?: (keyof (I & O) & string)[];
  /** Outputs of our own that repeat an argument, which may be a secret. The state always encrypts them. */
  encrypted?: (keyof O & string)[];
  /**
   * The form of an id, such as "{blueprintId}/sponsors/{sponsorId}". Its parts are properties of the state. See
   * `formsOf` for several.
   */
  idFormat: string;
  /** Why the `import` option cannot work, if so. */
  notImportable?: string;
  /** The repair for an object that was removed: a new object with a new id, or `create` again as an update. */
  whenGone: "replace" | "update";
  /** Whether a refresh keeps it in the state although it is gone, because a plain create would be refused. */
  keptWhenGone?(state: State<I, O>): boolean;
  /** The drift message for an object that was removed. */
  goneMessage(state: State<I, O>): string;

  /** Checks across arguments, on those that are known. They need no Graph. */
  rules?(inputs: Partial<I>, context: RuleContext<I>): void;
  /** Resolves names and placeholders, so that two ways to say one thing compare as equal. */
  resolve?(context: ReadContext, values: Partial<I>, known: Known<I, O>): Promise<Partial<I>> | Partial<I>;

  /** The object as the tenant has it, or undefined if it is not there. */
  observe(context: ReadContext, state: State<I, O>, request: ObserveRequest<I>): Promise<Live<I, O> | undefined>;
  /** In a refresh: looks for what `observe` cannot show, because no argument declares it. */
  audit?(context: ReadContext, state: State<I, O>): Promise<{ outputs: Partial<O>; differs: boolean }>;
  /**
   * Warns of what the tenant says about valid arguments. It runs in each online preview. `id` is missing before the
   * create.
   */
  warn?(context: ReadContext, inputs: Partial<State<I, O>>): Promise<void>;
  plan?(context: ReadContext, change: Change<I, O>): Promise<Plan> | Plan;
  /** Checks a create against the tenant, and says what it would do. Arguments that are not known yet are left out. */
  previewCreate?(context: ReadContext, inputs: Partial<I>, unknown: Set<string>): Promise<void> | void;
  /**
   * Which of the memberships, grants or assignments in `values` the tenant has already. `values` has the id, if there
   * is one.
   */
  findAlreadyGranted?(context: ReadContext, values: Partial<State<I, O>>): Promise<AlreadyGranted[]>;
  /** Finds what is in the way of a create. */
  findNameConflict?(context: ReadContext, inputs: I): Promise<NameConflict | undefined>;

  /**
   * Returns the outputs, which must fill `idFormat`. `repairing` is the state of what was removed, when it puts that
   * back.
   */
  create(context: WriteContext, inputs: I, why: { repairing?: State<I, O> }): Promise<Live<I, O> & { id?: string }>;
  /** Returns the outputs that changed. It must work from any half-written state. */
  update?(context: WriteContext, change: Change<I, O>): Promise<Live<I, O> | void>;
  /** Brings the object back from deleted items. */
  restore?(context: WriteContext, id: string, inputs: I): Promise<void>;
  delete(context: WriteContext, state: State<I, O>): Promise<void>;

  /**
   * The keys of what it has in the tenant, such as memberships. Nothing else removes those. By default it has one: its
   * id. If the id is no key, `delete` runs even if another resource has that id, and asks the gate about each key itself.
   *
   * This also runs in the program, on arguments alone, which may be invalid.
   */
  keys?(values: Partial<State<I, O>>): string[];
  /** Its `update` repeats live values that the program does not declare, so those must have been read just before. */
  writesBack?: true;
}

/** The lifecycle's view of any definition. */
export type AnyDefinition = Definition<Record<string, unknown>, Record<string, unknown>>;
