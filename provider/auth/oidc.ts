import { readSettingText, settingError } from "../settings/files";
import type { Method } from "../settings/method";
import type { Settings } from "../settings/settings";
import { prefixOf } from "../settings/sources";
import type { HttpRequest, Transport } from "../transport/transport";
import { exchange, jsonOf, SignInFailure } from "./failure";

/** How to request an OIDC token from a pipeline service. */
interface Issuer {
  method: string;
  query: Record<string, string>;
  /** The member of the answer that holds the token. */
  member: string;
  fix: string;
}

/** Each national cloud expects its own audience in a federated token. */
const AUDIENCES: Record<string, string> = {
  "https://login.microsoftonline.us": "api://AzureADTokenExchangeUSGov",
  "https://login.chinacloudapi.cn": "api://AzureADTokenExchangeChina",
};

function gitHub(settings: Settings, { setting }: Method): Issuer {
  // The azuread provider asks for the public audience in every cloud, and credentials made for it expect that one.
  const madeForAzuread = ["ARM_", "azuread:"].includes(prefixOf(settings.sources[setting]));
  const national = madeForAzuread ? undefined : AUDIENCES[settings.authorityHost];
  return {
    method: "GET",
    query: { audience: national ?? "api://AzureADTokenExchange" },
    member: "value",
    fix: "Give the job `permissions: id-token: write`.",
  };
}

// The SDK's AzurePipelinesCredential reads its address from one fixed variable, and so ignores `oidcRequestUrl`.
function azurePipelines(settings: Settings): Issuer {
  const serviceConnectionId = settings.adoPipelineServiceConnectionId;
  if (serviceConnectionId === undefined) {
    throw new SignInFailure("`adoPipelineServiceConnectionId` is not set", {
      fix: "Set ARM_ADO_PIPELINE_SERVICE_CONNECTION_ID, or run Pulumi inside an Azure CLI task.",
    });
  }
  return {
    method: "POST",
    query: { "api-version": "7.1", serviceConnectionId },
    member: "oidcToken",
    fix: "Map `SYSTEM_ACCESSTOKEN: $(System.AccessToken)` in the step's `env`, and let the pipeline use the connection.",
  };
}

function tokenRequest(settings: Settings, issuer: Issuer): HttpRequest {
  const { oidcRequestUrl, oidcRequestToken } = settings;
  if (oidcRequestUrl === undefined) {
    throw new SignInFailure("`oidcRequestUrl` is not set", { fix: "Run this in the pipeline, which provides it." });
  }
  if (oidcRequestToken === undefined) throw new SignInFailure("`oidcRequestToken` is not set", { fix: issuer.fix });
  if (!/^https:/i.test(oidcRequestUrl) || !URL.canParse(oidcRequestUrl)) {
    throw settingError(settings, "oidcRequestUrl", "must be an https URL");
  }
  const url = new URL(oidcRequestUrl);
  for (const [name, value] of Object.entries(issuer.query)) {
    if (!url.searchParams.has(name)) url.searchParams.set(name, value);
  }
  const headers = {
    accept: "application/json",
    authorization: `Bearer ${oidcRequestToken}`,
    "content-type": "application/json",
    // Azure DevOps otherwise answers a bad token with its sign-in page.
    "x-tfs-fedauthredirect": "Suppress",
  };
  return { method: issuer.method, url: url.href, headers };
}

/** The OIDC token to exchange at Entra. It is fetched or read again each time, because it expires within minutes. */
export async function federatedToken(settings: Settings, method: Method, transport: Transport): Promise<string> {
  const { kind } = method;
  if (kind === "oidcToken" && settings.oidcToken !== undefined) return settings.oidcToken;
  if (kind === "oidcTokenFile") return readSettingText(settings, "oidcTokenFilePath");

  const issuer = kind === "azurePipelines" ? azurePipelines(settings) : gitHub(settings, method);
  const response = await exchange(transport, tokenRequest(settings, issuer));
  const token = jsonOf(response)?.[issuer.member];
  if (typeof token === "string" && token !== "") return token;
  throw new SignInFailure(`the pipeline gave no OIDC token (status ${response.status})`, { fix: issuer.fix });
}
