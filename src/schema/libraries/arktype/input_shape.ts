// A request's shape comes from ArkType's JSON Schema, with the types put back that JSON Schema lacks.
import { type Class, instanceOf } from "../../classes.ts";
import { literalOf, type Schema, type Shape, UNKNOWN } from "../../shape.ts";
import { type Json, jsonSchemaShape } from "../standard/json_schema.ts";
import { jsonSchemaOf } from "../standard/shape.ts";

/** What ArkType passes to its `fallback` for each thing that JSON Schema lacks. */
interface Lacking {
  readonly code: string;
  readonly base?: Json;
  readonly elements?: readonly Json[];
  readonly domain?: string;
  readonly unit?: unknown;
  readonly proto?: Class;
}

function nativeOf({ code, domain, unit, proto }: Lacking): Shape | undefined {
  if (code === "date") return { type: "date" };
  if (code === "unit") return literalOf([unit]);
  if (domain === "bigint") return { type: "bigint" };
  return proto && instanceOf(proto);
}

function readJsonSchema(schema: Schema): Shape {
  const natives: Shape[] = [];
  function fallback(lacking: Lacking): Json {
    const { base = {}, elements } = lacking;
    // The elements after a variadic one have no fixed place, so they count as more of the rest.
    if (elements) return { ...base, items: { anyOf: [Object(base.items), ...elements] } };
    const native = nativeOf(lacking);
    return native ? { native: natives.push(native) - 1 } : base;
  }
  return jsonSchemaShape(jsonSchemaOf(schema, "input", { fallback }), "input", natives);
}

export function arkTypeInputShape(schema: Schema & { allows?(value: unknown): boolean }): Shape {
  try {
    const shape = readJsonSchema(schema);
    // JSON Schema cannot say that `undefined` is allowed.
    const optional = shape.type !== "unknown" && schema.allows?.(undefined);
    return optional ? { ...shape, optional } : shape;
  } catch {
    return UNKNOWN;
  }
}
