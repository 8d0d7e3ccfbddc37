/** What the tests of Microsoft's libraries sign in with: a family and credentials that the provider has made. */
import { execFile } from "node:child_process";
import { createHash, X509Certificate } from "node:crypto";
import { promisify } from "node:util";
import { served } from "../e2e/support";
import { agent, agentUser, certificate, child, federated, grant, key, password } from "../support/world";

const CREDENTIALS = ["password", "sha1", "sha256", "federated"];

export async function deployedFamily() {
  const { tenant, w } = await served({ unknowns: { signInNeedsPrincipal: true } });
  await w.stack.up({
    bp: w.blueprint(),
    principal: child("BlueprintPrincipal"),
    password: password(),
    key: key(),
    federated: federated(),
    agent: agent(w),
    user: agentUser(),
    grant: grant({ roles: ["Tasks.Read.All"], scopes: ["User.Read"] }, "agent"),
  });
  const { raw } = new X509Certificate(certificate().certificate);
  const [blueprintId, personId] = [w.stack.out("bp").appId as string, tenant.addUser().id];
  const given = {
    authority: `${tenant.url}/${tenant.tenantId}`,
    blueprintId,
    agentId: w.stack.out("agent").appId as string,
    userId: w.stack.out("user").id,
    userName: "agent@contoso.example",
    personId,
    personToken: tenant.issueToken({ userId: personId, resource: blueprintId }),
    secret: w.stack.out("password").secretText as string,
    ...certificate(),
    sha256: createHash("sha256").update(raw).digest("hex"),
    federatedToken: tenant.issueFederatedToken({ issuer: "https://issuer.example", subject: "main" }),
  };

  /** Runs a client with no other variables than these, so that it knows no proxy. It prints its result as JSON. */
  const run = async ([command, ...args]: string[], variables: object = {}) => {
    const { NODE_EXTRA_CA_CERTS, REQUESTS_CA_BUNDLE } = tenant.env;
    const env = { NODE_EXTRA_CA_CERTS, REQUESTS_CA_BUNDLE, GIVEN: JSON.stringify(given), ...variables };
    return JSON.parse((await promisify(execFile)(command, args, { env })).stdout);
  };
  return { tenant, given, run };
}

export const claimsOf = (token: string) => JSON.parse(Buffer.from(token.split(".")[1], "base64url").toString());

/** Runs one of the MSAL clients, which prints a token for each credential and each way to sign in. */
export async function expectEverySignIn(...command: string[]) {
  const { given, run } = await deployedFamily();
  const tokens: Record<string, Record<string, string>> = await run(command);
  const user = (oid: string) => ({ appid: given.agentId, oid, scp: "User.Read" });
  const expected = {
    agent: { appid: given.agentId, oid: given.agentId, roles: ["Tasks.Read.All"] },
    byName: user(given.userId),
    byId: user(given.userId),
    renewed: user(given.userId),
    onBehalf: user(given.personId),
  };
  expect(Object.keys(tokens)).toEqual(CREDENTIALS);
  for (const [credential, ways] of Object.entries(tokens)) {
    const claims = Object.fromEntries(Object.entries(ways).map(([way, token]) => [way, claimsOf(token)]));
    expect({ credential, claims }).toMatchObject({ credential, claims: expected });
    expect(new Set(Object.values(ways)).size).toBe(Object.keys(expected).length);
  }
}
