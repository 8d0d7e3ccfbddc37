/** What the audit finds, and what it leaves alone. */
import fc from "fast-check";
import { createCertificate } from "../../../emulator";
import { CHECKS } from "../../../provider/cli/audit/checks";
import { messageFor } from "../../../provider/cli/audit/findings";
import { riskOf } from "../../../provider/cli/audit/checks/risks";
import { DAY } from "../../../provider/duration";
import { Administrator } from "../../../scripts/administrator";
import { EXCHANGE_ADMINISTRATOR, makeUntidy } from "../../../scripts/untidy-tenant";
import { pass, useVirtualClock } from "../../support/clock";
import { GRAPH, world } from "../../support/world";
import { audited } from "../support";

useVirtualClock();

const sorted = (found: Record<string, string[]>) =>
  Object.fromEntries(Object.entries(found).map(([check, ids]) => [check, ids.toSorted()]));

/** A tenant with one tidy family. */
function tidy(options = {}) {
  const w = world(options);
  const admin = new Administrator(w.tenant);
  const people = { sponsors: [w.sponsor.id], owners: [w.tenant.addUser().id] };
  const family = admin.addFamily("Agents", people);
  return { w, admin, people, ...family, agentId: admin.addAgent(family.appId, "Triage", people).id };
}

test.each([
  {},
  { pageSize: 2, emptyPages: true },
  { unknowns: { expansionInLists: "refused", filterWithIn: "refused" } },
  { unknowns: { expansionInLists: "leftOut" } },
  { faults: { throttle: 0.1, serverErrorBefore: 0.1 } },
] as const)("each planted example is found, and no twin (%j)", async (options) => {
  const w = world(options);
  const planted = makeUntidy(w.tenant);
  const { found, unchecked } = await audited(w);
  expect(Object.keys(planted).concat("unmanaged").sort()).toEqual(Object.keys(CHECKS).sort());
  expect({ found: sorted(found), unchecked }).toEqual({ found: sorted(planted), unchecked: [] });
});

test("an agent's permissions are exactly those of its tokens", async () => {
  const [ROLES, SCOPES] = [
    ["Mail.Send", "User.Read.All"],
    ["User.Read", "Files.ReadWrite", "Mail.Send"],
  ];
  const holdings = fc.record({ roles: fc.subarray(ROLES), scopes: fc.subarray(SCOPES), forUser: fc.subarray(SCOPES) });
  const passedOn = fc.record({
    roles: fc.constantFrom(undefined, "all" as const),
    scopes: fc.oneof(fc.constantFrom(undefined, "all" as const), fc.subarray(SCOPES, { minLength: 1 })),
  });
  const property = fc.asyncProperty(holdings, holdings, passedOn, async (ofPrincipal, ofAgent, extent) => {
    const { w, admin, id, appId, principalId, agentId } = tidy();
    const agentUser = admin.addAgentUser(agentId, "Triage").id;
    admin.passOn(id, extent);
    for (const [holder, { roles, scopes, forUser }] of [
      [principalId, ofPrincipal],
      [agentId, ofAgent],
    ] as const) {
      for (const role of roles) admin.grantRole(holder, role);
      if (scopes.length > 0) admin.consent(holder, scopes.join(" "));
      if (forUser.length > 0) admin.consent(holder, forUser.join(" "), agentUser);
    }
    const signIn = { clientId: appId, clientSecret: admin.addPassword(id, "test", 0, 90).secretText, agentId };
    const scopes = String(w.tenant.signIn({ ...signIn, agentUser }).scp)
      .split(" ")
      .filter(Boolean);
    const roles = (w.tenant.signIn(signIn).roles ?? []) as string[];
    const { permissions } = (await audited(w)).inventory.families[0].agents[0];
    expect(permissions.map(({ type, name }) => `${type} ${name}`).sort()).toEqual(
      [...roles.map((name) => `role ${name}`), ...scopes.map((name) => `scope ${name}`)].sort(),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 20) });
});

test("a risky permission is one finding, which names each way by which it arrives", async () => {
  const { w, admin, id, principalId, agentId } = tidy();
  admin.passOn(id, { scopes: ["files.readwrite"] });
  admin.consent(principalId, "Files.ReadWrite");
  admin.consent(agentId, "Files.ReadWrite");
  admin.consent(agentId, "Files.ReadWrite", w.sponsor.id);
  expect((await audited(w)).findings.map(messageFor)).toEqual([
    `Agent "Triage" can write files with the delegated scope Files.ReadWrite on Microsoft Graph, granted directly and inherited from the blueprint's principal and consented for one user (${w.sponsor.id}). ${CHECKS["risky-permission"].why}`,
  ]);
});

test("what a blueprint would pass on is a finding while it has no agent", async () => {
  const { w, admin, people } = tidy();
  const { id, principalId } = admin.addFamily("Run time", people);
  admin.consent(principalId, "Mail.Send");
  expect((await audited(w)).found).toEqual({});
  admin.passOn(id, { scopes: ["Mail.Send"] });
  expect((await audited(w)).found).toEqual({ "risky-permission": [principalId] });
});

test("an agent of another tenant's blueprint may inherit whatever its principal holds", async () => {
  const { w, admin, people } = tidy();
  const { appId } = w.tenant.addExternalBlueprint({ displayName: "Vendor" });
  admin.grantRole(admin.addPrincipal(appId).id, "Mail.Send");
  const agentId = admin.addAgent(appId, "Theirs", people).id;
  const { found, findings, inventory } = await audited(w);
  expect(found).toEqual({ "risky-permission": [agentId] });
  expect(findings[0].text).toContain("whenever the other tenant passes it on");
  expect(inventory.families[1]).toMatchObject({ id: null, appId, status: "otherTenant", credentials: null });
});

test.each([
  ["send mail", "Mail.Send mail.send.shared SMTP.Send MailboxSettings.ReadWrite"],
  ["write files", "Files.ReadWrite Files.ReadWrite.All Sites.Manage.All Sites.FullControl.All"],
  [
    "change the directory",
    "Directory.AccessAsUser.All User.ManageIdentities.All User-Mail.ReadWrite.All Group.Create TeamMember.ReadWrite.All Application.ReadUpdate.All Policy.ReadWrite.ConditionalAccess RoleAssignmentSchedule.ReadWrite.Directory AgentIdUser.ReadWrite.All",
  ],
  [
    undefined,
    "Mail.Read Files.Read.All Files.ReadWrite.AppFolder Sites.Selected User.Read User.ReadBasic.All User.ReadWrite Directory.Read.All Policy.Read.All Calendars.ReadWrite UserActivity.ReadWrite.CreatedByApp",
  ],
])("the risk is %j for %s", (risk, names) => {
  for (const name of names.split(" ")) expect([name, riskOf({ resourceAppId: GRAPH, name })]).toEqual([name, risk]);
});

test("another API's Mail.Send is not Microsoft's", async () => {
  const { w, admin, agentId } = tidy();
  admin.grantRole(agentId, "Mail.Send", w.tenant.addServicePrincipal({ roles: ["Mail.Send"] }).appId);
  expect((await audited(w)).found).toEqual({});
});

test("a disabled sponsor or owner counts for nothing, also inside a group", async () => {
  const { w, admin, people, appId } = tidy();
  const leaver = w.tenant.addUser({ displayName: "Leaver" }).id;
  const group = w.tenant.addGroup({ members: [leaver] }).id;
  const [alone, inGroup] = [leaver, group].map((id) => admin.addAgent(appId, id, { ...people, sponsors: [id] }).id);
  const unowned = admin.addAgent(appId, "Unowned", { sponsors: [leaver, w.sponsor.id], owners: [leaver] }).id;
  expect((await audited(w)).found).toEqual({});
  admin.call("PATCH", `/users/${leaver}`, { accountEnabled: false });
  expect(sorted((await audited(w)).found)).toEqual(sorted({ "no-sponsor": [alone, inGroup], "no-owner": [unowned] }));
});

test("a certificate expires as a password does, and is never long-lived", async () => {
  const { w, admin, id } = tidy();
  const { certificate } = createCertificate({ notAfter: new Date(Date.now() + 730 * DAY) });
  const key = { type: "AsymmetricX509Cert", usage: "Verify", key: certificate.replace(/-----[^-]+-----|\s/g, "") };
  admin.onBlueprint(id, "PATCH", "", { keyCredentials: [key] });
  const found = [];
  for (const days of [0, 699, 2, 30]) {
    pass(days * DAY);
    found.push(Object.keys((await audited(w, ["Directory.Read.All", "AgentIdentity.Read.All"])).found));
  }
  expect(found).toEqual([[], [], ["credential-expiring"], ["credential-expired"]]);
});

test.each([
  [true, { subject: "repo:contoso@1/app@2:pull_request" }],
  [true, { subject: "repo:contoso/app:ref:refs/pull/7/merge" }],
  [true, { subject: "repo:contoso/*" }],
  [
    true,
    {
      claimsMatchingExpression: {
        value: "claims['sub'] matches 'repo:contoso/*' and claims['repository_id'] eq '1'",
        languageVersion: 1,
      },
    },
  ],
  [
    true,
    {
      claimsMatchingExpression: {
        value: "claims['sub'] eq 'repo:c/app:pull_request' and claims['repository_id'] eq '1'",
        languageVersion: 1,
      },
    },
  ],
  [
    false,
    {
      claimsMatchingExpression: {
        value: "claims['sub'] eq 'repo:c/app:ref:refs/heads/main' and claims['repository_id'] eq '1'",
        languageVersion: 1,
      },
    },
  ],
  [false, { subject: "repo:contoso/app:environment:pull_request" }],
  [false, { subject: "repo:contoso/app:ref:refs/heads/pull_request" }],
])("broad-federation is %s for %j", async (isBroad, rule) => {
  const { w, id } = tidy();
  const trust = {
    name: "github",
    issuer: "https://token.actions.githubusercontent.com",
    audiences: ["api://AzureADTokenExchange"],
  };
  w.admin("POST", w.path("/federatedIdentityCredentials", id).replace("v1.0", "beta"), { ...trust, ...rule });
  expect((await audited(w)).found).toEqual(isBroad ? { "broad-federation": [id] } : {});
});

test("an http redirect is safe only on loopback", async () => {
  const { inventory } = await audited(tidy().w);
  const unsafe = ["http://contoso.example", "HTTP://localhost.contoso.example", "http://localhost@contoso.example"];
  // Graph refuses these today, and older applications still have them.
  inventory.families[0].redirectUris = [
    ...unsafe,
    "http://LOCALHOST:80",
    "http://127.0.0.1",
    "http://[::1]/",
    "app://x",
  ];
  expect(CHECKS["unsafe-redirect"].find(inventory).map(({ itemId }) => itemId)).toEqual(unsafe);
});

test("a directory role counts for a principal and for an agent user, and in a narrow scope", async () => {
  const { w, admin, principalId, agentId } = tidy();
  const userId = admin.addAgentUser(agentId, "Triage").id;
  admin.assignDirectoryRole(principalId, EXCHANGE_ADMINISTRATOR);
  const assignment = { principalId: userId, roleDefinitionId: EXCHANGE_ADMINISTRATOR, directoryScopeId: `/${agentId}` };
  admin.call("POST", "/roleManagement/directory/roleAssignments", assignment);
  const { found, findings } = await audited(w);
  expect(found).toEqual({ "directory-role": [principalId, userId] });
  expect(findings[1].text).toBe(`has the directory role "Exchange Administrator" in the scope /${agentId}`);
});

describe("orphans", () => {
  test("an agent whose principal is gone keeps its own permissions, and inherits none", async () => {
    const { w, admin, id, principalId, agentId } = tidy();
    admin.passOn(id, { scopes: ["Mail.Send"] });
    admin.consent(principalId, "Mail.Send");
    admin.consent(agentId, "Files.ReadWrite");
    admin.call("DELETE", `/servicePrincipals/${principalId}`);
    const { found, findings } = await audited(w);
    expect(found).toEqual({ "risky-permission": [agentId], orphan: [agentId] });
    expect(findings[0].text).toContain("Files.ReadWrite");
  });

  test("a user whose agent is gone has its family for as long as deleted items do", async () => {
    const { w, admin, appId, agentId } = tidy();
    const userId = admin.addAgentUser(agentId, "Triage").id;
    const subjects = async () =>
      (await audited(w)).findings.map(({ check, subject }) => [check, subject.id, subject.blueprintAppId]);
    admin.call("DELETE", `/servicePrincipals/${agentId}`);
    expect(await subjects()).toEqual([["orphan", userId, appId]]);
    admin.call("DELETE", `/directory/deletedItems/${agentId}`);
    expect(await subjects()).toEqual([["orphan", userId, null]]);
  });

  /** The same tenant, whose lists of a kind come back empty. */
  const withEmptyLists = (w: ReturnType<typeof world>, isHidden: (url: string) => boolean) => {
    const { handle } = w.tenant;
    const emptied = async (request: Parameters<typeof handle>[0]) => {
      const reply = await handle(request);
      if (!request.url.endsWith("$batch")) return isHidden(request.url) ? { ...reply, body: '{"value":[]}' } : reply;
      const hidden = JSON.parse(request.body)
        .requests.filter(({ url }) => isHidden(url))
        .map(({ id }) => id);
      const { responses } = JSON.parse(reply.body);
      for (const one of responses) if (hidden.includes(one.id)) one.body = { value: [] };
      return { ...reply, body: JSON.stringify({ responses }) };
    };
    return Object.assign(Object.create(w), { tenant: { ...w.tenant, handle: emptied } });
  };

  test("a principal whose blueprint is gone is one, as are its agents", async () => {
    const { w, principalId, agentId } = tidy();
    const { found } = await audited(withEmptyLists(w, (url) => /\/applications\/[\w.]+(\?|$)/.test(url)));
    expect(found).toEqual({ orphan: [principalId, agentId] });
  });

  test("a parent that only the whole tenant's list lacks is not gone", async () => {
    const { w, admin, agentId } = tidy();
    admin.addAgentUser(agentId, "Triage");
    const { found, inventory } = await audited(
      withEmptyLists(w, (url) => /s\/microsoft\.graph\.agentIdentity\w*$/.test(url)),
    );
    expect(found).toEqual({});
    expect(inventory.families).toMatchObject([{ status: "own", agents: [{ id: agentId }] }]);
  });
});
