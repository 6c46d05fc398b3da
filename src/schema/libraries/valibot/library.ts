// This folder reads, runs and describes the schemas of valibot.
import type { SchemaLibrary } from "../interface.ts";
import { compileValibotConforms } from "./conforms.ts";
import { valibotShape } from "./shape.ts";
import { compileValibot } from "./validate.ts";

export const VALIBOT: SchemaLibrary = {
  name: "valibot",
  vendor: "valibot",
  marker: "~run",
  readShape: valibotShape,
  compileValidate: compileValibot,
  compileConforms: compileValibotConforms,
  // A strict object expects `never` of an unknown key.
  isTypeMismatch: ({ kind, expected }) => kind === "schema" && expected !== "never",
  hasDefaultMessage: ({ message }) => /^Invalid (type|key|input)\b/.test(message),
};
