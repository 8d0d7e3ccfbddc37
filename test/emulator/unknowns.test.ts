import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createCertificate, GRAPH_APP_ID, UNKNOWN_ANSWERS, type Unknowns } from "../../emulator";
import {
  AGENT_USERS,
  AGENTS,
  BLUEPRINTS,
  caller,
  CAST,
  DELETED,
  federated,
  ids,
  inheritable,
  link,
  outcome,
  proofBy,
  PRINCIPALS,
  publicKey,
  requestToken,
  role,
  scope,
  setUpFamily,
  SOME_GUID,
} from "./support";

/** Switches whose answers are tested beside their subject. */
type TestedElsewhere =
  | "signingKeyAddsPassword"
  | "subjectOnlyGitHubExpression"
  | "brokenAnswerInBatch"
  | "createAsManager"
  | "castOfBaseType"
  | "renamedUserHolds"
  | "attributeNamesIgnoreCase"
  | "missingGrantUser"
  | "externalPrincipalOnCast"
  | "broadReadPermissions";
type Family = ReturnType<typeof setUpFamily>;

const pair = createCertificate({ notAfter: new Date(Date.now() + 1000 * 86_400_000) });
const PREFER = { Prefer: "create-if-missing" };
const NAMED = `/v1.0/applications(uniqueName='name')/${CAST}`;
const INHERITED = `inheritablePermissions/${GRAPH_APP_ID}`;

const status = (text: string) => Number(text.slice(0, 3));
const repeat = <T>(times: number, action: (index: number) => T) =>
  Array.from({ length: times }, (_, index) => action(index));

function withKey(family: Family) {
  family.patch({ keyCredentials: [{ ...publicKey(pair), keyId: SOME_GUID }] });
  const proof = proofBy(pair, family.blueprint.id);
  return {
    proof,
    add: () => family.post("addKey", { keyCredential: { ...publicKey(pair), displayName: "Mine" }, proof }).body,
  };
}

function ownersAfterCreate({ tenant, minimal, sponsor }: Family) {
  const { body } = tenant.graph("POST", BLUEPRINTS, { ...minimal, "owners@odata.bind": [link("users", sponsor.id)] });
  return body.error ? "refused" : ids(tenant.graph("GET", `${BLUEPRINTS}/${body.id}/owners`)).length;
}

/** A caller whose token holds only these permissions. */
const holding = ({ tenant }: Family, ...scopes: string[]) => caller(tenant, tenant.issueToken({ scopes }));

const inherit = ({ post }: Family, resource = GRAPH_APP_ID) =>
  post("inheritablePermissions", inheritable(resource)).status;

/** For each switch, something to try, and what it gives under each answer in the order of `UNKNOWN_ANSWERS`. */
const PROBES: Record<Exclude<keyof Unknowns, TestedElsewhere>, [(family: Family) => unknown, ...unknown[]]> = {
  idEqualsAppId: [({ blueprint }) => blueprint.id === blueprint.appId, false, true],
  getWrappedInValue: [async ({ call, path }) => "value" in (await call("GET", path)).body, false, true],
  ownersBindOnCreate: [ownersAfterCreate, 2, 1, "refused"],
  creatorJoinsGivenOwners: [ownersAfterCreate, 2, 1],
  uniqueNameInPost: [
    ({ tenant, minimal }) => tenant.graph("POST", BLUEPRINTS, { ...minimal, uniqueName: "a" }).status,
    201,
    400,
  ],
  getByUniqueName: [({ tenant }) => tenant.graph("GET", NAMED).status, 404, 400],
  filterByUniqueName: [({ tenant }) => tenant.graph("GET", `${BLUEPRINTS}?$filter=uniqueName eq 'a'`).status, 200, 400],
  upsertBindsOnUpdate: [
    ({ tenant, minimal }) => {
      tenant.graph("PATCH", NAMED, minimal, PREFER);
      const again = tenant.graph(
        "PATCH",
        NAMED,
        { ...minimal, "sponsors@odata.bind": [link("users", tenant.addUser().id)] },
        PREFER,
      );
      return { status: again.status, sponsors: ids(tenant.graph("GET", `${NAMED}/sponsors`)).length };
    },
    { status: 204, sponsors: 1 },
    { status: 204, sponsors: 2 },
    { status: 400, sponsors: 1 },
  ],
  complexValues: [
    ({ patch, read }) => {
      patch({ info: { supportUrl: "https://kept.example" } });
      patch({ info: { marketingUrl: "https://new.example" } });
      return JSON.stringify(read().info).includes("kept");
    },
    true,
    false,
  ],
  displayNameLimit: [({ patch }) => status(patch({ displayName: "x".repeat(121) })), 204, 400],
  otherAudiences: [({ patch }) => status(patch({ signInAudience: "AzureADMultipleOrgs" })), 204, 400],
  implicitGrant: [
    ({ patch }) => status(patch({ web: { implicitGrantSettings: { enableIdTokenIssuance: true } } })),
    204,
    400,
  ],
  refusedEntitlementEdits: [
    ({ patch }) => ({
      added: status(patch({ appRoles: [role()] })),
      repeated: status(patch({ appRoles: [role()] })),
      edited: status(patch({ appRoles: [role({ description: "New" })] })),
    }),
    { added: 204, repeated: 204, edited: 204 },
    { added: 204, repeated: 204, edited: 400 },
  ],
  newEntitlementsMayBeDisabled: [({ patch }) => status(patch({ appRoles: [role({ isEnabled: false })] })), 204, 400],
  preAuthorizationGoesFirst: [
    ({ patch }) => {
      patch({ api: { oauth2PermissionScopes: [scope({ isEnabled: false })] } });
      patch({ api: { preAuthorizedApplications: [{ appId: GRAPH_APP_ID, delegatedPermissionIds: [SOME_GUID] }] } });
      return status(patch({ api: { oauth2PermissionScopes: [], preAuthorizedApplications: [] } }));
    },
    204,
    400,
  ],
  addPasswordHonoursKeyId: [
    ({ post }) => post("addPassword", { passwordCredential: { keyId: SOME_GUID } }).body.keyId === SOME_GUID,
    true,
    false,
  ],
  pastStartDateRefused: [
    ({ post }) => post("addPassword", { passwordCredential: { startDateTime: "2020-01-01T00:00:00Z" } }).status,
    200,
    400,
  ],
  unknownKeyIdStatus: [({ post }) => post("removePassword", { keyId: SOME_GUID }).status, 400, 404],
  addKeyWrappedInValue: [(family) => "value" in withKey(family).add(), false, true],
  addKeyHonoursMetadata: [(family) => withKey(family).add().displayName, "Mine", "CN=emulator test"],
  removeKeyAcceptsOwnProof: [
    (family) => family.post("removeKey", { keyId: SOME_GUID, proof: withKey(family).proof }).status,
    204,
    401,
  ],
  encryptionKeyRemovable: [
    (family) => {
      withKey(family);
      family.patch({ tokenEncryptionKeyId: SOME_GUID });
      return { status: status(family.patch({ keyCredentials: [] })), keyId: family.read().tokenEncryptionKeyId };
    },
    { status: 400, keyId: SOME_GUID },
    { status: 204, keyId: null },
  ],
  defaultKeyEnd: [
    (family) => Math.round((Date.parse(String(withKey(family).add().endDateTime)) - Date.now()) / (365 * 86_400_000)),
    3,
    1,
  ],
  customKeyIdentifier: [
    (family) => withKey(family).add().customKeyIdentifier,
    pair.thumbprint,
    Buffer.from(pair.thumbprint, "hex").toString("base64"),
  ],
  keyReadLimitCountsSingleGets: [
    async ({ call, path }) => {
      const answers = await Promise.all(repeat(151, () => call("GET", `${path}?$select=keyCredentials`)));
      return { atLimit: answers[149]?.status, overLimit: answers[150]?.status };
    },
    { atLimit: 200, overLimit: 200 },
    { atLimit: 200, overLimit: 429 },
  ],
  federatedUpsertWithCast: [
    ({ tenant, path }) =>
      tenant.graph("PATCH", `${path}/federatedIdentityCredentials(name='main')`, federated("main"), PREFER).status,
    201,
    405,
  ],
  federatedCreateWithoutCast: [
    ({ tenant, blueprint }) =>
      tenant.graph("POST", `/v1.0/applications/${blueprint.id}/federatedIdentityCredentials`, federated("main")).status,
    400,
    201,
  ],
  lastSponsorRemovable: [
    ({ tenant, path, sponsor }) => tenant.graph("DELETE", `${path}/sponsors/${sponsor.id}/$ref`).status,
    400,
    204,
  ],
  missingReferenceStatus: [
    ({ tenant, path }) => tenant.graph("DELETE", `${path}/owners/${SOME_GUID}/$ref`).status,
    400,
    404,
  ],
  appOnlyVerifiedPublisher: [
    async ({ call, path }) => (await call("POST", `${path}/unsetVerifiedPublisher`)).status,
    204,
    403,
  ],
  policyRoutesWithCast: [({ tenant, path }) => tenant.graph("GET", `${path}/appManagementPolicies`).status, 200, 400],
  cascadeOnDelete: [
    ({ tenant, path }) => {
      tenant.graph("DELETE", path);
      return { agents: ids(tenant.graph("GET", AGENTS)).length, users: ids(tenant.graph("GET", AGENT_USERS)).length };
    },
    { agents: 1, users: 1 },
    { agents: 0, users: 1 },
    { agents: 0, users: 0 },
  ],
  restoreLoses: [
    ({ tenant, path, blueprint, read }) => {
      tenant.graph("DELETE", path);
      tenant.graph("POST", `${DELETED}/${blueprint.id}/restore`);
      return { passwords: read().passwordCredentials.length, sponsors: read("/sponsors").value.length };
    },
    { passwords: 1, sponsors: 1 },
    { passwords: 0, sponsors: 1 },
    { passwords: 0, sponsors: 0 },
  ],
  identifierUrisHeldWhileDeleted: [
    ({ tenant, path, patch, minimal }) => {
      patch({ identifierUris: ["api://held"] });
      tenant.graph("DELETE", path);
      return tenant.graph("POST", BLUEPRINTS, { ...minimal, identifierUris: ["api://held"] }).status;
    },
    201,
    400,
  ],
  principalPurgedWithBlueprint: [
    ({ tenant, path, blueprint, principal }) => {
      for (const target of [path, `${DELETED}/${blueprint.id}`]) tenant.graph("DELETE", target);
      return tenant.graph("GET", `${DELETED}/${principal.id}`).status;
    },
    404,
    200,
  ],
  newPrincipalWhileDeleted: [
    ({ tenant, principal }) => {
      tenant.graph("DELETE", `${PRINCIPALS}/${principal.id}`);
      return tenant.graph("POST", PRINCIPALS, { appId: principal.appId }).status;
    },
    201,
    409,
  ],
  signInNeedsPrincipal: [
    ({ tenant, principal, credentials }) => {
      tenant.graph("DELETE", `${PRINCIPALS}/${principal.id}`);
      return Promise.resolve()
        .then(() => tenant.signIn(credentials).idtyp)
        .catch(String);
    },
    "app",
    expect.stringContaining("AADSTS7000229"),
  ],
  tagsReachIdentities: [
    ({ tenant, patch, agent }) => patch({ tags: ["a"] }) && tenant.graph("GET", `${AGENTS}/${agent.id}`).body.tags,
    ["a"],
    [],
  ],
  blueprintQuota: [
    ({ tenant, minimal }) => {
      const statuses = repeat(250, () => tenant.graph("POST", BLUEPRINTS, minimal).status);
      return { atLimit: statuses.at(-2), overLimit: statuses.at(-1) };
    },
    { atLimit: 201, overLimit: 201 },
    { atLimit: 201, overLimit: 400 },
  ],
  inheritablePatchStatus: [
    (family) => inherit(family) && family.tenant.graph("PATCH", `${family.path}/${INHERITED}`, {}).status,
    204,
    200,
  ],
  duplicateInheritableStatus: [(family) => inherit(family) && inherit(family), 409, 400],
  inheritableGetByKey: [
    (family) => inherit(family) && family.tenant.graph("GET", `${family.path}/${INHERITED}`).status,
    405,
    200,
  ],
  inheritableLimit: [
    (family) => repeat(51, () => inherit(family, family.tenant.addServicePrincipal().appId)).indexOf(400),
    50,
    10,
  ],
  enumeratedScopes: [
    ({ post }) =>
      post("inheritablePermissions", {
        resourceAppId: GRAPH_APP_ID,
        inheritableScopes: { "@odata.type": "microsoft.graph.enumeratedScopes", scopes: ["User.Read"] },
      }).status,
    201,
    400,
  ],
  defaultInheritableRoles: [
    ({ post }) =>
      post("inheritablePermissions", { ...inheritable(GRAPH_APP_ID), inheritableRoles: undefined }).body
        .inheritableRoles,
    expect.objectContaining({ kind: "none" }),
    expect.objectContaining({ kind: "allAllowed" }),
  ],
  duplicateGrantStatus: [
    ({ tenant, agent }) => {
      const grant = {
        clientId: agent.id,
        resourceId: tenant.addServicePrincipal().id,
        consentType: "AllPrincipals",
        scope: "a",
      };
      const create = () => tenant.graph("POST", "/v1.0/oauth2PermissionGrants", grant).status;
      return { first: create(), second: create() };
    },
    { first: 201, second: 409 },
    { first: 201, second: 400 },
  ],
  refuseDirectoryAccessAsUser: [
    async ({ tenant, path, sponsor }) => {
      const scopes = ["Directory.AccessAsUser.All", "AgentIdentityBlueprint.ReadWrite.All"];
      return (
        await caller(tenant, tenant.issueToken({ userId: sponsor.id, scopes }))("POST", `${path}/addPassword`, {})
      ).status;
    },
    200,
    403,
  ],
  uncastWritesNeedBroadPermission: [
    async ({ tenant, blueprint }) => {
      const call = caller(tenant, tenant.issueToken({ scopes: ["AgentIdentityBlueprint.ReadWrite.All"] }));
      return (await call("DELETE", `/v1.0/applications/${blueprint.id}`)).status;
    },
    204,
    403,
  ],
  agentErrorCodes: [
    ({ tenant, path }) => tenant.graph("PATCH", path, { notes: "x" }).body.error.code,
    "Request_BadRequest",
    "AgentBlueprint_IncompatibleProperty",
  ],
  betaGrantNeeds: [
    ({ tenant, agent }) => {
      const create = (version: string, dates: object) => {
        const grant = { clientId: agent.id, resourceId: tenant.addServicePrincipal().id, consentType: "AllPrincipals" };
        return outcome(tenant.graph("POST", `/${version}/oauth2PermissionGrants`, { ...grant, scope: "a", ...dates }));
      };
      const time = "2030-01-01T00:00:00Z";
      expect(create("v1.0", {})).toBe("201");
      expect(create("beta", { startTime: time, expiryTime: time })).toBe("201");
      expect(create("beta", { startTime: time })).toBe("400 Request_BadRequest: Missing property: expiryTime");
      return create("beta", { expiryTime: time });
    },
    "201",
    "400 Request_BadRequest: Missing property: startTime",
  ],
  agentUserPatchNeedsType: [
    async ({ call, user, sponsor }) => {
      const rename = async (id: string, type?: string) =>
        (await call("PATCH", `/v1.0/users/${id}`, { displayName: "New", "@odata.type": type })).status;
      return {
        untyped: await rename(user.id),
        typed: await rename(user.id, "#microsoft.graph.agentUser"),
        person: await rename(sponsor.id),
      };
    },
    { untyped: 204, typed: 204, person: 204 },
    { untyped: 400, typed: 204, person: 204 },
  ],
  missingParentMessage: [
    ({ tenant, userBody }) =>
      tenant.graph("POST", AGENT_USERS, { ...userBody, identityParentId: SOME_GUID }).body.error.message,
    "Agent user IdentityParent does not exist.",
    `Object with id ${SOME_GUID} not found`,
  ],
  typeWithoutODataVersion: [
    ({ tenant, minimal }) => {
      const body = { ...minimal, "@odata.type": `#${CAST}` };
      const create = (version: string) => tenant.graph("POST", `/${version}/applications`, body).body["@odata.type"];
      return { stable: create("v1.0"), beta: create("beta") };
    },
    { stable: "#microsoft.graph.application", beta: "#microsoft.graph.application" },
    { stable: "#microsoft.graph.application", beta: `#${CAST}` },
    { stable: `#${CAST}`, beta: `#${CAST}` },
  ],
  directoryWriteHidesAgentPermissions: [
    async (family) => {
      const both = holding(family, "AgentIdentity.ReadWrite.All", "Directory.ReadWrite.All");
      const path = `${AGENTS}/${family.agent.id}`;
      return {
        read: (await both("GET", AGENTS)).status,
        write: (await both("PATCH", path, { displayName: "New" })).status,
        defaultClient: (await family.call("PATCH", path, { displayName: "New" })).status,
      };
    },
    { read: 200, write: 204, defaultClient: 204 },
    { read: 200, write: 403, defaultClient: 204 },
  ],
  agentListNeedsAgentPermission: [
    async (family) => ({
      agentReader: (await holding(family, "AgentIdentity.Read.All")("GET", AGENTS)).status,
      applicationReader: (await holding(family, "Application.Read.All")("GET", AGENTS)).status,
      withoutCast: (await holding(family, "Application.Read.All")("GET", "/v1.0/servicePrincipals")).status,
    }),
    { agentReader: 200, applicationReader: 403, withoutCast: 200 },
    { agentReader: 200, applicationReader: 200, withoutCast: 200 },
  ],
  agentSponsorReads: [
    async (family) => {
      const { tenant, agent, sponsor } = family;
      const plain = `/v1.0/servicePrincipals/${agent.id}/sponsors`;
      const cast = `/v1.0/servicePrincipals/${agent.id}/microsoft.graph.agentIdentity/sponsors`;
      const reader = holding(family, "Application.Read.All", "AgentIdentity.Read.All");
      const writer = holding(family, "AgentIdentity.ReadWrite.All");
      expect(ids(await holding(family, "Application.Read.All")("GET", plain))).toEqual([sponsor.id]);
      expect(ids(await writer("GET", cast))).toEqual([sponsor.id]);
      return {
        readerOnCast: (await reader("GET", cast)).status,
        readerExpanding: (await reader("GET", `${AGENTS}/${agent.id}?$expand=sponsors`)).status,
        writerOnPlain: (await writer("GET", plain)).status,
        userOnCast: (await caller(tenant, tenant.issueToken({ userId: sponsor.id }))("GET", cast)).status,
      };
    },
    { readerOnCast: 403, readerExpanding: 403, writerOnPlain: 403, userOnCast: 200 },
    { readerOnCast: 403, readerExpanding: 403, writerOnPlain: 403, userOnCast: 403 },
    { readerOnCast: 200, readerExpanding: 200, writerOnPlain: 200, userOnCast: 200 },
  ],
  federatedDeletePermission: [
    async (family) => {
      const remove = async (permission: string) => {
        family.post("federatedIdentityCredentials", federated("main"));
        const call = holding(family, `AgentIdentityBlueprint.${permission}.All`);
        return (await call("DELETE", `${family.path}/federatedIdentityCredentials/main`)).status;
      };
      return {
        deleteRestore: await remove("DeleteRestore"),
        addRemoveCreds: await remove("AddRemoveCreds"),
        readWrite: await remove("ReadWrite"),
      };
    },
    { deleteRestore: 204, addRemoveCreds: 403, readWrite: 204 },
    { deleteRestore: 403, addRemoveCreds: 204, readWrite: 204 },
  ],
  opaqueTokens: [
    async ({ tenant, path, credentials, agent }) => {
      const { token } = await requestToken(tenant);
      expect((await caller(tenant, token)("GET", path)).status).toBe(200);
      expect(tenant.signIn({ ...credentials, agentId: agent.id }).appid).toBe(agent.id);
      tenant.configure({ clockSkewMs: 2 * 3_600_000 });
      expect(outcome(await caller(tenant, token)("GET", path))).toMatch(/^401.*expired/);
      return { jwtFromEndpoint: token.includes("."), jwtFromIssueToken: tenant.issueToken().includes(".") };
    },
    { jwtFromEndpoint: true, jwtFromIssueToken: true },
    { jwtFromEndpoint: false, jwtFromIssueToken: false },
  ],
  defaultAccessBesideRoles: [
    ({ tenant, patch, principal, agent }) => {
      patch({ appRoles: [role()] });
      const body = {
        principalId: agent.id,
        resourceId: principal.id,
        appRoleId: "00000000-0000-0000-0000-000000000000",
      };
      return tenant.graph("POST", `/v1.0/servicePrincipals/${principal.id}/appRoleAssignedTo`, body).status;
    },
    201,
    400,
  ],
  expansionInLists: [
    async ({ call }) => {
      const { status, body } = await call("GET", `${AGENTS}?$select=id&$expand=sponsors`);
      return status === 200 ? (body.value[0].sponsors as unknown[] | undefined)?.length : status;
    },
    1,
    400,
    undefined,
  ],
  unreadableExpansion: [
    async (family) => {
      const { status, body } = await holding(family, "AgentIdentity.Read.All")("GET", `${AGENTS}?$expand=sponsors`);
      return status === 200 ? body.value[0].sponsors : status;
    },
    403,
    [],
  ],
  filterWithIn: [
    async ({ call, agent }) => {
      const among = async (count: number) => {
        const others = Array.from({ length: count - 1 }, () => `'${SOME_GUID}'`);
        const { status, body } = await call("GET", `${AGENTS}?$filter=id in (${[`'${agent.id}'`, ...others].join()})`);
        return status === 200 ? body.value.length : status;
      };
      return [await among(15), await among(16)];
    },
    [1, 400],
    [400, 400],
  ],
  concurrencyStatus: [
    async ({ tenant, call, path }) => {
      tenant.failNext({ fault: "concurrency" });
      return (await call("DELETE", path)).status;
    },
    409,
    400,
  ],
};

test.each(Object.entries(PROBES))("%s changes what Graph answers", async (name, [probe, ...expected]) => {
  const answers = UNKNOWN_ANSWERS[name as keyof Unknowns];
  const results = answers.map((answer) => probe(setUpFamily({ unknowns: { [name]: answer } })));
  expect(await Promise.all(results)).toEqual(expected);
});

test("the manual lists every switch with its answers", () => {
  const rows = readFileSync(join(__dirname, "../../docs/emulator-behaviour.md"), "utf8").replace(/ +/g, " ");
  for (const [name, answers] of Object.entries(UNKNOWN_ANSWERS)) {
    expect(rows).toContain(`| \`${name}\` | ${answers.map((answer) => `\`${answer}\``).join(", ")} |`);
  }
});
