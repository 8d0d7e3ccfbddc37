import "./loopback.mjs";
import { loadAuthConfigFromEnv, MsalTokenProvider } from "@microsoft/agents-hosting";

const { connections, ...settings } = loadAuthConfigFromEnv();
// The SDK would ask Azure's metadata address for a managed identity's token.
const token =
  settings.authType === "FederatedCredentials"
    ? undefined
    : await new MsalTokenProvider(settings).getAgenticApplicationToken(settings.tenantId, process.env.AGENT_CLIENT_ID);
console.log(JSON.stringify({ settings, token }));
