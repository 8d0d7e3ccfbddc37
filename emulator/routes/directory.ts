import type { Routes } from "../graph/call";
import { present } from "../graph/collections";
import { denied, notFound } from "../graph/errors";
import { isOfType, objectId } from "../graph/lookup";
import { DEFINITION_READ, holdsAny, ORGANIZATION_READ } from "../graph/permissions";
import { entityReply, listEntries } from "../graph/query";

export const directoryRoutes: Routes = {
  "GET directoryObjects/{id}": (call, key) => {
    if (!holdsAny(call, ["Directory.Read.All"])) throw denied();
    const object = call.replica.live(objectId(key.text));
    if (!object || !isOfType(object, call.cast)) throw notFound(key.text);
    return entityReply(call, 200, "directoryObjects", present(call, object, "read"));
  },

  "GET organization": (call) => {
    if (!holdsAny(call, ORGANIZATION_READ)) throw denied();
    const { tenantId, domain, domains } = call.world;
    const verifiedDomains = [...domains].map((name) => ({ name, isDefault: name === domain }));
    return listEntries(call, "organization", [{ id: tenantId, verifiedDomains }]);
  },

  "GET directory/customSecurityAttributeDefinitions": (call) => {
    if (!holdsAny(call, DEFINITION_READ)) throw denied();
    const definitions = [...call.world.attributes.values()].map(({ set, name, type, isCollection = false }) => ({
      id: `${set}_${name}`,
      attributeSet: set,
      name,
      type,
      isCollection,
      status: "Available",
    }));
    return listEntries(call, "directory/customSecurityAttributeDefinitions", definitions);
  },
};
