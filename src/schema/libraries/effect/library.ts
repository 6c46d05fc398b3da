// This folder reads, runs and describes the schemas of Effect.
import { withKeyedPaths } from "../../keys.ts";
import type { Schema } from "../../shape.ts";
import { andThen } from "../../supervision/promises.ts";
import { screened } from "../../supervision/screen.ts";
import type { LibraryIssue, Result, SchemaLibrary, Validate, ValidateOptions } from "../interface.ts";
import { standardShape } from "../standard/shape.ts";
import { boundParsedText } from "./parsed_text.ts";
import { type Ast, effectShape } from "./shape.ts";

const TYPE_MESSAGE =
  /^(Missing key$|Expected (string|number|boolean|bigint|object|array|null|undefined|true|false|File|Uint8Array|Readonly\w+|a valid Date|"[^"]*"|-?\d+n?|\{ .* \})($| \| |, got ))/;

/** Effect's issues have nothing but a message and a path. */
function hasTypeMessage({ kind, code, message }: LibraryIssue): boolean {
  return !kind && !code && TYPE_MESSAGE.test(message);
}

/** Effect gives what the user's code threw as an issue, with its stack trace and no path. */
function rethrowDefect(result: Result): Result {
  const [first] = result.issues ?? [];
  if (first && !first.path) throw new Error(first.message);
  return result;
}

function compileEffect(schema: Schema, options: ValidateOptions): Validate {
  if ("ast" in schema) boundParsedText(schema.ast as Ast);
  const validate = screened((value) => andThen(schema["~standard"].validate(value), rethrowDefect), options);
  return (value) =>
    andThen(validate(value), (result) => result.issues ? { issues: withKeyedPaths(result.issues, value) } : result);
}

/** Effect 4's Schema. */
export const EFFECT: SchemaLibrary = {
  name: "effect",
  vendor: "effect",
  // A wrapper that keeps only `~standard` has no syntax tree, and still has Effect's issues.
  readShape: (schema, side) => "ast" in schema ? effectShape(schema, side) : standardShape(schema, side),
  compileValidate: compileEffect,
  isTypeMismatch: hasTypeMessage,
  hasDefaultMessage: hasTypeMessage,
  takesLooseInput: (schema) => !("jsonSchema" in schema["~standard"]),
};
