/** What a guard allows without a resource: agents' sponsors, and permissions as plain values. */
import { problemOf } from "../../../provider/resources/guard/plain-values";
import { Administrator } from "../../../scripts/administrator";
import { useVirtualClock } from "../../support/clock";
import { Listed, withGuardLists } from "../../support/guard-lists";
import { type Program, ref } from "../../support/program";
import { agent, agentUser, child, grant, GRAPH, role, type World, world, writes } from "../../support/world";

useVirtualClock();

const base = (w: World): Program => ({
  bp: w.blueprint({ appRoles: [role("Use")] }),
  principal: child("BlueprintPrincipal"),
  agent: agent(w, { displayName: "Triage", sponsors: [{ user: w.sponsor.userPrincipalName }] }),
});
const guard = (args: object) =>
  child("BlueprintGuard", withGuardLists({ credentials: [], onUnmanaged: "remove", ...args }));
const drift = ({ output }: { output: string }) => output.match(/(?<=drift: BlueprintGuard "guard": ).*/g) ?? [];

describe("agentSponsors", () => {
  const sponsorsPath = (id: string, isUser = false) =>
    isUser ? `/v1.0/users/${id}/sponsors` : `/v1.0/servicePrincipals/${id}/microsoft.graph.agentIdentity/sponsors`;

  test.each(["agent", "user"])(
    "a stranger who sponsors an %s is found and removed, and a declared sponsor stays",
    async (name) => {
      const w = world();
      const [allowed, stranger, team] = [
        w.tenant.addUser(),
        w.tenant.addUser({ displayName: "Stranger" }),
        w.tenant.addGroup(),
      ];
      const agentSponsors = [{ user: allowed.userPrincipalName }, { group: team.id }];
      const program = {
        ...base(w),
        user: agentUser({ sponsors: [{ user: w.sponsor.id }] }),
        guard: guard({ agentSponsors }),
      };
      await w.stack.up(program);
      const path = sponsorsPath(w.stack.out(name).id, name === "user");
      for (const { id } of [allowed, team]) w.admin("POST", `${path}/$ref`, w.reference(id));
      expect([(await w.stack.preview(program)).steps, (await w.stack.refresh()).steps]).toEqual([{}, {}]);

      w.admin("POST", `${path}/$ref`, w.reference(stranger.id));
      expect(drift(await w.stack.preview(program))).toEqual([
        expect.stringContaining(`sponsor ${stranger.id} "Stranger" of agent`),
      ]);
      await w.stack.up(program);
      expect(w.ids(path)).toEqual([w.sponsor.id, allowed.id, team.id].sort());
    },
  );

  test("a change of an agent's declared sponsor is no finding", async () => {
    const w = world();
    const program = { ...base(w), guard: guard({ agentSponsors: [], onUnmanaged: "fail" }) };
    await w.stack.up(program);
    const changed = { ...program, agent: agent(w, { sponsors: [{ user: w.tenant.addUser().userPrincipalName }] }) };
    expect([await w.stack.preview(changed), await w.stack.up(changed)].flatMap(drift)).toEqual([]);
  });

  test("the last sponsor of an agent that was made at run time stays, and the preview says so", async () => {
    const w = world();
    const program = { ...base(w), guard: guard({ agentSponsors: [] }) };
    await w.stack.up(program);
    const path = sponsorsPath(w.foreignAgent("Run time").id);
    w.admin("POST", `${path}/$ref`, w.reference(w.tenant.addUser().id));
    expect(drift(await w.stack.preview(program))).toEqual([
      expect.stringContaining("removes it"),
      expect.stringContaining("must keep a sponsor"),
    ]);
    expect(String((await w.stack.tryUp(program)).error)).toContain("does not declare: sponsor");
    expect(w.ids(path)).toHaveLength(1);
  });
});

describe("plain values", () => {
  async function deployed() {
    const w = world();
    await w.stack.up(base(w));
    const [blueprintId, blueprintPrincipalId, principalId] = ["bp", "principal", "agent"].map(
      (name) => w.stack.out(name).id,
    );
    return { w, blueprintId, blueprintPrincipalId, principalId };
  }

  test("allow what they describe, in any spelling, beside resources. What leaves them is a finding at once", async () => {
    const { w, blueprintPrincipalId, principalId } = await deployed();
    const { appRoleId } = w.grantRole(principalId, "Mail.Read");
    w.grantRole(principalId, "Mail.Send");
    w.consent(principalId, "User.Read", w.sponsor.id);
    new Administrator(w.tenant).grantRole(w.sponsor.id, "Use", w.stack.out("bp").appId as string);
    const name = w.sponsor.userPrincipalName.toUpperCase();
    const program = (...roles: unknown[]) => ({
      ...base(w),
      own: grant({ roles: ["User.Read.All"] }, "agent"),
      guard: guard({
        permissions: [
          new Listed("own"),
          { principalId: `{${principalId.toUpperCase()}}`, resourceAppId: GRAPH, roles },
          { principalId: ref("agent"), resourceAppId: GRAPH, scopes: ["user.read"], userId: name },
        ],
        roleAssignments: [{ blueprintPrincipalId, assigneeId: name, role: "use" }],
      }),
    });
    const all = program(" mail.send", appRoleId);
    expect([await w.stack.up(all), await w.stack.preview(all), await w.stack.refresh()].flatMap(drift)).toEqual([]);
    await w.stack.up(program("Mail.Send"));
    expect(w.rolesOf(principalId)).toEqual(["Mail.Send", "User.Read.All"]);
  });

  test("a name that no longer finds its user fails the guard, and removes nothing", async () => {
    const { w, principalId } = await deployed();
    const { id, userPrincipalName: userId } = w.tenant.addUser();
    w.consent(principalId, "User.Read", id);
    const program = {
      ...base(w),
      guard: guard({ permissions: [{ principalId, resourceAppId: GRAPH, scopes: ["User.Read"], userId }] }),
    };
    await w.stack.up(program);
    w.admin("PATCH", `/v1.0/users/${id}`, { userPrincipalName: `renamed@${w.tenant.domain}` });
    const up = await w.stack.tryUp(program);
    expect([String(up.error), writes(up)]).toEqual([expect.stringContaining("No user of the tenant"), []]);
  });

  test.each([
    [{ "@odata.type": "#microsoft.graph.enumeratedScopes", scopes: ["User.Read", "Mail.Send"] }, ["User.Read"]],
    [{ "@odata.type": "#microsoft.graph.allAllowedScopes" }, ["Mail.Read", "User.Read"]],
  ])("inherited scopes that grow to %j are cut back", async (inheritableScopes, left) => {
    const { w, blueprintId } = await deployed();
    const path = w.path("/inheritablePermissions");
    const few = { "@odata.type": "#microsoft.graph.enumeratedScopes", scopes: ["User.Read"] };
    w.admin("POST", path, { resourceAppId: GRAPH, inheritableScopes: few });
    const permissions = [{ blueprintId, resourceAppId: GRAPH, scopes: ["Mail.Read", "User.Read"] }];
    const program = { ...base(w), guard: guard({ permissions }) };
    expect(drift(await w.stack.up(program))).toEqual([]);
    w.admin("PATCH", `${path}/${GRAPH}`, { inheritableScopes });
    expect(drift(await w.stack.up(program))).toEqual([
      expect.stringContaining("inheritable permission on Microsoft Graph (scopes:"),
    ]);
    expect((w.list(path)[0].inheritableScopes as typeof few).scopes.toSorted()).toEqual(left);
    expect((await w.stack.preview(program)).steps).toEqual({});
  });

  test.each([
    [{ resourceAppId: GRAPH }, "must have one of `principalId`"],
    [{ principalId: "triage", resourceAppId: GRAPH }, "`principalId` must be a GUID"],
    [{ principalId: GRAPH, resourceAppId: GRAPH, role: ["Mail.Send"] }, 'Did you mean "roles"?'],
    [{ principalId: GRAPH, resourceAppId: GRAPH, userId: "" }, "`userId` must be"],
    [{ principalId: GRAPH, resourceAppId: GRAPH, userId: GRAPH, anyUser: true }, "not both"],
    [{ blueprintId: GRAPH, resourceAppId: GRAPH, roles: ["Mail.Send"] }, "`roles` must be one of all, none"],
  ])("%j is not valid", async (value, reason) => {
    expect(await problemOf(value)).toContain(reason);
  });
});
