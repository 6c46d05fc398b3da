import type { StandardJSONSchemaV1 } from "@standard-schema/spec";
import { withTransform } from "../../combine.ts";
import { overlay } from "../../overlay.ts";
import { isScalar, REFUSED, resolveShape, type Schema, type Shape, type Side, UNKNOWN } from "../../shape.ts";
import { type Json, jsonSchemaShape } from "./json_schema.ts";

/** Throws where the schema has no Standard JSON Schema, or its library cannot write one for it. */
export function jsonSchemaOf(schema: Schema, side: Side, libraryOptions?: Record<string, unknown>): Json {
  const { jsonSchema } = schema["~standard"] as Partial<StandardJSONSchemaV1.Props>;
  return jsonSchema![side]({ target: "draft-2020-12", libraryOptions });
}

/**
 * JSON Schema has no word for a transform, and libraries write `additionalProperties: true` for objects that drop
 * such properties. Where either leaves a doubt, the schema's own output decides.
 */
function outputShape(schema: Schema, inputShape: Shape): Shape {
  const document = jsonSchemaOf(schema, "output");
  let isDoubtful = JSON.stringify(document).includes('"additionalProperties":true');
  const shape = overlay(resolveShape(jsonSchemaShape(document, "output")), inputShape, (_, input) => {
    isDoubtful ||= !isScalar(input) && input.type !== "unknown";
    return input;
  });
  if (!isDoubtful) return shape;
  return withTransform(shape, async (value) => {
    const result = await schema["~standard"].validate(value);
    return result.issues ? REFUSED : result.value;
  });
}

export function standardShape(schema: Schema, side: Side): Shape {
  try {
    const input = jsonSchemaShape(jsonSchemaOf(schema, "input"), "input");
    return side === "input" ? input : outputShape(schema, input);
  } catch {
    return UNKNOWN;
  }
}
