import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { FORMAT } from "../../provider/model/record";
import { DEFINITIONS } from "../../provider/resources";
import { certificateSettings, emulatedSettings, laterSettings } from "../../scripts/everything";
import { GRAPH } from "../support/world";
import { filled, toTemplate, variablesOf } from "./state-template";
import { exampleOn, served } from "./support";

const fixture = (format: number) => `${__dirname}/../fixtures/stack-format-${format}.json`;

async function deployed(version: string, format = FORMAT) {
  const { tenant, w } = await served();
  const [settings, secrets] = [
    { ...emulatedSettings(tenant), ...(format > 1 && laterSettings(tenant)) },
    certificateSettings(),
  ];
  // The fixtures hold this repository as it stands.
  const fixed = { repository: "everything/agents", "agentid:apiVersion": version };
  const newStack = () => exampleOn(tenant, "everything", { ...settings, ...fixed }).configure(secrets, true);
  const stack = newStack();
  await stack.must("up");
  return { tenant, w, stack, newStack, config: { ...settings, ...secrets } };
}

test.each(["v1.0", "beta"])("everything deploys, previews empty and destroys on %s", async (version) => {
  const { tenant, w, stack } = await deployed(version);
  await stack.must("preview", { expectNoChanges: true });
  await stack.must("destroy");
  expect(w.everything()).toEqual([]);
  expect(tenant.requests.filter(({ path }) => !path.startsWith(`/${version}/`))).toEqual([]);
});

// A fixture is never rewritten: it stands for the stacks that a release has left with its users.
test.each(Array.from({ length: FORMAT }, (_, index) => index + 1))(
  "a stack of format %i previews empty, refreshes and destroys",
  async (format) => {
    const { tenant, w, stack, newStack, config } = await deployed("v1.0", format);
    const current = (await stack.must("export")).outputs;
    const { appId: clientId, servicePrincipalId } = tenant.client;
    const graphId = w.admin("GET", `/v1.0/servicePrincipals(appId='${GRAPH}')`).id;
    const { domain, managerAppId, license, attribute, ...volatile } = config;
    const variables = {
      ...volatile,
      tenantId: tenant.tenantId,
      clientId,
      servicePrincipalId,
      graphId,
      ...variablesOf(current),
    };
    if (process.env.WRITE_FIXTURE && !existsSync(fixture(format)))
      writeFileSync(fixture(format), toTemplate(current, variables));

    const template = readFileSync(fixture(format), "utf8");
    if (format === FORMAT)
      for (const { type } of DEFINITIONS) expect(template).toContain(`"pulumi-nodejs:dynamic/agentid:${type}"`);
    const upgraded = newStack().importState(filled(template, variables));
    await upgraded.must("preview", { expectNoChanges: true });
    await upgraded.must("refresh", { expectNoChanges: true });
    await upgraded.must("destroy");
    expect(w.everything()).toEqual([]);
  },
);
