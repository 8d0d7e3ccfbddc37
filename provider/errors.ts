/** The kinds of failure. They are stable, so programs may branch on them. */
export type ErrorCode =
  | "ERR_CONFIG"
  | "ERR_SIGN_IN"
  | "ERR_INVALID_INPUT"
  | "ERR_GRAPH"
  | "ERR_NETWORK"
  | "ERR_TIMEOUT"
  | "ERR_NOT_FOUND"
  | "ERR_AMBIGUOUS"
  | "ERR_CONFLICT"
  | "ERR_WRONG_TENANT"
  | "ERR_UNMANAGED"
  | "ERR_STATE";

/** A failure that the user can act on. It has no stack, because Pulumi would print it. */
export class AgentIdError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: { cause?: unknown },
  ) {
    super(message, options);
    this.name = "AgentIdError";
    this.stack = "";
  }
}

/** An object that is still missing after the longest replication delay. */
export class NotFoundError extends AgentIdError {
  constructor(
    readonly noun: string,
    readonly objectId: string,
    /** Set if it is in deleted items. */
    readonly deletedDateTime?: string,
  ) {
    super(
      "ERR_NOT_FOUND",
      deletedDateTime
        ? `The ${noun} ${objectId} was deleted at ${deletedDateTime}. Restore it, set \`restoreIfDeleted\` on its own resource, or take the resources under it out of the program.`
        : `There is no ${noun} with the object id ${objectId} in this tenant. Check that it is an object id, not an appId.`,
    );
  }
}

/** A create found its name or place taken. The lifecycle then adopts the object, restores it or fails. */
export class AlreadyExistsError extends AgentIdError {
  constructor(
    message: string,
    /** When we sent a request that may have created the object, in this run or in a killed one. */
    readonly attemptedAt?: number,
    cause?: unknown,
  ) {
    super("ERR_CONFLICT", message, { cause });
  }
}

export function heldByDeleted(name: string, id: string): AgentIdError {
  const advice = "Set `restoreIfDeleted: true` to get it back, delete it permanently in Entra, or choose another name.";
  return new AgentIdError("ERR_CONFLICT", `${name} is held by ${id}, which is in deleted items. ${advice}`);
}

export function isNotFound(error: unknown): error is AgentIdError {
  return error instanceof AgentIdError && error.code === "ERR_NOT_FOUND";
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return typeof error === "object" && error !== null && "message" in error ? String(error.message) : String(error);
}

/** For `catch`: an object that has been deleted gives undefined. */
export function unlessDeleted(error: unknown): undefined {
  if (!(error instanceof NotFoundError)) throw error;
}
