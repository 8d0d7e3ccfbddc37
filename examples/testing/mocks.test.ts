// A unit test: no engine and no tenant. Compile it, and run it with `node --test`.
import * as pulumi from "@pulumi/pulumi";
import assert from "node:assert/strict";
import { test } from "node:test";
import { getClientConfig } from "pulumi-agent-id";
import { supportAgents } from "./support-agents";

const valueOf = <T>(output: pulumi.Output<T>): Promise<T> => new Promise((resolve) => output.apply(resolve));

void test("the password belongs to the blueprint, and is a secret", async () => {
  await pulumi.runtime.setMocks({
    newResource: ({ name, inputs }) => ({ id: `${name}-id`, state: { ...(inputs as object), secretText: "mock" } }),
    // Functions arrive here, as "agentid:index:<name>".
    call: ({ token }) => (token === "agentid:index:getClientConfig" ? { objectId: "deployer" } : {}),
  });

  const { blueprint, password } = supportAgents((await getClientConfig()).objectId);

  assert.deepEqual(await valueOf(blueprint.sponsors), [{ user: "deployer" }]);
  assert.equal(await valueOf(password.blueprintId), "support-id");
  assert.equal(await pulumi.isSecret(password.secretText), true);
});
