// This folder makes `returns` an allow-list: a filter copies what a shape declares, and nothing else.
import { isPromise, noop } from "../../common/maybe.ts";
import { withPatterns } from "../combine.ts";
import { type LazyShape, objectOf, type Rule, type Shape, type UnknownShape } from "../shape.ts";
import { listFilter, mapFilter } from "./lists.ts";
import { objectFilter } from "./objects.ts";
import { isAtom, literalFilter, scalarFilter, unreadableFilter } from "./scalars.ts";
import { transformFilter } from "./transforms.ts";
import { unionFilter } from "./unions.ts";
import { branch, type Compile, type Filter, Misfit, startWalk, type Walk, whenKept, whenSettled } from "./walk.ts";

function unknownFilter({ open, resolve }: UnknownShape, compile: Compile): Filter {
  if (open) return (value) => value;
  if (!resolve) return unreadableFilter;
  return (value, walk) => whenSettled(resolve(value), (shape) => compile(shape as Shape)(value, walk));
}

function lazyFilter({ get }: LazyShape, compile: Compile): Filter {
  return (value, walk) => compile(get())(value, walk);
}

function neverFilter(_value: unknown, walk: Walk): unknown {
  // Its field is left out, as an undeclared one is.
  return walk.checks === "rules" ? new Misfit("nothing is declared here") : undefined;
}

function typeFilter(shape: Shape, compile: Compile): Filter {
  if (shape.transform) return transformFilter(shape.transform, compile);
  switch (shape.type) {
    case "object":
      return objectFilter(shape, compile);
    case "list":
    case "set":
      return listFilter(shape, compile);
    case "map": {
      const record = withPatterns(objectOf([]), [{ key: shape.key, value: shape.rest }], "output");
      return mapFilter(shape, compile, compile(record));
    }
    case "union":
      return unionFilter(shape, compile);
    case "lazy":
      return lazyFilter(shape, compile);
    case "unknown":
      return unknownFilter(shape, compile);
    case "literal":
      return literalFilter(shape.values);
    case "never":
      return neverFilter;
    default:
      return scalarFilter(shape);
  }
}

/** Rules tell a union's members apart. A custom type has nothing else, so an object always has to meet its rule. */
function withRule(filter: Filter, rule: Rule, { type }: Shape): Filter {
  function check(kept: unknown): unknown {
    // A Date or a bigint that stands for a string is judged as the client will see it.
    const text = kept instanceof Date ? kept.toJSON() : typeof kept === "bigint" ? `${kept}` : kept;
    const verdict = rule(type === "string" ? text : kept);
    return whenSettled(verdict, (holds) => holds ? kept : new Misfit("it breaks a rule of its schema"));
  }
  return (value, walk) => {
    const applies = walk.checks === "rules" || (type === "unknown" && !isAtom(value));
    if (!applies) return filter(value, walk);
    const { gaps } = walk;
    // A rule is written for a whole value of its type.
    return whenKept(filter(value, walk), (kept) => walk.gaps === gaps ? check(kept) : kept);
  };
}

function build(shape: Shape, compile: Compile): Filter {
  const own = typeFilter(shape, compile);
  const filter = shape.rule ? withRule(own, shape.rule, shape) : own;
  const takesUndefined = shape.optional || shape.undefinable;
  if (!shape.nullable && !takesUndefined) return filter;
  return (value, walk) => {
    const isAbsent = value === null ? shape.nullable : value === undefined && takesUndefined;
    return isAbsent ? value : filter(value, walk);
  };
}

export function compileFilter(root: Shape): Filter {
  // Recursion comes back to a shape that is known. The map is weak, as a lazy schema may make one for each value.
  const known = new WeakMap<Shape, Filter>();
  function compile(shape: Shape): Filter {
    if (!known.has(shape)) known.set(shape, build(shape, compile));
    return known.get(shape)!;
  }
  return compile(root);
}

/** Lets the binder ask a union's member whether it takes a value, where its library cannot safely be asked. */
export function askedByShape(shape: Shape): Shape {
  let filter: Filter | undefined;
  function accepts(value: unknown): boolean {
    filter ??= compileFilter(shape);
    const result = filter(value, branch(startWalk(), "rules"));
    // The real validation meets the same rejection.
    if (isPromise(result)) result.catch(noop);
    return !(result instanceof Misfit);
  }
  return { ...shape, accepts };
}
