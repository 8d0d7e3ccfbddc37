import { connect, Session } from "../graph/session";
import { readSettings } from "../settings/settings";
import { printable } from "../text";
import type { Terminal } from "./command";

/** Signs in with the terminal's variables, and prints what looks wrong with that. */
export async function openSession({ env, err }: Terminal): Promise<Session> {
  const session = new Session(connect(readSettings(() => undefined, env)));
  for (const warning of (await session.client.caller()).warnings) err(`warning: ${printable(warning)}`);
  session.hasWarnedOfSignIn = true;
  return session;
}
