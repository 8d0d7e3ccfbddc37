import { DAY, DURATION_HINT, MINUTE, parseDuration } from "../duration";
import { AgentIdError } from "../errors";
import { cloudAt, cloudNamed, PUBLIC_CLOUD } from "./clouds";
import { EXPLICIT, forExplicitProvider } from "./explicit";
import { selectSettings } from "./selection";
import { type ConfigReader, describeSetting, findCandidates, parseBoolean, RANK } from "./sources";
import type { Found, SettingName, Source } from "./sources";

export type { ConfigReader };

/** A tenant id or a client id, in lower case, and where it was read. */
export interface NamedId extends Source {
  id: string;
}

/** The provider's configuration. `docs/signing-in.md` describes each setting. */
export interface Settings {
  /** An origin, without a trailing slash. */
  graphEndpoint: string;
  /** An origin, without a trailing slash. */
  authorityHost: string;
  caCertificatePath?: string;
  apiVersion: "v1.0" | "beta";
  detectDrift: boolean;
  settleTimeMs: number;
  timeoutMs: number;
  logFile?: string;

  /** A GUID or one of the tenant's domain names, in lower case. */
  tenantId?: string;
  clientId?: string;
  clientIdFilePath?: string;
  accessToken?: string;
  clientSecret?: string;
  clientSecretFilePath?: string;
  clientCertificate?: string;
  clientCertificatePath?: string;
  clientCertificatePassword?: string;
  /** When unset, a configured OIDC token is used, but none is requested from the pipeline. */
  useOidc?: boolean;
  oidcToken?: string;
  oidcTokenFilePath?: string;
  oidcRequestUrl?: string;
  oidcRequestToken?: string;
  adoPipelineServiceConnectionId?: string;
  useMsi: boolean;
  msiEndpoint?: string;
  useCli: boolean;

  /** Set for a `Provider` resource. The variables are those that sign in to another tenant or as another client. */
  provider?: { unusedVariables: string[] };
  /** Where each given setting came from. */
  sources: Partial<Record<SettingName, Source>>;
  /** Every tenant that config or a variable names by its GUID, whether it is used or not. */
  namedTenants: NamedId[];
  /** The same for client ids. */
  namedClients: NamedId[];
}

/** How to read one kind of value. `parse` gives undefined for text that it refuses. */
interface Format<T> {
  parse(text: string): T | undefined;
  expected: string;
}

const GUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;
const DOMAIN = /^[a-z0-9-]+(\.[a-z0-9-]+)+$/i;

const BOOLEAN: Format<boolean> = { parse: parseBoolean, expected: "must be true or false" };
const DURATION: Format<number> = { parse: parseDuration, expected: DURATION_HINT };
const TIMEOUT: Format<number> = {
  // Node's timers fire at once when set beyond 24.8 days.
  parse: (text) => [parseDuration(text)].find((ms) => ms !== undefined && ms > 0 && ms <= 24 * DAY),
  expected: 'must be a duration above zero and up to 24 days, such as "5m" or "90s"',
};
const TENANT: Format<string> = {
  parse: (text) => (GUID.test(text) || DOMAIN.test(text) ? text.toLowerCase() : undefined),
  expected: "must be the directory (tenant) id, a GUID, or a domain name such as contoso.onmicrosoft.com",
};
const CLIENT: Format<string> = {
  parse: (text) => (GUID.test(text) ? text.toLowerCase() : undefined),
  expected: "must be the application (client) id, a GUID",
};
const API_VERSION: Format<Settings["apiVersion"]> = {
  parse: (text) => (["v1.0", "beta"] as const).find((version) => version === text.toLowerCase()),
  expected: 'must be "v1.0" or "beta"',
};
const CLOUD = { parse: cloudNamed, expected: 'must be "public", "usgovernment", "dod" or "china"' };
const HTTP_URL: Format<string> = {
  parse: (text) => (/^https?:\/\//i.test(text) && URL.canParse(text) ? text : undefined),
  expected: "must be an http or https URL",
};

const origin = (example: string): Format<string> => ({
  parse(text) {
    // Azure's own tools accept a bare host name.
    const address = text.includes("://") ? text : `https://${text}`;
    if (!URL.canParse(address)) return undefined;
    const url = new URL(address);
    return url.protocol === "https:" && url.href.replace(/\/+$/, "") === url.origin ? url.origin : undefined;
  },
  expected: `must be an https address with no path, version or tenant in it, such as ${example}`,
});

/** The tenants of Pulumi's other Azure providers. They are compared with ours, and never signed in to. */
function otherProviderTenants(config: ConfigReader): Found[] {
  const keys = ["azure-native:tenantId", "azure:tenantId"];
  return keys.map((name) => ({ name, rank: RANK.azuread, text: config(name) ?? "" }));
}

/** Only GUIDs are kept: a domain name cannot be compared with a token's tenant, and other text may be a secret. */
function namedIds(all: Found[]): NamedId[] {
  return all
    .map(({ text, ...source }) => ({ ...source, id: text.trim().toLowerCase() }))
    .filter(({ id }) => GUID.test(id));
}

/**
 * Reads stack config, then `AGENTID_` variables, then the settings of Azure's tools. It opens no file and needs no
 * credentials, so a preview works offline. A refused value is never repeated: it may be a misplaced secret.
 */
export function readSettings(config: ConfigReader, env: NodeJS.ProcessEnv): Settings {
  const everything = findCandidates(config, env);
  const explicit = config(EXPLICIT) === undefined ? undefined : forExplicitProvider(everything, config);
  const candidates = explicit?.candidates ?? everything;
  const found = selectSettings(candidates, config);
  const text = (setting: SettingName): string | undefined => found[setting]?.text.trim();
  const read = <T>(setting: SettingName, format: Format<T>): T | undefined => {
    const given = text(setting);
    if (given === undefined) return undefined;
    const value = format.parse(given);
    if (value !== undefined) return value;
    throw new AgentIdError("ERR_CONFIG", `The setting ${describeSetting(setting, found[setting])} ${format.expected}.`);
  };

  const graphEndpoint = read("graphEndpoint", origin(PUBLIC_CLOUD.graphEndpoint));
  const authorityHost = read("authorityHost", origin(PUBLIC_CLOUD.authorityHost));
  // A token is valid in one cloud only, so a national Graph host implies that cloud's sign-in host, and the reverse.
  const cloud = read("environment", CLOUD) ?? cloudAt(graphEndpoint) ?? cloudAt(authorityHost) ?? PUBLIC_CLOUD;

  return {
    graphEndpoint: graphEndpoint ?? cloud.graphEndpoint,
    authorityHost: authorityHost ?? cloud.authorityHost,
    caCertificatePath: text("caCertificatePath"),
    apiVersion: read("apiVersion", API_VERSION) ?? "v1.0",
    detectDrift: read("detectDrift", BOOLEAN) ?? true,
    settleTimeMs: read("settleTime", DURATION) ?? MINUTE,
    timeoutMs: read("timeout", TIMEOUT) ?? 5 * MINUTE,
    logFile: text("logFile"),
    tenantId: read("tenantId", TENANT),
    clientId: read("clientId", CLIENT),
    clientIdFilePath: text("clientIdFilePath"),
    accessToken: text("accessToken"),
    clientSecret: text("clientSecret"),
    clientSecretFilePath: text("clientSecretFilePath"),
    clientCertificate: text("clientCertificate"),
    clientCertificatePath: text("clientCertificatePath"),
    // Not trimmed: a password may begin or end with a space.
    clientCertificatePassword: found.clientCertificatePassword?.text,
    useOidc: read("useOidc", BOOLEAN),
    oidcToken: text("oidcToken"),
    oidcTokenFilePath: text("oidcTokenFilePath"),
    oidcRequestUrl: text("oidcRequestUrl"),
    oidcRequestToken: text("oidcRequestToken"),
    adoPipelineServiceConnectionId: text("adoPipelineServiceConnectionId"),
    useMsi: read("useMsi", BOOLEAN) ?? false,
    msiEndpoint: read("msiEndpoint", HTTP_URL),
    useCli:
      read("useCli", BOOLEAN) ?? !(explicit && (explicit.unused.length > 0 || found.clientId?.rank === RANK.config)),
    provider: explicit && { unusedVariables: explicit.unused },
    sources: Object.fromEntries(
      Object.entries(found).flatMap(([setting, source]) =>
        source ? [[setting, { name: source.name, rank: source.rank }]] : [],
      ),
    ),
    namedTenants: namedIds([...candidates.tenantId, ...otherProviderTenants(config)]),
    namedClients: namedIds(candidates.clientId),
  };
}
