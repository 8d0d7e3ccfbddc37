// A blueprint under the provider that PLAN, a JSON text, describes.
import * as pulumi from "@pulumi/pulumi";
import * as agentid from "pulumi-agent-id";

const { settings, unknown, inComponent, importId, sponsor, generation = "1" } = JSON.parse(process.env.PLAN);

class Box extends pulumi.ComponentResource {
  constructor(name, opts) {
    super("test:index:Box", name, {}, opts);
  }
}

const provider = settings && new agentid.Provider("tenant", settings);
// A new provider's id is not known in a preview, and so neither is this secret.
const late = () => new agentid.Provider(unknown, settings).id.apply(() => settings.clientSecret);
const chosen = unknown ? new agentid.Provider("late", { ...settings, clientSecret: late() }) : provider;
const opts = inComponent ? { parent: new Box("box", { providers: [chosen] }) } : { provider: chosen };

const blueprint = new agentid.AgentIdentityBlueprint(
  "bp",
  { displayName: "Agents", sponsors: [{ user: sponsor }] },
  { ...opts, import: importId },
);
const password = new agentid.BlueprintPassword(
  "password",
  { blueprintId: blueprint.id, rotateWhenChanged: { generation }, overlap: "0.001s" },
  opts,
);

export const id = blueprint.id;
export const appId = blueprint.appId;
export const secret = password.secretText;
export const clientId = agentid.getClientConfigOutput(opts).clientId;
export const foundName = agentid.getBlueprintOutput({ objectId: blueprint.id }, opts).displayName;
