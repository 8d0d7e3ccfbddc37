/** Signs in and makes one read, to find out what this sign-in can do. It writes nothing. */
import { chooseMethod, METHOD_NAMES } from "../../auth/method";
import { MICROSOFT_GRAPH_APP_ID } from "../../directory/blocked-permissions";
import { BLUEPRINT } from "../../directory/kinds";
import { OPERATIONS, READ_PERMISSIONS } from "../../directory/operations";
import { MINUTE, SECOND } from "../../duration";
import { AgentIdError } from "../../errors";
import type { Caller } from "../../graph/caller";
import { holds } from "../../graph/forbidden";
import { isGraphError } from "../../graph/graph-error";
import { GraphReader } from "../../graph/reader";
import { connect, Session } from "../../graph/session";
import type { Method } from "../../settings/method";
import { readSettings, type Settings } from "../../settings/settings";
import { unique } from "../../values";

/** Somebody is waiting for the answer, so this does not retry for as long as a deployment does. */
const LONGEST_WAIT = 20 * SECOND;
const READING = "Preview and refresh";

/** What `doctor --json` prints. */
export interface Report {
  /** Whether it signed in, and Graph accepted the token. */
  ok: boolean;
  error?: string;
  /** Such as "a client secret", and the variable that chose it. */
  method?: string;
  source?: string;
  graphEndpoint?: string;
  tenantId?: string;
  clientId?: string;
  objectId?: string;
  identity?: "application" | "user";
  /** These three are left out if the token does not show its permissions. */
  permissions?: string[];
  operations?: { name: string; allowed: boolean; missing: string[] }[];
  /** The Azure CLI commands that grant what is missing. */
  commands?: string[];
  warnings: string[];
}

function operationsOf(caller: Caller): NonNullable<Report["operations"]> {
  return Object.entries({ [READING]: [], ...OPERATIONS }).map(([name, needed]: [string, string[]]) => {
    const missing = [...READ_PERMISSIONS, ...needed].filter((permission) => !holds(caller, permission));
    return { name, allowed: missing.length === 0, missing };
  });
}

/** They read the same in a POSIX shell and in PowerShell. */
function grantCommands(missing: string[], caller: Caller, method: Method, { graphEndpoint }: Settings): string[] {
  const { clientId, objectId, scopes } = caller;
  const graph = MICROSOFT_GRAPH_APP_ID;
  // The Azure CLI's own application is Microsoft's, and nobody can add to it.
  if (missing.length === 0 || (method.kind === "cli" && scopes.length > 0)) return [];
  // This replaces the consent that there is, so it repeats those scopes.
  if (scopes.length > 0)
    return [
      `az ad app permission grant --id ${clientId} --api ${graph} --scope "${[...scopes, ...missing].join(" ")}"`,
    ];
  // `az ad app permission` fails for a managed identity, and its `admin-consent` in Cloud Shell and national clouds.
  const lookUp = (query: string): string => `$(az ad sp show --id ${graph} --query "${query}" --output tsv)`;
  const url = `${graphEndpoint}/v1.0/servicePrincipals/${objectId}/appRoleAssignments`;
  const ids = `'principalId':'${objectId}','resourceId':'${lookUp("id")}'`;
  return missing.map(
    (name) =>
      `az rest --method post --url ${url} --body "{${ids},'appRoleId':'${lookUp(`appRoles[?value=='${name}'].id`)}'}"`,
  );
}

function trapsOf({ roles, scopes }: Caller, method: Method, { sources }: Settings): string[] {
  const shadowed = [sources.clientSecret, sources.clientCertificatePath].find(Boolean);
  return [
    method.kind === "accessToken" &&
      shadowed &&
      `${sources.accessToken?.name} is used, and ${shadowed.name} is not. Unset the token to sign in as the application.`,
    [...roles, ...scopes].includes("Directory.ReadWrite.All") &&
      "The token has Directory.ReadWrite.All. Graph is known to ignore the agent permissions of such a client: take that one away.",
    scopes.length > 0 &&
      "A signed-in user also needs an Entra role, such as Agent ID Administrator. This check cannot see roles.",
  ].filter((line) => typeof line === "string");
}

function clockWarning({ clock }: Session): string[] {
  const ahead = Date.now() - clock.now();
  if (Math.abs(ahead) < MINUTE) return [];
  const amount = `${Math.round(Math.abs(ahead) / SECOND)} seconds ${ahead > 0 ? "ahead of" : "behind"}`;
  return [`This machine's clock is ${amount} Graph's. Certificates and OIDC tokens may be refused: set the clock.`];
}

async function check(report: Report, env: NodeJS.ProcessEnv): Promise<void> {
  const given = readSettings(() => undefined, env);
  const settings = { ...given, timeoutMs: Math.min(given.timeoutMs, LONGEST_WAIT) };
  const method = chooseMethod(settings);
  report.method = METHOD_NAMES[method.kind];
  report.source = settings.sources[method.setting]?.name;
  report.graphEndpoint = settings.graphEndpoint;

  const session = new Session(connect(settings));
  const caller = await session.client.caller();
  const { tenantId, clientId, objectId, roles, scopes } = caller;
  Object.assign(report, { tenantId, clientId, objectId });
  report.warnings.push(...caller.warnings, ...trapsOf(caller, method, settings));
  if (caller.isOpaque) {
    report.warnings.push("The token is opaque, so its permissions cannot be checked.");
  } else {
    report.identity = scopes.length > 0 ? "user" : "application";
    report.permissions = [...roles, ...scopes].sort();
    report.operations = operationsOf(caller);
    const missing = unique(report.operations.flatMap((operation) => operation.missing));
    report.commands = grantCommands(missing, caller, method, settings);
  }

  const graph = new GraphReader(session, { info: () => undefined, warn: () => undefined });
  try {
    await graph.get({ ...BLUEPRINT.list({ appId: MICROSOFT_GRAPH_APP_ID }), action: "read blueprints" });
  } catch (error) {
    if (!isGraphError(error, 403)) throw error;
    if (report.operations?.[0]?.allowed !== false) report.warnings.push(error.message);
  } finally {
    report.warnings.push(...clockWarning(session));
  }
}

export async function examine(env: NodeJS.ProcessEnv): Promise<Report> {
  const report: Report = { ok: true, warnings: [] };
  try {
    await check(report, env);
    return report;
  } catch (error) {
    if (!(error instanceof AgentIdError)) throw error;
    return { ...report, ok: false, error: error.message };
  }
}
