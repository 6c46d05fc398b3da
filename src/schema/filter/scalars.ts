import { isObject, isScalar, type Literal, type ResolvedShape, type Shape } from "../shape.ts";
import { type Filter, jsonForm, Misfit, mismatch, type Walk, wrongType } from "./walk.ts";

/** A tag outweighs any number of other fields. */
const TAG_SCORE = 1000;

function isBinary(value: unknown): boolean {
  return ArrayBuffer.isView(value) || value instanceof ArrayBuffer || value instanceof Blob;
}

/** Whether every format writes the value as one piece, with no fields. */
export function isAtom(value: unknown): boolean {
  if (!isObject(value)) return true;
  return value instanceof Date || value instanceof String || isBinary(value);
}

/** The text of a class that prints itself, as the decimals and 64-bit integers of database drivers do. */
function printed(value: object): unknown {
  const printsItself = typeof value.toString === "function" && value.toString !== Object.prototype.toString;
  const isData = value.constructor === Object || Symbol.iterator in value || value instanceof Error;
  return printsItself && !isData ? value.toString() : value;
}

/** What goes out for a value where a scalar is declared. It is no atom where the value has no such form. */
function atomOf(value: unknown, type: string, walk: Walk): unknown {
  if (isAtom(value)) return value;
  const form = jsonForm(value, walk);
  return isAtom(form) || type !== "string" ? form : printed(value as object);
}

/** A type that JSON lacks also fits its JSON form, and the other way round. */
function hasType(value: unknown, type: string): boolean {
  switch (type) {
    case "string":
      return typeof value === "string" || typeof value === "bigint" || isObject(value);
    case "date":
      return value instanceof Date || typeof value === "string";
    case "bigint":
      return typeof value === "bigint" || typeof value === "string" || typeof value === "number";
    case "file":
    case "bytes":
      return isBinary(value);
    default: {
      const actual: string = typeof value;
      return actual === type;
    }
  }
}

/** Declared bytes go out as Base64, which the `toJSON` of Node's Buffer would prevent. It stays a Buffer. */
function plainBytes(value: unknown): unknown {
  const hasOwnForm = value instanceof Uint8Array && "toJSON" in value;
  return hasOwnForm ? Object.defineProperty(value.subarray(), "toJSON", { value: undefined }) : value;
}

/** Whether a primitive needs no filter, outside a union. */
export function passesPrimitives(shape: Shape): boolean {
  if (shape.type === "literal") return shape.values.length > 0;
  return isScalar(shape) && shape.type !== "never";
}

export function scalarFilter({ type }: ResolvedShape): Filter {
  const declared = type === "bytes" ? "bytes" : `a ${type}`;
  return (given, walk) => {
    if (walk.checks === "structure" && (typeof given !== "object" || given instanceof Date)) return given;
    const value = atomOf(given, type, walk);
    if (!isAtom(value)) return mismatch(given, declared);
    if (!hasType(value, type)) return wrongType(value, declared, walk);
    return type === "bytes" ? plainBytes(value) : value;
  };
}

export function literalFilter(values: readonly Literal[]): Filter {
  const literals = new Set<unknown>(values);
  return (given, walk) => {
    const value = atomOf(given, "literal", walk);
    if (!isAtom(value)) return mismatch(given, "a literal");
    const isLenient = walk.checks === "structure" && !walk.partial;
    // Only `undefined` or `null` is declared, which is a way to say that a field stays behind.
    if (!literals.size && value !== null && isLenient) return;
    if (literals.has(value)) walk.score += TAG_SCORE;
    else if (walk.checks !== "structure") return new Misfit("it is none of the declared literals");
    return value;
  };
}

/** Under a shape that could not be read, only what has no fields can go out. */
export function unreadableFilter(given: unknown, walk: Walk): unknown {
  if (isAtom(given)) return given;
  const value = jsonForm(given, walk);
  const isFlat = Array.isArray(value) || value instanceof Set ? [...value].every(isAtom) : isAtom(value);
  return isFlat ? value : new Misfit("its fields cannot be read from the schema. Declare them");
}
