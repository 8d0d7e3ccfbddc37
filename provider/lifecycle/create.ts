import { AlreadyExistsError } from "../errors";
import type { WriteContext } from "../model/context";
import type { AnyDefinition, State } from "../model/definition";
import type { Properties, Stored } from "../model/record";
import { formatId } from "../schema/ids";
import type { Bag } from "../values";
import { adopt, type Declared, importObject } from "./adopt";
import { resolveConflict } from "./conflict";
import { inputsOf, keysOf } from "./deployed";
import { PartialFailure, savingTo, storedAfterWrite, type Writing } from "./outputs";
import { replacedIds } from "./replaced";
import { warnOfTakeover } from "./takeover";

/** `adopted`: the object was there before, so a property that the program ignores has the tenant's value. */
type Result = { outputs: Bag; adopted: boolean };
type Created = { id: string; state: Stored };

export async function createOrAdopt(
  context: WriteContext,
  resource: Declared,
  repairing?: State<Bag, Bag>,
): Promise<Result> {
  const { definition, program } = resource;
  const inputs = inputsOf(definition, program.values);
  for (let first = true; ; first = false) {
    try {
      return { outputs: { ...inputs, ...(await definition.create(context, inputs, { repairing })) }, adopted: false };
    } catch (error) {
      if (!(error instanceof AlreadyExistsError)) throw error;
      const { attemptedAt } = error;
      const found = await resolveConflict(context, { definition, inputs, repairing: !!repairing, attemptedAt });
      if (!found && first) continue;
      if (!found) throw error;
      // `ignoreChanges` keeps the values of an existing object. A new one has none yet.
      const options = { ...program.options, ...(found.isNew && !repairing && { ignoreChanges: undefined }) };
      const outputs = await adopt(context, { definition, program: { ...program, options } }, found.id);
      return { outputs: { ...inputs, ...outputs }, adopted: !found.isNew };
    }
  }
}

export async function create(writing: Writing, definition: AnyDefinition, program: Properties): Promise<Created> {
  const partial: Bag = {};
  const context = savingTo(partial, writing);
  const { import: importId, ignoreChanges } = program.options;
  const store = async ({ outputs, adopted }: Result): Promise<Created> => {
    const actual = { ...inputsOf(definition, program.values), ...outputs };
    const id = formatId(definition.idFormat, actual);
    const state = await storedAfterWrite(context, definition, program, actual, adopted ? ignoreChanges : []);
    if (replacedIds(context).length > 0) state.record.replaced = replacedIds(context);
    context.ownership.keep(...keysOf({ definition, id, stored: state }));
    return { id, state };
  };
  await context.graph.caller();
  if (importId === undefined) await warnOfTakeover(context, definition, inputsOf(definition, program.values));
  try {
    if (importId === undefined) return await store(await createOrAdopt(context, { definition, program }));
    return await store({ outputs: await importObject(context, { definition, program }, importId), adopted: true });
  } catch (error) {
    // Only an object that we made is stored. After a failed adoption, a destroy must not delete it.
    if (partial.id === undefined) throw error;
    const { id, state } = await store({ outputs: partial, adopted: false });
    throw new PartialFailure(id, { ...state, record: { ...state.record, incomplete: "create" } }, error);
  }
}
