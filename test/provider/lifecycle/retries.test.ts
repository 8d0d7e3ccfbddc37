/** Which of Graph's refusals are sent again, and for how long. */
import { HOUR, MINUTE, SECOND } from "../../../provider/duration";
import { pass, useVirtualClock } from "../../support/clock";
import { wholeFamily, withAgent } from "../../support/sample-programs";
import { AGENT_USERS, agentUser, password, withSettleTime, type World, world, writes } from "../../support/world";

useVirtualClock();

test("Retry-After is honoured, inside a batch too, and only the throttled item is resent", async () => {
  const w = world({ retryAfterSeconds: 7.5 });
  await w.stack.up({ bp: w.blueprint() });
  w.failNext({ path: /sponsors\?/, fault: "throttle" });
  const { elapsedMs, requests, output } = await w.stack.preview({ bp: w.blueprint() });
  expect(elapsedMs).toBeGreaterThanOrEqual(7500);
  expect(requests.map(({ items }) => items?.length ?? 1)).toEqual([4, 1]);
  expect(output).toMatch(/waiting for Graph to let us read the sponsors.*TooManyRequests/);
});

test.each(["throttleWithoutRetryAfter", "concurrency", "serverErrorBefore", "hang"] as const)(
  "%s is retried until the timeout, and then reported",
  async (fault) => {
    const w = world();
    await w.stack.up({ bp: w.blueprint() });
    w.stack.env.AGENTID_TIMEOUT = "2m";
    w.failNext({ method: "PATCH", times: 10_000, fault });
    const report = await w.stack.tryUp({ bp: w.blueprint({ description: "new" }) });
    expect(report.error).toContain("Retried until `agentid:timeout` ran out.");
    expect(Math.round(report.elapsedMs / MINUTE)).toBe(2);
    expect(writes(report).length).toBeLessThan(60);
  },
);

test("a permanent error is sent once, and a create that never succeeded leaves no state", async () => {
  const w = world({ lagMs: 15_000 });
  const report = await w.stack.tryUp({ bp: w.blueprint({ managerApplications: [w.tenant.client.appId] }) });
  expect(writes(report)).toHaveLength(1);
  expect(w.stack.state.size).toBe(0);
  expect(w.stack.journal.size).toBe(0);
  expect(report.error).toMatch(
    /^AgentIdentityBlueprint "bp": Could not create the blueprint: .*first-party.*\(BadRequest, request /,
  );
});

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
  const report = await w.stack.up(wholeFamily(w));
  expect(writes(report).filter((request) => request.status === status)).toHaveLength(5);
  expect((await w.stack.preview(wholeFamily(w))).steps).toEqual({});
});

test.each([
  {
    what: "an agent user for a new agent",
    program: (w: World) => ({ ...withAgent(w), it: agentUser() }),
    request: /^POST .*agentUser$/,
    statuses: [400, 201],
    read: (w: World) => w.ids(AGENT_USERS),
    expected: (w: World) => [w.stack.out("it").id],
  },
  {
    what: "a write to a new blueprint for personal accounts",
    program: (w: World) => ({ bp: w.blueprint({ signInAudience: "PersonalMicrosoftAccount" }), pw: password() }),
    request: /^POST .*\/addPassword$/,
    statuses: [409, 200],
    read: (w: World) => w.keyIds("passwordCredentials"),
    expected: (w: World) => [w.stack.out("pw").keyId],
  },
  {
    what: "an update of a new blueprint for personal accounts",
    program: (w: World) => ({
      bp: w.blueprint({ signInAudience: "PersonalMicrosoftAccount", identifierUris: ["api://{appId}"] }),
    }),
    request: /^PATCH .*agentIdentityBlueprint$/,
    statuses: [409, 204],
    read: (w: World) => w.live().identifierUris,
    expected: (w: World) => [`api://${w.stack.out("bp").appId}`],
  },
])("$what is retried while Graph is behind", async ({ program, request, statuses, read, expected }) => {
  const w = world({ lagMs: 15_000, flap: false });
  const attempts = writes(await w.stack.up(program(w))).filter(({ method, path }) => request.test(`${method} ${path}`));
  expect([...new Set(attempts.map(({ status }) => status))]).toEqual(statuses);
  expect(read(w)).toEqual(expected(w));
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
