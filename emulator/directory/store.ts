import { DAY } from "../time";
import { type DirectoryObject, indexedValues, type Kind, type OfKind } from "./objects";

const RETENTION = 30 * DAY;

interface Version {
  writtenAt: number;
  /** From then on, every replica has it. */
  settledAt: number;
  /** Undefined once purged. */
  object: DirectoryObject | undefined;
}

function indexKey(kind: Kind, property: string, value: string): string {
  return `${kind}/${property}/${value.toLowerCase()}`;
}

function indexKeys(object: DirectoryObject): string[] {
  return Object.entries(indexedValues(object)).flatMap(([property, values]) =>
    values.flatMap((value) => (value ? [indexKey(object.kind, property, value)] : [])),
  );
}

/** The directory as one replica has it. */
export class View {
  constructor(
    private readonly histories: ReadonlyMap<string, Version[]>,
    private readonly index: ReadonlyMap<string, Set<string>>,
    private readonly horizon: number,
    private readonly tenantTime: () => number,
  ) {}

  /** The object, live or soft-deleted. */
  stored(id: string): DirectoryObject | undefined {
    const now = Date.now();
    const arrived = (version: Version) => version.writtenAt <= this.horizon || version.settledAt <= now;
    const object = this.histories.get(id)?.findLast(arrived)?.object;
    return object?.deletedAt !== undefined && object.deletedAt + RETENTION <= this.tenantTime() ? undefined : object;
  }

  live(id: string): DirectoryObject | undefined {
    const object = this.stored(id);
    return object?.deletedAt === undefined ? object : undefined;
  }

  get<K extends Kind>(kind: K, id: string): OfKind<K> | undefined {
    const object = this.live(id);
    return object?.kind === kind ? (object as OfKind<K>) : undefined;
  }

  /** Every object of a kind, soft-deleted ones included, oldest first. */
  all<K extends Kind>(kind: K): OfKind<K>[] {
    return this.under(kind) as OfKind<K>[];
  }

  /** The objects with this value of an indexed property, soft-deleted ones included. */
  holders<K extends Kind>(kind: K, property: string, value: string): OfKind<K>[] {
    const key = indexKey(kind, property, value);
    return this.under(key).filter((object) => indexKeys(object).includes(key)) as OfKind<K>[];
  }

  findAll<K extends Kind>(kind: K, property: string, value: string): OfKind<K>[] {
    return this.holders(kind, property, value).filter((object) => object.deletedAt === undefined);
  }

  find<K extends Kind>(kind: K, property: string, value: string): OfKind<K> | undefined {
    return this.findAll(kind, property, value)[0];
  }

  private under(key: string): DirectoryObject[] {
    return [...(this.index.get(key) ?? [])].flatMap((id) => this.stored(id) ?? []);
  }
}

/** Keeps each object's recent versions, so that a replica is only a point in time. */
export class Store {
  private readonly histories = new Map<string, Version[]>();
  /** Only grows: a replica may still find an object by a value that it has since lost. */
  private readonly index = new Map<string, Set<string>>();
  private readonly positions = new Map<string, number>();
  readonly primary: View;
  /** Each is called after every write. The object is undefined once it is purged. */
  readonly listeners: ((id: string, object: DirectoryObject | undefined) => void)[] = [];

  constructor(private readonly tenantTime: () => number) {
    this.primary = this.asOf(Infinity);
  }

  asOf(time: number): View {
    return new View(this.histories, this.index, time, this.tenantTime);
  }

  /** The object's place in the order of creation, which is the same on every replica. */
  position(id: string): number {
    return this.positions.get(id) ?? 0;
  }

  /** Every object, soft-deleted ones included, oldest first. */
  everything(): DirectoryObject[] {
    return [...this.positions.keys()].flatMap((id) => this.primary.stored(id) ?? []);
  }

  put(object: DirectoryObject, lagMs = 0): void {
    if (!this.positions.has(object.id)) this.positions.set(object.id, this.positions.size);
    for (const key of [object.kind, ...indexKeys(object)]) {
      this.index.set(key, (this.index.get(key) ?? new Set<string>()).add(object.id));
    }
    this.append(object.id, object, lagMs);
  }

  purge(id: string, lagMs: number): void {
    this.append(id, undefined, lagMs);
  }

  private append(id: string, object: DirectoryObject | undefined, lagMs: number): void {
    const now = Date.now();
    const history = [...(this.histories.get(id) ?? []), { writtenAt: now, settledAt: now + lagMs, object }];
    const newestSettled = history.findLastIndex((version) => version.settledAt <= now);
    this.histories.set(id, history.slice(Math.max(0, newestSettled)));
    for (const listener of this.listeners) listener(id, object);
  }
}
