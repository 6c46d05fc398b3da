import type { Schema } from "../../shape.ts";
import { AFFORDABLE_TEXT, textLength } from "../../supervision/outline.ts";
import { isAsyncFunction } from "../../supervision/promises.ts";
import { screened } from "../../supervision/screen.ts";
import { MAX_ISSUES } from "../../supervision/supervisor.ts";
import type { LibraryIssue, Result, Validate, ValidateOptions } from "../interface.ts";

interface ArkNode {
  readonly kind: string;
  /** The node and all within it. A user's function among the `morphs` has none. */
  readonly references?: readonly ArkNode[];
  readonly inner?: { readonly morphs?: readonly ArkNode[] };
  readonly predicate?: unknown;
}

interface ArkIssue extends LibraryIssue {
  /** Why each member of a union failed. */
  readonly errors?: readonly ArkIssue[];
}

interface Traversal {
  /** How many errors there are so far. */
  readonly errN: number;
  hasError(): boolean;
  fin(onFail: null): Result;
}

interface ArkType extends Schema, ArkNode {
  readonly $: { traversal(value: unknown): Traversal };
  /** It has a morph, a default or keys to delete. */
  readonly tfs: boolean;
  /** The members of a union, or else the type itself. */
  readonly branches: readonly ArkNode[];
  array(): ArkType;
  tApply(value: unknown, traversal: Traversal): void;
}

/** Whether this is an ArkType whose traversal can be stopped. Older and precompiled ones have none to offer. */
function isStoppable(schema: Schema): schema is ArkType {
  const { $, tApply } = schema as Partial<ArkType>;
  return !!$?.traversal && !!tApply;
}

/** Searches with a traversal that fails fast once it has enough errors, as one does inside a union. */
function findIssues(schema: ArkType, value: unknown): readonly ArkIssue[] | undefined {
  const traversal = schema.$.traversal(value);
  const prototype = Object.getPrototypeOf(traversal);
  Object.defineProperty(traversal, "failFast", {
    get: () => traversal.errN > MAX_ISSUES || Reflect.get(prototype, "failFast", traversal),
  });
  schema.tApply(value, traversal);
  return traversal.hasError() ? traversal.fin(null).issues : undefined;
}

/** An issue of a list's item, as that item's own. */
function withoutIndex(issue: ArkIssue): ArkIssue {
  return { ...issue, path: issue.path?.slice(1), errors: issue.errors?.map(withoutIndex) };
}

function validateLarge(schema: ArkType, value: unknown): Result | Promise<Result> {
  // A traversal runs the morphs within a type, and none of the type's own. So such a type is put in a list.
  const hasOwnMorph = schema.branches.some(({ kind }) => kind === "morph");
  const issues = hasOwnMorph ? findIssues(schema.array(), [value])?.map(withoutIndex) : findIssues(schema, value);
  if (issues) return { issues };
  // The traversal finds errors, and keeps no output.
  return schema.tfs === false ? { value } : schema["~standard"].validate(value);
}

/** Whether a morph's output goes on to a list or an object, as in `type("string.json.parse").to("string[]")`. */
function pipesToCollection({ references = [] }: ArkType): boolean {
  const targets = references.flatMap((node) => node.inner?.morphs ?? []);
  return targets.some((target) => target.references?.some(({ kind }) => kind === "structure"));
}

/** ArkType would take the promise of an async predicate for success. */
function hasAsyncPredicate({ references = [] }: Partial<ArkNode>): boolean {
  return references.some((node) => isAsyncFunction(node.predicate));
}

export function compileArkType(schema: Schema, options: ValidateOptions): Validate {
  if (hasAsyncPredicate(schema as Partial<ArkType>)) {
    throw new TypeError("ArkType would not wait for an async narrow: make that check in the handler or in a derive");
  }
  const validate: Validate = (value) => schema["~standard"].validate(value);
  if (!isStoppable(schema)) return screened(validate, options);
  const validateScreened = screened(validate, options, (value) => validateLarge(schema, value));
  if (!options.readShape || !pipesToCollection(schema)) return validateScreened;
  return (value) => textLength(value) > AFFORDABLE_TEXT ? validateLarge(schema, value) : validateScreened(value);
}
