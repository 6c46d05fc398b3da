// Checks what a session has kept against the schema that now describes it.
import type { Schema } from "../../mod.ts";

/** zod's own entry for a schema that may be async. */
interface AsyncParser {
  safeParseAsync(value: unknown): Promise<{ readonly success: boolean; readonly data?: unknown }>;
}

export function checkSchema(schema: Schema, where: string): void {
  if (typeof schema?.["~standard"]?.validate !== "function") {
    throw new TypeError(`${where}: it needs a schema, such as v.string()`);
  }
}

/** The schema's output, or `undefined` where it refuses the value. */
export async function parseStored(schema: Schema, stored: unknown): Promise<{ readonly value: unknown } | undefined> {
  // Through `~standard`, zod runs an async check twice, and leaves the first rejection unhandled.
  if ("safeParseAsync" in schema) {
    const { success, data } = await (schema as Schema & AsyncParser).safeParseAsync(stored);
    return success ? { value: data } : undefined;
  }
  const result = await schema["~standard"].validate(stored);
  return result.issues ? undefined : result;
}
