import { copyFileSync, existsSync, readFileSync, symlinkSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/engine/paths";
import { releaseFolder } from "../../scripts/engine/releases";
import { ROTATE_ONLY } from "../support/nightly";
import { type Declaration, declare } from "../support/program";
import { PROGRAM, realStack } from "./real-stack";
import { projectFolder, served } from "./support";

/** A stack on the real engine whose vaults keep their secrets in files, apart from the state. */
export async function vaultStack(release?: string) {
  const { tenant, w } = await served();
  const cwd = projectFolder(release && releaseFolder(release));
  const [program, installed] = [join(cwd, "program.mjs"), join(cwd, "node_modules/pulumi-agent-id")];
  copyFileSync(PROGRAM, program);
  const stack = realStack(tenant, { cwd, program });
  const fileOf = (name: string) => join(stack.sandbox.folder, `${name}.vault`);
  const blueprintNamed = (displayName = "Agents") =>
    w.list("/v1.0/applications/microsoft.graph.agentIdentityBlueprint").find((one) => one.displayName === displayName);
  const secretIn = (name: string) => (existsSync(fileOf(name)) ? readFileSync(fileOf(name), "utf8") : undefined);
  return {
    ...stack,
    tenant,
    w,
    blueprintNamed,
    secretIn,
    /** Installs this checkout in place of the earlier release. */
    upgrade() {
      unlinkSync(installed);
      symlinkSync(ROOT, installed, "junction");
    },
    /** `writeOnly` keeps the secret out of its state, as Key Vault's resources do. */
    vault: (name: string, value: unknown, args: object = {}, options?: Declaration["options"]) =>
      declare("Consumer", { value, file: fileOf(name), ...args }, options),
    passwordIds: () =>
      blueprintNamed()
        .passwordCredentials.map(({ keyId }) => keyId)
        .sort(),
    plantPassword: () => w.admin("POST", w.path("/addPassword", blueprintNamed().id), { passwordCredential: {} }),
    signsIn(name: string) {
      try {
        return Boolean(tenant.signIn({ clientId: blueprintNamed().appId, clientSecret: secretIn(name) }));
      } catch (error) {
        if (!String(error).includes("AADSTS7000215")) throw error;
        return false;
      }
    },
    async rotateOnly(program: Parameters<typeof stack.run>[1]) {
      Object.assign(stack.sandbox.env, ROTATE_ONLY.env);
      const result = await stack.run("up", program, { exclude: [ROTATE_ONLY.exclude] });
      for (const name of Object.keys(ROTATE_ONLY.env)) delete stack.sandbox.env[name];
      return result;
    },
  };
}

export type VaultStack = Awaited<ReturnType<typeof vaultStack>>;
