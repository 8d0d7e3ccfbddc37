/** Checks the arguments of `agentEnvironment`, as far as a preview knows them. */
import * as pulumi from "@pulumi/pulumi";
import { AgentIdError } from "../errors";
import { AgentIdentity } from "../resources/agent-identity";
import { AgentIdentityBlueprint } from "../resources/blueprint";
import { BlueprintPassword } from "../resources/password";
import { BlueprintPrincipal } from "../resources/principal";
import * as f from "../schema/fields";
import { UNKNOWN } from "../schema/unknown";
import { valueIfKnown } from "../sdk/provider";
import { printable } from "../text";
import { type Bag, isBag } from "../values";
import type { AgentEnvironmentArgs } from "./args";
import { type Credential, type Format, FORMATS } from "./formats";

export interface Values {
  format: Format;
  blueprint: { appId: string };
  agent: { appId: string };
  credential: Credential;
  tenantId: string;
}

const KINDS = ["secretText", "certificateFile", "managedIdentityClientId", "workloadIdentity"] as const;
const LONGEST_TEXT = 4096;
const text = f.text(LONGEST_TEXT);
const withAppId = f.record({ appId: f.guid({ required: true }) }, { required: true });
export const FIELDS: f.Fields = {
  format: f.oneOf(Object.keys(FORMATS), { required: true }),
  blueprint: withAppId,
  agent: withAppId,
  credential: f.record(
    {
      secretText: text,
      certificateFile: text,
      privateKeyFile: text,
      certificatePassword: text,
      managedIdentityClientId: f.guid(),
      workloadIdentity: f.flag(),
      tokenFile: text,
    },
    { required: true },
  ),
  tenantId: f.guid(),
};

export const invalid = (reason: string): AgentIdError =>
  new AgentIdError("ERR_INVALID_INPUT", printable(`agentEnvironment: ${reason}`));

/** A member that is not known yet may turn out to be given or not. */
function checkCredential(format: Format, credential: Credential): void {
  const isGiven = (name: keyof Credential): boolean => Boolean(credential[name]) && credential[name] !== UNKNOWN;
  if (KINDS.filter(isGiven).length > 1 || !KINDS.some((kind) => credential[kind]))
    throw invalid(`\`credential\` must be a password, or have exactly one of ${KINDS.join(", ")}`);
  const { certificateFile, privateKeyFile, workloadIdentity } = credential;
  if (isGiven("tokenFile") && !workloadIdentity) throw invalid("`credential.tokenFile` needs `workloadIdentity: true`");
  if ((isGiven("privateKeyFile") || isGiven("certificatePassword")) && !certificateFile)
    throw invalid("`credential.privateKeyFile` and `credential.certificatePassword` need `certificateFile`");
  if (format === "sidecar" && isGiven("privateKeyFile"))
    throw invalid("the sidecar takes no `privateKeyFile`. Give the path of a PFX as `certificateFile`");
  if (format === "agents-sdk" && isGiven("certificateFile") && (!privateKeyFile || isGiven("certificatePassword")))
    throw invalid("the Agents SDK takes `certificateFile` and `privateKeyFile` as PEM, with no `certificatePassword`");
}

/** Entra would refuse each of these only when the workload signs in. */
async function checkFamily({ agent, blueprint, credential }: AgentEnvironmentArgs, values: Values): Promise<void> {
  if (AgentIdentity.isInstance(blueprint)) throw invalid("`blueprint` must be a blueprint or its principal");
  if ([AgentIdentityBlueprint, BlueprintPrincipal].some((type) => type.isInstance(agent)))
    throw invalid("`agent` must be an `AgentIdentity`");
  const parent = AgentIdentity.isInstance(agent) && (await valueIfKnown(agent.agentIdentityBlueprintId));
  if (parent && ![UNKNOWN, parent.toLowerCase()].includes(values.blueprint.appId))
    throw invalid("`agent` is of another blueprint");
  if (!BlueprintPassword.isInstance(credential) || !AgentIdentityBlueprint.isInstance(blueprint)) return;
  const [own, owner] = await Promise.all([blueprint.id, credential.blueprintId].map((id) => valueIfKnown(id)));
  if (own && owner && own.toLowerCase() !== owner.trim().toLowerCase())
    throw invalid("`credential` is a password of another blueprint");
}

/** The value of each input, or `UNKNOWN`. */
async function asFarAsKnown(input: unknown): Promise<unknown> {
  if (isBag(input) && !pulumi.Output.isInstance(input) && !(input instanceof Promise)) {
    const members = Object.entries(input).map(async ([name, member]) => [name, await asFarAsKnown(member)] as const);
    return Object.fromEntries(await Promise.all(members));
  }
  const known = await valueIfKnown(pulumi.output(input as object).apply((value): unknown[] => [value]));
  return known ? known[0] : UNKNOWN;
}

/** `inputs` are the plain members that `args` stand for. */
export async function check(args: AgentEnvironmentArgs, inputs: Bag): Promise<void> {
  // Loaded here, so that a program without this function does not pay for it.
  const { validate } = await import("../schema/validate.js");
  const known = (await asFarAsKnown(inputs)) as Bag;
  const reasons = validate(FIELDS, known).map(({ reason }) => reason);
  if (reasons.length > 0) throw invalid(reasons.join("; "));
  const values = f.normalizeMembers(FIELDS, known) as unknown as Values;
  if (isBag(values.credential)) checkCredential(values.format, values.credential);
  await checkFamily(args, values);
}
