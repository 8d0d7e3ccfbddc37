import { z } from "zod";
import type { Group, User } from "../directory/objects";
import { guid } from "../directory/properties";
import { bodyOf, parse } from "../graph/body";
import type { Call, Reply, Routes } from "../graph/call";
import { readReply } from "../graph/collections";
import { badRequest, denied } from "../graph/errors";
import { asSeen, target } from "../graph/lookup";
import { holdsAny, LICENSE_READ } from "../graph/permissions";
import { listEntries } from "../graph/query";
import { seatHolders } from "../rules/licenses";

const change = z.strictObject({
  addLicenses: z.array(z.strictObject({ skuId: guid, disabledPlans: z.array(guid).default([]) })),
  removeLicenses: z.array(guid),
});

function checkSeat(call: Call, user: User, skuId: string, units: number): void {
  if (![user, asSeen(call, user)].every(({ usageLocation }) => usageLocation))
    throw badRequest("License assignment cannot be done for user with invalid usage location.");
  if (seatHolders(call.primary, skuId).add(user.id).size > units)
    throw badRequest(`Subscription with SKU ${skuId} does not have any available licenses.`);
}

/** The whole request takes effect, or none of it. */
function assignLicense(call: Call, holder: User | Group): Reply {
  const { addLicenses, removeLicenses } = parse(change, bodyOf(call), "assignLicense");
  const has = (skuId: string) => (version: User | Group) => version.licenses?.some((one) => one.skuId === skuId);
  if (!removeLicenses.every((skuId) => [holder, asSeen(call, holder)].every(has(skuId))))
    throw badRequest("User does not have a corresponding license.");
  for (const { skuId } of addLicenses) {
    const sku = call.world.skus.get(skuId);
    if (!sku) throw badRequest(`License ${skuId} does not correspond to a valid company License.`);
    if (holder.kind === "user") checkSeat(call, holder, skuId, sku.units);
  }
  const replaced = [...removeLicenses, ...addLicenses.map(({ skuId }) => skuId)];
  const kept = (holder.licenses ?? []).filter(({ skuId }) => !replaced.includes(skuId));
  const mailbox = holder.kind === "user" &&
    addLicenses.length > 0 &&
    !holder.addresses && { addresses: [holder.userPrincipalName] };
  const changed = { ...holder, ...mailbox, licenses: [...kept, ...addLicenses] };
  call.save(changed);
  return readReply(call, changed);
}

export const licenseRoutes: Routes = {
  "GET subscribedSkus": (call) => {
    if (!holdsAny(call, LICENSE_READ)) throw denied();
    const skus = [...call.world.skus].map(([skuId, { skuPartNumber, units }]) => ({
      id: `${call.world.tenantId}_${skuId}`,
      skuId,
      skuPartNumber,
      appliesTo: "User",
      capabilityStatus: "Enabled",
      consumedUnits: seatHolders(call.replica, skuId).size,
      prepaidUnits: { enabled: units, suspended: 0, warning: 0, lockedOut: 0 },
    }));
    return listEntries(call, "subscribedSkus", skus);
  },
  "POST users/{id}/assignLicense": (call, key) => assignLicense(call, target(call, "user", key, "assignLicense")),
  "POST groups/{id}/assignLicense": (call, key) => assignLicense(call, target(call, "group", key, "assignLicense")),
};
