// Which member of a union a value is meant to be, judged without running any of the schema's own code.
import {
  isKeyed,
  isList,
  isObject,
  type ListShape,
  type MapShape,
  members,
  type ObjectShape,
  type ResolvedShape,
  type Shape,
} from "./shape.ts";

/** How far into a value members are compared. A bound keeps recursive unions linear. */
const LOOKAHEAD = 3;

// The scores of an object's fields add up, so each mismatch outweighs any number of the one before it.
const MATCHING_TAG = 1000;
const SAME_TYPE = 2;
/** The value is in the JSON form of a type that JSON lacks. */
const JSON_FORM = 1;
const NEUTRAL = 0;
const WRONG_TYPE = -1e6;
const WRONG_TAG = -1e9;
const WRONG_STRUCTURE = -1e12;

const MEMBERS = new WeakMap<Shape, readonly ResolvedShape[]>();

function isBinary(value: unknown): boolean {
  return value instanceof Blob || value instanceof Uint8Array;
}

function fitScalar({ type }: ResolvedShape, value: unknown): number {
  const isText = typeof value === "string";
  const actual: string = value instanceof Date ? "date" : typeof value;
  if (actual === type) return SAME_TYPE;
  if ((type === "file" || type === "bytes") && isBinary(value)) return SAME_TYPE;
  if (type === "bigint" && typeof value === "number") return JSON_FORM;
  return isText && /^(date|bigint|bytes)$/.test(type) ? JSON_FORM : WRONG_TYPE;
}

/** Only the first item is looked at. */
function fitList({ items, rest }: ListShape, value: unknown, depth: number): number {
  if (!Array.isArray(value) && !(value instanceof Set)) return WRONG_STRUCTURE;
  const [first] = value;
  const item = items[0] ?? rest;
  return item && first !== undefined ? JSON_FORM + fit(item, first, depth) : JSON_FORM;
}

function fitKeyed(shape: ObjectShape | MapShape, value: unknown, depth: number): number {
  if (!isObject(value) || Array.isArray(value) || value instanceof Date) return WRONG_STRUCTURE;
  if (shape.type === "map") return value instanceof Map ? SAME_TYPE : JSON_FORM;
  let score = JSON_FORM;
  for (const [name, field] of shape.fields) {
    score += fit(field, value[name], depth);
    if (name in value) score++;
  }
  return score;
}

function fitMember(shape: ResolvedShape, value: unknown, depth: number): number {
  if (shape.type === "unknown") return NEUTRAL;
  if (shape.type === "literal") return shape.values.includes(value as string) ? MATCHING_TAG : WRONG_TAG;
  if (isList(shape)) return fitList(shape, value, depth);
  return isKeyed(shape) ? fitKeyed(shape, value, depth) : fitScalar(shape, value);
}

/** A recursive union asks for the same members many times for each value. */
function membersOf(shape: Shape): readonly ResolvedShape[] {
  const known = MEMBERS.get(shape);
  if (known) return known;
  const found = members(shape);
  // A lazy schema that is not defined yet reads as unknown.
  if (!found.some(({ type }) => type === "unknown")) MEMBERS.set(shape, found);
  return found;
}

/** Higher is a better fit. */
function fit(shape: Shape, value: unknown, depth: number): number {
  if (value == null) {
    const isAllowed = value === null ? shape.nullable : shape.optional;
    return isAllowed || shape.type === "unknown" ? NEUTRAL : WRONG_TYPE;
  }
  if (!depth) return NEUTRAL;
  let best = -Infinity;
  for (const member of membersOf(shape)) best = Math.max(best, fitMember(member, value, depth - 1));
  return best;
}

/** Gives the index of the member. */
export function closest(options: readonly ResolvedShape[], value: unknown): number {
  const hasParts = isObject(value) && !(value instanceof Date) && !isBinary(value);
  const scores = options.map((option) => {
    // An object is never taken for a scalar, however badly it fits the other members.
    const isScalar = option.type !== "unknown" && !("rest" in option);
    return hasParts && isScalar ? -Infinity : fitMember(option, value, LOOKAHEAD);
  });
  return scores.indexOf(Math.max(...scores));
}
