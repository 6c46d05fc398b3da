// This folder holds all that Handspring knows of schema libraries. Each has a folder of its own, behind this interface.
import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { ConvertPassedOn, Schema, Shape, Side } from "../shape.ts";

/** The key of a library's parts that stay out of the core bundle, such as its describer. */
export type LibraryName = "valibot" | "zod4" | "zod3" | "arktype" | "effect" | "standard";

export type Result = StandardSchemaV1.Result<unknown>;

/** Runs a schema. The user's code runs once, and no promise of theirs is left unhandled. */
export type Validate = (value: unknown, convert?: ConvertPassedOn) => Result | Promise<Result>;

/** True only where the schema would take the value and give back an equal one. */
export type Conforms = (value: unknown) => boolean;

export interface ValidateOptions {
  /** The value is an argument's, and not a result. */
  readonly isArgument?: boolean;
  /** Gives the schema's shape, where the value may be large enough to hold a flood of mistakes. */
  readonly readShape?: (() => Shape) | undefined;
}

/** A standard issue, with what libraries commonly add to it. */
export interface LibraryIssue extends StandardSchemaV1.Issue {
  readonly kind?: string;
  readonly code?: string;
  readonly expected?: unknown;
  readonly input?: unknown;
}

export interface SchemaLibrary {
  readonly name: LibraryName;
  /** What its schemas have as their Standard Schema `vendor`. */
  readonly vendor?: string;
  /** A property that its schemas have. A wrapper that keeps only `~standard` lacks it, as does another version. */
  readonly marker?: string;
  /** Gives `UNKNOWN` at each place that it cannot read. */
  readShape(schema: Schema, side: Side): Shape;
  compileValidate(schema: Schema, options: ValidateOptions): Validate;
  /** A quick test that spares plainly valid input the validation. */
  compileConforms?(schema: Schema): Conforms | undefined;
  /** Whether an issue says that a value has the wrong type. It is also shown other libraries' issues. */
  isTypeMismatch?(issue: LibraryIssue): boolean;
  /** Whether the library wrote an issue's message, and not the user. It is also shown other libraries' issues. */
  hasDefaultMessage?(issue: LibraryIssue): boolean;
  /**
   * Whether programs may count on a schema being treated as one with no shape is: an object is also read under its
   * argument's name, `consumes` may name types that no converter reads, and a string in JSON loses its quotes.
   */
  takesLooseInput?(schema: Schema): boolean;
}
