import type { Schema } from "../shape.ts";
import { ARKTYPE } from "./arktype/library.ts";
import { EFFECT } from "./effect/library.ts";
import type { SchemaLibrary } from "./interface.ts";
import { STANDARD } from "./standard/library.ts";
import { VALIBOT } from "./valibot/library.ts";
import { ZOD3 } from "./zod3/library.ts";
import { ZOD4 } from "./zod4/library.ts";

/** The first that fits a schema is its library. zod 4's schemas have zod 3's marker too, so zod 4 comes before it. */
export const LIBRARIES: readonly SchemaLibrary[] = [VALIBOT, ZOD4, ZOD3, ARKTYPE, EFFECT];

/** The one place that tells which library made a schema. */
export function libraryOf(schema: Schema): SchemaLibrary {
  function fits({ vendor, marker = "~standard" }: SchemaLibrary): boolean {
    return vendor === schema["~standard"].vendor && marker in schema;
  }
  return LIBRARIES.find(fits) ?? STANDARD;
}

export function hasKnownVendor(schema: Schema): boolean {
  return LIBRARIES.some(({ vendor }) => vendor === schema["~standard"].vendor);
}
