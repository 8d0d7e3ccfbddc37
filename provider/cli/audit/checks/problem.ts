/** What a check is made of. Each is a pure function, and concludes nothing from a list that was not read. */
import type { Family, Inventory } from "../inventory";

/** The object that a finding is about. */
export interface Subject {
  id: string;
  noun: "blueprint" | "principal" | "agent" | "agent user";
  name: string;
  blueprintAppId: string | null;
}

export interface Problem {
  subject: Subject;
  /**
   * Tells it from the check's other problems of that subject, also after a rename. Its causes are separated by spaces,
   * and each must be accepted.
   */
  itemId: string;
  /** What is wrong, as the rest of a sentence that starts with the subject. */
  text: string;
  /** Whom a consent is for. It is not in `text`, so that agents with a user each are still shown together. */
  consentFor?: string;
}

export type Find = (inventory: Inventory) => Problem[];

export type Named = { id: string | null; displayName: string };

export function problem(noun: Subject["noun"], of: Named, appId: string | null, text: string, itemId = ""): Problem {
  return { subject: { id: of.id ?? "", noun, name: of.displayName, blueprintAppId: appId }, itemId, text };
}

export const ofBlueprint = (family: Family, text: string, itemId?: string): Problem =>
  problem("blueprint", family, family.appId, text, itemId);

export function inFamilies(find: (family: Family, inventory: Inventory) => Problem[]): Find {
  return (inventory) => inventory.families.flatMap((family) => find(family, inventory));
}
