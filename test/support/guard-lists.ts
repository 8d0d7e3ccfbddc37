/** For the model engine: what the program's side of a guard makes of lists with resources, ids and plain values. */
import { keysOfPlainValue } from "../../provider/resources/guard/plain-values";
import type { Bag } from "../../provider/values";
import { findAll, Ref, resolved } from "./program";

/** A resource in a list. */
export class Listed {
  constructor(readonly name: string) {}
}

class GuardList extends Ref {
  constructor(private readonly entries: [list: string, entry: unknown][]) {
    super(
      entries.flatMap(([, entry]) =>
        entry instanceof Listed ? entry.name : findAll(entry, Ref).flatMap(({ names }) => names),
      ),
      "list",
    );
  }

  override resolve(all: Bag[]) {
    const valueOf = (reference: Ref) => reference.resolve(reference.names.map((name) => all[this.names.indexOf(name)]));
    return this.entries.flatMap(([list, entry]) => {
      if (entry instanceof Listed)
        return valueOf(new Ref([entry.name], list === "roleAssignments" ? "permissions" : list));
      return typeof entry === "string" ? entry : keysOfPlainValue(resolved(entry, valueOf) as Bag);
    });
  }
}

export function withGuardLists(args: Bag): Bag {
  const lists = ["credentials", "permissions", "roleAssignments", "agents"].filter((list) => args[list]);
  const entriesOf = (list: string) => (args[list] as unknown[]).map((entry): [string, unknown] => [list, entry]);
  const plain = lists.flatMap(entriesOf).filter(([, entry]) => !(entry instanceof Listed));
  const converted = lists.map((list) => [list, new GuardList(entriesOf(list))]);
  return { ...args, ...Object.fromEntries(converted), __plainIds: new GuardList(plain) };
}
