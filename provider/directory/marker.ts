/**
 * The tag that a blueprint or an agent is created with. Their names need not be unique, so nothing else tells our
 * object from another stack's after a lost answer or a kill. It is hidden from comparisons and outputs.
 */
import { hash, randomBytes } from "node:crypto";
import { withoutParents } from "../schema/ids";

const MARKER = /^pulumi-agent-id:(\w+):([0-9a-f]{16}):[0-9a-f]{16}$/;

const digest = (address: string): string => hash("sha256", address, "hex").slice(0, 16);

/** Names the type, the resource and this one create. */
export function newMarker(type: string, address: string): string {
  return `pulumi-agent-id:${type}:${digest(address)}:${randomBytes(8).toString("hex")}`;
}

export function withoutMarkers(tags: string[] = []): string[] {
  return tags.filter((tag) => !MARKER.test(tag));
}

/** The digest of the resource that made an object. The type matters because an agent shows its blueprint's tags too. */
function makerOf(type: string, tags: string[] = []): string | undefined {
  return tags.map((tag) => MARKER.exec(tag)).find((match) => match?.[1] === type)?.[2];
}

/** Which resource made an object, if its tags say. */
export function madeBy(type: string, address: string, tags?: string[]): "this" | "another" | undefined {
  const maker = makerOf(type, tags);
  return maker ? (maker === digest(address) ? "this" : "another") : undefined;
}

/** A test for the objects that one of these resources made. */
export function madeByOneOf(type: string, addresses: string[]): (object: { tags?: string[] }) => boolean {
  const digests = new Set(addresses.flatMap((address) => [address, withoutParents(address)]).map(digest));
  return ({ tags }) => digests.size > 0 && digests.has(makerOf(type, tags) ?? "");
}
