import type { Bag } from "../values";

/**
 * The version of `StateRecord` and of the outputs beside it. Format 2 only adds to format 1, which needs no migration.
 */
export const FORMAT = 2;

/** What the constructor tells the provider. The engine gives a dynamic provider none of it. */
export interface Options {
  name: string;
  /** "project/stack". */
  stack: string;
  /** The types of its parents, as in its URN. Absent without a parent, and before 0.3.0. */
  parents?: string;
  ignoreChanges?: string[];
  /** The arguments that the program marked secret. Those that are always secret need not be listed. */
  secrets?: string[];
  import?: string;
  /** Also if it is inherited from the parent. */
  protect?: boolean;
  /** Whether these are given. */
  dependsOn?: boolean;
  replaceOnChanges?: boolean;
}

/**
 * What the lifecycle keeps beside a resource's outputs. Only `overwritten` holds values, and it is stored encrypted.
 */
export interface StateRecord {
  format: number;
  /** The version of this package that wrote it. Those before 0.3.0 did not record it. */
  version?: string;
  tenantId: string;
  /** Tells this resource from another that has the same id. */
  instance: string;
  /** By Graph's clock, because the next run may be on a machine whose clock differs. */
  writtenAt: number;
  /** The properties that the program gave. */
  declared: string[];
  /** Those whose value was not the default: they are reset when they leave the program. */
  owned: string[];
  /** Those that a refresh overwrote with the tenant's value. */
  drifted?: string[];
  /** The ids of the resources that this one replaced, the latest first. Their deletes may still be pending. */
  replaced?: string[];
  /** The values that the tenant had before a failed update first wrote these properties. A revert puts them back. */
  overwritten?: Bag;
  /** The operation that stopped half-way, if one did. */
  incomplete?: "create" | "update";
  /** A refresh found the object, or the one that it belongs to, in deleted items. */
  deleted?: boolean;
  /** A refresh found it gone, and kept it for the repair. */
  missing?: boolean;
}

/** A resource's inputs or outputs. */
export interface Properties {
  values: Bag;
  options: Options;
  /** Absent from inputs, and from a resource that was only read with `get`. */
  record?: StateRecord;
}

export interface Stored extends Properties {
  record: StateRecord;
}

/** `ignoreChanges` holds only once the resource has been made as declared. */
export function ignoredPaths(stored: Stored, { options }: Properties): string[] | undefined {
  return stored.record.incomplete === "create" ? undefined : options.ignoreChanges;
}
