import type { Conforms, Result, Validate } from "./libraries/interface.ts";
import { libraryOf } from "./libraries/registry.ts";
import type { Schema, Shape } from "./shape.ts";

export type { Result };

/** Compiled forms, which are the same for every app and go when their schema does. */
const VALIDATORS = new WeakMap<Schema, Validate>();

/** Runs a schema, in place of `~standard`: the user's code runs once, and no promise of theirs is left unhandled. */
export function validate(schema: Schema, value: unknown): Result | Promise<Result> {
  if (!VALIDATORS.has(schema)) VALIDATORS.set(schema, libraryOf(schema).compileValidate(schema, {}));
  return VALIDATORS.get(schema)!(value);
}

/**
 * Validates a request's value, in time and memory that its mistakes cannot drive up.
 * `readShape` is left out for a value that is always small, or that comes from the server and may refer to itself.
 */
export function compileValidate(schema: Schema, readShape?: () => Shape): Validate {
  let compiled: Validate | undefined;
  return (value, convert) => {
    // A lazy schema may be defined after the app.
    compiled ??= libraryOf(schema).compileValidate(schema, { isArgument: true, readShape });
    return compiled(value, convert);
  };
}

/** A quick test for plainly valid input, where the schema's library has one. */
export function compileConforms(schema: Schema): Conforms | undefined {
  return libraryOf(schema).compileConforms?.(schema);
}
