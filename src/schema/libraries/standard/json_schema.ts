import { intersect, unionOf, withPatterns, withRules } from "../../combine.ts";
import {
  isObject,
  lazy,
  listOf,
  literalOf,
  NEVER,
  objectOf,
  OPEN,
  type Shape,
  type Side,
  UNKNOWN,
} from "../../shape.ts";

export interface Json {
  readonly $ref?: string;
  readonly type?: string | readonly string[];
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly Json[];
  readonly oneOf?: readonly Json[];
  readonly allOf?: readonly Json[];
  readonly properties?: Record<string, Json>;
  readonly required?: readonly string[];
  readonly additionalProperties?: Json | boolean;
  readonly patternProperties?: Record<string, Json>;
  readonly prefixItems?: readonly Json[];
  readonly propertyNames?: Json;
  readonly not?: Json;
  readonly minItems?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: string;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly items?: Json | boolean;
  /** Where in `natives` a type stands that JSON Schema cannot express. */
  readonly native?: number;
}

function matches(pattern: string, text: string): boolean {
  try {
    return new RegExp(pattern, /\\p\{/i.test(pattern) ? "u" : "").test(text);
  } catch {
    // The pattern has lost a flag that it needs.
    return true;
  }
}

/** The rules that commonly tell a union's members apart. */
function keeps(json: Json, value: unknown): boolean {
  const { type, pattern = "", minimum = -Infinity, maximum = Infinity, minLength = 0, maxLength = Infinity } = json;
  if (typeof value === "number") {
    if (type === "integer" && !Number.isInteger(value)) return false;
    return value >= minimum && value <= maximum;
  }
  if (typeof value !== "string") return true;
  return value.length >= minLength && value.length <= maxLength && matches(pattern, value);
}

/** A pointer in a `$ref` is part of a URI, though not every library escapes it. */
function unescapeKey(key: string): string {
  const decoded = key.replace(/(%[\da-f]{2})+/gi, decodeURIComponent);
  return decoded.replaceAll("~1", "/").replaceAll("~0", "~");
}

/** What a JSON Pointer such as `#/$defs/a` leads to, and its last key. */
export function atPointer(root: unknown, pointer: string): { target: unknown; key: string | undefined } {
  const keys = pointer.split("/").slice(1).map(unescapeKey);
  return { target: keys.reduce((node, key) => isObject(node) ? node[key] : undefined, root), key: keys.at(-1) };
}

/** The shape that a JSON Schema document describes. `natives` are the shapes that its `native` keywords stand for. */
export function jsonSchemaShape(root: Json, side: Side, natives: readonly Shape[] = []): Shape {
  const references = new Map<string, Shape>();

  function readType(json: Json, type: string): Shape {
    if (type === "null") return literalOf([null]);
    if (type === "array") {
      const items = json.prefixItems?.map((item, index) => ({
        ...read(item),
        optional: index >= (json.minItems ?? 0),
      }));
      return listOf(json.items === false ? undefined : read(json.items), items);
    }
    if (type === "integer") return { type: "number", integer: true };
    if (type !== "object") return { type: type as "string" | "number" | "boolean" };
    const fields = Object.entries(json.properties ?? {}).map(([name, field]) =>
      [name, {
        ...read(field),
        optional: !json.required?.includes(name),
        defaulted: "default" in Object(field),
      }] as const
    );
    const { additionalProperties, patternProperties, propertyNames } = json;
    const patterns = Object.entries(patternProperties ?? {}).map(([pattern, value]) => ({
      key: read({ type: "string", pattern }),
      value: read(value),
    }));
    // Any object may be written as one with no properties, and a request's fields must not vanish in it.
    const listsKeys = patternProperties ?? (side === "input" ? fields.length : json.properties);
    if (additionalProperties ?? !listsKeys) {
      patterns.push({ key: read({ type: "string", ...propertyNames }), value: read(additionalProperties) });
    }
    return withPatterns(objectOf(fields, undefined, additionalProperties === false), patterns, side);
  }

  function follow(pointer: string): Shape {
    const { target } = atPointer(root, pointer);
    return target === undefined || !pointer.startsWith("#") ? UNKNOWN : read(target as Json);
  }

  function read(json: Json | boolean | undefined): Shape {
    if (typeof json !== "object") return json === false ? NEVER : OPEN;
    if (json.not && !Object.keys(json.not).length) return NEVER;
    const { $ref, native, type = json.properties && "object", anyOf = json.oneOf, allOf = [] } = json;
    if (native !== undefined) return natives[native]!;
    if ($ref) {
      if (!references.has($ref)) references.set($ref, lazy(() => follow($ref)));
      return references.get($ref)!;
    }
    if (json.enum || "const" in json) return literalOf(json.enum ?? [json.const]);
    const own = type ? unionOf([type].flat().map((name) => readType(json, name))) : OPEN;
    const parts = allOf.map(read);
    if (anyOf) {
      // The library may have reordered the members, and a string takes any text: it goes last.
      const options = anyOf.map((option) => ({ ...read(option), accepts: (value: unknown) => keeps(option, value) }));
      parts.push(unionOf(options.sort((a, b) => +(a.type === "string") - +(b.type === "string"))));
    }
    const shape = parts.reduce(intersect, own);
    const hasRules = side === "output" && (shape.type === "string" || shape.type === "number");
    return hasRules ? withRules(shape, [(value) => keeps(json, value)]) : shape;
  }

  return read(root);
}
