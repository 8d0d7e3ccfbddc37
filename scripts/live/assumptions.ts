/** Asks the tenant the questions that public sources leave open. */
import { UNKNOWN_ANSWERS, type Unknowns } from "../../emulator";
import { messageOf } from "../../provider/errors";
import { BLUEPRINT_PROBES } from "./probes/blueprint";
import { CREDENTIAL_PROBES } from "./probes/credentials";
import { FAMILY_PROBES } from "./probes/family";
import { type Given, type Probes, Scratch } from "./probes/scratch";
import type { LiveTenant } from "./tenant";

type Switch = keyof Unknowns;

export const PROBES: Probes = { ...FAMILY_PROBES, ...BLUEPRINT_PROBES, ...CREDENTIAL_PROBES };

const OTHER_CLIENT = "it needs a client with other permissions";
const LIMIT = "it would use up a limit of the tenant";
const TRUSTS_GITHUB = "it would let a GitHub repository sign in";

/** Why each other switch has no probe. */
export const NOT_PROBED: Partial<Record<Switch, string>> = {
  typeWithoutODataVersion: "it could leave an ordinary application behind",
  signingKeyAddsPassword: "it would upload a private key",
  keyReadLimitCountsSingleGets: LIMIT,
  blueprintQuota: LIMIT,
  inheritableLimit: "it needs 51 APIs",
  subjectOnlyGitHubExpression: TRUSTS_GITHUB,
  brokenAnswerInBatch: TRUSTS_GITHUB,
  appOnlyVerifiedPublisher: "the lifecycle tries it, with --publisher",
  renamedUserHolds: "it needs a mailbox, which can take hours to appear",
  concurrencyStatus: "it cannot be caused on purpose",
  refuseDirectoryAccessAsUser: OTHER_CLIENT,
  directoryWriteHidesAgentPermissions: OTHER_CLIENT,
  agentListNeedsAgentPermission: OTHER_CLIENT,
  agentSponsorReads: OTHER_CLIENT,
  federatedDeletePermission: OTHER_CLIENT,
  uncastWritesNeedBroadPermission: OTHER_CLIENT,
  broadReadPermissions: OTHER_CLIENT,
  unreadableExpansion: OTHER_CLIENT,
};

export interface Answers {
  /** The emulator takes this as its option `unknowns`. */
  answers: Partial<Unknowns>;
  /** The reason for each other switch. */
  notTried: Partial<Record<Switch, string>>;
}

export async function probeAssumptions(tenant: LiveTenant, prefix: string, given: Given): Promise<Answers> {
  const probes = Object.entries(PROBES) as [Switch, (scratch: Scratch) => Promise<unknown>][];
  const results = await Promise.allSettled(probes.map(([, probe]) => probe(new Scratch(tenant, prefix, given))));
  const found: Answers = { answers: {}, notTried: { ...NOT_PROBED } };
  for (const [index, [name]] of probes.entries()) {
    const result = results[index];
    if (result?.status === "fulfilled") Object.assign(found.answers, { [name]: result.value });
    else found.notTried[name] = messageOf(result?.reason);
  }
  return found;
}

export function reportLines({ answers, notTried }: Answers): string[] {
  const line = (verdict: string, name: string, detail: string): string => `${verdict.padEnd(14)}${name}: ${detail}`;
  const tried = Object.entries(answers).map(([name, answer]) => {
    const [assumed] = UNKNOWN_ANSWERS[name as Switch];
    return line(answer === assumed ? "held" : "did not hold", name, `assumed ${assumed}, found ${answer}`);
  });
  return [...tried, ...Object.entries(notTried).map(([name, reason]) => line("not tried", name, reason))];
}
