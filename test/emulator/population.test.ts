import { createTenant, type Tenant } from "../../emulator";
import { BLUEPRINTS, DELETED, ids, outcome, ref, setUp, setUpFamily, SOME_GUID } from "./support";

describe("users", () => {
  test("a deleted user leaves sponsors and owners, cannot be added or removed, and returns with a restore", () => {
    const { tenant, path, post, sponsor, minimal } = setUp();
    const members = (role: string) => ids(tenant.graph("GET", `${path}/${role}`));
    post("owners/$ref", ref(sponsor.id));
    expect(tenant.graph("DELETE", `/v1.0/users/${sponsor.id}`).status).toBe(204);
    for (const role of ["sponsors", "owners"]) {
      expect(members(role)).not.toContain(sponsor.id);
      expect(outcome(post(`${role}/$ref`, ref(sponsor.id)))).toMatch(
        `404 Request_ResourceNotFound: Resource '${sponsor.id}'`,
      );
      expect(outcome(tenant.graph("DELETE", `${path}/${role}/${sponsor.id}/$ref`))).toMatch(/references do not exist/);
    }
    expect(tenant.graph("POST", BLUEPRINTS, minimal).status).toBe(404);
    tenant.graph("POST", `${DELETED}/${sponsor.id}/restore`);
    expect(members("sponsors")).toEqual([sponsor.id]);
    expect(members("owners")).toContain(sponsor.id);
  });

  test("a renamed user is found by the new name only, and stays a sponsor", () => {
    const { tenant, read, sponsor } = setUp();
    const userPrincipalName = `renamed@${tenant.domain}`;
    tenant.graph("PATCH", `/v1.0/users/${sponsor.id}`, { userPrincipalName });
    expect(tenant.graph("GET", `/v1.0/users/${sponsor.userPrincipalName}`).status).toBe(404);
    expect(tenant.graph("GET", `/v1.0/users/${userPrincipalName}`).body.id).toBe(sponsor.id);
    expect(read("/sponsors").value).toMatchObject([{ id: sponsor.id, userPrincipalName }]);
  });

  test.each([true, false])("a manager is set, read and removed, or is a 404 (agent user: %s)", async (isAgent) => {
    const { tenant, call, user, sponsor } = setUpFamily();
    const path = `/v1.0/users/${(isAgent ? user : tenant.addUser()).id}/manager`;
    const none = /^404 Request_ResourceNotFound: Resource 'manager' does not exist/;
    expect(outcome(await call("GET", path))).toMatch(none);
    expect((await call("PUT", `${path}/$ref`, ref(tenant.addGroup().id))).status).toBe(404);
    expect((await call("PUT", `${path}/$ref`, ref(sponsor.id))).status).toBe(204);
    expect((await call("GET", path)).body).toMatchObject(sponsor);
    expect((await call("DELETE", `${path}/$ref`)).status).toBe(204);
    expect(outcome(await call("GET", path))).toMatch(none);
    expect(outcome(await call("DELETE", `${path}/$ref`))).toMatch(none);
  });
});

describe("APIs", () => {
  const principalOf = (tenant: Tenant, appId: string) =>
    tenant.graph("GET", `/v1.0/servicePrincipals(appId='${appId}')`);

  test("an API gains roles and scopes, and keeps those that it has", () => {
    const tenant = createTenant();
    const { appId } = tenant.addServicePrincipal({ roles: ["Old"] });
    const [oldRole] = principalOf(tenant, appId).body.appRoles as object[];
    tenant.addApiPermissions(appId, { roles: ["Old", "New"], scopes: ["read"] });
    expect(principalOf(tenant, appId).body).toMatchObject({
      appRoles: [oldRole, { value: "New" }],
      oauth2PermissionScopes: [{ value: "read" }],
    });
  });

  test.each<[string, (tenant: Tenant, appId: string) => unknown]>([
    ["addServicePrincipal", (tenant, appId) => tenant.addServicePrincipal({ appId })],
    ["Graph", (tenant, appId) => tenant.graph("POST", "/v1.0/servicePrincipals", { appId })],
  ])("an application has no service principal until %s adds one", (_, addPrincipal) => {
    const tenant = createTenant();
    const { appId } = tenant.addApplication({ displayName: "Tickets", roles: ["Read"] });
    expect(principalOf(tenant, appId).status).toBe(404);
    addPrincipal(tenant, appId);
    tenant.addApiPermissions(appId, { scopes: ["write"] });
    expect(principalOf(tenant, appId).body).toMatchObject({
      displayName: "Tickets",
      appRoles: [{ value: "Read" }],
      oauth2PermissionScopes: [{ value: "write" }],
    });
  });

  test("an unknown API cannot gain permissions, and a known one cannot get a second principal", () => {
    const tenant = createTenant();
    expect(() => tenant.addApiPermissions(SOME_GUID, { roles: ["Read"] })).toThrow(/no API with the appId/);
    tenant.addServicePrincipal({ appId: SOME_GUID });
    expect(() => tenant.addServicePrincipal({ appId: SOME_GUID })).toThrow(/already has a service principal/);
  });
});
