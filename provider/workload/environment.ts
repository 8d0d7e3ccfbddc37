import * as pulumi from "@pulumi/pulumi";
import { normalizeMembers } from "../schema/fields";
import { providerConfigOf } from "../sdk/provider";
import { readSettings, type Settings } from "../settings/settings";
import { isGuid } from "../text";
import { type Bag, compact, pick } from "../values";
import type { AgentEnvironmentArgs } from "./args";
import { check, FIELDS, invalid, type Values } from "./check";
import { FORMATS } from "./formats";

type Place = Pick<Settings, "tenantId" | "authorityHost" | "graphEndpoint">;

/** Takes only the secret from a password, so that a change to its other outputs leaves the result known. */
function credentialOf(given: unknown): unknown {
  if (!pulumi.Resource.isInstance(given)) return given;
  if (!("secretText" in given))
    throw invalid(
      "`credential` must say what the workload has: give `{ certificateFile }` for a key, and `{ managedIdentityClientId }` or `{ workloadIdentity: true }` for a federated credential",
    );
  const secretText = pulumi.output(given.secretText as string).apply((text?: string) => {
    if (text) return text;
    throw invalid("`credential` is a password from `get` or `import`, whose secret Graph does not tell");
  });
  return { secretText };
}

/** Where the agent's provider signs in. That provider's secret must not make the result secret. */
function placeOf(agent: unknown): pulumi.Output<Place> {
  const config = pulumi.Resource.isInstance(agent) ? providerConfigOf({ parent: agent }) : undefined;
  const place = pulumi.output(config).apply((known): Place => {
    const settings = readSettings((key) => (known ? known[key] : pulumi.runtime.getConfig(key)), process.env);
    return pick(settings, ["tenantId", "authorityHost", "graphEndpoint"]);
  });
  return pulumi.unsecret(place);
}

function requireId({ tenantId = "" }: Place): string {
  if (isGuid(tenantId)) return tenantId;
  throw invalid("the settings lack the tenant's id. Add `tenantId: agentid.getClientConfigOutput().tenantId`");
}

/**
 * The environment variables with which a workload signs in as an agent. The result is secret if it holds a secret. It
 * makes no request.
 *
 * @example
 * ```ts
 * export const env = agentid.agentEnvironment({ format: "agents-sdk", blueprint, agent, credential: password });
 * ```
 */
export function agentEnvironment(args: AgentEnvironmentArgs): pulumi.Output<Record<string, string>> {
  const place = placeOf(args.agent);
  const inputs: Bag = {
    ...args,
    blueprint: { appId: args.blueprint?.appId },
    agent: { appId: args.agent?.appId },
    credential: credentialOf(args.credential),
    tenantId: pulumi.output(args.tenantId).apply((id) => (id ? pulumi.output(id) : place.apply(requireId))),
  };
  return pulumi.all([inputs, place, check(args, inputs)]).apply(([given, hosts]) => {
    const { format, blueprint, agent, credential, tenantId } = normalizeMembers(FIELDS, given) as unknown as Values;
    const workload = { ...hosts, tenantId, blueprintAppId: blueprint.appId, agentAppId: agent.appId, credential };
    const variables = compact(FORMATS[format](workload)) as Record<string, string>;
    return (credential.secretText ?? credential.certificatePassword)
      ? pulumi.secret(variables)
      : pulumi.output(variables);
  });
}
