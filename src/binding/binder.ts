import { pastLimit } from "../http/limits.ts";
import type { Field } from "../http/urlencoded.ts";
import { compiler, isList, objectOf, type Shape, type Solid, UNKNOWN } from "../schema/shape.ts";
import { compileList } from "./lists.ts";
import { isBlank, step, valueOf, valuesOf } from "./node.ts";
import { compileMap, compileObject } from "./objects.ts";
import { type Bind, type Binder, type BindOptions, blank, note, type Run } from "./run.ts";
import { asBytes, builtInScalar, customScalar, type Scalar } from "./scalars.ts";
import { compileUnion } from "./unions.ts";

function compileScalar(shape: Solid, custom: Scalar | undefined): Bind {
  const { parse, expected } = custom ?? builtInScalar(shape);
  const { type } = shape;
  const keepsBlank = type === "string" || (type === "literal" && shape.values.includes(""));

  function convert(field: Field, run: Run): unknown {
    const sent = valueOf(field);
    if (typeof sent === "string") {
      if (!(keepsBlank && !custom) && isBlank(field)) return keepsBlank ? sent : blank(shape);
      const value = parse(sent);
      if (value !== undefined) return value;
    } else if (type === "file") return sent;
    else if (type === "bytes") return asBytes(shape, field.bytes!);
    note(run, `Expected ${expected}`, !!custom);
    return sent;
  }

  // A hidden field and a checkbox share a name, and the box decides.
  if (type !== "boolean") {
    const isBox = type === "literal" && shape.values.includes(true);
    return (node, run) => {
      const values = valuesOf(node);
      const field = isBox && values.find(({ value }) => parse(`${value}`) === true) || values[0];
      if (field) return convert(field, run);
      // An element that holds elements, where text is declared, must not pass for absent.
      if (node.children && !node.root) note(run, `Expected ${expected}`, true);
      return node.marked ? blank(shape) : undefined;
    };
  }
  return (node, run) => {
    let result: unknown = node.marked ? false : undefined;
    for (const field of valuesOf(node)) {
      const value = convert(field, run);
      if (value != null && typeof value !== "boolean") return value;
      result = result || (value ?? result ?? value);
    }
    return result;
  };
}

/** With no shape to follow, a value is what was sent: a string, a list of them, or an object of them. */
function compileUnknown(name: string, binder: Binder): Bind {
  let bindObject: Bind | undefined;
  return (node, run) => {
    const sent = [...valuesOf(node), ...node.below?.filter((entry) => entry.name === "[]") ?? []];
    if (sent.length < valuesOf(node).length + (node.below?.length ?? 0) || node.children || node.root) {
      return (bindObject ??= compileObject(objectOf([], OPEN), name, binder))(node, run);
    }
    return sent.length > 1 || node.below ? sent.map(valueOf) : sent[0] && valueOf(sent[0]);
  };
}

/** Lazy, so that every level of an unknown value shares one function. */
const OPEN: Shape = { type: "lazy", get: () => UNKNOWN };

export function createBinder(options: BindOptions): Binder {
  const { conversions } = options;
  const compile = compiler((shape, name: string): Bind => {
    // A list's conversion is for its items.
    if (isList(shape)) return compileList(shape, name, binder);
    const custom = customScalar(conversions, shape, name);
    if (custom) return compileScalar(shape, custom);
    if (shape.type === "object") return compileObject(shape, name, binder);
    if (shape.type === "map") return compileMap(shape, name, binder);
    if (shape.type === "union") return compileUnion(shape, name, binder);
    return shape.type === "unknown" ? compileUnknown(name, binder) : compileScalar(shape, undefined);
  });
  // A name keeps only as much as a conversion could match, so that a recursive shape has few of them.
  const reach = Math.max(1, ...conversions.map(({ field = "" }) => field.split(".").length));
  const binder: Binder = {
    ...options,
    compile: (shape, name) => compile(shape, name.split(".").slice(-reach).join(".")),
  };
  return binder;
}

/** Refuses a key that nests too deeply, whether or not the schema would follow it that far. `from` is its first level. */
export function checkDepth(fields: readonly Field[], { limits }: BindOptions, from = 1): void {
  for (let { name } of fields) {
    if (name.length + from <= limits.depth) continue;
    for (let depth = from; name; name = step(name)[1]) {
      if (depth++ > limits.depth) throw pastLimit(400, "The nesting of a key", "depth", limits);
    }
  }
}
