import { isObject, members, type Shape, type Solid } from "./shape.ts";

/** How far into a value members are compared. A bound keeps recursive unions linear. */
const LOOKAHEAD = 3;
const MISFIT = -1e6;
const WRONG_TAG = -1e9;
const WRONG_KIND = -1e12;

/** Higher is a better fit. A type that JSON lacks also fits its JSON form, though less well than a type that JSON has. */
function fit(shape: Shape, value: unknown, depth: number): number {
  if (value == null) return (value === null ? shape.nullable : shape.optional) || shape.type === "unknown" ? 0 : MISFIT;
  if (!depth) return 0;
  let best = -Infinity;
  for (const member of members(shape)) best = Math.max(best, fitMember(member, value, depth - 1));
  return best;
}

function fitMember(shape: Solid, value: unknown, depth: number): number {
  switch (shape.type) {
    case "unknown":
      return 0;
    case "literal":
      // A tag outweighs any number of other fields, for and against.
      return shape.values.includes(value as string) ? 1000 : WRONG_TAG;
    case "date":
      return value instanceof Date ? 2 : typeof value === "string" ? 1 : MISFIT;
    case "bigint":
      return typeof value === "bigint" ? 2 : typeof value === "string" || typeof value === "number" ? 1 : MISFIT;
    case "file":
    case "bytes":
      return value instanceof Blob || value instanceof Uint8Array ? 2 : MISFIT;
    case "list":
    case "set": {
      if (!Array.isArray(value) && !(value instanceof Set)) return WRONG_KIND;
      const [first] = value;
      const item = shape.items[0] ?? shape.rest;
      return 1 + (item && first !== undefined ? fit(item, first, depth) : 0);
    }
    case "map":
    case "object": {
      if (!isObject(value) || Array.isArray(value) || value instanceof Date) return WRONG_KIND;
      let score = 1;
      if (shape.type === "map") return value instanceof Map ? 2 : score;
      for (const [name, field] of shape.fields) score += fit(field, value[name], depth) + +(name in value);
      return score;
    }
    default: {
      const type: string = typeof value;
      return type === shape.type ? 2 : MISFIT;
    }
  }
}

/** Which member of a union a value is meant to be, judged without running any of the schema's own code. */
export function closest(options: readonly Solid[], value: unknown): number {
  const composite = isObject(value) && !(value instanceof Date || value instanceof Blob || value instanceof Uint8Array);
  // An object is never taken for a scalar, however badly it fits the other members: it would go out unfiltered.
  const scores = options.map((option) =>
    composite && option.type !== "unknown" && !("rest" in option) ? -Infinity : fitMember(option, value, LOOKAHEAD)
  );
  return scores.indexOf(Math.max(...scores));
}
