// A schema is first described as JSON has it. These say what differs in text and in XML.
import { type Conversion, customScalar } from "../../binding/scalars.ts";
import { isObject, type Solid } from "../../schema/shape.ts";
import type { Components } from "./components.ts";
import { isBinary, optionsOf } from "./fields.ts";
import { anyOf, type Json, NATIVE, TEXT, without } from "./json.ts";
import { withRule } from "./rules.ts";

/** Text has no null. A blank stands for one, but clients leave a null out. */
function withoutNull(json: Json): Json {
  if (json.default === null) json = without(json, "default");
  if (json.anyOf) return { ...anyOf(json.anyOf.filter(({ type }) => type !== "null")), ...without(json, "anyOf") };
  if (json.enum) json = { ...json, enum: json.enum.filter((value) => value !== null) };
  if (!Array.isArray(json.type)) return json;
  const types = json.type.filter((type) => type !== "null");
  return { ...json, type: types.length > 1 ? types : types[0] };
}

function shapeType(json: Json): string {
  if (json.enum || "const" in json) return "literal";
  return json[NATIVE] ?? (json.type === "integer" ? "number" : `${json.type}`);
}

/** Whether the binder makes a good value of a required field that was not sent. */
function fillsIn(field: Json, declared: Json, form: boolean, components: Components): boolean {
  const found = components.resolve(field);
  if (found.type === "object") {
    return !found.required?.length && !found.minProperties && optionsOf(declared, components).length === 1;
  }
  return form && (found.type === "array" ? !found.minItems : shapeType(found) === "boolean");
}

export interface TextOptions {
  readonly conversions: readonly Conversion[];
  /** The argument's name, or empty where it binds a whole source. */
  readonly name: string;
  /** Absent boxes are false or empty. */
  readonly form: boolean;
}

/** A schema as the binder reads it from text. */
export function asText(root: Json, { conversions, name, form }: TextOptions, components: Components): Json {
  // No more of a path is kept than a conversion could name, so that a recursive schema comes to an end.
  const depth = Math.max(0, ...conversions.map(({ field }) => field?.split(".").length ?? 0));
  const tail = (path: string): string => depth ? path.split(".").slice(-depth).join(".") : "";
  return components.rewrite(root, {
    role: "Text",
    descend: (place, key) => tail(place ? `${place}.${key}` : key),
    change(mapped, original, place) {
      const json = withoutNull(mapped);
      const reads = !json.$ref && json.type !== "array" && json.type !== "null";
      const custom = reads && customScalar(conversions, { type: shapeType(json) } as Solid, place);
      if (custom) return withRule({ ...TEXT, description: json.description }, `Must be ${custom.expected}`);
      if (!json.required) return json;
      const required = json.required.filter((key) => {
        const field = json.properties?.[key];
        return !field || !fillsIn(field, original.properties?.[key] ?? field, form, components);
      });
      return { ...json, required: required.length ? required : undefined };
    },
  }, tail(name));
}

/** `handspring/xml` writes a list as an element around one `<item>` for each. */
export function asXml(json: Json, root: string, components: Components): Json {
  const wrapped = components.rewrite(json, {
    role: "Xml",
    change: (it) =>
      it.type === "array"
        ? { ...it, xml: { wrapped: true }, items: isObject(it.items) ? named(it.items, "item") : it.items }
        : it,
  });
  return named(wrapped, root);
}

function named(json: Json, name: string): Json {
  return { ...json, xml: { ...json.xml as object, name } };
}

/** JSON has no bytes: within a result, they go out as the object that `JSON.stringify` makes of them. */
export function asJson(json: Json, components: Components): Json {
  return components.rewrite(json, { role: "Json", change: (it) => isBinary(it) ? { type: "object" } : it });
}
