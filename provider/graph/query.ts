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
  lists(session: Session): Query<T[]>[];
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
  if (answer === undefined) return undefined;
  const value = query.checked ? query.checked(answer) : answer;
  noteObject(session, value);
  query.onRead?.(value, session);
  return value;
}
