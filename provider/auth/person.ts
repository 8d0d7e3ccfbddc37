import { DeviceCodeCredential, InteractiveBrowserCredential } from "@azure/identity";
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
  530035: "The tenant blocks the device code flow. Run `login` without --device-code, on a machine with a browser.",
  90002: "Check the tenant id, and AGENTID_ENVIRONMENT if the tenant is in a national cloud.",
};

const fixFor = (reason: string): string | undefined => FIXES[/AADSTS(\d+)/.exec(reason)?.[1] ?? ""];

const OPENING_BROWSER =
  "Sign in in the browser that opens now. The application needs the redirect URI http://localhost, for mobile and desktop applications. Without a browser, use --device-code.";

/** Whether a browser that this process opens would be in front of the person. */
export function canOpenBrowser(env: NodeJS.ProcessEnv, platform: NodeJS.Platform = process.platform): boolean {
  const isRemote = Boolean(env.SSH_CONNECTION ?? env.SSH_TTY);
  if (platform === "darwin" || platform === "win32") return !isRemote;
  // Azure's Cloud Shell sets BROWSER, but cannot take the redirect.
  return (
    !env.ACC_CLOUD && Boolean(env.BROWSER || env.DISPLAY || env.WAYLAND_DISPLAY || (env.WSL_DISTRO_NAME && !isRemote))
  );
}

export interface PersonSignIn extends Record<"tenantId" | "clientId", string> {
  flow: "browser" | "deviceCode";
  /** Gets the sentence that tells the person what to do. */
  prompt: (message: string) => void;
}

/** MSAL would wait for the browser for ever. */
function untilTimeout<T>(signIn: Promise<T>, { timeoutMs }: Settings): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const fix = "If it showed AADSTS50011 or AADSTS500113, add the redirect URI. If it did not open, use --device-code.";
  const timedOut = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new SignInFailure("the browser did not come back in time", { fix })), timeoutMs);
  });
  return Promise.race([signIn, timedOut]).finally(() => clearTimeout(timer));
}

/** Signs a person in to Graph through a public client. */
export async function signInPerson(
  settings: Settings,
  { flow, prompt, ...client }: PersonSignIn,
  transport: Transport,
): Promise<{ token: string; expiresAt: number }> {
  // MSAL replaces these errors with its own, so the original is kept here.
  let failure: Error | undefined;
  const toEntra: Transport = async (request) => {
    try {
      const response = await exchange(transport, request);
      const { error, error_description: description } = jsonOf(response) ?? {};
      if (typeof error !== "string" || error === "authorization_pending") return response;
      const [reason = ""] = (typeof description === "string" ? description : error).split(/[\r\n]|Trace ID:/);
      throw new SignInFailure(reason, { fix: fixFor(reason) });
    } catch (error) {
      throw (failure = error as Error);
    }
  };
  const { authorityHost, graphEndpoint } = settings;
  const options = { ...client, ...sendingThrough(toEntra, 0), authorityHost, disableInstanceDiscovery: true };
  const credential =
    flow === "browser"
      ? new InteractiveBrowserCredential(options)
      : new DeviceCodeCredential({ ...options, userPromptCallback: ({ message }) => prompt(printable(message)) });
  if (flow === "browser") prompt(OPENING_BROWSER);
  try {
    const signIn = credential.getToken(`${graphEndpoint}/.default`);
    const { token, expiresOnTimestamp } = await (flow === "browser" ? untilTimeout(signIn, settings) : signIn);
    return { token, expiresAt: expiresOnTimestamp };
  } catch (error) {
    const cause = failure ?? error;
    if (cause instanceof AgentIdError) throw cause;
    const [reason = ""] = messageOf(cause).split(/[\r\n]|Trace ID:/);
    const fix = cause instanceof SignInFailure ? cause.details.fix : fixFor(reason);
    const message = `Could not log in: ${reason.replace(/[. ]+$/, "")}. ${fix ?? ""}`;
    throw new AgentIdError("ERR_SIGN_IN", printable(message.trim()));
  }
}
