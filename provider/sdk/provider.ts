import * as pulumi from "@pulumi/pulumi";
import { AgentIdError } from "../errors";
import { EXPLICIT } from "../settings/explicit";
import { SETTING_NAMES, type SettingName } from "../settings/sources";
import { didYouMean, quote } from "../text";
import { currentRun } from "./program-run";
import type { ProviderArgs } from "./provider-args";

/** Pulumi's package name for every dynamic provider. */
const PACKAGE = "pulumi-nodejs";
/** Registered, so that another copy of this package finds it. */
const CONFIG = Symbol.for("pulumi-agent-id.providerConfig");

const SECRET_SETTINGS: SettingName[] = [
  "accessToken",
  "clientSecret",
  "clientCertificate",
  "clientCertificatePassword",
  "oidcToken",
  "oidcRequestToken",
];

/** A provider's settings as text, under the keys that stack config would have. */
export type ProviderConfig = Record<string, string | undefined>;

function configOf(name: string, args: Record<SettingName, unknown>): Record<string, pulumi.Input<string | undefined>> {
  const unknown = Object.keys(args).find((key) => !SETTING_NAMES.includes(key as SettingName));
  if (unknown !== undefined) {
    const problem = `Provider ${quote(name)}: ${quote(unknown)} is not a setting. ${didYouMean(unknown, SETTING_NAMES)}`;
    throw new AgentIdError("ERR_CONFIG", problem.trim());
  }
  const entries = SETTING_NAMES.filter((setting) => args[setting] != null).map((setting) => {
    const text = pulumi.output(args[setting] as string | boolean | undefined).apply((value) => value?.toString());
    return [`agentid:${setting}`, SECRET_SETTINGS.includes(setting) ? pulumi.secret(text) : text] as const;
  });
  return { ...Object.fromEntries(entries), [EXPLICIT]: "true" };
}

/**
 * The sign-in and the settings for one tenant. Give it to resources and functions as their `provider` option. It reads
 * no stack config. It does not use a credential from variables that name another tenant or client.
 *
 * @example
 * ```ts
 * const customer = new agentid.Provider("customer", {
 *   tenantId: config.require("customerTenantId"),
 *   clientId: config.require("customerClientId"),
 *   useOidc: true,
 * });
 * new agentid.BlueprintPrincipal("customer", { appId: blueprint.appId }, { provider: customer });
 * ```
 */
export class Provider extends pulumi.ProviderResource {
  /** The `tenantId` that it was given. */
  readonly tenantId: pulumi.Output<string | undefined>;
  /** The `clientId` that it was given. */
  readonly clientId: pulumi.Output<string | undefined>;

  constructor(name: string, args: ProviderArgs = {}, opts?: pulumi.ResourceOptions) {
    const config = configOf(name, args as Required<ProviderArgs>);
    super(PACKAGE, name, config, opts);
    this.tenantId = pulumi.output(args.tenantId);
    this.clientId = pulumi.output(args.clientId);
    Object.defineProperty(this, CONFIG, { value: pulumi.unsecret(pulumi.output(config)) });
    // Its resources may all have left the program, and their deletes need the channel too.
    currentRun();
  }

  /** Whether a value is a `Provider`, even one from another copy of the package. */
  static override isInstance(value: unknown): value is Provider {
    return pulumi.ProviderResource.isInstance(value) && CONFIG in value;
  }
}

/** The settings of the `Provider` that these options give or inherit, if there is one. */
export function providerConfigOf({
  provider,
  parent,
}: pulumi.InvokeOptions): pulumi.Output<ProviderConfig> | undefined {
  const chosen = provider ?? parent?.getProvider(`${PACKAGE}:dynamic:Resource`);
  return (chosen as { [CONFIG]?: pulumi.Output<ProviderConfig> } | undefined)?.[CONFIG];
}

/** An output's value, or undefined if a preview does not know it. */
export async function valueIfKnown<T>(output: pulumi.Output<T>): Promise<T | undefined> {
  let known: T | undefined;
  await pulumi.isSecret(output.apply((value) => void (known = value)));
  return known;
}
