import { closest } from "./closest.ts";
import { compiler, isKeyed, isList, isObject, lazy, members, objectOf, solid } from "./shape.ts";
import type { LazyShape, ListShape, MapShape, ObjectShape, Shape } from "./shape.ts";

/** Copies what a shape declares. `undefined` where there is nothing to drop. */
export type Filter = ((value: unknown) => unknown) | undefined;

type Compile = (shape: Shape) => Filter;

/** Where a transform hides the output's shape, the input's stands for it: what neither declares is dropped. */
export function overlay(outputRoot: Shape, inputRoot: Shape): Shape {
  // Recursion must come back to the same shape, or each new path through a tree would compile another.
  const known = new Map<unknown, Map<unknown, LazyShape>>();

  function merge(output: Shape, input: Shape | undefined): Shape {
    if (!input) return output;
    if (output.type === "unknown") return input;
    if (output.type === "lazy") {
      const pairs = known.get(output.get) ?? new Map<unknown, LazyShape>();
      const key = input.type === "lazy" ? input.get : input;
      known.set(output.get, pairs.set(key, pairs.get(key) ?? lazy(() => merge(output.get(), input))));
      return { ...output, ...pairs.get(key) };
    }
    const other = solid(input);
    if (output.type === "union" && other.type === "union" && output.options.length === other.options.length) {
      return { ...output, options: output.options.map((option, index) => merge(option, other.options[index])) };
    }
    if (!("rest" in output && "rest" in other)) return output;
    const rest = output.rest && merge(output.rest, other.rest);
    if (output.type !== "object" || other.type !== "object") return { ...output, rest } as Shape;
    const fields = [...output.fields].map(([name, field]) => [name, merge(field, other.fields.get(name))] as const);
    return { ...output, ...objectOf(fields, rest) };
  }
  return merge(outputRoot, inputRoot);
}

/** The value's own JSON form, since that is what would go out. */
function plain(value: unknown): unknown {
  return isObject(value) && typeof value.toJSON === "function" ? value.toJSON() : value;
}

function keep(filter: Filter, value: unknown): unknown {
  return filter ? filter(value) : value;
}

function unionFilter(shape: Shape, compile: Compile): Filter {
  const options = members(shape);
  const filters = options.map((option) => compile(option));
  if (!filters.some(Boolean)) return;
  return (given) => {
    if (!isObject(given) || given instanceof Date) return given;
    const value = ArrayBuffer.isView(given) ? given : plain(given);
    return keep(filters[closest(options, value)], value);
  };
}

function listFilter(shape: ListShape, compile: Compile): Filter {
  const items = shape.items.map((item) => compile(item));
  const rest = shape.rest && compile(shape.rest);
  if (!items.length && !rest && shape.rest) return;
  return (given) => {
    const value = plain(given);
    if (!isObject(value)) return value;
    if (!(Symbol.iterator in value)) throw new TypeError("The result has an object where returns declares a list");
    const all = Array.isArray(value) ? value : Array.from(value as Iterable<unknown>);
    const kept = (shape.rest ? all : all.slice(0, items.length))
      .map((item, index) => keep(index < items.length ? items[index] : rest, item));
    return value instanceof Set ? new Set(kept) : kept;
  };
}

function objectFilter(shape: ObjectShape | MapShape, compile: Compile): Filter {
  const declared = shape.type === "object" ? shape.fields : new Map<string, Shape>();
  const names = [...declared.keys()];
  const filters = [...declared.values()].map((field) => compile(field));
  const rest = shape.rest && compile(shape.rest);
  return function filterObject(given: unknown): unknown {
    if ((given as object | undefined)?.constructor !== Object) {
      if (Array.isArray(given) || given instanceof Set) return Array.from(given, filterObject);
      if (given instanceof Map) {
        if (shape.type === "map") return new Map(Array.from(given, ([key, item]) => [key, keep(rest, item)]));
        given = Object.fromEntries(given);
      }
    }
    const value = plain(given);
    if (!isObject(value)) return value;
    const kept: Record<string, unknown> = shape.rest ? Object.create(null) : {};
    for (let index = 0; index < names.length; index++) {
      // A class's getters count, so what is inherited does. Methods such as `toString` are no data.
      const field = value[names[index]!];
      if (field !== undefined && typeof field !== "function") kept[names[index]!] = keep(filters[index], field);
    }
    if (!shape.rest) return kept;
    for (const [name, field] of Object.entries(value)) if (!declared.has(name)) kept[name] = keep(rest, field);
    return { ...kept };
  };
}

export function compileFilter(root: Shape): Filter {
  const compile: Compile = compiler((shape): Filter => {
    if (shape.type === "union") return unionFilter(shape, compile);
    if (isList(shape)) return listFilter(shape, compile);
    if (isKeyed(shape)) return objectFilter(shape, compile);
  });
  return compile(root);
}
