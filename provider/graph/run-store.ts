import type { Session } from "./session";

/** Declares a value that lasts for one run, or one such value for each key. The module that declares it owns it. */
export function runStore<T>(initial: (session: Session) => T): (session: Session, key?: string) => T {
  const runs = new WeakMap<Session, Map<string, T>>();
  return (session, key = "") => {
    const values = runs.get(session) ?? new Map<string, T>();
    if (!values.has(key)) runs.set(session, values.set(key, initial(session)));
    return values.get(key) as T;
  };
}

type IdSet = { add(id: string): void; has(id: string): boolean };

/** Declares a set of ids that a run's provider processes share: all of them, or those of one tenant. */
export function sharedIds(what: string, within: "run" | "tenant"): (session: Session) => IdSet {
  return ({ channel, stackTenantId }) => {
    const name = within === "tenant" ? `${what} in ${stackTenantId}` : what;
    return { add: (id) => channel.note(name, id, true), has: (id) => channel.noted(name, id) === true };
  };
}

type IdList = { add(id: string): void; all(): string[] };

/** Declares a list of ids for each object, which a run's provider processes share. */
export function sharedLists(what: string): (session: Session, objectId: string) => IdList {
  return ({ channel }, objectId) => ({
    add: (id) => channel.share(what, objectId, id),
    all: () => channel.shared(what, objectId),
  });
}
