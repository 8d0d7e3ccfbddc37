import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createCertificate, type Emulator, type EmulatorOptions, startEmulator } from "../../emulator";
import { example, ROOT } from "../../scripts/engine/paths";
import { Sandbox } from "../../scripts/engine/sandbox";
import { ModelStack } from "../support/model-stack";
import { World } from "../support/world";

jest.setTimeout(300_000);

const cleanUps: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

/** An emulator over HTTPS, with the administrator's helpers. */
export async function served(options?: EmulatorOptions) {
  const tenant = await startEmulator(options);
  cleanUps.push(() => tenant.stop());
  return { tenant, w: new World(tenant, new ModelStack(tenant)) };
}

export function sandbox(options: ConstructorParameters<typeof Sandbox>[0]) {
  const stack = new Sandbox(options);
  cleanUps.push(() => stack.remove());
  return stack;
}

/** An empty folder in which this checkout, or another folder, is the installed package. */
export function projectFolder(installed = ROOT) {
  const folder = mkdtempSync(join(tmpdir(), "project-"));
  cleanUps.push(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(installed, join(folder, "node_modules/pulumi-agent-id"), "junction");
  symlinkSync(join(ROOT, "node_modules/@pulumi"), join(folder, "node_modules/@pulumi"), "junction");
  return folder;
}

export function exampleOn(tenant: Emulator, name: string, config: Record<string, string> = {}) {
  return sandbox({
    program: example(name),
    env: tenant.env,
    config: { sponsor: tenant.addUser().id, domain: tenant.domain, ...config },
  });
}

export async function core(options?: EmulatorOptions, certificateCount = 1) {
  const { tenant, w } = await served(options);
  const certificates = Array.from({ length: certificateCount }, () => createCertificate());
  const people = { sponsor: w.sponsor.userPrincipalName, team: tenant.addGroup().id, extra: tenant.addUser().id };
  const env = {
    ...tenant.env,
    CERTIFICATES: JSON.stringify(certificates.map(({ certificate, privateKey }) => certificate + privateKey)),
  };
  return {
    tenant,
    w,
    people,
    certificates,
    stack: sandbox({ program: `${__dirname}/programs/core.mjs`, env, config: people }),
  };
}

export const signIn = (tenant: Emulator, clientId: unknown, clientSecret: unknown, agentId?: unknown) =>
  tenant.signIn({ clientId: clientId as string, clientSecret: clientSecret as string, agentId: agentId as string });
