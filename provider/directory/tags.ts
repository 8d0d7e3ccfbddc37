import type { GraphReader } from "../graph/reader";
import { confirmDrift } from "../graph/replication";
import { BLUEPRINT, type Kind } from "./kinds";
import { withoutMarkers } from "./marker";
import { readObject } from "./objects";
import type { ServicePrincipal } from "./types";

/** A principal or an agent, with only its own tags. Graph mixes in its blueprint's. */
export async function readWithOwnTags(
  graph: GraphReader,
  kind: Kind<ServicePrincipal>,
  id: string,
  { recorded, isDeclared }: { recorded?: string[]; isDeclared: boolean },
): Promise<ServicePrincipal> {
  const declared = isDeclared ? (recorded ?? []) : undefined;
  const known = declared ?? [];
  const read = async (): Promise<ServicePrincipal> => {
    const object = await readObject(graph, kind, id);
    const appId = object.agentIdentityBlueprintId ?? object.appId ?? "";
    const inherited = graph.session.process.tagsSeen(appId);
    const tags = withoutMarkers(object.tags);
    if (tags.some((tag) => !known.includes(tag) && !inherited.has(tag))) {
      const [blueprint] = await graph.list(BLUEPRINT.list({ appId }));
      // Another tenant's blueprint cannot be read, so any tag that is not ours may be inherited.
      const isExternal = !blueprint && !graph.session.process.appIdsSeen.has(appId);
      if (isExternal && recorded) return { ...object, tags: tags.filter((tag) => recorded.includes(tag)) };
      blueprint?.tags?.forEach((tag) => inherited.add(tag));
    }
    return { ...object, tags: tags.filter((tag) => known.includes(tag) || !inherited.has(tag)) };
  };
  // A tag that just left the blueprint can still show on the object, and would look like somebody's edit.
  const explained = ({ tags = [] }: ServicePrincipal): boolean => !declared || tags.every((tag) => known.includes(tag));
  return confirmDrift(graph, "which tags are inherited", read, explained, id);
}
