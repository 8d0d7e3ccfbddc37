import { grantedKeys } from "../../provider/directory/grants";
import { inheritedKeys } from "../../provider/resources/inheritable-permission";
import { hasUnknown } from "../../provider/schema/unknown";
import { type Bag, isBag, mapValues } from "../../provider/values";

export interface Declaration {
  type: string;
  args: Bag;
  options: {
    ignoreChanges?: string[];
    import?: string;
    dependsOn?: string[];
    protect?: boolean;
    deleteBeforeReplace?: boolean;
    replaceOnChanges?: string[];
    // Only the real engine knows the rest.
    parent?: string;
    provider?: string;
    replaceWith?: string[];
    /** Makes it a `get`. */
    id?: string;
    /** In place of its key in the program, so that two can have one name. */
    name?: string;
    /** Takes its class from a second copy of the package. */
    fromLibrary?: boolean;
    /** Makes it inside an `apply` that takes this long. */
    afterMs?: number;
    /** The `apply` that would make it fails. */
    throws?: boolean;
    aliases?: { name: string }[];
  };
}

/** Resources by name, each after those that it depends on. */
export type Program = Record<string, Declaration>;

const GUARD_LISTS: Record<string, (outputs: Bag) => unknown[]> = {
  credentials: ({ keyId, credentialId, previousKeyIds = [] }) => [keyId ?? credentialId, previousKeyIds].flat(),
  agents: ({ id }) => [id],
  permissions({ id, args, ...outputs }) {
    if (typeof id !== "string" || hasUnknown([outputs.roles, outputs.scopes])) return [undefined];
    if ("assigneeId" in outputs) return [id];
    return "principalId" in outputs ? grantedKeys(id, outputs) : inheritedKeys(id, args);
  },
};

/** A value that comes from other resources' outputs. An `output` that is a guard's list gives what the guard makes of them. */
export class Ref {
  constructor(
    readonly names: string[],
    readonly output: string,
  ) {}

  resolve(all: Bag[]): unknown {
    return this.output in GUARD_LISTS ? all.flatMap(GUARD_LISTS[this.output]) : all[0]?.[this.output];
  }
}

export class Secret {
  constructor(readonly secret: unknown) {}
}

export const declare = (type: string, args: object, options: Declaration["options"] = {}): Declaration => ({
  type,
  args: args as Bag,
  options,
});
export const ref = (name: string, output = "id"): Ref => new Ref([name], output);
export const credentials = (...names: string[]): Ref => new Ref(names, "credentials");
export const permissions = (...names: string[]): Ref => new Ref(names, "permissions");
export const agents = (...names: string[]): Ref => new Ref(names, "agents");
export const secret = (value: unknown): Secret => new Secret(value);

export function findAll<T>(value: unknown, type: new (...args: never[]) => T): T[] {
  if (value instanceof type) return [value];
  return typeof value === "object" && value !== null
    ? Object.values(value).flatMap((member) => findAll(member, type))
    : [];
}

export function resolved(value: unknown, resolve: (reference: Ref) => unknown): unknown {
  if (value instanceof Ref) return resolve(value);
  if (value instanceof Secret) return resolved(value.secret, resolve);
  if (Array.isArray(value)) return value.map((item) => resolved(item, resolve));
  return isBag(value) ? mapValues(value, (member) => resolved(member, resolve)) : value;
}
