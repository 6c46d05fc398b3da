// This folder serves any other library, through Standard Schema and Standard JSON Schema alone.
import { screened } from "../../supervision/screen.ts";
import type { SchemaLibrary } from "../interface.ts";
import { standardShape } from "./shape.ts";

/** Any other library, through Standard Schema and, if it has that, Standard JSON Schema. */
export const STANDARD: SchemaLibrary = {
  name: "standard",
  readShape: standardShape,
  compileValidate: (schema, options) => screened((value) => schema["~standard"].validate(value), options),
};
