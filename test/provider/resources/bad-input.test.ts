import { createCertificate } from "../../../emulator";
import { DAY } from "../../../provider/duration";
import { UNKNOWN } from "../../../provider/schema/unknown";
import { useVirtualClock } from "../../support/clock";
import { type Declaration, declare, secret } from "../../support/program";
import {
  agent,
  certificate,
  child,
  federated,
  GRAPH,
  key,
  NOBODY,
  password,
  proofBy,
  type World,
  world,
} from "../../support/world";

useVirtualClock();

const blueprint = (args: object) =>
  declare("AgentIdentityBlueprint", { displayName: "A", sponsors: [{ user: NOBODY }], ...args });
const role = { value: "Read", displayName: "Read", description: "Reads", allowedMemberTypes: ["User"] };
const scope = { value: "Ask", adminConsentDisplayName: "Ask", adminConsentDescription: "Asks" };
const groups = [1, 2, 3, 4, 5, 6].map((digit) => ({ group: NOBODY.replace(/.$/, `${digit}`) }));
const expired = createCertificate({ notBefore: new Date(Date.now() - 9 * DAY), notAfter: new Date(Date.now() - DAY) });

const CASES: [Declaration, string][] = [
  [blueprint({ sponsors: undefined }), "`sponsors` is required"],
  [blueprint({ sponsors: [] }), "`sponsors` must have at least 1 entry"],
  [blueprint({ sponsors: [NOBODY] }), "`sponsors[0]` must be an object"],
  [blueprint({ sponsors: [{}] }), "`sponsors[0]` must have exactly one of `user` and `group`"],
  [blueprint({ sponsors: [{ user: "Ada" }] }), "`sponsors[0].user` must be an object id, or a user's principal name"],
  [blueprint({ sponsors: groups }), "`sponsors` must have at most 5 groups"],
  [blueprint({ displayName: "x".repeat(257) }), "`displayName` must be at most 256 characters"],
  [blueprint({ displayName: " " }), "`displayName` must not be empty"],
  [blueprint({ displayName: 7 }), "`displayName` must be a string"],
  [blueprint({ description: "x".repeat(1025) }), "`description` must be at most 1,024 characters"],
  [blueprint({ descripton: "x" }), '`descripton` is not a known property. Did you mean "description"?'],
  [blueprint({ api: { scopes: [] } }), "`api.scopes` is not a known property"],
  [blueprint({ signInAudience: "Everyone" }), "`signInAudience` must be one of AzureADMyOrg"],
  [blueprint({ tags: ["two words"] }), "`tags[0]` must be 1 to 256 characters without spaces"],
  [blueprint({ tags: "one" }), "`tags` must be a list"],
  [blueprint({ owners: ["me"] }), "`owners[0]` must be an object id"],
  [blueprint({ identifierUris: ["api://x/"] }), "`identifierUris[0]` must be a URI"],
  [blueprint({ identifierUris: ["api://{clientId}"] }), "`identifierUris` can fill in only"],
  [
    blueprint({ appRoles: [role, { ...role, displayName: "Again" }] }),
    "`appRoles` has two entries with the same `value`",
  ],
  [blueprint({ appRoles: [{ ...role, value: "a b" }] }), "`appRoles[0].value` must be 1 to 120"],
  [blueprint({ api: { requestedAccessTokenVersion: 3 } }), "`api.requestedAccessTokenVersion` must be 1 or 2"],
  [
    blueprint({
      api: {
        oauth2PermissionScopes: [scope],
        preAuthorizedApplications: [{ appId: NOBODY, delegatedPermissionIds: ["Tell"] }],
      },
    }),
    "names a scope that",
  ],
  [blueprint({ web: { redirectUris: ["/consent"] } }), "`web.redirectUris[0]` must be an absolute URL"],
  [blueprint({ adoptExisting: true }), "`adoptExisting` needs `uniqueName`"],
  [blueprint({ purgeOnDelete: "no" }), "`purgeOnDelete` must be true or false"],
  [
    blueprint({ additionalProperties: { KeyCredentials: [] } }),
    "`additionalProperties.KeyCredentials` has an argument, output or resource of its own",
  ],
  [password({ blueprintId: "../users" }), "`blueprintId` must be a GUID"],
  [password({ lifetime: "3 months" }), "`lifetime` must be a duration"],
  [password({ lifetime: "6M" }), "`lifetime` must be a duration"],
  [password({ lifetime: "0s" }), "`lifetime` must be longer than zero"],
  [password({ lifetime: "99999999999d" }), "`lifetime` must be at most 1,000 years"],
  [password({ endDateTime: "01/02/2090" }), "`endDateTime` must be a date"],
  [password({ endDateTime: "2090-02-30" }), "`endDateTime` must be a date"],
  [password({ endDateTime: "2090-02-01T10:00:00" }), "a time with its zone"],
  [password({ endDateTime: "2001-01-01" }), "`endDateTime` gives a password that expired"],
  [password({ startDateTime: "2090-01-02", endDateTime: "2090-01-01" }), "`endDateTime` must be after `startDateTime`"],
  [password({ lifetime: "9d", endDateTime: "2090-01-01" }), "`endDateTime` or `lifetime`, not both"],
  [
    password({ lifetime: "90d", rotateAfter: "85d", overlap: "7d" }),
    "`rotateAfter` plus `overlap` must stay within `lifetime`",
  ],
  [password({ lifetime: "90d", rotateAfter: "90d" }), "must stay within `lifetime`"],
  [password({ rotateAfter: "800d" }), "the default `lifetime` of two years"],
  [password({ rotateAfter: "9d", endDateTime: "2090-01-01" }), "passwords that all expire together"],
  [password({ rotateWhenChanged: { build: 7 } }), "`rotateWhenChanged.build` must be a string"],
  [key(0, { certificate: "./cert.pem" }), "`certificate` is a file path"],
  [key(0, { certificate: expired.certificate }), "`certificate` expired at"],
  [key(0, { certificate: "x".repeat(1_100_000) }), "1 MB"],
  [key(0, { endDateTime: "2090-01-01" }), "`endDateTime` is after the certificate's own end"],
  [
    key(0, { proof: { certificate: certificate(1).certificate, privateKey: certificate(2).privateKey } }),
    "`proof` has a `privateKey` that",
  ],
  [key(0, { type: "X509CertAndPassword", certificatePassword: "pw" }), "needs `proof`"],
  [key(0, { type: "X509CertAndPassword", certificatePassword: "pw", ...proofBy(1) }), "must come with its private key"],
  [key(0, { usage: "Sign" }), "`usage` must be Sign for X509CertAndPassword, and only for it"],
  [child("BlueprintSponsor"), "exactly one of `user` and `group`"],
  [federated({ name: "a/b" }), "`name` must be 3 to 120"],
  [federated({ subject: undefined }), "exactly one of `subject` and `claimsMatchingExpression`"],
  [federated({ audiences: ["a", "b"] }), "`audiences` must have at most 1 entry"],
  [child("BlueprintGuard", {}), "`credentials` is required"],
  [child("BlueprintGuard", { credentials: [], permissions: ["Mail.Send"] }), "must be an `AgentPermissionGrant` or"],
  [child("BlueprintGuard", { credentials: [], memberships: ["Global Reader"] }), "`memberships[0]` must be a GUID"],
  [child("BlueprintInheritablePermission", { resourceAppId: GRAPH, scopes: "some" }), "`scopes` must be"],
  [
    child("BlueprintInheritablePermission", { resourceAppId: GRAPH, roles: ["User.Read.All"] }),
    "`roles` must be one of all, none",
  ],
];

/** A valid blueprint's sponsor is looked up, in case the account is disabled. */
const besidesSponsor = (w: World, requests: { path: string }[]) =>
  requests.filter(({ path }) => !path.startsWith(`/v1.0/users/${w.sponsor.id}?`));

test.each(CASES.map(([it, reason]) => [reason, it] as const))("a preview fails with: %s", async (reason, it) => {
  const w = world();
  const { error, requests } = await w.stack.tryPreview({ bp: w.blueprint(), it });
  expect(error).toContain(reason);
  expect(error).not.toMatch(/\n\s+at /);
  expect(besidesSponsor(w, requests)).toEqual([]);
});

test.each<[string, (w: World) => object]>([
  [
    'has "{appId}", which is stored exactly as written',
    (w) => ({ bp: w.blueprint({ appRoles: [{ ...role, value: "{appId}.Read" }] }) }),
  ],
  ['has "${env}"', (w) => ({ bp: w.blueprint({ web: { redirectUris: ["https://a.example/${env}"] } }) })],
  ["has text that looks like a placeholder", (w) => ({ bp: w.blueprint({ description: secret("{{classified}}") }) })],
  ['a "*" in its `value`', (w) => ({ bp: w.blueprint({ appRoles: [{ ...role, value: "Tasks.*" }] }) })],
  ["is no wildcard. For a pattern", (w) => ({ bp: w.blueprint(), it: federated({ subject: "repo:contoso/*" }) })],
  ["`replaceOnChanges` has no effect", (w) => ({ bp: w.blueprint({}, { replaceOnChanges: ["description"] }) })],
])("a preview warns: %s", async (text, program) => {
  const w = world();
  const { output } = await w.stack.preview(program(w) as never);
  expect(output).toMatch(/^warning: /);
  expect(output).toContain(text);
});

test("values that are not known yet pass a first preview, at any depth", async () => {
  const w = world();
  const report = await w.stack.preview({
    bp: blueprint({
      signInAudience: UNKNOWN,
      sponsors: [{ user: UNKNOWN }, UNKNOWN],
      tags: UNKNOWN,
      appRoles: [
        { ...role, value: UNKNOWN, isEnabled: UNKNOWN },
        { ...role, value: UNKNOWN },
      ],
      api: { requestedAccessTokenVersion: UNKNOWN },
      additionalProperties: UNKNOWN,
    }),
    pw: password({ lifetime: UNKNOWN, rotateAfter: "900d" }),
    key: key(0, { certificate: UNKNOWN, proof: { certificate: UNKNOWN } }),
    pfx: key(0, { certificate: "MIIB", certificatePassword: UNKNOWN }),
    sponsor: child("BlueprintSponsor", { user: UNKNOWN }),
    principal: child("BlueprintPrincipal", { restoreIfDeleted: true }),
    agent: agent(w, { restoreIfDeleted: true }),
    federated: federated({ adoptExisting: true }),
    guard: child("BlueprintGuard", { credentials: UNKNOWN }),
  });
  expect(besidesSponsor(w, report.requests)).toEqual([]);
});

test("missing credentials fail a first preview, and say which settings to give", async () => {
  const w = world();
  w.stack.env = { AGENTID_USE_CLI: "false" };
  expect((await w.stack.tryPreview({ bp: w.blueprint() })).error).toMatch(/AZURE_CLIENT_ID|agentid:clientId/);
});

test("Graph's refusal does not repeat a secret value", async () => {
  const w = world();
  const { error } = await w.stack.tryUp({
    bp: w.blueprint({ sponsors: secret([{ user: "Hidden@contoso.example" }]) }),
  });
  expect(error).toContain('or mail address "[secret]"');
});
