// This folder reads and runs the schemas of every library. The other floors see a schema only as a `Shape`, which is
// its structure, and as a function that validates.
import type { StandardSchemaV1 } from "@standard-schema/spec";
import type { MaybePromise } from "../common/maybe.ts";

/** A valibot schema, or any other Standard Schema. */
export type Schema<Output = unknown> = StandardSchemaV1<unknown, Output>;
export type Infer<S extends Schema> = NonNullable<S["~standard"]["types"]>["output"];

export type Literal = string | number | bigint | boolean;
export type ScalarType = "string" | "number" | "bigint" | "boolean" | "date" | "file" | "never";

/** Requests are read by a schema's input side, results by its output side. */
export type Side = "input" | "output";

/** The checks that one schema adds to its type, without those of the schemas within it. */
export type Rule = (value: unknown) => MaybePromise<boolean>;

/** A user's function whose output no schema declares. */
export interface Transform {
  readonly input: Shape;
  /** Gives the output, {@linkcode REFUSED}, or a promise of either. */
  readonly run: (input: unknown) => unknown;
}

/** What a transform gives where it raises an issue. */
export const REFUSED: unique symbol = Symbol("refused");

/** A user's function that runs before a schema, and takes any input. */
export interface Preprocess {
  /** The schema that joins the function to its target. The function alone may serve several schemas. */
  readonly pipe: Schema;
  readonly target: Shape;
}

/**
 * Converts what the function of a {@linkcode Preprocess} passes on, or gives a `Refusal`.
 * The value of any other pipe is given back.
 */
export type ConvertPassedOn = (pipe: Schema, value: unknown) => unknown;

export interface Traits {
  readonly optional?: boolean;
  /** It takes `undefined`, even where its key is required. */
  readonly undefinable?: boolean;
  readonly nullable?: boolean;
  readonly defaulted?: boolean;
  /** For a number: it has to be whole. */
  readonly integer?: boolean;
  /** For a member of a union: whether it takes a value, where that can be asked synchronously. */
  readonly accepts?: (value: unknown) => boolean;
  readonly rule?: Rule;
  /** On the input side: the rest of this shape is what the preprocessing has to give. */
  readonly preprocess?: Preprocess;
  /** On the output side: the rest of this shape is the transform's input, as nothing more is known. */
  readonly transform?: Transform;
  /** On the output side: a transform has made the value, whether or not a later schema declares what it gives. */
  readonly transformed?: boolean;
}

/** A value with no declared structure. Unless it is `open`, its schema could not be read. */
export interface UnknownShape extends Traits {
  readonly type: "unknown";
  /** The user wrote that any structure will do. */
  readonly open?: boolean;
  /** A test of the user's stands in for a structure. */
  readonly custom?: boolean;
  /** Gives the shape that a lazy schema picks for a value. */
  readonly resolve?: (value: unknown) => MaybePromise<Shape>;
}

export interface BytesShape extends Traits {
  readonly type: "bytes";
  /** An ArrayBuffer is wanted. */
  readonly buffer?: boolean;
  /** A subclass of Uint8Array is wanted, such as Node's Buffer. */
  readonly subclass?: { from(bytes: Uint8Array): Uint8Array };
}

/** The keys of a record that have one shape of value. */
export interface KeyPattern {
  readonly key: Shape;
  readonly value: Shape;
}

/** An object, or with no `fields` a record. */
export interface ObjectShape extends Traits {
  readonly type: "object";
  readonly fields: ReadonlyMap<string, Shape>;
  readonly rest?: Shape;
  /** Where only some keys may stand among the rest. */
  readonly patterns?: readonly KeyPattern[];
  readonly strict?: boolean;
}

/** A list, a set, or with `items` a tuple. */
export interface ListShape extends Traits {
  readonly type: "list" | "set";
  readonly items: readonly Shape[];
  readonly rest?: Shape;
}

export interface MapShape extends Traits {
  readonly type: "map";
  readonly key: Shape;
  readonly rest: Shape;
}

export interface UnionShape extends Traits {
  readonly type: "union";
  readonly options: readonly Shape[];
}

export interface LazyShape extends Traits {
  readonly type: "lazy";
  readonly get: () => Shape;
}

/** A shape that is not lazy. */
export type ResolvedShape =
  | Traits & { readonly type: ScalarType }
  | Traits & { readonly type: "literal"; readonly values: readonly Literal[] }
  | UnknownShape
  | BytesShape
  | ObjectShape
  | ListShape
  | MapShape
  | UnionShape;

/** A schema's structure, whatever library made it. */
export type Shape = ResolvedShape | LazyShape;

/** What could not be read. */
export const UNKNOWN: ResolvedShape = { type: "unknown" };
/** What a user declared as anything. */
export const OPEN: UnknownShape = { type: "unknown", open: true };
export const NEVER: ResolvedShape = { type: "never" };
export const TEXT: ResolvedShape = { type: "string" };
/** What a lazy shape is until its schema has been defined. */
export const UNDEFINED_YET: ResolvedShape = { type: "unknown" };

export function isSchema(value: unknown): value is Schema {
  return typeof (value as Schema | undefined)?.["~standard"]?.validate === "function";
}

export function objectOf(fields: Iterable<readonly [string, Shape]>, rest?: Shape, strict?: boolean): ObjectShape {
  if (rest?.type === "never") return objectOf(fields, undefined, true);
  return { type: "object", fields: new Map(fields), rest, strict };
}

export function readFields<Node>(
  fields: Readonly<Record<string, Node>>,
  read: (node: Node) => Shape,
): [string, Shape][] {
  return Object.entries(fields).map(([name, field]) => [name, read(field)]);
}

export function setOf(rest: Shape): ListShape {
  return { type: "set", items: [], rest };
}

export function preprocessed(pipe: Schema, target: Shape): Shape {
  if (target.type === "unknown" || target.preprocess) return target;
  return { ...target, preprocess: { pipe, target } };
}

export function listOf(rest: Shape | undefined, items: readonly Shape[] = []): ListShape {
  return { type: "list", items, rest };
}

export function literalOf(values: readonly unknown[]): Shape {
  return {
    type: "literal",
    values: values.filter((value) => value != null) as Literal[],
    nullable: values.includes(null),
    undefinable: values.includes(undefined),
  };
}

/** `read` may fail while the app is built, as its schema may be defined further down. It is then tried again. */
export function lazy(read: () => Shape): LazyShape {
  let shape: Shape = UNDEFINED_YET;
  function get(): Shape {
    try {
      if (shape === UNDEFINED_YET) shape = read();
    } catch {
      // The next use tries again.
    }
    return shape;
  }
  return { type: "lazy", get };
}

/** What a lazy shape stands for. Any other shape stands for itself. */
export function resolveShape(shape: Shape): ResolvedShape {
  if (shape.type !== "lazy") return shape;
  const { type: _, get, ...traits } = shape;
  return { ...resolveShape(get()), ...traits };
}

/** The alternatives of a shape, with nested unions spread out. */
export function members(shape: Shape): ResolvedShape[] {
  const found = resolveShape(shape);
  return found.type === "union" ? found.options.flatMap(members) : [found];
}

/** The fields of all a shape's alternatives, or `undefined` where one of them may have others. */
export function fieldNames(shape: Shape): string[] | undefined {
  const options = members(shape);
  if (options.some((option) => option.type !== "object" || option.rest)) return;
  return [...new Set(options.flatMap((option) => option.type === "object" ? [...option.fields.keys()] : []))];
}

export function isList(shape: Shape): shape is ListShape {
  return shape.type === "list" || shape.type === "set";
}

export function isKeyed(shape: Shape): shape is ObjectShape | MapShape {
  return shape.type === "object" || shape.type === "map";
}

/** Whether a shape has no other within it, nor could have. */
export function isScalar({ type }: Shape): boolean {
  return !/^(object|map|list|set|union|lazy|unknown)$/.test(type);
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

/**
 * Compiles shapes to functions. Recursion passes through a lazy shape or a union, so those compile on first
 * use, and once for each name. Where `build` gives nothing for one, its first argument passes through.
 */
export function compiler<F extends ((...args: never[]) => unknown) | undefined, Extra extends [name?: string] = []>(
  build: (shape: ResolvedShape, ...extra: Extra) => F,
): (shape: Shape, ...extra: Extra) => F {
  // The maps are weak, as a lazy schema may make new shapes for each value.
  const byName = new Map<unknown, WeakMap<Shape, F>>();
  return (shape, ...extra) => {
    if (shape.type !== "lazy" && shape.type !== "union") return build(shape, ...extra);
    const known = byName.get(extra[0]) ?? new WeakMap<Shape, F>();
    byName.set(extra[0], known);
    return ((...args: never[]) => {
      if (!known.has(shape)) known.set(shape, build(resolveShape(shape), ...extra));
      const run = known.get(shape);
      return run ? run(...args) : args[0];
    }) as F;
  };
}
