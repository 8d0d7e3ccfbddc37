/** Puts what a tenant file names into a tenant. It updates what the tenant has from an earlier run, and removes nothing. */
import { AGENT_365_APIS } from "../directory/apis";
import { type Kind, newServicePrincipal, type OfKind } from "../directory/objects";
import { skuIdOf } from "../directory/skus";
import { sameText } from "../json";
import { withoutUndefined } from "../options";
import { population } from "../population";
import { derivedGuid } from "../random";
import type { World } from "../world";
import type { Path, TenantFile } from "./tenant-file";

type Contents = TenantFile["contents"];

class Loader {
  /** By what an entry names: the place of the first one that names it. */
  private readonly named = new Map<string, string>();

  constructor(
    private readonly world: World,
    private readonly file: TenantFile,
  ) {}

  user({ id: givenId, mail, aliases, ...given }: Contents["users"][number], path: Path): void {
    const { userPrincipalName } = given;
    const [mailNickname = "", domain = ""] = userPrincipalName.split("@");
    this.once(`user ${userPrincipalName}`, path);
    if (aliases.length > 0 && !mail) throw this.file.errorAt([...path, "aliases"], "needs `mail`");
    const holder = this.world.store.primary.find("user", "userPrincipalName", userPrincipalName);
    const id = this.idOf(path, givenId, holder, `user/${userPrincipalName}`);
    const defaults = { mailNickname, displayName: mailNickname, accountEnabled: true, sponsors: [], userPrincipalName };
    this.put(
      path,
      { kind: "user", type: "user", id, createdAt: this.world.now(), ...defaults },
      { ...given, addresses: mail ? [mail, ...aliases] : undefined },
    );
    this.world.domains.add(domain.toLowerCase());
  }

  group({ id, kind, displayName }: Contents["groups"][number], path: Path): void {
    const defaults = { displayName: id, groupKind: "microsoft365" as const, members: [], createdAt: this.world.now() };
    this.put(path, { kind: "group", type: "group", id, ...defaults }, { displayName, groupKind: kind });
  }

  /** A member may be a group that comes later in the file. */
  members({ id, members }: Contents["groups"][number], path: Path): void {
    const { store } = this.world;
    const ids = members.map((name, index) => {
      const member =
        store.primary.find("user", "userPrincipalName", name) ??
        store.primary.live(name.toLowerCase()) ??
        store.primary.all("user").find(({ addresses = [] }) => addresses.some((address) => sameText(address, name)));
      if (member) return member.id;
      throw this.file.errorAt(
        [...path, "members", index],
        "is not the principal name, address or id of anything in the tenant",
      );
    });
    const group = store.primary.get("group", id);
    if (group) store.put({ ...group, members: [...new Set([...group.members, ...ids])] });
  }

  license(license: Contents["licenses"][number], path: Path): void {
    this.once(`license ${license.skuId ?? skuIdOf(license.skuPartNumber.toLowerCase())}`, path);
    population(this.world).addLicense(license);
  }

  attribute(attribute: Contents["attributes"][number], path: Path): void {
    this.once(`attribute ${attribute.set}.${attribute.name}`, path);
    if (attribute.type === "Boolean" && attribute.isCollection)
      throw this.file.errorAt([...path, "isCollection"], "cannot be true for a Boolean");
    population(this.world).addAttribute(attribute);
  }

  policy({ id, displayName = id, ...limits }: Contents["policies"][number], path: Path): void {
    const kind = "appManagementPolicy";
    this.claim(path, kind, id);
    // It is put whole, so that a limit which has left the file is lifted.
    this.world.store.put({ kind, type: kind, id, createdAt: this.world.now(), displayName, ...limits });
  }

  api({ appId, id: givenId, displayName, ...permissions }: Contents["apis"][number], path: Path): void {
    this.once(`api ${appId}`, path);
    const holder = this.world.store.primary.find("servicePrincipal", "appId", appId);
    const id = this.idOf(path, givenId, holder, `api/${appId}`);
    const known = AGENT_365_APIS[appId];
    const defaults = { id, appId, createdAt: this.world.now(), displayName: known?.displayName ?? appId };
    this.put(path, newServicePrincipal(defaults), { appId, displayName });
    for (const offered of [{ scopes: known?.scopes }, permissions])
      population(this.world).addApiPermissions(appId, offered);
  }

  /** Without an id in the file, an object has the same one in every run. */
  private idOf(path: Path, given: string | undefined, holder: { id: string } | undefined, name: string): string {
    if (given && holder && holder.id !== given)
      throw this.file.errorAt(
        [...path, "id"],
        `differs from ${holder.id}, which the tenant has for it. If that is from a data folder, delete the folder`,
      );
    return given ?? holder?.id ?? derivedGuid(name.toLowerCase());
  }

  private put<K extends Kind>(path: Path, fresh: OfKind<K>, given: Partial<OfKind<K>>): void {
    const { store } = this.world;
    this.claim(path, fresh.kind, fresh.id);
    store.put({ ...fresh, ...store.primary.live(fresh.id), ...withoutUndefined(given) });
  }

  private claim(path: Path, kind: Kind, id: string): void {
    this.once(id, [...path, "id"]);
    const other = this.world.store.primary.stored(id);
    if (other && other.kind !== kind) throw this.file.errorAt([...path, "id"], `is the id of a ${other.kind} already`);
  }

  private once(name: string, path: Path): void {
    const first = this.named.get(name.toLowerCase());
    if (first) throw this.file.errorAt(path, `repeats ${first}`);
    this.named.set(name.toLowerCase(), `${String(path[0])}[${String(path[1])}]`);
  }
}

export function applyTenantFile(world: World, file: TenantFile): void {
  const { tenantId, domains, users, groups, licenses, attributes, policies, apis } = file.contents;
  if (tenantId && tenantId !== world.tenantId)
    throw file.errorAt(
      ["tenantId"],
      `differs from ${world.tenantId}, which the data folder has. Delete that folder to start afresh`,
    );
  const loader = new Loader(world, file);
  for (const domain of domains) world.domains.add(domain);
  users.forEach((user, index) => loader.user(user, ["users", index]));
  apis.forEach((api, index) => loader.api(api, ["apis", index]));
  groups.forEach((group, index) => loader.group(group, ["groups", index]));
  groups.forEach((group, index) => loader.members(group, ["groups", index]));
  licenses.forEach((license, index) => loader.license(license, ["licenses", index]));
  attributes.forEach((attribute, index) => loader.attribute(attribute, ["attributes", index]));
  policies.forEach((policy, index) => loader.policy(policy, ["policies", index]));
}
