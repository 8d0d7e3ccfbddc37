/** The ways in which other tools have gone wrong on the real Graph, as their users reported them. */
import { HOUR, SECOND } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import type { Program } from "../../support/program";
import {
  agent,
  agentUser,
  BLUEPRINTS,
  child,
  federated,
  grant,
  GRAPH,
  key,
  MARKER,
  NOBODY,
  password,
  proofBy,
  type World,
  stepsAndOutput,
  world,
  role,
  writes,
} from "../../support/world";

useVirtualClock();

const everything = (w: World): Program => ({
  bp: w.blueprint({ identifierUris: ["api://{appId}"] }),
  pw: password(),
  key: key(0),
  proved: key(1, proofBy(0), { dependsOn: ["key"] }),
  federated: federated(),
  principal: child("BlueprintPrincipal"),
  inherit: child("BlueprintInheritablePermission", { resourceAppId: GRAPH }),
  grant: grant({ roles: ["User.Read.All"], scopes: ["User.Read"] }),
  agent: agent(w),
  user: agentUser(),
});
const withSettleTime = () => {
  const w = world();
  w.stack.env.AGENTID_SETTLE_TIME = "60s";
  return w;
};

test.each([
  [
    "a PATCH straight after the create",
    /Blueprint$/,
    "PATCH",
    404,
    "Request_ResourceNotFound",
    "Resource does not exist.",
  ],
  [
    "addPassword straight after the create",
    /addPassword/,
    "POST",
    404,
    "Request_ResourceNotFound",
    "Resource does not exist.",
  ],
  [
    "a principal for a new blueprint",
    /BlueprintPrincipal$/,
    "POST",
    400,
    "Request_BadRequest",
    "The appId does not reference a valid application object.",
  ],
  [
    "the same under 403",
    /BlueprintPrincipal$/,
    "POST",
    403,
    "Authorization_RequestDenied",
    "the backing application of the service principal being created must in the local tenant",
  ],
  [
    "an agent for a new principal",
    /agentIdentity$/,
    "POST",
    400,
    "Request_BadRequest",
    "The Agent Blueprint Principal for the Agent Blueprint does not exist.",
  ],
  ["a user for a new agent", /agentUser$/, "POST", 400, "Request_BadRequest", "Object with id 1 not found"],
  [
    "a role for a new principal",
    /appRoleAssignments/,
    "POST",
    400,
    "Request_BadRequest",
    "Not a valid reference update.",
  ],
  [
    "a scope for a new principal",
    /PermissionGrants$/,
    "POST",
    400,
    "Request_BadRequest",
    "Resource does not exist or one of its queried reference-property objects are not present.",
  ],
  [
    "a caller that is itself new",
    /addPassword/,
    "POST",
    401,
    "Authorization_IdentityNotFound",
    "The identity of the calling application could not be established.",
  ],
  [
    "credential writes in quick succession",
    /addPassword/,
    "POST",
    409,
    "Directory_ConcurrencyViolation",
    "Error due to concurrent requests being made to the tenant.",
  ],
  [
    "the same under 400",
    /federated/,
    "POST",
    400,
    "Request_BadRequest",
    "Error due to concurrent requests being made to the tenant.",
  ],
  [
    "a proof by a certificate that is new",
    /addKey/,
    "POST",
    401,
    "Authentication_MissingOrMalformed",
    "Access Token missing or malformed.",
  ],
])("the write itself is retried: %s", async (_, path, method, status, code, message) => {
  const w = withSettleTime();
  w.failNext({ method, path, times: 5, fault: { status, code, message } });
  const report = await w.stack.up(everything(w));
  expect(writes(report).filter((request) => request.status === status)).toHaveLength(5);
  expect((await w.stack.preview(everything(w))).steps).toEqual({});
});

test.each([
  [
    /Blueprint$/,
    400,
    "Request_BadRequest",
    "Agent Blueprints are not supported on the API version used in this request.",
    "Set `agentid:apiVersion`",
  ],
  [
    /federated/,
    403,
    "Authorization_RequestDenied",
    "Agent Blueprints are not supported on the API version used in this request.",
    "Set `agentid:apiVersion`",
  ],
  [/Blueprint$/, 400, "AgentBlueprint_LimitExceeded", "Too many.", "purge some"],
  [/agentIdentity$/, 400, "Agent_Directory_QuotaExceeded", "Too many.", "purge some"],
  [
    /addPassword/,
    400,
    "CredentialTypeNotAllowedAsPerAppPolicy",
    "Not allowed.",
    "A policy forbids this kind of credential",
  ],
])(
  "a permanent refusal is not retried, and comes with advice: %s %i %s",
  async (path, status, code, message, advice) => {
    const w = withSettleTime();
    w.failNext({ method: "POST", path, times: 99, fault: { status, code, message } });
    const report = await w.stack.tryUp(everything(w));
    expect(report.error).toContain(advice);
    // A 403 is tried once more, with a new token.
    expect(writes(report).filter((request) => request.status === status)).toHaveLength(status === 403 ? 2 : 1);
  },
);

test.each<[string, (w: World) => Program, RegExp]>([
  [
    "a group that may not sponsor",
    (w) => ({
      bp: w.blueprint(),
      it: child("BlueprintSponsor", { group: w.tenant.addGroup({ kind: "security" }).id }),
    }),
    /add [0-9a-f-]{36} to the sponsors.*A sponsor is a user, a dynamic group/,
  ],
  [
    "the same at creation",
    (w) => ({ bp: w.blueprint({ sponsors: [{ group: w.tenant.addGroup({ kind: "roleAssignable" }).id }] }) }),
    /[0-9a-f-]{36}.*A sponsor is a user, a dynamic group/,
  ],
  [
    "an application as owner",
    (w) => ({ bp: w.blueprint({ owners: [w.foreignBlueprint().id] }) }),
    /add [0-9a-f-]{36} to the owners.*not an application's/,
  ],
  [
    "an owner from another tenant",
    (w) => ({ bp: w.blueprint({ owners: [NOBODY] }) }),
    /add 11111111.*it may be wrong, deleted or from another tenant/,
  ],
  [
    "a property that only applications have",
    (w) => ({ bp: w.blueprint({ additionalProperties: { isFallbackPublicClient: true } }) }),
    /Take that property out/,
  ],
  [
    "a URI on an unverified host",
    (w) => ({
      bp: w.blueprint({ identifierUris: ["https://elsewhere.example/api"], api: { requestedAccessTokenVersion: 1 } }),
    }),
    /"api:\/\/\{appId\}" always works/,
  ],
  [
    "an issuer and subject that are taken",
    (w) => ({ bp: w.blueprint(), a: federated(), b: federated({ name: "other" }, { dependsOn: ["a"] }) }),
    /Remove or import that one/,
  ],
  [
    "an agent without a principal",
    (w) => ({ bp: w.blueprint(), agent: agent(w, { blueprintPrincipalId: NOBODY }) }),
    /There is no blueprint principal with the object id/,
  ],
  [
    "an appId in place of the object id",
    (w) => ({ pw: password({ blueprintId: w.foreignBlueprint().appId }) }),
    /Check that it is an object id, not an appId/,
  ],
])("%s is named, with the way out", async (_, program, message) => {
  const w = world();
  expect((await w.stack.tryUp(program(w))).error).toMatch(message);
});

test("a 403 names the permission and the kind of token, and never replaces the blueprint", async () => {
  const w = world();
  await w.stack.up({ bp: w.blueprint() });
  w.stack.env = w.tenant.addClient({ permissions: ["Application.ReadWrite.All"] }).env;
  const sponsors = await w.stack.tryUp({ bp: w.blueprint({ sponsors: [{ user: w.tenant.addUser().id }] }) });
  expect(sponsors.steps).toEqual({ bp: "update" });
  expect(sponsors.error).toContain("the application permission AgentIdentityBlueprint.UpdateSponsors.All");
  expect((await w.stack.tryUp({ bp: w.blueprint(), it: child("BlueprintPrincipal") })).error).toContain(
    "AgentIdentityBlueprintPrincipal.Create",
  );
});

test("a permission that was granted a moment ago works with a new token", async () => {
  const w = world();
  w.failNext({
    method: "POST",
    path: /Blueprint$/,
    fault: { status: 403, code: "Authorization_RequestDenied", message: "Insufficient privileges." },
  });
  const handle = jest.spyOn(w.tenant, "handle");
  await w.stack.up({ bp: w.blueprint() });
  const tokens = handle.mock.calls
    .filter(([{ method, url }]) => method === "POST" && url.endsWith("Blueprint"))
    .map(([{ headers }]) => headers.Authorization);
  expect(new Set(tokens).size).toBe(2);
});

test("a user's token from the Azure CLI gets a warning at preview, and an explanation when Graph refuses it", async () => {
  const w = world({ unknowns: { refuseDirectoryAccessAsUser: true } });
  const token = w.tenant.issueToken({
    userId: w.sponsor.id,
    scopes: ["Directory.AccessAsUser.All", "AgentIdentityBlueprint.ReadWrite.All"],
  });
  const handle = w.tenant.handle.bind(w.tenant);
  jest.spyOn(w.tenant, "handle").mockImplementation(async (request) => {
    const answer = await handle(request);
    return request.url.includes("/token")
      ? { ...answer, body: JSON.stringify({ ...JSON.parse(answer.body), access_token: token }) }
      : answer;
  });
  expect((await w.stack.preview({ bp: w.blueprint() })).output).toMatch(
    /^warning: .*Agent APIs refuse writes with such a token/,
  );
  const { error } = await w.stack.tryUp({ bp: w.blueprint() });
  expect(error).toContain("Sign in as an application");
  expect(error).not.toContain("admin consent");
});

test("writes use cast routes and the OData header, bind sponsors at once, and name no type", async () => {
  const w = world();
  const handle = jest.spyOn(w.tenant, "handle");
  const sent = writes(await w.stack.up(everything(w)));
  expect(sent[0].body).toEqual({
    displayName: "Agents",
    "sponsors@odata.bind": [`https://localhost/v1.0/users/${w.sponsor.id}`],
    tags: [expect.stringMatching(MARKER)],
  });
  expect(
    sent.filter(
      ({ path }) => path.includes("/applications") && !path.includes("microsoft.graph.agentIdentityBlueprint"),
    ),
  ).toEqual([]);
  expect(sent.filter(({ body }) => "@odata.type" in (body as object))).toEqual([]);
  const versions = handle.mock.calls
    .filter(([{ url }]) => url.includes("/v1.0/"))
    .map(([{ headers }]) => headers["OData-Version"]);
  expect(new Set(versions)).toEqual(new Set(["4.0"]));
});

test("a create that yields a plain application is reported, and its id is kept", async () => {
  const w = world();
  const handle = w.tenant.handle.bind(w.tenant);
  jest.spyOn(w.tenant, "handle").mockImplementation(async (request) => {
    const answer = await handle(request);
    return answer.status === 201
      ? {
          ...answer,
          body: JSON.stringify({ ...JSON.parse(answer.body), "@odata.type": "#microsoft.graph.application" }),
        }
      : answer;
  });
  expect((await w.stack.tryUp({ bp: w.blueprint() })).error).toContain("a #microsoft.graph.application, not a");
  expect(w.ids(BLUEPRINTS)).toEqual([w.stack.out("bp").id]);
});

test("a failed look-up before a create is an error, and makes no second blueprint", async () => {
  const w = world();
  w.failNext({ method: "GET", times: 999, fault: "serverErrorBefore" });
  expect((await w.stack.tryUp({ bp: w.blueprint() })).error).toContain("Could not look for the blueprint");
  expect(w.ids(BLUEPRINTS)).toEqual([]);
});

test("writes to one blueprint never overlap, whatever their kind, and those to two do", async () => {
  const w = world({ latencyMs: 50 });
  const handle = w.tenant.handle.bind(w.tenant);
  const open: string[] = [];
  const overlaps = new Set<string>();
  jest.spyOn(w.tenant, "handle").mockImplementation((request) => {
    const id = request.method === "GET" ? undefined : /applications\/([0-9a-f-]{36})/.exec(request.url)?.[1];
    if (!id) return handle(request);
    for (const other of open) overlaps.add(other === id ? "same" : "different");
    open.push(id);
    return handle(request).finally(() => open.splice(open.indexOf(id), 1));
  });
  const blueprintId = w.foreignBlueprint().id;
  await w.stack.up({
    ...everything(w),
    ...Object.fromEntries([1, 2, 3, 4, 5, 6].map((n) => [`other${n}`, password({ blueprintId })])),
  });
  await w.stack.destroy();
  expect([...overlaps]).toEqual(["different"]);
});

test("a certificate that Graph lost after acknowledging it is found by the next preview", async () => {
  const w = world();
  await w.stack.up(everything(w));
  w.removeKey(w.stack.out("key").keyId);
  expect((await w.stack.preview(everything(w))).steps).toEqual({ key: "update" });
});

describe("removePassword", () => {
  const missing = { status: 400, code: "Request_BadRequest", message: "No password credential found with keyId" };
  const deployed = async () => {
    const w = withSettleTime();
    await w.stack.up({ bp: w.blueprint(), pw: password() });
    return w;
  };

  test("is retried after a 500, and after a new password is reported missing", async () => {
    const w = await deployed();
    w.failNext({ path: /removePassword/, fault: "serverErrorBefore" });
    w.failNext({ path: /removePassword/, times: 3, fault: missing });
    await w.stack.up({ bp: w.blueprint() });
    expect(w.live().passwordCredentials).toEqual([]);
  });

  test("believes that a new password is missing only once `settleTime` has passed", async () => {
    const w = await deployed();
    w.failNext({ path: /removePassword/, times: 10_000, fault: missing });
    const { steps, elapsedMs } = await w.stack.up({ bp: w.blueprint() });
    expect(steps).toEqual({ pw: "delete" });
    expect(Math.round(elapsedMs / SECOND)).toBe(60);
  });

  test("believes at once that an old password is missing", async () => {
    const w = await deployed();
    pass(HOUR);
    const fault = w.failNext({ path: /removePassword/, times: 10_000, fault: missing });
    await w.stack.up({ bp: w.blueprint() });
    expect(fault.fired).toBe(1);
  });
});

test("a role is disabled, and only then removed or given a new id, while the first step replicates", async () => {
  const w = world({ lagMs: 15_000, flap: false });
  await w.stack.up({ bp: w.blueprint({ appRoles: [role("Old"), role("Kept"), role("Moved")] }) });
  const report = await w.stack.up({ bp: w.blueprint({ appRoles: [role("Kept"), role("Moved", { id: NOBODY })] }) });
  expect(writes(report)[0].body).toEqual({
    appRoles: expect.arrayContaining([
      expect.objectContaining({ value: "Kept", isEnabled: true }),
      expect.objectContaining({ value: "Old", isEnabled: false }),
    ]),
  });
  expect((w.live().appRoles as { value: string }[]).map(({ value }) => value).sort()).toEqual(["Kept", "Moved"]);
});

test("the token version is written before the URI that needs it, and a text is cleared with null", async () => {
  const w = world();
  await w.stack.up({ bp: w.blueprint({ description: "text", api: { requestedAccessTokenVersion: 1 } }) });
  await w.stack.up({
    bp: w.blueprint({ description: "", api: { requestedAccessTokenVersion: 2 }, identifierUris: ["api://bare-name"] }),
  });
  expect(w.live()).toMatchObject({ description: null, identifierUris: ["api://bare-name"] });
});

test("Graph's own spelling of dates, order and added fields is no change", async () => {
  const w = world({ unknowns: { idEqualsAppId: true } });
  const program = {
    bp: w.blueprint({
      appRoles: [role("A"), role("B")],
      web: { redirectUris: ["https://a.example", "https://b.example"] },
    }),
    pw: password({ startDateTime: "2089-01-01T17:05:26.1557753+08:00" }),
    key: key(),
  };
  await w.stack.up(program);
  expect(stepsAndOutput(await w.stack.preview(program, { refresh: true }))).toEqual({ steps: {}, output: "" });
});
