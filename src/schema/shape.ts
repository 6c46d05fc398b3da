import type { StandardSchemaV1 } from "@standard-schema/spec";

/** A valibot schema, or any other Standard Schema. */
export type Schema<Output = unknown> = StandardSchemaV1<unknown, Output>;
export type Infer<S extends Schema> = NonNullable<S["~standard"]["types"]>["output"];

export type Literal = string | number | bigint | boolean;
export type ScalarType = "string" | "number" | "bigint" | "boolean" | "date" | "file" | "bytes" | "unknown";

/** Requests are read by a schema's input side, results by its output side. */
export type Side = "input" | "output";

export interface Traits {
  readonly optional?: boolean;
  readonly nullable?: boolean;
  readonly defaulted?: boolean;
  /** For a member of a union: whether it takes a value, where that can be asked synchronously. */
  readonly accepts?: (value: unknown) => boolean;
}

/** An object, or with no `fields` a record. */
export interface ObjectShape extends Traits {
  readonly type: "object";
  readonly fields: ReadonlyMap<string, Shape>;
  readonly rest?: Shape;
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

export type Solid =
  | Traits & { readonly type: ScalarType; readonly buffer?: boolean }
  | Traits & { readonly type: "literal"; readonly values: readonly Literal[] }
  | ObjectShape
  | ListShape
  | MapShape
  | UnionShape;

/** A schema's structure, whatever library made it. Its rules stay with the schema. */
export type Shape = Solid | LazyShape;

export const UNKNOWN: Solid = { type: "unknown" };

export function isSchema(value: unknown): value is Schema {
  return typeof (value as Schema | undefined)?.["~standard"]?.validate === "function";
}

export function objectOf(fields: Iterable<readonly [string, Shape]>, rest?: Shape, strict?: boolean): ObjectShape {
  return { type: "object", fields: new Map(fields), rest, strict };
}

/** A result may hold only the keys that its record lists. In a request, the schema itself refuses the others. */
export function recordOf(key: Shape, value: Shape, side: Side): ObjectShape {
  if (side === "input" || key.type !== "literal") return objectOf([], value);
  return objectOf(key.values.map((name) => [`${name}`, { ...value, optional: true }]));
}

export function listOf(rest: Shape | undefined, items: readonly Shape[] = []): ListShape {
  return { type: "list", items, rest };
}

export function literalOf(values: readonly unknown[]): Shape {
  return {
    type: "literal",
    values: values.filter((value) => value != null) as Literal[],
    nullable: values.includes(null),
  };
}

/** The shape of a class's instances. Names are compared, as a class may come from another realm. */
export function instanceOf({ name }: { readonly name: string }): Shape {
  if (name === "Set") return { type: "set", items: [], rest: UNKNOWN };
  if (name === "Map") return { type: "map", key: UNKNOWN, rest: UNKNOWN };
  if (name === "ArrayBuffer") return { type: "bytes", buffer: true };
  const types: Record<string, ScalarType> = { Date: "date", File: "file", Blob: "file", Uint8Array: "bytes" };
  return { type: types[name] ?? "unknown" };
}

export function lazy(read: () => Shape): LazyShape {
  let shape: Shape | undefined;
  return { type: "lazy", get: () => shape ??= read() };
}

export function solid(shape: Shape): Solid {
  if (shape.type !== "lazy") return shape;
  const { type: _, get, ...traits } = shape;
  return { ...solid(get()), ...traits };
}

/** The alternatives of a shape, with nested unions spread out. */
export function members(shape: Shape): Solid[] {
  const found = solid(shape);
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

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

/**
 * Compiles shapes to functions. Recursion passes through a lazy shape or a union, so those compile on first
 * use, and once for each name. Where `build` gives nothing for one, its first argument passes through.
 */
export function compiler<F extends ((...args: never[]) => unknown) | undefined, Extra extends [name?: string] = []>(
  build: (shape: Solid, ...extra: Extra) => F,
): (shape: Shape, ...extra: Extra) => F {
  const byName = new Map<unknown, Map<Shape, F>>();
  return (shape, ...extra) => {
    if (shape.type !== "lazy" && shape.type !== "union") return build(shape, ...extra);
    const known = byName.get(extra[0]) ?? new Map<Shape, F>();
    byName.set(extra[0], known);
    return ((...args: never[]) => {
      if (!known.has(shape)) known.set(shape, build(solid(shape), ...extra));
      const run = known.get(shape);
      return run ? run(...args) : args[0];
    }) as F;
  };
}
