// This folder reads, runs and describes the schemas of ArkType.
import type { SchemaLibrary } from "../interface.ts";
import { arkTypeInputShape } from "./input_shape.ts";
import { arkTypeOutputShape } from "./output_shape.ts";
import { compileArkType } from "./validate.ts";

export const ARKTYPE: SchemaLibrary = {
  name: "arktype",
  vendor: "arktype",
  readShape: (schema, side) => side === "input" ? arkTypeInputShape(schema) : arkTypeOutputShape(schema),
  compileValidate: compileArkType,
  isTypeMismatch: ({ code = "" }) => /^(domain|proto|unit|union|discriminant|required)$/.test(code),
  hasDefaultMessage: ({ message, expected }) => message.includes(`must be ${expected}`),
};
