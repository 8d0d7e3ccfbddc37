import type { DirectoryObject } from "./directory/objects";
import type { World } from "./world";

/** From now on, `customer` knows the multi-tenant applications of `publisher` as it knows any other tenant's. */
export function publish(publisher: World, customer: World): void {
  const copy = (id: string, object: DirectoryObject | undefined): void => {
    const { lagMs } = customer.settings;
    const isOwn = object?.kind === "application" && object.homeTenantId === undefined;
    if (isOwn && object.deletedAt === undefined && object.properties.signInAudience !== "AzureADMyOrg")
      return customer.store.put({ ...object, homeTenantId: publisher.tenantId }, lagMs);
    const known = customer.store.primary.get("application", id);
    if (known?.homeTenantId === publisher.tenantId) customer.store.purge(id, lagMs);
  };
  for (const application of publisher.store.primary.all("application")) copy(application.id, application);
  publisher.store.listeners.push(copy);
}
