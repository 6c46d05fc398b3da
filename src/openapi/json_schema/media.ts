// A schema is first described as JSON has it. These say what differs in text and in XML.
import { type Conversion, customScalar } from "../../binding/conversions.ts";
import type { Components } from "../../schema/description/components.ts";
import { anyOf, BASE64, type Json, NATIVE, TEXT, without } from "../../schema/description/json.ts";
import { withRule } from "../../schema/description/rules.ts";
import { isObject, type ResolvedShape } from "../../schema/shape.ts";
import { excluding, isBinary, isFile, optionsOf } from "./fields.ts";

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
export function asText(root: Json, options: TextOptions, components: Components): Json {
  const { conversions, name, form } = options;
  // No more of a path is kept than a conversion could name, so that a recursive schema comes to an end.
  const depth = Math.max(0, ...conversions.map(({ field }) => field?.split(".").length ?? 0));
  const tail = (path: string): string => depth ? path.split(".").slice(-depth).join(".") : "";
  return components.rewrite(root, {
    role: "Text",
    descend: (place, key) => tail(place ? `${place}.${key}` : key),
    change(mapped, original, place) {
      const json = withoutNull(mapped);
      const reads = !json.$ref && json.type !== "array" && json.type !== "null";
      const custom = reads && customScalar(conversions, { type: shapeType(json) } as ResolvedShape, place);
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

/** The length of bytes is not that of their text, so it is stated in words. */
function asBase64(bytes: Json): Json {
  const { minLength, maxLength } = bytes;
  const { [NATIVE]: _, ...described } = without(bytes, "format", "minLength", "maxLength");
  let json: Json = { ...described, ...BASE64 };
  if (minLength !== undefined) json = withRule(json, `Must hold at least ${minLength} bytes`);
  if (maxLength !== undefined) json = withRule(json, `Must hold at most ${maxLength} bytes`);
  return json;
}

/** JSON has bytes as Base64. A file within a result goes out as the object that `JSON.stringify` makes of it. */
export function asJson(json: Json, components: Components): Json {
  return components.rewrite(json, {
    role: "Json",
    change(it) {
      if (isFile(it)) return { type: "object" };
      return isBinary(it) ? asBase64(it) : it;
    },
  });
}

/** What JSON can carry of a request's schema, or `undefined` where that needs a file. */
export function asJsonInput(json: Json, components: Components): Json | undefined {
  const carried = excluding(isFile, json, components);
  return carried && asJson(carried, components);
}
