import { RANK, type SettingName, type Source } from "./sources";

export interface Method {
  kind:
    | "accessToken"
    | "certificate"
    | "secret"
    | "oidcToken"
    | "oidcTokenFile"
    | "azurePipelines"
    | "gitHub"
    | "managedIdentity"
    | "cli";
  /** The setting that selected it. */
  setting: SettingName;
}

interface MethodSettings {
  useOidc?: boolean;
  useMsi: boolean;
  sources: Partial<Record<SettingName, Source>>;
}

const rankOf = (settings: MethodSettings, setting: SettingName): number => settings.sources[setting]?.rank ?? Infinity;

/** The methods that are asked for, in the order in which the azuread provider tries them. */
function requested(settings: MethodSettings): Method[] {
  const { useOidc, sources } = settings;
  const methods: Method[] = [];
  const offer = (kind: Method["kind"], setting: SettingName): void => {
    if (rankOf(settings, setting) < RANK.pipeline) methods.push({ kind, setting });
  };

  offer("accessToken", "accessToken");
  offer("certificate", "clientCertificate");
  offer("certificate", "clientCertificatePath");
  offer("secret", "clientSecret");
  offer("secret", "clientSecretFilePath");
  if (useOidc !== false) {
    offer("oidcToken", "oidcToken");
    offer("oidcTokenFile", "oidcTokenFilePath");
    offer("azurePipelines", "adoPipelineServiceConnectionId");
    const inAzurePipelines =
      sources.adoPipelineServiceConnectionId !== undefined || sources.oidcRequestUrl?.name === "SYSTEM_OIDCREQUESTURI";
    const pipeline = inAzurePipelines ? "azurePipelines" : "gitHub";
    if (sources.oidcRequestUrl) offer(pipeline, useOidc ? "useOidc" : "oidcRequestUrl");
  }
  if (settings.useMsi) offer("managedIdentity", "useMsi");
  return methods;
}

/** Of the methods that the settings ask for, the one of highest precedence. Undefined if they name no credential. */
export function requestedMethod(settings: MethodSettings): Method | undefined {
  const methods = requested(settings);
  const rank = ({ setting }: Method): number => {
    // `useOidc` asks for any kind of OIDC, so a configured token or token file gets its precedence.
    const given = setting === "oidcToken" || setting === "oidcTokenFilePath";
    const injected = settings.sources[setting]?.name === "AZURE_FEDERATED_TOKEN_FILE";
    if (injected && methods.some((other) => other.setting === "useOidc")) return RANK.pipeline;
    return Math.min(rankOf(settings, setting), given && settings.useOidc ? rankOf(settings, "useOidc") : Infinity);
  };
  return methods.toSorted((a, b) => rank(a) - rank(b))[0];
}
