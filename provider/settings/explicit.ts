/** The settings of a `Provider` resource. */
import { AgentIdError } from "../errors";
import { type Candidates, type ConfigReader, type Found, parseBoolean, prefixOf, RANK } from "./sources";
import { SETTING_NAMES, type SettingName } from "./sources";

/** A `Provider` passes this beside its settings. It is part of the stored format. */
export const EXPLICIT = "agentid:explicit";

/** What signs in as one client, or names one. */
const CLIENT_SETTINGS: SettingName[] = [
  "accessToken",
  "clientId",
  "clientIdFilePath",
  "clientSecret",
  "clientSecretFilePath",
  "clientCertificate",
  "clientCertificatePath",
  "clientCertificatePassword",
  "adoPipelineServiceConnectionId",
  "useOidc",
  "useMsi",
  "useCli",
];
/** These belong to a workload, which any client may trust. `useOidc` on the provider says that its client does. */
const WORKLOAD_SETTINGS: SettingName[] = ["oidcToken", "oidcTokenFilePath", "oidcRequestUrl", "oidcRequestToken"];

const isArgument = ({ rank }: Found): boolean => rank === RANK.config;
const normalized = (found: Found | undefined): string | undefined => found?.text.trim().toLowerCase();

/** Whether the tenant or client that goes with a variable is not the one that the provider names. */
function belongsToAnother(variable: Found, all: Candidates): boolean {
  const differs = (candidates: Found[]): boolean => {
    const variables = candidates.filter((found) => !isArgument(found));
    const owner = variables.find((found) => prefixOf(found) === prefixOf(variable)) ?? variables[0];
    const named = candidates.find(isArgument);
    return named !== undefined && owner !== undefined && normalized(owner) !== normalized(named);
  };
  return differs(all.tenantId) || differs([...all.clientId, ...all.clientIdFilePath]);
}

/**
 * Leaves out the variables that sign in to another tenant, or as another client, than the provider's arguments name.
 */
export function forExplicitProvider(
  all: Candidates,
  config: ConfigReader,
): { candidates: Candidates; unused: string[] } {
  // Unset config often arrives as an empty string, and must not fall back to whichever tenant the variables name.
  for (const setting of ["tenantId", "clientId"] as const) {
    if (config(`agentid:${setting}`) !== undefined && !all[setting].some(isArgument))
      throw new AgentIdError("ERR_CONFIG", `The provider's \`${setting}\` is empty. Give it a value, or leave it out.`);
  }
  const wantsOidc = parseBoolean(all.useOidc.find(isArgument)?.text ?? "") === true;
  const bound = wantsOidc ? CLIENT_SETTINGS : [...CLIENT_SETTINGS, ...WORKLOAD_SETTINGS];
  const candidates = { ...all };
  const unused: string[] = [];
  for (const setting of SETTING_NAMES) {
    candidates[setting] = all[setting].flatMap((found) => {
      if (isArgument(found)) return { ...found, name: `Provider:${setting}` };
      if (!bound.includes(setting) || !belongsToAnother(found, all)) return found;
      if (found.rank < RANK.pipeline) unused.push(found.name);
      return [];
    });
  }
  return { candidates, unused };
}
