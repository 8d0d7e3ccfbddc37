/** Custom security attributes of users and service principals. */
import type { AttributeOptions } from "../api";
import type { Attributes } from "../directory/objects";
import type { Call } from "../graph/call";
import { badRequest, denied } from "../graph/errors";
import { ATTRIBUTE_READ, ATTRIBUTE_WRITE, holdsAny } from "../graph/permissions";
import { isObject, type Json, sameText } from "../json";

const SET_TYPE = "#Microsoft.DirectoryServices.CustomSecurityAttributeValue";

const SCALARS = {
  String: { odata: "String", fits: (value: unknown) => typeof value === "string" && value.length <= 64 },
  Integer: { odata: "Int32", fits: (value: unknown) => typeof value === "number" && value === (value | 0) },
  Boolean: { odata: "Boolean", fits: (value: unknown) => typeof value === "boolean" },
};

/** Whether a value fits its definition. A number or a list must come with its type, unless it is being removed. */
function fits({ type = "String", isCollection }: AttributeOptions, value: unknown, annotation: unknown): boolean {
  const scalar = SCALARS[type];
  if (!(isCollection ?? Array.isArray(value)))
    return value === null || (scalar.fits(value) && (type !== "Integer" || annotation === "#Int32"));
  if (!Array.isArray(value)) return false;
  return value.length === 0 || (value.every(scalar.fits) && annotation === `#Collection(${scalar.odata})`);
}

/** The attributes after a PATCH, which changes only those that it names. */
export function patchAttributes(call: Call, current: Attributes = {}, patch: unknown): Attributes {
  if (patch === undefined) return current;
  if (!holdsAny(call, [ATTRIBUTE_WRITE])) throw denied();
  if (!isObject(patch)) throw badRequest("Invalid value specified for property 'customSecurityAttributes'.");
  const result = { ...current };
  for (const [set, given] of Object.entries(patch)) {
    if (!isObject(given) || !sameText(String(given["@odata.type"]), SET_TYPE))
      throw badRequest(`The attribute set '${set}' must have the type ${SET_TYPE}.`);
    for (const [name, value] of Object.entries(given).filter(([key]) => !key.includes("@"))) {
      const definition = call.world.attributes.get(`${set}.${name}`.toLowerCase());
      const isSpeltAlike = definition?.set === set && definition.name === name;
      if (!definition || !(isSpeltAlike || call.unknowns.attributeNamesIgnoreCase))
        throw badRequest(`The custom security attribute '${set}.${name}' is not defined.`);
      if (!fits(definition, value, given[`${name}@odata.type`]))
        throw badRequest(`Invalid value specified for the custom security attribute '${set}.${name}'.`);
      const values = (result[definition.set] = { ...result[definition.set], [definition.name]: value });
      if (value === null || (Array.isArray(value) && value.length === 0)) delete values[definition.name];
      if (Object.keys(values).length === 0) delete result[definition.set];
    }
  }
  return result;
}

/** A caller who may not read them gets null, as for an object that has none. */
export function renderAttributes(call: Call, attributes: Attributes = {}): Json | null {
  if (Object.keys(attributes).length === 0 || !holdsAny(call, [ATTRIBUTE_READ, ATTRIBUTE_WRITE])) return null;
  const renderSet = (values: Json): Json => {
    const entries = Object.entries(values).flatMap(([name, value]) => {
      if (!Array.isArray(value)) return [[name, value]];
      const type = `#Collection(${typeof value[0] === "number" ? "Int32" : "String"})`;
      return [
        [`${name}@odata.type`, type],
        [name, value.toReversed()],
      ];
    });
    return { "@odata.type": "#microsoft.graph.customSecurityAttributeValue", ...(Object.fromEntries(entries) as Json) };
  };
  return Object.fromEntries(Object.entries(attributes).map(([set, values]) => [set, renderSet(values)]));
}
