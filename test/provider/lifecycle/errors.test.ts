/** What a user is told when Graph refuses a request, or a command cannot go on. */
import { type Answer, ANSWERS, recognise } from "../../../provider/graph/answers";
import { FORMAT } from "../../../provider/model/record";
import { provider } from "../../../provider/runtime";
import { VERSION } from "../../../provider/version";
import { useVirtualClock } from "../../support/clock";
import type { Program } from "../../support/program";
import { wholeFamily, withCredentials } from "../../support/sample-programs";
import {
  agent,
  BLUEPRINTS,
  child,
  federated,
  NOBODY,
  password,
  withSettleTime,
  type World,
  world,
  writes,
} from "../../support/world";

useVirtualClock();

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
    const report = await w.stack.tryUp(wholeFamily(w));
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
    /`aliases`. Otherwise remove or import that one/,
  ],
  [
    "an agent without a principal",
    (w) => ({ bp: w.blueprint(), agent: agent(w, { blueprintPrincipalId: NOBODY }) }),
    /There is no blueprint principal with the object id/,
  ],
  [
    "an appId in place of the object id",
    (w) => ({ pw: password({ blueprintId: w.foreignBlueprint().appId }) }),
    /which is an appId. Pass `blueprint.id`/,
  ],
])("%s is named, with the way out", async (_, program, message) => {
  const w = world();
  expect((await w.stack.tryUp(program(w))).error).toMatch(message);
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

test("Graph's message is cut between whole characters", async () => {
  const w = world();
  const fault = { status: 400, code: "Refused", message: `${"n".repeat(599)}🔑 and more` };
  w.failNext({ method: "POST", path: /Blueprint$/, fault });
  expect((await w.stack.tryUp({ bp: w.blueprint() })).error).toMatch(/n{599}\. /);
});

test("an answer's advice is given only for the calls that it fits", () => {
  const text = "InteractionRequired: The user must use multifactor authentication.";
  expect(recognise("POST /applications/1/setVerifiedPublisher", 400, text)).toBe("publisherRefused");
  expect(recognise("POST /applications/1/addPassword", 400, text)).toBeUndefined();
  expect(Object.values(ANSWERS).filter(({ source }: Answer) => !source)).toEqual([]);
});

test("state from a newer format is refused", async () => {
  const w = world();
  await w.stack.up(withCredentials(w));
  for (const { outputs } of w.stack.state) outputs.__record = JSON.stringify({ format: FORMAT + 1, version: "9.1.0" });
  expect((await w.stack.tryUp({})).error).toMatch(/pulumi-agent-id 9\.1\.0 wrote .* Upgrade the package to 9\.1\.0/);
});

test("a kind of resource that a later version added is refused, with the version that wrote it", async () => {
  const w = world();
  await w.stack.up(withCredentials(w));
  const { id, ...state } = w.stack.out("bp");
  await expect(provider("BlueprintLabel").delete(id, state)).rejects.toThrow(
    `pulumi-agent-id ${VERSION} wrote this resource, and version ${VERSION} has no BlueprintLabel. Upgrade the package`,
  );
});
