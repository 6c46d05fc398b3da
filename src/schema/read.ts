import type { StandardJSONSchemaV1 } from "@standard-schema/spec";
import { libraryOf } from "./libraries/registry.ts";
import { type Schema, type Shape, type Side, TEXT } from "./shape.ts";

/** A schema's shape, or `UNKNOWN` where its library does not tell. */
export function shapeOf(schema: Schema, side: Side = "input"): Shape {
  return schema === STRING ? TEXT : libraryOf(schema).readShape(schema, side);
}

/** Whether a schema also takes its input in the ways that one with no shape does. `SchemaLibrary` lists them. */
export function takesLooseInput(schema: Schema): boolean {
  return !!libraryOf(schema).takesLooseInput?.(schema);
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
