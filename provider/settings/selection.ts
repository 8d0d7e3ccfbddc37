import { cloudNamed } from "./clouds";
import { type Method, requestedMethod } from "./method";
import { type Candidates, type Found, isOwn, parseBoolean, prefixOf, RANK, type Selection } from "./sources";
import { type ConfigReader, SETTING_NAMES } from "./sources";

const OIDC_METHODS: Method["kind"][] = ["oidcToken", "oidcTokenFile", "azurePipelines", "gitHub"];

const isTrue = (found: Found | undefined): boolean | undefined => parseBoolean(found?.text ?? "");
const normalized = (found: Found): string => found.text.trim().toLowerCase();
const fromAzuread = (found: Found): boolean => found.rank === RANK.azuread;

function methodOf(selection: Selection): Method | undefined {
  const { useOidc, useMsi } = selection;
  return requestedMethod({ useOidc: isTrue(useOidc), useMsi: isTrue(useMsi) ?? false, sources: selection });
}

/** The prefixes of the sources that a method's credential comes from, in order of precedence. */
function credentialPrefixes(method: Method, selection: Selection, candidates: Candidates): string[] {
  const switchedOn = OIDC_METHODS.includes(method.kind) && isTrue(selection.useOidc) ? [selection.useOidc] : [];
  // An Azure CLI task describes its own service connection, which may not be the one that the settings name.
  const connection = method.kind === "azurePipelines" ? selection.adoPipelineServiceConnectionId : undefined;
  const sameConnection = candidates.adoPipelineServiceConnectionId.filter(
    (found) => connection && normalized(found) === normalized(connection),
  );
  const prefixes = [...switchedOn, selection[method.setting], ...sameConnection].map(prefixOf);
  // The azuread provider completes its config with the `ARM_` variables.
  return prefixes.flatMap((prefix) => (prefix === "azuread:" ? [prefix, "ARM_"] : prefix));
}

/** Each setting's value of highest precedence, except that what belongs to a credential comes from its source. */
function select(candidates: Candidates, allowed: (found: Found) => boolean): Selection {
  const selection: Selection = {};
  for (const setting of SETTING_NAMES) selection[setting] = candidates[setting].find(allowed);

  const method = methodOf(selection);
  const prefixes = method ? credentialPrefixes(method, selection, candidates) : [];
  const order = (found: Found): number => {
    if (isOwn(found)) return -1;
    return prefixes.includes(prefixOf(found)) ? prefixes.indexOf(prefixOf(found)) : prefixes.length;
  };
  const best = (all: Found[]): Found | undefined =>
    all.filter(allowed).sort((a, b) => order(a) - order(b) || a.rank - b.rank)[0];

  const client = best([...candidates.clientId, ...candidates.clientIdFilePath]);
  return {
    ...selection,
    tenantId: best(candidates.tenantId),
    clientId: candidates.clientId.find((found) => found === client),
    clientIdFilePath: candidates.clientIdFilePath.find((found) => found === client),
    clientCertificatePassword: best(candidates.clientCertificatePassword),
  };
}

/** Whether these settings say how to sign in, without help from `azuread:` config. */
function isComplete(selection: Selection): boolean {
  const method = methodOf(selection);
  if (!method) return isOwn(selection.useCli) && isTrue(selection.useCli) === true;
  const client = selection.clientId ?? selection.clientIdFilePath;
  return (
    method.kind === "managedIdentity" ||
    method.kind === "accessToken" ||
    (selection.tenantId !== undefined && client !== undefined)
  );
}

/** Whether `azuread:` config is for another tenant, client or cloud than the other settings ask for. */
function contradictsAzuread(selection: Selection, candidates: Candidates, config: ConfigReader): boolean {
  const differs = (setting: keyof Candidates, meaning: (found: Found) => unknown = normalized): boolean => {
    const ours = selection[setting];
    const theirs = candidates[setting].find(fromAzuread);
    return ours !== undefined && ours.rank < RANK.pipeline && theirs !== undefined && meaning(ours) !== meaning(theirs);
  };
  // We cannot ask a metadata host for its cloud's addresses, and must not send its credentials to the public cloud.
  const unknownCloud = Boolean(config("azuread:metadataHost")?.trim()) && !selection.authorityHost;
  return (
    unknownCloud ||
    differs("tenantId") ||
    (isOwn(selection.clientId) && differs("clientId")) ||
    differs("environment", (found) => cloudNamed(normalized(found)))
  );
}

/** The value to use for each setting. `azuread:` config counts only where the other settings leave sign-in open. */
export function selectSettings(candidates: Candidates, config: ConfigReader): Selection {
  const withoutAzuread = select(candidates, (found) => !fromAzuread(found));
  if (isComplete(withoutAzuread) || contradictsAzuread(withoutAzuread, candidates, config)) return withoutAzuread;
  return select(candidates, () => true);
}
