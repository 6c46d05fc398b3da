import { closest } from "./closest.ts";
import { compiler, isList, isObject, lazy, members, objectOf, type Shape, solid } from "./shape.ts";

/** Copies what a shape declares. `undefined` where there is nothing to drop. */
export type Filter = ((value: unknown) => unknown) | undefined;

/** Where a transform hides the output's shape, the input's stands for it: what neither declares is dropped. */
export function overlay(output: Shape, input: Shape | undefined): Shape {
  if (!input) return output;
  if (output.type === "unknown") return input;
  if (output.type === "lazy") return { ...output, ...lazy(() => overlay(solid(output), input)) };
  const other = solid(input);
  if (output.type === "union" && other.type === "union" && output.options.length === other.options.length) {
    return { ...output, options: output.options.map((option, index) => overlay(option, other.options[index])) };
  }
  if (!("rest" in output && "rest" in other)) return output;
  const rest = output.rest && overlay(output.rest, other.rest);
  if (output.type !== "object" || other.type !== "object") return { ...output, rest } as Shape;
  const fields = [...output.fields].map(([name, field]) => [name, overlay(field, other.fields.get(name))] as const);
  return { ...output, ...objectOf(fields, rest) };
}

/** The value's own JSON form, since that is what would go out. */
function plain(value: unknown): unknown {
  return isObject(value) && typeof value.toJSON === "function" ? value.toJSON() : value;
}

export function compileFilter(root: Shape): Filter {
  const compile: (shape: Shape) => Filter = compiler((shape): Filter => {
    if (shape.type === "union") {
      const options = members(shape);
      const filters = options.map((option) => compile(option));
      if (!filters.some(Boolean)) return;
      return (value) => {
        const filter = isObject(value) && filters[closest(options, value)];
        return filter ? filter(value) : value;
      };
    }
    if (!("rest" in shape)) return;
    const rest = shape.rest && compile(shape.rest);

    if (isList(shape)) {
      const items = shape.items.map((item) => compile(item));
      if (!items.length && !rest) return;
      const size = shape.rest ? Infinity : items.length;
      return (value) => {
        if (!isObject(value)) return value;
        if (!(Symbol.iterator in value)) throw new TypeError("The result has an object where returns declares a list");
        return Array.from(value as Iterable<unknown>).slice(0, size).map((item, index) => {
          const filter = index < items.length ? items[index] : rest;
          return filter ? filter(item) : item;
        });
      };
    }

    const declared = shape.type === "object" ? shape.fields : new Map<string, Shape>();
    const names = [...declared.keys()];
    const filters = [...declared.values()].map((field) => compile(field));
    return function filterObject(given: unknown): unknown {
      if (Array.isArray(given)) return given.map(filterObject);
      const value = given instanceof Map ? Object.fromEntries(given) : plain(given);
      if (!isObject(value)) return value;
      const kept: Record<string, unknown> = shape.rest ? Object.create(null) : {};
      for (let index = 0; index < names.length; index++) {
        const field = value[names[index]!];
        const filter = filters[index];
        if (field !== undefined) kept[names[index]!] = filter ? filter(field) : field;
      }
      if (!shape.rest) return kept;
      for (const [name, field] of Object.entries(value)) {
        if (!declared.has(name)) kept[name] = rest ? rest(field) : field;
      }
      return { ...kept };
    };
  });
  return compile(root);
}
