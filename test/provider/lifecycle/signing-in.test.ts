/** Warnings and errors about who is signed in. */
import { useVirtualClock } from "../../support/clock";
import { withAgent } from "../../support/sample-programs";
import { NOBODY, world } from "../../support/world";

useVirtualClock();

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

test("a sign-in that continuous access evaluation withdraws is to be repeated", async () => {
  const w = world();
  const message =
    "Continuous access evaluation resulted in challenge with result: InteractionRequired and code: TokenCreatedWithOutdatedPolicies";
  w.failNext({ times: 99, fault: { status: 401, code: "InvalidAuthenticationToken", message } });
  const { error } = await w.stack.tryUp({ bp: w.blueprint() });
  expect(error).toContain("Sign in again");
  expect(error).not.toContain("partner id");
});

test("signing in to another tenant than azuread's gets one warning in a run", async () => {
  const w = world();
  w.stack.config = { "azuread:tenantId": NOBODY };
  const { output } = await w.stack.preview(withAgent(w));
  expect(output.split("\n")).toEqual([expect.stringMatching(`^warning: .*azuread:tenantId.* names tenant ${NOBODY}`)]);
});
