import { once } from "node:events";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { createServer } from "node:https";
import type { AddressInfo, Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { rootCertificates } from "node:tls";
import type { Emulator, Tenant } from "./api";
import { createLoopbackCertificate } from "./certificates";
import type { OwnClients } from "./files/data-folder";
import { LostConnection } from "./network/faults";
import type { EmulatorOptions } from "./options";
import { type Address, initialize, tenantAt } from "./tenant";
import { World } from "./world";

const HOST = "127.0.0.1";

async function serve(tenant: Tenant, request: IncomingMessage, response: ServerResponse): Promise<void> {
  try {
    const { status, headers, body } = await tenant.handle({
      method: request.method ?? "GET",
      url: `https://${request.headers.host ?? HOST}${request.url ?? "/"}`,
      headers: Object.fromEntries(Object.entries(request.headers).map(([name, value]) => [name, String(value)])),
      body: await text(request),
    });
    response.writeHead(status, headers).end(body);
  } catch (error) {
    if (error instanceof LostConnection || !request.complete) return void response.destroy();
    // 501, because a client would retry a 500 and so hide the emulator's own bug.
    const body = JSON.stringify({ error: { code: "EmulatorError", message: String(error) } });
    response.writeHead(501, { "content-type": "application/json" }).end(body);
  }
}

/** The certificates in a variable's file, such as a company proxy's. Our variables replace it, so our files include them. */
async function trustedBy(variable: string): Promise<readonly string[] | undefined> {
  const contents = await readFile(process.env[variable] ?? "", "utf8").catch(() => "");
  return contents.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? undefined;
}

interface Placement {
  port?: number;
  /** Where the certificate goes. @default a temporary folder */
  folder?: string;
}

export async function serveTenant(world: World, clients: OwnClients, placement: Placement): Promise<Emulator> {
  const address: Address = { origin: `https://${HOST}` };
  const tenant = tenantAt(address, world, clients);
  const { certificate, privateKey } = createLoopbackCertificate();
  const server = createServer({ cert: certificate, key: privateKey }, (request, response) => {
    void serve(tenant, request, response);
  });
  // Closing an idle connection just as a client reuses it would be a fault that nobody asked for.
  server.keepAliveTimeout = 0;
  const sockets = new Set<Socket>();
  server.on("connection", (socket: Socket) => sockets.add(socket.on("close", () => sockets.delete(socket))));
  await once(server.listen(placement.port ?? 0, HOST), "listening");

  let temporary: string | undefined;
  const stop = async () => {
    const closed = new Promise((resolve) => server.close(resolve));
    for (const socket of sockets) socket.destroy();
    await closed;
    if (temporary) await rm(temporary, { recursive: true, force: true });
  };
  try {
    const folder = placement.folder ?? (temporary = await mkdtemp(join(tmpdir(), "agentid-emulator-")));
    address.origin = `https://${HOST}:${(server.address() as AddressInfo).port}`;
    address.caCertificatePath = join(folder, "emulator-ca.pem");
    address.caBundlePath = join(folder, "emulator-ca-bundle.pem");
    const [extra = [], bundle = rootCertificates] = await Promise.all(
      ["NODE_EXTRA_CA_CERTS", "REQUESTS_CA_BUNDLE"].map(trustedBy),
    );
    await writeFile(address.caCertificatePath, [certificate, ...extra].join("\n"));
    await writeFile(address.caBundlePath, [certificate, ...bundle].join("\n"));
  } catch (error) {
    await stop();
    throw error;
  }
  return Object.assign(tenant, { url: address.origin, caCertificate: certificate, stop });
}

/**
 * Starts a tenant that serves Graph and the token endpoint over HTTPS, on loopback only.
 *
 * @example
 * const tenant = await startEmulator();
 * const sponsor = tenant.addUser();
 * // Run Pulumi with tenant.env, and then:
 * await tenant.stop();
 */
export async function startEmulator(options: EmulatorOptions = {}): Promise<Emulator> {
  const world = new World(options);
  return serveTenant(world, initialize(world), { port: options.port });
}
