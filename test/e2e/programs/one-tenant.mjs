// One family under two providers of the same tenant. PLAN, a JSON text, says what it has.
import * as agentid from "pulumi-agent-id";

const {
  settings,
  sponsor,
  certificates = [],
  scopes = [],
  apis = [],
  roles = [],
  password,
} = JSON.parse(process.env.PLAN);
const sponsors = [{ user: sponsor }];
const provider = new agentid.Provider("second", settings);
const inTurns = (index) => (index % 2 === 1 ? { provider } : {});

const blueprint = new agentid.AgentIdentityBlueprint("bp", {
  displayName: "Agents",
  sponsors,
  appRoles: roles.map((value) => ({ value, displayName: value, description: value, allowedMemberTypes: ["User"] })),
});
const blueprintId = blueprint.id;
const { id: principalId } = new agentid.BlueprintPrincipal("principal", { blueprintId });

new agentid.AgentIdentity("agent", { blueprintPrincipalId: principalId, displayName: "A", sponsors }, { provider });
for (const role of roles)
  new agentid.BlueprintRoleAssignment(
    role,
    { blueprintPrincipalId: principalId, assigneeId: sponsor, role },
    { provider },
  );

if (password) {
  const args = { blueprintId, rotateWhenChanged: { generation: password.generation }, overlap: "0.001s" };
  new agentid.BlueprintPassword("password", args, password.moved ? { provider } : {});
}

certificates.forEach((certificate, index) => {
  new agentid.BlueprintKey(`key${index}`, { blueprintId, certificate }, inTurns(index));
});
scopes.forEach((scope, index) => {
  const args = { principalId, resourceAppId: agentid.MICROSOFT_GRAPH_APP_ID, scopes: [scope] };
  new agentid.AgentPermissionGrant(scope, args, inTurns(index));
});
apis.forEach((resourceAppId, index) => {
  new agentid.BlueprintInheritablePermission(
    `api${index}`,
    { blueprintId, resourceAppId, roles: "all" },
    inTurns(index),
  );
});

export { blueprintId };
