import { isList, lazy, objectOf, type Schema, type Shape, solid, UNKNOWN } from "./shape.ts";

export function unionOf(all: readonly Shape[]): Shape {
  const nullable = all.some((shape) => shape.nullable);
  const options = all.filter((shape) => shape.type !== "literal" || shape.values.length);
  if (options.length === 1) return { ...options[0]!, nullable };
  if (options.some((shape) => shape.type !== "literal")) return { type: "union", options, nullable };
  return {
    type: "literal",
    values: options.flatMap((shape) => shape.type === "literal" ? shape.values : []),
    nullable,
  };
}

/** Lets the binder ask a union's member whether it takes a value. */
export function memberOf(schema: Schema, shape: Shape): Shape {
  if ((schema as { async?: boolean }).async) return shape;
  const accepts = (value: unknown): boolean => {
    const result = schema["~standard"].validate(value);
    if (!(result instanceof Promise)) return !result.issues;
    // The real validation meets the same rejection.
    result.catch(() => {});
    return true;
  };
  return { ...shape, accepts };
}

export function intersect(a: Shape, b: Shape): Shape {
  if (a.type === "unknown") return b;
  const traits = { optional: a.optional && b.optional, nullable: a.nullable && b.nullable };
  if (a.type === "lazy" || b.type === "lazy") return { ...lazy(() => intersect(solid(a), solid(b))), ...traits };
  if (a.type === "union") return { ...unionOf(a.options.map((option) => intersect(option, b))), ...traits };
  if (b.type === "union") return intersect(b, a);
  if (a.type !== "object" || b.type !== "object") {
    const shape = isList(a) && isList(b) && a.rest && b.rest ? { ...a, rest: intersect(a.rest, b.rest) } : a;
    return { ...shape, ...traits, accepts: undefined };
  }
  const fields = new Map(a.fields);
  for (const [name, shape] of b.fields) fields.set(name, intersect(fields.get(name) ?? UNKNOWN, shape));
  return { ...objectOf(fields, a.rest ?? b.rest), ...traits };
}
