// Shapes made of shapes, which every library's reader shares.
import { chain, each } from "../common/maybe.ts";
import type { Validate } from "./libraries/interface.ts";
import { isList, lazy, NEVER, objectOf, REFUSED, resolveShape, TEXT, UNDEFINED_YET, UNKNOWN } from "./shape.ts";
import type { KeyPattern, ObjectShape, Rule, Shape, Side, Transform } from "./shape.ts";
import { markHandled } from "./supervision/promises.ts";

function isNullish(shape: Shape): boolean {
  if (shape.type === "never") return true;
  return shape.type === "literal" && !shape.values.length && !shape.transform;
}

export function unionOf(all: readonly Shape[]): Shape {
  if (all.every((shape) => shape.type === "never")) return NEVER;
  const traits = {
    nullable: all.some((shape) => shape.nullable),
    undefinable: all.some((shape) => shape.undefinable || shape.optional),
  };
  const options = all.filter((shape) => !isNullish(shape));
  if (options.length === 1) return { ...options[0]!, ...traits };
  if (options.some((shape) => shape.type !== "literal" || shape.transform)) {
    return { type: "union", options, ...traits };
  }
  const values = options.flatMap((shape) => shape.type === "literal" ? shape.values : []);
  return { type: "literal", values, ...traits };
}

/** Lets the binder ask a union's member whether it takes a value. One that cannot tell at once counts as taking it. */
export function askedBySchema(shape: Shape, compile: () => Validate): Shape {
  let validate: Validate | undefined;
  function accepts(value: unknown): boolean {
    try {
      validate ??= compile();
      const result = markHandled(validate(value));
      return result instanceof Promise || !result.issues;
    } catch {
      // The real validation meets the same error, if it comes to this member.
      return true;
    }
  }
  return { ...shape, accepts };
}

/** Adds rules, which run in order until one fails. */
export function withRules(shape: Shape, added: readonly Rule[]): Shape {
  if (!added.length) return shape;
  const rules = shape.rule ? [shape.rule, ...added] : added;
  function rule(value: unknown): ReturnType<Rule> {
    const failure = each(rules, (it) => chain(it(value), (holds) => holds ? undefined : it));
    return chain(failure, (failed) => !failed);
  }
  return { ...shape, rule };
}

export function withTransform(shape: Shape, run: Transform["run"]): Shape {
  const earlier = shape.transform;
  const transform: Transform = earlier
    ? {
      input: earlier.input,
      run: (value) => chain(earlier.run(value), (output) => output === REFUSED ? output : run(output)),
    }
    : { input: shape, run };
  return { ...shape, rule: undefined, transform, transformed: true };
}

export function patternsOf({ patterns, rest }: ObjectShape): readonly KeyPattern[] {
  return patterns ?? (rest ? [{ key: TEXT, value: rest }] : []);
}

/** A result may hold only the keys that a pattern admits. In a request, the schema itself refuses the others. */
export function withPatterns(shape: ObjectShape, added: readonly KeyPattern[], side: Side): ObjectShape {
  const patterns = [...added, ...patternsOf(shape)].filter(({ value }) => value.type !== "never");
  if (!patterns.length) return shape;
  const values = patterns.map(({ value }) => value);
  const rest = values.length === 1 ? values[0] : unionOf(values);
  const isNarrowed = patterns.some(({ key }) => key.type !== "string" || key.rule || key.transform);
  return { ...shape, rest, strict: false, patterns: side === "output" && isNarrowed ? patterns : undefined };
}

export function recordOf(key: Shape, value: Shape, side: Side): ObjectShape {
  if (side === "output" && key.type === "literal" && !key.transform) {
    return objectOf(key.values.map((name) => [`${name}`, { ...value, optional: true }]));
  }
  return withPatterns(objectOf([]), [{ key, value }], side);
}

/** What one side of an intersection makes of the fields that it declares. */
function outputOf(shape: ObjectShape, value: unknown): unknown {
  const own = Object.entries(value as object).filter(([name]) => shape.rest || shape.fields.has(name));
  const input = Object.fromEntries(own);
  return shape.transform ? shape.transform.run(input) : input;
}

function intersectRests(a: Shape | undefined, b: Shape | undefined): Shape | undefined {
  if (a && b) return intersect(a, b);
  return a ?? b;
}

function intersectObjects(a: ObjectShape, b: ObjectShape): Shape {
  const fields = new Map(a.fields);
  for (const [name, shape] of b.fields) fields.set(name, intersect(fields.get(name) ?? UNKNOWN, shape));
  const rest = intersectRests(a.rest, b.rest);
  const patterns = a.patterns || b.patterns ? [...patternsOf(a), ...patternsOf(b)] : undefined;
  const merged = { ...objectOf(fields, rest), patterns };
  if (!a.transform && !b.transform) return withRules(merged, [a.rule, b.rule].filter((rule) => !!rule));
  return withTransform(
    merged,
    (value) =>
      chain(outputOf(a, value), (left) => chain(outputOf(b, value), (right) => Object.assign({}, left, right))),
  );
}

function intersectLater(a: Shape, b: Shape): Shape {
  const isEarly = [a, b].some((shape) => shape.type === "lazy" && shape.get() === UNDEFINED_YET);
  return isEarly ? UNDEFINED_YET : intersect(resolveShape(a), resolveShape(b));
}

export function intersect(a: Shape, b: Shape): Shape {
  if (a.type === "unknown") return b;
  const traits = {
    optional: a.optional && b.optional,
    nullable: a.nullable && b.nullable,
    integer: a.integer || b.integer,
    accepts: undefined,
  };
  if (a.type === "lazy" || b.type === "lazy") return { ...lazy(() => intersectLater(a, b)), ...traits };
  if (a.type === "union") {
    const union = unionOf(a.options.map((option) => intersect(option, b)));
    return { ...(a.transform ? withTransform(union, a.transform.run) : union), ...traits };
  }
  if (b.type === "union" || (b.type === "literal" && a.type !== "literal")) return intersect(b, a);
  if (a.type === "object" && b.type === "object") return { ...intersectObjects(a, b), ...traits };
  if (b.type === "never") return b;
  const areLists = isList(a) && isList(b);
  const shape = areLists && a.rest ? { ...a, rest: intersectRests(a.rest, b.rest) } : a;
  return { ...withRules(shape, b.rule ? [b.rule] : []), ...traits };
}
