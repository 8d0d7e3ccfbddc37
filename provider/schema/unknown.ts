/** What the engine sends in a preview for a value that is not known yet. It looks like any GUID. */
export const UNKNOWN = "04da6b54-80e4-46f7-96ec-b56ff0331ba9";

export function hasUnknown(value: unknown): boolean {
  return typeof value === "object" && value !== null ? Object.values(value).some(hasUnknown) : value === UNKNOWN;
}
