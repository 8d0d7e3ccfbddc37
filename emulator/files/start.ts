/** Starts the command's emulator, which may have a tenant file and a data folder. */
import type { Emulator } from "../api";
import { sameText } from "../json";
import type { EmulatorOptions } from "../options";
import { population } from "../population";
import { serveTenant } from "../server";
import { initialize } from "../tenant";
import { World } from "../world";
import { applyTenantFile } from "./apply-tenant-file";
import { DataFolder, restore } from "./data-folder";
import type { TenantFile } from "./tenant-file";

/** The user that the command's tenant always has. It comes first, so that a group in the file can have it. */
function addSponsor(world: World, file?: TenantFile): void {
  const userPrincipalName = `sponsor@${world.domain}`;
  const isInFile = file?.contents.users.some((user) => sameText(user.userPrincipalName, userPrincipalName));
  if (!isInFile && !world.store.primary.find("user", "userPrincipalName", userPrincipalName))
    population(world).addUser({ userPrincipalName });
}

async function start(options: EmulatorOptions, file?: TenantFile, data?: DataFolder): Promise<Emulator> {
  const saved = data?.saved;
  const world = new World(options, saved ?? { tenantId: file?.contents.tenantId });
  if (saved) restore(world, saved);
  const clients = saved?.clients ?? initialize(world);
  addSponsor(world, file);
  if (file) applyTenantFile(world, file);

  const serveAt = (port?: number) => serveTenant(world, clients, { port, folder: data?.path });
  // The address may be in a stack's outputs or a provider's settings, so it stays the same while its port is free.
  const mayMove = options.port === undefined && saved !== undefined;
  const emulator = await (mayMove ? serveAt(saved.port).catch(() => serveAt()) : serveAt(options.port));
  try {
    data?.keep(world, clients, Number(new URL(emulator.url).port));
  } catch (error) {
    await emulator.stop();
    throw error;
  }
  return emulator;
}

export async function startWithFiles(options: EmulatorOptions, file?: TenantFile, folder?: string): Promise<Emulator> {
  const data = folder === undefined ? undefined : new DataFolder(folder);
  try {
    const emulator = await start(options, file, data);
    const stop = emulator.stop.bind(emulator);
    return Object.assign(emulator, { stop: () => stop().finally(() => data?.release()) });
  } catch (error) {
    data?.release();
    throw error;
  }
}
