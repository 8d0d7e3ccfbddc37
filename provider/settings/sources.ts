/** Reads one key of the stack's configuration, such as `agentid:tenantId`. */
export type ConfigReader = (key: string) => string | undefined;

/** Every setting, with the variables of other tools that it is also read from. */
export const VARIABLES = {
  tenantId: ["AZURE_TENANT_ID", "ARM_TENANT_ID", "AZURESUBSCRIPTION_TENANT_ID"],
  clientId: ["AZURE_CLIENT_ID", "ARM_CLIENT_ID", "AZURESUBSCRIPTION_CLIENT_ID"],
  clientIdFilePath: ["ARM_CLIENT_ID_FILE_PATH"],
  accessToken: [],
  clientSecret: ["AZURE_CLIENT_SECRET", "ARM_CLIENT_SECRET"],
  clientSecretFilePath: ["ARM_CLIENT_SECRET_FILE_PATH"],
  clientCertificate: ["ARM_CLIENT_CERTIFICATE"],
  clientCertificatePath: ["AZURE_CLIENT_CERTIFICATE_PATH", "ARM_CLIENT_CERTIFICATE_PATH"],
  clientCertificatePassword: ["AZURE_CLIENT_CERTIFICATE_PASSWORD", "ARM_CLIENT_CERTIFICATE_PASSWORD"],
  useOidc: ["ARM_USE_OIDC"],
  oidcToken: ["ARM_OIDC_TOKEN"],
  oidcTokenFilePath: ["ARM_OIDC_TOKEN_FILE_PATH", "AZURE_FEDERATED_TOKEN_FILE"],
  oidcRequestUrl: ["ARM_OIDC_REQUEST_URL", "ACTIONS_ID_TOKEN_REQUEST_URL", "SYSTEM_OIDCREQUESTURI"],
  oidcRequestToken: ["ARM_OIDC_REQUEST_TOKEN", "ACTIONS_ID_TOKEN_REQUEST_TOKEN", "SYSTEM_ACCESSTOKEN"],
  adoPipelineServiceConnectionId: [
    "ARM_ADO_PIPELINE_SERVICE_CONNECTION_ID",
    "ARM_OIDC_AZURE_SERVICE_CONNECTION_ID",
    "AZURESUBSCRIPTION_SERVICE_CONNECTION_ID",
  ],
  useMsi: ["ARM_USE_MSI"],
  msiEndpoint: ["ARM_MSI_ENDPOINT"],
  useCli: ["ARM_USE_CLI"],
  environment: ["ARM_ENVIRONMENT"],
  graphEndpoint: [],
  authorityHost: ["AZURE_AUTHORITY_HOST"],
  caCertificatePath: [],
  apiVersion: [],
  detectDrift: [],
  settleTime: [],
  timeout: [],
  logFile: [],
} as const satisfies Record<string, readonly string[]>;

export type SettingName = keyof typeof VARIABLES;

/** Places in order of precedence. A CI service sets the `pipeline` variables itself, so they select no method. */
export const RANK = { config: 0, own: 1, azuread: 2, preferredPrefix: 3, otherPrefix: 4, pipeline: 5 } as const;

/** Where a setting was read. */
export interface Source {
  /** The configuration key or the variable. */
  name: string;
  rank: number;
}

export interface Found extends Source {
  /** As it was written, with any surrounding spaces. */
  text: string;
}

/** For each setting, the value that is used. */
export type Selection = Partial<Record<SettingName, Found>>;

/** Every value that is given for a setting, in order of precedence. */
export type Candidates = Record<SettingName, Found[]>;

export const SETTING_NAMES = Object.keys(VARIABLES) as SettingName[];

const AZURE_CREDENTIALS = ["AZURE_CLIENT_SECRET", "AZURE_CLIENT_CERTIFICATE_PATH"];
const ARM_CREDENTIALS = [
  "ARM_CLIENT_SECRET",
  "ARM_CLIENT_SECRET_FILE_PATH",
  "ARM_CLIENT_CERTIFICATE",
  "ARM_CLIENT_CERTIFICATE_PATH",
  "ARM_OIDC_TOKEN",
  "ARM_OIDC_TOKEN_FILE_PATH",
  "ARM_ADO_PIPELINE_SERVICE_CONNECTION_ID",
  "ARM_OIDC_AZURE_SERVICE_CONNECTION_ID",
];
const ARM_SWITCHES = ["ARM_USE_OIDC", "ARM_USE_MSI"];

/** Azure Pipelines leaves `$(name)` in place of a variable that nobody defined. */
const UNDEFINED_MACRO = /^\$\([\w.-]+\)$/;

function isSet(text: string | undefined): text is string {
  const trimmed = text?.trim() ?? "";
  return trimmed !== "" && !UNDEFINED_MACRO.test(trimmed);
}

/** `True`, `1`, `yes` and their opposites; undefined for anything else. */
export function parseBoolean(text: string): boolean | undefined {
  if (/^(true|t|1|yes|y|on)$/i.test(text.trim())) return true;
  return /^(false|f|0|no|n|off)$/i.test(text.trim()) ? false : undefined;
}

/** The `AGENTID_` variable of a setting. */
export function ownVariable(setting: SettingName): string {
  return `AGENTID_${setting.replace(/[A-Z]/g, "_$&").toUpperCase()}`;
}

/** `ARM_` if only those variables hold a credential, else `AZURE_`. This keeps a secret with its own client id. */
function preferredPrefix(env: NodeJS.ProcessEnv): string {
  const armHasCredential =
    ARM_CREDENTIALS.some((name) => isSet(env[name])) || ARM_SWITCHES.some((name) => parseBoolean(env[name] ?? ""));
  return armHasCredential && !AZURE_CREDENTIALS.some((name) => isSet(env[name])) ? "ARM_" : "AZURE_";
}

/** Reads every setting from every place. */
export function findCandidates(config: ConfigReader, env: NodeJS.ProcessEnv): Candidates {
  const preferred = preferredPrefix(env);
  const rankOf = (variable: string): number => {
    if (variable.startsWith(preferred)) return RANK.preferredPrefix;
    return /^(ARM|AZURE)_/.test(variable) ? RANK.otherPrefix : RANK.pipeline;
  };

  const find = (setting: SettingName): Found[] => {
    // The azuread provider has a config key, with our name, for each setting that has an `ARM_` variable.
    const azureadKeys = VARIABLES[setting].some((name) => name.startsWith("ARM_")) ? [`azuread:${setting}`] : [];
    const places: (Source & { text?: string })[] = [
      { name: `agentid:${setting}`, rank: RANK.config, text: config(`agentid:${setting}`) },
      { name: ownVariable(setting), rank: RANK.own, text: env[ownVariable(setting)] },
      ...azureadKeys.map((name) => ({ name, rank: RANK.azuread, text: config(name) })),
      ...VARIABLES[setting].map((name) => ({ name, rank: rankOf(name), text: env[name] })),
    ];
    return places.sort((a, b) => a.rank - b.rank).filter((place): place is Found => isSet(place.text));
  };
  return Object.fromEntries(SETTING_NAMES.map((setting) => [setting, find(setting)])) as Candidates;
}

/** What the names of one source have in common, such as `ARM_` or `azuread:`. */
export function prefixOf(source: Source | undefined): string {
  return /^[a-z-]+[:_]/i.exec(source?.name ?? "")?.[0] ?? "";
}

export const isStackConfig = (source: Source | undefined): boolean => prefixOf(source).endsWith(":");

/** Whether it is `agentid:` config or an `AGENTID_` variable, which no other tool reads. */
export const isOwn = (source: Source | undefined): boolean => source !== undefined && source.rank <= RANK.own;

/** A setting as a message names it: "`tenantId` (from ARM_TENANT_ID)". */
export function describeSetting(setting: SettingName, source: Source | undefined): string {
  if (!source) return `\`${setting}\``;
  if (prefixOf(source) === "Provider:") return `\`${setting}\` (of the Provider)`;
  return `\`${setting}\` (from ${isStackConfig(source) ? "stack config " : ""}${source.name})`;
}
