// This folder reads, runs and describes the schemas of zod 4.
import type { SchemaLibrary } from "../interface.ts";
import { compileZod4Conforms } from "./conforms.ts";
import { zod4Shape } from "./shape.ts";
import { compileZod4 } from "./validate.ts";

/** zod 4 and zod/mini. */
export const ZOD4: SchemaLibrary = {
  name: "zod4",
  vendor: "zod",
  marker: "_zod",
  readShape: zod4Shape,
  compileValidate: compileZod4,
  compileConforms: compileZod4Conforms,
  isTypeMismatch: ({ code = "" }) => /^invalid_(type|value|union)$/.test(code),
  hasDefaultMessage: ({ message }) => /^Invalid (key|input|option)\b/.test(message),
};
