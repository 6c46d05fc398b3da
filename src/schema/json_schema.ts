import type { StandardJSONSchemaV1 } from "@standard-schema/spec";
import { intersect, unionOf } from "./combine.ts";
import { instanceOf, isObject, lazy, listOf, literalOf, objectOf, type Shape, type Side, UNKNOWN } from "./shape.ts";

interface Json {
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
  readonly minItems?: number;
  readonly pattern?: string;
  readonly minimum?: number;
  readonly maximum?: number;
  readonly items?: Json | boolean;
  /** Where in `natives` a type stands that JSON Schema cannot express. */
  readonly native?: number;
}

/** What ArkType passes to its `fallback` for each thing that JSON Schema lacks. */
interface Lacking {
  readonly code: string;
  readonly base?: Json;
  readonly domain?: string;
  readonly unit?: unknown;
  readonly proto?: { readonly name: string };
}

function nativeOf({ code, domain, unit, proto }: Lacking): Shape | undefined {
  if (code === "date") return { type: "date" };
  if (code === "unit") return literalOf([unit]);
  if (domain === "bigint") return { type: "bigint" };
  return proto && instanceOf(proto);
}

/** The rules that commonly tell a union's members apart. */
function keeps({ type, pattern = "", minimum = -Infinity, maximum = Infinity }: Json, value: unknown): boolean {
  if (typeof value === "number") return value >= minimum && value <= maximum && !(type === "integer" && value % 1);
  try {
    return typeof value !== "string" || new RegExp(pattern).test(value);
  } catch {
    // The pattern has lost a flag that it needs.
    return true;
  }
}

/** What a JSON Pointer such as `#/$defs/a` leads to, and its last key. */
export function atPointer(root: unknown, pointer: string): { target: unknown; key: string | undefined } {
  const keys = pointer.split("/").slice(1).map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
  return { target: keys.reduce((node, key) => isObject(node) ? node[key] : undefined, root), key: keys.at(-1) };
}

/** The shape of any schema that implements Standard JSON Schema, such as ArkType's. */
export function jsonSchemaShape(converter: StandardJSONSchemaV1.Converter, side: Side): Shape {
  const natives: Shape[] = [];
  const references = new Map<string, Shape>();
  const fallback = (lacking: Lacking): Json => {
    const native = nativeOf(lacking);
    return native ? { native: natives.push(native) - 1 } : lacking.base ?? {};
  };
  const root: Json = converter[side]({ target: "draft-2020-12", libraryOptions: { fallback } });

  function readType(json: Json, type: string): Shape {
    if (type === "null") return literalOf([null]);
    if (type === "array") {
      const items = json.prefixItems?.map((item, index) => ({
        ...read(item),
        optional: index >= (json.minItems ?? 0),
      }));
      return listOf(json.items === false ? undefined : read(json.items), items);
    }
    if (type !== "object") return { type: type === "integer" ? "number" : type as "string" | "number" | "boolean" };
    const fields = Object.entries(json.properties ?? {}).map(([name, field]) =>
      [name, {
        ...read(field),
        optional: !json.required?.includes(name),
        defaulted: "default" in Object(field),
      }] as const
    );
    const rest = json.additionalProperties || Object.values(json.patternProperties ?? {})[0];
    const strict = !rest && json.additionalProperties === false;
    return objectOf(fields, rest || !(json.properties || strict) ? read(rest) : undefined, strict);
  }

  function read(json: Json | boolean | undefined): Shape {
    if (typeof json !== "object") return UNKNOWN;
    const { $ref, native, type, anyOf = json.oneOf, allOf = [] } = json;
    if (native !== undefined) return natives[native]!;
    if ($ref) {
      if (!references.has($ref)) references.set($ref, lazy(() => read(atPointer(root, $ref).target as Json)));
      return references.get($ref)!;
    }
    if (json.enum || "const" in json) return literalOf(json.enum ?? [json.const]);
    const own = type ? unionOf([type].flat().map((name) => readType(json, name))) : UNKNOWN;
    const parts = allOf.map(read);
    if (anyOf) {
      // The library may have reordered the members, and a string takes any text: it goes last.
      const options = anyOf.map((option) => ({ ...read(option), accepts: (value: unknown) => keeps(option, value) }));
      parts.push(unionOf(options.sort((a, b) => +(a.type === "string") - +(b.type === "string"))));
    }
    return parts.reduce(intersect, own);
  }

  return read(root);
}
