import assert from "node:assert/strict";
import { BLUEPRINT } from "../../provider/directory/kinds";
import type { Sandbox } from "../engine/sandbox";
import type { LiveTenant } from "./tenant";

/** Takes the `everything` example through its life, and reports each stage that passes. */
export async function runLifecycle(stack: Sandbox, tenant: LiveTenant, passed: (stage: string) => void): Promise<void> {
  const { outputs } = await stack.must("up");
  passed("every resource is created, and keys that are sent back without their material are accepted");

  await stack.must("preview", { expectNoChanges: true });
  passed("a preview straight afterwards is empty");

  await tenant.send("PATCH", BLUEPRINT.path(String(outputs.objectId)), { description: "Edited outside Pulumi" });
  await tenant.settle();
  assert.deepEqual((await stack.must("preview")).changes.update, 1, "the edit should show as one update");
  passed("an outside edit shows in a preview");

  const changed = await stack.configure({ generation: "2", repository: "contoso@1234/other@9012" }).must("up");
  assert.notEqual(changed.outputs.clientSecret, outputs.clientSecret, "the password should have been rotated");
  passed("the edit is repaired, the password rotated and the federated credential updated");

  await stack.must("refresh", { expectNoChanges: true });
  await stack.must("preview", { expectNoChanges: true });
  passed("a refresh and a preview are empty, so every key survived");

  await stack.must("destroy");
  passed("every resource is destroyed");
}
