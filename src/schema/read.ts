import type { StandardJSONSchemaV1 } from "@standard-schema/spec";
import { jsonSchemaShape } from "./json_schema.ts";
import { type Schema, type Shape, type Side, UNKNOWN } from "./shape.ts";
import { valibotShape } from "./valibot.ts";
import { zodShape } from "./zod.ts";

/** A schema's shape, or `unknown` where its library does not tell. */
export function shapeOf(schema: Schema, side: Side = "input"): Shape {
  const { vendor, jsonSchema } = schema["~standard"] as Partial<StandardJSONSchemaV1.Props>;
  if (schema === STRING) return { type: "string" };
  if (vendor === "valibot") return valibotShape(schema, side);
  if ("_zod" in schema) return zodShape(schema, side);
  try {
    if (!jsonSchema) return UNKNOWN;
    const shape = jsonSchemaShape(jsonSchema, side);
    // JSON Schema cannot say that `undefined` is allowed, but ArkType can be asked.
    const optional = shape.type !== "unknown" && (schema as { allows?(value: unknown): boolean }).allows?.(undefined);
    return optional ? { ...shape, optional } : shape;
  } catch {
    return UNKNOWN;
  }
}

/** What an argument with no schema has: a required string. */
export const STRING: Schema<string> & StandardJSONSchemaV1 = {
  "~standard": {
    version: 1,
    vendor: "handspring",
    validate: (value) =>
      typeof value === "string"
        ? { value }
        : { issues: [{ message: "Invalid type: Expected string", kind: "schema" }] },
    jsonSchema: { input: () => ({ type: "string" }), output: () => ({ type: "string" }) },
  },
};
