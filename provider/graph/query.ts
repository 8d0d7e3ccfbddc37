import type { Bag } from "../values";
import type { Read } from "./call";
import { noteObject, unexplainedUntil } from "./new-objects";
import type { RetryBudget } from "./retry-budget";
import type { Session } from "./session";

/** A GET request that returns a `T`. */
export interface Query<T> extends Read {
  /** Returns the part of an answer that is what was asked for, or throws. */
  checked?(this: void, value: T): T;
  /** Is called with each value as Graph returned it. */
  onRead?(this: void, value: T, session: Session): void;
  /** For an object's own read: how to find more of its kind, to read them ahead. */
  siblings?: Siblings;
  bulk?: Bulk<T>;
}

/** How lists can answer a read about one object. */
export interface Bulk<T> {
  /** The member of an entry that has the object's id. */
  key: string;
  /** The path of a list that has this object among many, if one is known. */
  listWith?(id: string, session: Session): string | undefined;
  /** The path of a list of just these objects. */
  listOf(ids: string[]): string;
  /** What the object's own read would return, or undefined if its entries leave that in doubt. */
  valueOf(this: void, entries: Bag[]): T | undefined;
}

/** An entry of a list. */
export interface Listed {
  id: string;
  createdByAppId?: string | null;
}

/** How to find the objects of one kind that a run is likely to ask about. */
export interface Siblings<T extends Listed = Listed> {
  /** The resource class that manages them. */
  type: string;
  /** The paths of the lists that have them. */
  lists(session: Session): string[];
  onListed?(this: void, object: T, session: Session): void;
  /**
   * A test for the objects that are surely this stack's. `addresses` are those of the program's resources of `type`.
   */
  ours(session: Session, addresses: string[]): (object: T) => boolean;
}

/** Sends a read, whatever the cache has. */
export async function sendQuery<T>(session: Session, query: Query<T>, budget: RetryBudget): Promise<T | undefined> {
  const hooks = {
    onNextPage: () => session.cache.multiPage.add(query.path),
    delayedUntil: unexplainedUntil(session, query),
  };
  const answer = await session.client.read<T>(query, budget, hooks);
  return answer === undefined ? undefined : accepted(session, query, answer);
}

/** Checks an answer, and notes what it shows. */
export function accepted<T>(session: Session, query: Query<T>, answer: T): T {
  const value = query.checked ? query.checked(answer) : answer;
  noteObject(session, value);
  query.onRead?.(value, session);
  return value;
}
