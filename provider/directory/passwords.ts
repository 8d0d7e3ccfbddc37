import { randomInt, randomUUID } from "node:crypto";
import { SECOND } from "../duration";
import { createOnce } from "../graph/create-once";
import { isAnswer } from "../graph/graph-error";
import { find, readWhole } from "../graph/replication";
import type { GraphWriter } from "../graph/writer";
import type { WriteContext } from "../model/context";
import { removeIfAllowed } from "../model/gate";
import { idBuilder } from "../schema/ids";
import { cacheBlueprintWrite, readBlueprint } from "./blueprints";
import { BLUEPRINT } from "./kinds";
import { PERMISSIONS } from "./permissions";
import type { Blueprint, PasswordCredential } from "./types";

type Request = Partial<Record<"displayName" | "startDateTime" | "endDateTime", string>>;
type IssuedPassword = PasswordCredential & { secretText: string };

/** It differs from a `BlueprintPassword`'s id, which goes on naming the first password after that has been removed. */
export const passwordKey = idBuilder("{blueprintId}/passwordCredentials/{keyId}");

/** The key of a password whose overlap has ended. It keeps a guard away, and leaves the removal to the password's child. */
export const outgoingKey = (blueprintId: string, keyId: string): string =>
  `${passwordKey(blueprintId, keyId)}/outgoing`;

const iso = (time: number): string => new Date(time).toISOString();

function sameInstant(live: string, sent: string): boolean {
  const precision = live.includes(".") ? 1 : SECOND;
  return Math.floor(Date.parse(live) / precision) === Math.floor(Date.parse(sent) / precision);
}

function cachePasswordWrite(graph: GraphWriter, blueprintId: string, keyId: string, added?: PasswordCredential): void {
  cacheBlueprintWrite(graph, blueprintId, ({ passwordCredentials: all }) => ({
    passwordCredentials: all.filter((password) => password.keyId !== keyId).concat(added ?? []),
  }));
}

/** Adds a password that lives for `lifetimeMs`, unless the request has an end of its own. */
export function addPassword(
  context: WriteContext,
  blueprintId: string,
  request: Request,
  lifetimeMs: number,
): Promise<IssuedPassword> {
  const { graph } = context;
  return graph.withLock(blueprintId, async () => {
    if (request.startDateTime || request.endDateTime) {
      const endDateTime = request.endDateTime ?? iso(Date.parse(request.startDateTime ?? "") + lifetimeMs);
      return addOnce(context, blueprintId, { ...request, endDateTime, keyId: randomUUID() });
    }
    // The read also tells us Graph's time. The random part tells this password from one that is made at the same moment.
    await readBlueprint(graph, blueprintId);
    const start = graph.session.clock.now() - randomInt(Math.ceil(Math.min(lifetimeMs / 100, SECOND)));
    const timed = { ...request, endDateTime: iso(start + lifetimeMs) };
    return addOnce(context, blueprintId, timed).catch((error: unknown) => {
      if (!isAnswer(error, "lifetimeTooLong")) throw error;
      // A policy measures from Graph's own start, and we know its clock only to the second. With both dates it is exact.
      return addOnce(context, blueprintId, { ...timed, startDateTime: iso(start) });
    });
  });
}

/**
 * Adds exactly one password. One whose answer was lost is useless, since its secret cannot be read again. It is
 * removed only if it is certainly ours: by its random end, or else by the `keyId` that we asked for, if Graph took
 * that.
 */
async function addOnce(
  context: WriteContext,
  blueprintId: string,
  request: Request & { endDateTime: string; keyId?: string },
): Promise<IssuedPassword> {
  const { graph, log, ownership } = context;
  const path = `${BLUEPRINT.path(blueprintId)}/addPassword`;
  const passwords = async (): Promise<PasswordCredential[]> =>
    (await readBlueprint(graph, blueprintId)).passwordCredentials;
  const madeWith = async ([end = "", ...before]: string[]): Promise<PasswordCredential[]> =>
    (await passwords()).filter(
      ({ keyId, displayName, endDateTime }) =>
        sameInstant(endDateTime, end) &&
        (request.displayName === undefined || displayName === request.displayName) &&
        !before.includes(keyId) &&
        !ownership.isManaged(passwordKey(blueprintId, keyId)),
    );
  const discard = async (keyId: string, isOurs: boolean, cause: string): Promise<undefined> => {
    // Nobody has its secret, so nobody can want or need it.
    if (isOurs) await revoke(graph, blueprintId, keyId);
    else log.warn(`${cause} may have left password ${keyId}. If nobody uses it, remove it.`);
  };

  const interrupted = graph.journal.interrupted(path);
  if (interrupted) {
    const [certainty, ...clues] = interrupted.clues;
    const leftovers = await readWhole(graph, "what an interrupted run left", () => madeWith(clues));
    for (const { keyId } of leftovers) {
      const isOurs = certainty === keyId || (certainty === "distinctive" && leftovers.length === 1);
      await discard(keyId, isOurs, "an interrupted run");
      if (isOurs) log.warn(`removed password ${keyId}, which an interrupted run left.`);
    }
  }

  const before = await (request.keyId ? graph.fresh(passwords) : passwords());
  const clues = [request.endDateTime, ...before.map(({ keyId }) => keyId)];
  const issued = await createOnce<PasswordCredential>(graph, {
    method: "POST",
    path,
    body: { passwordCredential: request },
    action: `add a password to blueprint ${blueprintId}`,
    permission: PERMISSIONS.credentials,
    clues: [request.keyId ?? "distinctive", ...clues],
    candidates: () => madeWith(clues),
    recover({ keyId }) {
      clues.push(keyId);
      return discard(keyId, [undefined, keyId].includes(request.keyId), "a lost answer");
    },
  });
  const { secretText, ...metadata } = issued as IssuedPassword;
  ownership.keep(passwordKey(blueprintId, issued.keyId));
  cachePasswordWrite(graph, blueprintId, issued.keyId, metadata);
  return { ...metadata, secretText };
}

async function revoke(graph: GraphWriter, blueprintId: string, keyId: string): Promise<void> {
  await graph.remove({
    method: "POST",
    path: `${BLUEPRINT.path(blueprintId)}/removePassword`,
    body: { keyId },
    action: `remove password ${keyId} from blueprint ${blueprintId}`,
    permission: PERMISSIONS.credentials,
  });
  cachePasswordWrite(graph, blueprintId, keyId);
}

/** Returns whether it removed the password. */
export function removePassword(context: WriteContext, blueprintId: string, keyId: string): Promise<boolean> {
  const { graph, ownership } = context;
  const key = passwordKey(blueprintId, keyId);
  const readHint = async (): Promise<string | null | undefined> =>
    (await readBlueprint(graph, blueprintId)).passwordCredentials.find((password) => password.keyId === keyId)?.hint;
  return graph.withLock(blueprintId, async () => {
    if (ownership.wasRemoved(key)) return false;
    const needsHint = graph.session.run.events.has("consumer behind");
    const hint = needsHint ? await find(graph, `password ${keyId}`, readHint) : undefined;
    return removeIfAllowed(context, { keys: [key], isCredential: true, hint }, () => revoke(graph, blueprintId, keyId));
  });
}

/** Graph may list the password of a signing key as a password of its own. */
export function ownPasswords({ passwordCredentials, keyCredentials }: Blueprint): PasswordCredential[] {
  const paired = keyCredentials
    .filter(({ type, customKeyIdentifier }) => type === "X509CertAndPassword" && customKeyIdentifier)
    .map((key) =>
      passwordCredentials.findLast(
        (one) => one.customKeyIdentifier === key.customKeyIdentifier && one.endDateTime === key.endDateTime,
      ),
    );
  return passwordCredentials.filter((password) => !paired.includes(password));
}
