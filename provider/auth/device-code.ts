import { DeviceCodeCredential } from "@azure/identity";
import { AgentIdError, messageOf } from "../errors";
import type { Settings } from "../settings/settings";
import { printable } from "../text";
import type { Transport } from "../transport/transport";
import { exchange, jsonOf, SignInFailure } from "./failure";
import { sendingThrough } from "./http-client";

/** By Entra's AADSTS number. */
const FIXES: Record<string, string> = {
  7000218: 'Turn on "Allow public client flows" under Authentication in the application\'s registration.',
  700016: "Check that the client id is the application (client) id, and that the tenant is its tenant.",
  65001: "Give the application delegated permissions on Microsoft Graph, with admin consent.",
  53003: "A Conditional Access policy blocks this sign-in: ask the tenant's administrator.",
  90002: "Check the tenant id, and AGENTID_ENVIRONMENT if the tenant is in a national cloud.",
};

/** Signs a person in to Graph through a public client. `prompt` gets the sentence that tells them where to go. */
export async function signInByDeviceCode(
  { authorityHost, graphEndpoint }: Settings,
  client: Record<"tenantId" | "clientId", string>,
  transport: Transport,
  prompt: (message: string) => void,
): Promise<{ token: string; expiresAt: number }> {
  // MSAL replaces these errors with its own, so the original is kept here.
  let failure: Error | undefined;
  const toEntra: Transport = async (request) => {
    try {
      const response = await exchange(transport, request);
      const { error, error_description: description } = jsonOf(response) ?? {};
      if (typeof error !== "string" || error === "authorization_pending") return response;
      const [reason = ""] = (typeof description === "string" ? description : error).split(/[\r\n]|Trace ID:/);
      throw new SignInFailure(reason, { fix: FIXES[/AADSTS(\d+)/.exec(reason)?.[1] ?? ""] });
    } catch (error) {
      throw (failure = error as Error);
    }
  };
  const credential = new DeviceCodeCredential({
    ...client,
    ...sendingThrough(toEntra, 0),
    authorityHost,
    disableInstanceDiscovery: true,
    userPromptCallback: ({ message }) => prompt(printable(message)),
  });
  try {
    const { token, expiresOnTimestamp } = await credential.getToken(`${graphEndpoint}/.default`);
    return { token, expiresAt: expiresOnTimestamp };
  } catch (error) {
    if (failure instanceof AgentIdError) throw failure;
    const fix = failure instanceof SignInFailure ? failure.details.fix : undefined;
    const reason = messageOf(failure ?? error).replace(/[. ]+$/, "");
    throw new AgentIdError("ERR_SIGN_IN", printable(`Could not log in: ${reason}. ${fix ?? ""}`.trim()));
  }
}
