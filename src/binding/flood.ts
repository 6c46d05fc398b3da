import type { StandardSchemaV1 } from "@standard-schema/spec";
import { chain, type MaybePromise } from "../http/maybe.ts";
import type { Schema } from "../schema/shape.ts";

type Result = StandardSchemaV1.Result<unknown>;

interface Valibot extends Schema {
  readonly "~run"?: (dataset: { value: unknown }, config: object) => MaybePromise<Result>;
}

/** valibot asks whether to go on a few times for each issue that it finds. */
const PATIENCE = 100_000;

/**
 * Validates input that may hold millions of mistakes, whose issues would take gigabytes. valibot can be told
 * to stop once it has found plenty. The other libraries cannot.
 */
export function validateLarge(schema: Valibot, value: unknown): MaybePromise<Result> {
  const standard = schema["~standard"];
  if (standard.vendor !== "valibot" || !schema["~run"]) return standard.validate(value);
  let asked = 0;
  const config = {
    get abortEarly(): boolean {
      return ++asked > PATIENCE;
    },
  };
  // Only the standard way words its messages by the user's global settings.
  return chain(
    schema["~run"]({ value }, config),
    (result) => result.issues && asked <= PATIENCE ? standard.validate(value) : result,
  );
}
