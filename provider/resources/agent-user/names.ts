/** An agent user's principal name and nickname, which no other user may have. */
import { AGENT_USER } from "../../directory/kinds";
import { patchObject, readProperties, restoreObject } from "../../directory/objects";
import { peekUsers } from "../../directory/people";
import { PERMISSIONS } from "../../directory/permissions";
import type { User } from "../../directory/types";
import { AgentIdError } from "../../errors";
import { relatedList } from "../../graph/call";
import { type GraphError, isGraphError } from "../../graph/graph-error";
import type { Query } from "../../graph/query";
import type { ReadContext, WriteContext } from "../../model/context";
import type { RuleContext } from "../../model/definition";
import { quote } from "../../text";
import { stringsIn } from "../../values";

export interface Names {
  userPrincipalName: string;
  mailNickname?: string;
}

const ORGANIZATION: Query<{ verifiedDomains?: { name: string }[] }[]> = relatedList(
  "/organization?$select=id,verifiedDomains",
  "tenant's domains",
  PERMISSIONS.readUsers,
);

export const nicknameFor = ({ userPrincipalName }: Names): string => userPrincipalName.replace(/@.*/, "");

export function nameRules({
  changed: { userPrincipalName, mailNickname },
  fail,
  isNew,
  previous,
}: RuleContext<Names>): void {
  // What is imported may be older than these rules.
  if (!isNew && !previous) return;
  if (userPrincipalName && !/^(?!\.)[\w'.!#^~-]{1,64}(?<!\.)@/.test(userPrincipalName))
    fail(
      'before its "@", `userPrincipalName` must have at most 64 of the letters A to Z, digits and \' . - _ ! # ^ ~, with no accent and no dot at either end',
    );
  if (mailNickname && /[^!-~]/.test(mailNickname)) fail("`mailNickname` must be ASCII, with no accent");
}

/** Checks a name that the user `id`, or a new user, is about to get. */
export async function checkNewName({ graph, log }: ReadContext, name: string, id?: string): Promise<void> {
  const { newUsers, replacedUsers } = graph.session.process;
  const key = name.toLowerCase();
  if (graph.session.isPreview && graph.settings.detectDrift) {
    const [organization, users] = await Promise.all([graph.peek(ORGANIZATION), peekUsers(graph, key)]);
    const domains = organization?.[0]?.verifiedDomains?.map((domain) => domain.name.toLowerCase());
    if (domains?.length && !domains.includes(key.replace(/.*@/, ""))) {
      const problem = `\`userPrincipalName\` is ${log.show("userPrincipalName", name)}, which is not on a verified domain.`;
      throw new AgentIdError("ERR_INVALID_INPUT", `${problem} The tenant has ${domains.map(quote).join(", ")}.`);
    }
    const holder = users?.find((user) => user.id !== id && user.id !== replacedUsers.get(key));
    if (holder || newUsers.get(key) === null)
      log.warn(
        `\`userPrincipalName\` is taken by ${holder ? `user ${holder.id}` : "another new user"}. \`pulumi up\` fails unless that name is free by then.`,
      );
  }
  newUsers.set(key, id ?? null);
}

/** Graph cannot take a mail address away from a user. */
export async function warnOfHeldAddress({ graph, log }: ReadContext, id: string, name: string): Promise<void> {
  const { mail, proxyAddresses } = await readProperties(graph, AGENT_USER, id, ["mail", "proxyAddresses"]);
  const addresses = stringsIn([mail, proxyAddresses]).map((address) => address.toLowerCase().replace(/^smtp:/, ""));
  if (addresses.includes(name.toLowerCase()))
    log.warn(
      "the old user keeps its mail address, so Graph may refuse the new one. Give the new user another `userPrincipalName`.",
    );
}

type IsDelay = (error: GraphError) => boolean;

/**
 * If the user that is being replaced has the name, that one is renamed first, and renamed back if `write` fails. Pulumi
 * deletes it at the end of the `up`, so a failure never costs its mailbox.
 */
export async function withNamesFreed<T>(
  { graph }: WriteContext,
  name: string | null | undefined,
  write: (isReplicationDelay?: IsDelay) => Promise<T>,
): Promise<T> {
  const oldId = name ? graph.session.process.replacedUsers.get(name.toLowerCase()) : undefined;
  if (!name || oldId === undefined) return write();
  const { mailNickname } = (await graph.get<User>(AGENT_USER.byId(oldId))) ?? {};
  const rename = (userPrincipalName: string, nickname?: string | null): Promise<void> =>
    patchObject(graph, AGENT_USER, oldId, { userPrincipalName, ...(mailNickname && { mailNickname: nickname }) });
  await rename(name.replace(/^[^@]*/, `replaced-${oldId}`), `replaced-${oldId}`);
  const stillTaken: IsDelay = (error) =>
    error.answer === "principalNameTaken" || error.mentions("property mailNickname");
  return graph.orUndo(
    () => write(stillTaken),
    "the old user's principal name",
    () => rename(name, mailNickname),
  );
}

/** Restores it under the program's name, because another user may have its old one by now. */
export async function restoreUser({ graph }: WriteContext, id: string, { userPrincipalName }: Names): Promise<void> {
  try {
    await restoreObject(graph, AGENT_USER, id, { newUserPrincipalName: userPrincipalName });
  } catch (error) {
    if (!isGraphError(error) || !(error.means === "taken" || error.mentions("conflict"))) throw error;
    const advice = "If another user has its name by now, give it another `userPrincipalName`.";
    throw new AgentIdError("ERR_CONFLICT", `${error.message} ${advice}`);
  }
}
