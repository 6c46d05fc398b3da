// What `into` carries over from the existing value. That is already a schema's output, and must stay as it is.
import type { Key } from "../schema/issues.ts";
import { isObject, members, resolveShape, type Shape } from "../schema/shape.ts";
import { collectionOf } from "../schema/supervision/collections.ts";
import type { Kept } from "./context.ts";
import { memberAt } from "./issues.ts";

/** A deep copy of data. An instance of a user's class cannot be copied safely, and is taken as it is. */
export function copyOf<T>(value: T, copies: Map<unknown, unknown> = new Map()): T {
  if (value instanceof Date) return new Date(value) as T;
  if (value instanceof Uint8Array) return Uint8Array.prototype.slice.call(value) as T;
  const kind = collectionOf(value);
  if (!kind) return value;
  if (copies.has(value)) return copies.get(value) as T;
  const copyMember = (member: unknown): unknown => copyOf(member, copies);
  const remember = <C>(copy: C): C => {
    copies.set(value, copy);
    return copy;
  };
  if (value instanceof Set) {
    const set = remember(new Set());
    for (const item of value) set.add(copyMember(item));
  } else if (value instanceof Map) {
    const map = remember(new Map());
    for (const [key, item] of value) map.set(key, copyMember(item));
  } else {
    const copy = remember(Array.isArray(value) ? [...value] : { ...value }) as Record<string, unknown>;
    for (const key of Object.keys(copy)) copy[key] = copyMember(copy[key]);
  }
  return copies.get(value) as T;
}

function isTransformed(shape: Shape): boolean {
  return [resolveShape(shape), ...members(shape)].some(({ transformed }) => transformed);
}

function shapesAt(shapes: readonly Shape[], key: Key): Shape[] {
  return shapes.flatMap(members).flatMap((shape) => {
    if (shape.type === "object") return shape.fields.get(`${key}`) ?? shape.rest ?? [];
    return "rest" in shape ? shape.rest ?? [] : [];
  });
}

/** Whether the schema for a value, or one within it, has a transform that applies to it. */
function transformsAny(shapes: readonly Shape[], value: unknown): boolean {
  if (shapes.some(isTransformed)) return true;
  if (!shapes.length || !isObject(value)) return false;
  const entries = value instanceof Map || value instanceof Set ? [...value.entries()] : Object.entries(value);
  return entries.some(([key, member]) => transformsAny(shapesAt(shapes, key), member));
}

/** Whether an output is the stored value, less the fields that the schema does not declare. */
function isProjection(output: unknown, stored: unknown): boolean {
  if (output instanceof Date) return stored instanceof Date && +output === +stored;
  const kind = collectionOf(output);
  if (!isObject(stored) || (kind !== "array" && kind !== "record")) return output === stored;
  if (Array.isArray(output) && output.length !== stored.length) return false;
  return Object.entries(output as object).every(([key, member]) => isProjection(member, stored[key]));
}

/** A field's own transform must not apply twice, while what a transform around it computed or removed stands. */
function isRestored([path, value]: Kept, input: unknown, output: unknown, root: Shape): boolean {
  // What the schema never saw can be in its output only from a transform.
  if (input === undefined) return output === undefined;
  let shapes = [root];
  let isWithinTransform = false;
  for (const key of path) {
    isWithinTransform ||= shapes.some(isTransformed);
    shapes = shapesAt(shapes, key);
  }
  if (!isWithinTransform) return true;
  return output !== undefined && (isProjection(output, value) || transformsAny(shapes, value));
}

function withMember(parent: unknown, [key, ...below]: readonly Key[], value: unknown): unknown {
  if (key === undefined) return value;
  if (!isObject(parent)) return parent;
  const current = memberAt(parent, key);
  const member = withMember(current, below, value);
  if (member === current) return parent;
  if (parent instanceof Map) return parent.set(key, member);
  // zod freezes what is readonly.
  return Object.assign(Object.isFrozen(parent) ? { ...parent } : parent, { [key]: member });
}

/** Puts what was kept back into a schema's output, whose shape is `shape`. */
export function restoreKept(input: unknown, output: unknown, allKept: readonly Kept[], shape: Shape): unknown {
  let restored = output;
  for (const kept of allKept) {
    const [path, value] = kept;
    if (!isRestored(kept, path.reduce(memberAt, input), path.reduce(memberAt, restored), shape)) continue;
    restored = withMember(restored, path, copyOf(value));
  }
  return restored;
}
