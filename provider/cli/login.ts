import { claimsOf } from "../auth/access-token";
import { clientIdOf } from "../auth/application";
import { canOpenBrowser, signInPerson } from "../auth/person";
import { messageOf } from "../errors";
import { readSettings, type Settings } from "../settings/settings";
import { withRequestLog } from "../transport/request-log";
import { createTransport } from "../transport/transport";
import { type Command, parse, UsageError } from "./command";
import { shellNamed } from "./shell";

const TEXT = { type: "string" } as const;

/** Checks a flag as its setting is checked. */
function checked(flag: string, setting: "tenantId" | "clientId", value: string | undefined): Settings[typeof setting] {
  try {
    return readSettings((key) => (key === `agentid:${setting}` ? value : undefined), {})[setting];
  } catch (error) {
    throw new UsageError(messageOf(error).replace(/^.*?\)/, flag));
  }
}

export const login: Command = async (args, { env, out, err }) => {
  const { values } = parse(args, {
    "tenant-id": TEXT,
    "client-id": TEXT,
    "device-code": { type: "boolean" },
    shell: TEXT,
  });
  const shell = shellNamed(values.shell);
  const settings = readSettings(() => undefined, env);
  const tenantId = checked("--tenant-id", "tenantId", values["tenant-id"]) ?? settings.tenantId;
  const clientId = checked("--client-id", "clientId", values["client-id"]) ?? clientIdOf(settings);
  if (!tenantId) throw new UsageError("Give --tenant-id, or set AZURE_TENANT_ID.");
  if (!clientId) throw new UsageError("Give the id of your own application as --client-id, or set AZURE_CLIENT_ID.");

  const transport = withRequestLog(createTransport(settings, env), settings.logFile);
  const flow = !values["device-code"] && canOpenBrowser(env) ? "browser" : "deviceCode";
  const { token, expiresAt } = await signInPerson(settings, { tenantId, clientId, flow, prompt: err }, transport);
  out(shell.set("AGENTID_ACCESS_TOKEN", token));
  // The provider learns its tenant from the token, unless Microsoft has made that opaque.
  if (claimsOf(token).tid === undefined) out(shell.set("AGENTID_TENANT_ID", tenantId));
  err(`Signed in until ${new Date(expiresAt).toISOString()}. Nothing is stored: set the variable in your shell.`);
  return 0;
};
